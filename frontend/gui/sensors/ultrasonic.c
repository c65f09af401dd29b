#include "firmware/apps/wiring.h"
#include "frontend/gui/sensors/scene.h"

enum { AXIS = 44, FRONT = 52, NEAREST_WALL = 84, FARTHEST_WALL = 258 };

static void draw_ranger(const struct scene *scene)
{
    struct canvas *canvas = scene->canvas;
    for (int pin = 0; pin < 4; pin++)
        canvas_fill(canvas, RECT(0, AXIS - 10 + pin * 6, 8, 2), 1, PAINT_GOLD);
    canvas_fill(canvas, RECT(6, AXIS - 41, 42, 82), 4, PAINT_BOARD);
    for (int side = -1; side <= 1; side += 2) {
        struct point centre = POINT(28, AXIS + side * 21);
        canvas_disc(canvas, centre, 17, PAINT_METAL);
        canvas_disc(canvas, centre, 13, PAINT_CASE);
        canvas_ring(canvas, centre, 9, 1, PAINT_STEEL);
        canvas_ring(canvas, centre, 4.5, 1, PAINT_STEEL);
    }
}

static void draw_wall(const struct scene *scene, double x)
{
    const colour brick = 0xc2653c;
    for (int course = 0; course < 8; course++) {
        double joint = course % 2 ? 7 : 13;
        double y = AXIS - 41 + course * 10.4;
        canvas_fill(scene->canvas, RECT(x, y, joint - 1, 9), 1, brick);
        canvas_fill(scene->canvas, RECT(x + joint, y, 20 - joint, 9), 1, brick);
    }
}

void scene_ultrasonic(const struct scene *scene)
{
    /* The square root spreads out the short distances, where the zones lie. */
    double wall =
        NEAREST_WALL + (FARTHEST_WALL - NEAREST_WALL) * sqrt(scene_input_share(scene, "distance"));
    bool in_flight = scene->lines & LINE_SIGNAL;
    draw_ranger(scene);
    draw_wall(scene, wall);
    for (int x = FRONT + 6; x < wall - 6; x += 14) {
        double width = in_flight ? 2.5 : 1;
        canvas_arc(scene->canvas, POINT(x - 24, AXIS - 21), 24, -32, 32, width,
                   in_flight ? scene->theme->accent.ink : scene->theme->border);
        canvas_arc(scene->canvas, POINT(x + 22, AXIS + 21), 24, 148, 212, width,
                   in_flight ? scene->theme->notice.ink : scene->theme->border);
    }
    scene_label(scene, POINT(48, 112),
                in_flight                    ? "echo in flight"
                : scene->lines & LINE_ENABLE ? "triggered"
                                             : "silent");

    static const char *const zones[] = {"CLEAR", "NEAR", "CLOSE", "STOP"};
    struct rect glass = scene_display(scene, RECT(104, 95, 174, 34));
    struct rect right = cut_right(&glass, 58);
    cut_top(&right, 3);
    scene_show_output(scene, &glass, 19, "distance");
    scene_show_text(scene, &right, 13, scene_state(scene, "zone", zones, COUNT_OF(zones)));
}
