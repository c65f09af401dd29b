/* SpecCFA's block detectors, one per sub-path. Each waits for the next entry of its sub-path. A
 * mismatch sends it back to the start, and that same transfer is not tried as a new start. A match
 * sends all of them back; the lowest index wins a tie. */
#pragma once

#include "speccfa/subpaths.h"

enum { BLOCK_DETECT_SLOTS = 256, NO_MATCH = -1 };

struct block_detectors {
    uint32_t monitoring;            /* a bit for each detector that is part of the way through */
    uint32_t lingering;             /* those that the last transfer's match sent back */
    bool clear_at_once;             /* mended hardware, in which none lingers */
    uint8_t progress[SUBPATHS_MAX]; /* of those two sets */
    uint8_t ids[SUBPATHS_MAX];
    uint32_t starters[BLOCK_DETECT_SLOTS]; /* by the hash of a sub-path's first entry */
    struct subpaths subpaths;
};

/* Takes up `subpaths` and `ids` after they were changed. */
void block_detect_refresh(struct block_detectors *detectors);

static inline uint32_t block_detect_slot(uint32_t entry)
{
    return entry * 0x9e3779b1U >> 24;
}

/* Returns the index of the sub-path that the entry completes, or NO_MATCH.
 *
 * A detector that another's match sends back needs three cycles to clear its progress. If the
 * next transfer is `back_to_back`, two cycles later, it still compares from where it was. */
static inline int block_detect_offer(struct block_detectors *detectors, uint32_t entry,
                                     bool back_to_back)
{
    uint32_t under_way = detectors->monitoring | (back_to_back ? detectors->lingering : 0);
    uint32_t advanced = 0;
    int match = NO_MATCH;
    for (uint32_t left = under_way | detectors->starters[block_detect_slot(entry)]; left;
         left &= left - 1) {
        int index = __builtin_ctz(left);
        const struct subpath *subpath = &detectors->subpaths.paths[index];
        uint32_t progress = under_way >> index & 1 ? detectors->progress[index] : 0;
        if (subpath->entries[progress] != entry)
            continue;
        detectors->progress[index] = (uint8_t)++progress;
        if (progress < subpath->length)
            advanced |= 1U << index;
        else if (match == NO_MATCH)
            match = index;
    }
    detectors->monitoring = match == NO_MATCH ? advanced : 0;
    detectors->lingering = match == NO_MATCH || detectors->clear_at_once ? 0 : advanced;
    return match;
}
