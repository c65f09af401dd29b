/* The policy `best`. A greedy choice is improved by a seeded local search, in which the board's
 * own logger prices every step. It only ever stands on choices that lose no evidence. */
#include <stdlib.h>

#include "emu/core/random.h"
#include "speccfa/select/moves.h"

enum {
    SUGGESTIONS_TRIED = 12,
    SUGGESTIONS_TRIED_IF_FORCED = 300,
    /* The search is limited by work and not by time, so that its result never varies. */
    TRANSFERS_PER_SEARCH = 100000000,
    FEWEST_TRIALS = 300,
    MOST_TRIALS = 20000,
    STEPS_BETWEEN_REBUILDS = 150,
    SLACK_DIVISOR = 40, /* at first a step may cost this fraction more than the best so far */
};

struct scored {
    struct choice choice;
    uint64_t cost;
};

struct search {
    const struct problem *problem;
    struct trial *trial;
    uint64_t random;
    struct scored current;
    struct tokens tokens; /* of the current choice */
};

/* Moves to the choice if it is sound and costs less than `limit`. */
static bool move_to(struct search *search, const struct choice *choice, uint64_t limit)
{
    uint64_t cost = trial_run(search->trial, choice);
    if (cost >= limit || !trial_is_sound(search->trial))
        return false;
    search->current = (struct scored){*choice, cost};
    trial_tokens(search->trial, &search->tokens);
    return true;
}

static bool is_chosen(const struct choice *choice, struct span span)
{
    for (uint32_t i = 0; i < choice->count; i++)
        if (choice->paths[i].length == span.length && span_contains(span, choice->paths[i]))
            return true;
    return false;
}

/* Keeps the current choice plus the span in *cheapest, if that is sound and costs less. False if
 * there was nothing to try. */
static bool try_adding(struct search *search, struct span span, struct scored *cheapest)
{
    struct choice larger = search->current.choice;
    if (is_chosen(&larger, span) ||
        !choice_has_room(&larger, &search->problem->selection, span.length))
        return false;
    larger.paths[larger.count++] = span;
    uint64_t cost = trial_run(search->trial, &larger);
    if (cost < cheapest->cost && trial_is_sound(search->trial))
        *cheapest = (struct scored){larger, cost};
    return true;
}

/* Adds the suggestion that costs least. Unless `forced`, it must save something. */
static bool add_suggestion(struct search *search, bool forced)
{
    struct repeats suggestions = moves_suggest(search->problem, &search->tokens, forced);
    struct scored cheapest = {.cost = forced ? COST_INFEASIBLE : search->current.cost};
    unsigned tried = 0;
    for (size_t i = 0; i < suggestions.list.count; i++) {
        if (tried == (forced ? SUGGESTIONS_TRIED_IF_FORCED : SUGGESTIONS_TRIED))
            break;
        tried += try_adding(search, suggestions.list.items[i].span, &cheapest);
    }
    free(suggestions.list.items);
    return cheapest.choice.count && move_to(search, &cheapest.choice, COST_INFEASIBLE);
}

static void fill(struct search *search)
{
    while (search->current.choice.count < search->problem->selection.count)
        if (!add_suggestion(search, false))
            return;
}

/* Drops a few sub-paths and fills up again, which small changes would not get to. */
static void rebuild(struct search *search, uint64_t limit)
{
    struct choice before = search->current.choice;
    struct choice smaller = before;
    for (uint32_t drops = random_below(&search->random, 4); drops && smaller.count; drops--)
        choice_remove(&smaller, random_below(&search->random, smaller.count));
    if (!move_to(search, &smaller, COST_INFEASIBLE))
        return;
    fill(search);
    if (search->current.cost >= limit)
        move_to(search, &before, COST_INFEASIBLE);
}

