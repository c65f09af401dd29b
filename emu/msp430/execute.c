/* Dispatch. Each handler ends by calling the next, which the compiler turns into a jump, so the
 * cycle and instruction counts stay in host registers. */
#include "emu/msp430/execute.h"

#include "emu/core/memory.h"
#include "emu/msp430/semantics.h"

/* A run lasts at most this long, which bounds the stack where calls do not become jumps. */
enum { QUANTUM_CYCLES = 4096 };

#define LIKELY(condition) __builtin_expect(!!(condition), 1)
#define NEVER_INLINE __attribute__((noinline))

static NEVER_INLINE void leave(struct msp430 *cpu, const struct msp430_slot *last, uint64_t cycle,
                               uint64_t instructions, uint16_t next)
{
    cpu->state.registers[MSP430_PC] = next;
    cpu->state.running = last->instruction.address;
    cpu->state.cycle = cycle;
    cpu->state.instructions = instructions;
    if (next < cpu->code_start)
        msp430_latch_prefetch(cpu, &last->instruction);
}

/* False once the board has to take the transfers. */
ALWAYS_INLINE bool report_transfer(struct msp430 *cpu, const struct msp430_slot *slot,
                                   uint16_t destination, uint64_t cycle)
{
    cpu->transfers[cpu->transfer_count++] =
        (struct msp430_transfer){destination, slot->instruction.address, cycle};
    return cpu->transfer_count < cpu->transfer_limit;
}

ALWAYS_INLINE bool same_zone(const struct msp430 *cpu, const struct msp430_slot *slot,
                             uint16_t address)
{
    return address % 2 == 0 && cpu->slots[address / 2].zone == slot->zone;
}

/* Any form, any memory. */
static NEVER_INLINE void execute_any(struct msp430 *cpu, struct msp430_slot *slot, uint64_t cycle,
                                     uint64_t instructions)
{
    struct msp430_state *state = &cpu->state;
    struct msp430_form form = slot->instruction.form;
    uint16_t control = state->control;
    state->running = slot->instruction.address;
    state->cycle = cycle;
    state->registers[MSP430_SR] = msp430_status(state);
    /* By the time a register source is read, the front end has fetched a destination index. */
    bool fetched_index = form.source == FROM_REGISTER && form.destination == TO_MEMORY;
    state->registers[MSP430_PC] = (uint16_t)(state->running + (fetched_index ? 4 : 2));

    uint16_t next = perform((struct step){cpu, slot, form, cycle, false});
    cycle += msp430_cycles(form);
    bool go_on =
        !cpu->aborted && (!msp430_is_transfer(form) || report_transfer(cpu, slot, next, cycle));
    if (go_on && state->control == control && same_zone(cpu, slot, next) && cycle < cpu->deadline)
        cpu->slots[next / 2].handler(cpu, &cpu->slots[next / 2], cycle, instructions + 1);
    else
        leave(cpu, slot, cycle, instructions + 1, next);
}

/* A form that is a compile-time constant, and whose fixed successors are in its own zone. */
ALWAYS_INLINE void execute_form(struct msp430 *cpu, struct msp430_slot *slot, uint64_t cycle,
                                uint64_t instructions, struct msp430_form form)
{
    struct step step = {cpu, slot, form, cycle, true};
    if (!LIKELY(stays_direct(step))) {
        execute_any(cpu, slot, cycle, instructions);
        return;
    }
    uint16_t next = perform(step);
    cycle += msp430_cycles(form);

    struct msp430_slot *successor = slot + msp430_words(form);
    bool go_on = true;
    if (msp430_is_transfer(form)) {
        successor = &cpu->slots[next / 2];
        go_on = report_transfer(cpu, slot, next, cycle) &&
                (msp430_is_jump(form) || same_zone(cpu, slot, next));
    }
    if (LIKELY(go_on && cycle < cpu->deadline))
        successor->handler(cpu, successor, cycle, instructions + 1);
    else
        leave(cpu, slot, cycle, instructions + 1, next);
}

/* clang-format off */
#define EACH_SOURCE(X, opcode, destination, byte)                                                  \
    X(opcode, REGISTER, destination, byte) X(opcode, CONSTANT, destination, byte)                  \
    X(opcode, IMMEDIATE, destination, byte) X(opcode, INDEXED, destination, byte)                  \
    X(opcode, INDIRECT, destination, byte) X(opcode, INCREMENT, destination, byte)
#define TWO_OPERANDS(X, opcode)                                                                    \
    EACH_SOURCE(X, opcode, REGISTER, 0) EACH_SOURCE(X, opcode, REGISTER, 1)                        \
    EACH_SOURCE(X, opcode, MEMORY, 0) EACH_SOURCE(X, opcode, MEMORY, 1)
#define IN_PLACE(X, opcode)                                                                        \
    X(opcode, REGISTER, REGISTER, 0) X(opcode, REGISTER, REGISTER, 1) X(opcode, INDEXED, REGISTER, 0)
#define JUMP(X, opcode) X(opcode, REGISTER, REGISTER, 0)

#define COMMON_FORMS(X)                                                                            \
    TWO_OPERANDS(X, MOV) TWO_OPERANDS(X, ADD) TWO_OPERANDS(X, ADDC) TWO_OPERANDS(X, SUBC)          \
    TWO_OPERANDS(X, SUB) TWO_OPERANDS(X, CMP) TWO_OPERANDS(X, BIT) TWO_OPERANDS(X, BIC)            \
    TWO_OPERANDS(X, BIS) TWO_OPERANDS(X, XOR) TWO_OPERANDS(X, AND)                                 \
    IN_PLACE(X, RRC) IN_PLACE(X, SWPB) IN_PLACE(X, RRA) IN_PLACE(X, SXT)                           \
    EACH_SOURCE(X, MOV, PC, 0) EACH_SOURCE(X, PUSH, REGISTER, 0) EACH_SOURCE(X, CALL, REGISTER, 0) \
    JUMP(X, JNE) JUMP(X, JEQ) JUMP(X, JNC) JUMP(X, JC)                                             \
    JUMP(X, JN) JUMP(X, JGE) JUMP(X, JL) JUMP(X, JMP)
