#include <string.h>

#include "emu/boards/acfa/board.h"

static void load_detectors(struct acfa *board)
{
    struct block_detectors *detectors = &board->state.attestation.log.logger.detectors;
    blockmem_decode(board->cpu.memory + BLOCKMEM_START, board->config.detectors,
                    &detectors->subpaths, detectors->ids);
    if (subpaths_bytes(&detectors->subpaths) > BLOCKMEM_BYTES_ON_FPGA)
        acfa_warn(board, WARN_BLOCKMEM, "the FPGA stores only the first %d bytes of BlockMem",
                  BLOCKMEM_BYTES_ON_FPGA);
    block_detect_refresh(detectors);
    detect_cache_clear(&board->detect_cache);
}

void acfa_blockmem_written(struct acfa *board)
{
    board->state.attestation.blockmem_changed = true;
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

void acfa_take_up_blockmem(struct acfa *board)
{
    struct acfa_attestation *attestation = &board->state.attestation;
    attestation->blockmem_changed = false;
    if (board->config.probe_subpaths)
        memcpy(board->cpu.memory + BLOCKMEM_START, board->probe_blockmem, BLOCKMEM_BYTES);
    load_detectors(board);
    expect_loaded_subpaths(attestation);
}

size_t acfa_speculate_on(struct acfa *board, size_t first, size_t end)
{
    struct log_monitor *log = &board->state.attestation.log;
    struct logger *logger = &log->logger;
    const struct msp430 *cpu = &board->cpu;

    /* In the CPU's own measure of time, which counts down and fits a register. */
    uint64_t gap = MIN(msp430_transfer_cycle(cpu, first) - log->written_at, BUDGET_MOST_CYCLES);
    int32_t before = (cpu->transfer_budgets[first] >> BUDGET_CYCLE_SHIFT) + (int32_t)gap;
    uint32_t state = detect_cache_enter(&board->detect_cache, &logger->detectors);
    uint32_t count = logger->count;
    uint32_t nearly_full = logger->capacity - 2;
    int match = logger->last_match;
    size_t i = first;
    for (; i < end && count < nearly_full; i++) {
        int32_t now = cpu->transfer_budgets[i] >> BUDGET_CYCLE_SHIFT;
        logger->entries[count++] = cpu->transfers[i];
        match = detect_cache_offer(&board->detect_cache, &logger->detectors, &state,
                                   cpu->transfers[i], before - now == LOG_MONITOR_BACK_TO_BACK);
        before = now;
        if (match != NO_MATCH)
            count = logger_collapse(logger, count, match);
    }
    logger->count = count;
    logger->last_match = match;
    detect_cache_leave(&board->detect_cache, &logger->detectors, state);
    return i;
}
