#include "cfa/debugger/timeline.h"

#include <assert.h>

enum {
    CHECKPOINT_CYCLES = 1 << 22,
    SETTLING_CYCLES = 256, /* more than entering an interrupt takes */
};

static struct machine_status read_status(const struct timeline *timeline)
{
    const struct machine *machine = session_machine(timeline->session);
    return machine->ops->status(machine);
}

static bool may_execute(void *context, uint32_t address)
{
    (void)address;
    struct timeline *timeline = context;
    struct machine_status status = read_status(timeline);
    struct moment here = {status.cycles, status.instructions, .at_instruction = true};
    if (moment_is_before(timeline->now, here)) {
        const struct lookout *lookout = timeline->lookout;
        timeline->now = here;
        timeline->spotted = lookout && lookout->stops(lookout->context, &status);
    }
    if (!timeline->spotted && moment_is_before(here, timeline->waypoint))
        return true;
    session_pause(timeline->session);
    return false;
}

/* Only a braked run can stop at a given instruction, but it is slower. */
static void run(struct timeline *timeline, uint64_t until, bool braked)
{
    if (braked)
        session_observe(timeline->session, &timeline->brake);
    bool ended = session_run(timeline->session, until) != RUN_GOING;
    if (braked)
        session_forget(timeline->session, &timeline->brake);

    struct machine_status status = read_status(timeline);
    struct moment here = {status.cycles, status.instructions, .at_end = ended};
    if (moment_is_before(timeline->now, here))
        timeline->now = here;
}

static void attach_one_time_observers(struct timeline *timeline, bool attached)
{
    if (timeline->at_frontier == attached)
        return;
    timeline->at_frontier = attached;
    for (size_t i = 0; i < timeline->one_time_count; i++)
        (attached ? session_observe : session_forget)(timeline->session,
                                                      timeline->one_time_observers[i]);
}

static void arrive(struct timeline *timeline)
{
    journal_catch_up(&timeline->journal, timeline->session, timeline->now);
    bool at_frontier = !moment_is_before(timeline->now, timeline->frontier);
    if (at_frontier)
        timeline->frontier = timeline->now;
    attach_one_time_observers(timeline, at_frontier);
}

static void take_checkpoint(struct timeline *timeline)
{
    checkpoints_take(&timeline->checkpoints, timeline->now, timeline->journal.made);
}

static uint64_t next_checkpoint_cycle(const struct timeline *timeline)
{
    return checkpoints_find(&timeline->checkpoints, timeline->now)->moment.cycles +
           CHECKPOINT_CYCLES;
}

/* The first moment at which there is something to do. */
static struct moment next_waypoint(const struct timeline *timeline, struct moment target)
{
    const struct moment *change = journal_next(&timeline->journal);
    if (change)
        target = moment_earlier(target, *change);
    return timeline->at_frontier ? target : moment_earlier(target, timeline->frontier);
}

static void approach(struct timeline *timeline, struct moment target)
{
    struct moment waypoint = timeline->waypoint = next_waypoint(timeline, target);
    bool is_far = timeline->now.cycles < waypoint.cycles;
    timeline->brake.skims_trusted = is_far && timeline->lookout && timeline->lookout->skims_trusted;
    if (is_far) {
        run(timeline, MIN(waypoint.cycles, next_checkpoint_cycle(timeline)), timeline->lookout);
    } else {
        /* A later waypoint may lie in the sleep that this goes into. */
        struct moment limit = timeline_cycle(timeline->now.cycles + SETTLING_CYCLES);
        run(timeline, MAX(next_waypoint(timeline, limit).cycles, timeline->now.cycles + 1), true);
    }
    arrive(timeline);
    if (timeline->now.cycles >= next_checkpoint_cycle(timeline))
        take_checkpoint(timeline);
}

bool timeline_advance(struct timeline *timeline, struct moment target,
                      const struct lookout *lookout)
{
    timeline->lookout = lookout;
    timeline->spotted = false;
    while (!timeline->spotted && !timeline->now.at_end) {
        if (!moment_is_before(timeline->now, target)) {
            if (!target.at_instruction || timeline->now.at_instruction ||
                timeline->now.cycles - target.cycles >= SETTLING_CYCLES)
                break;
            approach(timeline, (struct moment){timeline->now.cycles, timeline->now.instructions,
                                               .at_instruction = true});
        } else {
            approach(timeline, target);
        }
    }
    return timeline->spotted;
}

static void restore(struct timeline *timeline, const struct checkpoint *checkpoint)
{
    snapshot_restore(&timeline->checkpoints.map, checkpoint->snapshot);
    session_restored(timeline->session);
    timeline->now = checkpoint->moment;
    timeline->journal.made = checkpoint->changes_made;
    arrive(timeline);
}

void timeline_seek(struct timeline *timeline, struct moment target)
{
    const struct checkpoint *checkpoint = checkpoints_find(&timeline->checkpoints, target);
    if (moment_is_before(target, timeline->now) ||
        moment_is_before(timeline->now, checkpoint->moment))
        restore(timeline, checkpoint);

    /* One step back is usually followed by another, which these make cheap. */
    static const uint64_t leads[] = {1 << 17, 1 << 12};
    for (size_t i = 0; i < COUNT_OF(leads); i++) {
        if (timeline->now.cycles + 2 * leads[i] >= target.cycles || timeline->now.at_end)
            continue;
        timeline_advance(timeline, timeline_cycle(target.cycles - leads[i]), NULL);
        take_checkpoint(timeline);
    }
    timeline_advance(timeline, target, NULL);
}

bool timeline_change(struct timeline *timeline, struct change *change)
{
    if (!journal_record(&timeline->journal, timeline->session, timeline->now, change))
        return false;
    checkpoints_drop_after(&timeline->checkpoints, timeline->now);
    timeline->frontier = timeline->now;
    arrive(timeline);
    return true;
}

void timeline_observe_once(struct timeline *timeline, const struct observer *observer)
{
    assert(timeline->one_time_count < SESSION_MAX_OBSERVERS);
    timeline->one_time_observers[timeline->one_time_count++] = observer;
    if (timeline->at_frontier)
        session_observe(timeline->session, observer);
}

void timeline_init(struct timeline *timeline, struct session *session, size_t history_bytes)
{
    *timeline = (struct timeline){
        .session = session,
        .brake = {.context = timeline, .may_execute = may_execute},
    };
    /* History starts at an instruction, like every other place where a step ends. */
    run(timeline, read_status(timeline).cycles + SETTLING_CYCLES, true);
    arrive(timeline);
    timeline->start = timeline->now;

    struct state_map map = {0};
    session_map_state(session, &map);
    checkpoints_init(&timeline->checkpoints, &map, history_bytes);
    take_checkpoint(timeline);
}

void timeline_free(struct timeline *timeline)
{
    attach_one_time_observers(timeline, false);
    checkpoints_free(&timeline->checkpoints);
    journal_free(&timeline->journal);
}
