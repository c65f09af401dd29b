/* Plays a scenario against a session, as one of its observers, and keeps an account of what
 * happened. It is rewound with the session, so create it before session_map_state(). */
#pragma once

#include "cfa/scenario/scenario.h"
#include "cfa/session/session.h"

enum attack_event_kind {
    ATTACK_STEP,      /* the attacker acted */
    ATTACK_GOAL,      /* harm was done */
    ATTACK_REPORT,    /* the verifier got evidence; a row of accepted reports is one event */
    ATTACK_DETECTION, /* a protection or a check struck */
};

struct attack_event {
    enum attack_event_kind kind;
    uint64_t cycle;
    unsigned line;         /* of the scenario, for a step or a goal */
    const char *mechanism; /* for a detection: a board's rule, or a check of the protocol or path */
    char text[1024];
};

enum { ATTACK_KEPT_EVENTS = 64 };

struct attack_outcome {
    const char *detected_by; /* the first mechanism that struck, or NULL */
    size_t steps;
    size_t steps_taken;
    size_t goals;
    size_t goals_reached;
    size_t event_count;
    size_t events_left_out;
    struct attack_event events[ATTACK_KEPT_EVENTS];
};

struct attack;

/* Before the session first runs. The scenario and the session must outlive the attack. NULL if a
 * line is wrong or names something that the firmware lacks. */
struct attack *attack_create(const struct scenario *scenario, struct session *session,
                             struct error *error);
void attack_destroy(struct attack *attack);

/* Brings the account up to date for a run that is given up before its end. */
void attack_finish(struct attack *attack);

/* As things stand; not to be called while the session runs. */
const struct attack_outcome *attack_outcome(struct attack *attack);

/* Whether the step or goal on a line of the scenario has been taken or reached. */
bool attack_line_is_done(const struct attack *attack, unsigned line);
