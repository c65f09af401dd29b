#include "frontend/gui/window.h"

#include "emu/core/file.h"
#include "frontend/gui/frame.h"
#include "frontend/gui/keys.h"
#include "frontend/gui/sdl.h"

enum { LEAST_WIDTH = 640, LEAST_HEIGHT = 360, ROWS_PER_NOTCH = 3, LONGEST_WAIT_MS = 10 };

/* How long the run gets between two frames, and so between two looks at the keyboard. */
static const double work_seconds = 0.025;

struct window {
    const struct sdl *sdl;
    SDL_Window *handle;
    struct app *app;
    bool is_full_screen;
    bool is_stale;          /* the frame no longer shows the app as it is */
    bool shift_is_down;     /* as of the event at hand, which may be older than SDL's own state */
    struct hotspot grabbed; /* where the button went down, while it is held */
};

static void draw(struct window *window)
{
    SDL_Surface *surface = window->sdl->SDL_GetWindowSurface(window->handle);
    if (surface)
        frame_draw(window->app, surface->w, surface->h);
}

static bool present(struct window *window, struct error *error)
{
    const struct sdl *sdl = window->sdl;
    const struct ui *ui = &window->app->ui;
    draw(window);
    window->is_stale = false;
    SDL_Surface *surface = sdl->SDL_GetWindowSurface(window->handle);
    if (!surface ||
        sdl->SDL_ConvertPixels(surface->w, surface->h, SDL_PIXELFORMAT_RGB888, ui->canvas.pixels,
                               surface->w * (int)sizeof(colour), surface->format->format,
                               surface->pixels, surface->pitch) != 0)
        return error_set(error, "cannot draw in the window: %s", sdl->SDL_GetError());
    /* This fails only while the window is being resized, and another frame then follows. */
    sdl->SDL_UpdateWindowSurface(window->handle);
    const char *transcript = window->app->options->transcript;
    return !transcript || file_write(transcript, ui->transcript.items, ui->transcript.count, error);
}

static const char *name_of_special(SDL_Keycode key)
{
    switch (key) {
    case SDLK_SPACE: return "space";
    case SDLK_RETURN:
    case SDLK_KP_ENTER: return "enter";
    case SDLK_ESCAPE: return "escape";
    case SDLK_TAB: return "tab";
    case SDLK_LEFT: return "left";
    case SDLK_RIGHT: return "right";
    case SDLK_UP: return "up";
    case SDLK_DOWN: return "down";
    case SDLK_HOME: return "home";
    case SDLK_END: return "end";
    case SDLK_F1: return "f1";
    case SDLK_F11: return "f11";
    default: return NULL;
    }
}

static void press(struct window *window, const char *name)
{
    struct action action;
    if (keys_find(name, window->app->shows_picker, &action))
        app_act(window->app, action);
}

static void on_key(struct window *window, SDL_Keysym key)
{
    const char *special = name_of_special(key.sym);
    bool is_letter = key.sym >= SDLK_a && key.sym <= SDLK_z;
    if (!special && !is_letter)
        return;
    char name[32];
    snprintf(name, sizeof name, "%s%s%s", key.mod & KMOD_CTRL ? "ctrl+" : "",
             key.mod & KMOD_SHIFT ? "shift+" : "", special ? special : (char[]){(char)key.sym, 0});
    press(window, name);
}

/* Digits and signs lie on different keys from one country to the next, so they come as text. */
static void on_text(struct window *window, const char *text)
{
    if (*text >= '0' && *text <= '9')
        press(window, text);
    else if (*text == '+' || *text == '=')
        press(window, "plus");
    else if (*text == '-')
        press(window, "minus");
    else if (*text == '?')
        press(window, "h");
}

static void move_pointer(struct window *window, int x, int y)
{
    /* On a dense display a frame has more pixels than the window has points. */
    struct ui *ui = &window->app->ui;
    int width, height;
    window->sdl->SDL_GetWindowSize(window->handle, &width, &height);
    ui->pointer =
        POINT((x + 0.5) * ui->canvas.width / width, (y + 0.5) * ui->canvas.height / height);
}

/* In a fresh frame, since what an older one offered may be gone. */
static struct hotspot hotspot_under_pointer(struct window *window, bool for_wheel)
{
    if (window->is_stale)
        draw(window);
    const struct hotspot *hotspot = ui_hotspot(&window->app->ui, for_wheel);
    return hotspot ? *hotspot : (struct hotspot){0};
}

static void use(struct window *window, struct hotspot hotspot, bool extends)
{
    /* A slider's knob stops short of either end by its own radius. */
    struct rect track = rect_inset(hotspot.pixels, hotspot.pixels.height / 3, 0);
    hotspot.action.amount = clamp((window->app->ui.pointer.x - track.x) / track.width, 0, 1);
    hotspot.action.extends = extends;
    if (hotspot.action.kind)
        app_act(window->app, hotspot.action);
}

static void on_drag(struct window *window)
{
    if (window->grabbed.action.kind == ACTION_SLIDE_INPUT) {
        use(window, window->grabbed, true);
    } else if (window->grabbed.action.kind == ACTION_SELECT) {
        struct hotspot hotspot = hotspot_under_pointer(window, false);
        if (hotspot.action.kind == ACTION_SELECT)
            use(window, hotspot, true);
    }
}

