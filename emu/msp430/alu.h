/* What each operation computes. Operands arrive cut to their width, and results leave so. */
#pragma once

#include "emu/msp430/msp430.h"

#define ALWAYS_INLINE static inline __attribute__((always_inline))

ALWAYS_INLINE unsigned alu_mask(bool byte)
{
    return byte ? 0xff : 0xffff;
}

/* Moves an operand's sign bit to bit 15. */
ALWAYS_INLINE uint16_t alu_align(unsigned value, bool byte)
{
    return (uint16_t)(byte ? value << 8 : value);
}

ALWAYS_INLINE uint16_t alu_set_flags(struct msp430_flags *flags, unsigned result, bool byte,
                                     bool carry, unsigned overflow)
{
    flags->result = (int16_t)alu_align(result, byte);
    flags->overflow = alu_align(overflow, byte);
    flags->carry = carry;
    return (uint16_t)(result & alu_mask(byte));
}

/* Both adders carry out into the bit above the operand. */
ALWAYS_INLINE uint16_t alu_finish_sum(struct msp430_flags *flags, unsigned sum, unsigned a,
                                      unsigned b, bool byte)
{
    return alu_set_flags(flags, sum, byte, sum > alu_mask(byte), (a ^ sum) & (b ^ sum));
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
    unsigned carry = flags->carry;
    unsigned sum = 0;
    for (unsigned shift = 0; shift < width; shift += 4) {
        unsigned digit = (a >> shift & 0xf) + (b >> shift & 0xf) + carry;
        digit += digit >= 10 ? 6 : 0;
        carry = digit >> 4 & 1;
        sum |= (digit & 0xf) << shift;
    }
    return alu_finish_sum(flags, sum | carry << width, a, b, byte);
}

ALWAYS_INLINE uint16_t alu_logic(struct msp430_flags *flags, unsigned result, unsigned overflow,
                                 bool byte)
{
    return alu_set_flags(flags, result, byte, (result & alu_mask(byte)) != 0, overflow);
}

ALWAYS_INLINE uint16_t alu_compute(struct msp430_flags *flags, struct msp430_form form,
                                   unsigned source, unsigned destination)
{
    bool byte = form.byte;
    unsigned sign = byte ? 0x80 : 0x8000;
    unsigned inverted = source ^ alu_mask(byte);
    switch (form.opcode) {
    case MSP430_ADD: return alu_add(flags, source, destination, 0, byte);
    case MSP430_ADDC: return alu_add(flags, source, destination, flags->carry, byte);
    case MSP430_SUBC: return alu_add(flags, inverted, destination, flags->carry, byte);
    case MSP430_SUB:
    case MSP430_CMP: return alu_add(flags, inverted, destination, 1, byte);
    case MSP430_DADD: return alu_add_decimal(flags, source, destination, byte);
    case MSP430_BIT:
    case MSP430_AND: return alu_logic(flags, source & destination, 0, byte);
    case MSP430_XOR: return alu_logic(flags, source ^ destination, source & destination, byte);
    case MSP430_BIC: return (uint16_t)(destination & inverted);
    case MSP430_BIS: return (uint16_t)(destination | source);
    case MSP430_RRC:
        return alu_set_flags(flags, source >> 1 | flags->carry * sign, byte, source & 1, 0);
    case MSP430_RRA:
        return alu_set_flags(flags, source >> 1 | (source & sign), byte, source & 1, 0);
    case MSP430_SWPB: return (uint16_t)(source >> 8 | source << 8);
    case MSP430_SXT:
        return alu_logic(flags, source & 0x80 ? source | 0xff00 : source & 0xff, 0, byte);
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
    bool less = (flags->result < 0) != (flags->overflow >> 15);
    switch (opcode) {
    case MSP430_JNE: return (uint16_t)flags->result != 0;
    case MSP430_JEQ: return (uint16_t)flags->result == 0;
    case MSP430_JNC: return !flags->carry;
    case MSP430_JC: return flags->carry;
    case MSP430_JN: return flags->result < 0;
    case MSP430_JGE: return !less;
    case MSP430_JL: return less;
    default: return true;
    }
}