/* A step may make things a little worse, less so as the search goes on, to get out of dead ends. */
static void improve(struct search *search, uint64_t trials)
{
    uint64_t end = search->trial->runs + trials;
    struct scored best = search->current;

    for (uint64_t step = 1; search->trial->runs < end && step < 4 * trials; step++) {
        uint64_t slack = best.cost * (end - search->trial->runs) / trials / SLACK_DIVISOR;
        uint64_t limit = MAX(best.cost + slack, search->current.cost) + 1;
        struct choice changed = search->current.choice;
        if (step % STEPS_BETWEEN_REBUILDS == 0)
            rebuild(search, limit);
        else if (moves_mutate(search->problem, &search->tokens, &search->random, &changed))
            move_to(search, &changed, limit);
        if (search->current.cost < best.cost)
            best = search->current;
    }
    move_to(search, &best.choice, COST_INFEASIBLE);
}

/* Half of the trials go to three starts: the greedy choice, and those of `top` and `minimize`,
 * which `best` therefore never falls behind. The other half go to the one that has got furthest. */
static void explore(struct search *search)
{
    const struct problem *problem = search->problem;
    uint64_t trials = MIN(MOST_TRIALS, TRANSFERS_PER_SEARCH / problem->transfers);
    trials = MAX(FEWEST_TRIALS, trials) * problem->selection.effort / SELECT_DEFAULT_EFFORT;

    struct choice starts[3] = {search->current.choice};
    choose_top(problem, &starts[1]);
    choose_minimize(problem, &starts[2]);
    struct scored best = search->current;
    for (size_t i = 0; i < COUNT_OF(starts); i++) {
        if (!move_to(search, &starts[i], COST_INFEASIBLE))
            continue;
        improve(search, trials / 2 / COUNT_OF(starts));
        if (search->current.cost < best.cost)
            best = search->current;
    }
    move_to(search, &best.choice, COST_INFEASIBLE);
    improve(search, trials / 2);
}

static void drop_useless(struct search *search)
{
    for (uint32_t i = search->current.choice.count; i-- > 0;) {
        struct choice smaller = search->current.choice;
        choice_remove(&smaller, i);
        move_to(search, &smaller, search->current.cost + 1);
    }
}

/* Those that stand for most come first, if that order costs nothing. */
static void order_by_coverage(struct search *search)
{
    uint64_t coverage[SUBPATHS_MAX] = {0};
    for (size_t i = 0; i < search->tokens.list.count; i++) {
        const struct token *token = &search->tokens.list.items[i];
        if (token->subpath != NO_SUBPATH)
            coverage[token->subpath] += token->length;
    }
    const struct choice *current = &search->current.choice;
    struct choice ordered = {.count = current->count};
    for (uint32_t i = 0; i < current->count; i++) {
        uint32_t rank = 0;
        for (uint32_t j = 0; j < current->count; j++)
            rank += coverage[j] > coverage[i] || (coverage[j] == coverage[i] && j < i);
        ordered.paths[rank] = current->paths[i];
    }
    move_to(search, &ordered, search->current.cost + 1);
}

static bool add_cheapest_of(struct search *search, const struct choice *pool)
{
    struct scored cheapest = {.cost = COST_INFEASIBLE};
    for (uint32_t i = 0; i < pool->count; i++)
        try_adding(search, pool->paths[i], &cheapest);
    return cheapest.choice.count && move_to(search, &cheapest.choice, COST_INFEASIBLE);
}

/* Builds the choice up again one sub-path at a time, so that every step on the way is sound, and
 * goes on until there are as many as were asked for. */
static void nest(struct search *search)
{
    struct choice pool = search->current.choice;
    move_to(search, &(struct choice){0}, COST_INFEASIBLE);
    while (search->current.choice.count < search->problem->selection.count)
        if (!add_cheapest_of(search, &pool) && !add_suggestion(search, true))
            return;
}

void choose_best(const struct problem *problem, struct choice *choice)
{
    struct search search = {.problem = problem, .trial = trial_create(problem)};
    if (move_to(&search, &(struct choice){0}, COST_INFEASIBLE)) {
        fill(&search);
        explore(&search);
        drop_useless(&search);
        if (problem->selection.nested)
            nest(&search);
        else
            order_by_coverage(&search);
    }
    *choice = search.current.choice;
    free(search.tokens.list.items);
    trial_destroy(search.trial);
}
