/* The one definition of each instruction: which operands it touches, in what order and in which
 * cycle. execute.c compiles it once for any form, and handlers.c for each common form with the form
 * as a constant and memory known to be plain. */
#pragma once

#include "emu/core/bytes.h"
#include "emu/msp430/alu.h"

struct step {
    struct msp430 *cpu;
    const struct msp430_slot *slot;
    struct msp430_form form;
    uint64_t cycle; /* the first */
    bool direct;    /* every address is known to be in a direct page */
};

ALWAYS_INLINE uint16_t *step_register(struct step step, unsigned number)
{
    return &step.cpu->state.registers[number];
}

ALWAYS_INLINE uint64_t step_last_cycle(struct step step)
{
    return step.cycle + msp430_cycles(step.form) - 1;
}

ALWAYS_INLINE bool step_aborted(struct step step)
{
    return !step.direct && step.cpu->aborted;
}

ALWAYS_INLINE bool is_direct(const struct msp430 *cpu, uint16_t address, unsigned needed)
{
    return (cpu->direct[address / MSP430_PAGE_BYTES] & needed) == needed;
}

/* A word access ignores address bit 0. */
ALWAYS_INLINE uint16_t load(struct step step, uint16_t address, uint64_t cycle, unsigned kind)
{
    struct msp430 *cpu = step.cpu;
    if (step.direct || is_direct(cpu, address, kind))
        return step.form.byte ? cpu->memory[address] : load_le16(cpu->memory + (address & ~1U));
    struct msp430_access access = {address, step.form.byte, kind == DIRECT_READ_FOR_STORE, cycle};
    return cpu->aborted ? 0 : cpu->bus.read(cpu->bus.context, access);
}

/* Every write happens in an instruction's last cycle. */
ALWAYS_INLINE void store(struct step step, uint16_t address, uint16_t value)
{
    struct msp430 *cpu = step.cpu;
    struct msp430_access access = {address, step.form.byte, false, step_last_cycle(step)};
    if (step_aborted(step))
        return;
    if (!step.direct && !is_direct(cpu, address, DIRECT_WRITE))
        cpu->bus.write(cpu->bus.context, access, value);
    else if (step.form.byte)
        cpu->memory[address] = (uint8_t)value;
    else
        store_le16(cpu->memory + (address & ~1U), value);
}

ALWAYS_INLINE bool source_in_memory(struct msp430_form form)
{
    return form.source >= FROM_INDEXED;
}

ALWAYS_INLINE unsigned source_read_kind(struct msp430_form form)
{
    return form.destination == TO_MEMORY ? DIRECT_READ_FOR_STORE : DIRECT_READ;
}

ALWAYS_INLINE uint16_t source_address(struct step step)
{
    const struct msp430_instruction *instruction = &step.slot->instruction;
    uint16_t index = step.form.source == FROM_INDEXED ? instruction->source_value : 0;
    return (uint16_t)(*step_register(step, instruction->source_register) + index);
}

ALWAYS_INLINE uint16_t destination_address(struct step step)
{
    const struct msp430_instruction *instruction = &step.slot->instruction;
    return (uint16_t)(*step_register(step, instruction->destination_register) +
                      instruction->destination_value);
}

ALWAYS_INLINE uint16_t read_source(struct step step)
{
    const struct msp430_instruction *instruction = &step.slot->instruction;
    if (source_in_memory(step.form))
        return load(step, source_address(step), step.cycle + (step.form.source == FROM_INDEXED),
                    source_read_kind(step.form));
    uint16_t value = step.form.source == FROM_REGISTER
                         ? *step_register(step, instruction->source_register)
                         : instruction->source_value;
    return (uint16_t)(value & alu_mask(step.form.byte));
}

/* The increment of @Rn+ comes in the last cycle: after every use of Rn, and losing to a result
 * that is written to Rn. */
ALWAYS_INLINE void increment_source(struct step step)
{
    unsigned number = step.slot->instruction.source_register;
    uint16_t size = step.form.byte && number != MSP430_SP ? 1 : 2;
    if (step.form.source == FROM_INCREMENT)
        *step_register(step, number) += size;
}

ALWAYS_INLINE void write_status(struct step step, uint16_t value, uint64_t cycle)
{
    msp430_set_status(&step.cpu->state, value);
    step.cpu->state.control_changed_at = cycle + 1;
}

