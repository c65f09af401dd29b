#include "emu/core/random.h"
#include "firmware/apps/wiring.h"
#include "frontend/gui/sensors/scene.h"

enum { AXIS = 36, MOST_PARTICLES = 24 };

static void draw_source(const struct scene *scene)
{
    const struct point centre = {26, AXIS};
    canvas_disc(scene->canvas, centre, 25, PAINT_BLACK);
    canvas_disc(scene->canvas, centre, 23, 0xffd21f);
    for (int blade = 90; blade < 450; blade += 120)
        for (int angle = blade - 30; angle < blade + 30; angle += 10)
            canvas_triangle(scene->canvas, point_at_angle(centre, 1, blade + 180),
                            point_at_angle(centre, 19, angle - 3),
                            point_at_angle(centre, 19, angle + 13), PAINT_BLACK);
    canvas_disc(scene->canvas, centre, 6, 0xffd21f);
    canvas_disc(scene->canvas, centre, 3.8, PAINT_BLACK);

    uint64_t random = (uint64_t)scene_input(scene, "seed");
    for (int i = 0; i < MOST_PARTICLES * scene_input_share(scene, "rate"); i++) {
        double angle = (double)random_below(&random, 50) - 25;
        double reach = 36 + random_below(&random, 32);
        struct point head = point_at_angle(centre, reach, angle);
        canvas_line(scene->canvas, point_at_angle(centre, reach - 7, angle), head, 1,
                    scene->theme->faint);
        canvas_disc(scene->canvas, head, 2, scene->theme->notice.ink);
    }
}

static void draw_tube(const struct scene *scene)
{
    struct canvas *canvas = scene->canvas;
    bool discharging = scene->lines & LINE_SIGNAL;
    canvas_line(canvas, POINT(160, AXIS), POINT(184, AXIS), 2, PAINT_STEEL);
    canvas_box(canvas, RECT(102, AXIS - 13, 62, 26), 7, discharging ? 0xffe680 : PAINT_METAL, 2,
               PAINT_STEEL);
    canvas_fill(canvas, RECT(158, AXIS - 10, 10, 20), 2, PAINT_GOLD);
    canvas_line(canvas, POINT(110, AXIS), POINT(158, AXIS), 1, PAINT_CASE);
    for (int i = 0; discharging && i < 6; i++)
        canvas_line(canvas, POINT(112 + i * 7, AXIS + (i % 2 ? 7 : -7)),
                    POINT(119 + i * 7, AXIS + (i % 2 ? -7 : 7)), 2, PAINT_RED);
    scene_label(scene, POINT(134, AXIS + 26),
                discharging                  ? "pulse"
                : scene->lines & LINE_ENABLE ? "tube on"
                                             : "tube off");
}

static void draw_meter(const struct scene *scene)
{
    const double from = 215, sweep = 110, full_scale = 10000;
    const struct point pivot = {230, 64};
    struct canvas *canvas = scene->canvas;
    canvas_box(canvas, RECT(182, 2, 96, 72), 6, PAINT_WHITE, 3, PAINT_STEEL);
    canvas_arc(canvas, pivot, 46, from, from + 0.3 * sweep, 4, PAINT_GREEN);
    canvas_arc(canvas, pivot, 46, from + 0.3 * sweep, from + 0.7 * sweep, 4, PAINT_GOLD);
    canvas_arc(canvas, pivot, 46, from + 0.7 * sweep, from + sweep, 4, PAINT_RED);
    for (int tick = 0; tick <= 10; tick++)
        canvas_line(canvas, point_at_angle(pivot, tick % 5 ? 38 : 34, from + sweep * tick / 10),
                    point_at_angle(pivot, 42, from + sweep * tick / 10), 1, PAINT_CASE);
    int32_t rate;
    scene_output(scene, "rate", &rate);
    canvas_line(canvas, pivot,
                point_at_angle(pivot, 48, from + sweep * clamp(rate / full_scale, 0, 1)), 2,
                PAINT_BLACK);
    canvas_disc(canvas, pivot, 4, PAINT_BLACK);
}

void scene_geiger(const struct scene *scene)
{
    static const char *const alarms[] = {"NO ALARM", "WARNING", "DANGER"};
    draw_source(scene);
    draw_tube(scene);
    draw_meter(scene);
    struct rect glass = scene_display(scene, RECT(1, 80, 277, 50));
    struct rect right = cut_right(&glass, 100);
    cut_top(&right, 9);
    scene_show_output(scene, &glass, 18, "dose_rate");
    scene_show_output(scene, &glass, 12, "rate");
    scene_show_text(scene, &right, 17, scene_state(scene, "alarm", alarms, COUNT_OF(alarms)));
}
