/* The positions at which each sequence of one length starts form a group. Splitting every group by
 * the entry that comes next gives the groups of the next length. */
#include "speccfa/select/repeats.h"

#include <stdlib.h>
#include <string.h>

enum { SEPARATOR = 0 };

/* All the spans in a row, with each distinct entry numbered from 1. */
struct corpus {
    uint32_t *symbols;
    const uint32_t **origins;
    uint32_t length;
    uint32_t alphabet;
};

struct groups {
    uint32_t *positions; /* ascending within a group */
    uint32_t count;
    ARRAY(uint32_t) ends;
};

struct finder {
    const struct repeat_search *search;
    struct corpus corpus;
    uint32_t *slots; /* by symbol; all zero between splits */
    ARRAY(uint32_t) symbols_seen;
    struct repeats candidates; /* of the current length */
    int64_t cutoff;            /* the score that a candidate must beat to be kept */
};

static bool same_entries(const uint32_t *a, const uint32_t *b, size_t count)
{
    return *a == *b && !memcmp(a, b, count * sizeof *a);
}

bool span_contains(struct span whole, struct span part)
{
    for (size_t at = 0; at + part.length <= whole.length; at++)
        if (same_entries(whole.entries + at, part.entries, part.length))
            return true;
    return false;
}

static bool starts_within(struct span earlier, struct span later)
{
    for (size_t at = 0; at < earlier.length; at++)
        if (same_entries(earlier.entries + at, later.entries,
                         MIN(earlier.length - at, later.length)))
            return true;
    return false;
}

bool spans_overlap(struct span a, struct span b)
{
    return starts_within(a, b) || starts_within(b, a);
}

static struct corpus corpus_make(const struct spans *spans)
{
    size_t length = 0;
    for (size_t i = 0; i < spans->list.count; i++)
        length += spans->list.items[i].length + 1;
    struct corpus corpus = {.symbols = memory_new(length + 1, sizeof *corpus.symbols),
                            .origins = memory_new(length + 1, sizeof *corpus.origins)};

    /* A hash table of where each distinct entry first occurs, plus one. */
    size_t buckets = 2 * length + 1;
    uint32_t *table = memory_new(buckets, sizeof *table);
    for (size_t i = 0; i < spans->list.count; i++, corpus.length++) {
        struct span span = spans->list.items[i];
        for (const uint32_t *entry = span.entries; entry < span.entries + span.length; entry++) {
            size_t bucket = (size_t)((uint64_t)(*entry * 0x9e3779b1U) * buckets >> 32);
            while (table[bucket] && *corpus.origins[table[bucket] - 1] != *entry)
                bucket = (bucket + 1) % buckets;
            if (!table[bucket]) {
                table[bucket] = corpus.length + 1;
                corpus.symbols[corpus.length] = ++corpus.alphabet;
            }
            corpus.symbols[corpus.length] = corpus.symbols[table[bucket] - 1];
            corpus.origins[corpus.length++] = entry;
        }
    }
    free(table);
    return corpus;
}

static int compare_repeats(const void *left, const void *right)
{
    const struct repeat *a = left;
    const struct repeat *b = right;
    if (a->score != b->score)
        return a->score > b->score ? -1 : 1;
    if (a->span.length != b->span.length)
        return a->span.length < b->span.length ? -1 : 1;
    return (a->first > b->first) - (a->first < b->first);
}

void repeats_sort(struct repeats *repeats)
{
    if (repeats->list.count)
        qsort(repeats->list.items, repeats->list.count, sizeof(struct repeat), compare_repeats);
}

static void keep_highest(struct finder *finder)
{
    repeats_sort(&finder->candidates);
    size_t kept = finder->search->kept_per_length;
    if (finder->candidates.list.count > kept) {
        finder->candidates.list.count = kept;
        finder->cutoff = finder->candidates.list.items[kept - 1].score;
    }
}

