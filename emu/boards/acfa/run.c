#include "emu/boards/acfa/board.h"

/* From the cycle in which reset is asserted to the first cycle of the first instruction. */
enum { RESET_CYCLES = 8 };
/* Reset clears PC and ER_max, which is a region-done trigger if the TCB has run. Its entry pushes
 * onto a stack at 0, and so into program memory: a second reset. */
enum { SECOND_RESET_CYCLES = 10 };
/* After DMA has halted it, the front end has to fetch again. */
enum { RESTART_CYCLES = 2 };

void acfa_reset(struct acfa *board)
{
    struct acfa_state *state = &board->state;
    msp430_reset(&board->cpu);
    acfa_reset_devices(board, board->cpu.state.cycle);
    state->attestation.branches = (struct branch_monitor){0};
    state->attestation.region_finished = false;
    state->last_pc = 0;
    state->entering = 0;
    state->reset_at = NEVER;
}

static void report_watchdog(struct acfa *board)
{
    const struct machine_hooks *hooks = &board->machine.hooks;
    const struct acfa_devices *devices = &board->state.devices;
    struct violation violation = {.rule = "watchdog",
                                  .cycle = devices->watchdog_reset_at - 1,
                                  .instruction = board->cpu.state.running,
                                  .address = WATCHDOG_WDTCTL};
    snprintf(violation.explanation, sizeof violation.explanation,
             devices->watchdog.wrong_password
                 ? "the instruction at %04x wrote WDTCTL without its password"
                 : "the watchdog ran out during the instruction at %04x",
             violation.instruction);
    if (hooks->violation)
        hooks->violation(hooks->context, &violation);
}

static void go_through_reset(struct acfa *board)
{
    uint64_t asserted_at = acfa_next_reset(board);
    bool by_watchdog = asserted_at != board->state.reset_at;
    if (by_watchdog)
        report_watchdog(board);
    /* To an atomicity monitor that has not yet objected, clearing PC is an illegal exit. */
    uint16_t pc = board->state.last_pc;
    bool prolonged = acfa_in_routine(pc) || (by_watchdog && acfa_in_tcb(pc));
    acfa_interrupt_lines(board, asserted_at - 1);
    board->cpu.state.cycle = asserted_at + RESET_CYCLES + prolonged;
    bool twice = board->state.attestation.branches.tcb_has_run;
    acfa_reset(board);
    if (twice) {
        if (board->state.attestation.interrupt_unlogged)
            acfa_log_reset(board);
        board->cpu.state.cycle += SECOND_RESET_CYCLES;
        acfa_reset(board);
    }
    acfa_log_reset(board);
}

/* False if no reset is due. */
static inline bool take_reset(struct acfa *board)
{
    bool due = acfa_next_reset(board) <= board->cpu.state.cycle;
    if (due)
        go_through_reset(board);
    return due;
}

/* Shows the monitors the next instruction's address, as the core does also while it sleeps or
 * enters an interrupt. False if they reset the MCU for it. */
static inline bool show_pc(struct acfa *board)
{
    struct guarded_access move = {.instruction = board->state.last_pc, .address = acfa_pc(board)};
    board->state.last_pc = move.address;
    branch_monitor_see(&board->state.attestation.branches, move.address);
    return access_monitor_allows_move(move.instruction, move.address) ||
           !acfa_enforce(board, RULE_TCB_ATOMICITY, move, board->cpu.state.cycle);
}

static bool is_asleep(const struct acfa *board)
{
    return board->cpu.state.control & MSP430_CPUOFF;
}

static uint16_t enabled_vectors(uint16_t control)
{
    return control & MSP430_GIE ? UINT16_MAX : 1U << VECTOR_ACFA;
}

/* What the CPU would accept in a cycle in which the monitors see `pc`. */
static inline uint16_t requests(struct acfa *board, uint64_t cycle, uint16_t pc, uint16_t control)
{
    const struct acfa_attestation *attestation = &board->state.attestation;
    const struct acfa_devices *devices = &board->state.devices;
    uint16_t lines =
        cycle < devices->lines_change_at ? devices->lines : acfa_interrupt_lines(board, cycle);
    if (branch_monitor_triggers(&attestation->branches, pc) ||
        log_monitor_triggers(&attestation->log, cycle))
        lines |= 1U << VECTOR_ACFA;
    return lines & enabled_vectors(control);
}

static void follow_power_bits(struct acfa *board)
{
    const struct msp430_state *cpu = &board->cpu.state;
    struct msp430_clock *clock = &board->state.devices.clock;
    if (clock->scg1 == !(cpu->control & MSP430_SCG1)) {
        clock_set_scg1(clock, !clock->scg1, cpu->control_changed_at);
        acfa_devices_changed(board, cpu->cycle);
    }
}