static void on_wheel(struct window *window, int notches)
{
    struct action action = hotspot_under_pointer(window, true).action;
    action.amount = action.kind == ACTION_SCROLL ? -notches * ROWS_PER_NOTCH : notches;
    if (action.kind)
        app_act(window->app, action);
}

static void on_event(struct window *window, const SDL_Event *event)
{
    switch (event->type) {
    case SDL_QUIT: app_act(window->app, ACTION(ACTION_QUIT, 0)); break;
    case SDL_KEYUP: window->shift_is_down = event->key.keysym.mod & KMOD_SHIFT; return;
    case SDL_KEYDOWN:
        window->shift_is_down = event->key.keysym.mod & KMOD_SHIFT;
        window->grabbed = (struct hotspot){0};
        on_key(window, event->key.keysym);
        break;
    case SDL_TEXTINPUT: on_text(window, event->text.text); break;
    case SDL_MOUSEMOTION:
        move_pointer(window, event->motion.x, event->motion.y);
        on_drag(window);
        break;
    case SDL_MOUSEBUTTONDOWN:
        if (event->button.button != SDL_BUTTON_LEFT)
            return;
        move_pointer(window, event->button.x, event->button.y);
        window->grabbed = hotspot_under_pointer(window, false);
        use(window, window->grabbed, window->shift_is_down);
        break;
    case SDL_MOUSEBUTTONUP: window->grabbed = (struct hotspot){0}; return;
    case SDL_MOUSEWHEEL: on_wheel(window, event->wheel.y); break;
    case SDL_DROPFILE:
        window->grabbed = (struct hotspot){0};
        app_open_image(window->app, event->drop.file);
        window->sdl->SDL_free(event->drop.file);
        break;
    case SDL_WINDOWEVENT:
        if (event->window.event == SDL_WINDOWEVENT_LEAVE)
            window->app->ui.pointer = POINT(-1, -1);
        break;
    default: return;
    }
    window->is_stale = true;
}

static bool serve(struct window *window, struct error *error)
{
    struct app *app = window->app;
    while (!app->wants_to_quit) {
        window->is_stale |= app_work(app, work_seconds);
        if (app->full_screen != window->is_full_screen) {
            window->is_full_screen = app->full_screen;
            window->sdl->SDL_SetWindowFullscreen(
                window->handle, app->full_screen ? SDL_WINDOW_FULLSCREEN_DESKTOP : 0);
        }
        if (window->is_stale && !present(window, error))
            return false;
        /* Not SDL_WaitEvent(): on X11 its wake-up call can reach a window that has just been
         * destroyed, and Xlib then ends the program. */
        window->sdl->SDL_Delay(
            (Uint32)ceil(fmin(player_idle_seconds(&app->player) * 1000, LONGEST_WAIT_MS)));
        for (SDL_Event event; window->sdl->SDL_PollEvent(&event);)
            on_event(window, &event);
    }
    return true;
}

static bool start_video(const struct sdl *sdl, struct error *error)
{
    /* The frame is finished in memory: OpenGL would only copy it once more. */
    sdl->SDL_SetHint(SDL_HINT_FRAMEBUFFER_ACCELERATION, getenv("WAYLAND_DISPLAY") ? "1" : "0");
    sdl->SDL_SetHint(SDL_HINT_MOUSE_FOCUS_CLICKTHROUGH, "1");
    if (sdl->SDL_Init(SDL_INIT_VIDEO) != 0)
        return error_set(error, "cannot open a window (%s); --screenshot needs no display",
                         sdl->SDL_GetError());
    /* Without a display, SDL falls back on drivers that show nothing. */
    const char *driver = sdl->SDL_GetCurrentVideoDriver();
    if (strcmp(driver, "offscreen") == 0 || strcmp(driver, "dummy") == 0)
        return error_set(error, "there is no display to open a window on; --screenshot needs none");
    return true;
}

static SDL_Window *create(const struct sdl *sdl, int width, int height, struct error *error)
{
    if (!width) {
        SDL_Rect display = {.w = 1280, .h = 720};
        sdl->SDL_GetDisplayUsableBounds(0, &display);
        width = MIN(display.w, MAX(1280, MIN(display.w, display.h * 16 / 9) * 5 / 6));
        height = MIN(display.h, width * 9 / 16);
    }
    SDL_Window *handle =
        sdl->SDL_CreateWindow("cfasim", SDL_WINDOWPOS_CENTERED, SDL_WINDOWPOS_CENTERED, width,
                              height, SDL_WINDOW_RESIZABLE | SDL_WINDOW_ALLOW_HIGHDPI);
    if (handle)
        sdl->SDL_SetWindowMinimumSize(handle, LEAST_WIDTH, LEAST_HEIGHT);
    else
        error_format(error, "cannot open a window: %s", sdl->SDL_GetError());
    return handle;
}

bool window_show(const struct sdl *sdl, struct app *app, int width, int height, struct error *error)
{
    struct window window = {.sdl = sdl, .app = app, .is_stale = true};
    bool ok = start_video(sdl, error) && (window.handle = create(sdl, width, height, error)) &&
              serve(&window, error);
    if (window.handle)
        sdl->SDL_DestroyWindow(window.handle);
    sdl->SDL_Quit();
    return ok;
}
