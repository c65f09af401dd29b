#include <string.h>

#include "frontend/gui/panels/panels.h"

enum { SPACING = 4, SPEAKER_WIDTH = 94, WIDE = 900 };

static struct style text_style(const struct stage *stage)
{
    return PLAIN(stage->theme->text, .size = TEXT_SMALL);
}

/* The call stack would crowd the other events out, and the verifier's panel has it. */
static struct attack_event shortened(const struct attack_event *event)
{
    struct attack_event result = *event;
    char *stack = strstr(result.text, "; call stack");
    if (stack)
        *stack = '\0';
    return result;
}

static double event_height(const struct stage *stage, double width,
                           const struct attack_event *event)
{
    return ui_paragraph_height(stage->ui, width - SPEAKER_WIDTH, text_style(stage),
                               shortened(event).text) +
           SPACING;
}

static void draw_event(const struct stage *stage, struct rect rect,
                       const struct attack_event *event)
{
    const struct theme *theme = stage->theme;
    const struct {
        const char *word;
        enum icon icon;
        colour ink;
    } looks[] = {[ATTACK_STEP] = {"Attacker", ICON_FORWARD, theme->notice.ink},
                 [ATTACK_GOAL] = {"Harm", ICON_WARNING, theme->bad.ink},
                 [ATTACK_REPORT] = {"Evidence", ICON_RING, theme->muted},
                 [ATTACK_DETECTION] = {"Caught", ICON_LOCK, theme->good.ink}};
    struct rect speaker = cut_left(&rect, SPEAKER_WIDTH);
    speaker = cut_top(&speaker, TEXT_SMALL + 4);
    icon_draw(&stage->ui->canvas, looks[event->kind].icon,
              rect_centre(cut_left(&speaker, ICON_ROOM + 2)), looks[event->kind].ink);
    ui_text(stage->ui, speaker, BOLD(looks[event->kind].ink, .size = TEXT_SMALL), "%s",
            looks[event->kind].word);
    ui_paragraph(stage->ui, &rect, text_style(stage), shortened(event).text);
}

/* The latest are in view. The wheel moves by whole events. */
static void draw_events(const struct stage *stage, struct rect rect,
                        const struct attack_outcome *outcome)
{
    int count = (int)outcome->event_count;
    int home = count - 1;
    for (double room = rect.height + SPACING; home >= 0; home--) {
        room -= event_height(stage, rect.width, &outcome->events[home]);
        if (room < 0)
            break;
    }
    home = MAX(0, MIN(home + 1, count - 1));
    int first = widget_list(stage->ui, rect, LIST_EVENTS, home + widget_rows_in(rect), home).first;
    for (int i = first; i < count && rect.height >= TEXT_SMALL + 4; i++)
        draw_event(stage, cut_top(&rect, event_height(stage, rect.width, &outcome->events[i])),
                   &outcome->events[i]);
}

static void draw_outcome(const struct stage *stage, struct rect *heading,
                         const struct attack_outcome *outcome)
{
    struct ui *ui = stage->ui;
    const struct theme *theme = stage->theme;
    if (outcome->detected_by)
        ui_flow(ui, heading, BOLD(theme->good.ink, .align = ALIGN_RIGHT), "caught by %s",
                outcome->detected_by);
    else if (stage->run->result.end != RUN_GOING)
        ui_flow(ui, heading, BOLD(theme->bad.ink, .align = ALIGN_RIGHT), "undetected");
    else
        ui_flow(ui, heading, PLAIN(theme->muted, .align = ALIGN_RIGHT), "%zu of %zu steps taken",
                outcome->steps_taken, outcome->steps);
}

void panel_attack(const struct stage *stage, struct rect rect)
{
    struct ui *ui = stage->ui;
    const struct scenario *scenario = stage->run->scenario;
    const struct attack_outcome *outcome = attack_outcome(stage->run->attack);
    struct panel panel = widget_panel(ui, rect, "Attack");
    draw_outcome(stage, &panel.heading, outcome);
    panel.body = rect_inset(panel.body, 2, 0);
    if (rect.width >= WIDE) {
        ui_text(ui, panel.heading, PLAIN(stage->theme->text), "%s", scenario->description);
        struct rect story = cut_left(&panel.body, panel.body.width * 0.42);
        ui_paragraph(ui, &story, PLAIN(stage->theme->muted, .size = TEXT_SMALL), scenario->story);
        cut_left(&panel.body, 2 * GAP);
    } else {
        ui_paragraph(ui, &panel.body, PLAIN(stage->theme->muted, .size = TEXT_SMALL),
                     scenario->description);
        cut_top(&panel.body, SPACING);
    }
    draw_events(stage, panel.body, outcome);
}
