/* The handlers that choose the next step: branches, and the conditions of IT blocks. */
#include "emu/armv8m/engine/step.h"
#include "emu/armv8m/execute/arithmetic.h"
#include "emu/armv8m/execute/execute.h"
#include "emu/armv8m/execute/transfer.h"

NEVER_INLINE static void relink(struct armv8m *cpu, const struct step *step, uint32_t target)
{
    struct armv8m_state *state = &cpu->state;
    const struct block *block =
        state->cycle < cpu->horizon ? blocks_find(cpu->blocks, target, &step->after) : NULL;
    if (block)
        ((struct step *)step)->link = block;
    if (block && state->cycle + block->longest < cpu->horizon) {
        block->steps[0].run(cpu, block->steps);
    } else {
        state->pc = target;
        state->context = step->after;
    }
}

ALWAYS_INLINE void jump(struct armv8m *cpu, const struct step *step, uint32_t target, bool may_vary)
{
    const struct block *block = step->link;
    uint64_t cycle = cpu->state.cycle += step->end;
    cpu->state.instructions += step->count;
    if (LIKELY((!may_vary || block->key == target) && cycle + block->longest < cpu->horizon))
        block->steps[0].run(cpu, block->steps);
    else
        relink(cpu, step, target);
}

ALWAYS_INLINE void branch_if(bool taken, struct armv8m *cpu, const struct step *step)
{
    if (taken)
        jump(cpu, step, step->in.immediate, false);
    else
        go_on(cpu, step);
}

void handler_of_end(struct armv8m *cpu, const struct step *step)
{
    branch_if(true, cpu, step);
}

ALWAYS_INLINE void guard(bool holds, struct armv8m *cpu, const struct step *step)
{
    if (holds) {
        go_on(cpu, step);
    } else {
        cpu->state.cycle -= step->saved_if_skipped;
        go_on(cpu, step + 1);
    }
}

/* A test runs alone, or in one handler with the subtraction before it. */
enum { ALONE, AFTER_REGISTER, AFTER_IMMEDIATE, COMPANIES };

ALWAYS_INLINE void test(struct armv8m *cpu, const struct step *step, enum condition condition,
                        bool branches, unsigned company)
{
    if (company != ALONE)
        execute_arithmetic(&cpu->state, &step++->in, OP_SUB,
                           company == AFTER_REGISTER ? FORM_REGISTER : FORM_IMMEDIATE, true);
    bool holds = condition_holds(&cpu->state, condition);
    if (branches)
        branch_if(holds, cpu, step);
    else
        guard(holds, cpu, step);
}

// clang-format off
#define IN_COMPANY(X, name) X(name, ALONE) X(name, AFTER_REGISTER) X(name, AFTER_IMMEDIATE)
#define TESTS(X) \
    IN_COMPANY(X, EQ) IN_COMPANY(X, NE) IN_COMPANY(X, CS) IN_COMPANY(X, CC) IN_COMPANY(X, MI) \
    IN_COMPANY(X, PL) IN_COMPANY(X, VS) IN_COMPANY(X, VC) IN_COMPANY(X, HI) IN_COMPANY(X, LS) \
    IN_COMPANY(X, GE) IN_COMPANY(X, LT) IN_COMPANY(X, GT) IN_COMPANY(X, LE)

#define DEFINE_TEST(name, company) \
    HANDLER(guard_##name##_##company) { test(cpu, step, IF_##name, false, company); } \
    HANDLER(branch_##name##_##company) { test(cpu, step, IF_##name, true, company); }
#define LIST_TEST(name, company) \
    [IF_##name][company] = {guard_##name##_##company, branch_##name##_##company},
// clang-format on

TESTS(DEFINE_TEST)

static step_handler *const tests[ALWAYS][COMPANIES][2] = {TESTS(LIST_TEST)};

step_handler *handler_of_test(const struct instruction *in)
{
    return tests[in->condition][ALONE][in->op == OP_B];
}

step_handler *handler_with_test(const struct instruction *first, const struct instruction *in)
{
    bool subtracts = first->op == OP_SUB && first->sets_flags && first->d != REG_SP;
    if (!subtracts || (first->form != FORM_REGISTER && first->form != FORM_IMMEDIATE))
        return NULL;
    unsigned company = first->form == FORM_REGISTER ? AFTER_REGISTER : AFTER_IMMEDIATE;
    return tests[in->condition][company][in->op == OP_B];
}

HANDLER(branch_if_zero)
{
    branch_if(cpu->state.r[step->in.n] == 0, cpu, step);
}

HANDLER(branch_unless_zero)
{
    branch_if(cpu->state.r[step->in.n] != 0, cpu, step);
}

ALWAYS_INLINE void set_link_register(struct armv8m *cpu, const struct step *step)
{
    cpu->state.r[REG_LR] = (step->address + step->in.size) | 1;
}

/* The block goes on in the callee. */
HANDLER(call)
{
    set_link_register(cpu, step);
    go_on(cpu, step);
}

HANDLER(call_in_it_block)
{
    set_link_register(cpu, step);
    branch_if(true, cpu, step);
}

ALWAYS_INLINE void exchange(struct armv8m *cpu, const struct step *step, bool links)
{
    uint32_t target = cpu->state.r[step->in.m];
    if (!is_plain_target(target)) {
        step_in_full(cpu, step);
        return;
    }
    if (links)
        set_link_register(cpu, step);
    jump(cpu, step, target - 1, true);
}

HANDLER(branch_to_register)
{
    exchange(cpu, step, false);
}

HANDLER(call_register)
{
    exchange(cpu, step, true);
}

HANDLER(table_branch)
{
    if (execute_table_branch(cpu, &step->in, true))
        jump(cpu, step, cpu->state.r[REG_PC], true);
    else
        step_in_full(cpu, step);
}

ALWAYS_INLINE bool holds_plain_target(const struct armv8m *cpu, uint32_t address)
{
    return words_are_direct(cpu, address, 1) &&
           is_plain_target(load_sized(window_at(&cpu->windows.ram, address), 4));
}

HANDLER(pop_to_pc)
{
    const struct instruction *in = &step->in;
    if (holds_plain_target(cpu, cpu->state.r[in->n] + 4U * in->shift - 4) &&
        execute_load_words(cpu, in, FORM_INCREMENT, NULL))
        jump(cpu, step, cpu->state.r[REG_PC] - 1, true);
    else
        step_in_full(cpu, step);
}

/* How gcc returns when it has pushed lr alone. */
HANDLER(load_pc_and_move_on)
{
    if (holds_plain_target(cpu, cpu->state.r[step->in.n]) &&
        execute_load(cpu, &step->in, WIDTH_WORD, FORM_POST_INDEX, true))
        jump(cpu, step, cpu->state.r[REG_PC] - 1, true);
    else
        step_in_full(cpu, step);
}

step_handler *handler_of_branch(const struct instruction *in)
{
    switch (in->op) {
    case OP_BL: return in->condition == ALWAYS ? call : call_in_it_block;
    case OP_CBZ: return branch_if_zero;
    case OP_CBNZ: return branch_unless_zero;
    case OP_BX: return branch_to_register;
    case OP_BLX: return call_register;
    case OP_TABLE_BRANCH: return table_branch;
    case OP_LOAD: return in->form == FORM_POST_INDEX ? load_pc_and_move_on : NULL;
    case OP_LOAD_MULTIPLE: return in->form == FORM_INCREMENT ? pop_to_pc : NULL;
    default: return NULL;
    }
}
