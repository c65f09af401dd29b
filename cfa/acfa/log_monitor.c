#include "cfa/acfa/log_monitor.h"

static void lower_trigger(struct log_monitor *monitor)
{
    monitor->raised_from = monitor->raised_before = NEVER;
    monitor->raised_until = 0;
}

void log_monitor_init(struct log_monitor *monitor, uint32_t slice_bytes, enum repeat_rule rule,
                      bool mend_errata)
{
    logger_init(&monitor->logger, slice_bytes, rule, mend_errata);
    monitor->written_at = NEVER / 2;
    log_monitor_empty(monitor);
}

void log_monitor_write(struct log_monitor *monitor, uint32_t entry, uint64_t cycle)
{
    struct logger *logger = &monitor->logger;
    if (logger->count >= logger->capacity) {
        logger->fault = monitor->swallowed
                            ? "erratum E1 (lost flush): an interrupt swallowed the log-full "
                              "trigger, and later transfers were dropped"
                            : "the log was full, and transfers were dropped";
        return;
    }

    bool filled =
        logger_append(logger, entry, cycle == monitor->written_at + LOG_MONITOR_BACK_TO_BACK);
    monitor->written_at = cycle;
    if (filled && monitor->armed) {
        monitor->raised_before = log_monitor_triggers(monitor, cycle - 1) ? cycle - 1 : NEVER;
        monitor->raised_from = cycle + 1;
        monitor->raised_until = NEVER;
    }
    /* A match makes room one cycle later, and the trigger takes one more to follow. */
    monitor->armed = !logger_is_full(logger);
    if (filled && monitor->armed)
        monitor->raised_until = MIN(monitor->raised_until, cycle + 2);
}

bool log_monitor_write_record(struct log_monitor *monitor, uint32_t entry)
{
    bool was_armed = monitor->armed;
    monitor->armed = !logger_append(&monitor->logger, entry, false);
    lower_trigger(monitor);
    return was_armed && !monitor->armed;
}

void log_monitor_acknowledge(struct log_monitor *monitor, uint64_t cycle, bool is_trigger)
{
    if (!is_trigger && monitor->logger.mend_errata)
        return;
    monitor->swallowed |= !is_trigger && monitor->raised_until == NEVER;
    monitor->raised_until = MIN(monitor->raised_until, cycle + 1);
}

void log_monitor_empty(struct log_monitor *monitor)
{
    logger_empty(&monitor->logger);
    lower_trigger(monitor);
    monitor->armed = true;
    monitor->swallowed = false;
}
