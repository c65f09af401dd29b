/* The paper's segments of a program, and the ways through them. A segment has only forward edges:
 * it ends where a loop is entered, goes round or is left, and at a call or a return. One whose only
 * successor is known, as after a direct call and the return from it, is joined with that. */
#pragma once

#include "cfa/verifier/graph/graph.h"

struct segment_path {
    uint32_t start;     /* a block */
    bool is_whole_pass; /* of a loop, so that its repeats become a count */
    size_t first_entry;
    uint32_t length;
};

/* All zeroes is none. */
struct segment_paths {
    ARRAY(struct segment_path) list;
    ARRAY(uint32_t) entries;
};

/* Those in reachable code that log at most `max_length` entries. Ways out of a loop are left out,
 * and a segment with very many ways gives only its first few hundred. */
void segment_paths_find(struct segment_paths *paths, const struct graph *graph,
                        uint32_t max_length);
void segment_paths_free(struct segment_paths *paths);
