/* The control-flow graph of an application, from its binary alone, for either board. Functions,
 * blocks and loops refer to each other by index; functions and blocks are in order of address.
 *
 *     const struct function *function = graph_function_at(graph, pc);
 *     for (uint32_t i = 0; i < function->block_count; i++) {
 *         const struct block *block = &graph->blocks.items[function->first_block + i];
 *         for (uint32_t j = 0; j < block->edge_count; j++)
 *             ... graph_edges(graph, block)[j].to ...
 *     }
 */
#pragma once

#include "emu/image/image.h"

#define GRAPH_NONE UINT32_MAX

/* What an instruction does with control. On stm32l552 a gateway counts as what it stands for. */
enum flow {
    FLOW_ON, /* runs on into the next instruction */
    FLOW_JUMP,
    FLOW_BRANCH, /* a conditional jump */
    FLOW_CALL,
    FLOW_RETURN,
    FLOW_INTERRUPT_RETURN,
    FLOW_STOP, /* no instruction, or a transfer that the log would miss */
};

enum edge_kind {
    EDGE_NEXT, /* running on, or a branch that is not taken */
    EDGE_JUMP, /* also a taken branch, a table's case and a tail call */
    EDGE_CALL,
    EDGE_AFTER_CALL, /* from a call to where it returns */
};

struct edge {
    enum edge_kind kind;
    uint32_t to;    /* a block, which may be another function's */
    uint32_t entry; /* what taking the edge adds to the log, or 0 */
};

struct block {
    uint32_t start;
    uint32_t last;    /* the address of its last instruction */
    uint32_t end;     /* just after that */
    enum flow flow;   /* of the last instruction */
    bool is_indirect; /* its targets come from a table or a pointer */
    uint32_t entry;   /* stm32l552: what its call of SECURE_log_cond_br logs, or 0 */
    uint32_t function;
    uint32_t loop; /* the innermost, or GRAPH_NONE */
    uint32_t first_instruction;
    uint32_t instruction_count;
    uint32_t first_edge;
    uint32_t edge_count;
};

struct function {
    const char *name; /* NULL without symbols */
    uint32_t start;
    uint32_t end;
    uint32_t first_block; /* which is its entry */
    uint32_t block_count;
    bool is_handler;   /* acfa: an interrupt vector names it */
    bool is_reachable; /* from the start or a handler */
};

struct loop {
    uint32_t header; /* the block that each pass begins with */
    uint32_t parent; /* the loop around it, or GRAPH_NONE */
};

struct graph {
    enum board_id board;
    const struct image *image;
    uint32_t start_block; /* where attestation begins */
    uint32_t region_end;  /* acfa: ER_max */
    ARRAY(struct function) functions;
    ARRAY(struct block) blocks;
    ARRAY(uint32_t) instructions; /* their addresses */
    ARRAY(struct edge) edges;
    ARRAY(struct loop) loops;
};

/* The image must outlive the graph. Trusted firmware in it is left out. */
struct graph *graph_create(const struct image *image, enum board_id board, struct error *error);
void graph_destroy(struct graph *graph);

/* NULL if no block holds the address. */
const struct block *graph_block_at(const struct graph *graph, uint32_t address);
const struct function *graph_function_at(const struct graph *graph, uint32_t address);

/* Whether a block is in a loop, or in one inside it. */
bool graph_loop_holds(const struct graph *graph, uint32_t loop, uint32_t block);

static inline const struct edge *graph_edges(const struct graph *graph, const struct block *block)
{
    return &graph->edges.items[block->first_edge];
}
