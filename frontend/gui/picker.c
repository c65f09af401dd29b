#include "frontend/gui/picker.h"

#include <stdlib.h>
#include <string.h>

#include "firmware/apps/wiring.h"
#include "frontend/gui/sensors/scene.h"
#include "frontend/gui/ui/widgets.h"

enum { COLUMNS = 3, CHOICES_HEIGHT = 28, STORY_HEIGHT = 150 };

static void drop_programs(struct picker *picker)
{
    for (size_t i = 0; i < picker->programs.count; i++) {
        if (picker->programs.items[i].world)
            world_destroy(picker->programs.items[i].world);
        else
            scenario_destroy(picker->programs.items[i].attack);
    }
    picker->programs.count = 0;
}

void picker_set_board(struct picker *picker, enum board_id board)
{
    if (board == BOARD_UNKNOWN)
        board = picker->board == BOARD_ACFA ? BOARD_STM32L552 : BOARD_ACFA;
    picker->board = board;
    drop_programs(picker);
    struct error error;
    for (const char *const *name = application_names; *name; name++)
        ARRAY_PUSH(picker->programs, (struct program){.world = world_create(board, *name, &error)});
    picker->application_count = picker->programs.count;
    struct scenario *attack;
    for (size_t i = 0; (attack = scenario_open_bundled(board, i)); i++)
        ARRAY_PUSH(picker->programs, (struct program){.attack = attack});
    picker_move(picker, 0);
}

void picker_free(struct picker *picker)
{
    drop_programs(picker);
    free(picker->programs.items);
}

void picker_move(struct picker *picker, int steps)
{
    int last = (int)picker->programs.count - 1;
    picker->highlighted = (size_t)MAX(0, MIN(last, (int)picker->highlighted + steps));
}

const char *picker_application(const struct picker *picker)
{
    return picker_attack(picker) ? NULL : application_names[picker->highlighted];
}

const char *picker_attack(const struct picker *picker)
{
    const struct scenario *attack = picker->programs.items[picker->highlighted].attack;
    return attack ? attack->name : NULL;
}

static void draw_choices(const struct picker *picker, struct ui *ui, struct rect row)
{
    static const struct {
        enum board_id board;
        const char *label;
    } boards[] = {{BOARD_ACFA, "acfa: MSP430, log in hardware"},
                  {BOARD_STM32L552, "stm32l552: Cortex-M33, log in TrustZone"}};
    static const char *const counts[] = {"0", "1", "2", "4", "8"};

    ui->section = "Choices";
    ui_flow(ui, &row, BOLD(ui->theme->text, .size = TEXT_TITLE), "Board");
    for (size_t i = 0; i < COUNT_OF(boards); i++)
        widget_flow_button(ui, &row, ALIGN_LEFT,
                           &(struct button){.label = boards[i].label,
                                            .chosen = picker->board == boards[i].board,
                                            .action = ACTION(ACTION_PICK_BOARD, boards[i].board),
                                            .hint = "Change the board (Tab)"});
    cut_left(&row, 3 * GAP);
    ui_flow(ui, &row, BOLD(ui->theme->text, .size = TEXT_TITLE), "Sub-paths");
    for (size_t i = 0; i < COUNT_OF(counts); i++) {
        uint32_t count = (uint32_t)(*counts[i] - '0');
        widget_flow_button(ui, &row, ALIGN_LEFT,
                           &(struct button){.label = counts[i],
                                            .chosen = picker->subpaths == count,
                                            .action = ACTION(ACTION_PICK_SUBPATHS, count),
                                            .hint = "How many of the application's own sub-paths "
                                                    "to speculate on; 0 is the baseline"});
    }
}

