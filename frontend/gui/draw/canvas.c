#include "frontend/gui/draw/canvas.h"

#include <stdlib.h>
#include <wchar.h>

#include "emu/core/memory.h"

enum { OPAQUE = 256, RED_AND_BLUE = 0xff00ff, GREEN = 0x00ff00 };

_Static_assert(sizeof(wchar_t) == sizeof(colour), "rows are filled with wmemset()");

/* Pixels from (left, top) up to but without (right, bottom). */
struct span {
    int left, top, right, bottom;
};

void canvas_begin(struct canvas *canvas, int width, int height, double scale)
{
    if (width != canvas->width || height != canvas->height) {
        free(canvas->pixels);
        canvas->pixels = memory_new((size_t)width * (size_t)height, sizeof(colour));
        canvas->width = width;
        canvas->height = height;
    }
    canvas->view = (struct view){.scale = scale, .clip = RECT(0, 0, width, height)};
}

void canvas_free(struct canvas *canvas)
{
    free(canvas->pixels);
}

static struct point to_pixel(const struct canvas *canvas, struct point point)
{
    const struct view *view = &canvas->view;
    return POINT(view->origin.x + point.x * view->scale, view->origin.y + point.y * view->scale);
}

struct rect canvas_to_pixels(const struct canvas *canvas, struct rect rect)
{
    struct point from = to_pixel(canvas, POINT(rect.x, rect.y));
    struct point to = to_pixel(canvas, POINT(rect_right(rect), rect_bottom(rect)));
    return RECT(round(from.x), round(from.y), round(to.x) - round(from.x),
                round(to.y) - round(from.y));
}

struct point canvas_from_pixels(const struct canvas *canvas, struct point pixel)
{
    const struct view *view = &canvas->view;
    return POINT((pixel.x - view->origin.x) / view->scale,
                 (pixel.y - view->origin.y) / view->scale);
}

struct view canvas_clip(struct canvas *canvas, struct rect rect)
{
    struct view before = canvas->view;
    canvas->view.clip = rect_overlap(before.clip, canvas_to_pixels(canvas, rect));
    return before;
}

struct view canvas_fit(struct canvas *canvas, struct rect rect, double width, double height)
{
    struct view before = canvas_clip(canvas, rect);
    double factor = fmax(0.01, fmin(rect.width / width, rect.height / height));
    struct rect fitted = rect_around(rect_centre(rect), width * factor, height * factor);
    canvas->view.origin = to_pixel(canvas, POINT(fitted.x, fitted.y));
    canvas->view.scale *= factor;
    return before;
}

static colour blend(colour under, colour over, uint32_t opacity)
{
    uint32_t rest = OPAQUE - opacity;
    return (((under & RED_AND_BLUE) * rest + (over & RED_AND_BLUE) * opacity) >> 8 & RED_AND_BLUE) |
           (((under & GREEN) * rest + (over & GREEN) * opacity) >> 8 & GREEN);
}

colour colour_mix(colour from, colour to, double share)
{
    return blend(from, to, (uint32_t)(clamp(share, 0, 1) * OPAQUE));
}

static colour *pixel_at(const struct canvas *canvas, int x, int y)
{
    return &canvas->pixels[(size_t)y * (size_t)canvas->width + (size_t)x];
}

/* Paints a pixel whose centre lies `depth` pixels inside a shape's edge. */
static void cover(struct canvas *canvas, int x, int y, double depth, colour paint)
{
    if (depth > -0.5)
        *pixel_at(canvas, x, y) = colour_mix(*pixel_at(canvas, x, y), paint, depth + 0.5);
}

static struct span visible_part(const struct canvas *canvas, struct rect pixels)
{
    struct rect seen = rect_overlap(canvas->view.clip, pixels);
    if (seen.width <= 0 || seen.height <= 0)
        return (struct span){0};
    return (struct span){(int)seen.x, (int)seen.y, (int)ceil(rect_right(seen)),
                         (int)ceil(rect_bottom(seen))};
}

