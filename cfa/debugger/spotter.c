#include "cfa/debugger/spotter.h"

static void on_transfer(void *context, uint32_t entry)
{
    (void)entry;
    struct spotter *spotter = context;
    spotter->matches_are_stale = true;
    spotter->goal_happened |= spotter->goal == GOAL_TRANSFER;
}

static void on_slice(void *context, const uint32_t *entries, size_t count)
{
    (void)entries;
    (void)count;
    ((struct spotter *)context)->goal_happened = true;
}

static void on_access(void *context, uint32_t address, uint32_t size, bool is_write)
{
    struct spotter *spotter = context;
    for (size_t i = 0; i < spotter->watchpoints.count && !spotter->watch_struck; i++) {
        struct watchpoint watch = spotter->watchpoints.items[i];
        uint32_t first = MAX(address, watch.address);
        uint64_t end = MIN((uint64_t)address + size, (uint64_t)watch.address + watch.size);
        if (first < end && (watch.kind & (is_write ? WATCH_WRITE : WATCH_READ))) {
            spotter->watch = (struct watchpoint){first, (uint32_t)(end - first), watch.kind};
            spotter->watch_struck = true;
        }
    }
}

static uint64_t count_matches(struct spotter *spotter)
{
    struct machine *machine = session_machine(spotter->session);
    machine->ops->view_log(machine, &spotter->view);
    return spotter->view.matches;
}

void spotter_reset(struct spotter *spotter, enum goal goal)
{
    spotter->goal = goal;
    spotter->goal_happened = spotter->watch_struck = spotter->primed = false;
    spotter->matches_are_stale = true;
    if (goal == GOAL_MATCH)
        spotter->matches = count_matches(spotter);
    spotter->observer = (struct observer){
        .context = spotter,
        .transfer = goal == GOAL_TRANSFER || goal == GOAL_MATCH ? on_transfer : NULL,
        .slice = goal == GOAL_SLICE ? on_slice : NULL,
        .access = spotter->watchpoints.count ? on_access : NULL,
    };
}

bool spotter_has_work(const struct spotter *spotter)
{
    return spotter->goal != GOAL_BREAKPOINT || spotter->breakpoints.count ||
           spotter->watchpoints.count;
}

bool spotter_can_skim(const struct spotter *spotter)
{
    bool (*is_trusted)(uint32_t) = session_machine(spotter->session)->ops->is_trusted;
    if (!is_trusted || spotter->goal == GOAL_INSTRUCTION || spotter->watchpoints.count)
        return false;
    for (size_t i = 0; i < spotter->breakpoints.count; i++)
        if (is_trusted(spotter->breakpoints.items[i]))
            return false;
    return true;
}

size_t spotter_find_breakpoint(const struct spotter *spotter, uint32_t address)
{
    size_t index = 0;
    while (index < spotter->breakpoints.count && spotter->breakpoints.items[index] != address)
        index++;
    return index;
}

/* Viewing the log is slow, and only a transfer or trusted code can complete a match. */
static bool has_matched(struct spotter *spotter, bool trusted)
{
    bool was_stale = spotter->matches_are_stale;
    spotter->matches_are_stale = trusted;
    if (trusted || !was_stale)
        return false;
    uint64_t before = spotter->matches;
    spotter->matches = count_matches(spotter);
    return spotter->matches > before;
}

static bool is_at_goal(struct spotter *spotter, bool trusted)
{
    switch (spotter->goal) {
    case GOAL_INSTRUCTION: return true;
    case GOAL_APPLICATION: return !trusted;
    case GOAL_MATCH: return has_matched(spotter, trusted);
    default: return spotter->goal_happened;
    }
}

enum stop_reason spotter_judge(struct spotter *spotter, const struct machine_status *status)
{
    bool at_goal = is_at_goal(spotter, status->trusted);
    spotter->goal_happened = false;
    spotter->primed |= spotter->goal != GOAL_MATCH || !status->trusted;
    if (at_goal)
        return STOP_GOAL;
    return spotter_find_breakpoint(spotter, status->pc) < spotter->breakpoints.count
               ? STOP_BREAKPOINT
               : STOP_BUDGET;
}
