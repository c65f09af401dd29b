#include <stdio.h>
#include <string.h>

#include "frontend/gui/model/slider.h"
#include "frontend/gui/panels/panels.h"
#include "frontend/gui/sensors/scene.h"

enum { REGIONS_HEIGHT = 24, FRAME_HEIGHT = 36, LEAST_SCENE_HEIGHT = 64 };

static size_t input_count(const struct stage *stage)
{
    return quantities_count(world_inputs(session_world(stage->run->session)));
}

double panel_board_height(const struct stage *stage, double width)
{
    double scene = stage->run->spec->application ? (width - 16) * SCENE_HEIGHT / SCENE_WIDTH : 90;
    double below = (double)input_count(stage) * ROW;
    if (stage->run->result.violation_count)
        below = widget_notice_height(stage->ui, width - 16,
                                     stage->run->inbox.total.last_violation.explanation);
    return FRAME_HEIGHT + REGIONS_HEIGHT + 2 * GAP + scene + below;
}

static void draw_region(const struct stage *stage, struct rect rect, const char *name,
                        bool executes, enum icon icon, struct tone tone)
{
    if (executes) {
        widget_badge(stage->ui, rect, (struct tone){stage->theme->panel, tone.ink}, icon, name);
        ui_describe(stage->ui, rect, "executing: %s", name);
    } else {
        canvas_outline(&stage->ui->canvas, rect, 5, 1, stage->theme->border);
        ui_text(stage->ui, rect,
                PLAIN(stage->theme->muted, .size = TEXT_SMALL, .align = ALIGN_CENTRE), "%s", name);
    }
}

static void draw_regions(const struct stage *stage, struct rect row)
{
    bool is_acfa = stage->run->spec->board == BOARD_ACFA;
    bool trusted = stage->run->result.status.trusted;
    draw_region(stage, cut_left(&row, row.width * 0.54),
                is_acfa ? "Application" : "Non-secure world", !trusted, ICON_FORWARD,
                stage->theme->accent);
    cut_left(&row, 4);
    draw_region(stage, row, is_acfa ? "TCB" : "Secure world", trusted, ICON_LOCK,
                stage->theme->good);
}

static void draw_input(const struct stage *stage, struct rect row, size_t index)
{
    struct ui *ui = stage->ui;
    const struct theme *theme = stage->theme;
    const struct world *world = session_world(stage->run->session);
    const struct quantity *input = &world_inputs(world)[index];
    int32_t value = world_input(world, index);
    char number[QUANTITY_TEXT_BYTES];
    ui_offer(ui, row, ACTION(ACTION_NUDGE_INPUT, (int64_t)index), NULL);
    ui_text(ui, cut_left(&row, 82), PLAIN(theme->text, .size = TEXT_SMALL), "%s", input->name);
    ui_text(ui, cut_right(&row, 96), PLAIN(theme->text, .size = TEXT_SMALL, .align = ALIGN_RIGHT),
            "%s%s%s", quantity_format(input, value, number), *input->unit ? " " : "", input->unit);

    ui_offer(
        ui, row, ACTION(ACTION_SLIDE_INPUT, (int64_t)index),
        "Drag, or turn the wheel, to change this input; the firmware sees it when it next reads");
    ui_describe(ui, row, "slider %s", input->name);
    struct rect track = rect_around(rect_centre(row), row.width - 12, 5);
    double share = slider_place(input, value);
    widget_bar(ui, track, share, theme->accent.ink);
    struct point knob = POINT(track.x + track.width * share, rect_centre(track).y);
    canvas_disc(&ui->canvas, knob, 7, theme->accent.ink);
    canvas_disc(&ui->canvas, knob, 3.5, theme->panel);
}

static void draw_violation(const struct stage *stage, struct rect *body)
{
    const struct violation *violation = &stage->run->inbox.total.last_violation;
    char title[128];
    snprintf(title, sizeof title, "%s: %s",
             stage->run->spec->board == BOARD_ACFA ? "Reset" : "Fault", violation->rule);
    widget_notice(stage->ui, body, stage->theme->bad, ICON_WARNING, title, violation->explanation);
}

void panel_board(const struct stage *stage, struct rect rect)
{
    struct ui *ui = stage->ui;
    const struct run *run = stage->run;
    struct panel panel = widget_panel(ui, rect, "Board");
    ui_text(ui, panel.heading, PLAIN(stage->theme->muted, .align = ALIGN_RIGHT), "%s",
            run->spec->board == BOARD_ACFA ? "openMSP430 with ACFA" : "STM32L552, Cortex-M33");
    cut_top(&panel.body, 2);
    draw_regions(stage, cut_top(&panel.body, REGIONS_HEIGHT));
    cut_top(&panel.body, 6);
    if (run->result.violation_count)
        draw_violation(stage, &panel.body);
    if (!run->spec->application) {
        if (!run->result.violation_count)
            widget_placeholder(ui, panel.body, "No sensor; --sensor adds one.");
        return;
    }

    double inputs_height = (double)input_count(stage) * ROW;
    if (panel.body.height >= inputs_height + (run->result.violation_count ? SCENE_HEIGHT : 0)) {
        struct rect inputs = rect_inset(cut_bottom(&panel.body, inputs_height), 2, 0);
        for (size_t i = 0; i < input_count(stage); i++)
            draw_input(stage, cut_top(&inputs, ROW), i);
    }
    struct world *world = session_world(run->session);
    if (panel.body.height >= LEAST_SCENE_HEIGHT)
        scene_draw(ui, rect_inset(panel.body, 0, 3), run->spec->application, world,
                   world_lines(world, run->result.status.world_time));
}
