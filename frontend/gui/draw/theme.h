/* The window's colours, by what they mean. Each meaning also has a word or a shape. */
#pragma once

#include "frontend/gui/draw/canvas.h"

/* Ink for text and lines, and a wash to put behind either it or plain text. */
struct tone {
    colour ink;
    colour wash;
};

struct theme {
    colour desk;
    colour panel;
    colour raised;
    colour border;
    colour text;
    colour muted;
    colour faint;            /* for lines, never for text */
    struct tone accent;      /* where execution is */
    struct tone speculation; /* sub-paths */
    struct tone notice;      /* changed, or under way */
    struct tone good;
    struct tone bad;
};

extern const struct theme theme_light, theme_dark;
