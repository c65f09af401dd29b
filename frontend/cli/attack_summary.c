#include "frontend/cli/attack_summary.h"

#include <inttypes.h>
#include <string.h>

#include "frontend/cli/json_text.h"
#include "frontend/cli/run_summary.h"

enum { PAGE_WIDTH = 100, TEXT_COLUMN = 24 };

static const char *const event_kinds[] = {
    [ATTACK_STEP] = "step",
    [ATTACK_GOAL] = "harm",
    [ATTACK_REPORT] = "report",
    [ATTACK_DETECTION] = "detection",
};

static const char *const event_labels[] = {
    [ATTACK_STEP] = "attacker",
    [ATTACK_GOAL] = "HARM",
    [ATTACK_REPORT] = "verifier",
    [ATTACK_DETECTION] = "CAUGHT",
};

/* Continues a line that has reached TEXT_COLUMN, and keeps to the right of that. */
static void print_wrapped(const char *text)
{
    enum { ROOM = PAGE_WIDTH - TEXT_COLUMN };
    for (int indent = 0; *text; indent = TEXT_COLUMN) {
        size_t length = strcspn(text, "\n");
        const char *space = length > ROOM ? memrchr(text, ' ', ROOM + 1) : NULL;
        if (space)
            length = (size_t)(space - text);
        printf("%*s%.*s\n", indent, "", (int)length, text);
        text += length + (text[length] != '\0');
    }
}

static void print_event(const struct attack_event *event)
{
    char text[sizeof event->text + 64];
    if (event->mechanism)
        snprintf(text, sizeof text, "by %s: %s", event->mechanism, event->text);
    else if (event->line)
        snprintf(text, sizeof text, "%s (line %u)", event->text, event->line);
    else
        snprintf(text, sizeof text, "%s", event->text);
    printf("%12" PRIu64 "  %-8s  ", event->cycle, event_labels[event->kind]);
    print_wrapped(text);
}

static void print_undone(const struct attack *attack, const struct scenario_line *lines,
                         size_t count, const char *what)
{
    for (size_t i = 0; i < count; i++)
        if (!attack_line_is_done(attack, lines[i].number))
            printf("Never %s (line %u): %s\n", what, lines[i].number, lines[i].text);
}

static void print_account(const struct scenario *scenario, struct attack *attack,
                          struct session *session)
{
    const struct attack_outcome *outcome = attack_outcome(attack);
    printf("%s on %s%s%s\n\n", scenario->name, board_name(scenario->board),
           *scenario->description ? ": " : "", scenario->description);
    if (*scenario->story)
        printf("%s\n\n", scenario->story);

    printf("%12s\n", "cycle");
    for (size_t i = 0; i < outcome->event_count; i++) {
        if (outcome->events_left_out && i + 1 == outcome->event_count)
            printf("%*s(%zu events are left out)\n", TEXT_COLUMN, "", outcome->events_left_out);
        print_event(&outcome->events[i]);
    }
    putchar('\n');
    run_summary_print(session, stdout);
    putchar('\n');

    print_undone(attack, scenario->steps.items, scenario->steps.count, "due");
    print_undone(attack, scenario->goals.items, scenario->goals.count, "reached");
    if (outcome->detected_by)
        printf("Detected by %s.", outcome->detected_by);
    else
        printf("NOT DETECTED.");
    if (outcome->goals)
        printf(" The attacker reached %zu of %zu goals.", outcome->goals_reached, outcome->goals);
    putchar('\n');
}

static json_t *event_json(const struct attack_event *event)
{
    json_t *json = json_pack("{sI ss so}", "cycle", (json_int_t)event->cycle, "kind",
                             event_kinds[event->kind], "text", json_text(event->text));
    if (event->line)
        json_object_set_new(json, "line", json_integer(event->line));
    if (event->mechanism)
        json_object_set_new(json, "mechanism", json_string(event->mechanism));
    return json;
}

static void print_json(const struct scenario *scenario, const struct attack_outcome *outcome,
                       struct session *session)
{
    json_t *events = json_array();
    for (size_t i = 0; i < outcome->event_count; i++)
        json_array_append_new(events, event_json(&outcome->events[i]));
    json_t *json = run_summary_json(session);
    json_object_update_new(
        json, json_pack("{so sb ss? sI sI sI sI so}", "scenario", json_text(scenario->name),
                        "detected", outcome->detected_by != NULL, "detected_by",
                        outcome->detected_by, "steps", (json_int_t)outcome->steps, "steps_taken",
                        (json_int_t)outcome->steps_taken, "goals", (json_int_t)outcome->goals,
                        "goals_reached", (json_int_t)outcome->goals_reached, "events", events));
    json_print(json);
}

enum exit_status attack_summary_conclude(const struct scenario *scenario, struct attack *attack,
                                         struct session *session, enum exit_status run_status,
                                         bool as_json, struct error *error)
{
    if (run_status == EXIT_BAD_INPUT)
        return run_status;
    attack_finish(attack);
    const struct attack_outcome *outcome = attack_outcome(attack);
    if (as_json)
        print_json(scenario, outcome, session);
    else
        print_account(scenario, attack, session);

    if (!outcome->detected_by)
        return run_status == EXIT_OK ? EXIT_NEGATIVE : run_status;
    if (run_status != EXIT_OK)
        fprintf(stderr, "cfasim: warning: %s\n", error->message);
    return EXIT_OK;
}
