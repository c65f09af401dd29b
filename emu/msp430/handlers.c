/* A handler for each common form: semantics.h compiled with the form as a constant, for an
 * instruction whose fixed successors are in its own zone. */
#include "emu/msp430/execute.h"
#include "emu/msp430/semantics.h"

#define LIKELY(condition) __builtin_expect(!!(condition), 1)

ALWAYS_INLINE void go_to(struct msp430 *cpu, struct msp430_slot *slot, int32_t budget,
                         uint16_t destination, struct msp430_slot *successor, bool in_zone)
{
    budget = report_transfer(cpu, transfer_to(slot, destination), budget);
    if (LIKELY(has_time_and_room(budget) && in_zone))
        successor->handler(cpu, successor, budget);
    else
        msp430_leave_by_transfer(cpu, slot, budget);
}

/* Each way has its own call, so that the host predicts the jump as a branch. */
ALWAYS_INLINE void execute_jump(struct msp430 *cpu, struct msp430_slot *slot, int32_t budget,
                                enum msp430_opcode opcode)
{
    budget = spend(budget, msp430_cycles((struct msp430_form){.opcode = (uint8_t)opcode}));
    if (alu_jump_taken(&cpu->state.flags, opcode))
        go_to(cpu, slot, budget, slot->instruction.source_value, slot->target, true);
    else
        go_to(cpu, slot, budget, (uint16_t)(slot->instruction.address + 2), slot + 1, true);
}

/* `then` is the jump that follows, or MSP430_ILLEGAL to leave the next instruction to its own
 * handler. */
