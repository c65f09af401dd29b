/* Chooses sub-paths from the recordings of earlier runs. The same request always gives the same
 * choice, and any number of threads may choose at once.
 *
 *     struct selection selection = selection_defaults(POLICY_BEST, 8);
 *     select_subpaths(&selection, recordings, count, &subpaths, &error);
 */
#pragma once

#include "cfa/log/compress.h"

enum policy {
    POLICY_TOP,      /* those that cover most of the log and do not overlap */
    POLICY_MINIMIZE, /* the shortest, unless a longer one covers much more */
    POLICY_SELECT,   /* as top, within a BlockMem budget */
    POLICY_STATIC,   /* from the binary alone, so not for select_subpaths() */
    POLICY_BEST,     /* searches for the fewest log and BlockMem bytes */
};

/* By enum policy; ends in NULL. */
extern const char *const policy_names[];

enum {
    SELECT_DEFAULT_BLOCKMEM_BYTES = 128,
    SELECT_DEFAULT_THRESHOLD = 5,
    SELECT_DEFAULT_EFFORT = 100
};

struct selection {
    enum policy policy;
    uint32_t count; /* at most this many, up to SUBPATHS_MAX */
    struct log_rules rules;
    uint32_t blockmem_bytes; /* 0 for all of the board's, or for `select` its default */
    uint32_t max_length;     /* 0 for as long as fits in a slice */
    uint32_t threshold;      /* minimize: in percent of the log */
    uint32_t effort;         /* best: how long to search, in percent */
    /* best: takes `count` sub-paths if there are that many, even those that do not pay, in such an
     * order that every first few are a good and sound choice too. */
    bool nested;
};

struct selection selection_defaults(enum policy policy, uint32_t count);

/* Checks a selection for a board, and fills in its BlockMem budget and greatest length. */
bool selection_complete(struct selection *selection, enum board_id board, struct error *error);

/* The recordings must be of one board. */
bool select_subpaths(const struct selection *selection, const struct recording *recordings,
                     size_t recording_count, struct subpaths *subpaths, struct error *error);
