#include "emu/armv8m/engine/timing.h"

#include "emu/armv8m/armv8m.h"
#include "emu/armv8m/execute/arithmetic.h"
#include "emu/core/memory.h"

enum { REFILL_CYCLES = 2, FLOAT_MLA_CYCLES = 3, FLOAT_DIVIDE_CYCLES = 14 };

static uint8_t less(unsigned value, unsigned amount)
{
    return (uint8_t)(value > amount ? value - amount : 0);
}

/* The core fetches a word at a time, about a line of flash ahead. The first word of a line takes
 * the wait states and a cycle, and the second one more cycle. */
static unsigned fetch_stall(const struct instruction *in, uint32_t address,
                            struct armv8m_context *context, unsigned wait_states)
{
    bool branched = context->previous & PREVIOUS_BRANCHED;
    unsigned stall = 0;
    if (wait_states == 0) {
        context->fetch_busy = 0;
        return 0;
    }
    if (branched) {
        stall = wait_states;
        context->fetch_busy = (uint8_t)(wait_states + 1 + (address % FLASH_LINE_BYTES < 4));
    }
    uint32_t had = branched ? address : address - 1;
    if ((address + in->size - 1) / FLASH_LINE_BYTES != had / FLASH_LINE_BYTES) {
        stall += context->fetch_busy;
        context->fetch_busy = (uint8_t)(wait_states + 2);
    }
    return stall;
}

static bool is_complex(const struct instruction *in)
{
    if (in->op > OP_RSB || in->op == OP_MOV)
        return in->op == OP_SEL;
    return in->form == FORM_LSL ? in->shift > 3
                                : in->form != FORM_REGISTER && in->form != FORM_IMMEDIATE;
}

static uint32_t late_results(const struct instruction *in)
{
    if (has_long_result(in))
        return 1U << in->d | 1U << in->a;
    if (in->op == OP_LOAD_PAIR)
        return 1U << in->a;
    bool late = (is_complex(in) && !in->sets_flags) || is_load(in) ||
                (in->op >= OP_UDIV && in->op <= OP_USADA8) ||
                (in->op == OP_VMOV_TO_CORE && in->shift == 1);
    return flag_if(late, 1U << in->d);
}

/* What is stored or accumulated is not needed until a cycle later. */
static uint32_t early_operands(const struct instruction *in)
{
    return 1U << in->n | flag_if(in->op != OP_STORE_PAIR, 1U << in->m) |
           flag_if(in->op == OP_BFI, 1U << in->d);
}

static unsigned interlock(const struct instruction *in, const struct armv8m_context *context)
{
    unsigned wait = (context->late & early_operands(in)) != 0;
    if (!is_float(in))
        return wait;
    bool needs_late = context->late_float == in->sn + 1 || context->late_float == in->sm + 1;
    return MAX(wait, context->fpu_busy + (unsigned)needs_late);
}

static unsigned issue_cycles(const struct instruction *in)
{
    switch (in->op) {
    case OP_UDIV:
    case OP_SDIV: return DIVIDE_LEAST_CYCLES;
    case OP_LOAD_PAIR:
    case OP_STORE_PAIR: return 2;
    case OP_LOAD_MULTIPLE:
    case OP_STORE_MULTIPLE:
    case OP_VLOAD:
    case OP_VSTORE:
    case OP_VMOV_TO_CORE: return in->shift;
    case OP_BARRIER: return in->immediate == BARRIER_ISB ? 1 + REFILL_CYCLES : 1;
    default: return 1U + (is_complex(in) && in->sets_flags);
    }
}

/* For how long the FPU stays busy after the cycle that issued the instruction. */
static uint8_t float_tail(const struct instruction *in)
{
    switch (in->op) {
    case OP_VMLA:
    case OP_VFMA: return FLOAT_MLA_CYCLES - 1;
    case OP_VDIV:
    case OP_VSQRT: return FLOAT_DIVIDE_CYCLES - 1;
    case OP_VMOV_FROM_CORE: return in->shift == 2;
    default: return 0;
    }
}

