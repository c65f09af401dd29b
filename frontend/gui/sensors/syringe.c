#include <stdio.h>

#include "firmware/apps/wiring.h"
#include "frontend/gui/sensors/scene.h"

enum { AXIS = 34, BARREL_START = 132, BARREL_LENGTH = 100, ROD = 96, MILLILITRES = 5 };

static void draw_motor(const struct scene *scene, int32_t delivered)
{
    const double degrees_per_step = 18;
    struct canvas *canvas = scene->canvas;
    canvas_fill(canvas, RECT(30, AXIS + 24, BARREL_START - 26, 5), 1, PAINT_METAL);
    for (int x = 38; x < BARREL_START; x += 5)
        canvas_line(canvas, POINT(x, AXIS + 29), POINT(x + 2, AXIS + 24), 1, PAINT_STEEL);
    canvas_box(canvas, RECT(1, AXIS + 10, 32, 32), 5, PAINT_CASE, 1, PAINT_STEEL);
    struct point shaft = POINT(17, AXIS + 26);
    double angle = degrees_per_step * delivered / SYRINGE_MICROLITRES_PER_STEP;
    canvas_disc(canvas, shaft, 11, PAINT_METAL);
    canvas_line(canvas, shaft, point_at_angle(shaft, 8, angle), 3, PAINT_RED);
}

static void draw_syringe(const struct scene *scene, int32_t remaining, bool drips)
{
    struct canvas *canvas = scene->canvas;
    const double end = BARREL_START + BARREL_LENGTH;
    double piston = end - BARREL_LENGTH * clamp(remaining / (MILLILITRES * 1000.0), 0, 1);
    canvas_fill(canvas, RECT(end, AXIS - 1, 40, 2), 0, PAINT_STEEL);
    canvas_fill(canvas, RECT(end, AXIS - 5, 14, 10), 2, PAINT_GREEN);
    struct rect barrel = RECT(BARREL_START - 8, AXIS - 16, BARREL_LENGTH + 10, 32);
    canvas_box(canvas, barrel, 4, PAINT_WHITE, 2, PAINT_STEEL);
    canvas_fill(canvas, RECT(BARREL_START - 10, AXIS - 22, 4, 44), 2, PAINT_STEEL);
    canvas_fill(canvas, RECT(piston, AXIS - 14, end - piston, 28), 0, PAINT_WATER);
    canvas_fill(canvas, RECT(piston - ROD, AXIS - 3, ROD, 6), 0, PAINT_STEEL);
    canvas_fill(canvas, RECT(piston - 6, AXIS - 14, 6, 28), 1, PAINT_BLACK);
    canvas_fill(canvas, RECT(piston - ROD - 2, AXIS - 14, 7, 47), 2, PAINT_GOLD);
    for (int tick = 1; tick <= 2 * MILLILITRES; tick++) {
        double x = end - tick * BARREL_LENGTH / (2.0 * MILLILITRES);
        canvas_fill(canvas, RECT(x, AXIS - 14, 1, tick % 2 ? 5 : 10), 0, PAINT_BLACK);
        if (tick % 2 == 0)
            scene_label(scene, POINT(x, AXIS - 26), (char[]){(char)('0' + tick / 2), '\0'});
    }
    scene_label(scene, POINT(end + 4, AXIS - 26), "ml");
    if (drips) {
        canvas_disc(canvas, POINT(272, AXIS + 13), 4, PAINT_WATER);
        canvas_triangle(canvas, POINT(272, AXIS + 3), POINT(268.4, AXIS + 11.5),
                        POINT(275.6, AXIS + 11.5), PAINT_WATER);
    }
}

void scene_syringe(const struct scene *scene)
{
    int32_t delivered, remaining, refused;
    scene_output(scene, "delivered", &delivered);
    scene_output(scene, "remaining", &remaining);
    draw_motor(scene, delivered);
    draw_syringe(scene, remaining, delivered > 0);

    char text[48];
    snprintf(text, sizeof text, "%d µl delivered", delivered);
    ui_text(scene->ui, RECT(138, AXIS + 20, 140, ROW),
            BOLD(scene->theme->text, .align = ALIGN_RIGHT), "%s", text);

    scene_label(scene, POINT(62, 92), "keypad");
    struct rect keypad = RECT(1, 102, 124, 26);
    canvas_box(scene->canvas, keypad, 4, scene->theme->raised, 1, scene->theme->faint);
    scene_waiting_text(scene, text, sizeof text);
    ui_text(scene->ui, rect_inset(keypad, 5, 0), CODE(scene->theme->text), "%s", text);

    struct rect glass = scene_display(scene, RECT(142, 80, 136, 50));
    scene_show_output(scene, &glass, 18, "total");
    bool reported = scene_output(scene, "refused", &refused);
    snprintf(text, sizeof text, "%d refused", refused);
    scene_show_text(scene, &glass, 12, reported ? text : NULL);
}
