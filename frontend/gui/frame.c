#include "frontend/gui/frame.h"

#include "frontend/gui/bars.h"
#include "frontend/gui/keys.h"
#include "frontend/gui/panels/panels.h"

enum {
    DESIGN_WIDTH = 1280,
    DESIGN_HEIGHT = 720,
    STATUS_HEIGHT = 26,
    SEAM = 6,
    ATTACK_HEIGHT = 118,
    TWO_PANELS_HIGH = 400,
};

/* Each takes a piece and the seam beside it. */

static struct rect left(struct rect *rect, double share)
{
    struct rect piece = cut_left(rect, round(rect->width * share));
    cut_left(rect, SEAM);
    return piece;
}

static struct rect top(struct rect *rect, double height)
{
    struct rect piece = cut_top(rect, round(height));
    cut_top(rect, SEAM);
    return piece;
}

static struct rect bottom(struct rect *rect, double height)
{
    struct rect piece = cut_bottom(rect, round(height));
    cut_bottom(rect, SEAM);
    return piece;
}

static double blockmem_height(const struct stage *stage)
{
    return 64 + clamp(stage->run->spec->subpaths.count * (ROW + 1.0), 60, 8 * ROW);
}

/* From left to right, as the data flows: code, its path, the log, the verifier. */
static void draw_overview(const struct stage *stage, struct rect rect)
{
    if (stage->run->attack)
        panel_attack(stage, top(&rect, ATTACK_HEIGHT));
    struct rect code = left(&rect, 0.505);
    if (stage->run->lines.rows.count)
        panel_source(stage, top(&code, code.height * 0.35));
    struct rect machine = left(&code, 0.6);
    struct rect registers = bottom(&machine, panel_registers_height(stage, machine.width));
    panel_disassembly(stage, machine);
    panel_registers(stage, registers);
    panel_graph(stage, code);

    struct rect log = left(&rect, 0.51);
    struct rect blockmem = bottom(&log, blockmem_height(stage));
    panel_log(stage, log);
    panel_blockmem(stage, blockmem);
    panel_board(stage, top(&rect, panel_board_height(stage, rect.width)));
    panel_verifier(stage, rect);
}

static void draw_code_page(const struct stage *stage, struct rect rect)
{
    struct rect code = left(&rect, 0.72);
    struct rect registers = bottom(&code, panel_registers_height(stage, code.width));
    if (stage->run->lines.rows.count)
        panel_source(stage, left(&code, 0.55));
    panel_disassembly(stage, code);
    panel_registers(stage, registers);
    panel_graph(stage, rect);
}

static void draw_log_page(const struct stage *stage, struct rect rect)
{
    panel_log(stage, left(&rect, 0.54));
    if (rect.height < TWO_PANELS_HIGH) {
        panel_blockmem(stage, rect);
        return;
    }
    panel_blockmem(stage, top(&rect, blockmem_height(stage)));
    panel_verifier(stage, rect);
}

static void draw_board_page(const struct stage *stage, struct rect rect)
{
    panel_board(stage, left(&rect, 0.54));
    if (stage->run->attack)
        panel_attack(stage, top(&rect, rect.height / 2));
    panel_verifier(stage, rect);
}

void frame_draw(struct app *app, int width, int height)
{
    static void (*const pages[PAGE_COUNT])(const struct stage *, struct rect) = {
        draw_overview, draw_code_page, draw_log_page, draw_board_page};

    struct ui *ui = &app->ui;
    double scale = fmin((double)width / DESIGN_WIDTH, (double)height / DESIGN_HEIGHT);
    if (!app->shows_picker)
        scale *= (double)app->zoom / ZOOM_USUAL;
    struct rect window = ui_begin(ui, width, height, scale);
    struct rect rest = rect_inset(window, GAP, 0);
    cut_top(&rest, 6);
    struct rect status = cut_bottom(&rest, STATUS_HEIGHT);

    bar_title(app, &rest);
    if (app->shows_picker) {
        picker_draw(&app->picker, ui, rest);
    } else {
        bar_controls(app, &rest);
        pages[app->page](
            &(struct stage){ui, ui->theme, app->player.run, &app->player, &app->selection}, rest);
    }
    bar_status(app, status);
    if (app->shows_help)
        keys_draw(ui, window);
}
