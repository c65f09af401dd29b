/* Judges the path that a log stands for. It expands each report and walks it through the
 * program's control-flow graph, with a shadow stack that lasts across slices and interrupts.
 *
 * The checks, as named in struct rejection:
 *     control-flow-graph   a transfer is no edge of the graph, or cannot follow the one before
 *     shadow-stack         a return goes elsewhere than to its caller
 *     loop-bound           a loop ran more often than it was allowed to
 *     end-of-path          the log stops before the program does, or goes on after it
 *     log-format           an unknown sub-path ID, or a count that follows none
 *     lost-transfers       acfa: the log stayed full (erratum E1), or garbled an interrupt (E8)
 *     reset                the device was reset; the path up to there was legal */
#pragma once

#include "cfa/verifier/graph/graph.h"
#include "cfa/verifier/peer.h"
#include "emu/image/source_lines.h"

/* A loop may go round `limit` times each time that it is entered. As text, PLACE=LIMIT:
 *
 *     dispense=400        each outermost loop of a function
 *     pump.c:57=400       the innermost loop that has code of this line
 *     0xe1a4=400          the innermost loop around an address; also dispense+0x1c */
struct loop_bound {
    char place[160];
    uint64_t limit;
};

bool loop_bound_parse(const char *text, struct loop_bound *bound, struct error *error);

struct path_config {
    enum board_id board;
    const struct image *image; /* outlives the path */
    const char *const *bounds; /* as text */
    size_t bound_count;
    bool accept_resets; /* after a reset the walk starts again, instead of rejecting */
    bool mend_errata;   /* the hardware is known not to have erratum E1 */
};

struct path;

/* NULL if the image has no program to start from, or a bound names no loop. */
struct path *path_create(const struct path_config *config, struct error *error);
void path_destroy(struct path *path);

/* Give it every report, in order. A REPORT_BOOT after the first report is a reset, and a
 * REPORT_DONE must end the program. A rejection is final. */
bool path_judge(struct path *path, const struct report *report, struct rejection *rejection);

void path_map_state(struct path *path, struct state_map *map);

/* Where the walk stands, which after a rejection is just before the first bad transfer. */
struct path_position {
    uint64_t transfers; /* found legal so far */
    uint32_t source;    /* the instruction that was to make the next transfer */
    bool has_bad_transfer;
    uint32_t destination; /* of that */
    size_t entry;         /* its index in its report, or that of the ID that stands for it */
    size_t depth;         /* of the call stack */
};

struct path_position path_position(const struct path *path);
/* The call, or interrupted instruction, that is `level` below the top: from 0 to depth - 1. */
uint32_t path_caller(const struct path *path, size_t level);
/* For describing those addresses. */
const struct source_lines *path_lines(const struct path *path);
const struct graph *path_graph(const struct path *path);
