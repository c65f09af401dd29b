#include "cfa/scenario/attack.h"

#include <stdlib.h>

#include "cfa/scenario/configure.h"
#include "cfa/scenario/play.h"

bool play_step(struct attack *attack, size_t index, struct link_message *message)
{
    timeline_check_goals(attack);

    /* The step is told of first, since what it sets off may be told of at once. */
    unsigned line = attack->scenario->steps.items[index].number;
    struct attack_event *event = timeline_add(attack, ATTACK_STEP, line, "%s", "");
    attack->step_states[index].is_done = true;

    struct deed deed;
    struct error error;
    bool ok = step_take(&attack->steps[index], attack->session, message, &deed, &error);
    if (event->kind == ATTACK_STEP)
        snprintf(event->text, sizeof event->text, "%s%.900s",
                 ok ? "" : "fails: ", ok ? deed.text : error.message);
    attack->timeline.outcome.steps_taken += ok;
    timeline_check_goals(attack);
    return ok;
}

static bool awaits(const struct attack *attack, size_t index, enum trigger trigger)
{
    return attack->steps[index].trigger == trigger && !attack->step_states[index].is_done;
}

static bool any_step_awaits(const struct attack *attack, enum trigger trigger)
{
    for (size_t i = 0; i < attack->scenario->steps.count; i++)
        if (awaits(attack, i, trigger))
            return true;
    return false;
}

static bool awaits_goal_place(const struct attack *attack, size_t index)
{
    return attack->goals[index].kind == GOAL_REACH && !attack->goals_reached[index];
}

/* Entries count once a slice has begun: while trusted code runs, the log is still the last one. */
static void watch_log(struct attack *attack)
{
    struct machine *machine = session_machine(attack->session);
    if (machine->ops->status(machine).trusted)
        return;
    machine->ops->view_log(machine, attack->log);
    for (size_t i = 0; i < attack->scenario->steps.count; i++)
        if (awaits(attack, i, AT_ENTRY) && attack->log->count >= attack->steps[i].number)
            attack->step_states[i].is_due = true;
}

static bool may_execute(void *context, uint32_t address)
{
    struct attack *attack = context;
    if (any_step_awaits(attack, AT_ENTRY))
        watch_log(attack);
    bool any_is_due = false;
    for (size_t i = 0; i < attack->scenario->steps.count; i++) {
        const struct step *step = &attack->steps[i];
        struct step_state *state = &attack->step_states[i];
        if (step->place == address && awaits(attack, i, AT_PLACE))
            state->is_due = state->visits + 1 == step->number;
        any_is_due |= state->is_due;
    }
    return !any_is_due;
}

static void count_visit(void *context, uint32_t address)
{
    struct attack *attack = context;
    for (size_t i = 0; i < attack->scenario->steps.count; i++)
        attack->step_states[i].visits += attack->steps[i].place == address;
    for (size_t i = 0; i < attack->scenario->goals.count; i++) {
        if (attack->goals[i].place == address && awaits_goal_place(attack, i)) {
            struct deed proof;
            snprintf(proof.text, sizeof proof.text, "the CPU runs %s",
                     step_describe_address(session_image(attack->session), address).text);
            timeline_reach_goal(attack, i, proof.text);
        }
    }
}

static bool has_trusted_place(const struct attack *attack)
{
    bool (*is_trusted)(uint32_t) = session_machine(attack->session)->ops->is_trusted;
    bool found = !is_trusted;
    for (size_t i = 0; !found && i < attack->scenario->steps.count; i++)
        found = attack->steps[i].trigger == AT_PLACE && is_trusted(attack->steps[i].place);
    for (size_t i = 0; !found && i < attack->scenario->goals.count; i++)
        found = attack->goals[i].kind == GOAL_REACH && is_trusted(attack->goals[i].place);
    return found;
}

/* Watching each instruction is slow, so it lasts only while something waits for one. */
static void choose_hooks(struct attack *attack)
{
    bool watches = any_step_awaits(attack, AT_PLACE) || any_step_awaits(attack, AT_ENTRY);
    for (size_t i = 0; i < attack->scenario->goals.count; i++)
        watches |= awaits_goal_place(attack, i);
    if (watches == (attack->observer.instruction != NULL))
        return;
    attack->observer.may_execute = watches ? may_execute : NULL;
    attack->observer.instruction = watches ? count_visit : NULL;
    session_observe(attack->session, &attack->observer);
}

