#include "frontend/gui/sensors/scene.h"

static void draw_joystick(const struct scene *scene)
{
    struct canvas *canvas = scene->canvas;
    const struct point centre = {48, 48};
    const double travel = 50;
    canvas_fill(canvas, rect_around(centre, 92, 92), 10, PAINT_BOARD);
    for (int corner = 45; corner < 360; corner += 90)
        canvas_disc(canvas, point_at_angle(centre, 52, corner), 3, PAINT_GOLD);
    canvas_disc(canvas, centre, 38, PAINT_BLACK);
    canvas_ring(canvas, centre, 38, 2, PAINT_STEEL);
    struct point knob = POINT(centre.x + travel * (scene_input_share(scene, "x") - 0.5),
                              centre.y + travel * (scene_input_share(scene, "y") - 0.5));
    canvas_line(canvas, centre, knob, 10, PAINT_METAL);
    canvas_disc(canvas, knob, 15, PAINT_RED);
    canvas_disc(canvas, POINT(knob.x - 5, knob.y - 5), 4, colour_mix(PAINT_RED, PAINT_WHITE, 0.5));

    bool pressed = scene_input(scene, "button");
    canvas_fill(canvas, RECT(6, pressed ? 114 : 107, 16, 12), 3, PAINT_RED);
    canvas_fill(canvas, RECT(2, 118, 24, 8), 2, PAINT_STEEL);
    scene_label(scene, POINT(62, 118), pressed ? "pressed" : "released");
}

static void draw_cursor(const struct scene *scene, struct point tip)
{
    struct canvas *canvas = scene->canvas;
    canvas_triangle(canvas, tip, POINT(tip.x, tip.y + 15), POINT(tip.x + 11, tip.y + 10.5),
                    PAINT_WHITE);
    canvas_line(canvas, POINT(tip.x + 4.5, tip.y + 11), POINT(tip.x + 7.5, tip.y + 17), 2.5,
                PAINT_WHITE);
}

void scene_mouse(const struct scene *scene)
{
    const double reach = 800;
    draw_joystick(scene);
    canvas_fill(scene->canvas, RECT(184, 114, 20, 12), 0, PAINT_STEEL);
    canvas_fill(scene->canvas, RECT(160, 125, 68, 5), 2, PAINT_STEEL);
    struct rect screen = scene_display(scene, RECT(110, 2, 168, 114));
    struct rect caption = cut_bottom(&screen, 16);
    canvas_fill(scene->canvas, screen, 2, 0x1b4a7d);

    int32_t x, y, clicks;
    scene_output(scene, "cursor_x", &x);
    scene_output(scene, "cursor_y", &y);
    scene_output(scene, "clicks", &clicks);
    struct point home = rect_centre(screen);
    struct point tip = POINT(home.x + clamp(x / reach, -1, 1) * (screen.width / 2 - 12),
                             home.y + clamp(y / reach, -1, 1) * (screen.height / 2 - 18));
    canvas_dashes(scene->canvas, home, tip, 1.5, PAINT_WATER);
    canvas_disc(scene->canvas, home, 2.5, PAINT_WATER);
    if (clicks > 0)
        canvas_ring(scene->canvas, tip, 8, 1.5, PAINT_GOLD);
    draw_cursor(scene, tip);
    ui_text(scene->ui, caption, CODE(PAINT_GLOW, .size = TEXT_SMALL, .align = ALIGN_CENTRE),
            "%d,%d  %d click%s", x, y, clicks, clicks == 1 ? "" : "s");
}
