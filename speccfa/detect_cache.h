/* Remembers what block_detect_offer() answered, so that a run pays one look-up for a transfer
 * however many detectors there are. A state is an even number, from 2, for where they all stand.
 *
 *     uint32_t state = detect_cache_enter(cache, detectors);
 *     for each transfer:
 *         int match = detect_cache_offer(cache, detectors, &state, entry, back_to_back);
 *     detect_cache_leave(cache, detectors, state);
 */
#pragma once

#include "speccfa/block_detect.h"

enum { DETECT_CACHE_STATES = 1024, DETECT_CACHE_STEPS = 4096 };

struct detector_positions {
    uint32_t monitoring;
    uint32_t lingering;
    uint8_t progress[SUBPATHS_MAX]; /* 0 outside those two sets */
};

struct detect_step {
    uint64_t question; /* the state plus back_to_back, then the entry; 0 in an empty slot */
    uint32_t next_state;
    int32_t match;
};

/* All zeroes is the empty cache. */
struct detect_cache {
    uint32_t state_count;
    bool in_use[DETECT_CACHE_STATES];
    struct detector_positions states[DETECT_CACHE_STATES];
    struct detect_step steps[DETECT_CACHE_STEPS];
};

/* After the sub-paths have changed. */
void detect_cache_clear(struct detect_cache *cache);

uint32_t detect_cache_enter(struct detect_cache *cache, const struct block_detectors *detectors);
void detect_cache_leave(const struct detect_cache *cache, struct block_detectors *detectors,
                        uint32_t state);

/* For detect_cache_offer(). */
__attribute__((cold)) void detect_cache_learn(struct detect_cache *cache,
                                              struct block_detectors *detectors,
                                              struct detect_step *step, uint64_t question);

static inline int detect_cache_offer(struct detect_cache *cache, struct block_detectors *detectors,
                                     uint32_t *state, uint32_t entry, bool back_to_back)
{
    uint32_t situation = *state + back_to_back;
    uint64_t question = (uint64_t)situation << 32 | entry;
    struct detect_step *step = &cache->steps[(entry * 0x9e3779b1U >> 20) ^ situation];
    if (__builtin_expect(step->question != question, 0))
        detect_cache_learn(cache, detectors, step, question);
    *state = step->next_state;
    return step->match;
}
