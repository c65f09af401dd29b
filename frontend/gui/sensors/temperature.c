#include "firmware/apps/wiring.h"
#include "frontend/gui/sensors/scene.h"

static void draw_thermometer(const struct scene *scene)
{
    struct canvas *canvas = scene->canvas;
    const double x = 16, top = 8, bottom = 104;
    canvas_line(canvas, POINT(x, top), POINT(x, bottom), 14, PAINT_STEEL);
    canvas_disc(canvas, POINT(x, 114), 14, PAINT_STEEL);
    canvas_line(canvas, POINT(x, top), POINT(x, bottom), 10, PAINT_WHITE);
    canvas_disc(canvas, POINT(x, 114), 12, PAINT_WHITE);
    canvas_disc(canvas, POINT(x, 114), 9.5, PAINT_RED);

    const double lowest = 96, span = 84;
    double level = lowest - span * scene_input_share(scene, "temperature");
    canvas_line(canvas, POINT(x, level + 3), POINT(x, 110), 6, PAINT_RED);
    static const char *const marks[] = {"-40", "0", "40", "80"};
    for (int tick = 0; tick <= 6; tick++) {
        double y = lowest - span * tick / 6;
        canvas_fill(canvas, RECT(x + 9, y, tick % 2 ? 3 : 6, 1), 0, scene->theme->muted);
        if (tick % 2 == 0)
            scene_label(scene, POINT(x + 28, y), marks[tick / 2]);
    }
}

static void draw_drop(const struct scene *scene, double size, colour fill)
{
    const struct point centre = {98, 31};
    canvas_disc(scene->canvas, centre, size, fill);
    canvas_triangle(scene->canvas, POINT(centre.x, centre.y - 2 * size),
                    point_at_angle(centre, size, -30), point_at_angle(centre, size, 210), fill);
}

static void draw_humidity(const struct scene *scene)
{
    draw_drop(scene, 15, PAINT_STEEL);
    draw_drop(scene, 13, PAINT_WHITE);
    double height = 39 * scene_input_share(scene, "humidity");
    struct view before = canvas_clip(scene->canvas, RECT(80, 44 - height, 40, height));
    draw_drop(scene, 13, PAINT_WATER);
    scene->canvas->view = before;
}

static void draw_sensor(const struct scene *scene)
{
    struct canvas *canvas = scene->canvas;
    bool high = scene->lines & LINE_SIGNAL;
    colour wire = high ? scene->theme->notice.ink : scene->theme->faint;
    for (int pin = 0; pin < 4; pin++)
        canvas_fill(canvas, RECT(85 + pin * 8, 104, 2, 12), 0, PAINT_STEEL);
    canvas_line(canvas, POINT(94, 114), POINT(94, 124), 2, wire);
    canvas_line(canvas, POINT(94, 124), POINT(150, 124), 2, wire);
    scene_label(scene, POINT(208, 123), high ? "data line high" : "data line low");
    canvas_box(canvas, RECT(77, 54, 42, 52), 4, PAINT_WHITE, 1.5, PAINT_STEEL);
    for (int row = 0; row < 5; row++)
        for (int column = 0; column < 3; column++)
            canvas_fill(canvas, RECT(83 + column * 11, 60 + row * 9, 8, 4), 1, PAINT_CASE);
}

void scene_temperature(const struct scene *scene)
{
    static const char *const comforts[] = {"COMFORTABLE", "TOO COLD", "TOO HOT", "TOO DRY",
                                           "TOO DAMP"};
    static const char *const faults[] = {NULL, "NO ANSWER", "BAD CHECKSUM"};
    draw_thermometer(scene);
    draw_humidity(scene);
    draw_sensor(scene);

    struct rect glass = scene_display(scene, RECT(142, 8, 136, 96));
    cut_top(&glass, 5);
    scene_show_output(scene, &glass, 24, "temperature");
    scene_show_output(scene, &glass, 19, "humidity");
    cut_top(&glass, 4);
    const char *fault = scene_state(scene, "fault", faults, COUNT_OF(faults));
    scene_show_text(scene, &glass, 13,
                    fault ? fault : scene_state(scene, "comfort", comforts, COUNT_OF(comforts)));
}
