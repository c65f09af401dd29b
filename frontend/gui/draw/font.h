/* Finds the fonts, and keeps each letter that has been drawn. Sizes and places are in pixels. */
#pragma once

#include "emu/core/error.h"
#include "frontend/gui/draw/canvas.h"

enum face { FACE_TEXT, FACE_BOLD, FACE_CODE, FACE_COUNT };

struct sdl;
struct fonts;

/* With a `path`, that one file gives every face; otherwise the usual places are searched. */
struct fonts *fonts_open(const struct sdl *sdl, const char *path, struct error *error);
void fonts_close(struct fonts *fonts);

struct font {
    struct fonts *fonts;
    enum face face;
    int size;
};

/* Text is UTF-8; what is not shows as U+FFFD. */
int font_width(struct font font, const char *text, size_t length);
/* How many bytes of the text fit in a width, in whole characters. */
size_t font_fit(struct font font, const char *text, int width);
/* Returns where the next letter would go. */
int font_draw(struct font font, struct canvas *canvas, int x, int baseline, const char *text,
              size_t length, colour ink);
