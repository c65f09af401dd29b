/* The inside of struct path: the walk itself, its loop bounds and the words for a rejection. */
#pragma once

#include "cfa/verifier/graph/moves.h"
#include "cfa/verifier/path.h"

enum flaw {
    FLAW_NONE,
    FLAW_NO_EDGE,
    FLAW_WRONG_RETURN,
    FLAW_TOO_DEEP,
    FLAW_LOOP_BOUND,
    FLAW_WRONG_RESUME,
    FLAW_GARBLED_WAKE,
    FLAW_PAST_END, /* those above, and this, are of one transfer */
    FLAW_EARLY_END,
    FLAW_LOST_TRANSFERS,
    FLAW_RESET,
};

/* Set in a frame's address on acfa, so that only RETI fits it. */
enum { FRAME_INTERRUPT = 0x10000 };

struct frame {
    uint32_t address;
    uint32_t place;
};

/* A bounded loop that has gone round and not been left, in the call at `depth`. */
struct open_loop {
    uint32_t watched;
    uint32_t depth;
    uint64_t rounds;
};

enum { MOST_OPEN_LOOPS = 64 };

struct open_loops {
    size_t count;
    struct open_loop items[MOST_OPEN_LOOPS];
};

struct bounds {
    size_t count;
    uint32_t loops[MOVES_MAX_WATCHED];
    uint64_t limits[MOVES_MAX_WATCHED];
};

struct walk {
    uint32_t place;
    uint32_t depth; /* frames[0] is the trusted firmware's call of the program */
    uint64_t transfers;
    uint64_t interrupted_at; /* `transfers` just after the last interrupt */
    struct open_loops open;

    enum flaw flaw;
    uint32_t bad_entry;
    uint32_t bad_loop; /* an index into the bounds */
    size_t position;
    struct rejection rejection; /* final once it has a check */
    struct frame frames[];
};

struct path {
    struct graph *graph;
    struct moves moves;
    struct source_lines lines;
    struct bounds bounds;
    bool accept_resets;
    bool mend_errata;
    uint32_t most_depth;
    struct walk *walk;
};

void walk_restart(const struct path *path);
/* Each is false once it has set the walk's flaw. The first says how many entries were legal. */
bool walk_entries(const struct path *path, const uint32_t *entries, size_t count, size_t *done);
bool walk_repeats(const struct path *path, const uint32_t *entries, size_t count, uint32_t times);
/* Whether an instruction is among those that run from here before the next transfer. */
bool walk_runs_through(const struct path *path, uint32_t address);
/* The move that an entry makes from here, or NULL. */
const struct move *walk_find_move(const struct moves *moves, uint32_t place, uint32_t entry);

bool bounds_add(struct path *path, const char *text, struct error *error);

/* Puts the walk's flaw into words. */
void explain_flaw(const struct path *path, const struct report *report,
                  struct rejection *rejection);
