#include <string.h>

#include "emu/boards/acfa/board.h"

void acfa_enter_trusted(struct acfa *board)
{
    board->state.trusted_since = MIN(board->state.trusted_since, board->cpu.state.cycle);
}

static void leave_trusted(struct acfa *board)
{
    uint64_t cycle = board->cpu.state.cycle;
    board->state.trusted_cycles += cycle - MIN(cycle, board->state.trusted_since);
    board->state.trusted_since = NEVER;
    if (gpio_may_interrupt(&board->state.devices.gpio))
        acfa_devices_changed(board, cycle);
}

static void deliver_slice(struct acfa *board)
{
    const struct machine_hooks *hooks = &board->machine.hooks;
    struct acfa_attestation *attestation = &board->state.attestation;
    const struct logger *logger = &attestation->log.logger;
    uint32_t count = MIN(logger->count, logger->capacity);
    attestation->awaits_exit = true;
    attestation->audit.suspect = logger->fault;
    audit_slice(&attestation->audit, BOARD_ACFA, &attestation->expected, logger->entries, count);
    if (hooks->slice)
        hooks->slice(hooks->context, logger->entries, count);
}

static void show_log_write(struct acfa *board, uint32_t entry, uint64_t cycle)
{
    const struct machine_hooks *hooks = &board->machine.hooks;
    if (hooks->log_write)
        hooks->log_write(hooks->context, entry, cycle);
    if (hooks->trigger && board->state.attestation.log.raised_from == cycle + 1)
        hooks->trigger(hooks->context, TRIGGER_LOG_FULL, cycle + 1);
}

static bool log_record(struct acfa *board, uint32_t entry)
{
    bool filled = log_monitor_write_record(&board->state.attestation.log, entry);
    show_log_write(board, entry, board->cpu.state.cycle);
    return filled;
}

static void log_tcb_entry(struct acfa *board, uint16_t from)
{
    struct acfa_attestation *attestation = &board->state.attestation;
    acfa_enter_trusted(board);
    if (!acfa_in_tcb(from) || from == ACFA_TCB_EXIT)
        deliver_slice(board);
    if (log_record(board, entry_make(from, ACFA_TCB_ENTRY)))
        acfa_warn(board, WARN_SECOND_FLUSH,
                  "erratum E4: after slice %llu the RTL would trigger again inside the TCB, and "
                  "reset; the emulator does not",
                  (unsigned long long)attestation->audit.slices - 1);
}

/* What really ran, whether or not the log gets it. */
static void report_transfer(struct acfa *board, uint32_t entry)
{
    const struct machine_hooks *hooks = &board->machine.hooks;
    audit_transfer(board->machine.audit, entry);
    if (hooks->transfer)
        hooks->transfer(hooks->context, entry);
}

static void log_transfer(struct acfa *board, uint32_t entry, uint64_t cycle)
{
    log_monitor_write(&board->state.attestation.log, entry, cycle);
    show_log_write(board, entry, cycle);
    if (!entry_is_tcb_record(entry))
        report_transfer(board, entry);
}

/* Any transfer, from anywhere. */
static void see_transfer(struct acfa *board, uint16_t from, uint16_t to, uint64_t cycle)
{
    const struct branch_monitor *branches = &board->state.attestation.branches;
    bool logged;
    if (to == ACFA_TCB_ENTRY) {
        log_tcb_entry(board, from);
        return;
    }
    if (from == ACFA_TCB_EXIT) {
        leave_trusted(board);
        logged = branch_monitor_logs_return(branches, to, board->cpu.state.control & MSP430_CPUOFF);
    } else if (acfa_in_tcb(from)) {
        logged = false;
        if (from == ACFA_TCB_ENTRY && acfa_in_tcb(to))
            log_record(board, entry_make(from, to));
    } else {
        logged =
            branch_monitor_in_region(branches, from) || acfa_in_tcb(to) ||
            log_monitor_still_logs(&board->state.attestation.log, cycle - LOG_MONITOR_BACK_TO_BACK);
    }
    if (logged)
        log_transfer(board, entry_make(from, to), cycle);
}

/* Logs in one go the transfers that stay inside the region and leave room. Returns where it
 * stopped. */
