/* The path that the latest call of each function has taken through its control-flow graph. */
#pragma once

#include "cfa/session/session.h"
#include "cfa/verifier/graph/graph.h"

/* Views into one block of memory, so that it is rewound as one region. */
struct trail_marks {
    uint32_t *block;      /* the one being executed, or GRAPH_NONE */
    uint32_t *edge;       /* the one that led to it, or GRAPH_NONE */
    uint32_t *last_block; /* by function */
    uint32_t *visits;     /* by block */
    uint32_t *passes;     /* by edge */
};

struct trail {
    const struct graph *graph;
    struct observer observer;
    uint32_t lowest, highest; /* of the addresses that blocks start at */
    size_t bytes;
    struct trail_marks executed;
    struct trail_marks shown; /* with the instruction that is about to start */
};

/* The graph has at least one block. All zeroes may be freed. */
void trail_start(struct trail *trail, const struct graph *graph, struct session *session);
void trail_free(struct trail *trail);
void trail_show(struct trail *trail, uint32_t pc);