static double depth_in_rounded(struct rect rect, double radius, int x, int y)
{
    struct point centre = rect_centre(rect);
    double across = fabs(x + 0.5 - centre.x) - rect.width / 2 + radius;
    double down = fabs(y + 0.5 - centre.y) - rect.height / 2 + radius;
    if (across > 0 && down > 0)
        return radius - sqrt(across * across + down * down);
    return radius - MAX(across, down);
}

/* The part of a rounded rectangle within `band` pixels of its edge. Between the corners a row is
 * all one colour or untouched, so only its ends are worked out. */
static void paint_rounded(struct canvas *canvas, struct rect rect, double radius, double band,
                          colour paint)
{
    radius = fmin(radius, fmin(rect.width, rect.height) / 2);
    struct span span = visible_part(canvas, rect);
    double end = ceil(isinf(band) ? radius : fmax(radius, band));
    int middle_from = (int)clamp(ceil(rect.x + end), span.left, span.right);
    int middle_to = (int)clamp(floor(rect_right(rect) - end), middle_from, span.right);
    for (int y = span.top; y < span.bottom; y++) {
        for (int x = span.left; x < span.right; x++) {
            if (x == middle_from && middle_to > middle_from) {
                if (y - rect.y < band || rect_bottom(rect) - y <= band)
                    wmemset((wchar_t *)pixel_at(canvas, x, y), (wchar_t)paint,
                            (size_t)(middle_to - x));
                x = middle_to - 1;
                continue;
            }
            double depth = depth_in_rounded(rect, radius, x, y);
            cover(canvas, x, y, MIN(depth, band - depth), paint);
        }
    }
}

void canvas_fill(struct canvas *canvas, struct rect rect, double radius, colour fill)
{
    paint_rounded(canvas, canvas_to_pixels(canvas, rect), radius * canvas->view.scale, INFINITY,
                  fill);
}

void canvas_outline(struct canvas *canvas, struct rect rect, double radius, double width,
                    colour line)
{
    double scale = canvas->view.scale;
    paint_rounded(canvas, canvas_to_pixels(canvas, rect), radius * scale,
                  fmax(1, floor(width * scale + 0.4)), line);
}

void canvas_box(struct canvas *canvas, struct rect rect, double radius, colour fill, double width,
                colour line)
{
    canvas_fill(canvas, rect, radius, fill);
    canvas_outline(canvas, rect, radius, width, line);
}

void canvas_ring(struct canvas *canvas, struct point centre, double radius, double width,
                 colour line)
{
    double scale = canvas->view.scale;
    struct rect box = rect_around(to_pixel(canvas, centre), 2 * radius * scale, 2 * radius * scale);
    paint_rounded(canvas, box, radius * scale, width * scale, line);
}

void canvas_disc(struct canvas *canvas, struct point centre, double radius, colour fill)
{
    canvas_ring(canvas, centre, radius, INFINITY, fill);
}

static struct span span_around(const struct canvas *canvas, struct point a, struct point b,
                               struct point c, double margin)
{
    double left = fmin(a.x, fmin(b.x, c.x));
    double top = fmin(a.y, fmin(b.y, c.y));
    struct rect box =
        RECT(left, top, fmax(a.x, fmax(b.x, c.x)) - left, fmax(a.y, fmax(b.y, c.y)) - top);
    return visible_part(canvas, rect_inset(box, -margin, -margin));
}

void canvas_line(struct canvas *canvas, struct point from, struct point to, double width,
                 colour line)
{
    from = to_pixel(canvas, from);
    to = to_pixel(canvas, to);
    double radius = width * canvas->view.scale / 2;
    struct point way = POINT(to.x - from.x, to.y - from.y);
    double length_squared = fmax(1e-9, way.x * way.x + way.y * way.y);
    struct span span = span_around(canvas, from, to, to, radius + 1);
    for (int y = span.top; y < span.bottom; y++) {
        for (int x = span.left; x < span.right; x++) {
            struct point offset = POINT(x + 0.5 - from.x, y + 0.5 - from.y);
            double along = clamp((offset.x * way.x + offset.y * way.y) / length_squared, 0, 1);
            struct point gap = POINT(offset.x - along * way.x, offset.y - along * way.y);
            cover(canvas, x, y, radius - sqrt(gap.x * gap.x + gap.y * gap.y), line);
        }
    }
}

