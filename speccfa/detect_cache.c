#include "speccfa/detect_cache.h"

#include <string.h>

void detect_cache_clear(struct detect_cache *cache)
{
    if (cache->state_count == 0)
        return;
    cache->state_count = 0;
    memset(cache->in_use, 0, sizeof cache->in_use);
    memset(cache->steps, 0, sizeof cache->steps);
}

uint32_t detect_cache_enter(struct detect_cache *cache, const struct block_detectors *detectors)
{
    struct detector_positions positions = {detectors->monitoring, detectors->lingering, {0}};
    uint32_t hash = positions.monitoring * 3 + positions.lingering;
    for (uint32_t left = positions.monitoring | positions.lingering; left; left &= left - 1) {
        int index = __builtin_ctz(left);
        positions.progress[index] = detectors->progress[index];
        hash = hash * 257 + positions.progress[index];
    }

    if (cache->state_count >= DETECT_CACHE_STATES / 2)
        detect_cache_clear(cache);
    uint32_t at = (hash * 0x9e3779b1U >> 16) % DETECT_CACHE_STATES;
    while (cache->in_use[at] && memcmp(&cache->states[at], &positions, sizeof positions) != 0)
        at = (at + 1) % DETECT_CACHE_STATES;
    if (!cache->in_use[at]) {
        cache->in_use[at] = true;
        cache->states[at] = positions;
        cache->state_count++;
    }
    return 2 * (at + 1);
}

void detect_cache_leave(const struct detect_cache *cache, struct block_detectors *detectors,
                        uint32_t state)
{
    const struct detector_positions *positions = &cache->states[state / 2 - 1];
    detectors->monitoring = positions->monitoring;
    detectors->lingering = positions->lingering;
    memcpy(detectors->progress, positions->progress, sizeof detectors->progress);
}

void detect_cache_learn(struct detect_cache *cache, struct block_detectors *detectors,
                        struct detect_step *step, uint64_t question)
{
    /* A full cache is about to renumber its states, and the question's number with them. */
    bool keeps_numbers = cache->state_count < DETECT_CACHE_STATES / 2;
    detect_cache_leave(cache, detectors, (uint32_t)(question >> 32));
    int match = block_detect_offer(detectors, (uint32_t)question, question >> 32 & 1);
    uint32_t next_state = detect_cache_enter(cache, detectors);
    *step = (struct detect_step){keeps_numbers ? question : 0, next_state, match};
}
