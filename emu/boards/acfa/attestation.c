#include <string.h>

#include "emu/boards/acfa/board.h"

/* The CPU runs on only within one zone, so a batch of transfers is all logged or all ignored. */
enum zone { ZONE_OTHER, ZONE_REGION, ZONE_TCB, ZONE_ROUTINE, ZONE_STEPPED };

static uint8_t zone_of(const void *context, uint16_t address)
{
    const struct branch_monitor *branches = context;
    if (address <= ACFA_TCB_ENTRY || branch_monitor_watches(branches, address))
        return ZONE_STEPPED;
    if (acfa_in_tcb(address))
        return acfa_in_routine(address) ? ZONE_ROUTINE : ZONE_TCB;
    return branch_monitor_in_region(branches, address) ? ZONE_REGION : ZONE_OTHER;
}

void acfa_choose_all_zones(struct acfa *board)
{
    board->zoned = (struct branch_monitor){0};
    msp430_set_zones(&board->cpu, 0, zone_of, &board->zoned);
}

void acfa_choose_zones(struct acfa *board)
{
    const struct branch_monitor *branches = &board->state.attestation.branches;
    if (acfa_pc(board) < ACFA_PROGRAM_START ||
        (branches->er_min == board->zoned.er_min && branches->er_max == board->zoned.er_max))
        return;
    board->zoned = *branches;
    msp430_set_zones(&board->cpu, ACFA_PROGRAM_START, zone_of, &board->zoned);
}

/* The log monitor takes two cycles to notice that execution has left the region, so a jump that
 * directly follows a logged transfer is logged wherever it is. */
static bool is_still_logging(const struct acfa *board, uint64_t start)
{
    const struct log_monitor *log = &board->state.attestation.log;
    return log->written_at == start && log->logger.count < log->logger.capacity;
}

bool acfa_must_step(const struct acfa *board)
{
    enum zone zone = board->cpu.slots[acfa_pc(board) / 2].zone;
    return zone == ZONE_STEPPED ||
           (zone == ZONE_OTHER && is_still_logging(board, board->cpu.state.cycle));
}

uint32_t acfa_transfer_limit(const struct acfa *board)
{
    const struct acfa_attestation *attestation = &board->state.attestation;
    if (!branch_monitor_in_region(&attestation->branches, acfa_pc(board)))
        return MSP430_MAX_TRANSFERS;
    const struct machine_hooks *hooks = &board->machine.hooks;
    return hooks->transfer || hooks->log_write ? 1 : log_monitor_room(&attestation->log) + 1;
}

void acfa_enter_trusted(struct acfa *board)
{
    board->state.trusted_since = MIN(board->state.trusted_since, board->cpu.state.cycle);
}

static void leave_trusted(struct acfa *board)
{
    uint64_t cycle = board->cpu.state.cycle;
    board->state.trusted_cycles += cycle - MIN(cycle, board->state.trusted_since);
    board->state.trusted_since = NEVER;
    acfa_devices_changed(board, cycle);
}

static void deliver_slice(struct acfa *board)
{
    const struct machine_hooks *hooks = &board->machine.hooks;
    struct acfa_attestation *attestation = &board->state.attestation;
    const struct logger *logger = &attestation->log.logger;
    uint32_t count = MIN(logger->count, logger->capacity);
    attestation->last_slice = attestation->audit.ran;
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
        logged = branch_monitor_in_region(branches, from) || acfa_in_tcb(to) ||
                 is_still_logging(board, cycle - 2);
    }
    if (logged)
        log_transfer(board, entry_make(from, to), cycle);
}

/* All but the last of a batch stay inside the region, and find room. */
static void log_within_region(struct acfa *board, uint32_t count)
{
    struct acfa_attestation *attestation = &board->state.attestation;
    const struct msp430_transfer *transfers = board->cpu.transfers;
    struct digest ran = attestation->audit.ran;
    for (uint32_t i = 0; i < count; i++) {
        uint32_t entry = entry_make(transfers[i].source, transfers[i].destination);
        digest_add(&ran, entry);
        log_monitor_write_with_room(&attestation->log, entry, transfers[i].cycle);
    }
    attestation->audit.ran = ran;
}

void acfa_take_transfers(struct acfa *board)
{
    struct msp430 *cpu = &board->cpu;
    uint32_t count = cpu->transfer_count;
    if (count == 0)
        return;
    cpu->transfer_count = 0;
    acfa_look_up(board);

    const struct msp430_transfer *last = &cpu->transfers[count - 1];
    if (branch_monitor_in_region(&board->state.attestation.branches, last->source))
        log_within_region(board, count - 1);
    /* A reset in the destination's first cycle has already cleared PC. */
    uint64_t reset = acfa_next_reset(board);
    if (last->cycle <= reset)
        see_transfer(board, last->source, last->cycle < reset ? last->destination : 0, last->cycle);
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
    if (attestation->audit.ran.length == 0)
        attestation->audit.ran = attestation->last_slice;
    leave_trusted(board);
    log_monitor_acknowledge(&attestation->log, 0, true);
    if (attestation->log.logger.count < attestation->log.logger.capacity)
        log_transfer(board, entry_make(0, acfa_pc(board)), board->cpu.state.cycle);
}

static void load_detectors(struct acfa *board)
{
    struct block_detectors *detectors = &board->state.attestation.log.logger.detectors;
    blockmem_decode(board->cpu.memory + BLOCKMEM_START, board->config.detectors,
                    &detectors->subpaths, detectors->ids);
    block_detect_refresh(detectors);
}

void acfa_blockmem_written(struct acfa *board, uint16_t address)
{
    board->state.attestation.blockmem_changed = true;
    if (board->cpu.memory[address] && address >= BLOCKMEM_START + BLOCKMEM_BYTES_ON_FPGA)
        acfa_warn(board, WARN_BLOCKMEM, "the FPGA stores only the first %d bytes of BlockMem",
                  BLOCKMEM_BYTES_ON_FPGA);
    if (acfa_in_tcb(board->state.last_pc))
        return;
    acfa_take_transfers(board);
    load_detectors(board);
}

/* The audit reads the log as the verifier would: by what the TCB loaded, whatever came after. */
static void expect_loaded_subpaths(struct acfa_attestation *attestation)
{
    const struct block_detectors *detectors = &attestation->log.logger.detectors;
    struct subpaths *expected = &attestation->expected;
    expected->count = 0;
    for (uint32_t i = 0; i < SUBPATHS_MAX; i++)
        expected->paths[i].length = 0;
    for (uint32_t i = 0; i < detectors->subpaths.count; i++) {
        uint32_t id = detectors->ids[i];
        if (id == 0 || id > SUBPATHS_MAX)
            continue;
        expected->paths[id - 1] = detectors->subpaths.paths[i];
        expected->count = MAX(expected->count, id);
    }
}

void acfa_begin_tcb_exit(struct acfa *board)
{
    struct acfa_attestation *attestation = &board->state.attestation;
    log_monitor_empty(&attestation->log);
    attestation->last_slice = (struct digest){0};
    if (!attestation->blockmem_changed)
        return;
    attestation->blockmem_changed = false;
    if (board->config.probe_subpaths)
        memcpy(board->cpu.memory + BLOCKMEM_START, board->probe_blockmem, BLOCKMEM_BYTES);
    load_detectors(board);
    expect_loaded_subpaths(attestation);
}
