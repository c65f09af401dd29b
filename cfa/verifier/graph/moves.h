/* The graph as the log sees it: from each place, what can be logged next and where that leads.
 * Edges that log nothing are already followed. A place is a block, before or after its own entry.
 */
#pragma once

#include "cfa/verifier/graph/graph.h"

enum move_kind { MOVE_JUMP, MOVE_CALL, MOVE_RETURN, MOVE_INTERRUPT_RETURN };

enum { MOVES_MAX_WATCHED = 32 };

/* It fits a logged entry if (logged & mask) == entry. A return leaves its destination open. */
struct move {
    uint32_t entry;
    uint32_t mask;
    enum move_kind kind;
    uint32_t to;             /* a place; GRAPH_NONE for a return */
    uint32_t return_place;   /* of a call */
    uint32_t return_address; /* likewise */
    uint32_t repeats;        /* a bit for each watched loop that goes round on the way */
    uint32_t leaves;         /* and for each that is then left */
    uint32_t block;          /* that logs the entry */
};

struct place {
    uint32_t first_move;
    uint32_t move_count;
};

struct moves {
    const struct graph *graph;
    uint32_t start;
    uint32_t end; /* the place after the program's last transfer, which has no moves */
    struct place *places;
    ARRAY(struct move) list;
};

/* `watched` are loops. Free the moves either way. */
bool moves_build(struct moves *moves, const struct graph *graph, const uint32_t *watched,
                 size_t watched_count, struct error *error);
void moves_free(struct moves *moves);

/* Where a transfer to a block leads. */
uint32_t moves_arrival(const struct graph *graph, uint32_t block);

static inline uint32_t moves_block_of(uint32_t place)
{
    return place / 2;
}
