#include "emu/core/board_id.h"

#include "emu/core/names.h"

static const char *const names[] = {"unknown", "acfa", "stm32l552", NULL};

const char *board_name(enum board_id board)
{
    return names[board];
}

bool board_from_name(const char *name, enum board_id *board, struct error *error)
{
    size_t index;
    if (!names_find(names + BOARD_ACFA, name, "board", &index, error))
        return false;
    *board = (enum board_id)(BOARD_ACFA + index);
    return true;
}
