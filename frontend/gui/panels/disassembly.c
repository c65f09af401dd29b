#include <stdio.h>
#include <string.h>

#include "frontend/gui/panels/panels.h"

enum { MOST_BYTES_BEFORE = 1024, INSTRUCTIONS_AFTER = 96 };

struct listing {
    uint32_t addresses[MOST_BYTES_BEFORE + INSTRUCTIONS_AFTER];
    int count;
    int current;
};

/* Lists up to the PC. False if the instructions from `start` do not lead to it exactly. */
static bool list_from(struct listing *listing, const struct run *run, uint32_t start)
{
    uint32_t pc = run->result.status.pc;
    listing->count = 0;
    if (pc - start > MOST_BYTES_BEFORE)
        return false;
    for (; start < pc && listing->count < MOST_BYTES_BEFORE;
         start += disassembler_read(run->disassembler, start).size)
        listing->addresses[listing->count++] = start;
    return start == pc;
}

/* Instructions differ in length, so reading must begin where one is known to start. */
static void list_around_pc(struct listing *listing, const struct run *run)
{
    uint32_t pc = run->result.status.pc;
    const struct symbol *symbol = image_symbol_at(session_image(run->session), pc);
    const struct function *function = run->graph ? graph_function_at(run->graph, pc) : NULL;
    const struct block *block = run->graph ? graph_block_at(run->graph, pc) : NULL;
    if (!(symbol && list_from(listing, run, symbol->address)) &&
        !(function && list_from(listing, run, function->start)) &&
        !(block && list_from(listing, run, block->start)))
        listing->count = 0;
    listing->current = listing->count;
    for (int i = 0; i < INSTRUCTIONS_AFTER; i++) {
        listing->addresses[listing->count++] = pc;
        pc += disassembler_read(run->disassembler, pc).size;
    }
}

/* Names the function that a call goes to, in place of its address. */
static void name_target(const struct run *run, char *operands, size_t size)
{
    uint32_t address;
    if (operands[0] != '#' || !text_parse_hex(operands + 1, &address))
        return;
    const struct symbol *symbol = image_symbol_at(session_image(run->session), address);
    if (symbol && symbol->is_function && symbol->address == address)
        snprintf(operands, size, "%s", symbol->name);
}

static void draw_instruction(const struct stage *stage, struct rect row, uint32_t address,
                             bool is_current)
{
    struct ui *ui = stage->ui;
    bool stops = player_has_breakpoint(stage->player, address);
    panel_code_row(stage, &row, is_current, stops, ACTION(ACTION_BREAKPOINT, address));
    if (is_current)
        ui_describe(ui, row, "current instruction %x", address);
    if (stops)
        ui_describe(ui, row, "breakpoint at %x", address);
    ui_flow(ui, &row, CODE(stage->theme->muted), "%0*x", address > UINT16_MAX ? 8 : 4, address);

    struct disassembly read = disassembler_read(stage->run->disassembler, address);
    int length = (int)strcspn(read.text, " \t");
    char operands[sizeof read.text];
    snprintf(operands, sizeof operands, "%s",
             read.text + length + strspn(read.text + length, " \t"));
    name_target(stage->run, operands, sizeof operands);
    double column = row.x + ui_width(ui, CODE(0), "mov.b") + GAP;
    ui_flow(ui, &row, CODE(stage->theme->accent.ink), "%.*s", length, read.text);
    cut_left(&row, column - row.x);
    ui_text(ui, row, CODE(stage->theme->text), "%s", operands);
}

void panel_disassembly(const struct stage *stage, struct rect rect)
{
    struct ui *ui = stage->ui;
    struct panel panel = widget_panel(ui, rect, "Disassembly");
    ui_text(ui, panel.heading, PLAIN(stage->theme->muted, .align = ALIGN_RIGHT), "%s",
            run_symbol_at(stage->run, stage->run->result.status.pc).text);
    struct listing listing;
    list_around_pc(&listing, stage->run);
    struct rows rows = widget_list(ui, panel.body, LIST_DISASSEMBLY, listing.count,
                                   listing.current - widget_rows_in(panel.body) * 2 / 5);
    for (int i = rows.first; i < rows.end; i++)
        draw_instruction(stage, cut_top(&panel.body, ROW), listing.addresses[i],
                         i == listing.current);
}
