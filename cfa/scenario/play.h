/* The insides of struct attack, for its three parts: attack.c takes the steps on the device,
 * link.c those on the link, and timeline.c keeps the account. */
#pragma once

#include "cfa/scenario/attack.h"
#include "cfa/scenario/goal.h"

/* By the index of the scenario's step or goal. */
struct step_state {
    bool is_due;
    bool is_done;
    uint64_t visits;
    struct link_message *copy; /* of the message to replay; it points into attack.copies */
};

struct link_state {
    uint64_t reports; /* that have crossed, resent ones included */
    uint64_t requests;
    size_t report_size; /* 0 until `held` has a whole header */
    struct link_message held;
};

struct timeline {
    struct attack_outcome outcome;
    uint64_t first_in_row; /* of the accepted reports that the last event tells of */
    uint64_t entries_in_row;
    bool row_is_open;
    bool has_told_rejection;
    bool request_was_false; /* the answer to last_report */
    uint32_t last_report;
};

struct attack {
    const struct scenario *scenario;
    struct session *session;
    struct observer observer;
    struct step *steps;
    struct goal *goals;
    struct log_view *log; /* scratch */

    /* What changes as it runs. */
    struct step_state *step_states;
    bool *goals_reached;
    struct link_message *copies;
    size_t copy_count;
    struct link_state link;
    struct timeline timeline;
};

/* Does it and tells of it. False if it could not be done. */
bool play_step(struct attack *attack, size_t index, struct link_message *message);

bool tap_from_device(void *context, uint8_t byte, uint64_t cycle);
bool tap_from_verifier(void *context, const uint8_t *bytes, size_t size);

struct attack_event *timeline_add(struct attack *attack, enum attack_event_kind kind, unsigned line,
                                  const char *format, ...) PRINTF_LIKE(4, 5);
void timeline_reach_goal(struct attack *attack, size_t index, const char *proof);
void timeline_check_goals(struct attack *attack);
void timeline_check_verdict(struct attack *attack);

/* The observer's members of the same names. */
void timeline_slice(void *context, const uint32_t *entries, size_t count);
void timeline_report(void *context, const struct report *report, bool accepted);
void timeline_message(void *context, bool from_device, const uint8_t *bytes, size_t size);
void timeline_violation(void *context, const struct violation *violation);
