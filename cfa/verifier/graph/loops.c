/* Finds the loops of each function. A header is a block that one of its descendants in a
 * depth-first search leads back to, and its loop is the descendants that can reach it. */
#include <stdlib.h>

#include "cfa/verifier/graph/code.h"

struct visit {
    uint32_t number;      /* in the order of the search, from 1 */
    uint32_t last_number; /* of its descendants */
    uint32_t parent;
    uint32_t edges_done;
};

struct finder {
    const struct code *code;
    struct graph *graph;
    struct visit *visits; /* by block */
    struct addresses order;
    struct addresses waiting;
};

static void begin_visit(struct finder *finder, uint32_t block, uint32_t parent)
{
    ARRAY_PUSH(finder->order.list, block);
    finder->visits[block] =
        (struct visit){.number = (uint32_t)finder->order.list.count, .parent = parent};
}

static void search_from(struct finder *finder, uint32_t root)
{
    const struct graph *graph = finder->graph;
    begin_visit(finder, root, GRAPH_NONE);
    for (uint32_t at = root; at != GRAPH_NONE;) {
        const struct block *block = &graph->blocks.items[at];
        struct visit *visit = &finder->visits[at];
        if (visit->edges_done == block->edge_count) {
            visit->last_number = (uint32_t)finder->order.list.count;
            at = visit->parent;
            continue;
        }
        const struct edge *edge = &graph_edges(graph, block)[visit->edges_done++];
        if (edge->kind != EDGE_CALL && !finder->visits[edge->to].number &&
            graph->blocks.items[edge->to].function == block->function) {
            begin_visit(finder, edge->to, at);
            at = edge->to;
        }
    }
}

static void queue_sources(struct finder *finder, uint32_t block, const struct visit *header)
{
    const struct code *code = finder->code;
    for (uint32_t i = code->first_source[block]; i < code->first_source[block + 1]; i++) {
        uint32_t number = finder->visits[code->sources[i]].number;
        if (number >= header->number && number <= header->last_number)
            ARRAY_PUSH(finder->waiting.list, code->sources[i]);
    }
}

/* Inner loops are found first, and each joins the one around it as a whole. */
static void gather_loop(struct finder *finder, uint32_t header)
{
    struct graph *graph = finder->graph;
    queue_sources(finder, header, &finder->visits[header]);
    if (finder->waiting.list.count == 0)
        return;
    uint32_t loop = (uint32_t)graph->loops.count;
    ARRAY_PUSH(graph->loops, (struct loop){header, GRAPH_NONE});
    graph->blocks.items[header].loop = loop;

    while (finder->waiting.list.count) {
        uint32_t block = finder->waiting.list.items[--finder->waiting.list.count];
        uint32_t *outermost = &graph->blocks.items[block].loop;
        while (*outermost != GRAPH_NONE && *outermost != loop) {
            block = graph->loops.items[*outermost].header;
            outermost = &graph->loops.items[*outermost].parent;
        }
        if (*outermost == GRAPH_NONE) {
            *outermost = loop;
            queue_sources(finder, block, &finder->visits[header]);
        }
    }
}

void code_find_loops(const struct code *code)
{
    struct graph *graph = code->graph;
    struct finder finder = {.code = code, .graph = graph};
    finder.visits = memory_new(graph->blocks.count, sizeof *finder.visits);
    for (uint32_t block = 0; block < graph->blocks.count; block++)
        if (!finder.visits[block].number)
            search_from(&finder, block);
    for (size_t i = finder.order.list.count; i-- > 0;)
        gather_loop(&finder, finder.order.list.items[i]);
    free(finder.visits);
    free(finder.order.list.items);
    free(finder.waiting.list.items);
}