/* clang-format on */

#define DEFINE_HANDLER(opcode, source, destination, byte)                                          \
    static void opcode##_##source##_##destination##_##byte(                                        \
        struct msp430 *cpu, struct msp430_slot *slot, uint64_t cycle, uint64_t instructions)       \
    {                                                                                              \
        execute_form(                                                                              \
            cpu, slot, cycle, instructions,                                                        \
            (struct msp430_form){MSP430_##opcode, FROM_##source, TO_##destination, byte});         \
    }
COMMON_FORMS(DEFINE_HANDLER)

#define LIST_HANDLER(opcode, source, destination, byte)                                            \
    [MSP430_##opcode][FROM_##source][TO_##destination][byte] =                                     \
        opcode##_##source##_##destination##_##byte,
static msp430_handler *const handlers[MSP430_ILLEGAL][FROM_INCREMENT + 1][TO_STATUS + 1][2] = {
    COMMON_FORMS(LIST_HANDLER)};

/* CLRC and SETC come before every shift through carry, and are worth a handler of their own. */
static void change_carry(struct msp430 *cpu, struct msp430_slot *slot, uint64_t cycle,
                         uint64_t instructions)
{
    cpu->state.flags.carry = slot->instruction.form.opcode == MSP430_BIS;
    if (LIKELY(cycle + 1 < cpu->deadline))
        slot[1].handler(cpu, slot + 1, cycle + 1, instructions + 1);
    else
        leave(cpu, slot, cycle + 1, instructions + 1, msp430_next_address(&slot->instruction));
}

static bool changes_only_carry(const struct msp430_instruction *instruction)
{
    struct msp430_form form = instruction->form;
    return (form.opcode == MSP430_BIC || form.opcode == MSP430_BIS) && !form.byte &&
           form.destination == TO_STATUS && form.source == FROM_CONSTANT &&
           instruction->source_value == MSP430_C;
}

/* Only execute_any() keeps PC and SR up to date in the register file, and stays_direct() does not
 * foresee that a push moves SP before its operand is read. */
static bool has_awkward_source(const struct msp430_instruction *instruction)
{
    struct msp430_form form = instruction->form;
    unsigned number = instruction->source_register;
    if (msp430_is_jump(form) || form.source == FROM_CONSTANT || form.source == FROM_IMMEDIATE)
        return false;
    return number == MSP430_PC || number == MSP430_SR ||
           (number == MSP430_SP && form.opcode >= MSP430_PUSH);
}

static msp430_handler *choose_handler(const struct msp430 *cpu, const struct msp430_slot *slot)
{
    const struct msp430_instruction *instruction = &slot->instruction;
    struct msp430_form form = instruction->form;
    uint16_t next = msp430_next_address(instruction);
    if (has_awkward_source(instruction) || next < instruction->address ||
        !same_zone(cpu, slot, next) ||
        (msp430_is_jump(form) && !same_zone(cpu, slot, instruction->source_value)))
        return execute_any;
    if (changes_only_carry(instruction))
        return change_carry;
    msp430_handler *handler = handlers[form.opcode][form.source][form.destination][form.byte];
    return handler ? handler : execute_any;
}

/* False at an illegal opcode, which ends the run with PC still on it. */
static bool decode_into(struct msp430 *cpu, struct msp430_slot *slot, uint16_t address,
                        uint64_t cycle, uint64_t instructions)
{
    slot->instruction = msp430_fetch(cpu, address);
    slot->register_mask = slot->instruction.destination_register == MSP430_SP ? 0xfffe : 0xffff;
    cpu->met_illegal = slot->instruction.form.opcode == MSP430_ILLEGAL;
    if (cpu->met_illegal)
        leave(cpu, slot, cycle, instructions, address);
    return !cpu->met_illegal;
}

void msp430_decode_and_execute(struct msp430 *cpu, struct msp430_slot *slot, uint64_t cycle,
                               uint64_t instructions)
{
    uint16_t address = (uint16_t)(2 * (slot - cpu->slots));
    if (!decode_into(cpu, slot, address, cycle, instructions))
        return;
    /* What is fetched below code memory depends on what ran before, so it is never kept. */
    if (address >= cpu->code_start)
        slot->handler = choose_handler(cpu, slot);
    (address >= cpu->code_start ? slot->handler : execute_any)(cpu, slot, cycle, instructions);
}

void msp430_run(struct msp430 *cpu)
{
    struct msp430_state *state = &cpu->state;
    uint16_t address = state->registers[MSP430_PC];
    struct msp430_slot *slot = &cpu->slots[address / 2];
    cpu->deadline = MIN(cpu->deadline, state->cycle + QUANTUM_CYCLES);
    cpu->transfer_limit = MIN(cpu->transfer_limit, MSP430_MAX_TRANSFERS);
    cpu->transfer_count = 0;
    cpu->met_illegal = false;

    if (address % 2 == 0) {
        slot->handler(cpu, slot, state->cycle, state->instructions);
        return;
    }
    /* PC keeps a bit 0 that fetches ignore, and the log shows it. */
    struct msp430_slot odd = {.zone = slot->zone};
    cpu->deadline = 0;
    if (decode_into(cpu, &odd, address, state->cycle, state->instructions))
        execute_any(cpu, &odd, state->cycle, state->instructions);
}
