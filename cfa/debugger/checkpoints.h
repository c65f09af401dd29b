/* Snapshots of a run in bounded memory: dense near the latest one taken, sparse far from it. The
 * first is never given up. */
#pragma once

#include "cfa/debugger/moment.h"
#include "emu/core/memory.h"
#include "emu/core/snapshot.h"

struct checkpoint {
    struct moment moment;
    size_t changes_made; /* of the journal's */
    void *snapshot;
};

struct checkpoints {
    struct state_map map;
    size_t most;
    ARRAY(struct checkpoint) list; /* in order of time */
};

/* However few the bytes, there is room for a handful. */
void checkpoints_init(struct checkpoints *checkpoints, const struct state_map *map, size_t bytes);
void checkpoints_free(struct checkpoints *checkpoints);

void checkpoints_take(struct checkpoints *checkpoints, struct moment now, size_t changes_made);
/* The last that is not after the moment, or else the first. */
const struct checkpoint *checkpoints_find(const struct checkpoints *checkpoints,
                                          struct moment moment);
void checkpoints_drop_after(struct checkpoints *checkpoints, struct moment moment);
