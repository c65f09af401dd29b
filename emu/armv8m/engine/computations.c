/* The handlers of instructions that work on registers alone. */
#include "emu/armv8m/engine/step.h"
#include "emu/armv8m/execute/arithmetic.h"
#include "emu/armv8m/execute/execute.h"

// clang-format off
#define FORMS(X, op) \
    X(op, LSL) X(op, LSR) X(op, ASR) X(op, ROR) X(op, REGISTER) X(op, IMMEDIATE) X(op, ROTATED)
#define ARITHMETIC(X) \
    FORMS(X, AND) FORMS(X, BIC) FORMS(X, ORR) FORMS(X, ORN) FORMS(X, EOR) FORMS(X, MOV) \
    FORMS(X, ADD) FORMS(X, ADC) FORMS(X, SUB) FORMS(X, SBC) FORMS(X, RSB)
#define OTHERS(X) \
    X(bits, SHIFT) X(bits, UBFX) X(bits, SBFX) X(bits, BFI) X(bits, MOVT) X(bits, CLZ) \
    X(bits, RBIT) X(bits, REV) X(bits, REV16) X(bits, REVSH) \
    X(multiply, MLA) X(multiply, MLS) X(multiply, UMULL) X(multiply, SMULL) X(multiply, UMLAL) \
    X(multiply, SMLAL) X(multiply, UMAAL)
// clang-format on

#define DEFINE_ARITHMETIC(op, form)                                                                \
    HANDLER(op##_##form)                                                                           \
    {                                                                                              \
        execute_arithmetic(&cpu->state, &step->in, OP_##op, FORM_##form, false);                   \
        go_on(cpu, step);                                                                          \
    }                                                                                              \
    HANDLER(op##S_##form)                                                                          \
    {                                                                                              \
        execute_arithmetic(&cpu->state, &step->in, OP_##op, FORM_##form, true);                    \
        go_on(cpu, step);                                                                          \
    }
#define LIST_ARITHMETIC(op, form) [OP_##op][FORM_##form] = {op##_##form, op##S_##form},

ARITHMETIC(DEFINE_ARITHMETIC)

static step_handler *const arithmetic[OP_RSB + 1][FORM_ROTATED + 1][2] = {
    ARITHMETIC(LIST_ARITHMETIC)};

#define DEFINE_OTHER(family, op)                                                                   \
    HANDLER(family##_##op)                                                                         \
    {                                                                                              \
        execute_##family(&cpu->state, &step->in, OP_##op);                                         \
        go_on(cpu, step);                                                                          \
    }
#define LIST_OTHER(family, op) [OP_##op] = family##_##op,

OTHERS(DEFINE_OTHER)

static step_handler *const others[OP_UMAAL + 1] = {OTHERS(LIST_OTHER)};

HANDLER(divide)
{
    bool can = cpu->state.r[step->in.m] != 0;
    if (can)
        execute_divide(&cpu->state, &step->in, step->in.op);
    go_on_if(can, cpu, step);
}

HANDLER(move_sp)
{
    const struct instruction *in = &step->in;
    uint32_t sp = cpu->state.r[in->n] + (in->op == OP_ADD ? in->immediate : -in->immediate);
    bool can = sp >= cpu->sp_limit && sp % 4 == 0;
    if (can)
        cpu->state.r[REG_SP] = sp;
    go_on_if(can, cpu, step);
}

HANDLER(dsp)
{
    execute_dsp(&cpu->state, &step->in);
    go_on(cpu, step);
}

/* For the few of execute_system() that can neither fault nor change the mode. */
HANDLER(flags)
{
    execute_system(cpu, &step->in);
    go_on(cpu, step);
}

step_handler *handler_of_computation(const struct instruction *in)
{
    bool adds_constant = (in->op == OP_ADD || in->op == OP_SUB) && !in->sets_flags &&
                         (in->form == FORM_IMMEDIATE || in->form == FORM_ROTATED);
    if (in->d == REG_SP)
        return adds_constant ? move_sp : NULL;
    if (in->op <= OP_RSB)
        return arithmetic[in->op][in->form][in->sets_flags];
    if (in->op <= OP_UMAAL)
        return in->op == OP_UDIV || in->op == OP_SDIV ? divide : others[in->op];
    if (in->op <= OP_SEL)
        return dsp;
    return moves_apsr(in) ? flags : NULL;
}
