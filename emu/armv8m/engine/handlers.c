/* A common instruction has a handler for each of its forms, into which the compiler folds the
 * definition from execute/. Such a handler deals with the usual case alone, and hands anything else
 * to in_full(), which also runs all the rarer instructions. */
#include "emu/armv8m/engine/handlers.h"

#include "emu/armv8m/execute/arithmetic.h"
#include "emu/armv8m/execute/execute.h"
#include "emu/armv8m/execute/transfer.h"

#define HANDLER(name) static void name(struct armv8m *cpu, const struct step *step)

ALWAYS_INLINE void go_on(struct armv8m *cpu, const struct step *step)
{
    step[1].run(cpu, step + 1);
}

NEVER_INLINE HANDLER(in_full)
{
    struct armv8m_state *state = &cpu->state;
    uint64_t began = state->cycle += step->start;
    state->instructions += step->count - 1U;
    state->pc = step->address;
    state->context = step->before;
    cpu->leave_block = step->in.d == REG_PC;
    execute_instruction(cpu, &step->in);
    if (!cpu->leave_block && state->cycle == began) {
        state->cycle -= step->start;
        state->instructions -= step->count - 1U;
        go_on(cpu, step);
    } else if (!cpu->aborted) {
        uint8_t mode = state->context.mode;
        state->context = step->after;
        state->context.mode = mode;
        state->cycle += (unsigned)(step->end - step->start);
        state->instructions++;
        if (step->in.d == REG_PC)
            execute_branch(cpu, &step->in);
        else
            state->pc += step->in.size;
    }
}

ALWAYS_INLINE void go_on_if(bool done, struct armv8m *cpu, const struct step *step)
{
    if (LIKELY(done))
        go_on(cpu, step);
    else
        in_full(cpu, step);
}

/* Branches. */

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

void handler_of_cache_read(struct armv8m *cpu, const struct step *step)
{
    cpu->state.cycle += memory_read_cache(cpu, step->in.immediate);
    go_on(cpu, step);
}

#define CONDITIONS(X)                                                                              \
    X(EQ) X(NE) X(CS) X(CC) X(MI) X(PL) X(VS) X(VC) X(HI) X(LS) X(GE) X(LT) X(GT) X(LE)

