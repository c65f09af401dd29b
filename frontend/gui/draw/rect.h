/* Places in the window. A layout is made by cutting pieces off a rectangle. */
#pragma once

#include <math.h>
#include <stdbool.h>

struct point {
    double x, y;
};

struct rect {
    double x, y, width, height;
};

#define POINT(x, y) ((struct point){x, y})
#define RECT(x, y, width, height) ((struct rect){x, y, width, height})

static inline double clamp(double value, double least, double most)
{
    return value < least ? least : value > most ? most : value;
}

static inline double rect_right(struct rect rect)
{
    return rect.x + rect.width;
}

static inline double rect_bottom(struct rect rect)
{
    return rect.y + rect.height;
}

static inline struct point rect_centre(struct rect rect)
{
    return POINT(rect.x + rect.width / 2, rect.y + rect.height / 2);
}

static inline struct rect rect_around(struct point centre, double width, double height)
{
    return RECT(centre.x - width / 2, centre.y - height / 2, width, height);
}

static inline struct rect rect_inset(struct rect rect, double x, double y)
{
    return RECT(rect.x + x, rect.y + y, rect.width - 2 * x, rect.height - 2 * y);
}

static inline bool rect_holds(struct rect rect, struct point point)
{
    return point.x >= rect.x && point.x < rect_right(rect) && point.y >= rect.y &&
           point.y < rect_bottom(rect);
}

static inline struct rect rect_overlap(struct rect a, struct rect b)
{
    double x = fmax(a.x, b.x);
    double y = fmax(a.y, b.y);
    return RECT(x, y, fmax(0, fmin(rect_right(a), rect_right(b)) - x),
                fmax(0, fmin(rect_bottom(a), rect_bottom(b)) - y));
}

static inline struct rect cut_left(struct rect *rect, double width)
{
    width = clamp(width, 0, rect->width);
    rect->x += width;
    rect->width -= width;
    return RECT(rect->x - width, rect->y, width, rect->height);
}

static inline struct rect cut_right(struct rect *rect, double width)
{
    width = clamp(width, 0, rect->width);
    rect->width -= width;
    return RECT(rect_right(*rect), rect->y, width, rect->height);
}

static inline struct rect cut_top(struct rect *rect, double height)
{
    height = clamp(height, 0, rect->height);
    rect->y += height;
    rect->height -= height;
    return RECT(rect->x, rect->y - height, rect->width, height);
}

static inline struct rect cut_bottom(struct rect *rect, double height)
{
    height = clamp(height, 0, rect->height);
    rect->height -= height;
    return RECT(rect->x, rect_bottom(*rect), rect->width, height);
}
