/* Moves a session forwards and backwards in time. Going back restores a snapshot and executes
 * again from there, so it changes neither cycles nor logs.
 *
 *     struct debugger *debugger = debugger_create(session, DEBUGGER_DEFAULT_HISTORY_BYTES);
 *     debugger_set_breakpoint(debugger, address, true);
 *     while (debugger_move(debugger, GOAL_BREAKPOINT, FORWARD, 1000000).reason == STOP_BUDGET)
 *         ...draw, or look for Ctrl-C...
 *     debugger_move(debugger, GOAL_TRANSFER, BACKWARD, NEVER);
 *
 * Read the state through the session and its machine, but run and change it only from here.
 *
 * The session's observers must be in place first. They see events again when those are executed
 * again, so they must list their state in map_state(). For a growing list, listing its length is
 * enough. An observer that cannot be rewound belongs in debugger_observe_once(). */
#pragma once

#include "cfa/debugger/moment.h"
#include "cfa/session/session.h"

#define DEBUGGER_DEFAULT_HISTORY_BYTES ((size_t)64 << 20)

enum direction { FORWARD, BACKWARD };

/* Each is a set of moments, the same in both directions. Breakpoints and watchpoints always stop a
 * move too. */
enum goal {
    GOAL_BREAKPOINT,
    GOAL_INSTRUCTION,
    GOAL_APPLICATION, /* an instruction outside the TCB or the Secure world */
    GOAL_TRANSFER,    /* the first instruction after a transfer that is logged */
    GOAL_MATCH,       /* the first of the application's after a sub-path has matched */
    GOAL_SLICE,       /* the first after a slice was delivered */
};

enum stop_reason {
    STOP_BUDGET, /* not there yet: call again to go on */
    STOP_GOAL,
    STOP_BREAKPOINT,
    STOP_WATCHPOINT, /* just past the instruction, in the direction of the move */
    STOP_START,      /* there is nothing earlier */
    STOP_END,        /* session_result() says how the run ended; going back still works */
};

enum watch_kind { WATCH_WRITE = 1, WATCH_READ = 2, WATCH_ACCESS = WATCH_WRITE | WATCH_READ };

struct watchpoint {
    uint32_t address;
    uint32_t size;
    enum watch_kind kind;
};

struct stop {
    enum stop_reason reason;
    struct watchpoint watchpoint; /* the one that struck, cut down to the bytes accessed */
};

struct debugger;

/* Borrows the session, whose present state becomes the start of history. */
struct debugger *debugger_create(struct session *session, size_t history_bytes) NEVER_NULL;
void debugger_destroy(struct debugger *debugger);
struct session *debugger_session(const struct debugger *debugger);

/* Moves by at least one instruction, and by about `budget` cycles at most; NEVER for no limit. */
struct stop debugger_move(struct debugger *debugger, enum goal goal, enum direction direction,
                          uint64_t budget);

struct moment debugger_now(const struct debugger *debugger);
/* The latest moment that the run has reached. */
struct moment debugger_frontier(const struct debugger *debugger);
/* Goes to the first instruction at or after a cycle, past any breakpoint. 0 is the start. */
void debugger_seek(struct debugger *debugger, uint64_t cycle);

void debugger_set_breakpoint(struct debugger *debugger, uint32_t address, bool set);
void debugger_set_watchpoint(struct debugger *debugger, struct watchpoint watchpoint, bool set);
void debugger_clear_points(struct debugger *debugger);

/* Changes are journalled: each is made again whenever the run passes its moment. A change in the
 * past discards what came after it, later changes included. */
void debugger_set_input(struct debugger *debugger, size_t index, int32_t value);
void debugger_write_register(struct debugger *debugger, unsigned index, uint32_t value);
/* False if the machine has no such memory. */
bool debugger_write_memory(struct debugger *debugger, uint32_t address, const uint8_t *bytes,
                           size_t size);
/* As session_send_outside_input(). */
size_t debugger_send_to_device(struct debugger *debugger, const uint8_t *bytes, size_t size);

/* For an observer with effects outside the session: it sees only what lies beyond the frontier.
 * It is borrowed, and must not change the run. */
void debugger_observe_once(struct debugger *debugger, const struct observer *observer);
