/* Finds the sequences of transfers that occur again and again. */
#pragma once

#include <stdint.h>

#include "emu/core/memory.h"

/* Borrowed entries. */
struct span {
    const uint32_t *entries;
    size_t length;
};

struct spans {
    ARRAY(struct span) list;
};

bool span_contains(struct span whole, struct span part);
/* Whether one lies within the other, or ends as the other begins. */
bool spans_overlap(struct span a, struct span b);

struct repeat {
    struct span span;
    uint32_t occurrences; /* counted from the left, so that none overlap */
    uint32_t runs;        /* groups of occurrences that follow each other directly */
    uint32_t long_runs;   /* those of more than one */
    uint32_t first;       /* where it first occurs, counting through all the spans */
    int64_t score;
};

struct repeats {
    ARRAY(struct repeat) list;
};

struct repeat_search {
    uint32_t max_length;
    uint32_t least_occurrences;
    uint32_t kept_per_length;
    int64_t (*score)(const struct repeat *repeat); /* those that score 0 or less are dropped */
};

/* No repeat crosses from one span to the next. They come shortest first, and within a length
 * highest score first. The time is at most proportional to the entries times max_length. */
struct repeats repeats_find(const struct spans *spans, const struct repeat_search *search);

/* Highest score first; among equals the shorter, then the earlier. */
void repeats_sort(struct repeats *repeats);