static struct repeat count_occurrences(const uint32_t *positions, uint32_t count, uint32_t length)
{
    struct repeat repeat = {.first = positions[0]};
    uint32_t end = 0;
    uint32_t in_run = 0;
    for (uint32_t i = 0; i < count; i++) {
        if (positions[i] < end)
            continue;
        in_run = positions[i] == end ? in_run + 1 : 1;
        repeat.occurrences++;
        repeat.runs += in_run == 1;
        repeat.long_runs += in_run == 2;
        end = positions[i] + length;
    }
    return repeat;
}

/* False if neither this sequence nor any longer one that starts with it occurs often enough. */
static bool consider(struct finder *finder, const uint32_t *positions, uint32_t count,
                     uint32_t length)
{
    struct repeat repeat = count_occurrences(positions, count, length);
    if (repeat.occurrences < finder->search->least_occurrences)
        return false;
    repeat.span.length = length;
    repeat.score = finder->search->score(&repeat);
    if (repeat.score > finder->cutoff) {
        repeat.span.entries = finder->corpus.origins[repeat.first];
        ARRAY_PUSH(finder->candidates.list, repeat);
        if (finder->candidates.list.count > 4 * finder->search->kept_per_length)
            keep_highest(finder);
    }
    return true;
}

/* A counting sort by the symbol `offset` entries on, which keeps the positions ascending. */
static void split_group(struct finder *finder, const uint32_t *positions, uint32_t count,
                        uint32_t offset, struct groups *into)
{
    const uint32_t *next = finder->corpus.symbols + offset;
    uint32_t *slots = finder->slots;
    finder->symbols_seen.count = 0;
    for (uint32_t i = 0; i < count; i++) {
        uint32_t symbol = next[positions[i]];
        if (symbol != SEPARATOR && slots[symbol]++ == 0)
            ARRAY_PUSH(finder->symbols_seen, symbol);
    }
    for (size_t i = 0; i < finder->symbols_seen.count; i++) {
        uint32_t *slot = &slots[finder->symbols_seen.items[i]];
        uint32_t start = into->count;
        into->count += *slot;
        *slot = start;
        ARRAY_PUSH(into->ends, into->count);
    }
    for (uint32_t i = 0; i < count; i++) {
        uint32_t symbol = next[positions[i]];
        if (symbol != SEPARATOR)
            into->positions[slots[symbol]++] = positions[i];
    }
    for (size_t i = 0; i < finder->symbols_seen.count; i++)
        slots[finder->symbols_seen.items[i]] = 0;
}

static void search_length(struct finder *finder, const struct groups *groups, uint32_t length,
                          struct groups *longer)
{
    finder->candidates.list.count = 0;
    finder->cutoff = 0;
    longer->count = 0;
    longer->ends.count = 0;
    uint32_t start = 0;
    for (size_t i = 0; i < groups->ends.count; i++) {
        const uint32_t *positions = groups->positions + start;
        uint32_t count = groups->ends.items[i] - start;
        if (consider(finder, positions, count, length))
            split_group(finder, positions, count, length, longer);
        start += count;
    }
    keep_highest(finder);
}

struct repeats repeats_find(const struct spans *spans, const struct repeat_search *search)
{
    struct finder finder = {.search = search, .corpus = corpus_make(spans)};
    finder.slots = memory_new(finder.corpus.alphabet + 1, sizeof *finder.slots);
    struct groups even = {.positions = memory_new(finder.corpus.length + 1, sizeof(uint32_t))};
    struct groups odd = {.positions = memory_new(finder.corpus.length + 1, sizeof(uint32_t))};
    for (uint32_t i = 0; i < finder.corpus.length; i++)
        even.positions[i] = i;
    split_group(&finder, even.positions, finder.corpus.length, 0, &odd);

    struct repeats found = {0};
    for (uint32_t length = 1; length <= search->max_length; length++) {
        search_length(&finder, length % 2 ? &odd : &even, length, length % 2 ? &even : &odd);
        for (size_t i = 0; i < finder.candidates.list.count; i++)
            ARRAY_PUSH(found.list, finder.candidates.list.items[i]);
    }

    free(even.positions);
    free(even.ends.items);
    free(odd.positions);
    free(odd.ends.items);
    free(finder.candidates.list.items);
    free(finder.symbols_seen.items);
    free(finder.slots);
    free(finder.corpus.symbols);
    free(finder.corpus.origins);
    return found;
}
