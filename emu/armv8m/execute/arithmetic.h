/* What the common computing instructions do. Given constants for `op`, `form` and `sets_flags`,
 * each function shrinks to a few host instructions. */
#pragma once

#include "emu/armv8m/decode/instruction.h"

ALWAYS_INLINE bool condition_holds(const struct armv8m_state *state, enum condition condition)
{
    bool negative = state->nz < 0, zero = (uint32_t)state->nz == 0, holds;
    switch (condition & ~1U) {
    case IF_EQ: holds = zero; break;
    case IF_CS: holds = state->carry; break;
    case IF_MI: holds = negative; break;
    case IF_VS: holds = state->overflow; break;
    case IF_HI: holds = state->carry & !zero; break;
    case IF_GE: holds = negative == state->overflow; break;
    case IF_GT: holds = (negative == state->overflow) & !zero; break;
    default: return true;
    }
    return holds != (condition & 1);
}

struct shifted {
    uint32_t value;
    bool carry;
};

/* `amount` is from 1 to 33. */
ALWAYS_INLINE struct shifted shift(uint32_t value, enum form form, unsigned amount)
{
    uint64_t wide = form == FORM_ASR ? (uint64_t)(int32_t)value : value;
    if (form == FORM_LSL)
        return (struct shifted){(uint32_t)(wide << amount), wide << amount >> 32 & 1};
    if (form == FORM_ROR)
        return (struct shifted){rotate_right(value, amount), bit(rotate_right(value, amount), 31)};
    uint64_t result = form == FORM_ASR ? (uint64_t)((int64_t)wide >> amount) : wide >> amount;
    return (struct shifted){(uint32_t)result, wide >> (amount - 1) & 1};
}

ALWAYS_INLINE struct shifted second_operand(const struct armv8m_state *state,
                                            const struct instruction *in, enum form form)
{
    uint32_t m = state->r[in->m];
    switch (form) {
    case FORM_IMMEDIATE: return (struct shifted){in->immediate, state->carry};
    case FORM_ROTATED: return (struct shifted){in->immediate, bit(in->immediate, 31)};
    case FORM_REGISTER: return (struct shifted){m, state->carry};
    case FORM_RRX: return (struct shifted){(uint32_t)state->carry << 31 | m >> 1, m & 1};
    default: return shift(m, form, in->shift);
    }
}

ALWAYS_INLINE uint32_t add(struct armv8m_state *state, uint32_t a, uint32_t b, bool sets_flags)
{
    int32_t ignored;
    if (sets_flags) {
        state->carry = a + b < a;
        state->overflow = __builtin_add_overflow((int32_t)a, (int32_t)b, &ignored);
    }
    return a + b;
}

ALWAYS_INLINE uint32_t subtract(struct armv8m_state *state, uint32_t a, uint32_t b, bool sets_flags)
{
    int32_t ignored;
    if (sets_flags) {
        state->carry = a >= b;
        state->overflow = __builtin_sub_overflow((int32_t)a, (int32_t)b, &ignored);
    }
    return a - b;
}

ALWAYS_INLINE uint32_t add_with_carry(struct armv8m_state *state, uint32_t a, uint32_t b,
                                      bool sets_flags)
{
    uint64_t sum = (uint64_t)a + b + state->carry;
    if (sets_flags) {
        state->carry = sum >> 32;
        state->overflow = bit((a ^ (uint32_t)sum) & (b ^ (uint32_t)sum), 31);
    }
    return (uint32_t)sum;
}

ALWAYS_INLINE void execute_arithmetic(struct armv8m_state *state, const struct instruction *in,
                                      enum operation op, enum form form, bool sets_flags)
{
    struct shifted operand = second_operand(state, in, form);
    uint32_t a = state->r[in->n], b = operand.value, result;
    switch (op) {
    case OP_AND: result = a & b; break;
    case OP_BIC: result = a & ~b; break;
    case OP_ORR: result = a | b; break;
    case OP_ORN: result = a | ~b; break;
    case OP_EOR: result = a ^ b; break;
    case OP_ADD: result = add(state, a, b, sets_flags); break;
    case OP_ADC: result = add_with_carry(state, a, b, sets_flags); break;
    case OP_SUB: result = subtract(state, a, b, sets_flags); break;
    case OP_SBC: result = add_with_carry(state, a, ~b, sets_flags); break;
    case OP_RSB: result = subtract(state, b, a, sets_flags); break;
    default: result = b; break;
    }
    state->r[in->d] = result;
    if (sets_flags)
        state->nz = (int32_t)result;
    if (sets_flags && op <= OP_MOV)
        state->carry = operand.carry;
}

