/* Writes slices to a folder as they come, in the board's published format. */
#pragma once

#include <stdint.h>
#include <stdio.h>

#include "emu/core/board_id.h"

struct slice_writer {
    const char *folder; /* borrowed */
    enum board_id board;
    size_t written;
    char set_aside[32]; /* the sub-folder that earlier slices went to, or "" */
};

/* Creates the folder. Slices already in it are neither mixed with nor lost: they move to a new
 * sub-folder, earlier-1, earlier-2, ... */
bool slice_writer_open(struct slice_writer *writer, const char *folder, enum board_id board,
                       struct error *error);
bool slice_writer_add(struct slice_writer *writer, const uint32_t *entries, size_t count,
                      struct error *error);

/* One entry, without a line end, as the board's files spell it. */
struct entry_text {
    char text[9];
};
struct entry_text entry_format(enum board_id board, uint32_t entry);
