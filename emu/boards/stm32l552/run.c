#include "emu/armv8m/lockstep.h"
#include "emu/boards/stm32l552/board.h"

void stm32_reset(struct stm32l552 *board, bool by_software)
{
    board->state.reset_requested = false;
    board->state.in_gateway = false;
    stm32_reset_devices(board, by_software);
    armv8m_invalidate(&board->cpu);
    armv8m_reset(&board->cpu, STM32_FLASH + STM32_FLASH_ALIAS);
}

static void tell_of_access(void *context, const struct armv8m_access *access, uint32_t value)
{
    const struct machine_hooks *hooks = &((struct stm32l552 *)context)->machine.hooks;
    (void)value;
    if (hooks->access)
        hooks->access(hooks->context, access->address, access->size, access->is_write);
}

static void choose_watch(struct stm32l552 *board)
{
    struct armv8m *cpu = &board->cpu;
    if (!cpu->bus.watch == !board->machine.hooks.access)
        return;
    cpu->bus.watch = cpu->bus.watch ? NULL : tell_of_access;
    armv8m_invalidate(cpu);
}

/* Runs up to the next thing that needs a look. False if lock-step has found a difference. */
static bool execute(struct stm32l552 *board, uint64_t until)
{
    const struct machine_hooks *hooks = &board->machine.hooks;
    struct armv8m *cpu = &board->cpu;
    if (hooks->instruction || board->lockstep) {
        if (!armv8m_prepare(cpu))
            return true;
        if (hooks->instruction && !hooks->instruction(hooks->context, cpu->state.pc)) {
            board->pausing = true;
            return true;
        }
        if (board->lockstep)
            return lockstep_step(board->lockstep, cpu, &board->machine.failure);
        if (!hooks->skims_trusted || !cpu->state.secure || hooks->access || board->pausing) {
            armv8m_step(cpu);
            return true;
        }
    }
    cpu->runs_secure_only = hooks->instruction;
    board->running_until = MIN(until, stm32_next_device_event(board));
    armv8m_run(cpu, board->running_until);
    return true;
}

static enum machine_stop sleep_on(struct stm32l552 *board, uint64_t until)
{
    struct armv8m_state *cpu = &board->cpu.state;
    uint64_t event = MIN(stm32_next_device_event(board), armv8m_next_event(&board->cpu));
    if (event == NEVER && !stm32_input_would_wake(board))
        return MACHINE_HALTED;
    bool idle = event == NEVER && (!board->state.idle_reported || until == NEVER);
    board->state.idle_reported = event == NEVER;
    if (idle)
        return MACHINE_IDLE;
    cpu->cycle = MAX(cpu->cycle, MIN(event, until));
    return MACHINE_PAUSED;
}

enum machine_stop stm32_run(struct machine *machine, uint64_t until)
{
    struct stm32l552 *board = stm32_of(machine);
    const struct armv8m_state *cpu = &board->cpu.state;
    board->pausing = false;
    for (;;) {
        stm32_advance_devices(board);
        if (board->state.reset_requested)
            stm32_reset(board, true);
        if (board->pausing || cpu->cycle >= until)
            return MACHINE_PAUSED;

        choose_watch(board);
        if (!execute(board, until))
            return MACHINE_FAILED;
        if (cpu->activity == ARMV8M_LOCKED_UP) {
            error_format(&machine->failure, "the core has locked up: %s",
                         board->cpu.last_fault.explanation);
            return MACHINE_FAILED;
        }
        if (cpu->activity != ARMV8M_RUNNING && !board->pausing && !board->state.reset_requested) {
            enum machine_stop stop = sleep_on(board, until);
            if (stop != MACHINE_PAUSED)
                return stop;
        }
    }
}
