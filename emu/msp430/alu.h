/* What each operation computes. Operands arrive cut to their width, and results leave so. */
#pragma once

#include "emu/core/compiler.h"
#include "emu/msp430/msp430.h"

ALWAYS_INLINE unsigned alu_mask(bool byte)
{
    return byte ? 0xff : 0xffff;
}

ALWAYS_INLINE bool alu_carry(const struct msp430_flags *flags)
{
    return flags->result & RESULT_CARRY;
}

ALWAYS_INLINE bool alu_zero(const struct msp430_flags *flags)
{
    return (uint16_t)flags->result == 0;
}

ALWAYS_INLINE bool alu_negative(const struct msp430_flags *flags)
{
    return flags->result & (RESULT_NEGATIVE | RESULT_NEGATIVE_ZERO);
}

ALWAYS_INLINE bool alu_overflow(const struct msp430_flags *flags)
{
    return (flags->addend ^ flags->result) & (flags->augend ^ flags->result) & 0x8000;
}

/* `sum` has the carry in the bit above the operand. A byte is kept with its sign in bit 15. */
ALWAYS_INLINE uint16_t alu_finish_sum(struct msp430_flags *flags, unsigned sum, unsigned a,
                                      unsigned b, bool byte)
{
    unsigned shift = byte ? 8 : 0;
    flags->result = sum << shift;
    flags->addend = (uint16_t)(a << shift);
    flags->augend = (uint16_t)(b << shift);
    return (uint16_t)(sum & alu_mask(byte));
}

ALWAYS_INLINE unsigned alu_with_carry(unsigned result, bool carry, bool byte)
{
    return result | carry * (alu_mask(byte) + 1);
}

ALWAYS_INLINE uint16_t alu_add(struct msp430_flags *flags, unsigned a, unsigned b, unsigned carry,
                               bool byte)
{
    return alu_finish_sum(flags, a + b + carry, a, b, byte);
}

/* Any digit sum of 10 or more gains 6, valid digits or not, and bit 4 is the carry. */
ALWAYS_INLINE uint16_t alu_add_decimal(struct msp430_flags *flags, unsigned a, unsigned b,
                                       bool byte)
{
    unsigned width = byte ? 8 : 16;
    unsigned carry = alu_carry(flags);
    unsigned sum = 0;
    for (unsigned shift = 0; shift < width; shift += 4) {
        unsigned digit = (a >> shift & 0xf) + (b >> shift & 0xf) + carry;
        digit += digit >= 10 ? 6 : 0;
        carry = digit >> 4 & 1;
        sum |= (digit & 0xf) << shift;
    }
    return alu_finish_sum(flags, sum | carry << width, a, b, byte);
}

/* V is clear. */
ALWAYS_INLINE uint16_t alu_finish_plain(struct msp430_flags *flags, unsigned result, bool carry,
                                        bool byte)
{
    return alu_finish_sum(flags, alu_with_carry(result, carry, byte), result, result, byte);
}

ALWAYS_INLINE uint16_t alu_logic(struct msp430_flags *flags, unsigned result, bool byte)
{
    result &= alu_mask(byte);
    return alu_finish_plain(flags, result, result != 0, byte);
}

/* V says that both operands were negative, which is what an addition's rule gives. */
ALWAYS_INLINE uint16_t alu_xor(struct msp430_flags *flags, unsigned a, unsigned b, bool byte)
{
    return alu_finish_sum(flags, alu_with_carry(a ^ b, a != b, byte), a, b, byte);
}

ALWAYS_INLINE uint16_t alu_compute(struct msp430_flags *flags, struct msp430_form form,
                                   unsigned source, unsigned destination)
{
    bool byte = form.byte;
    unsigned sign = byte ? 0x80 : 0x8000;
    unsigned inverted = source ^ alu_mask(byte);
    switch (form.opcode) {
    case MSP430_ADD: return alu_add(flags, source, destination, 0, byte);
    case MSP430_ADDC: return alu_add(flags, source, destination, alu_carry(flags), byte);
    case MSP430_SUBC: return alu_add(flags, inverted, destination, alu_carry(flags), byte);
    case MSP430_SUB:
    case MSP430_CMP: return alu_add(flags, inverted, destination, 1, byte);
    case MSP430_DADD: return alu_add_decimal(flags, source, destination, byte);
    case MSP430_BIT:
    case MSP430_AND: return alu_logic(flags, source & destination, byte);
    case MSP430_XOR: return alu_xor(flags, source, destination, byte);
    case MSP430_BIC: return (uint16_t)(destination & inverted);
    case MSP430_BIS: return (uint16_t)(destination | source);
    case MSP430_RRC:
        return alu_finish_plain(flags, source >> 1 | alu_carry(flags) * sign, source & 1, byte);
    case MSP430_RRA:
        return alu_finish_plain(flags, source >> 1 | (source & sign), source & 1, byte);
    case MSP430_SWPB: return (uint16_t)(source >> 8 | source << 8);
    case MSP430_SXT: return alu_logic(flags, source & 0x80 ? source | 0xff00 : source & 0xff, byte);
    default: return (uint16_t)source;
    }
}

ALWAYS_INLINE bool alu_writes_result(struct msp430_form form)
{
    return form.opcode != MSP430_CMP && form.opcode != MSP430_BIT;
}

ALWAYS_INLINE bool alu_writes_flags(struct msp430_form form)
{
    return form.opcode != MSP430_MOV && form.opcode != MSP430_BIC && form.opcode != MSP430_BIS &&
           form.opcode != MSP430_SWPB;
}

ALWAYS_INLINE bool alu_jump_taken(const struct msp430_flags *flags, unsigned opcode)
{
    bool less = alu_negative(flags) != alu_overflow(flags);
    switch (opcode) {
    case MSP430_JNE: return !alu_zero(flags);
    case MSP430_JEQ: return alu_zero(flags);
    case MSP430_JNC: return !alu_carry(flags);
    case MSP430_JC: return alu_carry(flags);
    case MSP430_JN: return alu_negative(flags);
    case MSP430_JGE: return !less;
    case MSP430_JL: return less;
    default: return true;
    }
}
