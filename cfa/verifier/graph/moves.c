#include "cfa/verifier/graph/moves.h"

#include <stdlib.h>

/* Instrumented code passes only a few blocks between two entries. */
enum { MOST_SILENT_BLOCKS = 256, MOST_MOVES = 1 << 21 };

#define ACFA_SOURCE_MASK 0xffff0000U

struct builder {
    struct moves *moves;
    const struct graph *graph;
    const uint32_t *watched;
    size_t watched_count;
    uint32_t place;
    uint32_t *seen_from; /* by block: the last place, plus 1, whose search passed it */
    unsigned blocks_left;
};

static uint32_t place_after_entry(uint32_t block)
{
    return 2 * block + 1;
}

uint32_t moves_arrival(const struct graph *graph, uint32_t block)
{
    return graph->blocks.items[block].entry ? 2 * block : place_after_entry(block);
}

/* `to` is GRAPH_NONE for a way out of the function. */
static void cross_edge(const struct builder *builder, uint32_t to, struct move *move)
{
    const struct graph *graph = builder->graph;
    for (size_t i = 0; i < builder->watched_count; i++) {
        uint32_t loop = builder->watched[i];
        if (!graph_loop_holds(graph, loop, move->block))
            continue;
        if (to == graph->loops.items[loop].header)
            move->repeats |= 1U << i;
        else if (to == GRAPH_NONE || !graph_loop_holds(graph, loop, to))
            move->leaves |= 1U << i;
    }
}

static void add_own_entry(struct builder *builder, uint32_t block, struct move move)
{
    move.entry = builder->graph->blocks.items[block].entry;
    move.to = place_after_entry(block);
    move.block = block;
    ARRAY_PUSH(builder->moves->list, move);
}

static void add_return(struct builder *builder, const struct block *block, struct move move)
{
    move.kind = block->flow == FLOW_RETURN ? MOVE_RETURN : MOVE_INTERRUPT_RETURN;
    move.mask = builder->graph->board == BOARD_ACFA ? ACFA_SOURCE_MASK : 0;
    move.entry = block->last << 16 & move.mask;
    move.to = GRAPH_NONE;
    ARRAY_PUSH(builder->moves->list, move);
}

/* What a call does to loops is what its way back does. */
static void add_logged_edge(struct builder *builder, const struct block *block,
                            const struct edge *edge, struct move move)
{
    const struct graph *graph = builder->graph;
    move.entry = edge->entry;
    move.to =
        block->last == graph->region_end ? builder->moves->end : moves_arrival(graph, edge->to);
    if (edge->kind == EDGE_CALL) {
        const struct edge *back = &graph_edges(graph, block)[block->edge_count - 1];
        bool comes_back = back->kind == EDGE_AFTER_CALL;
        move.kind = MOVE_CALL;
        move.return_address = block->end;
        move.return_place = comes_back ? moves_arrival(graph, back->to) : builder->moves->end;
        cross_edge(builder, comes_back ? back->to : GRAPH_NONE, &move);
    } else {
        cross_edge(builder, edge->to, &move);
    }
    ARRAY_PUSH(builder->moves->list, move);
}

/* `so_far` has the block to leave, and what the way there did to loops. */
static void leave_block(struct builder *builder, struct move so_far)
{
    const struct graph *graph = builder->graph;
    const struct block *block = &graph->blocks.items[so_far.block];
    if (builder->seen_from[so_far.block] == builder->place + 1 || builder->blocks_left == 0)
        return;
    builder->seen_from[so_far.block] = builder->place + 1;
    builder->blocks_left--;

    if (block->flow == FLOW_RETURN || block->flow == FLOW_INTERRUPT_RETURN)
        add_return(builder, block, so_far);
    for (uint32_t i = 0; i < block->edge_count; i++) {
        const struct edge *edge = &graph_edges(graph, block)[i];
        struct move move = so_far;
        if (edge->entry) {
            add_logged_edge(builder, block, edge, move);
        } else if (edge->kind != EDGE_AFTER_CALL) {
            cross_edge(builder, edge->to, &move);
            move.block = edge->to;
            if (graph->blocks.items[edge->to].entry)
                add_own_entry(builder, edge->to, move);
            else
                leave_block(builder, move);
        }
    }
}

/* On stm32l552 a return fits any entry, so it must not hide the other moves from its place. */
static void put_returns_last(struct move *first, struct move *end)
{
    while (first < end) {
        if (first->mask) {
            first++;
            continue;
        }
        struct move last = *--end;
        *end = *first;
        *first = last;
    }
}

bool moves_build(struct moves *moves, const struct graph *graph, const uint32_t *watched,
                 size_t watched_count, struct error *error)
{
    *moves = (struct moves){.graph = graph,
                            .start = moves_arrival(graph, graph->start_block),
                            .end = 2 * (uint32_t)graph->blocks.count};
    moves->places = memory_new(moves->end + 1, sizeof *moves->places);
    struct builder builder = {moves, graph, watched, watched_count, 0, NULL, 0};
    builder.seen_from = memory_new(graph->blocks.count, sizeof *builder.seen_from);
    ARRAY_RESERVE(moves->list, 1);

    for (; builder.place < moves->end && moves->list.count < MOST_MOVES; builder.place++) {
        uint32_t block = moves_block_of(builder.place);
        uint32_t first = (uint32_t)moves->list.count;
        struct move blank = {.mask = UINT32_MAX, .block = block};
        builder.blocks_left = MOST_SILENT_BLOCKS;
        if (builder.place == place_after_entry(block))
            leave_block(&builder, blank);
        else if (graph->blocks.items[block].entry)
            add_own_entry(&builder, block, blank);
        put_returns_last(moves->list.items + first, moves->list.items + moves->list.count);
        moves->places[builder.place] = (struct place){first, (uint32_t)moves->list.count - first};
    }
    free(builder.seen_from);
    return builder.place == moves->end ||
           error_set(error,
                     "the program has too many branches that log nothing; is it instrumented?");
}

void moves_free(struct moves *moves)
{
    free(moves->places);
    free(moves->list.items);
}
