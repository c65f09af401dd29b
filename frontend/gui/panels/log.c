#include <stdio.h>

#include "frontend/gui/panels/panels.h"
#include "speccfa/entry.h"

enum {
    STRIP_HEIGHT = 14,
    MOST_CELLS = 128,
    MOST_REPLACED = 3,
    FOOTER = 26,
    SYMBOL_WIDTH = 160,
    WIDE_ROW = 2 * SYMBOL_WIDTH + 10
};

struct sheet {
    const struct stage *stage;
    enum board_id board;
    struct slice slice;
    size_t bad_entry;               /* or SIZE_MAX */
    size_t pending;                 /* the last entries, which a detector is following */
    unsigned follower;              /* that detector's ID */
    const struct subpath *replaced; /* by the match that has just been made, or NULL */
};

static void read_detectors(struct sheet *sheet)
{
    const struct run *run = sheet->stage->run;
    for (uint32_t i = 0; i < run->log.blockmem.count; i++) {
        size_t progress = MIN(run->log.detectors[i].progress, sheet->slice.count);
        if (run->log.detectors[i].state == DETECTOR_DETECT) {
            sheet->replaced = &run->log.blockmem.paths[i];
        } else if (run->log.detectors[i].state == DETECTOR_MONITOR && progress > sheet->pending) {
            sheet->pending = progress;
            sheet->follower = run_subpath_id(run, i);
        }
    }
}

static bool is_speculated(const struct sheet *sheet, size_t index)
{
    enum entry_kind kind = entry_kind_at(sheet->board, sheet->slice, index);
    return kind == KIND_ID || kind == KIND_COUNT;
}

/* The whole buffer, a cell to an entry. Those of sub-paths stand taller. */
static void draw_strip(const struct sheet *sheet, struct rect rect)
{
    const struct theme *theme = sheet->stage->theme;
    size_t capacity = MAX(MAX(sheet->stage->run->log.capacity, sheet->slice.count), 1);
    size_t cells = MIN(capacity, MOST_CELLS);
    double width = rect.width / (double)cells;
    for (size_t i = 0; i < cells; i++) {
        size_t index = i * capacity / cells;
        struct rect cell = RECT(rect.x + (double)i * width, rect.y, width - 1, rect.height);
        colour ink = theme->speculation.ink;
        if (index >= sheet->slice.count) {
            cell = cut_bottom(&cell, 3);
            ink = theme->border;
        } else if (!is_speculated(sheet, index)) {
            cell = cut_bottom(&cell, rect.height * 0.6);
            ink = index + sheet->pending >= sheet->slice.count ? theme->notice.ink
                                                               : theme->accent.ink;
        }
        canvas_fill(&sheet->stage->ui->canvas, cell, 0, ink);
    }
}

static void draw_transfer(const struct sheet *sheet, struct rect row, uint32_t entry, colour ink)
{
    struct ui *ui = sheet->stage->ui;
    const struct run *run = sheet->stage->run;
    if (sheet->board == BOARD_STM32L552 && entry == ENTRY_LAST_RETURN) {
        ui_text(ui, row, PLAIN(ink), "return to Secure world");
        return;
    }
    uint32_t destination = sheet->board == BOARD_ACFA ? entry_destination(entry) : entry;
    const struct source_line *line = source_lines_at(&run->lines, destination);
    if (sheet->board == BOARD_ACFA && row.width > WIDE_ROW)
        ui_text(ui, cut_left(&row, SYMBOL_WIDTH), PLAIN(ink), "%s",
                run_symbol_at(run, entry_source(entry)).text);
    if (line && row.width > WIDE_ROW)
        ui_flow(ui, &row,
                PLAIN(sheet->stage->theme->muted, .size = TEXT_SMALL, .align = ALIGN_RIGHT),
                "%s:%u", line->name, line->number);
    ui_text(ui, row, PLAIN(ink), "→ %s", run_symbol_at(run, destination).text);
}

