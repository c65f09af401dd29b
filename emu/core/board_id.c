#include "emu/core/board_id.h"

#include "emu/core/names.h"

const char *const board_names[] = {"acfa", "stm32l552", NULL};

const char *board_name(enum board_id board)
{
    return board == BOARD_UNKNOWN ? "unknown" : board_names[board - BOARD_ACFA];
}

bool board_from_name(const char *name, enum board_id *board, struct error *error)
{
    size_t index;
    if (!names_find(board_names, name, "board", &index, error))
        return false;
    *board = (enum board_id)(BOARD_ACFA + index);
    return true;
}
