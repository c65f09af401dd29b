#include "frontend/gui/gui.h"

#define FIELD(name) .offset = offsetof(struct gui_options, name)

static const struct flag flags[] = {
    {.name = "--attack",
     .value = "NAME",
     .help = "Show a bundled attack, or a scenario file",
     .kind = FLAG_TEXT,
     FIELD(attack)},
    {.name = "--size",
     .value = "WxH",
     .help = "Size in pixels, such as 1920x1080",
     .kind = FLAG_TEXT,
     FIELD(size)},
    {.name = "--dark", .help = "Start in the dark theme", .kind = FLAG_SWITCH, FIELD(dark)},
    {.name = "--zoom",
     .value = "PERCENT",
     .help = "Size of the text; 100 by default",
     .kind = FLAG_NUMBER,
     FIELD(zoom),
     .least = ZOOM_LEAST,
     .most = ZOOM_MOST},
    {.name = "--font",
     .value = "FILE",
     .help = "Use this TrueType font for all text",
     .kind = FLAG_TEXT,
     FIELD(font)},
    {.name = "--keys",
     .value = "KEYS",
     .help = "Press these first, such as \"m*3 shift+t\"",
     .kind = FLAG_TEXT,
     FIELD(keys)},
    {.name = "--screenshot",
     .value = "FILE",
     .help = "Write the window as a PNG instead of opening it; needs no display",
     .kind = FLAG_TEXT,
     FIELD(screenshot)},
    {.name = "--transcript",
     .value = "FILE",
     .help = "Keep all that the window shows in this file, as text",
     .kind = FLAG_TEXT,
     FIELD(transcript)},
    {0},
};

static enum exit_status gui(void *options, const struct word_list *images, struct error *error)
{
    return gui_show(options, images, error) ? EXIT_OK : EXIT_BAD_INPUT;
}

const struct command command_gui = {
    .name = "gui",
    .operands = "[IMAGE...]",
    .summary = "Open the classroom window",
    .example = "cfasim gui --app syringe --first 4",
    .groups = {{flags, 0}, {run_flag_table, offsetof(struct gui_options, run)}},
    .most_operands = WORD_LIST_MAX,
    .defaults = &(const struct gui_options){.run = RUN_FLAGS_DEFAULTS, .zoom = ZOOM_USUAL},
    .settings_size = sizeof(struct gui_options),
    .run = gui,
};
