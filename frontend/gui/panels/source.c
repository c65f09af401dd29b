#include <stdio.h>
#include <string.h>

#include "frontend/gui/panels/panels.h"

enum { NO_CODE = -1, GUTTER = 28, TAB = 4 };

void panel_code_row(const struct stage *stage, struct rect *row, bool is_current,
                    bool has_breakpoint, struct action action)
{
    struct canvas *canvas = &stage->ui->canvas;
    const struct theme *theme = stage->theme;
    bool pointed_at =
        action.kind && ui_offer(stage->ui, *row, action, "Click to set or clear a breakpoint");
    if (is_current || pointed_at)
        canvas_fill(canvas, *row, 3, is_current ? theme->accent.wash : theme->raised);
    struct rect gutter = cut_left(row, GUTTER);
    struct point dot = rect_centre(cut_left(&gutter, GUTTER / 2.0));
    if (has_breakpoint)
        icon_draw(canvas, ICON_DOT, dot, theme->bad.ink);
    else if (pointed_at)
        icon_draw(canvas, ICON_RING, dot, theme->bad.ink);
    if (is_current)
        icon_draw(canvas, ICON_FORWARD, rect_centre(gutter), theme->accent.ink);
}

/* Some row of the line table that is of this line. */
static int64_t code_of(const struct run *run, const char *path, uint32_t number)
{
    for (size_t i = 0; i < run->lines.rows.count; i++)
        if (source_line_same(&run->lines.rows.items[i], path, number))
            return (int64_t)i;
    return NO_CODE;
}

static bool has_breakpoint(const struct stage *stage, const char *path, uint32_t number)
{
    for (size_t i = 0; i < stage->player->breakpoints.count; i++)
        if (source_line_same(
                source_lines_at(&stage->run->lines, stage->player->breakpoints.items[i]), path,
                number))
            return true;
    return false;
}

static void draw_text(const struct stage *stage, struct rect rect, struct source_text_line line)
{
    struct ui *ui = stage->ui;
    const colour inks[] = {[TOKEN_PLAIN] = stage->theme->text,
                           [TOKEN_KEYWORD] = stage->theme->accent.ink,
                           [TOKEN_LITERAL] = stage->theme->notice.ink,
                           [TOKEN_COMMENT] = stage->theme->muted};
    /* Indentation is halved, to leave the room to the code. */
    const char *text = line.text;
    double space = ui_width(ui, CODE(0), "    ") / 8;
    for (; *text == ' ' || *text == '\t'; text++)
        cut_left(&rect, *text == ' ' ? space : TAB * space);
    if (*text)
        ui_describe(ui, rect, "%s", text);
    if (ui_width(ui, CODE(0), text) > rect.width)
        ui_flow(ui, &rect, CODE(stage->theme->muted, .align = ALIGN_RIGHT), "…");

    struct view before = canvas_clip(&ui->canvas, rect);
    for (bool in_comment = line.starts_in_comment; *text && rect.width > 0;) {
        const char *start = text;
        colour ink = inks[source_take_token(&text, &in_comment)];
        cut_left(&rect, ui_fragment(ui, rect, CODE(ink), start, (size_t)(text - start)) - rect.x);
    }
    ui->canvas.view = before;
}

static void draw_lines(const struct stage *stage, struct rect body, const struct source_file *file,
                       uint32_t current)
{
    struct ui *ui = stage->ui;
    int home = (int)MIN(current, file->lines.count) - 1 - widget_rows_in(body) / 2;
    struct rows rows = widget_list(ui, body, LIST_SOURCE, (int)file->lines.count, home);
    char widest[16];
    snprintf(widest, sizeof widest, "%zu", file->lines.count);
    for (uint32_t number = (uint32_t)rows.first + 1; number <= (uint32_t)rows.end; number++) {
        struct rect row = cut_top(&body, ROW);
        int64_t code = code_of(stage->run, file->path, number);
        bool stops = has_breakpoint(stage, file->path, number);
        panel_code_row(stage, &row, number == current, stops,
                       ACTION(code == NO_CODE ? ACTION_NONE : ACTION_BREAKPOINT_LINE, code));
        if (number == current)
            ui_describe(ui, row, "current line %u", number);
        if (stops)
            ui_describe(ui, row, "breakpoint at line %u", number);
        ui_text(ui, cut_left(&row, ui_width(ui, CODE(0), widest)),
                CODE(stage->theme->muted, .align = ALIGN_RIGHT), "%u", number);
        cut_left(&row, 12);
        draw_text(stage, row, file->lines.items[number - 1]);
    }
}

/* Compilers leave gaps in the line table. Within a function, the line before stands for them. */
static const struct source_line *line_near(const struct run *run, uint32_t pc)
{
    const uint32_t longest_gap = 256;
    const struct symbol *function = image_symbol_at(session_image(run->session), pc);
    uint32_t reach = function ? MIN(pc - function->address, longest_gap) : 0;
    for (uint32_t back = 0; back <= reach; back += 2) {
        const struct source_line *line = source_lines_at(&run->lines, pc - back);
        if (line && line->number)
            return line;
    }
    return NULL;
}

void panel_source(const struct stage *stage, struct rect rect)
{
    struct run *run = stage->run;
    struct panel panel = widget_panel(stage->ui, rect, "Source");
    const struct source_line *line = line_near(run, run->result.status.pc);
    if (!line) {
        widget_placeholder(stage->ui, panel.body, "The image has no source line for this address.");
        return;
    }
    ui_text(stage->ui, panel.heading, PLAIN(stage->theme->muted, .align = ALIGN_RIGHT), "%s:%u",
            line->name, line->number);
    const struct source_file *file = source_files_get(&run->sources, run->spec->board, line);
    if (file->lines.count) {
        draw_lines(stage, panel.body, file, line->number);
    } else {
        char text[512];
        snprintf(text, sizeof text, "Cannot read %s", line->path);
        widget_placeholder(stage->ui, panel.body, text);
    }
}