ALWAYS_INLINE void write_register(struct step step, uint16_t value)
{
    if (step.form.destination != TO_STATUS) {
        *step_register(step, step.slot->instruction.destination_register) =
            value & step.slot->register_mask;
        return;
    }
    /* The ALU's own flags win over the bits of its result. */
    struct msp430_flags computed = step.cpu->state.flags;
    write_status(step, value, step_last_cycle(step));
    if (alu_writes_flags(step.form))
        step.cpu->state.flags = computed;
}

/* Each function below that returns a value gives the address of the next instruction. */

ALWAYS_INLINE uint16_t perform_two_operands(struct step step, uint16_t next)
{
    struct msp430_form form = step.form;
    uint16_t source = read_source(step);
    uint16_t address = destination_address(step);
    uint16_t destination = 0;
    if (form.destination == TO_PC)
        destination = next;
    else if (form.destination != TO_MEMORY)
        destination = *step_register(step, step.slot->instruction.destination_register);
    else if (form.opcode != MSP430_MOV)
        destination = load(step, address, step_last_cycle(step) - 2, DIRECT_READ);

    uint16_t result =
        alu_compute(&step.cpu->state.flags, form, source, destination & alu_mask(form.byte));
    increment_source(step);
    if (!alu_writes_result(form))
        return next;
    if (form.destination == TO_PC)
        return result;
    if (form.destination == TO_MEMORY)
        store(step, address, result);
    else
        write_register(step, result);
    return next;
}

ALWAYS_INLINE void perform_in_place(struct step step)
{
    uint16_t result = alu_compute(&step.cpu->state.flags, step.form, read_source(step), 0);
    result = (uint16_t)(result & alu_mask(step.form.byte));
    if (step.form.source == FROM_REGISTER)
        write_register(step, result);
    else if (step.form.source != FROM_CONSTANT)
        store(step, source_address(step), result);
    increment_source(step);
}

/* SP is lowered before the operand is read, which shows in PUSH SP and PUSH @SP. */
ALWAYS_INLINE uint16_t perform_push_or_call(struct step step, uint16_t next)
{
    uint16_t *stack = step_register(step, MSP430_SP);
    *stack -= 2;
    uint16_t operand = read_source(step);
    store(step, *stack, step.form.opcode == MSP430_CALL ? next : operand);
    increment_source(step);
    return step.form.opcode == MSP430_CALL ? operand : next;
}

ALWAYS_INLINE uint16_t perform_reti(struct step step)
{
    uint16_t *stack = step_register(step, MSP430_SP);
    write_status(step, load(step, *stack, step.cycle, DIRECT_READ), step.cycle + 1);
    uint16_t target = load(step, (uint16_t)(*stack + 2), step.cycle + 2, DIRECT_READ);
    *stack += 4;
    return target;
}

ALWAYS_INLINE uint16_t perform(struct step step)
{
    const struct msp430_instruction *instruction = &step.slot->instruction;
    uint16_t next = (uint16_t)(instruction->address + 2 * msp430_words(step.form));
    if (msp430_has_two_operands(step.form))
        return perform_two_operands(step, next);
    if (msp430_is_jump(step.form))
        return alu_jump_taken(&step.cpu->state.flags, step.form.opcode) ? instruction->source_value
                                                                        : next;
    if (step.form.opcode == MSP430_RETI)
        return perform_reti(step);
    if (step.form.opcode >= MSP430_PUSH)
        return perform_push_or_call(step, next);
    perform_in_place(step);
    return next;
}

/* Whether perform() would touch direct pages only. */
ALWAYS_INLINE bool stays_direct(struct step step)
{
    struct msp430_form form = step.form;
    bool uses_stack = form.opcode == MSP430_PUSH || form.opcode == MSP430_CALL;
    bool in_place = !msp430_has_two_operands(form) && !uses_stack;
    if (source_in_memory(form) &&
        !is_direct(step.cpu, source_address(step),
                   source_read_kind(form) | (in_place ? DIRECT_WRITE : 0)))
        return false;
    if (form.destination == TO_MEMORY)
        return is_direct(step.cpu, destination_address(step),
                         DIRECT_READ | (alu_writes_result(form) ? DIRECT_WRITE : 0));
    return !uses_stack ||
           is_direct(step.cpu, (uint16_t)(*step_register(step, MSP430_SP) - 2), DIRECT_WRITE);
}