static uint64_t act(void *context)
{
    struct attack *attack = context;
    struct machine *machine = session_machine(attack->session);
    uint64_t now = machine->ops->status(machine).cycles;
    uint64_t next = NEVER;
    for (size_t i = 0; i < attack->scenario->steps.count; i++) {
        struct step_state *state = &attack->step_states[i];
        bool is_timed = awaits(attack, i, AT_CYCLE);
        if (state->is_due || (is_timed && attack->steps[i].number <= now)) {
            state->is_due = false;
            play_step(attack, i, NULL);
        } else if (is_timed) {
            next = MIN(next, attack->steps[i].number);
        }
    }
    choose_hooks(attack);
    return next;
}

static bool may_send(void *context)
{
    return any_step_awaits(context, AT_CYCLE);
}

static void map_state(void *context, struct state_map *map)
{
    struct attack *attack = context;
    const struct scenario *scenario = attack->scenario;
    state_map_add(map, attack->step_states, scenario->steps.count * sizeof *attack->step_states);
    state_map_add(map, attack->goals_reached, scenario->goals.count * sizeof(bool));
    state_map_add(map, attack->copies, attack->copy_count * sizeof *attack->copies);
    state_map_add(map, &attack->link, sizeof attack->link);
    state_map_add(map, &attack->timeline, sizeof attack->timeline);
}

static bool parse_lines(struct attack *attack, struct error *error)
{
    const struct scenario *scenario = attack->scenario;
    for (size_t i = 0; i < scenario->steps.count; i++) {
        const struct scenario_line *line = &scenario->steps.items[i];
        if (!step_parse(&attack->steps[i], line->text, attack->session, error))
            return scenario_locate(scenario, line, error);
        attack->copy_count += attack->steps[i].action == ACTION_REPLAY;
    }
    for (size_t i = 0; i < scenario->goals.count; i++) {
        const struct scenario_line *line = &scenario->goals.items[i];
        if (!goal_parse(&attack->goals[i], line->text, attack->session, error))
            return scenario_locate(scenario, line, error);
    }

    struct link_message *copy = attack->copies = memory_new(attack->copy_count, sizeof *copy);
    for (size_t i = 0; i < scenario->steps.count; i++)
        if (attack->steps[i].action == ACTION_REPLAY)
            attack->step_states[i].copy = copy++;
    return true;
}

struct attack *attack_create(const struct scenario *scenario, struct session *session,
                             struct error *error)
{
    struct attack *attack = memory_new(1, sizeof *attack);
    attack->scenario = scenario;
    attack->session = session;
    attack->steps = memory_new(scenario->steps.count, sizeof *attack->steps);
    attack->step_states = memory_new(scenario->steps.count, sizeof *attack->step_states);
    attack->goals = memory_new(scenario->goals.count, sizeof *attack->goals);
    attack->goals_reached = memory_new(scenario->goals.count, sizeof(bool));
    attack->log = memory_new(1, sizeof *attack->log);
    attack->timeline.outcome.steps = scenario->steps.count;
    attack->timeline.outcome.goals = scenario->goals.count;
    if (!parse_lines(attack, error)) {
        attack_destroy(attack);
        return NULL;
    }

    attack->observer = (struct observer){
        .context = attack,
        .slice = timeline_slice,
        .report = timeline_report,
        .message = timeline_message,
        .violation = timeline_violation,
        .from_device = any_step_awaits(attack, AT_REPORT) ? tap_from_device : NULL,
        .from_verifier = any_step_awaits(attack, AT_REQUEST) ? tap_from_verifier : NULL,
        .act = act,
        .may_send = may_send,
        .map_state = map_state,
        .skims_trusted = !has_trusted_place(attack),
    };
    session_observe(session, &attack->observer);
    return attack;
}

void attack_destroy(struct attack *attack)
{
    if (!attack)
        return;
    if (attack->observer.context)
        session_forget(attack->session, &attack->observer);
    free(attack->steps);
    free(attack->step_states);
    free(attack->goals);
    free(attack->goals_reached);
    free(attack->copies);
    free(attack->log);
    free(attack);
}

void attack_finish(struct attack *attack)
{
    timeline_check_goals(attack);
    timeline_check_verdict(attack);
}

const struct attack_outcome *attack_outcome(struct attack *attack)
{
    if (session_result(attack->session)->end != RUN_GOING)
        attack_finish(attack);
    return &attack->timeline.outcome;
}

bool attack_line_is_done(const struct attack *attack, unsigned line)
{
    const struct scenario *scenario = attack->scenario;
    for (size_t i = 0; i < scenario->steps.count; i++)
        if (scenario->steps.items[i].number == line)
            return attack->step_states[i].is_done;
    for (size_t i = 0; i < scenario->goals.count; i++)
        if (scenario->goals.items[i].number == line)
            return attack->goals_reached[i];
    return false;
}