static void draw_meaning(const struct sheet *sheet, struct rect row, size_t index)
{
    struct ui *ui = sheet->stage->ui;
    const struct theme *theme = sheet->stage->theme;
    uint32_t entry = sheet->slice.entries[index];
    const struct subpath *named = run_subpath_of(sheet->stage->run, entry);
    switch (entry_kind_at(sheet->board, sheet->slice, index)) {
    case KIND_TRANSFER: draw_transfer(sheet, row, entry, theme->text); break;
    case KIND_ID:
        ui_flow(ui, &row, BOLD(theme->speculation.ink), "Sub-path %u", entry & ~ENTRY_ID_MASK);
        if (named)
            ui_text(ui, row, PLAIN(theme->muted, .size = TEXT_SMALL, .align = ALIGN_RIGHT),
                    "%u entr%s", named->length, named->length == 1 ? "y" : "ies");
        break;
    case KIND_COUNT:
        ui_text(ui, row, BOLD(theme->speculation.ink), "× %s in a row",
                grouped(index ? entry_times_at(sheet->board, sheet->slice, index - 1) : 0).text);
        break;
    case KIND_RECORD:
        if (entry == ENTRY_RESET)
            ui_text(ui, row, BOLD(theme->bad.ink), "reset");
        else
            ui_text(ui, row, PLAIN(theme->muted), "%s",
                    entry_source(entry) == ENTRY_TCB_LAST ? "return from the TCB" : "into the TCB");
        break;
    }
}

static void draw_entry(const struct sheet *sheet, struct rect row, size_t index)
{
    struct ui *ui = sheet->stage->ui;
    const struct theme *theme = sheet->stage->theme;
    bool pointed_at = ui_offer(ui, row, ACTION(ACTION_SELECT, (int64_t)index),
                               "Drag over entries, or Shift-click, to make a sub-path of them");
    bool is_pending = index + sheet->pending >= sheet->slice.count;
    if (index == sheet->bad_entry)
        canvas_box(&ui->canvas, row, 0, theme->bad.wash, 1, theme->bad.ink);
    else if (is_speculated(sheet, index))
        canvas_fill(&ui->canvas, row, 0, theme->speculation.wash);
    else if (is_pending || pointed_at)
        canvas_fill(&ui->canvas, row, 0, is_pending ? theme->notice.wash : theme->raised);
    if (is_pending) {
        canvas_fill(&ui->canvas, RECT(row.x, row.y, 3, row.height), 0, theme->notice.ink);
        ui_describe(ui, row, "entry %zu is followed by detector %u", index + 1, sheet->follower);
    }
    struct rect number = cut_left(&row, sheet->slice.count >= 100 ? 38 : 24);
    if (selection_holds(sheet->stage->selection, index)) {
        struct rect whole = RECT(number.x, row.y, number.width + row.width, row.height);
        canvas_box(&ui->canvas, whole, 0, theme->accent.wash, 1, theme->accent.ink);
        ui_describe(ui, row, "entry %zu is selected", index + 1);
    }
    ui_text(ui, number, CODE(theme->muted, .size = TEXT_SMALL, .align = ALIGN_RIGHT), "%zu",
            index + 1);
    cut_left(&row, GAP);
    cut_right(&row, 3);
    if (index == sheet->bad_entry) {
        icon_draw(&ui->canvas, ICON_CROSS, rect_centre(cut_right(&row, ICON_ROOM)), theme->bad.ink);
        ui_describe(ui, row, "entry %zu is rejected", index + 1);
    }
    ui_flow(ui, &row, CODE(theme->text), "%08x", sheet->slice.entries[index]);
    draw_meaning(sheet, row, index);
}

