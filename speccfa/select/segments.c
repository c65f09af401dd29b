#include "speccfa/select/segments.h"

#include <stdlib.h>

#include "speccfa/entry.h"
#include "speccfa/subpaths.h"

enum { MOST_STEPS = 2048, MOST_ENTRIES = 1 << 22 }; /* for a segment; for a program */

/* A call that the way has made and not returned from. */
struct call {
    const struct block *block;
    const struct call *outer;
};

struct finder {
    const struct graph *graph;
    struct segment_paths *paths;
    uint32_t max_length;
    bool *is_start; /* by block */
    ARRAY(uint32_t) starts;

    uint32_t start;
    unsigned steps_left;
    uint32_t way[SUBPATH_MAX_LENGTH + 2];
};

static void add_start(struct finder *finder, uint32_t block)
{
    if (!finder->is_start[block])
        ARRAY_PUSH(finder->starts, block);
    finder->is_start[block] = true;
}

static uint32_t block_after_call(const struct graph *graph, const struct block *call)
{
    for (uint32_t i = 0; i < call->edge_count; i++)
        if (graph_edges(graph, call)[i].kind == EDGE_AFTER_CALL)
            return graph_edges(graph, call)[i].to;
    return GRAPH_NONE;
}

/* `next` is where the program goes on, if that is known. */
static void end_way(struct finder *finder, uint32_t length, uint32_t next, const struct call *calls)
{
    struct segment_paths *paths = finder->paths;
    if (length > 0 && length <= finder->max_length && paths->entries.count < MOST_ENTRIES) {
        ARRAY_PUSH(paths->list,
                   (struct segment_path){finder->start, next == finder->start && !calls,
                                         paths->entries.count, length});
        for (uint32_t i = 0; i < length; i++)
            ARRAY_PUSH(paths->entries, finder->way[i]);
    }
    if (next != GRAPH_NONE)
        add_start(finder, next);
    for (; calls; calls = calls->outer)
        if (block_after_call(finder->graph, calls->block) != GRAPH_NONE)
            add_start(finder, block_after_call(finder->graph, calls->block));
}

static uint32_t add_entry(struct finder *finder, uint32_t length, uint32_t entry)
{
    finder->way[length] = entry;
    return length + (entry != 0);
}

static void pass_block(struct finder *finder, uint32_t index, uint32_t length,
                       const struct call *calls);

/* `from` is the last block in the same call, or NULL. */
static void arrive(struct finder *finder, const struct block *from, uint32_t to, uint32_t length,
                   const struct call *calls)
{
    const struct graph *graph = finder->graph;
    uint32_t loop = graph->blocks.items[to].loop;
    if (from && from->loop != GRAPH_NONE && !graph_loop_holds(graph, from->loop, to))
        end_way(finder, 0, to, calls);
    else if ((loop != GRAPH_NONE && graph->loops.items[loop].header == to) ||
             length >= finder->max_length)
        end_way(finder, length, to, calls);
    else
        pass_block(finder, to, length, calls);
}

static void pass_return(struct finder *finder, const struct block *block, uint32_t length,
                        const struct call *call)
{
    uint32_t to = block_after_call(finder->graph, call->block);
    uint32_t entry = finder->graph->board == BOARD_ACFA
                         ? entry_make((uint16_t)block->last, (uint16_t)call->block->end)
                         : call->block->end;
    if (to != GRAPH_NONE)
        arrive(finder, call->block, to, add_entry(finder, length, entry), call->outer);
}

static void pass_block(struct finder *finder, uint32_t index, uint32_t length,
                       const struct call *calls)
{
    const struct graph *graph = finder->graph;
    const struct block *block = &graph->blocks.items[index];
    if (finder->steps_left == 0)
        return;
    finder->steps_left--;
    length = add_entry(finder, length, block->entry);

    struct call call = {block, calls};
    bool is_open_call = block->flow == FLOW_CALL && block->is_indirect;
    if (block->flow == FLOW_RETURN && calls)
        pass_return(finder, block, length, calls);
    else if (block->edge_count == 0 || is_open_call)
        end_way(finder, length, GRAPH_NONE, is_open_call ? &call : calls);
    for (uint32_t i = 0; i < block->edge_count; i++) {
        const struct edge *edge = &graph_edges(graph, block)[i];
        if (is_open_call)
            add_start(finder, edge->to);
        else if (edge->kind == EDGE_CALL)
            arrive(finder, NULL, edge->to, add_entry(finder, length, edge->entry), &call);
        else if (edge->kind != EDGE_AFTER_CALL)
            arrive(finder, block, edge->to, add_entry(finder, length, edge->entry), calls);
    }
}

void segment_paths_find(struct segment_paths *paths, const struct graph *graph, uint32_t max_length)
{
    struct finder finder = {
        .graph = graph, .paths = paths, .max_length = MIN(max_length, SUBPATH_MAX_LENGTH)};
    finder.is_start = memory_new(graph->blocks.count, sizeof *finder.is_start);
    add_start(&finder, graph->start_block);
    for (size_t i = 0; i < graph->functions.count; i++)
        if (graph->functions.items[i].is_handler)
            add_start(&finder, graph->functions.items[i].first_block);
    for (size_t i = 0; i < graph->loops.count; i++) {
        uint32_t header = graph->loops.items[i].header;
        if (graph->functions.items[graph->blocks.items[header].function].is_reachable)
            add_start(&finder, header);
    }

    for (size_t i = 0; i < finder.starts.count; i++) {
        finder.start = finder.starts.items[i];
        finder.steps_left = MOST_STEPS;
        pass_block(&finder, finder.start, 0, NULL);
    }
    free(finder.starts.items);
    free(finder.is_start);
}

void segment_paths_free(struct segment_paths *paths)
{
    free(paths->list.items);
    free(paths->entries.items);
}