static void draw_application(const struct picker *picker, struct ui *ui, struct rect card,
                             size_t index)
{
    const struct theme *theme = ui->theme;
    bool pointed_at = ui_offer(ui, card, ACTION(ACTION_OPEN, (int64_t)index), "Click to open");
    bool highlighted = picker->highlighted == index;
    canvas_box(&ui->canvas, card, CORNER, pointed_at ? theme->raised : theme->panel,
               highlighted ? 3 : 1, highlighted ? theme->accent.ink : theme->border);
    card = rect_inset(card, 12, 10);
    struct rect caption = cut_bottom(&card, 62);
    scene_draw(ui, card, application_names[index], picker->programs.items[index].world,
               LINE_SIGNAL);
    ui_text(ui, cut_top(&caption, 26), BOLD(theme->text, .size = 17), "%s",
            application_names[index]);
    const char *description = application_description(index);
    ui_paragraph(ui, &caption, PLAIN(theme->muted), description);
}

static void draw_applications(const struct picker *picker, struct ui *ui, struct rect rect)
{
    struct panel panel = widget_panel(ui, rect, "Applications");
    ui_text(ui, panel.heading, PLAIN(ui->theme->muted, .align = ALIGN_RIGHT),
            "or drop your own firmware image on this window");
    size_t rows = (picker->application_count + COLUMNS - 1) / COLUMNS;
    struct rect grid = rect_inset(panel.body, -4, 0);
    struct rect card = RECT(0, 0, grid.width / COLUMNS, grid.height / (double)rows);
    for (size_t i = 0; i < picker->application_count; i++) {
        size_t row = i / COLUMNS;
        card.x = grid.x + card.width * (double)(i % COLUMNS);
        card.y = grid.y + card.height * (double)row;
        draw_application(picker, ui, rect_inset(card, 4, 4), i);
    }
}

static void draw_attacks(const struct picker *picker, struct ui *ui, struct rect rect)
{
    const struct theme *theme = ui->theme;
    struct panel panel = widget_panel(ui, rect, "Attacks");
    struct rect story = cut_bottom(&panel.body, STORY_HEIGHT);
    int highlighted = (int)picker->highlighted - (int)picker->application_count;
    int told = highlighted;
    const struct program *attacks = &picker->programs.items[picker->application_count];
    int count = (int)(picker->programs.count - picker->application_count);
    struct rows rows = widget_list(ui, panel.body, LIST_ATTACKS, count,
                                   highlighted + 1 - widget_rows_in(panel.body));
    double pitch = clamp(panel.body.height / MAX(1, rows.end - rows.first), ROW, ROW + 7);
    for (int i = rows.first; i < rows.end; i++) {
        struct rect row = cut_top(&panel.body, pitch);
        if (ui_offer(ui, row, ACTION(ACTION_OPEN, i + (int)picker->application_count),
                     "Click to open")) {
            canvas_fill(&ui->canvas, row, 3, theme->raised);
            told = i;
        }
        if (i == highlighted)
            canvas_box(&ui->canvas, row, 3, theme->accent.wash, 2, theme->accent.ink);
        icon_draw(&ui->canvas, ICON_WARNING, rect_centre(cut_left(&row, 28)), theme->bad.ink);
        ui_text(ui, row, PLAIN(theme->text, .size = TEXT_TITLE), "%s", attacks[i].attack->name);
    }

    story = rect_inset(story, 0, 4);
    canvas_fill(&ui->canvas, story, CORNER, theme->raised);
    story = rect_inset(story, GAP, 6);
    if (told < 0) {
        widget_placeholder(ui, story, "Point at an attack to read what it does.");
        return;
    }
    ui_paragraph(ui, &story, BOLD(theme->text), attacks[told].attack->description);
    ui_paragraph(ui, &story, PLAIN(theme->muted, .size = TEXT_SMALL), attacks[told].attack->story);
}

void picker_draw(const struct picker *picker, struct ui *ui, struct rect rect)
{
    draw_choices(picker, ui, cut_top(&rect, CHOICES_HEIGHT));
    cut_top(&rect, GAP);
    struct rect attacks = cut_right(&rect, 320);
    cut_right(&rect, GAP);
    draw_applications(picker, ui, rect);
    draw_attacks(picker, ui, attacks);
}
