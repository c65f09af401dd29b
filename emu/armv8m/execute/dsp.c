/* The DSP extension, and saturation. */
#include <stdlib.h>

#include "emu/armv8m/execute/arithmetic.h"
#include "emu/armv8m/execute/execute.h"

static int64_t lane(uint32_t value, unsigned index, unsigned width, bool is_signed)
{
    uint32_t part = value >> index * width & low_mask(width);
    return is_signed ? (int64_t)(int32_t)sign_extend(part, width) : (int64_t)part;
}

static int64_t half(uint32_t value, bool top)
{
    return lane(value, top, 16, true);
}

static uint32_t join_halves(uint32_t low, uint32_t high)
{
    return high << 16 | (low & 0xffff);
}

static int64_t clamp(int64_t value, unsigned width, bool is_signed)
{
    int64_t most = low_mask(width - is_signed), least = is_signed ? -most - 1 : 0;
    return value > most ? most : value < least ? least : value;
}

static uint32_t saturate(struct armv8m_state *state, int64_t value, unsigned width, bool is_signed)
{
    int64_t result = clamp(value, width, is_signed);
    state->saturated |= result != value;
    return (uint32_t)result;
}

/* An accumulation wraps, but sets Q. */
static uint32_t note_overflow(struct armv8m_state *state, int64_t value)
{
    state->saturated |= value != (int32_t)value;
    return (uint32_t)value;
}

static uint32_t saturate_operand(struct armv8m_state *state, const struct instruction *in)
{
    uint32_t value = second_operand(state, in, in->form).value;
    bool is_signed = in->variant & VARIANT_SIGNED;
    if (!(in->variant & VARIANT_HALVES))
        return saturate(state, (int32_t)value, in->immediate, is_signed);
    uint32_t low = saturate(state, half(value, false), in->immediate, is_signed);
    return join_halves(low, saturate(state, half(value, true), in->immediate, is_signed));
}

static uint32_t saturating_add(struct armv8m_state *state, uint8_t variant, int64_t n, int64_t m)
{
    if (variant & VARIANT_DOUBLE)
        n = (int32_t)saturate(state, 2 * n, 32, true);
    return saturate(state, variant & VARIANT_SUBTRACT ? m - n : m + n, 32, true);
}

static uint32_t extend(uint8_t variant, uint32_t n, uint32_t m)
{
    bool is_signed = variant & VARIANT_SIGNED;
    uint32_t low = n + (uint32_t)lane(m, 0, variant & VARIANT_BYTE ? 8 : 16, is_signed);
    if (!(variant & VARIANT_HALVES))
        return low;
    return join_halves(low, (n >> 16) + (uint32_t)lane(m, 2, 8, is_signed));
}

static uint32_t parallel(struct armv8m_state *state, const struct instruction *in)
{
    enum lanes lanes = in->variant;
    bool is_signed = !(in->immediate & LANES_UNSIGNED);
    bool crossed = lanes == LANES_ASX || lanes == LANES_SAX;
    unsigned width = lanes == LANES_ADD8 || lanes == LANES_SUB8 ? 8 : 16;
    uint32_t result = 0, ge = 0;
    for (unsigned i = 0; i < 32 / width; i++) {
        bool subtracts = (lanes >= LANES_SUB8) != (crossed && i == 0);
        int64_t a = lane(state->r[in->n], i, width, is_signed);
        int64_t b = lane(state->r[in->m], i ^ crossed, width, is_signed);
        int64_t value = subtracts ? a - b : a + b;
        if (is_signed || subtracts ? value >= 0 : value > low_mask(width))
            ge |= low_mask(width / 8) << i * width / 8;
        if (in->immediate & LANES_SATURATE)
            value = clamp(value, width, is_signed);
        if (in->immediate & LANES_HALVE)
            value >>= 1;
        result |= ((uint32_t)value & low_mask(width)) << i * width;
    }
    if (!(in->immediate & (LANES_SATURATE | LANES_HALVE)))
        state->ge = (uint8_t)ge;
    return result;
}

static uint32_t select_bytes(uint8_t ge, uint32_t n, uint32_t m)
{
    for (unsigned i = 0; i < 4; i++)
        m = merge_bits(m, n, flag_if(bit(ge, i), 0xffU << 8 * i));
    return m;
}

static uint32_t sum_of_differences(uint32_t n, uint32_t m)
{
    uint32_t sum = 0;
    for (unsigned i = 0; i < 4; i++)
        sum += (uint32_t)llabs(lane(n, i, 8, false) - lane(m, i, 8, false));
    return sum;
}

static int64_t half_product(uint8_t variant, uint32_t n, uint32_t m)
{
    return half(n, variant & VARIANT_TOP_N) * half(m, variant & VARIANT_TOP_M);
}

static int64_t dual_product(uint8_t variant, uint32_t n, uint32_t m)
{
    bool exchanged = variant & VARIANT_TOP_M;
    int64_t low = half(n, false) * half(m, exchanged), high = half(n, true) * half(m, !exchanged);
    return variant & VARIANT_SUBTRACT ? low - high : low + high;
}

static uint32_t top_word_product(uint8_t variant, uint32_t n, uint32_t m, uint32_t a)
{
    uint64_t product = (uint64_t)((int64_t)(int32_t)n * (int32_t)m);
    uint64_t sum = ((uint64_t)a << 32) + (variant & VARIANT_SUBTRACT ? -product : product);
    return (uint32_t)((sum + flag_if(variant & VARIANT_ROUND, 1U << 31)) >> 32);
}

static uint32_t word_result(struct armv8m_state *state, const struct instruction *in)
{
    uint32_t n = state->r[in->n], m = state->r[in->m], a = state->r[in->a];
    uint8_t variant = in->variant;
    switch (in->op) {
    case OP_SMLAXY: return note_overflow(state, half_product(variant, n, m) + (int32_t)a);
    case OP_SMLAD: return note_overflow(state, dual_product(variant, n, m) + (int32_t)a);
    case OP_SMLAWY:
        return note_overflow(state,
                             ((int32_t)n * half(m, variant & VARIANT_TOP_M) >> 16) + (int32_t)a);
    case OP_SMMLA: return top_word_product(variant, n, m, a);
    case OP_USADA8: return a + sum_of_differences(n, m);
    case OP_SATURATE: return saturate_operand(state, in);
    case OP_PACK:
        return merge_bits(n, second_operand(state, in, in->form).value,
                          in->form == FORM_ASR ? 0xffff : 0xffff0000);
    case OP_EXTEND: return extend(variant, n, rotate_right(m, in->shift));
    case OP_PARALLEL: return parallel(state, in);
    case OP_QADD: return saturating_add(state, variant, (int32_t)n, (int32_t)m);
    default: return select_bytes(state->ge, n, m);
    }
}

void execute_dsp(struct armv8m_state *state, const struct instruction *in)
{
    if (!has_long_result(in)) {
        state->r[in->d] = word_result(state, in);
        return;
    }
    uint32_t n = state->r[in->n], m = state->r[in->m];
    int64_t product =
        in->op == OP_SMLALD ? dual_product(in->variant, n, m) : half_product(in->variant, n, m);
    set_long_result(state, in, long_accumulator(state, in) + (uint64_t)product);
}