static size_t log_within_region(struct acfa *board, size_t first, size_t end)
{
    struct acfa_attestation *attestation = &board->state.attestation;
    struct logger *logger = &attestation->log.logger;
    const uint32_t *entries = board->cpu.transfers + first;
    if (logger->detectors.subpaths.count) {
        end = acfa_speculate_on(board, first, end);
    } else {
        end = MIN(end, first + log_monitor_room(&attestation->log));
        memcpy(logger->entries + logger->count, entries, (end - first) * sizeof *entries);
        logger->count += (uint32_t)(end - first);
    }
    audit_transfers(&attestation->audit, entries, end - first);
    attestation->log.written_at = msp430_transfer_cycle(&board->cpu, end - 1);
    return end;
}

void acfa_take_transfers(struct acfa *board)
{
    struct msp430 *cpu = &board->cpu;
    if (cpu->transfers_start == cpu->transfers_end)
        return;
    size_t first = cpu->transfers_start;
    size_t last = cpu->transfers_end - 1;
    cpu->transfers_start = cpu->transfers_end;
    acfa_look_up(board);

    /* Only the last can have left the zone, filled the log, or met a reset. */
    const struct branch_monitor *branches = &board->state.attestation.branches;
    uint16_t from = entry_source(cpu->transfers[last]);
    uint16_t to = entry_destination(cpu->transfers[last]);
    uint64_t cycle = msp430_transfer_cycle(cpu, last);
    uint64_t reset = acfa_next_reset(board);
    bool is_ordinary = branch_monitor_in_region(branches, to) && cycle < reset;
    if (first < last && branch_monitor_in_region(branches, from) &&
        log_within_region(board, first, last + is_ordinary) > last)
        return;
    /* A reset in the destination's first cycle has already cleared PC. */
    if (cycle <= reset)
        see_transfer(board, from, cycle < reset ? to : 0, cycle);
}

bool acfa_make_room(struct acfa *board)
{
    struct msp430 *cpu = &board->cpu;
    if (cpu->transfers_end < MSP430_MAX_TRANSFERS ||
        cpu->transfers_end - cpu->transfers_start < 2 || !acfa_runs_in_region(board))
        return false;
    cpu->transfers_start = log_within_region(board, cpu->transfers_start, cpu->transfers_end);
    return cpu->transfers_start == cpu->transfers_end;
}

const struct logger *acfa_current_log(struct acfa *board)
{
    acfa_take_transfers(board);
    return &board->state.attestation.log.logger;
}

/* Erratum E8: the entry is written a cycle before PC moves. */
static void log_stutter(struct acfa *board, uint16_t from)
{
    struct log_monitor *log = &board->state.attestation.log;
    uint64_t cycle = board->cpu.state.cycle - 1;
    log_monitor_write(log, entry_make(from, from), cycle);
    show_log_write(board, entry_make(from, from), cycle);
    log->logger.fault = "erratum E8 (wake before a branch): an interrupt that ended sleep was "
                        "logged as a jump to itself";
}

void acfa_log_interrupt(struct acfa *board, uint16_t from, bool stutters)
{
    bool to_tcb = acfa_pc(board) == ACFA_TCB_ENTRY;
    uint32_t entry = entry_make(from, acfa_pc(board));
    if (!to_tcb && !branch_monitor_in_region(&board->state.attestation.branches, from))
        return;
    board->state.attestation.interrupt_unlogged = false;
    bool garbled = stutters && !board->config.mend_errata;
    if (garbled)
        log_stutter(board, from);
    if (to_tcb)
        log_tcb_entry(board, from);
    else if (garbled)
        report_transfer(board, entry);
    else
        log_transfer(board, entry, board->cpu.state.cycle);
}

/* Reset sets PC and both bounds of the region to 0, so the jump through the vector is logged. */
void acfa_log_reset(struct acfa *board)
{
    struct acfa_attestation *attestation = &board->state.attestation;
    if (attestation->awaits_exit)
        audit_reopen_slice(&attestation->audit);
    attestation->awaits_exit = attestation->interrupt_unlogged = false;
    leave_trusted(board);
    log_monitor_acknowledge(&attestation->log, 0, true);
    if (attestation->log.logger.count < attestation->log.logger.capacity)
        log_transfer(board, entry_make(0, acfa_pc(board)), board->cpu.state.cycle);
}

void acfa_begin_tcb_exit(struct acfa *board)
{
    struct acfa_attestation *attestation = &board->state.attestation;
    log_monitor_empty(&attestation->log);
    attestation->awaits_exit = false;
    if (attestation->blockmem_changed)
        acfa_take_up_blockmem(board);
}
