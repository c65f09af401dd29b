#include <stdio.h>

#include "frontend/gui/sensors/scene.h"

enum { MOST_SATELLITES = 12, GLOBE = 38, ORBIT = 48 };

static const struct point earth = {58, 54};

/* On a globe drawn with all its longitudes in view. Both shares run from -1 to 1. */
static struct point on_globe(double north, double east)
{
    double latitude = north * M_PI / 2;
    return POINT(earth.x + GLOBE * east * cos(latitude), earth.y - GLOBE * sin(latitude));
}

static void draw_globe(const struct scene *scene)
{
    struct canvas *canvas = scene->canvas;
    colour grid = colour_mix(PAINT_BOARD, PAINT_WHITE, 0.45);
    canvas_disc(canvas, earth, GLOBE, PAINT_BOARD);
    for (int line = -2; line <= 2; line++) {
        canvas_line(canvas, on_globe(line / 3.0, -0.98), on_globe(line / 3.0, 0.98), 0.8, grid);
        for (int step = -6; step < 6; step++)
            canvas_line(canvas, on_globe(step / 6.0, line / 3.0),
                        on_globe((step + 1) / 6.0, line / 3.0), 0.8, grid);
    }
    struct point place = on_globe(2 * scene_input_share(scene, "latitude") - 1,
                                  2 * scene_input_share(scene, "longitude") - 1);
    canvas_disc(canvas, place, 5.5, PAINT_WHITE);
    canvas_disc(canvas, place, 3.8, PAINT_RED);
}

static void draw_satellites(const struct scene *scene)
{
    canvas_ring(scene->canvas, earth, ORBIT + 0.5, 1, scene->theme->border);
    for (int i = 0; i < scene_input(scene, "satellites"); i++) {
        double angle = 165 + 360.0 * i / MOST_SATELLITES;
        struct point body = point_at_angle(earth, ORBIT, angle);
        canvas_line(scene->canvas, point_at_angle(body, 6.5, angle + 90),
                    point_at_angle(body, 6.5, angle - 90), 3.5, PAINT_WATER);
        canvas_disc(scene->canvas, body, 3.2, PAINT_GOLD);
    }
}

void scene_gps(const struct scene *scene)
{
    draw_globe(scene);
    draw_satellites(scene);

    struct rect glass = scene_display(scene, RECT(128, 2, 150, 104));
    cut_top(&glass, 1);
    scene_show_output(scene, &glass, 15, "latitude");
    scene_show_output(scene, &glass, 15, "longitude");
    scene_show_output(scene, &glass, 12, "altitude");
    scene_show_output(scene, &glass, 12, "speed");
    char text[80];
    int32_t satellites, discarded;
    scene_output(scene, "satellites", &satellites);
    bool reported = scene_output(scene, "discarded", &discarded);
    snprintf(text, sizeof text, "%d sats, %d bad", satellites, discarded);
    scene_show_text(scene, &glass, 12, reported ? text : NULL);

    struct rect tape = RECT(1, 110, 277, 21);
    canvas_box(scene->canvas, tape, 4, scene->theme->raised, 1, scene->theme->faint);
    tape = rect_inset(tape, 5, 0);
    ui_flow(scene->ui, &tape, PLAIN(scene->theme->muted, .size = TEXT_SMALL), "NMEA");
    scene_waiting_text(scene, text, sizeof text);
    ui_text(scene->ui, tape, CODE(scene->theme->text, .size = TEXT_SMALL), "%s", text);
}
