/* Ranks the ways through the program's segments by the paper's priorities and then by length, and
 * takes those that do not overlap. */
#include "speccfa/select/static.h"

#include <stdlib.h>
#include <string.h>

#include "speccfa/entry.h"
#include "speccfa/select/policy.h"
#include "speccfa/select/segments.h"

/* The first priority, and then the other two. */
enum loop_priority { WHOLE_PASS_OF_LOOP, IN_LOOP, IN_NO_LOOP };

enum priority {
    IN_MOST_BRANCHING_FUNCTION,
    IN_BUSY_CALLEE, /* of a loop, or of that function */
    ELSEWHERE,
};

struct function_facts {
    uint32_t branches;
    enum priority priority;
};

struct ranked {
    enum loop_priority loop_priority;
    enum priority priority;
    uint32_t loop_depth;
    struct span span;
};

struct ranking {
    ARRAY(struct ranked) list;
};

static struct function_facts *study_functions(const struct graph *graph)
{
    struct function_facts *facts = memory_new(graph->functions.count, sizeof *facts);
    for (size_t i = 0; i < graph->blocks.count; i++) {
        const struct block *block = &graph->blocks.items[i];
        if (graph->functions.items[block->function].is_reachable)
            facts[block->function].branches += block->flow != FLOW_ON && block->flow != FLOW_RETURN;
    }
    size_t most_branching = 0;
    for (size_t i = 0; i < graph->functions.count; i++) {
        facts[i].priority = ELSEWHERE;
        if (facts[i].branches > facts[most_branching].branches)
            most_branching = i;
    }
    for (size_t i = 0; i < graph->blocks.count; i++) {
        const struct block *block = &graph->blocks.items[i];
        if (!graph->functions.items[block->function].is_reachable ||
            (block->loop == GRAPH_NONE && block->function != most_branching))
            continue;
        for (uint32_t j = 0; j < block->edge_count; j++) {
            const struct edge *edge = &graph_edges(graph, block)[j];
            if (edge->kind == EDGE_CALL)
                facts[graph->blocks.items[edge->to].function].priority = IN_BUSY_CALLEE;
        }
    }
    facts[most_branching].priority = IN_MOST_BRANCHING_FUNCTION;
    return facts;
}

static int compare_ranked(const void *left, const void *right)
{
    const struct ranked *a = left;
    const struct ranked *b = right;
    if (a->loop_priority != b->loop_priority)
        return a->loop_priority < b->loop_priority ? -1 : 1;
    if (a->priority != b->priority)
        return a->priority < b->priority ? -1 : 1;
    if (a->span.length != b->span.length)
        return a->span.length < b->span.length ? -1 : 1;
    if (a->loop_depth != b->loop_depth)
        return a->loop_depth > b->loop_depth ? -1 : 1;
    return (a->span.entries > b->span.entries) - (a->span.entries < b->span.entries);
}

static bool is_visible(const struct graph *graph, struct span span)
{
    for (size_t i = 0; i < span.length; i++)
        if (!can_speculate_on(graph->board, span.entries[i]) ||
            (graph->board == BOARD_ACFA && entry_source(span.entries[i]) > graph->region_end))
            return false;
    return true;
}

static void rank(const struct graph *graph, const struct segment_paths *paths,
                 struct ranking *ranking)
{
    struct function_facts *facts = study_functions(graph);
    for (size_t i = 0; i < paths->list.count; i++) {
        const struct segment_path *path = &paths->list.items[i];
        const struct block *start = &graph->blocks.items[path->start];
        struct ranked ranked = {IN_NO_LOOP,
                                facts[start->function].priority,
                                0,
                                {paths->entries.items + path->first_entry, path->length}};
        for (uint32_t loop = start->loop; loop != GRAPH_NONE;
             loop = graph->loops.items[loop].parent)
            ranked.loop_depth++;
        if (ranked.loop_depth)
            ranked.loop_priority = path->is_whole_pass ? WHOLE_PASS_OF_LOOP : IN_LOOP;
        /* An ID is as large as one entry, so that only its count can save anything. */
        bool can_save = path->length > 1 || path->is_whole_pass;
        if (can_save && facts[start->function].branches && is_visible(graph, ranked.span))
            ARRAY_PUSH(ranking->list, ranked);
    }
    free(facts);
    if (ranking->list.count)
        qsort(ranking->list.items, ranking->list.count, sizeof(struct ranked), compare_ranked);
}

static bool shares_a_transfer(const struct choice *choice, struct span span)
{
    for (uint32_t i = 0; i < choice->count; i++)
        for (size_t j = 0; j < choice->paths[i].length; j++)
            for (size_t k = 0; k < span.length; k++)
                if (choice->paths[i].entries[j] == span.entries[k])
                    return true;
    return false;
}

static void take(const struct ranking *ranking, const struct selection *selection,
                 bool (*clashes)(const struct choice *, struct span), struct choice *choice)
{
    for (size_t i = 0; i < ranking->list.count && choice->count < selection->count; i++) {
        struct span span = ranking->list.items[i].span;
        if (choice_has_room(choice, selection, span.length) && !clashes(choice, span))
            choice->paths[choice->count++] = span;
    }
}

bool select_static(const struct selection *selection, const struct image *image,
                   enum board_id board, struct subpaths *subpaths, struct error *error)
{
    struct selection complete = *selection;
    struct graph *graph =
        selection_complete(&complete, board, error) ? graph_create(image, board, error) : NULL;
    if (!graph)
        return false;
    struct segment_paths paths = {0};
    struct ranking ranking = {0};
    segment_paths_find(&paths, graph, complete.max_length);
    rank(graph, &paths, &ranking);

    /* First cover as much of the program as can be, then fill up with other ways through it. */
    struct choice choice = {0};
    take(&ranking, &complete, shares_a_transfer, &choice);
    take(&ranking, &complete, choice_overlaps, &choice);
    choice_to_subpaths(&choice, subpaths);

    free(ranking.list.items);
    segment_paths_free(&paths);
    graph_destroy(graph);
    return true;
}
