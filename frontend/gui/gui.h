/* The classroom window. This header needs no SDL. */
#pragma once

#include "frontend/cli/run_flags.h"

enum page { PAGE_OVERVIEW, PAGE_CODE, PAGE_LOG, PAGE_BOARD, PAGE_COUNT };

/* In percent. Above the usual size, the overview no longer fits. */
enum { ZOOM_LEAST = 75, ZOOM_USUAL = 100, ZOOM_MOST = 175, ZOOM_STEP = 25 };

struct gui_options {
    struct run_flags run;
    const char *attack;
    const char *size; /* WIDTHxHEIGHT, or NULL */
    bool dark;
    uint64_t zoom;
    const char *font;
    const char *keys;
    const char *screenshot;
    const char *transcript;
};

/* Returns when the window is closed, or the screenshot is written. */
bool gui_show(const struct gui_options *options, const struct word_list *images,
              struct error *error);
