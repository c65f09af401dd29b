#include "frontend/gui/panels/panels.h"

enum { FRAME_HEIGHT = 37 };

static int digits_of(const struct stage *stage)
{
    return stage->run->spec->board == BOARD_ACFA ? 4 : 8;
}

static double size_of(const struct stage *stage)
{
    return stage->run->spec->board == BOARD_ACFA ? TEXT_BODY : TEXT_SMALL;
}

static size_t columns_in(double width)
{
    return width >= 760 ? 8 : 4;
}

double panel_registers_height(const struct stage *stage, double width)
{
    size_t rows = (stage->run->register_count - 1) / columns_in(width) + 1;
    return FRAME_HEIGHT + (double)rows * ROW;
}

void panel_registers(const struct stage *stage, struct rect rect)
{
    struct ui *ui = stage->ui;
    const struct theme *theme = stage->theme;
    const struct run *run = stage->run;
    struct panel panel = widget_panel(ui, rect, "Registers");
    ui_text(ui, panel.heading, PLAIN(theme->muted, .align = ALIGN_RIGHT), "boxed: just changed");

    size_t columns = columns_in(rect.width);
    struct rect row = {0};
    for (size_t i = 0; i < run->register_count; i++) {
        if (i % columns == 0)
            row = cut_top(&panel.body, ROW);
        struct rect cell = cut_left(&row, panel.body.width / (double)columns);
        const char *name = session_machine(run->session)->ops->registers[i];
        struct style style = CODE(theme->text, .size = size_of(stage), .align = ALIGN_CENTRE);
        double width = ui_width(ui, style, &"00000000"[8 - digits_of(stage)]) + 5;
        cut_right(&cell, (cell.width - width - 36) / 2);
        struct rect value = rect_inset(cut_right(&cell, width), 0, 1);
        if (run->registers[i] != run->registers_before[i]) {
            canvas_box(&ui->canvas, value, 3, theme->notice.wash, 1, theme->notice.ink);
            ui_describe(ui, value, "changed %s", name);
        }
        cut_right(&cell, 2);
        ui_text(ui, cell, PLAIN(theme->muted, .size = size_of(stage), .align = ALIGN_RIGHT), "%s",
                name);
        ui_text(ui, value, style, "%0*x", digits_of(stage), run->registers[i]);
    }
}
