#include <stdio.h>
#include <string.h>

#include "frontend/gui/panels/panels.h"

enum { ENTRY_BYTES = 4, SAVINGS_HEIGHT = 4 * ROW + 8 };

static void draw_verdict(const struct stage *stage, struct rect heading)
{
    const struct theme *theme = stage->theme;
    const struct {
        const char *word;
        enum icon icon;
        struct tone tone;
    } looks[] = {
        [VERDICT_NONE] = {session_has_verifier(stage->run->session) ? "No verdict yet"
                                                                    : "None: read by probe",
                          ICON_RING,
                          {theme->muted, theme->raised}},
        [VERDICT_ACCEPTED] = {"Accepted", ICON_TICK, {theme->panel, theme->good.ink}},
        [VERDICT_REJECTED] = {"Rejected", ICON_CROSS, {theme->panel, theme->bad.ink}},
    };
    enum verdict verdict = stage->run->result.verifier.verdict;
    double width = widget_badge_width(stage->ui, looks[verdict].icon, looks[verdict].word);
    widget_badge(stage->ui, rect_inset(cut_right(&heading, width), 0, 4), looks[verdict].tone,
                 looks[verdict].icon, looks[verdict].word);
}

static void draw_delivery(const struct stage *stage, struct rect row, int number)
{
    static const char *const causes[] = {[REPORT_BOOT] = "boot",
                                         [REPORT_FULL] = "log full",
                                         [REPORT_DONE] = "done",
                                         [REPORT_DEADLINE] = "deadline",
                                         [REPORT_FAULT] = "fault"};
    struct ui *ui = stage->ui;
    const struct theme *theme = stage->theme;
    const struct delivery *delivery = &stage->run->inbox.deliveries.items[number];
    if (ui_offer(ui, row, ACTION(ACTION_SHOW_SLICE, number),
                 "Click to read this slice in the CFLog"))
        canvas_fill(&ui->canvas, row, 3, theme->raised);
    if (stage->selection->slice == number)
        canvas_box(&ui->canvas, row, 3, theme->accent.wash, 1, theme->accent.ink);
    row = rect_inset(row, 3, 0);
    bool is_report = session_has_verifier(stage->run->session);
    if (is_report) {
        ui_describe(ui, row, "report %d %s", number, delivery->accepted ? "accepted" : "rejected");
        icon_draw(&ui->canvas, delivery->accepted ? ICON_TICK : ICON_CROSS,
                  rect_centre(cut_left(&row, ICON_ROOM)),
                  delivery->accepted ? theme->good.ink : theme->bad.ink);
    }
    cut_left(&row, 2);
    ui_flow(ui, &row, PLAIN(theme->text), "%s %d", is_report ? "Report" : "Slice", number);
    ui_flow(ui, &row, PLAIN(theme->text, .align = ALIGN_RIGHT), "%s B",
            grouped(delivery->entry_count * ENTRY_BYTES).text);
    if (delivery->expanded_count > delivery->entry_count)
        ui_flow(ui, &row, PLAIN(theme->speculation.ink, .align = ALIGN_RIGHT), "%s →",
                grouped(delivery->expanded_count * ENTRY_BYTES).text);
    if (is_report && ui_width(ui, PLAIN(0), causes[delivery->cause]) <= row.width)
        ui_text(ui, row, PLAIN(theme->muted), "%s", causes[delivery->cause]);
}

static void draw_cost(const struct stage *stage, struct rect row, const char *name, uint64_t bytes,
                      double seconds, uint64_t scale, colour ink)
{
    struct ui *ui = stage->ui;
    struct style number = PLAIN(stage->theme->text, .size = TEXT_SMALL, .align = ALIGN_RIGHT);
    ui_text(ui, cut_left(&row, 58), PLAIN(stage->theme->text, .size = TEXT_SMALL), "%s", name);
    ui_text(ui, cut_right(&row, 70), number, "%s", duration(seconds).text);
    ui_text(ui, cut_right(&row, 68), number, "%s B", grouped(bytes).text);
    widget_bar(ui, rect_inset(row, 0, 4), (double)bytes / (double)MAX(scale, 1), ink);
}

static void draw_saving(const struct stage *stage, struct rect row, const char *what,
                        const char *amount, double share)
{
    struct style style = BOLD(share >= 0 ? stage->theme->good.ink : stage->theme->bad.ink);
    ui_flow(stage->ui, &row, style, "%s %s", what, share >= 0 ? "saved" : "added");
    style.align = ALIGN_RIGHT;
    ui_text(stage->ui, row, style, "%s (%.1f%%)", amount, fabs(share) * 100);
}

