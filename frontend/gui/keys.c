#include "frontend/gui/keys.h"

#include <string.h>

#include "cfa/debugger/debugger.h"
#include "frontend/gui/gui.h"
#include "frontend/gui/ui/widgets.h"

enum scope { IN_RUN = 1, IN_PICKER = 2, ANYWHERE = IN_RUN | IN_PICKER };

struct binding {
    const char *name;
    enum action_kind kind;
    int argument;
};

struct key_row {
    enum scope scope;
    const char *caps; /* as on the keyboard; NULL for a heading */
    const char *help;
    struct binding bindings[4];
};

#define STEPS(key, goal)                                                                           \
    {key, ACTION_STEP_FORWARD, goal},                                                              \
    {                                                                                              \
        "shift+" key, ACTION_STEP_BACK, goal                                                       \
    }

static const struct key_row rows[] = {
    {.help = "Run"},
    {IN_RUN, "Space", "Run or pause", {{"space", ACTION_RUN_OR_PAUSE, 0}}},
    {IN_RUN, "↑ ↓", "Faster, slower", {{"up", ACTION_SPEED, 1}, {"down", ACTION_SPEED, -1}}},
    {IN_RUN, "End", "Go to the end, or the next breakpoint", {STEPS("end", GOAL_BREAKPOINT)}},
    {IN_RUN, "Home", "Start again", {{"home", ACTION_RESTART, 0}}},
    {IN_RUN, "B", "Set or clear a breakpoint here", {{"b", ACTION_BREAKPOINT_HERE, 0}}},
    {.help = "Step; with Shift, backwards"},
    {IN_RUN,
     "I → ←",
     "One instruction",
     {STEPS("i", GOAL_INSTRUCTION),
      {"right", ACTION_STEP_FORWARD, GOAL_INSTRUCTION},
      {"left", ACTION_STEP_BACK, GOAL_INSTRUCTION}}},
    {IN_RUN, "T", "One transfer: a jump, call or return", {STEPS("t", GOAL_TRANSFER)}},
    {IN_RUN, "M", "One match of a sub-path", {STEPS("m", GOAL_MATCH)}},
    {IN_RUN, "S", "One slice of the log", {STEPS("s", GOAL_SLICE)}},
    {IN_RUN, "E", "Step into trusted code, or over it", {{"e", ACTION_ENTER_TRUSTED, 0}}},
    {.help = "Sub-paths"},
    {IN_RUN, "N", "Make one of the selected entries", {{"n", ACTION_MAKE_SUBPATH, 0}}},
    {IN_RUN, "U", "Use the bundled ones", {{"u", ACTION_BUNDLED_SUBPATHS, 0}}},

    {.help = "Window"},
    {IN_RUN,
     "1 2 3 4",
     "Overview, code, log, board",
     {{"1", ACTION_PAGE, PAGE_OVERVIEW},
      {"2", ACTION_PAGE, PAGE_CODE},
      {"3", ACTION_PAGE, PAGE_LOG},
      {"4", ACTION_PAGE, PAGE_BOARD}}},
    {ANYWHERE,
     "+ −",
     "Larger, smaller text",
     {{"plus", ACTION_ZOOM, 1}, {"minus", ACTION_ZOOM, -1}}},
    {ANYWHERE, "D", "Dark or light", {{"d", ACTION_THEME, 0}}},
    {ANYWHERE, "F", "Full screen", {{"f", ACTION_FULL_SCREEN, 0}, {"f11", ACTION_FULL_SCREEN, 0}}},
    {ANYWHERE, "H ?", "This list", {{"h", ACTION_HELP, 0}, {"f1", ACTION_HELP, 0}}},
    {ANYWHERE, "Esc", "Close, or drop the selection", {{"escape", ACTION_CANCEL, 0}}},
    {ANYWHERE, "Ctrl Q", "Quit", {{"ctrl+q", ACTION_QUIT, 0}}},
    {.help = "Programs"},
    {IN_RUN, "O", "Choose another program", {{"o", ACTION_PICKER, 0}}},
    {IN_PICKER, "Tab", "The other board", {{"tab", ACTION_PICK_BOARD, BOARD_UNKNOWN}}},
    {IN_PICKER,
     "← →",
     "Previous, next program",
     {{"left", ACTION_PICK_NEXT, -1},
      {"up", ACTION_PICK_NEXT, -1},
      {"right", ACTION_PICK_NEXT, 1},
      {"down", ACTION_PICK_NEXT, 1}}},
    {IN_PICKER, "Enter", "Open it", {{"enter", ACTION_OPEN, OPEN_HIGHLIGHTED}}},
};

enum { FIRST_COLUMN_ROWS = 15, SHEET_WIDTH = 900, SHEET_HEIGHT = 540, PITCH = 30, TEXT = 15 };

bool keys_find(const char *name, bool in_picker, struct action *action)
{
    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        for (size_t j = 0; j < COUNT_OF(rows[i].bindings); j++) {
            const struct binding *binding = &rows[i].bindings[j];
            if (rows[i].scope & (in_picker ? IN_PICKER : IN_RUN) && binding->name &&
                strcasecmp(binding->name, name) == 0) {
                *action = ACTION(binding->kind, binding->argument);
                return true;
            }
        }
    }
    return false;
}

static void draw_row(struct ui *ui, struct rect rect, const struct key_row *row)
{
    const struct theme *theme = ui->theme;
    if (!row->caps) {
        ui_text(ui, rect, BOLD(theme->accent.ink, .size = TEXT), "%s", row->help);
        return;
    }
    struct rect caps = rect_inset(cut_left(&rect, 118), 0, 3);
    for (const char *at = row->caps; *at; at += strspn(at, " ")) {
        int length = (int)strcspn(at, " ");
        struct rect cap = cut_left(&caps, at[1] && at[1] != ' ' && at[0] >> 7 == 0 ? 54 : 24);
        canvas_box(&ui->canvas, cap, 4, theme->raised, 1, theme->faint);
        ui_text(ui, cap, BOLD(theme->text, .align = ALIGN_CENTRE), "%.*s", length, at);
        cut_left(&caps, 3);
        at += length;
    }
    ui_text(ui, rect, PLAIN(theme->text, .size = TEXT), "%s", row->help);
}

void keys_draw(struct ui *ui, struct rect window)
{
    ui->section = "Keys";
    canvas_dim(&ui->canvas);
    ui_offer(ui, window, ACTION(ACTION_HELP, 0), NULL);
    struct view before = canvas_fit(&ui->canvas, rect_inset(window, 0, window.height * 0.08),
                                    SHEET_WIDTH, SHEET_HEIGHT);
    struct rect sheet = RECT(0, 0, SHEET_WIDTH, SHEET_HEIGHT);
    canvas_box(&ui->canvas, sheet, 10, ui->theme->panel, 1, ui->theme->border);
    sheet = rect_inset(sheet, 28, 16);
    ui_text(ui, cut_bottom(&sheet, PITCH), PLAIN(ui->theme->muted, .size = TEXT_TITLE),
            "Click a line of code for a breakpoint, or a report to read it. Drag over the CFLog to "
            "select entries.");
    struct rect column = cut_left(&sheet, sheet.width * 0.54);
    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        if (i == FIRST_COLUMN_ROWS)
            column = sheet;
        if (!rows[i].caps && column.y > sheet.y)
            cut_top(&column, GAP);
        draw_row(ui, cut_top(&column, PITCH), &rows[i]);
    }
    ui->canvas.view = before;
}
