/* The panels of the window. Each draws itself into a rectangle, and offers its actions. */
#pragma once

#include "frontend/gui/model/player.h"
#include "frontend/gui/model/selection.h"
#include "frontend/gui/ui/widgets.h"

struct stage {
    struct ui *ui;
    const struct theme *theme;
    struct run *run;
    const struct player *player;
    const struct selection *selection;
};

void panel_source(const struct stage *stage, struct rect rect);
void panel_disassembly(const struct stage *stage, struct rect rect);
void panel_registers(const struct stage *stage, struct rect rect);
void panel_graph(const struct stage *stage, struct rect rect);
void panel_log(const struct stage *stage, struct rect rect);
void panel_blockmem(const struct stage *stage, struct rect rect);
void panel_board(const struct stage *stage, struct rect rect);
void panel_verifier(const struct stage *stage, struct rect rect);
/* Only for a run with an attack. */
void panel_attack(const struct stage *stage, struct rect rect);

/* How tall these would like to be. */
double panel_registers_height(const struct stage *stage, double width);
double panel_board_height(const struct stage *stage, double width);

/* Starts a row of code: marks it, offers a breakpoint action, and takes the gutter off it. */
void panel_code_row(const struct stage *stage, struct rect *row, bool is_current,
                    bool has_breakpoint, struct action action);
