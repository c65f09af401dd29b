#include "frontend/gui/panels/panels.h"

enum { SPACING = 4 };

static struct style event_style(const struct stage *stage)
{
    return PLAIN(stage->theme->text, .size = TEXT_SMALL);
}

static double event_height(const struct stage *stage, double width, const char *text)
{
    return ui_paragraph_height(stage->ui, width - ICON_ROOM - SPACING, event_style(stage), text) +
           SPACING;
}

static void draw_event(const struct stage *stage, struct rect rect,
                       const struct attack_event *event)
{
    const struct theme *theme = stage->theme;
    const struct {
        enum icon icon;
        colour ink;
    } looks[] = {[ATTACK_STEP] = {ICON_FORWARD, theme->notice.ink},
                 [ATTACK_GOAL] = {ICON_WARNING, theme->bad.ink},
                 [ATTACK_REPORT] = {ICON_RING, theme->muted},
                 [ATTACK_DETECTION] = {ICON_LOCK, theme->good.ink}};
    struct rect margin = cut_left(&rect, ICON_ROOM + SPACING);
    icon_draw(&stage->ui->canvas, looks[event->kind].icon, POINT(margin.x + 9, margin.y + 8),
              looks[event->kind].ink);
    ui_paragraph(stage->ui, &rect, event_style(stage), event->text);
}

void panel_attack(const struct stage *stage, struct rect rect)
{
    struct ui *ui = stage->ui;
    const struct scenario *scenario = stage->run->scenario;
    const struct attack_outcome *outcome = attack_outcome(stage->run->attack);
    struct panel panel = widget_panel(ui, rect, "Attack");
    if (outcome->detected_by)
        ui_text(ui, panel.heading, BOLD(stage->theme->good.ink, .align = ALIGN_RIGHT),
                "caught by %s", outcome->detected_by);
    else if (stage->run->result.end != RUN_GOING)
        ui_text(ui, panel.heading, BOLD(stage->theme->bad.ink, .align = ALIGN_RIGHT), "undetected");
    else
        ui_text(ui, panel.heading, PLAIN(stage->theme->muted, .align = ALIGN_RIGHT),
                "%zu of %zu steps taken", outcome->steps_taken, outcome->steps);

    /* The story comes first, as item 0, and the latest events push it out of view. */
    const char *story = *scenario->story ? scenario->story : scenario->description;
    int home = (int)outcome->event_count;
    for (double room = panel.body.height; home >= 0; home--) {
        room -=
            event_height(stage, panel.body.width, home ? outcome->events[home - 1].text : story);
        if (room < 0)
            break;
    }
    home = MIN(home + 1, (int)outcome->event_count);
    int count = (int)outcome->event_count + widget_rows_in(panel.body);
    int first = widget_list(ui, panel.body, LIST_ATTACKS, count, home).first;
    if (first == 0) {
        ui_paragraph(ui, &panel.body, event_style(stage), story);
        cut_top(&panel.body, SPACING);
    }
    for (size_t i = (size_t)MAX(first, 1) - 1; i < outcome->event_count && panel.body.height >= ROW;
         i++) {
        const struct attack_event *event = &outcome->events[i];
        draw_event(stage, cut_top(&panel.body, event_height(stage, panel.body.width, event->text)),
                   event);
    }
}
