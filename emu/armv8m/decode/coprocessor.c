/* The encodings of the single-precision FPU (FPv5-SP-D16). */
#include "emu/armv8m/decode/build.h"
#include "emu/armv8m/execute/ieee754.h"

enum { FLOAT_REGISTERS = 32, FPSCR_NUMBER = 1 };

/* Four bits of a register's number are together, and the lowest is elsewhere. */
static unsigned single(uint32_t code, unsigned field_at, unsigned bit_at)
{
    return bits(code, field_at + 3, field_at) << 1 | bits(code, bit_at, bit_at);
}

/* The first half of a double register, whose lone bit is the highest. */
static unsigned doubled(uint32_t code, unsigned field_at, unsigned bit_at)
{
    return 2 * (bits(code, bit_at, bit_at) << 4 | bits(code, field_at + 3, field_at));
}

static instruction arithmetic(unsigned opcode, uint32_t code, unsigned variant)
{
    return as_variant(
        with_registers(opcode, single(code, 12, 22), single(code, 16, 7), single(code, 0, 5)),
        variant);
}

static instruction unary(unsigned opcode, uint32_t code, unsigned variant)
{
    instruction in = arithmetic(opcode, code, variant);
    in.n = in.m;
    return in;
}

/* The integer has `immediate` bits, of which `amount` are its fraction. */
static instruction convert(unsigned opcode, uint32_t code, bool is_unsigned, unsigned rounding)
{
    instruction in = unary(opcode, code, rounding | flag_if(is_unsigned, VARIANT_UNSIGNED));
    in.immediate = 32;
    return in;
}

static instruction convert_fixed(uint32_t code)
{
    unsigned width = bit(code, 7) ? 32 : 16, whole = single(code, 0, 5);
    instruction in = bit(code, 18)
                         ? convert(OP_VCVT_TO_FIXED, code, bit(code, 16), ROUND_TO_ZERO)
                         : convert(OP_VCVT_FROM_FIXED, code, bit(code, 16), ROUND_TO_EVEN);
    in.n = in.m = in.d;
    in.immediate = width;
    return whole > width ? undefined() : in_form(in, FORM_REGISTER, width - whole);
}

static instruction move_immediate(uint32_t code)
{
    uint32_t byte = bits(code, 19, 16) << 4 | bits(code, 3, 0);
    instruction in = unary(OP_VMOV_IMMEDIATE, code, 0);
    in.immediate = byte >> 7 << 31 | (bit(byte, 6) ? 0x1fU : 0x20U) << 25 | bits(byte, 5, 0) << 19;
    return bit(code, 7) || bit(code, 5) ? undefined() : in;
}

static instruction one_operand(uint32_t code)
{
    bool high = bit(code, 7);
    unsigned rounding = high ? ROUND_TO_ZERO : VARIANT_ROUNDING;
    unsigned signalling = flag_if(high, VARIANT_SIGNALLING);
    switch (field(code, 19, 16)) {
    case 0x0: return unary(high ? OP_VABS : OP_VMOV, code, 0);
    case 0x1: return unary(high ? OP_VSQRT : OP_VNEG, code, 0);
    case 0x2: return unary(OP_VCVT_FROM_HALF, code, high);
    case 0x3: return unary(OP_VCVT_TO_HALF, code, high);
    case 0x4: return unary(OP_VCMP, code, signalling);
    case 0x5:
        return single(code, 0, 5) ? undefined()
                                  : unary(OP_VCMP, code, signalling | VARIANT_WITH_ZERO);
    case 0x6: return unary(OP_VRINT, code, rounding);
    case 0x7: return high ? undefined() : unary(OP_VRINT, code, rounding | VARIANT_EXACT);
    case 0x8: return convert(OP_VCVT_FROM_FIXED, code, !high, VARIANT_ROUNDING);
    case 0x9: return undefined();
    case 0xc:
    case 0xd: return convert(OP_VCVT_TO_FIXED, code, !bit(code, 16), rounding);
    default: return convert_fixed(code);
    }
}

static instruction data_processing(uint32_t code)
{
    bool other = bit(code, 6);
    unsigned negated = flag_if(other, VARIANT_NEGATE_PRODUCT);
    switch (bits(code, 23, 23) << 2 | bits(code, 21, 20)) {
    case 0: return arithmetic(OP_VMLA, code, negated);
    case 1: return arithmetic(OP_VMLA, code, negated | VARIANT_NEGATE_ADDEND);
    case 2: return arithmetic(OP_VMUL, code, negated);
    case 3: return arithmetic(other ? OP_VSUB : OP_VADD, code, 0);
    case 4: return other ? undefined() : arithmetic(OP_VDIV, code, 0);
    case 5: return arithmetic(OP_VFMA, code, negated | VARIANT_NEGATE_ADDEND);
    case 6: return arithmetic(OP_VFMA, code, negated);
    default: return other ? one_operand(code) : move_immediate(code);
    }
}