/* Trusted code keeps a slice in the log until the verifier has answered it. */
static bool log_has_arrived(const struct run *run)
{
    struct selection latest = {.slice = (int64_t)run->inbox.deliveries.count - 1};
    if (!run->result.status.trusted || !run->inbox.deliveries.count)
        return false;
    struct slice sent = selection_slice(&latest, run);
    return sent.count && sent.count <= run->log.count &&
           memcmp(sent.entries, run->log.entries, sent.count * sizeof *sent.entries) == 0;
}

static void draw_running_saving(const struct stage *stage, struct rect rect)
{
    const struct run *run = stage->run;
    uint64_t saved = run->inbox.total.entries_saved;
    struct report live = {
        .entries = run->log.entries, .count = run->log.count, .subpaths = &run->spec->subpaths};
    if (!log_has_arrived(run))
        saved += expanded_count(run->spec->board, &live) - live.count;
    struct rect row = cut_top(&rect, ROW);
    ui_flow(stage->ui, &row, BOLD(stage->theme->speculation.ink), "Left out of the log");
    ui_text(stage->ui, row, BOLD(stage->theme->speculation.ink, .align = ALIGN_RIGHT), "%s B",
            grouped(saved * ENTRY_BYTES).text);
    ui_text(stage->ui, cut_top(&rect, ROW), PLAIN(stage->theme->muted, .size = TEXT_SMALL),
            "The time saved shows at the end.");
}

static void draw_savings(const struct stage *stage, struct rect rect)
{
    const struct theme *theme = stage->theme;
    const struct run *run = stage->run;
    const struct baseline *baseline = &run->baseline;
    const struct run_result *result = &run->result;
    struct style note = PLAIN(theme->muted, .size = TEXT_SMALL);
    bool is_measured = baseline->state == BASELINE_MEASURED;
    uint64_t scale = MAX(result->log_bytes, is_measured ? baseline->log_bytes : 0);

    canvas_fill(&stage->ui->canvas, RECT(rect.x, rect.y + 2, rect.width, 1), 0, theme->border);
    cut_top(&rect, 7);
    rect = rect_inset(rect, 2, 0);
    if (is_measured)
        draw_cost(stage, cut_top(&rect, ROW), "Baseline", baseline->log_bytes, baseline->seconds,
                  scale, theme->faint);
    else if (baseline->state == BASELINE_RUNNING)
        ui_text(stage->ui, cut_top(&rect, ROW), note, "Measuring the baseline");
    draw_cost(stage, cut_top(&rect, ROW), result->end == RUN_GOING ? "Sent" : "This run",
              result->log_bytes, result->status.seconds, scale,
              run->spec->subpaths.count ? theme->speculation.ink : theme->faint);

    if (!run->spec->subpaths.count) {
        ui_paragraph(stage->ui, &rect, note,
                     "This is the baseline. Add a sub-path to see what speculation saves.");
    } else if (is_measured && result->end == RUN_FINISHED) {
        double bytes = (double)baseline->log_bytes - (double)result->log_bytes;
        double seconds = baseline->seconds - result->status.seconds;
        char amount[48];
        snprintf(amount, sizeof amount, "%s B", grouped((uint64_t)fabs(bytes)).text);
        draw_saving(stage, cut_top(&rect, ROW), "Bytes", amount,
                    bytes / (double)MAX(baseline->log_bytes, 1));
        draw_saving(stage, cut_top(&rect, ROW), "Time", duration(fabs(seconds)).text,
                    seconds / baseline->seconds);
    } else {
        draw_running_saving(stage, rect);
    }
}

void panel_verifier(const struct stage *stage, struct rect rect)
{
    struct ui *ui = stage->ui;
    const struct run *run = stage->run;
    const struct peer_result *verifier = &run->result.verifier;
    struct panel panel = widget_panel(ui, rect, "Verifier");
    draw_verdict(stage, panel.heading);
    if (verifier->verdict == VERDICT_REJECTED) {
        cut_top(&panel.body, 2);
        widget_notice(ui, &panel.body, stage->theme->bad, ICON_CROSS, verifier->rejection.check,
                      verifier->rejection.reason);
    } else if (!run->scenario) {
        draw_savings(stage, cut_bottom(&panel.body, SAVINGS_HEIGHT));
    }

    int count = (int)run->inbox.deliveries.count;
    if (!count)
        widget_placeholder(ui, panel.body, "Nothing has arrived yet.");
    struct rows rows = widget_list(ui, panel.body, LIST_REPORTS, count, count);
    for (int i = rows.first; i < rows.end; i++)
        draw_delivery(stage, cut_top(&panel.body, ROW), i);
}
