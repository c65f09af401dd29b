/* Smooth shapes in a block of memory, so that a screenshot and the window are the same picture.
 * Coordinates are in layout units, which the view scales to pixels. */
#pragma once

#include <stddef.h>
#include <stdint.h>

#include "frontend/gui/draw/rect.h"

/* 0xRRGGBB */
typedef uint32_t colour;

/* Save it by copying, and restore it by copying back. */
struct view {
    double scale;
    struct point origin; /* in pixels */
    struct rect clip;    /* in whole pixels */
};

struct canvas {
    int width, height;
    colour *pixels;
    struct view view;
};

/* Coverage from 0 to 255, row by row. */
struct mask {
    int width, height;
    uint8_t *coverage;
};

/* Sets the size, in pixels, and a view of the whole. All zeroes is the empty canvas. */
void canvas_begin(struct canvas *canvas, int width, int height, double scale);
void canvas_free(struct canvas *canvas);

struct rect canvas_to_pixels(const struct canvas *canvas, struct rect rect);
struct point canvas_from_pixels(const struct canvas *canvas, struct point pixel);

/* These narrow the view, and return the one before. */
struct view canvas_clip(struct canvas *canvas, struct rect rect);
/* Fits a drawing of `width` by `height` units, with its own origin, into the middle of `rect`. */
struct view canvas_fit(struct canvas *canvas, struct rect rect, double width, double height);

/* `share` of the way from one to the other. */
colour colour_mix(colour from, colour to, double share);

void canvas_fill(struct canvas *canvas, struct rect rect, double radius, colour fill);
/* The line lies inside the rectangle. */
void canvas_outline(struct canvas *canvas, struct rect rect, double radius, double width,
                    colour line);
void canvas_box(struct canvas *canvas, struct rect rect, double radius, colour fill, double width,
                colour line);
void canvas_disc(struct canvas *canvas, struct point centre, double radius, colour fill);
void canvas_ring(struct canvas *canvas, struct point centre, double radius, double width,
                 colour line);
void canvas_line(struct canvas *canvas, struct point from, struct point to, double width,
                 colour line);
void canvas_dashes(struct canvas *canvas, struct point from, struct point to, double width,
                   colour line);
/* Angles are in degrees, clockwise from three o'clock. */
struct point point_at_angle(struct point centre, double radius, double angle);
void canvas_arc(struct canvas *canvas, struct point centre, double radius, double from, double to,
                double width, colour line);
void canvas_triangle(struct canvas *canvas, struct point a, struct point b, struct point c,
                     colour fill);
void canvas_arrowhead(struct canvas *canvas, struct point tip, double angle, double size,
                      colour fill);

/* At a pixel. */
void canvas_stamp(struct canvas *canvas, const struct mask *mask, int x, int y, colour ink);
/* Halves the brightness of everything, behind a dialog. */
void canvas_dim(struct canvas *canvas);