#define DEFINE_CONDITION(name)                                                                     \
    HANDLER(branch_##name)                                                                         \
    {                                                                                              \
        branch_if(condition_holds(&cpu->state, IF_##name), cpu, step);                             \
    }                                                                                              \
    HANDLER(guard_##name)                                                                          \
    {                                                                                              \
        guard(condition_holds(&cpu->state, IF_##name), cpu, step);                                 \
    }
#define LIST_CONDITION(name) [IF_##name] = {branch_##name, guard_##name},

ALWAYS_INLINE void guard(bool holds, struct armv8m *cpu, const struct step *step)
{
    if (holds) {
        go_on(cpu, step);
    } else {
        cpu->state.cycle -= step->saved_if_skipped;
        go_on(cpu, step + 1);
    }
}

CONDITIONS(DEFINE_CONDITION)

static const struct {
    step_handler *branch, *guard;
} conditions[ALWAYS + 1] = {CONDITIONS(LIST_CONDITION)};

step_handler *handler_of_condition(enum condition condition)
{
    return conditions[condition].guard;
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
        in_full(cpu, step);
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
        in_full(cpu, step);
}

HANDLER(pop_to_pc)
{
    const struct instruction *in = &step->in;
    uint32_t last = cpu->state.r[in->n] + 4U * in->shift - 4;
    if (words_are_direct(cpu, last, 1) &&
        is_plain_target(load_sized(window_at(&cpu->windows.ram, last), 4)) &&
        execute_load_words(cpu, in, FORM_INCREMENT, NULL))
        jump(cpu, step, cpu->state.r[REG_PC] - 1, true);
    else
        in_full(cpu, step);
}

/* Computing. */

#define FORMS(X, op)                                                                               \
    X(op, LSL) X(op, LSR) X(op, ASR) X(op, ROR) X(op, REGISTER) X(op, IMMEDIATE) X(op, ROTATED)
#define ARITHMETIC(X)                                                                              \
    FORMS(X, AND)                                                                                  \
    FORMS(X, BIC)                                                                                  \
    FORMS(X, ORR)                                                                                  \
    FORMS(X, ORN)                                                                                  \
    FORMS(X, EOR)                                                                                  \
    FORMS(X, MOV) FORMS(X, ADD) FORMS(X, ADC) FORMS(X, SUB) FORMS(X, SBC) FORMS(X, RSB)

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

#define OTHERS(X)                                                                                  \
    X(bits, SHIFT)                                                                                 \
    X(bits, UBFX)                                                                                  \
    X(bits, SBFX)                                                                                  \
    X(bits, BFI)                                                                                   \
    X(bits, MOVT)                                                                                  \
    X(bits, CLZ)                                                                                   \
    X(bits, REV)                                                                                   \
    X(multiply, MLA)                                                                               \
    X(multiply, MLS)                                                                               \
    X(multiply, UMULL) X(multiply, SMULL) X(multiply, UMLAL) X(multiply, SMLAL) X(multiply, UMAAL)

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

/* Loads and stores. */

#define ADDRESSINGS(X, kind, width)                                                                \
    X(kind, width, LSL)                                                                            \
    X(kind, width, IMMEDIATE) X(kind, width, PRE_INDEX) X(kind, width, POST_INDEX)
#define STORES(X, kind)                                                                            \
    ADDRESSINGS(X, kind, BYTE) ADDRESSINGS(X, kind, HALF) ADDRESSINGS(X, kind, WORD)
#define LOADS(X) STORES(X, load) ADDRESSINGS(X, load, SIGNED_BYTE) ADDRESSINGS(X, load, SIGNED_HALF)

#define DEFINE_TRANSFER(kind, width, form)                                                         \
    HANDLER(kind##_##width##_##form)                                                               \
    {                                                                                              \
        go_on_if(execute_##kind(cpu, &step->in, WIDTH_##width, FORM_##form, true), cpu, step);     \
    }
#define LIST_TRANSFER(kind, width, form) [WIDTH_##width][FORM_##form] = kind##_##width##_##form,

LOADS(DEFINE_TRANSFER)
STORES(DEFINE_TRANSFER, store)

static step_handler *const loads[][FORM_POST_INDEX + 1] = {LOADS(LIST_TRANSFER)};
static step_handler *const stores[][FORM_POST_INDEX + 1] = {STORES(LIST_TRANSFER, store)};

#define WORD_FORMS(X) X(IMMEDIATE) X(PRE_INDEX) X(POST_INDEX) X(INCREMENT) X(DECREMENT)

#define DEFINE_WORDS(form)                                                                         \
    HANDLER(load_words_##form)                                                                     \
    {                                                                                              \
        go_on_if(execute_load_words(cpu, &step->in, FORM_##form, NULL), cpu, step);                \
    }                                                                                              \
    HANDLER(store_words_##form)                                                                    \
    {                                                                                              \
        go_on_if(execute_store_words(cpu, &step->in, FORM_##form, NULL), cpu, step);               \
    }
#define LIST_WORDS(form) [FORM_##form] = {load_words_##form, store_words_##form},

WORD_FORMS(DEFINE_WORDS)

static const struct {
    step_handler *load, *store;
} words[] = {WORD_FORMS(LIST_WORDS)};

/* The choice. */

static step_handler *special_handler(const struct instruction *in)
{
    bool adds_constant = (in->op == OP_ADD || in->op == OP_SUB) && !in->sets_flags &&
                         (in->form == FORM_IMMEDIATE || in->form == FORM_ROTATED);
    bool uses_pc = in->n == REG_PC || in->m == REG_PC;
    bool moves_sp = in->d == REG_SP || (in->a == REG_SP && (is_load(in) || has_long_result(in)));
    bool misaligns_sp =
        in->writes_back && in->n == REG_SP && in->form <= FORM_POST_INDEX && in->immediate % 4 != 0;
    if (in->op == OP_TABLE_BRANCH)
        return table_branch;
    if (uses_pc || misaligns_sp)
        return NULL;
    if (moves_sp)
        return adds_constant ? move_sp : NULL;
    switch (in->op) {
    case OP_BL: return in->condition == ALWAYS ? call : call_in_it_block;
    case OP_CBZ: return branch_if_zero;
    case OP_CBNZ: return branch_unless_zero;
    case OP_BX: return branch_to_register;
    case OP_BLX: return call_register;
    default: break;
    }
    if (in->d == REG_PC)
        return in->op == OP_LOAD_MULTIPLE && in->form == FORM_INCREMENT ? pop_to_pc : NULL;
    switch (in->op) {
    case OP_UDIV:
    case OP_SDIV: return divide;
    case OP_LOAD: return loads[in->variant][in->form];
    case OP_STORE: return stores[in->variant][in->form];
    case OP_LOAD_PAIR:
    case OP_LOAD_MULTIPLE: return words[in->form].load;
    case OP_STORE_PAIR:
    case OP_STORE_MULTIPLE: return words[in->form].store;
    default: break;
    }
    if (in->op <= OP_RSB)
        return arithmetic[in->op][in->form][in->sets_flags];
    return in->op <= OP_UMAAL ? others[in->op] : NULL;
}

step_handler *handler_of(const struct instruction *in)
{
    if (in->op == OP_B)
        return conditions[in->condition].branch;
    if (in->op == OP_IT || in->op == OP_NOP)
        return NULL;
    step_handler *special = special_handler(in);
    return special ? special : in_full;
}
