/* One frame of the window. Drawing changes nothing in the run: it leaves a picture, the places
 * that respond to the pointer, and a transcript of all that the picture says. */
#pragma once

#include "emu/core/memory.h"
#include "frontend/gui/draw/font.h"
#include "frontend/gui/draw/theme.h"
#include "frontend/gui/ui/action.h"

/* In layout units, of which the window at its usual text size is at least 1280 by 720. */
enum { TEXT_SMALL = 12, TEXT_BODY = 13, TEXT_TITLE = 14, ROW = 19, GAP = 8, CORNER = 6 };

enum align { ALIGN_LEFT, ALIGN_CENTRE, ALIGN_RIGHT };

struct style {
    enum face face;
    colour ink;
    double size; /* 0 for TEXT_BODY */
    enum align align;
};

#define PLAIN(...) ((struct style){.face = FACE_TEXT, .ink = __VA_ARGS__})
#define BOLD(...) ((struct style){.face = FACE_BOLD, .ink = __VA_ARGS__})
#define CODE(...) ((struct style){.face = FACE_CODE, .ink = __VA_ARGS__})

struct hotspot {
    struct rect pixels;
    struct action action;
};

struct ui {
    struct canvas canvas;
    struct fonts *fonts;
    const struct theme *theme;
    struct point pointer;   /* in pixels */
    int scroll[LIST_COUNT]; /* rows away from where each list would stand by itself */

    const char *section; /* what is being drawn, for the transcript */
    const char *hint;    /* about what the pointer is on, or NULL */
    ARRAY(struct hotspot) hotspots;
    ARRAY(char) transcript;
};

/* Returns the whole window. */
struct rect ui_begin(struct ui *ui, int width, int height, double scale);
void ui_free(struct ui *ui);

double ui_width(const struct ui *ui, struct style style, const char *text);
/* One line, centred in height and cut with "…" if too long. Returns its width. */
double ui_text(struct ui *ui, struct rect rect, struct style style, const char *format, ...)
    PRINTF_LIKE(4, 5);
/* The same, and takes the text and a gap off the side of `rect` that it is aligned to. */
void ui_flow(struct ui *ui, struct rect *rect, struct style style, const char *format, ...)
    PRINTF_LIKE(4, 5);
/* Wraps the text, and takes as many lines as it needs and as fit off the top of `rect`. */
void ui_paragraph(struct ui *ui, struct rect *rect, struct style style, const char *text);
double ui_paragraph_height(const struct ui *ui, double width, struct style style, const char *text);
/* Draws part of a line, and leaves the transcript to the caller. Returns where it ends. */
double ui_fragment(struct ui *ui, struct rect rect, struct style style, const char *text,
                   size_t length);

/* Puts into the transcript what a shape stands for. */
void ui_describe(struct ui *ui, struct rect rect, const char *format, ...) PRINTF_LIKE(3, 4);

/* Makes a place respond to the pointer, and says whether that is on it. */
bool ui_offer(struct ui *ui, struct rect rect, struct action action, const char *hint);
/* The topmost place under the pointer that takes the wheel, or else clicks; NULL if none does. */
const struct hotspot *ui_hotspot(const struct ui *ui, bool for_wheel);

struct number_text {
    char text[32];
};

/* "1,234,567" */
struct number_text grouped(uint64_t number);
/* "12.3 ms" */
struct number_text duration(double seconds);
