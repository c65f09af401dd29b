#include "speccfa/select/moves.h"

#include <stdlib.h>

#include "emu/core/random.h"

enum { SAMPLE_ENTRIES = 1 << 16, SAMPLE_WINDOW = 2048, SUGGESTIONS_PER_LENGTH = 4 };

static const uint32_t *transfers_of(const struct problem *problem, const struct token *token)
{
    return problem->recordings[token->recording].transfers.items;
}

/* The entries that a sub-path would save if slices and the other detectors never got in its way.
 * The bias keeps those that would not pay for their BlockMem. */
static int64_t estimate_saving(const struct repeat *repeat)
{
    int64_t length = (int64_t)repeat->span.length;
    int64_t saved = repeat->occurrences * length - repeat->runs - repeat->long_runs;
    return saved > 0 ? SUBPATH_MAX_LENGTH + saved - length : 0;
}

/* The plain parts of the log. Of a long log, evenly spaced windows are enough for suggestions. */
static struct spans sample_plain_parts(const struct problem *problem, const struct tokens *tokens)
{
    struct spans spans = {0};
    const struct token *items = tokens->list.items;
    size_t count = tokens->list.count;
    size_t stride = SAMPLE_WINDOW * (count / SAMPLE_ENTRIES + 1);
    for (size_t window = 0; window < count; window += stride) {
        size_t window_end = MIN(count, window + SAMPLE_WINDOW);
        for (size_t start = window; start < window_end;) {
            size_t end = start;
            while (end < window_end && items[end].subpath == NO_SUBPATH &&
                   items[end].recording == items[start].recording)
                end++;
            const uint32_t *entries = transfers_of(problem, &items[start]) + items[start].start;
            add_visible_parts(&spans, problem->board, (struct span){entries, end - start});
            start = MAX(end, start + 1);
        }
    }
    return spans;
}

struct repeats moves_suggest(const struct problem *problem, const struct tokens *tokens, bool any)
{
    struct spans spans = sample_plain_parts(problem, tokens);
    struct repeat_search search = {.max_length = problem->selection.max_length,
                                   .least_occurrences = any ? 1 : 2,
                                   .kept_per_length = SUGGESTIONS_PER_LENGTH,
                                   .score = estimate_saving};
    struct repeats suggestions = repeats_find(&spans, &search);
    repeats_sort(&suggestions);
    free(spans.list.items);
    return suggestions;
}

/* At least 1, and each further one half as likely. */
static uint32_t random_step(uint64_t *random)
{
    return 1 + (uint32_t)__builtin_ctzll(random_next(random) | 1U << 16);
}

static int64_t random_offset(uint64_t *random)
{
    int64_t step = random_step(random);
    return random_below(random, 2) ? step : -step;
}

static bool cut_span(const struct problem *problem, const struct token *token, int64_t start,
                     int64_t end, struct span *span)
{
    if (start < 0 || end <= start ||
        end > (int64_t)problem->recordings[token->recording].transfers.count)
        return false;
    *span = (struct span){transfers_of(problem, token) + start, (size_t)(end - start)};
    return span->length <= problem->selection.max_length;
}

/* Moves the start, the end or both of a sub-path, along one of the places where it matched. */
static bool resize(const struct problem *problem, const struct token *match, uint64_t *random,
                   struct choice *choice)
{
    struct span *path = &choice->paths[match->subpath];
    int64_t length = (int64_t)path->length;
    int64_t start = match->start + (random_below(random, 2) ? 0 : match->length - length);
    int64_t end = start + length;
    int64_t offset = random_offset(random);
    uint32_t ends = random_below(random, 3);
    return cut_span(problem, match, ends == 0 ? start : start + offset,
                    ends == 1 ? end : end + offset, path);
}

/* Makes a sub-path of some tokens in a row. One that lies within it would match first and spoil
 * it, so those go. */
static bool merge(const struct problem *problem, const struct tokens *tokens, size_t first,
                  uint64_t *random, struct choice *choice)
{
    size_t last = first + random_step(random) * random_step(random) - 1;
    const struct token *items = tokens->list.items;
    struct span merged;
    if (last >= tokens->list.count || items[last].recording != items[first].recording ||
        !cut_span(problem, &items[first], items[first].start,
                  items[last].start + items[last].length, &merged))
        return false;

    for (uint32_t i = choice->count; i-- > 0;)
        if (span_contains(merged, choice->paths[i]))
            choice_remove(choice, i);
    if (choice->count == problem->selection.count)
        choice_remove(choice, random_below(random, choice->count));
    choice->paths[choice->count++] = merged;
    return true;
}

bool moves_mutate(const struct problem *problem, const struct tokens *tokens, uint64_t *random,
                  struct choice *choice)
{
    size_t at = random_below(random, (uint32_t)tokens->list.count);
    uint32_t draw = random_below(random, 100);
    if (draw < 40 || !choice->count)
        return merge(problem, tokens, at, random, choice);

    uint32_t index = random_below(random, choice->count);
    if (draw < 43) {
        choice_remove(choice, index);
        return true;
    }
    if (draw < 46) { /* the first sub-path wins a tie */
        struct span first = choice->paths[0];
        choice->paths[0] = choice->paths[index];
        choice->paths[index] = first;
        return index != 0;
    }
    for (size_t i = 0; i < tokens->list.count; i++) {
        const struct token *token = &tokens->list.items[(at + i) % tokens->list.count];
        if (token->subpath == (int32_t)index)
            return resize(problem, token, random, choice);
    }
    choice_remove(choice, index);
    return true;
}
