#include "emu/core/scheduler.h"

void scheduler_init(struct scheduler *scheduler)
{
    scheduler->next = NEVER;
    for (unsigned slot = 0; slot < SCHEDULER_SLOTS; slot++)
        scheduler->due[slot] = NEVER;
}

void scheduler_set(struct scheduler *scheduler, unsigned slot, uint64_t cycle)
{
    uint64_t replaced = scheduler->due[slot];
    scheduler->due[slot] = cycle;
    if (cycle <= scheduler->next) {
        scheduler->next = cycle;
    } else if (replaced == scheduler->next) {
        scheduler->next = NEVER;
        for (unsigned other = 0; other < SCHEDULER_SLOTS; other++)
            if (scheduler->due[other] < scheduler->next)
                scheduler->next = scheduler->due[other];
    }
}

int scheduler_take(struct scheduler *scheduler, uint64_t now)
{
    if (scheduler->next > now || scheduler->next == NEVER)
        return -1;
    unsigned slot = 0;
    while (scheduler->due[slot] != scheduler->next)
        slot++;
    scheduler_set(scheduler, slot, NEVER);
    return (int)slot;
}
