#include "cfa/debugger/debugger.h"

#include <stdlib.h>

#include "cfa/debugger/spotter.h"
#include "cfa/debugger/timeline.h"

/* Going back searches ever wider windows of the past, each by running through it. */
enum { FIRST_WINDOW_CYCLES = 64, WINDOW_GROWTH = 8, WIDEST_WINDOW_CYCLES = 1 << 22 };

struct debugger {
    struct timeline timeline;
    struct spotter spotter;
    struct stop stop;
    bool move_is_unfinished; /* a forward one, so what the spotter has seen still counts */
};

/* What a run through one window has found. */
struct search {
    struct debugger *debugger;
    struct moment end;
    struct moment previous; /* the instruction before this one */
    struct stop last_stop;  /* STOP_BUDGET while there is none */
    struct moment last_stop_at;
    struct moment clear_from; /* no stop from here on was missed */
};

struct debugger *debugger_create(struct session *session, size_t history_bytes)
{
    struct debugger *debugger = memory_new(1, sizeof *debugger);
    timeline_init(&debugger->timeline, session, history_bytes);
    debugger->spotter.session = session;
    return debugger;
}

void debugger_destroy(struct debugger *debugger)
{
    if (!debugger)
        return;
    timeline_free(&debugger->timeline);
    free(debugger->spotter.breakpoints.items);
    free(debugger->spotter.watchpoints.items);
    free(debugger);
}

struct session *debugger_session(const struct debugger *debugger)
{
    return debugger->timeline.session;
}

struct moment debugger_now(const struct debugger *debugger)
{
    return debugger->timeline.now;
}

struct moment debugger_frontier(const struct debugger *debugger)
{
    return debugger->timeline.frontier;
}

static bool advance_watching(struct debugger *debugger, struct moment target,
                             struct lookout lookout)
{
    struct timeline *timeline = &debugger->timeline;
    if (!spotter_has_work(&debugger->spotter))
        return timeline_advance(timeline, target, NULL);
    lookout.skims_trusted = spotter_can_skim(&debugger->spotter);
    session_observe(timeline->session, &debugger->spotter.observer);
    bool spotted = timeline_advance(timeline, target, &lookout);
    session_forget(timeline->session, &debugger->spotter.observer);
    return spotted;
}

static bool stops_forward(void *context, const struct machine_status *status)
{
    struct debugger *debugger = context;
    struct spotter *spotter = &debugger->spotter;
    debugger->stop = (struct stop){.reason = spotter_judge(spotter, status)};
    if (spotter->watch_struck)
        debugger->stop = (struct stop){STOP_WATCHPOINT, spotter->watch};
    return debugger->stop.reason != STOP_BUDGET;
}

static struct stop move_forward(struct debugger *debugger, enum goal goal, uint64_t budget)
{
    const struct moment *now = &debugger->timeline.now;
    if (!debugger->move_is_unfinished || goal != debugger->spotter.goal)
        spotter_reset(&debugger->spotter, goal);
    uint64_t until = now->cycles + MIN(budget, NEVER - now->cycles);
    bool spotted = advance_watching(debugger, timeline_instruction(until),
                                    (struct lookout){debugger, .stops = stops_forward});
    debugger->move_is_unfinished = !spotted;
    return spotted ? debugger->stop : (struct stop){.reason = now->at_end ? STOP_END : STOP_BUDGET};
}

static void note_watchpoint(struct search *search)
{
    struct spotter *spotter = &search->debugger->spotter;
    if (spotter->watch_struck && search->previous.at_instruction) {
        search->last_stop = (struct stop){STOP_WATCHPOINT, spotter->watch};
        search->last_stop_at = search->previous;
    }
    spotter->watch_struck = false;
}

static bool note_stops(void *context, const struct machine_status *status)
{
    struct search *search = context;
    struct spotter *spotter = &search->debugger->spotter;
    struct moment now = search->debugger->timeline.now;
    note_watchpoint(search);
    search->previous = now;
    if (!moment_is_before(now, search->end))
        return false;

    if (spotter->primed)
        search->clear_from = moment_earlier(search->clear_from, now);
    enum stop_reason reason = spotter_judge(spotter, status);
    if (reason != STOP_BUDGET) {
        search->last_stop = (struct stop){.reason = reason};
        search->last_stop_at = now;
    }
    return false;
}

static struct search search_window(struct debugger *debugger, enum goal goal, struct moment from,
                                   struct moment end)
{
    struct search search = {.debugger = debugger, .end = end, .clear_from = end};
    timeline_seek(&debugger->timeline, from);
    spotter_reset(&debugger->spotter, goal);
    if (debugger->timeline.now.at_instruction) {
        const struct machine *machine = session_machine(debugger->timeline.session);
        struct machine_status status = machine->ops->status(machine);
        note_stops(&search, &status);
    }
    advance_watching(debugger, end, (struct lookout){&search, .stops = note_stops});
    note_watchpoint(&search);
    return search;
}