/* Under the log's end: the entries that the latest match has struck out. */
static void draw_replaced(const struct sheet *sheet, struct rect row, size_t index)
{
    struct ui *ui = sheet->stage->ui;
    const struct theme *theme = sheet->stage->theme;
    cut_left(&row, 24 + GAP);
    if (index == MIN(sheet->replaced->length, MOST_REPLACED)) {
        ui_text(ui, row, PLAIN(theme->speculation.ink), "↑ %u collapsed by the match",
                sheet->replaced->length);
        return;
    }
    struct rect line = RECT(row.x - 2, rect_centre(row).y, row.width, 1);
    ui_flow(ui, &row, CODE(theme->muted), "%08x", sheet->replaced->entries[index]);
    line.width = row.x - line.x - GAP + 2;
    draw_transfer(sheet, row, sheet->replaced->entries[index], theme->muted);
    canvas_fill(&ui->canvas, line, 0, theme->speculation.ink);
}

static void draw_footer(const struct stage *stage, struct rect row)
{
    size_t count = selection_count(stage->selection);
    if (stage->selection->slice != LIVE_SLICE)
        widget_flow_button(stage->ui, &row, ALIGN_RIGHT,
                           &(struct button){.label = "Live",
                                            .action = ACTION(ACTION_SHOW_SLICE, LIVE_SLICE),
                                            .hint = "Back to the slice being filled (Esc)"});
    if (!count) {
        ui_text(stage->ui, row, PLAIN(stage->theme->muted, .size = TEXT_SMALL),
                "Drag to select a sub-path.");
        return;
    }
    char label[48];
    snprintf(label, sizeof label, "Make sub-path of %zu", count);
    widget_flow_button(stage->ui, &row, ALIGN_LEFT,
                       &(struct button){.label = label,
                                        .icon = ICON_PLUS,
                                        .primary = true,
                                        .action = ACTION(ACTION_MAKE_SUBPATH, 0),
                                        .hint = "Add it to BlockMem and start again (N)"});
}

void panel_log(const struct stage *stage, struct rect rect)
{
    struct ui *ui = stage->ui;
    struct panel panel = widget_panel(ui, rect, "CFLog");
    struct sheet sheet = {.stage = stage,
                          .board = stage->run->spec->board,
                          .slice = selection_slice(stage->selection, stage->run),
                          .bad_entry = selection_bad_entry(stage->selection, stage->run)};
    bool is_live = stage->selection->slice == LIVE_SLICE;
    struct style note = PLAIN(stage->theme->muted, .align = ALIGN_RIGHT);
    if (is_live) {
        read_detectors(&sheet);
        ui_text(ui, panel.heading, note, "%zu of %u entries", sheet.slice.count,
                stage->run->log.capacity);
    } else {
        ui_text(ui, panel.heading, note, "slice %d as sent, %zu entries",
                (int)stage->selection->slice, sheet.slice.count);
    }
    cut_top(&panel.body, 2);
    draw_strip(&sheet, cut_top(&panel.body, STRIP_HEIGHT));
    cut_top(&panel.body, 6);
    draw_footer(stage, rect_inset(cut_bottom(&panel.body, FOOTER), 0, 1));
    if (!sheet.slice.count) {
        widget_placeholder(ui, panel.body, "Empty. Each jump, call and return adds an entry.");
        return;
    }

    size_t struck = sheet.replaced ? MIN(sheet.replaced->length, MOST_REPLACED) + 1 : 0;
    int count = (int)(sheet.slice.count + struck);
    int home = is_live ? count : 0;
    if (sheet.bad_entry != SIZE_MAX)
        home = (int)sheet.bad_entry - widget_rows_in(panel.body) / 3;
    struct rows rows = widget_list(ui, panel.body, LIST_LOG, count, home);
    for (size_t i = (size_t)rows.first; i < (size_t)rows.end; i++) {
        if (i < sheet.slice.count)
            draw_entry(&sheet, cut_top(&panel.body, ROW), i);
        else if (sheet.replaced)
            draw_replaced(&sheet, cut_top(&panel.body, ROW), i - sheet.slice.count);
    }
}