/* What FPv5 added to FPv4. */
static instruction directed(uint32_t code)
{
    static const uint8_t conditions[] = {0x0, 0x6, 0xa, 0xc}; /* EQ, VS, GE, GT */
    static const uint8_t roundings[] = {ROUND_AWAY, ROUND_TO_EVEN, ROUND_UP, ROUND_DOWN};
    unsigned rounding = roundings[field(code, 17, 16)];
    if (!bit(code, 23))
        return bit(code, 6) ? undefined()
                            : arithmetic(OP_VSEL, code, conditions[field(code, 21, 20)]);
    if (field(code, 21, 20) == 0)
        return arithmetic(bit(code, 6) ? OP_VMINNM : OP_VMAXNM, code, 0);
    if (field(code, 21, 19) != 7 || !bit(code, 6))
        return undefined();
    if (bit(code, 18))
        return convert(OP_VCVT_TO_FIXED, code, !bit(code, 7), rounding);
    return bit(code, 7) ? undefined() : unary(OP_VRINT, code, rounding);
}

static instruction move_word(uint32_t code)
{
    unsigned core = field(code, 15, 12), number = single(code, 16, 7);
    bool to_core = bit(code, 20), is_scalar = bit(code, 8);
    if (field(code, 23, 21) == 7 && !is_scalar) {
        if (field(code, 19, 16) != FPSCR_NUMBER || (core == REG_PC && !to_core))
            return undefined();
        return setting_flags(with_third(bare(to_core ? OP_VMRS : OP_VMSR, 0), core),
                             core == REG_PC);
    }
    if (is_scalar)
        number = doubled(code, 16, 7) + bits(code, 21, 21);
    if (field(code, 23, is_scalar ? 22 : 21) || field(code, 6, 5) || number >= FLOAT_REGISTERS ||
        core == REG_PC)
        return undefined();
    unsigned opcode = to_core ? OP_VMOV_TO_CORE : OP_VMOV_FROM_CORE;
    return with_third(with_registers(opcode, number, number, number), core);
}

static instruction move_pair(uint32_t code)
{
    unsigned first = bit(code, 8) ? doubled(code, 0, 5) : single(code, 0, 5);
    unsigned low = field(code, 15, 12), high = field(code, 19, 16);
    if (field(code, 7, 6) || !bit(code, 4) || first + 2 > FLOAT_REGISTERS || low == REG_PC ||
        high == REG_PC)
        return undefined();
    unsigned opcode = bit(code, 20) ? OP_VMOV_TO_PAIR : OP_VMOV_FROM_PAIR;
    return with_third(with_registers(opcode, first, high, first), low);
}

static instruction load_store(uint32_t address, uint32_t code)
{
    bool before = bit(code, 24), up = bit(code, 23), writes_back = bit(code, 21);
    bool is_double = bit(code, 8), is_one = before && !writes_back;
    unsigned n = field(code, 19, 16), opcode = bit(code, 20) ? OP_VLDM : OP_VSTM;
    unsigned first = is_double ? doubled(code, 12, 22) : single(code, 12, 22);
    uint32_t words = bits(code, 7, 0), offset = up ? 4 * words : -(4 * words);
    unsigned count = is_one ? 1U + is_double : words & ~(unsigned)is_double;
    if (count == 0 || first + count > FLOAT_REGISTERS || (!is_one && (before == up || n == REG_PC)))
        return undefined();
    if (n == REG_PC) {
        n = REG_ZERO;
        offset += literal_base(address);
    }
    unsigned form = !writes_back ? FORM_OFFSET : before ? FORM_PRE : FORM_POST;
    return in_form(with_immediate(opcode, first, n, flag_if(is_one || writes_back, offset)), form,
                   count);
}

instruction decode_coprocessor(uint32_t address, uint32_t code)
{
    if (field(code, 25, 24) == 3)
        return undefined();
    if (field(code, 11, 9) != 5)
        return bare(OP_COPROCESSOR, bits(code, 11, 8));
    bool computes = bit(code, 25) && !bit(code, 4);
    if (computes && bit(code, 8))
        return undefined(); /* double precision */
    if (bit(code, 28))
        return computes ? directed(code) : undefined();
    if (bit(code, 25))
        return computes ? data_processing(code) : move_word(code);
    if (field(code, 24, 21) == 1 && bits(code, 15, 0) == 0x0a00)
        return with_immediate(bit(code, 20) ? OP_VLLDM : OP_VLSTM, REG_ZERO, field(code, 19, 16),
                              0);
    return field(code, 24, 21) == 2 ? move_pair(code) : load_store(address, code);
}