static struct stop move_backward(struct debugger *debugger, enum goal goal, uint64_t budget)
{
    struct timeline *timeline = &debugger->timeline;
    const struct moment origin = timeline->now;
    struct moment end = origin;
    for (uint64_t width = FIRST_WINDOW_CYCLES;;) {
        bool from_start = end.cycles - timeline->start.cycles <= width;
        struct search search = search_window(
            debugger, goal, from_start ? timeline->start : timeline_cycle(end.cycles - width), end);
        if (search.last_stop.reason != STOP_BUDGET) {
            timeline_seek(timeline, search.last_stop_at);
            return search.last_stop;
        }
        if (from_start) {
            timeline_seek(timeline, timeline->start);
            return (struct stop){.reason = STOP_START};
        }

        bool gained = moment_is_before(search.clear_from, end);
        end = search.clear_from;
        uint64_t covered = origin.cycles - end.cycles;
        if (gained && covered >= budget) {
            timeline_seek(timeline, end);
            return (struct stop){.reason = STOP_BUDGET};
        }
        width *= WINDOW_GROWTH;
        if (gained)
            width =
                MAX(MIN(width, MIN(budget - covered, WIDEST_WINDOW_CYCLES)), FIRST_WINDOW_CYCLES);
    }
}

/* With nothing to stop for, there is nothing to search. */
static struct stop rewind_by(struct debugger *debugger, uint64_t budget)
{
    struct timeline *timeline = &debugger->timeline;
    uint64_t cycles = timeline->now.cycles;
    if (budget >= cycles - timeline->start.cycles) {
        timeline_seek(timeline, timeline->start);
        return (struct stop){.reason = STOP_START};
    }
    timeline_seek(timeline, timeline_cycle(cycles - budget + 1));
    move_backward(debugger, GOAL_INSTRUCTION, NEVER);
    return (struct stop){.reason = STOP_BUDGET};
}

struct stop debugger_move(struct debugger *debugger, enum goal goal, enum direction direction,
                          uint64_t budget)
{
    budget = MAX(budget, 1);
    if (direction == FORWARD)
        return move_forward(debugger, goal, budget);
    debugger->move_is_unfinished = false;
    spotter_reset(&debugger->spotter, goal);
    return spotter_has_work(&debugger->spotter) ? move_backward(debugger, goal, budget)
                                                : rewind_by(debugger, budget);
}

void debugger_seek(struct debugger *debugger, uint64_t cycle)
{
    struct timeline *timeline = &debugger->timeline;
    debugger->move_is_unfinished = false;
    timeline_seek(timeline,
                  cycle <= timeline->start.cycles ? timeline->start : timeline_instruction(cycle));
}

void debugger_set_breakpoint(struct debugger *debugger, uint32_t address, bool set)
{
    struct spotter *spotter = &debugger->spotter;
    size_t index = spotter_find_breakpoint(spotter, address);
    if (index < spotter->breakpoints.count)
        spotter->breakpoints.items[index] =
            spotter->breakpoints.items[--spotter->breakpoints.count];
    if (set)
        ARRAY_PUSH(spotter->breakpoints, address);
}

void debugger_set_watchpoint(struct debugger *debugger, struct watchpoint watchpoint, bool set)
{
    struct spotter *spotter = &debugger->spotter;
    struct watchpoint *items = spotter->watchpoints.items;
    for (size_t i = spotter->watchpoints.count; i-- > 0;)
        if (items[i].address == watchpoint.address && items[i].size == watchpoint.size &&
            items[i].kind == watchpoint.kind)
            items[i] = items[--spotter->watchpoints.count];
    if (set)
        ARRAY_PUSH(spotter->watchpoints, watchpoint);
    debugger->move_is_unfinished = false;
}

void debugger_clear_points(struct debugger *debugger)
{
    debugger->spotter.breakpoints.count = debugger->spotter.watchpoints.count = 0;
    debugger->move_is_unfinished = false;
}

void debugger_set_input(struct debugger *debugger, size_t index, int32_t value)
{
    struct change change = {CHANGE_INPUT, (uint32_t)index, .value = (uint32_t)value};
    timeline_change(&debugger->timeline, &change);
}

void debugger_write_register(struct debugger *debugger, unsigned index, uint32_t value)
{
    struct change change = {CHANGE_REGISTER, index, .value = value};
    timeline_change(&debugger->timeline, &change);
}

bool debugger_write_memory(struct debugger *debugger, uint32_t address, const uint8_t *bytes,
                           size_t size)
{
    struct change change = {CHANGE_MEMORY, address, .bytes = bytes, .size = size};
    return size == 0 || timeline_change(&debugger->timeline, &change);
}

size_t debugger_send_to_device(struct debugger *debugger, const uint8_t *bytes, size_t size)
{
    struct change change = {CHANGE_SERIAL, .bytes = bytes, .size = size};
    timeline_change(&debugger->timeline, &change);
    return change.size;
}

void debugger_observe_once(struct debugger *debugger, const struct observer *observer)
{
    timeline_observe_once(&debugger->timeline, observer);
}
