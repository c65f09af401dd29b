/* Watches a session run forwards, and tells the moments at which a move would stop. */
#pragma once

#include "cfa/debugger/debugger.h"

struct spotter {
    struct session *session;
    ARRAY(uint32_t) breakpoints;
    ARRAY(struct watchpoint) watchpoints;

    enum goal goal;
    bool goal_happened;
    bool watch_struck; /* since the last instruction started */
    struct watchpoint watch;
    /* It has watched for long enough to miss nothing from the next instruction on. */
    bool primed;

    uint64_t matches;
    bool matches_are_stale;
    struct log_view view;
    struct observer observer;
};

/* Forgets all that it saw, and starts from the session's present state. */
void spotter_reset(struct spotter *spotter, enum goal goal);
bool spotter_has_work(const struct spotter *spotter);
/* Whether it would miss no stop if it saw only some of the trusted instructions. */
bool spotter_can_skim(const struct spotter *spotter);

/* Before each instruction: STOP_GOAL, STOP_BREAKPOINT, or STOP_BUDGET for neither. */
enum stop_reason spotter_judge(struct spotter *spotter, const struct machine_status *status);

/* The index of the breakpoint at an address, or their count. */
size_t spotter_find_breakpoint(const struct spotter *spotter, uint32_t address);
