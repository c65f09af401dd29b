/* The sub-paths that a verifier expects. An entry is as in the board's log: source << 16 |
 * destination on acfa, a destination on stm32l552. */
#pragma once

#include <stdint.h>
#include <stdio.h>

#include "emu/core/board_id.h"
#include "emu/core/text.h"

enum {
    SUBPATHS_MAX = 32,
    SUBPATH_MAX_LENGTH = 255, /* BlockMem gives the length one byte */
};

struct subpath {
    uint32_t length;
    uint32_t entries[SUBPATH_MAX_LENGTH];
};

struct subpaths {
    uint32_t count;
    struct subpath paths[SUBPATHS_MAX];
};

#define SUBPATHS_ALL UINT32_MAX

/* Reads the first `first` sub-paths, or SUBPATHS_ALL, and checks that they fit the board. */
bool subpaths_load(struct subpaths *subpaths, const char *path, enum board_id board, uint32_t first,
                   struct error *error);
bool subpaths_parse(struct subpaths *subpaths, struct text *text, enum board_id board,
                    uint32_t first, struct error *error);
void subpaths_print(const struct subpaths *subpaths, enum board_id board, FILE *stream);

/* 2 per sub-path and 4 per entry. */
uint32_t subpaths_bytes(const struct subpaths *subpaths);
/* How many such bytes the board's BlockMem holds. */
uint32_t subpaths_capacity(enum board_id board);
