#include "frontend/gui/bars.h"

#include "frontend/gui/ui/widgets.h"

enum { BAR_HEIGHT = 28, ARROW_WIDTH = 26, ROOMY = 1100 };

static void draw_window_buttons(struct app *app, struct rect *row)
{
    const struct button buttons[] = {
        {.label = "Keys", .action = ACTION(ACTION_HELP, 0), .hint = "List the keys (H)"},
        {.label = app->ui.theme == &theme_dark ? "Light" : "Dark",
         .action = ACTION(ACTION_THEME, 0),
         .hint = "Change the colours (D)"},
        {.label = "A+", .action = ACTION(ACTION_ZOOM, 1), .hint = "Larger text (+)"},
        {.label = "A−", .action = ACTION(ACTION_ZOOM, -1), .hint = "Smaller text (−)"},
        {.label = "Open", .action = ACTION(ACTION_PICKER, 0), .hint = "Choose another program (O)"},
    };
    for (size_t i = 0; i < (app->shows_picker ? 2 : COUNT_OF(buttons)); i++)
        widget_flow_button(&app->ui, row, ALIGN_RIGHT, &buttons[i]);
}

static void draw_tabs(struct app *app, struct rect *row)
{
    static const char *const names[PAGE_COUNT][2] = {
        {"Overview", "Everything at once, at the usual text size (1)"},
        {"Code", "Source, instructions and control flow (2)"},
        {"Log", "The CFLog and BlockMem (3)"},
        {"Board", "The board and the verifier (4)"}};
    cut_right(row, 2 * GAP);
    for (int page = PAGE_COUNT - 1; page >= 0; page--)
        widget_flow_button(&app->ui, row, ALIGN_RIGHT,
                           &(struct button){.label = names[page][0],
                                            .chosen = (int)app->page == page,
                                            .action = ACTION(ACTION_PAGE, page),
                                            .hint = names[page][1]});
}

void bar_title(struct app *app, struct rect *window)
{
    struct ui *ui = &app->ui;
    const struct theme *theme = ui->theme;
    struct rect row = cut_top(window, BAR_HEIGHT);
    cut_top(window, 6);
    ui->section = "Title";
    bool is_roomy = row.width > ROOMY;
    draw_window_buttons(app, &row);
    if (is_roomy)
        ui_flow(ui, &row, BOLD(theme->accent.ink, .size = 20), "cfasim");
    if (app->shows_picker) {
        ui_text(ui, row, PLAIN(theme->muted, .size = 16),
                "Control-flow attestation, and what speculation saves");
        return;
    }
    draw_tabs(app, &row);
    ui_flow(ui, &row, BOLD(theme->text, .size = 16), "%s", app->title);
    if (row.width > 110)
        ui_text(ui, row, PLAIN(theme->muted, .size = 16), "on %s", board_name(app->spec->board));
}

/* Controls flow on to another row when the text is large. */
struct shelf {
    struct ui *ui;
    struct rect *window;
    struct rect row;
};

static struct rect place(struct shelf *shelf, double width)
{
    if (width > shelf->row.width) {
        shelf->row = cut_top(shelf->window, BAR_HEIGHT);
        cut_top(shelf->window, 6);
    }
    struct rect rect = cut_left(&shelf->row, width);
    cut_left(&shelf->row, GAP);
    return rect;
}

static void place_button(struct shelf *shelf, const struct button *button)
{
    widget_button(shelf->ui, place(shelf, widget_button_width(shelf->ui, button)), button);
}

/* A label between two buttons. */
static void place_pair(struct shelf *shelf, const char *label, const char *widest,
                       const struct button *left, const struct button *right)
{
    struct ui *ui = shelf->ui;
    struct style style = PLAIN(ui->theme->text, .align = ALIGN_CENTRE);
    struct rect rect = place(shelf, ui_width(ui, style, widest) + 2 * ARROW_WIDTH + 12);
    canvas_box(&ui->canvas, rect, 5, ui->theme->panel, 1, ui->theme->border);
    widget_button(ui, cut_left(&rect, ARROW_WIDTH), left);
    widget_button(ui, cut_right(&rect, ARROW_WIDTH), right);
    ui_text(ui, rect, style, "%s", label);
}