ALWAYS_INLINE uint32_t shift_by_register_result(struct armv8m_state *state,
                                                const struct instruction *in)
{
    uint32_t amount = state->r[in->m] & 0xff;
    struct shifted result = {state->r[in->n], state->carry};
    if (amount)
        result = shift(result.value, in->form, in->form == FORM_ROR || amount < 33 ? amount : 33);
    if (in->sets_flags) {
        state->nz = (int32_t)result.value;
        state->carry = result.carry;
    }
    return result.value;
}

static inline uint32_t reverse_bits(uint32_t value)
{
    value = (value >> 1 & 0x55555555) | (value & 0x55555555) << 1;
    value = (value >> 2 & 0x33333333) | (value & 0x33333333) << 2;
    return __builtin_bswap32((value >> 4 & 0x0f0f0f0f) | (value & 0x0f0f0f0f) << 4);
}

ALWAYS_INLINE void execute_bits(struct armv8m_state *state, const struct instruction *in,
                                enum operation op)
{
    uint32_t n = state->r[in->n], m = state->r[in->m], *d = &state->r[in->d];
    switch (op) {
    case OP_SHIFT: *d = shift_by_register_result(state, in); break;
    case OP_UBFX: *d = n >> in->shift & low_mask(in->immediate); break;
    case OP_SBFX: *d = sign_extend(n >> in->shift, in->immediate); break;
    case OP_BFI: *d = merge_bits(*d, n << in->shift, low_mask(in->immediate) << in->shift); break;
    case OP_MOVT: *d = in->immediate << 16 | (n & 0xffff); break;
    case OP_CLZ: *d = m ? (uint32_t)__builtin_clz(m) : 32; break;
    case OP_RBIT: *d = reverse_bits(m); break;
    case OP_REV: *d = __builtin_bswap32(m); break;
    case OP_REV16: *d = rotate_right(__builtin_bswap32(m), 16); break;
    default: *d = sign_extend(__builtin_bswap32(m) >> 16, 16); break;
    }
}

ALWAYS_INLINE uint64_t long_accumulator(const struct armv8m_state *state,
                                        const struct instruction *in)
{
    return (uint64_t)state->r[in->a] << 32 | state->r[in->d];
}

ALWAYS_INLINE void set_long_result(struct armv8m_state *state, const struct instruction *in,
                                   uint64_t result)
{
    uint8_t low = in->d, high = in->a;
    state->r[low] = (uint32_t)result;
    state->r[high] = (uint32_t)(result >> 32);
}

ALWAYS_INLINE void execute_multiply(struct armv8m_state *state, const struct instruction *in,
                                    enum operation op)
{
    uint32_t n = state->r[in->n], m = state->r[in->m], a = state->r[in->a];
    uint64_t product = op == OP_SMULL || op == OP_SMLAL
                           ? (uint64_t)((int64_t)(int32_t)n * (int32_t)m)
                           : (uint64_t)n * m;
    switch (op) {
    case OP_MLA:
        state->r[in->d] = a + n * m;
        if (in->sets_flags)
            state->nz = (int32_t)(n * m);
        break;
    case OP_MLS: state->r[in->d] = a - n * m; break;
    case OP_UMULL:
    case OP_SMULL: set_long_result(state, in, product); break;
    case OP_UMAAL: set_long_result(state, in, product + a + state->r[in->d]); break;
    default: set_long_result(state, in, product + long_accumulator(state, in)); break;
    }
}

enum { DIVIDE_LEAST_CYCLES = 2, DIVIDE_MOST_CYCLES = 11 };

/* Adds the cycles beyond the least: they depend on the length of the quotient. */
ALWAYS_INLINE void execute_divide(struct armv8m_state *state, const struct instruction *in,
                                  enum operation op)
{
    uint32_t n = state->r[in->n], m = state->r[in->m];
    bool negative_n = op == OP_SDIV && bit(n, 31), negative_m = op == OP_SDIV && bit(m, 31);
    n = negative_n ? -n : n;
    m = negative_m ? -m : m;
    uint32_t quotient = m ? n / m : 0;
    state->r[in->d] = negative_n != negative_m ? -quotient : quotient;
    int length = n && m ? __builtin_clz(m) - __builtin_clz(n) : -1;
    if (length >= 0)
        state->cycle += (unsigned)(4 + length / 4 - DIVIDE_LEAST_CYCLES);
}
