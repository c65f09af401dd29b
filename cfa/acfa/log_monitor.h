/* The log in time: what happens to an entry that finds no room, and in which cycles the log-full
 * trigger is raised. Each `cycle` is the first of the transfer's destination. */
#pragma once

#include "cfa/acfa/logger.h"
#include "emu/core/cycle.h"
#include "emu/core/memory.h"

/* The fewest cycles between two entries. */
enum { LOG_MONITOR_BACK_TO_BACK = 2 };

struct log_monitor {
    bool armed; /* the trigger fires once each time the log becomes full */
    uint64_t raised_from;
    uint64_t raised_until;
    uint64_t raised_before; /* the last cycle of the raising before this one, or NEVER */
    uint64_t written_at;
    bool swallowed; /* an interrupt has taken this slice's trigger away */
    struct logger logger;
};

void log_monitor_init(struct log_monitor *monitor, uint32_t slice_bytes, enum repeat_rule rule,
                      bool mend_errata);

/* The monitor takes two cycles to notice that execution has left the region, so a jump that starts
 * in the cycle of a logged transfer is logged wherever it is. */
static inline bool log_monitor_still_logs(const struct log_monitor *monitor, uint64_t jump_start)
{
    return monitor->written_at == jump_start && monitor->logger.count < monitor->logger.capacity;
}

/* How many transfers can be logged before one needs log_monitor_write(). */
static inline uint32_t log_monitor_room(const struct log_monitor *monitor)
{
    const struct logger *logger = &monitor->logger;
    return logger_is_full(logger) ? 0 : logger->capacity - 2 - logger->count;
}

/* The entry is dropped if there is no room at all. */
void log_monitor_write(struct log_monitor *monitor, uint32_t entry, uint64_t cycle);

/* A record of entry to the TCB, which raises no trigger. True if it was the entry
 * that filled the log, where the RTL does raise one (erratum E4). */
bool log_monitor_write_record(struct log_monitor *monitor, uint32_t entry);

/* The CPU has accepted an interrupt in this cycle: any interrupt lowers the trigger. */
void log_monitor_acknowledge(struct log_monitor *monitor, uint64_t cycle, bool is_trigger);

void log_monitor_empty(struct log_monitor *monitor);

static inline bool log_monitor_triggers(const struct log_monitor *monitor, uint64_t cycle)
{
    return (cycle >= monitor->raised_from && cycle <= monitor->raised_until) ||
           cycle == monitor->raised_before;
}

/* The first cycle from `cycle` on with the trigger raised, or NEVER. */
static inline uint64_t log_monitor_next_trigger(const struct log_monitor *monitor, uint64_t cycle)
{
    uint64_t next = MAX(cycle, monitor->raised_from);
    return next <= monitor->raised_until ? next : NEVER;
}
