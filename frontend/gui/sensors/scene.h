/* Each application's sensor and output, drawn as what they are: the world as it is, beside a
 * display with what the firmware has reported of it. */
#pragma once

#include "frontend/gui/ui/ui.h"
#include "peripherals/outside/world.h"

enum { SCENE_WIDTH = 280, SCENE_HEIGHT = 132 };

struct scene {
    struct ui *ui;
    struct canvas *canvas;
    const struct theme *theme;
    const struct world *world;
    uint8_t lines; /* the LINE_ bits of firmware/apps/wiring.h */
};

/* Fits the application's drawing into `rect`. */
void scene_draw(struct ui *ui, struct rect rect, const char *application, const struct world *world,
                uint8_t lines);

/* For the drawings themselves. Hardware has the same colours in both themes. */

enum {
    PAINT_BOARD = 0x1d6fb8,
    PAINT_METAL = 0xc5ccd6,
    PAINT_STEEL = 0x7c8798,
    PAINT_CASE = 0x39424f,
    PAINT_BLACK = 0x14181f,
    PAINT_WHITE = 0xf7f9fc,
    PAINT_GOLD = 0xe9b530,
    PAINT_RED = 0xe0443e,
    PAINT_WATER = 0x3fa9e8,
    PAINT_GREEN = 0x4fae62,
    PAINT_GLOW = 0x9df5bb,
};

void scene_ultrasonic(const struct scene *scene);
void scene_temperature(const struct scene *scene);
void scene_syringe(const struct scene *scene);
void scene_geiger(const struct scene *scene);
void scene_mouse(const struct scene *scene);
void scene_gps(const struct scene *scene);

int32_t scene_input(const struct scene *scene, const char *name);
/* Where the input stands in its range, from 0 to 1. */
double scene_input_share(const struct scene *scene, const char *name);
/* False until the firmware has reported it. */
bool scene_output(const struct scene *scene, const char *name, int32_t *value);
/* The word for an output that is one of `count` states; NULL until it is reported. */
const char *scene_state(const struct scene *scene, const char *name, const char *const *words,
                        size_t count);

/* Draws a display's case, and returns its glass. */
struct rect scene_display(const struct scene *scene, struct rect rect);
/* These take one line off the top of the glass. NULL shows as dashes. */
void scene_show_text(const struct scene *scene, struct rect *glass, double size, const char *text);
void scene_show_output(const struct scene *scene, struct rect *glass, double size,
                       const char *name);

void scene_label(const struct scene *scene, struct point centre, const char *text);
/* The bytes that wait for the firmware, with line ends shown. */
void scene_waiting_text(const struct scene *scene, char *text, size_t size);
