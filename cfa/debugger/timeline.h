/* A session that can be put at any moment of its run. It takes checkpoints as it goes, makes the
 * journal's changes as it passes them, and keeps what is executed again from those observers that
 * have seen it. */
#pragma once

#include "cfa/debugger/checkpoints.h"
#include "cfa/debugger/journal.h"

/* Asked once before each instruction, with timeline.now up to date. True stops there. */
struct lookout {
    void *context;
    bool (*stops)(void *context, const struct machine_status *status);
    bool skims_trusted; /* as an observer's */
};

struct timeline {
    struct session *session;
    struct moment start;
    struct moment now;
    struct moment frontier;
    struct checkpoints checkpoints;
    struct journal journal;
    const struct observer *one_time_observers[SESSION_MAX_OBSERVERS];
    size_t one_time_count;
    bool at_frontier; /* and so those observers are attached */

    /* While the session runs. */
    struct observer brake;
    struct moment waypoint;
    const struct lookout *lookout;
    bool spotted;
};

/* The timeline must not move afterwards. */
void timeline_init(struct timeline *timeline, struct session *session, size_t history_bytes);
void timeline_free(struct timeline *timeline);

/* A target is a moment that the run has, or one of these. */

/* The first boundary at or after a cycle. */
static inline struct moment timeline_cycle(uint64_t cycle)
{
    return (struct moment){.cycles = cycle};
}

/* The first instruction at or after a cycle, unless the CPU sleeps on for a while. */
static inline struct moment timeline_instruction(uint64_t cycle)
{
    return (struct moment){.cycles = cycle, .at_instruction = true};
}

/* Runs forwards to the target or the end. True if the lookout, which may be NULL, stopped it. */
bool timeline_advance(struct timeline *timeline, struct moment target,
                      const struct lookout *lookout);
/* Goes to the target by the quickest way, in either direction. */
void timeline_seek(struct timeline *timeline, struct moment target);

/* As journal_record(). */
bool timeline_change(struct timeline *timeline, struct change *change);
void timeline_observe_once(struct timeline *timeline, const struct observer *observer);