static bool folds_with_previous(const struct instruction *in, uint8_t previous)
{
    return previous & PREVIOUS_MAY_FOLD &&
           (in->op == OP_B || in->op == OP_NOP || (in->op == OP_BX && in->m == REG_LR));
}

/* The time of the load if there is one, then 2 + L - (K & F). The target pays U. */
static unsigned taken_cycles(const struct instruction *in, uint8_t previous, bool folded)
{
    if (is_load(in) || in->op == OP_TABLE_BRANCH)
        return issue_cycles(in) + REFILL_CYCLES + 1;
    if (in->op == OP_BLXNS)
        return 2 + REFILL_CYCLES; /* it stores two words */
    bool known_early = in->condition == ALWAYS || !(previous & PREVIOUS_SET_FLAGS);
    return REFILL_CYCLES - (unsigned)(folded && known_early);
}

static uint8_t describe(const struct instruction *in, uint32_t address, uint8_t previous,
                        bool folded)
{
    bool may_fold =
        in->size == 2 && !folded && (!(previous & PREVIOUS_BRANCHED) || address % 4 == 0);
    bool uses_stack = in->n == REG_SP && in->writes_back && !is_float(in);
    bool is_free = (in->op == OP_IT || in->op == OP_NOP) && !folded;
    return (uint8_t)(flag_if(may_fold, PREVIOUS_MAY_FOLD) |
                     flag_if(in->sets_flags, PREVIOUS_SET_FLAGS) |
                     flag_if(uses_stack, PREVIOUS_USED_STACK) |
                     flag_if(is_free, PREVIOUS_WAS_FREE));
}

static void pass_time(struct armv8m_context *context, unsigned cycles)
{
    if (cycles > context->fpu_busy)
        context->late_float = 0;
    context->fpu_busy = less(context->fpu_busy, cycles);
}

struct timing timing_of(const struct instruction *in, uint32_t address,
                        struct armv8m_context context, unsigned wait_states, bool taken)
{
    uint8_t previous = context.previous;
    unsigned stall = fetch_stall(in, address, &context, wait_states);
    if (previous & PREVIOUS_BRANCHED && !(previous & PREVIOUS_USED_STACK) && address % 4 &&
        in->size == 4 && stall == wait_states)
        stall++; /* U: it takes two fetches, unless it has already waited for a second line */
    if (stall)
        context.late = 0;
    pass_time(&context, stall);

    bool with_free = previous & PREVIOUS_WAS_FREE && in->size == 2;
    bool folded = with_free || folds_with_previous(in, previous);
    bool skipped = in->d == REG_PC && !taken;
    unsigned least = !folded, cycles = least;
    if (taken)
        cycles =
            interlock(in, &context) + taken_cycles(in, previous, folded && !with_free) - with_free;
    else if (!skipped || in->op == OP_CBZ || in->op == OP_CBNZ)
        cycles = interlock(in, &context) + issue_cycles(in) - folded;
    if (taken) /* a fetch that has begun cannot be called off */
        cycles += MIN(less(context.fetch_busy, cycles), wait_states);

    pass_time(&context, cycles);
    context.fetch_busy = taken ? 0 : less(context.fetch_busy, cycles);
    context.it = thumb_advance_it(in, context.it);
    context.late = (uint16_t)flag_if(in->d != REG_PC, late_results(in) & low_mask(REG_PC));
    context.previous = taken
                           ? PREVIOUS_BRANCHED |
                                 (previous & PREVIOUS_BRANCHED ? 0 : previous & PREVIOUS_USED_STACK)
                           : describe(in, address, previous, folded);
    if (is_float(in)) {
        context.fpu_busy = float_tail(in);
        context.late_float = in->op <= OP_VCVT_FROM_HALF ? (uint8_t)(in->sd + 1) : 0;
    }
    return (struct timing){stall + cycles, cycles - least, context};
}
