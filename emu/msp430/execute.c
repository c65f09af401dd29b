#include "emu/msp430/execute.h"

#include "emu/core/memory.h"
#include "emu/msp430/semantics.h"

#define NEVER_INLINE __attribute__((noinline))

static NEVER_INLINE void leave(struct msp430 *cpu, const struct msp430_slot *last, int32_t budget,
                               uint16_t next)
{
    cpu->state.registers[MSP430_PC] = next;
    cpu->state.running = last->instruction.address;
    cpu->state.cycle = msp430_cycle_at(cpu, budget);
    cpu->state.instructions += (uint32_t)budget % BUDGET_CYCLE / BUDGET_INSTRUCTION;
    cpu->transfers_end = (uint32_t)budget % BUDGET_INSTRUCTION;
    if (next < cpu->code_start)
        msp430_latch_prefetch(cpu, &last->instruction);
}

void msp430_leave_in_line(struct msp430 *cpu, const struct msp430_slot *last, int32_t budget)
{
    leave(cpu, last, budget, msp430_next_address(&last->instruction));
}

void msp430_leave_by_transfer(struct msp430 *cpu, const struct msp430_slot *last, int32_t budget)
{
    leave(cpu, last, budget, (uint16_t)cpu->transfers[(uint8_t)(budget - 1)]);
}

NEVER_INLINE void msp430_execute_any(struct msp430 *cpu, struct msp430_slot *slot, int32_t budget)
{
    struct msp430_state *state = &cpu->state;
    struct msp430_form form = slot->instruction.form;
    uint16_t control = state->control;
    state->running = slot->instruction.address;
    state->cycle = msp430_cycle_at(cpu, budget);
    cpu->transfers_end = (uint8_t)budget;
    /* By the time a register source is read, the front end has fetched a destination index. */
    bool fetched_index = form.source == FROM_REGISTER && form.destination == TO_MEMORY;
    state->registers[MSP430_PC] = (uint16_t)(state->running + (fetched_index ? 4 : 2));
    if (slot->instruction.source_register == MSP430_SR || form.destination == TO_STATUS)
        state->registers[MSP430_SR] = msp430_status(state);

    uint16_t next = perform((struct step){cpu, slot, form, state->cycle, false});
    budget = spend(budget, msp430_cycles(form));
    if (msp430_is_transfer(form) && !cpu->aborted)
        budget = report_transfer(cpu, transfer_to(slot, next), budget);
    if (has_time_and_room(budget) && !cpu->aborted && cpu->deadline != 0 &&
        state->control == control && same_zone(cpu, slot, next))
        slot_at(cpu, next)->handler(cpu, slot_at(cpu, next), budget);
    else
        leave(cpu, slot, budget, next);
}

void msp430_fill_slot(struct msp430 *cpu, struct msp430_slot *slot, uint16_t address)
{
    slot->instruction = msp430_fetch(cpu, address);
    slot->register_mask = slot->instruction.destination_register == MSP430_SP ? 0xfffe : 0xffff;
    slot->target = &cpu->slots[slot->instruction.source_value / 2];
}

/* False at an illegal opcode, which ends the run with PC still on it. */
static bool decode_into(struct msp430 *cpu, struct msp430_slot *slot, uint16_t address,
                        int32_t budget)
{
    msp430_fill_slot(cpu, slot, address);
    cpu->met_illegal = slot->instruction.form.opcode == MSP430_ILLEGAL;
    if (cpu->met_illegal)
        leave(cpu, slot, budget, address);
    return !cpu->met_illegal;
}

void msp430_decode_and_execute(struct msp430 *cpu, struct msp430_slot *slot, int32_t budget)
{
    uint16_t address = (uint16_t)(2 * (slot - cpu->slots));
    if (!decode_into(cpu, slot, address, budget))
        return;
    /* What is fetched below code memory depends on what ran before, so it is never kept. */
    if (address >= cpu->code_start)
        slot->handler = msp430_choose_handler(cpu, slot);
    (address >= cpu->code_start ? slot->handler : msp430_execute_any)(cpu, slot, budget);
}

/* PC keeps a bit 0 that fetches ignore, and the log shows it. */
static NEVER_INLINE void execute_at_odd_address(struct msp430 *cpu, uint16_t address,
                                                int32_t budget)
{
    struct msp430_slot odd = {.zone = cpu->slots[address / 2].zone};
    cpu->deadline = 0;
    if (decode_into(cpu, &odd, address, budget))
        msp430_execute_any(cpu, &odd, budget);
}

void msp430_run(struct msp430 *cpu, size_t transfer_limit)
{
    uint64_t now = cpu->state.cycle;
    uint64_t cycles = MIN(MAX(cpu->deadline, now + 1) - now, BUDGET_MOST_CYCLES);
    cpu->last_cycle_of_run = now + cycles - 1;
    cpu->transfers_start = MSP430_MAX_TRANSFERS - MIN(transfer_limit, MSP430_MAX_TRANSFERS);
    cpu->met_illegal = false;

    int32_t budget = (int32_t)((cycles - 1) * BUDGET_CYCLE + cpu->transfers_start);
    uint16_t address = cpu->state.registers[MSP430_PC];
    if (address % 2)
        execute_at_odd_address(cpu, address, budget);
    else
        slot_at(cpu, address)->handler(cpu, slot_at(cpu, address), budget);
}