static void place_steps(struct shelf *shelf)
{
    static const struct {
        enum goal goal;
        const char *label, *back, *forward;
    } steps[] = {
        {GOAL_INSTRUCTION, "Instruction", "Back one instruction (←)", "On one instruction (→)"},
        {GOAL_TRANSFER, "Transfer", "Back one transfer (Shift+T)", "On one transfer (T)"},
        {GOAL_MATCH, "Match", "Back one match (Shift+M)", "On one match (M)"},
        {GOAL_SLICE, "Slice", "Back one slice (Shift+S)", "On one slice (S)"},
    };
    for (size_t i = 0; i < COUNT_OF(steps); i++)
        place_pair(shelf, steps[i].label, steps[i].label,
                   &(struct button){.icon = ICON_BACK,
                                    .action = ACTION(ACTION_STEP_BACK, steps[i].goal),
                                    .hint = steps[i].back},
                   &(struct button){.icon = ICON_FORWARD,
                                    .action = ACTION(ACTION_STEP_FORWARD, steps[i].goal),
                                    .hint = steps[i].forward});
}

void bar_controls(struct app *app, struct rect *window)
{
    const struct player *player = &app->player;
    struct shelf shelf = {.ui = &app->ui, .window = window};
    bool is_moving = player_is_moving(player);
    app->ui.section = "Controls";
    widget_button(&app->ui, place(&shelf, 82),
                  &(struct button){.label = is_moving ? "Pause" : "Run",
                                   .icon = is_moving ? ICON_PAUSE : ICON_FORWARD,
                                   .primary = true,
                                   .action = ACTION(ACTION_RUN_OR_PAUSE, 0),
                                   .hint = "Run or pause (Space)"});
    place_pair(&shelf, speeds[player->speed].name, "300 transfers/s",
               &(struct button){
                   .icon = ICON_MINUS, .action = ACTION(ACTION_SPEED, -1), .hint = "Slower (↓)"},
               &(struct button){
                   .icon = ICON_PLUS, .action = ACTION(ACTION_SPEED, 1), .hint = "Faster (↑)"});
    place_button(&shelf, &(struct button){.label = "Restart",
                                          .icon = ICON_START,
                                          .action = ACTION(ACTION_RESTART, 0),
                                          .hint = "Start again, with the inputs as set (Home)"});
    place_button(&shelf, &(struct button){.label = "Finish",
                                          .icon = ICON_END,
                                          .action = ACTION(ACTION_STEP_FORWARD, GOAL_BREAKPOINT),
                                          .hint = "Go to the end, or the next breakpoint (End)"});
    if (window->width > ROOMY)
        cut_left(&shelf.row, 2 * GAP);
    place_steps(&shelf);
    place_button(&shelf, &(struct button){.label = "Into trusted code",
                                          .icon = player->enters_trusted ? ICON_TICK : ICON_RING,
                                          .chosen = player->enters_trusted,
                                          .action = ACTION(ACTION_ENTER_TRUSTED, 0),
                                          .hint = "Whether single steps stop in the TCB or the "
                                                  "Secure world (E)"});
}

static void draw_run_status(struct app *app, struct rect *row)
{
    struct ui *ui = &app->ui;
    const struct run_result *result = &app->player.run->result;
    ui_flow(ui, row, BOLD(ui->theme->text), "%s",
            player_is_moving(&app->player) ? "Running"
            : result->end == RUN_GOING     ? "Paused"
            : result->end == RUN_FINISHED  ? "Finished"
                                           : "Stopped");
    if (row->width < ROOMY && (*app->complaint.message || ui->hint))
        return;
    ui_flow(ui, row, PLAIN(ui->theme->muted, .align = ALIGN_RIGHT),
            "%s instructions · %s cycles · %s", grouped(result->status.instructions).text,
            grouped(result->status.cycles).text, duration(result->status.seconds).text);
}

static const char *news(const struct app *app)
{
    if (app->shows_picker)
        return "Click a program, or use the arrow keys and Enter. H lists the keys.";
    const struct run_result *result = &app->player.run->result;
    if (result->end != RUN_GOING && result->end != RUN_FINISHED)
        return result->why_unfinished.message;
    if (*app->player.news)
        return app->player.news;
    if (result->end == RUN_FINISHED && !audit_is_complete(&result->audit))
        return result->audit.first_fault;
    return app->zoom > ZOOM_USUAL
               ? "H lists the keys."
               : "Space runs. I, T, M and S step; with Shift, backwards. H lists the keys.";
}

void bar_status(struct app *app, struct rect row)
{
    struct ui *ui = &app->ui;
    ui->section = "Status";
    row = rect_inset(row, 2, 0);
    if (!app->shows_picker)
        draw_run_status(app, &row);
    if (*app->complaint.message) {
        icon_draw(&ui->canvas, ICON_WARNING, rect_centre(cut_left(&row, 22)), ui->theme->bad.ink);
        ui_text(ui, row, BOLD(ui->theme->bad.ink), "%s", app->complaint.message);
    } else {
        bool has_news = !app->shows_picker && *app->player.news;
        ui_text(ui, row, PLAIN(ui->theme->muted), "%s",
                ui->hint && !has_news ? ui->hint : news(app));
    }
}
