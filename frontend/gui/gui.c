#include "frontend/gui/gui.h"

#include "emu/core/file.h"
#include "frontend/gui/frame.h"
#include "frontend/gui/keys.h"
#include "frontend/gui/sdl.h"
#include "frontend/gui/window.h"

enum { LEAST_SIDE = 360, MOST_SIDE = 8192, MOST_PRESSES = 100000 };

struct size {
    int width, height;
};

static bool parse_size(const char *text, struct size *size, struct error *error)
{
    char *end;
    long width = strtol(text, &end, 10);
    long height = *end == 'x' ? strtol(end + 1, &end, 10) : 0;
    if (*end || MIN(width, height) < LEAST_SIDE || MAX(width, height) > MOST_SIDE)
        return error_set(error, "--size: expected WIDTHxHEIGHT, each from %d to %d, not '%s'",
                         LEAST_SIDE, MOST_SIDE, text);
    *size = (struct size){(int)width, (int)height};
    return true;
}

/* Lets the run get where it is going, however slow its speed is set. */
static void settle(struct app *app)
{
    unsigned speed = app->player.speed;
    app->player.speed = SPEED_COUNT - 1;
    while (player_is_moving(&app->player))
        app_work(app, 0);
    app->player.speed = speed;
}

/* KEY or KEY*TIMES. */
static bool press(struct app *app, char *word, struct error *error)
{
    uint64_t times = 1;
    const char *name = strsep(&word, "*");
    if (word && (!text_parse_number(word, &times) || times > MOST_PRESSES))
        return error_set(error, "'%s' is not a count up to %d", word, MOST_PRESSES);
    for (; times > 0; times--) {
        struct action action;
        if (!keys_find(name, app->shows_picker, &action))
            return error_set(error, "there is no key '%s' %s", name,
                             app->shows_picker ? "in the picker" : "during a run");
        app_act(app, action);
        if (*app->complaint.message)
            return error_set(error, "%s: %s", name, app->complaint.message);
        settle(app);
    }
    return true;
}

static bool press_keys(struct app *app, const char *keys, struct error *error)
{
    settle(app);
    char *copy = memory_printf("%s", keys);
    bool ok = true;
    for (char *rest = copy, *word; ok && (word = text_next_word(&rest));)
        ok = press(app, word, error);
    free(copy);
    return ok || error_prefix(error, "--keys");
}

static bool save_png(const struct sdl *sdl, const struct canvas *canvas, const char *path,
                     struct error *error)
{
    struct output_file output;
    if (!output_open(&output, path, error))
        return false;
    SDL_Surface *surface = sdl->SDL_CreateRGBSurfaceWithFormatFrom(
        canvas->pixels, canvas->width, canvas->height, 32, canvas->width * (int)sizeof(colour),
        SDL_PIXELFORMAT_RGB888);
    bool saved = surface &&
                 sdl->IMG_SavePNG_RW(surface, sdl->SDL_RWFromFP(output.stream, SDL_FALSE), 1) == 0;
    sdl->SDL_FreeSurface(surface);
    if (saved)
        return output_commit(&output, error);
    output_discard(&output);
    return error_set(error, "%s: %s", path, sdl->SDL_GetError());
}

static bool take_screenshot(const struct sdl *sdl, struct app *app, struct size size,
                            struct error *error)
{
    const struct gui_options *options = app->options;
    settle(app);
    while (isfinite(player_idle_seconds(&app->player)))
        app_work(app, 1);
    frame_draw(app, size.width ? size.width : 1280, size.width ? size.height : 720);
    return save_png(sdl, &app->ui.canvas, options->screenshot, error) &&
           (!options->transcript || file_write(options->transcript, app->ui.transcript.items,
                                               app->ui.transcript.count, error));
}

static bool use_app(const struct sdl *sdl, struct app *app, const struct word_list *images,
                    struct size size, struct error *error)
{
    const struct gui_options *options = app->options;
    bool names_program = images->count || options->run.application || options->attack;
    if (names_program && !app_open(app, &options->run, images, options->attack, error))
        return false;
    if (options->keys && !press_keys(app, options->keys, error))
        return false;
    if (options->screenshot)
        return take_screenshot(sdl, app, size, error);

    bool ok = window_show(sdl, app, size.width, size.height, error);
    if (app->subpaths_edited)
        subpaths_print(&app->spec->subpaths, app->spec->board, stdout);
    return ok;
}

bool gui_show(const struct gui_options *options, const struct word_list *images,
              struct error *error)
{
    struct size size = {0};
    struct sdl sdl;
    if ((options->size && !parse_size(options->size, &size, error)) || !sdl_load(&sdl, error))
        return false;
    struct fonts *fonts = fonts_open(&sdl, options->font, error);
    if (!fonts)
        return false;
    struct app app;
    app_init(&app, options, fonts);
    bool ok = use_app(&sdl, &app, images, size, error);
    app_free(&app);
    return ok;
}
