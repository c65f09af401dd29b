#include "frontend/gui/panels/panels.h"

enum { STATE_WIDTH = 84, FOOTER = 26 };

/* A cell to each entry of the sub-path, filled as far as the detector has come. */
static void draw_progress(const struct stage *stage, struct rect rect, uint32_t progress,
                          uint32_t length, colour ink)
{
    if (!length || rect.width / length < 5) {
        widget_bar(stage->ui, rect, length ? (double)progress / length : 0, ink);
        return;
    }
    double width = fmin(rect.width / length, 22);
    for (uint32_t i = 0; i < length; i++)
        canvas_box(&stage->ui->canvas, RECT(rect.x + i * width, rect.y, width - 2, rect.height), 2,
                   i < progress ? ink : stage->theme->panel, 1,
                   i < progress ? ink : stage->theme->faint);
}

static void draw_detector(const struct stage *stage, struct rect row, uint32_t index)
{
    struct ui *ui = stage->ui;
    const struct theme *theme = stage->theme;
    const struct log_view *log = &stage->run->log;
    const struct {
        const char *name;
        enum icon icon;
        struct tone tone;
    } looks[] = {[DETECTOR_IDLE] = {"Idle", ICON_RING, {theme->muted, theme->raised}},
                 [DETECTOR_MONITOR] = {"Monitor", ICON_HALF, theme->notice},
                 [DETECTOR_DETECT] = {"Detect", ICON_TICK, {theme->panel, theme->speculation.ink}}};
    enum detector_state state = log->detectors[index].state;
    uint32_t progress = log->detectors[index].progress;
    uint32_t length = log->blockmem.paths[index].length;
    unsigned id = run_subpath_id(stage->run, index);

    ui_describe(ui, row, "detector %u %s %u/%u", id, looks[state].name, progress, length);
    ui_text(ui, cut_left(&row, 22), BOLD(theme->speculation.ink, .align = ALIGN_CENTRE), "%u", id);
    widget_badge(ui, rect_inset(cut_left(&row, STATE_WIDTH), 0, 1), looks[state].tone,
                 looks[state].icon, looks[state].name);
    cut_left(&row, GAP);
    struct rect remove = cut_right(&row, ICON_ROOM);
    bool pointed_at = ui_offer(ui, remove, ACTION(ACTION_REMOVE_SUBPATH, index),
                               "Remove this sub-path and start again");
    icon_draw(&ui->canvas, ICON_CROSS, rect_centre(remove),
              pointed_at ? theme->bad.ink : theme->faint);
    ui_describe(ui, remove, "remove sub-path %u", id);
    ui_text(ui, cut_right(&row, length < 100 ? 48 : 62),
            CODE(theme->text, .size = TEXT_SMALL, .align = ALIGN_CENTRE), "%u/%u", progress,
            length);
    if (row.width > 300)
        ui_text(ui, cut_right(&row, row.width / 2), PLAIN(theme->muted), "  at %s",
                run_symbol_at(stage->run,
                              log->blockmem.paths[index].entries[0] &
                                  (stage->run->spec->board == BOARD_ACFA ? 0xffff : UINT32_MAX))
                    .text);
    draw_progress(stage, rect_inset(row, 0, 4), progress, length,
                  state == DETECTOR_DETECT ? theme->speculation.ink : theme->notice.ink);
}

static void draw_empty(const struct stage *stage, struct rect body)
{
    const struct run_spec *spec = stage->run->spec;
    if (spec->subpaths.count) {
        widget_placeholder(stage->ui, body, "Empty until trusted code installs the sub-paths.");
        return;
    }
    if (spec->application && !stage->run->scenario) {
        struct button button = {.label = "Load the bundled sub-paths",
                                .action = ACTION(ACTION_BUNDLED_SUBPATHS, 0),
                                .hint = "Start again with the application's own sub-paths (U)"};
        struct point centre = rect_centre(cut_bottom(&body, FOOTER + 2 * GAP));
        widget_button(stage->ui,
                      rect_around(centre, widget_button_width(stage->ui, &button), FOOTER),
                      &button);
    }
    widget_placeholder(stage->ui, body, "No sub-paths, so every transfer is logged.");
}

void panel_blockmem(const struct stage *stage, struct rect rect)
{
    struct ui *ui = stage->ui;
    const struct log_view *log = &stage->run->log;
    struct panel panel = widget_panel(ui, rect, "BlockMem");
    ui_text(ui, panel.heading, PLAIN(stage->theme->muted, .align = ALIGN_RIGHT), "%u of %u bytes",
            subpaths_bytes(&log->blockmem), subpaths_capacity(stage->run->spec->board));
    if (!log->blockmem.count) {
        draw_empty(stage, panel.body);
        return;
    }
    struct rect footer = rect_inset(cut_bottom(&panel.body, FOOTER - 4), 2, 0);
    ui_flow(ui, &footer, BOLD(stage->theme->speculation.ink), "Repeat count %s",
            grouped(log->repeat_count).text);
    ui_text(ui, footer, PLAIN(stage->theme->muted, .align = ALIGN_RIGHT), "%s match%s",
            grouped(log->matches).text, log->matches == 1 ? "" : "es");

    int home = 0;
    for (uint32_t i = 0; i < log->blockmem.count; i++)
        if (log->detectors[i].state == DETECTOR_DETECT)
            home = (int)i + 1 - widget_rows_in(panel.body);
    struct rows rows = widget_list(ui, panel.body, LIST_BLOCKMEM, (int)log->blockmem.count, home);
    double pitch = clamp(panel.body.height / MAX(1, rows.end - rows.first), ROW, ROW + 6);
    for (int i = rows.first; i < rows.end; i++)
        draw_detector(stage, rect_inset(cut_top(&panel.body, pitch), 0, (pitch - ROW) / 3),
                      (uint32_t)i);
}
