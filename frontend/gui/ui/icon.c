#include "frontend/gui/ui/icon.h"

static void stroke(struct canvas *canvas, double x1, double y1, double x2, double y2, colour ink)
{
    canvas_line(canvas, POINT(x1, y1), POINT(x2, y2), 2, ink);
}

static void wedge(struct canvas *canvas, double base, double tip, colour ink)
{
    canvas_triangle(canvas, POINT(base, 3), POINT(base, 13), POINT(tip, 8), ink);
}

/* In a square of 16. */
static void draw_shape(struct canvas *canvas, enum icon icon, colour ink)
{
    const struct point middle = {8, 8};
    switch (icon) {
    case ICON_NONE: break;
    case ICON_FORWARD: wedge(canvas, 4, 13, ink); break;
    case ICON_BACK: wedge(canvas, 12, 3, ink); break;
    case ICON_PAUSE:
        canvas_fill(canvas, RECT(4, 3, 3, 10), 0, ink);
        canvas_fill(canvas, RECT(9, 3, 3, 10), 0, ink);
        break;
    case ICON_START:
        wedge(canvas, 13, 5, ink);
        stroke(canvas, 4, 4, 4, 12, ink);
        break;
    case ICON_END:
        wedge(canvas, 3, 11, ink);
        stroke(canvas, 12, 4, 12, 12, ink);
        break;
    case ICON_PLUS:
        stroke(canvas, 8, 4, 8, 12, ink);
        stroke(canvas, 4, 8, 12, 8, ink);
        break;
    case ICON_MINUS: stroke(canvas, 4, 8, 12, 8, ink); break;
    case ICON_TICK:
        stroke(canvas, 3.5, 8.5, 6.5, 11.5, ink);
        stroke(canvas, 6.5, 11.5, 12.5, 4.5, ink);
        break;
    case ICON_CROSS:
        stroke(canvas, 4.5, 4.5, 11.5, 11.5, ink);
        stroke(canvas, 4.5, 11.5, 11.5, 4.5, ink);
        break;
    case ICON_DOT: canvas_disc(canvas, middle, 5, ink); break;
    case ICON_RING: canvas_ring(canvas, middle, 5, 1.5, ink); break;
    case ICON_HALF:
        canvas_ring(canvas, middle, 5, 1.5, ink);
        canvas_clip(canvas, RECT(0, 0, 8, 16));
        canvas_disc(canvas, middle, 5, ink);
        break;
    case ICON_LOCK:
        canvas_ring(canvas, POINT(8, 6), 4, 1.6, ink);
        canvas_fill(canvas, RECT(3, 7, 10, 7), 1.5, ink);
        break;
    case ICON_WARNING:
        canvas_line(canvas, POINT(8, 1.5), POINT(1, 14), 1.4, ink);
        canvas_line(canvas, POINT(8, 1.5), POINT(15, 14), 1.4, ink);
        canvas_line(canvas, POINT(1, 14), POINT(15, 14), 1.4, ink);
        canvas_line(canvas, POINT(8, 6.2), POINT(8, 9), 1.5, ink);
        canvas_disc(canvas, POINT(8, 11.5), 0.9, ink);
        break;
    }
}

void icon_draw(struct canvas *canvas, enum icon icon, struct point centre, colour ink)
{
    struct view before = canvas_fit(canvas, rect_around(centre, 16, 16), 16, 16);
    draw_shape(canvas, icon, ink);
    canvas->view = before;
}
