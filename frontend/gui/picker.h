/* The first page: a board, and an application or an attack to run on it. */
#pragma once

#include "cfa/scenario/scenario.h"
#include "frontend/gui/ui/ui.h"
#include "peripherals/outside/world.h"

/* One of the two is NULL. */
struct program {
    struct world *world; /* for an application's picture */
    struct scenario *attack;
};

/* All zeroes is ready for picker_set_board(). */
struct picker {
    enum board_id board;
    uint32_t subpaths;  /* how many of an application's bundled ones to use */
    size_t highlighted; /* among the programs */
    size_t application_count;
    ARRAY(struct program) programs; /* the applications, and then the attacks */
};

void picker_set_board(struct picker *picker, enum board_id board);
void picker_free(struct picker *picker);
void picker_move(struct picker *picker, int steps);

/* The name of what is highlighted. One of the two is NULL. */
const char *picker_application(const struct picker *picker);
const char *picker_attack(const struct picker *picker);

void picker_draw(const struct picker *picker, struct ui *ui, struct rect rect);
