#include "frontend/gui/model/trail.h"

#include <stdlib.h>
#include <string.h>

static struct trail_marks new_marks(const struct graph *graph, size_t *bytes)
{
    size_t count = 2 + graph->functions.count + graph->blocks.count + graph->edges.count;
    *bytes = count * sizeof(uint32_t);
    struct trail_marks marks = {.block = memory_new(count, sizeof(uint32_t))};
    marks.edge = marks.block + 1;
    marks.last_block = marks.edge + 1;
    marks.visits = marks.last_block + graph->functions.count;
    marks.passes = marks.visits + graph->blocks.count;
    for (uint32_t *mark = marks.block; mark < marks.visits; mark++)
        *mark = GRAPH_NONE;
    return marks;
}

static uint32_t edge_between(const struct graph *graph, uint32_t from, uint32_t to)
{
    if (from == GRAPH_NONE)
        return GRAPH_NONE;
    const struct block *block = &graph->blocks.items[from];
    for (uint32_t i = 0; i < block->edge_count; i++)
        if (graph_edges(graph, block)[i].to == to && graph_edges(graph, block)[i].kind != EDGE_CALL)
            return block->first_edge + i;
    return GRAPH_NONE;
}

static void forget_call(const struct graph *graph, const struct trail_marks *marks,
                        const struct function *function)
{
    for (uint32_t i = function->first_block; i < function->first_block + function->block_count;
         i++) {
        const struct block *block = &graph->blocks.items[i];
        marks->visits[i] = 0;
        memset(&marks->passes[block->first_edge], 0, block->edge_count * sizeof(uint32_t));
    }
}

static void mark(const struct trail *trail, const struct trail_marks *marks, uint32_t address)
{
    const struct graph *graph = trail->graph;
    if (address < trail->lowest || address > trail->highest)
        return;
    if (*marks->block != GRAPH_NONE) {
        const struct block *current = &graph->blocks.items[*marks->block];
        if (address > current->start && address < current->end)
            return;
    }
    const struct block *block = graph_block_at(graph, address);
    if (!block)
        return;
    uint32_t index = (uint32_t)(block - graph->blocks.items);
    *marks->block = index;
    if (address != block->start)
        return;

    const struct function *function = &graph->functions.items[block->function];
    *marks->edge = edge_between(graph, marks->last_block[block->function], index);
    if (*marks->edge != GRAPH_NONE)
        marks->passes[*marks->edge]++;
    else if (index == function->first_block)
        forget_call(graph, marks, function);
    marks->last_block[block->function] = index;
    marks->visits[index]++;
}

static void on_instruction(void *context, uint32_t address)
{
    struct trail *trail = context;
    mark(trail, &trail->executed, address);
}

static void map_state(void *context, struct state_map *map)
{
    struct trail *trail = context;
    state_map_add(map, trail->executed.block, trail->bytes);
}

void trail_start(struct trail *trail, const struct graph *graph, struct session *session)
{
    trail->graph = graph;
    trail->lowest = graph->blocks.items[0].start;
    trail->highest = graph->blocks.items[graph->blocks.count - 1].last;
    trail->executed = new_marks(graph, &trail->bytes);
    trail->shown = new_marks(graph, &trail->bytes);
    trail->observer = (struct observer){.context = trail,
                                        .instruction = on_instruction,
                                        .skims_trusted = true,
                                        .map_state = map_state};
    session_observe(session, &trail->observer);
}

void trail_free(struct trail *trail)
{
    free(trail->executed.block);
    free(trail->shown.block);
}

void trail_show(struct trail *trail, uint32_t pc)
{
    memcpy(trail->shown.block, trail->executed.block, trail->bytes);
    mark(trail, &trail->shown, pc);
}
