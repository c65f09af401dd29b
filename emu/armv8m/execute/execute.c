#include "emu/armv8m/execute/execute.h"

#include "emu/armv8m/execute/arithmetic.h"
#include "emu/armv8m/execute/transfer.h"
#include "emu/armv8m/system/exception.h"
#include "emu/armv8m/system/fault.h"
#include "emu/armv8m/system/security.h"

static void divide(struct armv8m *cpu, const struct instruction *in)
{
    if (cpu->state.r[in->m] == 0 && mode_bank(&cpu->state)->ccr & CCR_DIV_0_TRP)
        fault_raise(cpu, FAULT_DIVBYZERO, "divided by zero, which CCR.DIV_0_TRP traps");
    else
        execute_divide(&cpu->state, in, in->op);
}

/* The loads and stores that are unprivileged, ordered or exclusive. As on the Cortex-M33, the
 * exclusive monitor does not remember an address. */
static void special_transfer(struct armv8m *cpu, const struct instruction *in)
{
    struct armv8m_state *state = &cpu->state;
    struct request request = memory_request(cpu, find_address(state, in, in->form).address,
                                            width_bytes(in->variant), !is_load(in));
    uint32_t value = state->r[in->a];
    if (in->op == OP_LOAD_UNPRIVILEGED || in->op == OP_STORE_UNPRIVILEGED)
        request.mode &= ~(unsigned)MODE_PRIVILEGED;
    else if (!memory_check_alignment(cpu, request.address, request.size))
        return;
    bool refused = in->op == OP_STORE_EXCLUSIVE && !state->exclusive;
    if (!refused && !memory_access(cpu, &request, &value))
        return;
    if (is_load(in))
        state->r[in->d] = widen(value, in->variant);
    if (in->op == OP_STORE_EXCLUSIVE)
        state->r[in->d] = refused;
    if (in->op == OP_LOAD_EXCLUSIVE || in->op == OP_STORE_EXCLUSIVE)
        state->exclusive = is_load(in);
}

static void load_or_store(struct armv8m *cpu, const struct instruction *in)
{
    uint32_t words[16] = {0};
    switch (in->op) {
    case OP_LOAD: execute_load(cpu, in, in->variant, in->form, false); break;
    case OP_STORE: execute_store(cpu, in, in->variant, in->form, false); break;
    case OP_LOAD_PAIR:
    case OP_LOAD_MULTIPLE: execute_load_words(cpu, in, in->form, words); break;
    case OP_STORE_PAIR:
    case OP_STORE_MULTIPLE: execute_store_words(cpu, in, in->form, words); break;
    default: special_transfer(cpu, in); break;
    }
}

/* The branches whose target is not in the instruction. */
static void computed_branch(struct armv8m *cpu, const struct instruction *in)
{
    struct armv8m_state *state = &cpu->state;
    uint32_t target = state->r[in->m];
    if (in->op == OP_TABLE_BRANCH) {
        execute_table_branch(cpu, in, false);
    } else if ((in->op == OP_BXNS || in->op == OP_BLXNS) && !state->secure) {
        fault_raise(cpu, FAULT_UNDEFINSTR, "is a BXNS or BLXNS, which only Secure code may use");
    } else if (in->op == OP_BXNS) {
        security_branch(cpu, target);
    } else if (in->op == OP_BLXNS && target % 2 == 0) {
        security_call(cpu, target);
    } else {
        state->r[REG_PC] = target;
        if (in->op != OP_BX)
            state->r[REG_LR] = (state->pc + in->size) | 1;
    }
}

static void dispatch(struct armv8m *cpu, const struct instruction *in)
{
    struct armv8m_state *state = &cpu->state;
    if (is_float(in))
        execute_float(cpu, in);
    else if (in->op >= OP_NOP)
        execute_system(cpu, in);
    else if (in->op >= OP_BX)
        computed_branch(cpu, in);
    else if (in->op >= OP_LOAD)
        load_or_store(cpu, in);
    else if (in->op >= OP_SMLALXY)
        execute_dsp(state, in);
    else if (in->op >= OP_MLA)
        execute_multiply(state, in, in->op);
    else if (in->op >= OP_UDIV)
        divide(cpu, in);
    else if (in->op >= OP_SHIFT)
        execute_bits(state, in, in->op);
    else
        execute_arithmetic(state, in, in->op, in->form, in->sets_flags);
}

void execute_instruction(struct armv8m *cpu, const struct instruction *in)
{
    uint32_t *r = cpu->state.r, old_sp = r[REG_SP];
    r[REG_PC] = cpu->state.pc + 4;
    cpu->aborted = false;
    dispatch(cpu, in);
    r[REG_SP] &= ~3U;
    if (in->d == REG_SP && !cpu->aborted && !mode_check_stack(cpu, r[REG_SP]))
        r[REG_SP] = old_sp;
}

void execute_branch(struct armv8m *cpu, const struct instruction *in)
{
    struct armv8m_state *state = &cpu->state;
    uint32_t target = state->r[REG_PC];
    bool may_return = is_load(in) || in->op == OP_BX || in->op == OP_BXNS;
    if (may_return && target >> 24 == FNC_RETURN_PREFIX) {
        security_return(cpu, target);
    } else if (may_return && target >> 24 == EXC_RETURN_PREFIX && state->exception) {
        exception_return(cpu, target);
    } else {
        state->pc = target & ~1U;
        if (may_return || in->op == OP_BLX)
            state->thumb = target & 1;
    }
}