static void show_triggers(struct acfa *board, uint16_t pc, uint64_t cycle)
{
    const struct machine_hooks *hooks = &board->machine.hooks;
    if (!hooks->trigger)
        return;
    if (pc == ACFA_BOOT_TRIGGER)
        hooks->trigger(hooks->context, TRIGGER_BOOT, cycle);
    if (branch_monitor_region_done(&board->state.attestation.branches, pc))
        hooks->trigger(hooks->context, TRIGGER_REGION_DONE, cycle);
    if (board->state.devices.lines >> VECTOR_ACFA & 1)
        hooks->trigger(hooks->context, TRIGGER_DEADLINE, cycle);
}

/* Erratum E8: the front end decodes the next instruction as the CPU falls asleep. If that is a
 * branch, its jump cycle is still owed, and comes at the end of interrupt entry. */
static bool owes_jump_cycle(const struct acfa *board)
{
    if (!board->state.woken)
        return false;
    struct msp430_form form = msp430_fetch(&board->cpu, acfa_pc(board)).form;
    return msp430_is_transfer(form) && form.opcode != MSP430_CALL;
}

/* The interrupt was accepted in the cycle before, with the monitors seeing `pc`. */
static void enter_interrupt(struct acfa *board, enum acfa_vector vector, uint16_t pc)
{
    struct acfa_attestation *attestation = &board->state.attestation;
    uint64_t cycle = board->cpu.state.cycle;
    uint16_t interrupted = acfa_pc(board);
    struct guarded_access fetch = {pc, (uint16_t)(MSP430_VECTORS + 2 * vector), false, false};
    bool in_tcb = acfa_in_tcb(pc) && acfa_in_tcb(interrupted);
    if ((in_tcb && acfa_enforce(board, RULE_TCB_INTERRUPT, fetch, cycle - 1)) || !show_pc(board)) {
        board->cpu.state.cycle = board->state.reset_at;
        return;
    }

    if (vector == VECTOR_ACFA) {
        acfa_enter_trusted(board);
        show_triggers(board, pc, cycle - 1);
    }
    attestation->region_finished |= branch_monitor_region_done(&attestation->branches, pc);
    log_monitor_acknowledge(&attestation->log, cycle - 1, vector == VECTOR_ACFA);
    acfa_acknowledge_device(board, vector, cycle);
    board->state.fetch_cycles = 0;
    bool stutters = owes_jump_cycle(board);
    msp430_interrupt(&board->cpu, vector);
    board->cpu.state.cycle += stutters;
    follow_power_bits(board);
    acfa_dma_catch_up(board, board->cpu.state.cycle);
    if (acfa_next_reset(board) >= board->cpu.state.cycle)
        acfa_log_interrupt(board, interrupted, stutters);
}

/* After a cycle in which the CPU could be interrupted. Entry itself ends in such a cycle. */
static inline void finish_step(struct acfa *board, uint16_t pc, uint16_t control)
{
    uint64_t cycle = board->cpu.state.cycle;
    bool got_that_far = acfa_next_reset(board) >= cycle;
    uint16_t wanted = got_that_far ? requests(board, cycle - 1, pc, control) : 0;
    board->state.attestation.interrupt_unlogged |= wanted != 0;
    if (take_reset(board))
        return;
    board->state.entering = wanted;
    board->state.entering_from = pc;
    board->state.woken = false;
}

static void take_interrupt(struct acfa *board)
{
    uint16_t interrupted = acfa_pc(board);
    unsigned highest = 31 - (unsigned)__builtin_clz(board->state.entering);
    board->state.entering = 0;
    enter_interrupt(board, highest, board->state.entering_from);
    finish_step(board, interrupted, board->cpu.state.control);
}

/* The first cycle from now on in which an interrupt may be accepted or a device needs attention. */
static uint64_t next_event(struct acfa *board)
{
    const struct acfa_state *state = &board->state;
    uint64_t now = board->cpu.state.cycle;
    if (state->devices.lines & enabled_vectors(board->cpu.state.control) ||
        dma_is_busy(&state->devices.dma))
        return now;
    uint64_t trigger = log_monitor_next_trigger(&state->attestation.log, now);
    return MAX(now, MIN(state->devices.lines_change_at, trigger));
}

static bool fail_at_illegal(struct acfa *board)
{
    uint16_t address = acfa_pc(board);
    uint16_t opcode = msp430_fetch_word(&board->cpu, address);
    const char *what = msp430_is_extended(opcode)
                           ? "an MSP430X instruction, which openMSP430 does not have; build with "
                             "-mcpu=msp430"
                           : "no MSP430 instruction";
    return error_set(&board->machine.failure, "opcode %04x at %04x is %s%s", opcode, address, what,
                     opcode ? "" : "; execution has run into empty memory");
}

/* An instruction that a reset overtakes starts, and has no effect. */
static bool is_overtaken(struct acfa *board)
{
    struct msp430_state *cpu = &board->cpu.state;
    if (acfa_next_reset(board) >= cpu->cycle + MSP430_MAX_CYCLES)
        return false;
    struct msp430_form form = msp430_fetch(&board->cpu, acfa_pc(board)).form;
    if (form.opcode != MSP430_ILLEGAL && acfa_next_reset(board) >= cpu->cycle + msp430_cycles(form))
        return false;
    cpu->instructions++;
    cpu->running = acfa_pc(board);
    cpu->cycle = acfa_next_reset(board);
    return true;
}

