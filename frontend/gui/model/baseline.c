#include "frontend/gui/model/baseline.h"

#include <stdlib.h>

void baseline_start(struct baseline *baseline, const struct run_spec *spec)
{
    baseline->spec = run_spec_copy(spec);
    baseline->spec->subpaths.count = 0;
    baseline->state = BASELINE_RUNNING;
}

static void drop_session(struct baseline *baseline, enum baseline_state state)
{
    if (baseline->session)
        session_destroy(baseline->session);
    baseline->session = NULL;
    baseline->changes_made = 0;
    baseline->state = state;
}

void baseline_free(struct baseline *baseline)
{
    drop_session(baseline, BASELINE_NONE);
    if (baseline->spec)
        run_spec_destroy(baseline->spec);
    free(baseline->changes.items);
}

void baseline_change_input(struct baseline *baseline, struct input_change change)
{
    if (!baseline->spec)
        return;
    while (baseline->changes.count &&
           baseline->changes.items[baseline->changes.count - 1].world_time > change.world_time)
        baseline->changes.count--;
    ARRAY_PUSH(baseline->changes, change);
    drop_session(baseline, BASELINE_RUNNING);
}

/* Makes the changes that are due, and returns how many cycles the next is away at the least. */
static uint64_t make_changes(struct baseline *baseline, uint64_t world_time)
{
    struct machine *machine = session_machine(baseline->session);
    for (; baseline->changes_made < baseline->changes.count; baseline->changes_made++) {
        struct input_change change = baseline->changes.items[baseline->changes_made];
        if (change.world_time > world_time)
            return change.world_time - world_time;
        world_set_input(session_world(baseline->session), change.index, change.value);
        machine->ops->pins_changed(machine);
    }
    return UINT64_MAX;
}

void baseline_advance(struct baseline *baseline, uint64_t cycles)
{
    struct error error;
    if (!baseline->session && !(baseline->session = session_create(baseline->spec, &error))) {
        baseline->state = BASELINE_NONE;
        return;
    }
    struct machine *machine = session_machine(baseline->session);
    struct machine_status now = machine->ops->status(machine);
    uint64_t until_change = make_changes(baseline, now.world_time);
    enum run_end end = session_run(baseline->session, now.cycles + MIN(cycles, until_change));
    if (end == RUN_GOING)
        return;
    const struct run_result *result = session_result(baseline->session);
    baseline->log_bytes = result->log_bytes;
    baseline->seconds = result->status.seconds;
    drop_session(baseline, end == RUN_FINISHED ? BASELINE_MEASURED : BASELINE_NONE);
}
