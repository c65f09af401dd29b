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

bool acfa_must_step(const struct acfa *board)
{
    enum zone zone = board->cpu.slots[acfa_pc(board) / 2].zone;
    return zone == ZONE_STEPPED ||
           (zone == ZONE_OTHER &&
            log_monitor_still_logs(&board->state.attestation.log, board->cpu.state.cycle));
}

size_t acfa_transfer_limit(const struct acfa *board)
{
    const struct acfa_attestation *attestation = &board->state.attestation;
    if (!branch_monitor_in_region(&attestation->branches, acfa_pc(board)))
        return MSP430_MAX_TRANSFERS;
    const struct machine_hooks *hooks = &board->machine.hooks;
    return hooks->transfer || hooks->log_write ? 1 : log_monitor_room(&attestation->log) + 1;
}
