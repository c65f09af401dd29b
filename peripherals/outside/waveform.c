#include "peripherals/outside/waveform.h"

#include <stdlib.h>
#include <string.h>

#include "emu/core/cycle.h"

bool waveform_append(struct waveform *waveform, uint64_t start, const char *levels, uint64_t hold)
{
    size_t count = waveform->patterns.count;
    if (count && waveform->patterns.items[count - 1].start > start)
        return false;
    bool varies = strchr(levels, '0') && strchr(levels, '1');
    size_t length = varies ? strlen(levels) : 1;
    ARRAY_PUSH(waveform->patterns,
               (struct pattern){start, hold, length, memory_copy(levels, length)});
    return true;
}

void waveform_free(struct waveform *waveform)
{
    for (size_t i = 0; i < waveform->patterns.count; i++)
        free(waveform->patterns.items[i].levels);
    free(waveform->patterns.items);
}

static size_t patterns_started(const struct waveform *waveform, uint64_t time)
{
    size_t low = 0;
    size_t high = waveform->patterns.count;
    while (low < high) {
        size_t middle = (low + high) / 2;
        if (waveform->patterns.items[middle].start <= time)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

bool waveform_level(const struct waveform *waveform, uint64_t time, bool *level)
{
    size_t started = patterns_started(waveform, time);
    if (!started)
        return false;
    const struct pattern *pattern = &waveform->patterns.items[started - 1];
    *level = pattern->levels[time / pattern->hold % pattern->length] == '1';
    return true;
}

static uint64_t next_edge(const struct pattern *pattern, uint64_t time)
{
    if (pattern->length == 1)
        return NEVER;
    uint64_t step = time / pattern->hold;
    size_t at = step % pattern->length;
    char level = pattern->levels[at];
    while (pattern->levels[at] == level) {
        at = at + 1 == pattern->length ? 0 : at + 1;
        step++;
    }
    uint64_t edge;
    return __builtin_mul_overflow(step, pattern->hold, &edge) || edge <= time ? NEVER : edge;
}

uint64_t waveform_next_change(const struct waveform *waveform, uint64_t time)
{
    const struct pattern *patterns = waveform->patterns.items;
    size_t started = patterns_started(waveform, time);
    uint64_t next_start = started < waveform->patterns.count ? patterns[started].start : NEVER;
    uint64_t edge = started ? next_edge(&patterns[started - 1], time) : NEVER;
    return MIN(edge, next_start);
}
