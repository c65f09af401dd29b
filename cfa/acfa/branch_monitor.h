/* Watches the program counter: which transfers belong in the log, and the two triggers that
 * depend on where execution is. */
#pragma once

#include "cfa/acfa/memory_map.h"

struct branch_monitor {
    uint16_t er_min;
    uint16_t er_max;
    bool tcb_has_run; /* since reset */
};

static inline bool branch_monitor_in_region(const struct branch_monitor *monitor, uint16_t address)
{
    return address >= monitor->er_min && address <= monitor->er_max && !acfa_in_tcb(address);
}

/* The hardware tests the address that the front end will fetch next, which is past the
 * destination unless the CPU returns to sleep. */
static inline bool branch_monitor_logs_return(const struct branch_monitor *monitor,
                                              uint16_t destination, bool sleeps)
{
    return branch_monitor_in_region(monitor, (uint16_t)(destination + (sleeps ? 0 : 2)));
}

static inline bool branch_monitor_region_done(const struct branch_monitor *monitor, uint16_t pc)
{
    return pc == monitor->er_max && monitor->tcb_has_run;
}

static inline bool branch_monitor_triggers(const struct branch_monitor *monitor, uint16_t pc)
{
    return pc == ACFA_BOOT_TRIGGER || branch_monitor_region_done(monitor, pc);
}

static inline void branch_monitor_see(struct branch_monitor *monitor, uint16_t pc)
{
    if (pc == ACFA_TCB_EXIT || pc == ACFA_PROGRAM_START)
        monitor->tcb_has_run = pc == ACFA_TCB_EXIT;
}
