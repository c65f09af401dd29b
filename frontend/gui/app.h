/* The window's state, which actions change and frames show. It knows nothing of SDL. */
#pragma once

#include "frontend/gui/gui.h"
#include "frontend/gui/model/player.h"
#include "frontend/gui/model/selection.h"
#include "frontend/gui/picker.h"

struct app {
    const struct gui_options *options;
    struct ui ui;
    enum page page;
    int zoom;
    bool shows_help;
    bool shows_picker;
    bool full_screen;
    bool wants_to_quit;
    struct error complaint; /* why the last action was refused, or empty */
    struct picker picker;

    /* What a restart runs. */
    char title[128];
    struct run_spec *spec;
    struct scenario *scenario;
    bool subpaths_edited;
    struct {
        bool is_set;
        int32_t value;
    } inputs[QUANTITIES_MAX];

    struct player player;
    struct selection selection;
    uint64_t shown_instructions; /* where the run stood when the lists were last sent home */
};

/* The app takes over the fonts. */
void app_init(struct app *app, const struct gui_options *options, struct fonts *fonts);
void app_free(struct app *app);

/* Starts the program that flags, images and an attack's name (or NULL) describe. On failure the
 * program before stays. */
bool app_open(struct app *app, const struct run_flags *flags, const struct word_list *images,
              const char *attack, struct error *error);
void app_open_image(struct app *app, const char *path);

void app_act(struct app *app, struct action action);
/* As player_work(). */
bool app_work(struct app *app, double seconds);
