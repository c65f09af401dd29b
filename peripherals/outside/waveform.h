/* The level of one pin over time, as a stimulus prescribes it: a series of patterns, each of which
 * repeats until the next one starts. */
#pragma once

#include <stdint.h>

#include "emu/core/memory.h"

/* During cycle c the level is character c / hold mod length. */
struct pattern {
    uint64_t start;
    uint64_t hold;
    size_t length;
    char *levels; /* '0' and '1' */
};

struct waveform {
    ARRAY(struct pattern) patterns;
};

/* False if the waveform already has a pattern that starts later. */
bool waveform_append(struct waveform *waveform, uint64_t start, const char *levels, uint64_t hold);
void waveform_free(struct waveform *waveform);

/* False before the first pattern starts. */
bool waveform_level(const struct waveform *waveform, uint64_t time, bool *level);
/* The first time after `time` at which the level may change, or NEVER. */
uint64_t waveform_next_change(const struct waveform *waveform, uint64_t time);
