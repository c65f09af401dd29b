#include "emu/boards/acfa/board.h"

/* The CPU runs on only within one zone, so a batch of transfers is all logged or all ignored. */
enum zone { ZONE_OTHER, ZONE_REGION, ZONE_TCB, ZONE_ROUTINE, ZONE_STEPPED };

/* The branch monitor watches these very addresses, and not just their region. */
static void step_at(struct acfa *board, uint16_t address)
{
    msp430_set_zone(&board->cpu, address, address + 1U, ZONE_STEPPED);
}

static void choose_program_zones(struct acfa *board, struct branch_monitor branches)
{
    board->zoned = branches;
    msp430_set_zone(&board->cpu, ACFA_PROGRAM_START, MSP430_MEMORY_BYTES, ZONE_OTHER);
    msp430_set_zone(&board->cpu, MAX(branches.er_min, ACFA_PROGRAM_START), branches.er_max + 1U,
                    ZONE_REGION);
    step_at(board, ACFA_PROGRAM_START);
    step_at(board, ACFA_BOOT_TRIGGER);
    if (branches.er_max >= ACFA_PROGRAM_START)
        step_at(board, branches.er_max);
}

void acfa_choose_all_zones(struct acfa *board)
{
    msp430_set_zone(&board->cpu, 0, ACFA_TCB_ENTRY + 1, ZONE_STEPPED);
    msp430_set_zone(&board->cpu, ACFA_TCB_ENTRY + 1, ACFA_PROGRAM_START, ZONE_TCB);
    msp430_set_zone(&board->cpu, ACFA_ROUTINE_ENTRY, ACFA_ROUTINE_EXIT + 1, ZONE_ROUTINE);
    step_at(board, ACFA_TCB_EXIT);
    choose_program_zones(board, (struct branch_monitor){0});
}

void acfa_choose_zones(struct acfa *board)
{
    const struct branch_monitor *branches = &board->state.attestation.branches;
    if (acfa_pc(board) >= ACFA_PROGRAM_START &&
        (branches->er_min != board->zoned.er_min || branches->er_max != board->zoned.er_max))
        choose_program_zones(board, *branches);
}

bool acfa_must_step(const struct acfa *board)
{
    enum zone zone = board->cpu.slots[acfa_pc(board) / 2].zone;
    return zone == ZONE_STEPPED ||
           (zone == ZONE_OTHER &&
            log_monitor_still_logs(&board->state.attestation.log, board->cpu.state.cycle));
}

bool acfa_runs_in_region(const struct acfa *board)
{
    const struct msp430 *cpu = &board->cpu;
    return cpu->slots[acfa_pc(board) / 2].zone == ZONE_REGION &&
           cpu->slots[cpu->state.running / 2].zone == ZONE_REGION && acfa_pc(board) % 2 == 0;
}

size_t acfa_transfer_limit(const struct acfa *board)
{
    const struct acfa_attestation *attestation = &board->state.attestation;
    if (!branch_monitor_in_region(&attestation->branches, acfa_pc(board)))
        return MSP430_MAX_TRANSFERS;
    const struct machine_hooks *hooks = &board->machine.hooks;
    return hooks->transfer || hooks->log_write ? 1 : log_monitor_room(&attestation->log) + 1;
}
