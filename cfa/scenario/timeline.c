/* The account of an attack. Goals are looked at only at moments of the run itself, so the account
 * does not depend on where the run was paused. */
#include <inttypes.h>
#include <stdarg.h>
#include <string.h>

#include "cfa/scenario/play.h"

/* When the account is full, the last event makes way for each new one. */
struct attack_event *timeline_add(struct attack *attack, enum attack_event_kind kind, unsigned line,
                                  const char *format, ...)
{
    struct attack_outcome *outcome = &attack->timeline.outcome;
    struct machine *machine = session_machine(attack->session);
    if (outcome->event_count == ATTACK_KEPT_EVENTS)
        outcome->events_left_out++;
    else
        outcome->event_count++;
    attack->timeline.row_is_open = false;

    struct attack_event *event = &outcome->events[outcome->event_count - 1];
    *event = (struct attack_event){kind, machine->ops->status(machine).cycles, .line = line};
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(event->text, sizeof event->text, format, arguments);
    va_end(arguments);
    return event;
}

static void credit(struct attack *attack, struct attack_event *event, const char *mechanism)
{
    event->mechanism = mechanism;
    if (!attack->timeline.outcome.detected_by)
        attack->timeline.outcome.detected_by = mechanism;
}

void timeline_reach_goal(struct attack *attack, size_t index, const char *proof)
{
    attack->goals_reached[index] = true;
    attack->timeline.outcome.goals_reached++;
    timeline_add(attack, ATTACK_GOAL, attack->scenario->goals.items[index].number, "%s", proof);
}

void timeline_check_goals(struct attack *attack)
{
    struct deed proof;
    for (size_t i = 0; i < attack->scenario->goals.count; i++)
        if (!attack->goals_reached[i] && goal_holds(&attack->goals[i], attack->session, &proof))
            timeline_reach_goal(attack, i, proof.text);
}

void timeline_check_verdict(struct attack *attack)
{
    const struct peer_result *verifier = &session_result(attack->session)->verifier;
    if (verifier->verdict != VERDICT_REJECTED || attack->timeline.has_told_rejection)
        return;
    attack->timeline.has_told_rejection = true;
    timeline_check_goals(attack);
    credit(attack, timeline_add(attack, ATTACK_DETECTION, 0, "%s", verifier->rejection.reason),
           verifier->rejection.check);
}

void timeline_slice(void *context, const uint32_t *entries, size_t count)
{
    (void)entries;
    (void)count;
    timeline_check_goals(context);
}

static const char *describe_cause(const struct report *report)
{
    switch (report->cause) {
    case REPORT_BOOT: return report->number ? "after a reset" : "at power-on";
    case REPORT_FULL: return "because the log is full";
    case REPORT_DONE: return "because the program has ended";
    case REPORT_DEADLINE: return "because the deadline has passed";
    default: return "because trusted code stopped the program";
    }
}

void timeline_report(void *context, const struct report *report, bool accepted)
{
    struct attack *attack = context;
    struct timeline *timeline = &attack->timeline;
    bool is_routine =
        accepted && (report->cause == REPORT_FULL || report->cause == REPORT_DEADLINE);
    timeline_check_goals(attack);
    if (is_routine && timeline->row_is_open) {
        struct attack_event *event = &timeline->outcome.events[timeline->outcome.event_count - 1];
        timeline->entries_in_row += report->count;
        snprintf(event->text, sizeof event->text,
                 "reports %" PRIu64 " to %u arrive with %" PRIu64 " entries, and pass",
                 timeline->first_in_row, report->number, timeline->entries_in_row);
        return;
    }
    timeline_add(attack, ATTACK_REPORT, 0, "report %u arrives %s, with %zu %s%s", report->number,
                 describe_cause(report), report->count, report->count == 1 ? "entry" : "entries",
                 accepted && report->count ? " in which the verifier finds no fault" : "");
    timeline->row_is_open = is_routine;
    timeline->first_in_row = report->number;
    timeline->entries_in_row = report->count;
}

/* A device says nothing about a request that it refuses. It only sends its report again. */
void timeline_message(void *context, bool from_device, const uint8_t *bytes, size_t size)
{
    struct attack *attack = context;
    struct timeline *timeline = &attack->timeline;
    struct wire_report report;
    if (!from_device)
        timeline_check_verdict(attack);
    if (!from_device || size < sizeof report)
        return;

    memcpy(&report, bytes, sizeof report);
    if (timeline->request_was_false && report.number == timeline->last_report && report.attempt) {
        struct attack_event *event = timeline_add(
            attack, ATTACK_DETECTION, 0,
            "the device got no request that was authentic and fresh, so it changed nothing and "
            "has sent report %u again",
            report.number);
        credit(attack, event, "request-authentication");
    }
    timeline->request_was_false = false;
    timeline->last_report = report.number;
}

void timeline_violation(void *context, const struct violation *violation)
{
    struct attack *attack = context;
    struct attack_event *event =
        timeline_add(attack, ATTACK_DETECTION, 0, "%s", violation->explanation);
    credit(attack, event, violation->rule);
}