void canvas_dashes(struct canvas *canvas, struct point from, struct point to, double width,
                   colour line)
{
    const double period = 6;
    int dashes = (int)ceil(hypot(to.x - from.x, to.y - from.y) / period);
    for (int i = 0; i < dashes; i++) {
        struct point step = POINT((to.x - from.x) / dashes, (to.y - from.y) / dashes);
        struct point start = POINT(from.x + i * step.x, from.y + i * step.y);
        canvas_line(canvas, start, POINT(start.x + step.x / 2, start.y + step.y / 2), width, line);
    }
}

struct point point_at_angle(struct point centre, double radius, double angle)
{
    double radians = angle * M_PI / 180;
    return POINT(centre.x + radius * cos(radians), centre.y + radius * sin(radians));
}

void canvas_arc(struct canvas *canvas, struct point centre, double radius, double from, double to,
                double width, colour line)
{
    int pieces = (int)ceil(fabs(to - from) / (radius < 12 ? 20 : 7));
    for (int i = 0; i < pieces; i++)
        canvas_line(canvas, point_at_angle(centre, radius, from + (to - from) * i / pieces),
                    point_at_angle(centre, radius, from + (to - from) * (i + 1) / pieces), width,
                    line);
}

/* How far a point lies to one side of the line through a and b. */
static double side_of(struct point a, struct point b, double x, double y)
{
    struct point way = POINT(b.x - a.x, b.y - a.y);
    return (way.x * (y - a.y) - way.y * (x - a.x)) / sqrt(way.x * way.x + way.y * way.y + 1e-9);
}

void canvas_triangle(struct canvas *canvas, struct point a, struct point b, struct point c,
                     colour fill)
{
    a = to_pixel(canvas, a);
    b = to_pixel(canvas, b);
    c = to_pixel(canvas, c);
    double inward = side_of(a, b, c.x, c.y) > 0 ? 1 : -1;
    struct span span = span_around(canvas, a, b, c, 1);
    for (int y = span.top; y < span.bottom; y++) {
        for (int x = span.left; x < span.right; x++) {
            double depth = fmin(inward * side_of(a, b, x + 0.5, y + 0.5),
                                fmin(inward * side_of(b, c, x + 0.5, y + 0.5),
                                     inward * side_of(c, a, x + 0.5, y + 0.5)));
            cover(canvas, x, y, depth, fill);
        }
    }
}

void canvas_arrowhead(struct canvas *canvas, struct point tip, double angle, double size,
                      colour fill)
{
    canvas_triangle(canvas, tip, point_at_angle(tip, size, angle + 150),
                    point_at_angle(tip, size, angle - 150), fill);
}

void canvas_stamp(struct canvas *canvas, const struct mask *mask, int x, int y, colour ink)
{
    struct span span = visible_part(canvas, RECT(x, y, mask->width, mask->height));
    for (int row = span.top; row < span.bottom; row++) {
        const uint8_t *coverage = &mask->coverage[(row - y) * mask->width + span.left - x];
        colour *pixel = pixel_at(canvas, span.left, row);
        for (int i = 0; i < span.right - span.left; i++)
            if (coverage[i])
                pixel[i] = blend(pixel[i], ink, coverage[i] + (coverage[i] >> 7U));
    }
}

void canvas_dim(struct canvas *canvas)
{
    size_t count = (size_t)canvas->width * (size_t)canvas->height;
    for (size_t i = 0; i < count; i++)
        canvas->pixels[i] = canvas->pixels[i] >> 1 & 0x7f7f7f;
}
