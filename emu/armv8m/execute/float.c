/* The FPU's instructions. */
#include "emu/armv8m/execute/arithmetic.h"
#include "emu/armv8m/execute/execute.h"
#include "emu/armv8m/execute/ieee754.h"
#include "emu/armv8m/execute/transfer.h"
#include "emu/armv8m/system/fp_context.h"

static uint32_t operand(const struct armv8m_state *state, uint8_t number)
{
    return number == NO_FLOAT ? 0 : state->s[number];
}

static struct fixed_point fixed_format(const struct instruction *in)
{
    return (struct fixed_point){in->immediate, in->shift, in->variant & FLOAT_SIGNED,
                                in->variant & FLOAT_ROUNDING};
}

static uint32_t compute(struct armv8m_state *state, const struct instruction *in)
{
    uint32_t *fpscr = &state->fpscr;
    uint32_t d = state->s[in->sd], n = operand(state, in->sn), m = operand(state, in->sm);
    uint32_t product_sign = flag_if(in->variant & FLOAT_NEGATE_PRODUCT, FLOAT_SIGN);
    uint32_t addend = d ^ flag_if(in->variant & FLOAT_NEGATE_ADDEND, FLOAT_SIGN);
    bool upper = in->variant & FLOAT_UPPER;
    unsigned half = upper ? 16 : 0;
    switch (in->op) {
    case OP_VADD: return ieee_add(fpscr, n, m);
    case OP_VSUB: return ieee_subtract(fpscr, n, m);
    case OP_VMUL: return ieee_multiply(fpscr, n, m) ^ product_sign;
    case OP_VMLA: return ieee_add(fpscr, addend, ieee_multiply(fpscr, n, m) ^ product_sign);
    case OP_VFMA: return ieee_multiply_add(fpscr, addend, n ^ product_sign, m);
    case OP_VDIV: return ieee_divide(fpscr, n, m);
    case OP_VSQRT: return ieee_square_root(fpscr, m);
    case OP_VMINMAX: return ieee_extreme(fpscr, n, m, upper);
    case OP_VRINT:
        return ieee_round_to_integer(fpscr, m, in->variant & FLOAT_ROUNDING,
                                     in->variant & FLOAT_SIGNALS);
    case OP_VCVT_TO_FIXED: return ieee_to_fixed(fpscr, m, fixed_format(in));
    case OP_VCVT_FROM_FIXED: return ieee_from_fixed(fpscr, m, fixed_format(in));
    case OP_VCVT_TO_HALF: return merge_bits(d, ieee_to_half(fpscr, m) << half, 0xffffU << half);
    case OP_VCVT_FROM_HALF: return ieee_from_half(fpscr, m >> half & 0xffff);
    case OP_VSEL: return condition_holds(state, in->variant) ? n : m;
    case OP_VMOV_IMMEDIATE: return in->immediate;
    case OP_VABS: return m & ~FLOAT_SIGN;
    case OP_VNEG: return m ^ FLOAT_SIGN;
    default: return m;
    }
}

static void load_or_store(struct armv8m *cpu, const struct instruction *in)
{
    struct addressing at = find_address(&cpu->state, in, in->form);
    uint32_t *s = &cpu->state.s[in->sd];
    if (may_write_back(cpu, in, in->form, at, false) &&
        (in->op == OP_VLOAD ? memory_read_words : memory_write_words)(cpu, at.address, in->shift,
                                                                      s))
        write_back(cpu, in, in->form, at);
}

void execute_float(struct armv8m *cpu, const struct instruction *in)
{
    struct armv8m_state *state = &cpu->state;
    uint32_t *r = state->r, *s = state->s;
    if (in->op == OP_VLSTM || in->op == OP_VLLDM) {
        fp_context_switch(cpu, r[in->n], in->op == OP_VLSTM);
        return;
    }
    if (!fp_context_claim(cpu))
        return;
    switch (in->op) {
    case OP_VCMP:
        ieee_compare(&state->fpscr, s[in->sn], operand(state, in->sm), in->variant & FLOAT_SIGNALS);
        break;
    case OP_VMOV_TO_CORE:
        r[in->d] = s[in->sm];
        if (in->shift == 2)
            r[in->a] = s[in->sm + 1];
        break;
    case OP_VMOV_FROM_CORE:
        s[in->sd] = r[in->n];
        if (in->shift == 2)
            s[in->sd + 1] = r[in->m];
        break;
    case OP_VMRS:
        r[in->d] = state->fpscr;
        if (in->sets_flags)
            armv8m_set_nzcv(state, state->fpscr);
        break;
    case OP_VMSR: state->fpscr = r[in->n] & FPSCR_WRITABLE; break;
    case OP_VLOAD:
    case OP_VSTORE: load_or_store(cpu, in); break;
    default: s[in->sd] = compute(state, in); break;
    }
}
