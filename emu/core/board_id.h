/* The two prototypes. Images, logs and sub-paths each belong to one of them. */
#pragma once

#include "emu/core/error.h"

enum board_id { BOARD_UNKNOWN, BOARD_ACFA, BOARD_STM32L552 };

/* From BOARD_ACFA on; ends in NULL. */
extern const char *const board_names[];

const char *board_name(enum board_id board);
bool board_from_name(const char *name, enum board_id *board, struct error *error);
