/* Dispatch. Each handler ends by calling the next, which the compiler turns into a jump, so its
 * arguments stay in host registers. */
#include "emu/msp430/execute.h"

#include "emu/core/memory.h"
#include "emu/msp430/semantics.h"

#define LIKELY(condition) __builtin_expect(!!(condition), 1)
#define NEVER_INLINE __attribute__((noinline))

ALWAYS_INLINE int32_t spend(int32_t budget, unsigned cycles)
{
    return budget - (int32_t)cycles * BUDGET_CYCLE + BUDGET_INSTRUCTION;
}

ALWAYS_INLINE bool has_time_and_room(int32_t budget)
{
    return !(budget & (INT32_MIN | BUDGET_NO_ROOM));
}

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

/* These two spare a handler from keeping the next address. */

static NEVER_INLINE void leave_in_line(struct msp430 *cpu, const struct msp430_slot *last,
                                       int32_t budget)
{
    leave(cpu, last, budget, msp430_next_address(&last->instruction));
}

static NEVER_INLINE void leave_by_transfer(struct msp430 *cpu, const struct msp430_slot *last,
                                           int32_t budget)
{
    leave(cpu, last, budget, (uint16_t)cpu->transfers[(uint8_t)(budget - 1)]);
}

ALWAYS_INLINE uint32_t transfer_to(const struct msp430_slot *slot, uint16_t destination)
{
    return (uint32_t)slot->instruction.address << 16 | destination;
}

ALWAYS_INLINE int32_t report_transfer(struct msp430 *cpu, uint32_t transfer, int32_t budget)
{
    cpu->transfers[(uint8_t)budget] = transfer;
    cpu->transfer_budgets[(uint8_t)budget] = budget;
    return budget + 1;
}

ALWAYS_INLINE struct msp430_slot *slot_at(struct msp430 *cpu, uint16_t even_address)
{
    return (struct msp430_slot *)((char *)cpu->slots + even_address * (sizeof *cpu->slots / 2));
}

ALWAYS_INLINE bool same_zone(const struct msp430 *cpu, const struct msp430_slot *slot,
                             uint16_t address)
{
    return address % 2 == 0 && cpu->slots[address / 2].zone == slot->zone;
}

/* Any form, any memory. */
static NEVER_INLINE void execute_any(struct msp430 *cpu, struct msp430_slot *slot, int32_t budget)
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

ALWAYS_INLINE void go_to(struct msp430 *cpu, struct msp430_slot *slot, int32_t budget,
                         uint32_t transfer, bool in_zone)
{
    budget = report_transfer(cpu, transfer, budget);
    struct msp430_slot *successor = slot_at(cpu, (uint16_t)transfer);
    if (LIKELY(has_time_and_room(budget) && in_zone))
        successor->handler(cpu, successor, budget);
    else
        leave_by_transfer(cpu, slot, budget);
}

ALWAYS_INLINE void fall_through(struct msp430 *cpu, struct msp430_slot *slot, int32_t budget)
{
    budget = report_transfer(cpu, slot->ways[false], budget);
    if (LIKELY(has_time_and_room(budget)))
        slot[1].handler(cpu, slot + 1, budget);
    else
        leave_by_transfer(cpu, slot, budget);
}

/* A form that is a compile-time constant, and whose fixed successors are in its own zone. */
ALWAYS_INLINE void execute_form(struct msp430 *cpu, struct msp430_slot *slot, int32_t budget,
                                struct msp430_form form)
{
    struct step step = {cpu, slot, form, 0, true};
    if (!LIKELY(stays_direct(step))) {
        execute_any(cpu, slot, budget);
        return;
    }
    budget = spend(budget, msp430_cycles(form));
    uint16_t next = perform(step);
    struct msp430_slot *following = slot + msp430_words(form);

    /* Each way of a jump has its own call, so that the host predicts it as a branch. */
    if (msp430_is_jump(form) && alu_jump_taken(&cpu->state.flags, form.opcode))
        go_to(cpu, slot, budget, slot->ways[true], true);
    else if (msp430_is_jump(form))
        fall_through(cpu, slot, budget);
    else if (msp430_is_transfer(form))
        go_to(cpu, slot, budget, transfer_to(slot, next), same_zone(cpu, slot, next));
    else if (LIKELY(budget >= 0))
        following->handler(cpu, following, budget);
    else
        leave_in_line(cpu, slot, budget);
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
        struct msp430 *cpu, struct msp430_slot *slot, int32_t budget)                              \
    {                                                                                              \
        execute_form(                                                                              \
            cpu, slot, budget,                                                                     \
            (struct msp430_form){MSP430_##opcode, FROM_##source, TO_##destination, byte});         \
    }
COMMON_FORMS(DEFINE_HANDLER)

#define LIST_HANDLER(opcode, source, destination, byte)                                            \
    [MSP430_##opcode][FROM_##source][TO_##destination][byte] =                                     \
        opcode##_##source##_##destination##_##byte,
static msp430_handler *const handlers[MSP430_ILLEGAL][FROM_INCREMENT + 1][TO_STATUS + 1][2] = {
    COMMON_FORMS(LIST_HANDLER)};

/* CLRC and SETC come before every shift through carry, and are worth a handler of their own. */
static void change_carry(struct msp430 *cpu, struct msp430_slot *slot, int32_t budget)
{
    uint32_t *result = &cpu->state.flags.result;
    *result = (*result & ~(uint32_t)RESULT_CARRY) |
              (slot->instruction.form.opcode == MSP430_BIS ? RESULT_CARRY : 0U);
    budget = spend(budget, 1);
    if (LIKELY(budget >= 0))
        slot[1].handler(cpu, slot + 1, budget);
    else
        leave_in_line(cpu, slot, budget);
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
                        int32_t budget)
{
    slot->instruction = msp430_fetch(cpu, address);
    slot->register_mask = slot->instruction.destination_register == MSP430_SP ? 0xfffe : 0xffff;
    slot->ways[false] = transfer_to(slot, msp430_next_address(&slot->instruction));
    slot->ways[true] = transfer_to(slot, slot->instruction.source_value);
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
        slot->handler = choose_handler(cpu, slot);
    (address >= cpu->code_start ? slot->handler : execute_any)(cpu, slot, budget);
}

/* PC keeps a bit 0 that fetches ignore, and the log shows it. */
static NEVER_INLINE void execute_at_odd_address(struct msp430 *cpu, uint16_t address,
                                                int32_t budget)
{
    struct msp430_slot odd = {.zone = cpu->slots[address / 2].zone};
    cpu->deadline = 0;
    if (decode_into(cpu, &odd, address, budget))
        execute_any(cpu, &odd, budget);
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
