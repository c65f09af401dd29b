/* The paper's policies for logs. As in the authors' tool, a sub-path's frequency is the share of
 * the log that its occurrences cover. */
#include <stdlib.h>

#include "speccfa/select/policy.h"

enum { CANDIDATES_PER_LENGTH = 512 };

/* A single transfer saves nothing unless it follows itself. */
static int64_t coverage(const struct repeat *repeat)
{
    if (repeat->span.length == 1 && !repeat->long_runs)
        return 0;
    return (int64_t)(repeat->occurrences * repeat->span.length);
}

static struct repeats find_candidates(const struct problem *problem)
{
    struct spans spans = {0};
    for (size_t i = 0; i < problem->recording_count; i++) {
        const struct recording *recording = &problem->recordings[i];
        add_visible_parts(&spans, problem->board,
                          (struct span){recording->transfers.items, recording->transfers.count});
    }
    struct repeat_search search = {.max_length = problem->selection.max_length,
                                   .least_occurrences = 2,
                                   .kept_per_length = CANDIDATES_PER_LENGTH,
                                   .score = coverage};
    struct repeats candidates = repeats_find(&spans, &search);
    free(spans.list.items);
    return candidates;
}

struct scored_choice {
    struct choice choice;
    int64_t coverage[SUBPATHS_MAX];
};

static void take(struct scored_choice *chosen, const struct repeat *candidate)
{
    chosen->coverage[chosen->choice.count] = candidate->score;
    chosen->choice.paths[chosen->choice.count++] = candidate->span;
}

/* Takes candidates in their order while they fit, and says how many it looked at. */
static size_t fill(const struct selection *selection, const struct repeats *candidates,
                   struct scored_choice *chosen)
{
    size_t i = 0;
    for (; i < candidates->list.count && chosen->choice.count < selection->count; i++) {
        const struct repeat *candidate = &candidates->list.items[i];
        if (choice_has_room(&chosen->choice, selection, candidate->span.length) &&
            !choice_overlaps(&chosen->choice, candidate->span))
            take(chosen, candidate);
    }
    return i;
}

void choose_top(const struct problem *problem, struct choice *choice)
{
    struct repeats candidates = find_candidates(problem);
    repeats_sort(&candidates);
    struct scored_choice chosen = {0};
    fill(&problem->selection, &candidates, &chosen);
    *choice = chosen.choice;
    free(candidates.list.items);
}

static uint32_t least_frequent(const struct scored_choice *chosen)
{
    uint32_t least = 0;
    for (uint32_t i = 1; i < chosen->choice.count; i++)
        if (chosen->coverage[i] < chosen->coverage[least])
            least = i;
    return least;
}

static void drop(struct scored_choice *chosen, uint32_t index)
{
    choice_remove(&chosen->choice, index);
    for (uint32_t i = index; i < chosen->choice.count; i++)
        chosen->coverage[i] = chosen->coverage[i + 1];
}

/* A longer candidate must beat, by the margin, all that it overlaps or else the least frequent. */
static void challenge(const struct selection *selection, const struct repeat *candidate,
                      int64_t margin, struct scored_choice *chosen)
{
    uint32_t least = least_frequent(chosen);
    if (candidate->score <= chosen->coverage[least] + margin)
        return;

    struct scored_choice rest = *chosen;
    int64_t given_up = 0;
    for (uint32_t i = rest.choice.count; i-- > 0;) {
        if (spans_overlap(rest.choice.paths[i], candidate->span)) {
            given_up += rest.coverage[i];
            drop(&rest, i);
        }
    }
    if (rest.choice.count == selection->count)
        drop(&rest, least);
    if (candidate->score > given_up + margin &&
        choice_has_room(&rest.choice, selection, candidate->span.length)) {
        take(&rest, candidate);
        *chosen = rest;
    }
}

void choose_minimize(const struct problem *problem, struct choice *choice)
{
    const struct selection *selection = &problem->selection;
    struct repeats candidates = find_candidates(problem);
    struct scored_choice chosen = {0};
    size_t next = fill(selection, &candidates, &chosen);

    int64_t margin = (int64_t)(problem->transfers * selection->threshold / 100);
    for (; next < candidates.list.count; next++)
        challenge(selection, &candidates.list.items[next], margin, &chosen);
    fill(selection, &candidates, &chosen);

    /* Most frequent first, so that the first few are the ones that matter. */
    choice->count = chosen.choice.count;
    while (chosen.choice.count) {
        uint32_t least = least_frequent(&chosen);
        choice->paths[chosen.choice.count - 1] = chosen.choice.paths[least];
        drop(&chosen, least);
    }
    free(candidates.list.items);
}