ALWAYS_INLINE void execute_form(struct msp430 *cpu, struct msp430_slot *slot, int32_t budget,
                                struct msp430_form form, enum msp430_opcode then)
{
    struct step step = {cpu, slot, form, 0, true};
    if (msp430_is_jump(form)) {
        execute_jump(cpu, slot, budget, form.opcode);
        return;
    }
    if (!LIKELY(stays_direct(step))) {
        msp430_execute_any(cpu, slot, budget);
        return;
    }
    budget = spend(budget, msp430_cycles(form));
    uint16_t next = perform(step);
    struct msp430_slot *following = slot + msp430_words(form);
    if (msp430_is_transfer(form))
        go_to(cpu, slot, budget, next, &cpu->slots[next / 2], same_zone(cpu, slot, next));
    else if (!LIKELY(budget >= 0))
        msp430_leave_in_line(cpu, slot, budget);
    else if (then != MSP430_ILLEGAL)
        execute_jump(cpu, following, budget, then);
    else
        following->handler(cpu, following, budget);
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

/* Word operations on a register that a jump commonly follows. */
#define BEFORE_JUMP(X, opcode, source)                                                             \
    X(opcode, source, JNE) X(opcode, source, JEQ) X(opcode, source, JNC) X(opcode, source, JC)     \
    X(opcode, source, JGE) X(opcode, source, JL)
#define TEST(X, opcode)                                                                            \
    BEFORE_JUMP(X, opcode, REGISTER) BEFORE_JUMP(X, opcode, CONSTANT)                              \
    BEFORE_JUMP(X, opcode, IMMEDIATE) BEFORE_JUMP(X, opcode, INDEXED) BEFORE_JUMP(X, opcode, INDIRECT)
#define COMMON_PAIRS(X) TEST(X, ADD) TEST(X, SUB) TEST(X, CMP) TEST(X, BIT)
/* clang-format on */

#define DEFINE_HANDLER(opcode, source, destination, byte)                                          \
    static void opcode##_##source##_##destination##_##byte(                                        \
        struct msp430 *cpu, struct msp430_slot *slot, int32_t budget)                              \
    {                                                                                              \
        execute_form(cpu, slot, budget,                                                            \
                     (struct msp430_form){MSP430_##opcode, FROM_##source, TO_##destination, byte}, \
                     MSP430_ILLEGAL);                                                              \
    }
COMMON_FORMS(DEFINE_HANDLER)

#define LIST_HANDLER(opcode, source, destination, byte)                                            \
    [MSP430_##opcode][FROM_##source][TO_##destination][byte] =                                     \
        opcode##_##source##_##destination##_##byte,
static msp430_handler *const handlers[MSP430_ILLEGAL][FROM_INCREMENT + 1][TO_STATUS + 1][2] = {
    COMMON_FORMS(LIST_HANDLER)};

#define DEFINE_PAIR(opcode, source, jump)                                                          \
    static void opcode##_##source##_##jump(struct msp430 *cpu, struct msp430_slot *slot,           \
                                           int32_t budget)                                         \
    {                                                                                              \
        execute_form(cpu, slot, budget,                                                            \
                     (struct msp430_form){MSP430_##opcode, FROM_##source, TO_REGISTER, false},     \
                     MSP430_##jump);                                                               \
    }
COMMON_PAIRS(DEFINE_PAIR)

#define LIST_PAIR(opcode, source, jump)                                                            \
    [MSP430_##opcode][FROM_##source][MSP430_##jump - MSP430_JNE] = opcode##_##source##_##jump,
static msp430_handler *const pairs[MSP430_AND + 1][FROM_INCREMENT + 1]
                                  [MSP430_JMP - MSP430_JNE + 1] = {COMMON_PAIRS(LIST_PAIR)};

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
        msp430_leave_in_line(cpu, slot, budget);
}

static bool changes_only_carry(const struct msp430_instruction *instruction)
{
    struct msp430_form form = instruction->form;
    return (form.opcode == MSP430_BIC || form.opcode == MSP430_BIS) && !form.byte &&
           form.destination == TO_STATUS && form.source == FROM_CONSTANT &&
           instruction->source_value == MSP430_C;
}

/* Only msp430_execute_any() keeps PC and SR up to date in the register file, and stays_direct()
 * does not foresee that a push moves SP before its operand is read. */
static bool has_awkward_source(const struct msp430_instruction *instruction)
{
    struct msp430_form form = instruction->form;
    unsigned number = instruction->source_register;
    if (msp430_is_jump(form) || form.source == FROM_CONSTANT || form.source == FROM_IMMEDIATE)
        return false;
    return number == MSP430_PC || number == MSP430_SR ||
           (number == MSP430_SP && form.opcode >= MSP430_PUSH);
}

static bool stays_in_zone(const struct msp430 *cpu, const struct msp430_slot *slot)
{
    const struct msp430_instruction *instruction = &slot->instruction;
    uint16_t next = msp430_next_address(instruction);
    return next > instruction->address && same_zone(cpu, slot, next) &&
           (!msp430_is_jump(instruction->form) || same_zone(cpu, slot, instruction->source_value));
}

static msp430_handler *choose_pair(struct msp430 *cpu, struct msp430_slot *slot)
{
    struct msp430_form form = slot->instruction.form;
    if (!msp430_has_two_operands(form) || form.destination != TO_REGISTER || form.byte)
        return NULL;
    struct msp430_slot *following = slot + msp430_words(form);
    msp430_fill_slot(cpu, following, msp430_next_address(&slot->instruction));
    struct msp430_form jump = following->instruction.form;
    return msp430_is_jump(jump) && stays_in_zone(cpu, following)
               ? pairs[form.opcode][form.source][jump.opcode - MSP430_JNE]
               : NULL;
}

msp430_handler *msp430_choose_handler(struct msp430 *cpu, struct msp430_slot *slot)
{
    struct msp430_form form = slot->instruction.form;
    if (has_awkward_source(&slot->instruction) || !stays_in_zone(cpu, slot))
        return msp430_execute_any;
    if (changes_only_carry(&slot->instruction))
        return change_carry;
    msp430_handler *handler = choose_pair(cpu, slot);
    if (!handler)
        handler = handlers[form.opcode][form.source][form.destination][form.byte];
    return handler ? handler : msp430_execute_any;
}
