/* Reads a slice as the transfers that it stands for, without ever writing a repeat out:
 *
 *     struct expander expander = expander_start(board, subpaths, entries, count);
 *     for (struct stretch stretch; expander_next(&expander, &stretch, &error);)
 *         ... stretch.entries[0 .. length), stretch.times over ...
 *     if (expander.failed) ...
 */
#pragma once

#include "speccfa/subpaths.h"

enum stretch_kind {
    STRETCH_PLAIN,   /* transfers as they were logged */
    STRETCH_SUBPATH, /* an ID, with its count if it has one */
    STRETCH_RECORD,  /* acfa: one record of the TCB's own; not a transfer */
};

struct stretch {
    enum stretch_kind kind;
    const uint32_t *entries;
    size_t length;
    uint32_t times;
    uint32_t subpath; /* its index, from 0 */
    size_t position;  /* in the slice */
};

struct expander {
    enum board_id board;
    const struct subpaths *subpaths; /* may be NULL */
    const uint32_t *entries;
    size_t count;
    size_t position;
    bool failed;
};

struct expander expander_start(enum board_id board, const struct subpaths *subpaths,
                               const uint32_t *entries, size_t count);

/* Whether the rest of the slice stands for exactly these transfers. */
bool expander_gives(struct expander expander, const uint32_t *transfers, size_t count);

/* False at the end, or with `failed` set at an unknown ID or a count that follows none. */
bool expander_next(struct expander *expander, struct stretch *stretch, struct error *error);
