/* Reset, and the loop that takes exceptions and starts blocks. */
#include "emu/armv8m/armv8m.h"

#include "emu/armv8m/engine/blocks.h"
#include "emu/armv8m/engine/timing.h"
#include "emu/armv8m/system/exception.h"
#include "emu/armv8m/system/fault.h"
#include "emu/armv8m/system/memory.h"
#include "emu/armv8m/system/mode.h"
#include "emu/armv8m/system/nvic.h"
#include "emu/armv8m/system/systick.h"
#include "emu/core/memory.h"

/* Blocks return to the loop this often. That bounds the host's stack in a build where the steps'
 * last calls do not become jumps. */
enum { CHAIN_CYCLES = 2048 };

void armv8m_init(struct armv8m *cpu, const struct armv8m_bus *bus)
{
    memset(cpu, 0, sizeof *cpu);
    cpu->bus = *bus;
    cpu->blocks = blocks_new();
}

void armv8m_free(struct armv8m *cpu)
{
    blocks_free(cpu->blocks);
}

void armv8m_reset(struct armv8m *cpu, uint32_t vector_table)
{
    struct armv8m_state *state = &cpu->state;
    uint64_t cycle = state->cycle, instructions = state->instructions;
    uint64_t secure_cycles = armv8m_secure_cycles(state);
    memset(state, 0, sizeof *state);
    state->cycle = state->switched_at = cycle;
    state->instructions = instructions;
    state->secure_cycles = secure_cycles;
    state->secure = true;
    state->r[REG_LR] = UINT32_MAX;
    state->bank[SECURE].vtor = vector_table;
    state->bank[SECURE].fpccr = FPCCR_ASPEN | FPCCR_LSPEN | FPCCR_S;
    state->bank[NONSECURE].fpccr = FPCCR_ASPEN;
    state->bank[SECURE].systick.due = state->bank[NONSECURE].systick.due = NEVER;
    armv8m_set_nzcv(state, 0);
    nvic_reset(&state->nvic);
    timing_restart(&state->context);
    armv8m_invalidate(cpu);

    struct request request = {vector_table, 4, false, state->context.mode, FOR_VECTOR, false};
    uint32_t vectors[2] = {0};
    if (!memory_access_words(cpu, &request, vectors, 2))
        fault_lock_up(cpu, "that was the vector of reset");
    state->r[REG_SP] = vectors[0] & ~3U;
    state->pc = vectors[1] & ~1U;
    state->thumb = vectors[1] & 1;
}

void armv8m_invalidate(struct armv8m *cpu)
{
    cpu->stale = cpu->check_exceptions = true;
    memory_close_windows(cpu);
    mode_refresh(cpu);
}

void armv8m_memory_changed(struct armv8m *cpu, const uint8_t *bytes, uint32_t size)
{
    if ((uintptr_t)bytes < (uintptr_t)cpu->code_end &&
        (uintptr_t)bytes + size > (uintptr_t)cpu->code_start)
        cpu->stale = cpu->leave_block = true;
}

void armv8m_yield(struct armv8m *cpu)
{
    cpu->yielding = cpu->leave_block = true;
}

bool armv8m_store(struct armv8m *cpu, uint32_t address, uint32_t size, uint32_t value)
{
    return memory_write(cpu, address, size, value);
}

bool armv8m_prepare(struct armv8m *cpu)
{
    struct armv8m_state *state = &cpu->state;
    if (systick_is_due(state))
        systick_catch_up(cpu);
    if (state->activity != ARMV8M_RUNNING)
        return false;
    if (!cpu->check_exceptions)
        return true;
    cpu->check_exceptions = false;
    if (!nvic_can_take_pending(state))
        return true;
    exception_enter(cpu);
    return false;
}

/* NULL if it faulted instead. */
static const struct block *next_block(struct armv8m *cpu, bool single)
{
    if (cpu->stale)
        blocks_forget(cpu);
    cpu->state.pc &= ~1U;
    const struct block *block = blocks_get(cpu, single);
    if (!block || cpu->state.thumb)
        return block;
    fault_raise(cpu, FAULT_INVSTATE,
                "was reached by an address whose bit 0 is clear, which asks for the Arm state");
    return NULL;
}

static void run_block(struct armv8m *cpu, const struct block *block, uint64_t horizon)
{
    cpu->horizon = horizon;
    block->steps[0].run(cpu, block->steps);
    cpu->state.r[REG_PC] = 0; /* so that the state does not show which handlers ran */
}

void armv8m_step(struct armv8m *cpu)
{
    const struct block *block = next_block(cpu, true);
    if (block)
        run_block(cpu, block, 0);
}

void armv8m_run(struct armv8m *cpu, uint64_t until)
{
    const struct armv8m_state *state = &cpu->state;
    uint64_t near_deadline = 0; /* one that a whole block might overrun */
    cpu->yielding = false;
    while (state->cycle < until && !cpu->yielding) {
        if (!armv8m_prepare(cpu)) {
            if (state->activity != ARMV8M_RUNNING)
                return;
            continue;
        }
        uint64_t tick = MIN(state->bank[SECURE].systick.due, state->bank[NONSECURE].systick.due);
        uint64_t deadline = MIN(until, tick);
        if (deadline == near_deadline) {
            armv8m_step(cpu);
            continue;
        }
        const struct block *block = next_block(cpu, false);
        if (block && state->cycle + block->longest < deadline)
            run_block(cpu, block, MIN(deadline, state->cycle + CHAIN_CYCLES));
        else if (block)
            near_deadline = deadline;
    }
}
