#include "cfa/verifier/graph/graph.h"

#include <stdlib.h>

#include "cfa/verifier/graph/code.h"
#include "emu/core/sorted.h"

/* Without symbols each round finds one more level of calls. */
enum { MOST_ROUNDS = 64 };

static void mark_reachable(struct graph *graph)
{
    bool *is_seen = memory_new(graph->blocks.count, sizeof *is_seen);
    struct addresses waiting = {0};
    ARRAY_PUSH(waiting.list, graph->start_block);
    for (size_t i = 0; i < graph->functions.count; i++)
        if (graph->functions.items[i].is_handler)
            ARRAY_PUSH(waiting.list, graph->functions.items[i].first_block);

    while (waiting.list.count) {
        uint32_t index = waiting.list.items[--waiting.list.count];
        if (is_seen[index])
            continue;
        is_seen[index] = true;
        const struct block *block = &graph->blocks.items[index];
        graph->functions.items[block->function].is_reachable = true;
        for (uint32_t i = 0; i < block->edge_count; i++)
            ARRAY_PUSH(waiting.list, graph_edges(graph, block)[i].to);
    }
    free(waiting.list.items);
    free(is_seen);
}

static bool build(struct code *code, struct error *error)
{
    struct graph *graph = code->graph;
    if (!code->dialect->open(code, error))
        return false;
    if (!code_holds(code, code->entry))
        return error_set(error, "the image has no code at %x, where attestation starts",
                         code->entry);

    bool changed = true;
    for (unsigned round = 1; changed; round++) {
        code_explore(code);
        code_cut_blocks(code);
        if (round == MOST_ROUNDS)
            break;
        if (!code_resolve_targets(code, &changed))
            return error_set(error, "the program has too many indirect targets to make a graph of");
    }
    graph->start_block = (uint32_t)(graph_block_at(graph, code->entry) - graph->blocks.items);
    code_find_loops(code);
    mark_reachable(graph);
    return true;
}

struct graph *graph_create(const struct image *image, enum board_id board, struct error *error)
{
    struct graph *graph = memory_new(1, sizeof *graph);
    graph->board = board;
    graph->image = image;
    struct code code = {.dialect = board == BOARD_ACFA ? &msp430_dialect : &thumb_dialect,
                        .graph = graph};
    code_load(&code, image);
    bool ok = build(&code, error);
    if (code.dialect->close)
        code.dialect->close(&code);
    code_free(&code);
    if (ok)
        return graph;
    graph_destroy(graph);
    return NULL;
}

void graph_destroy(struct graph *graph)
{
    if (!graph)
        return;
    free(graph->functions.items);
    free(graph->blocks.items);
    free(graph->instructions.items);
    free(graph->edges.items);
    free(graph->loops.items);
    free(graph);
}

const struct block *graph_block_at(const struct graph *graph, uint32_t address)
{
    size_t low = SORTED_COUNT_UP_TO(graph->blocks, start, address);
    return low && address < graph->blocks.items[low - 1].end ? &graph->blocks.items[low - 1] : NULL;
}

const struct function *graph_function_at(const struct graph *graph, uint32_t address)
{
    const struct block *block = graph_block_at(graph, address);
    return block ? &graph->functions.items[block->function] : NULL;
}

bool graph_loop_holds(const struct graph *graph, uint32_t loop, uint32_t block)
{
    uint32_t around = graph->blocks.items[block].loop;
    while (around != GRAPH_NONE && around != loop)
        around = graph->loops.items[around].parent;
    return around != GRAPH_NONE;
}
