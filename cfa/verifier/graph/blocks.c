/* Cuts the explored instructions into functions and basic blocks, and joins those by edges. */
#include <stdlib.h>

#include "cfa/verifier/graph/code.h"
#include "speccfa/entry.h"

static void add_function(struct code *code, uint32_t address)
{
    struct graph *graph = code->graph;
    const struct symbol *symbol = image_symbol_at(graph->image, address);
    ARRAY_PUSH(graph->functions,
               (struct function){.name = symbol && symbol->address == address ? symbol->name : NULL,
                                 .start = address,
                                 .first_block = (uint32_t)graph->blocks.count,
                                 .is_handler = code_has_mark(code, address, MARK_HANDLER)});
}

static bool continues_block(struct code *code, const struct block *block)
{
    if (block->flow != FLOW_ON || !code_has_mark(code, block->end, MARK_REACHED))
        return false;
    /* A block logs itself at most once. */
    if (block->entry && code_instruction(code, block->end)->logs_itself)
        code->marks[code_slot(code, block->end)] |= MARK_LEADER;
    return !code_has_mark(code, block->end, MARK_LEADER);
}

static void add_block(struct code *code, uint32_t address)
{
    struct graph *graph = code->graph;
    if (graph->functions.count == 0 || code_has_mark(code, address, MARK_ENTRY))
        add_function(code, address);
    struct block block = {.start = address,
                          .end = address,
                          .function = (uint32_t)graph->functions.count - 1,
                          .loop = GRAPH_NONE,
                          .first_instruction = (uint32_t)graph->instructions.count};
    do {
        const struct instruction *instruction = code_instruction(code, block.end);
        ARRAY_PUSH(graph->instructions, block.end);
        block.instruction_count++;
        block.last = block.end;
        block.end += instruction->size;
        block.flow = instruction->flow;
        block.is_indirect = instruction->is_indirect;
        if (instruction->logs_itself)
            block.entry = block.last;
    } while (continues_block(code, &block));
    ARRAY_PUSH(graph->blocks, block);

    struct function *function = &graph->functions.items[block.function];
    function->block_count++;
    function->end = MAX(function->end, block.end);
}

static void add_edge(struct code *code, struct block *from, enum edge_kind kind, uint32_t address)
{
    struct graph *graph = code->graph;
    if (!code_has_mark(code, address, MARK_LEADER))
        return;
    struct edge edge = {kind, (uint32_t)(graph_block_at(graph, address) - graph->blocks.items), 0};
    if (code_instruction(code, from->last)->is_logged && kind != EDGE_AFTER_CALL)
        edge.entry = graph->board == BOARD_ACFA
                         ? entry_make((uint16_t)from->last, (uint16_t)address)
                         : address;
    ARRAY_PUSH(graph->edges, edge);
    from->edge_count++;
}

static void add_edges(struct code *code, struct block *block)
{
    const struct addresses *targets = &code_instruction(code, block->last)->targets;
    block->first_edge = (uint32_t)code->graph->edges.count;
    for (size_t i = 0; i < targets->list.count; i++)
        add_edge(code, block, block->flow == FLOW_CALL ? EDGE_CALL : EDGE_JUMP,
                 targets->list.items[i]);
    if (block->flow == FLOW_ON || block->flow == FLOW_BRANCH)
        add_edge(code, block, EDGE_NEXT, block->end);
    if (block->flow == FLOW_CALL)
        add_edge(code, block, EDGE_AFTER_CALL, block->end);
}

/* A counting sort: first_source[b] is block b's end until its sources are put in, backwards. */
static void index_sources(struct code *code)
{
    const struct graph *graph = code->graph;
    free(code->first_source);
    free(code->sources);
    code->first_source = memory_new(graph->blocks.count + 1, sizeof *code->first_source);
    code->sources = memory_new(graph->edges.count + 1, sizeof *code->sources);
    for (size_t i = 0; i < graph->edges.count; i++)
        code->first_source[graph->edges.items[i].to] += graph->edges.items[i].kind != EDGE_CALL;
    for (size_t i = 0; i < graph->blocks.count; i++)
        code->first_source[i + 1] += code->first_source[i];
    for (uint32_t from = 0; from < graph->blocks.count; from++) {
        const struct block *block = &graph->blocks.items[from];
        for (uint32_t i = 0; i < block->edge_count; i++) {
            const struct edge *edge = &graph_edges(graph, block)[i];
            if (edge->kind != EDGE_CALL)
                code->sources[--code->first_source[edge->to]] = from;
        }
    }
}

void code_cut_blocks(struct code *code)
{
    struct graph *graph = code->graph;
    graph->functions.count = graph->blocks.count = 0;
    graph->instructions.count = graph->edges.count = 0;
    for (uint32_t address = code->start; address < code->end; address += 2)
        if (code_has_mark(code, address, MARK_LEADER))
            add_block(code, address);
    for (size_t i = 0; i < graph->blocks.count; i++)
        add_edges(code, &graph->blocks.items[i]);
    index_sources(code);
}