static bool is_watched(const struct acfa *board)
{
    const struct machine_hooks *hooks = &board->machine.hooks;
    return hooks->instruction && !(hooks->skims_trusted && acfa_in_tcb(acfa_pc(board)));
}

/* Runs instructions up to the next thing that needs a look. False if the CPU cannot go on. */
static bool execute(struct acfa *board, uint64_t until)
{
    struct msp430 *cpu = &board->cpu;
    uint16_t control = cpu->state.control;
    show_pc(board);
    if (is_overtaken(board))
        return take_reset(board);
    if (acfa_pc(board) == ACFA_TCB_EXIT)
        acfa_begin_tcb_exit(board);

    acfa_choose_zones(board);
    acfa_choose_direct_pages(board);
    if (dma_is_busy(&board->state.devices.dma))
        acfa_dma_note_instruction(board);
    uint64_t reset = acfa_next_reset(board);
    uint64_t event = MIN(next_event(board), reset - MIN(reset, MSP430_MAX_CYCLES));
    bool may_poll = uart_is_enabled(&board->state.devices.uart);
    uint64_t uart_event = may_poll ? acfa_show_uart(board) : NEVER;
    event = MIN(event, uart_event);
    cpu->deadline = is_watched(board) || acfa_must_step(board) ? 0 : MIN(until - 1, event) + 1;
    do
        msp430_run(cpu, acfa_transfer_limit(board));
    while (cpu->state.cycle < cpu->deadline && cpu->state.control == control &&
           acfa_make_room(board));
    if (may_poll)
        acfa_hide_uart(board);

    if (!cpu->met_illegal)
        board->state.last_pc = cpu->state.running;
    follow_power_bits(board);
    if (dma_is_busy(&board->state.devices.dma))
        acfa_dma_catch_up(board, cpu->state.cycle);
    acfa_take_transfers(board);
    if (cpu->met_illegal)
        return fail_at_illegal(board);
    bool changed_too_late = cpu->state.control_changed_at >= cpu->state.cycle;
    finish_step(board, cpu->state.running, changed_too_late ? control : cpu->state.control);
    return true;
}

/* With DMA_PRIORITY the CPU stands still, and cannot be interrupted. */
static void wait_for_dma(struct acfa *board)
{
    board->state.fetch_cycles = 0;
    acfa_dma_catch_up(board, ++board->cpu.state.cycle);
    if (!take_reset(board) && !dma_halts_cpu(&board->state.devices.dma))
        board->cpu.state.cycle += RESTART_CYCLES;
}

static enum machine_stop sleep_on(struct acfa *board, uint64_t until)
{
    struct acfa_state *state = &board->state;
    struct msp430_state *cpu = &board->cpu.state;
    bool triggered = branch_monitor_triggers(&state->attestation.branches, acfa_pc(board));
    bool deaf = !(cpu->control & MSP430_GIE) && show_pc(board) && !triggered;
    uint64_t event = triggered ? cpu->cycle : MIN(next_event(board), acfa_next_reset(board) - 1);
    bool eventless = event == NEVER - 1;
    bool finished = state->attestation.region_finished && !uart_is_sending(&state->devices.uart);
    if (deaf && (eventless || finished))
        return MACHINE_HALTED;

    bool idle = eventless && (!state->idle_reported || until == NEVER);
    state->idle_reported = eventless;
    if (idle)
        return MACHINE_IDLE;
    state->fetch_cycles = 0;
    cpu->cycle = MIN(event + 1, until);
    acfa_dma_catch_up(board, cpu->cycle);
    finish_step(board, acfa_pc(board), cpu->control);
    state->woken = state->entering;
    return MACHINE_PAUSED;
}

enum machine_stop acfa_run(struct machine *machine, uint64_t until)
{
    struct acfa *board = acfa_of(machine);
    const struct machine_hooks *hooks = &machine->hooks;
    board->pausing = false;
    for (;;) {
        take_reset(board);
        if (board->state.entering) {
            take_interrupt(board);
            /* A trigger that never falls keeps the CPU entering for ever. */
            if (!board->state.entering)
                continue;
        }
        if (board->pausing || board->cpu.state.cycle >= until)
            return MACHINE_PAUSED;
        if (board->state.entering)
            continue;

        if (dma_halts_cpu(&board->state.devices.dma)) {
            wait_for_dma(board);
        } else if (is_asleep(board)) {
            enum machine_stop stop = sleep_on(board, until);
            if (stop != MACHINE_PAUSED)
                return stop;
        } else if (hooks->instruction && !hooks->instruction(hooks->context, acfa_pc(board))) {
            return MACHINE_PAUSED;
        } else if (!execute(board, until)) {
            return MACHINE_FAILED;
        }
    }
}
