/* openMSP430's DMA port takes a memory in each cycle in which the CPU leaves it free. */
#include "emu/boards/acfa/board.h"

/* Extension words are fetched in the first cycles, and the next opcode in the last. */
void acfa_dma_note_instruction(struct acfa *board)
{
    struct acfa_state *state = &board->state;
    struct msp430_form form = msp430_fetch(&board->cpu, acfa_pc(board)).form;
    unsigned extensions = (1U << (msp430_words(form) - 1)) - 1;
    state->fetch_cycles = (uint8_t)(extensions | 1U << (msp430_cycles(form) - 1));
    state->fetch_cycles_from = board->cpu.state.cycle;
}

static bool cpu_has_it(const struct acfa_state *state, enum acfa_memory memory, uint64_t cycle)
{
    uint64_t offset = cycle - state->fetch_cycles_from;
    return (memory == state->memory_in_use && cycle == state->memory_in_use_at) ||
           (memory == MEMORY_CODE && offset < MSP430_MAX_CYCLES &&
            state->fetch_cycles >> offset & 1);
}

static void serve(struct acfa *board, uint64_t cycle)
{
    struct msp430_dma *dma = &board->state.devices.dma;
    struct dma_request request = dma_pending(dma);
    enum acfa_memory memory = acfa_memory_at(request.address);
    struct guarded_access guarded = {board->state.last_pc, request.address, request.is_write, true};
    if (acfa_in_tcb(guarded.instruction) && acfa_enforce(board, RULE_TCB_DMA, guarded, cycle))
        return;
    if (cpu_has_it(&board->state, memory, cycle))
        return;

    /* A forbidden access does not land: one word in the vectors would keep the TCB from running. */
    if (acfa_enforce(board, access_monitor_judge(guarded, board->config.slice_bytes), guarded,
                     cycle))
        return;
    if (memory == MEMORY_NONE) {
        dma_fail(dma);
    } else if (request.is_write) {
        struct msp430_access access = {request.address, request.byte, false, cycle};
        acfa_store(board, access, dma->data, true);
        dma_complete(dma, 0);
    } else {
        uint16_t word = acfa_load(board, request.address, cycle);
        dma_complete(dma, request.byte && request.address % 2 ? word >> 8 : word);
    }
    if (!dma_is_busy(dma))
        acfa_devices_changed(board, cycle + 1);
}

void acfa_dma_catch_up(struct acfa *board, uint64_t cycle)
{
    struct msp430_dma *dma = &board->state.devices.dma;
    while (dma_is_busy(dma) && dma->cycle < MIN(cycle, board->state.reset_at))
        serve(board, dma->cycle++);
}
