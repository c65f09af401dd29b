/* The 32-bit encodings that compute in the core's registers. */
#include "emu/armv8m/decode/build.h"

static uint8_t shift_amount(uint32_t code)
{
    return (uint8_t)(bits(code, 14, 12) << 2 | bits(code, 7, 6));
}

static uint32_t twelve_bits(uint32_t code)
{
    return bits(code, 26, 26) << 11 | bits(code, 14, 12) << 8 | bits(code, 7, 0);
}

static struct instruction three_registers(enum operation op, uint32_t code)
{
    return operation(op, register_at(code, 8), register_at(code, 16), register_at(code, 0));
}

/* All but the second operand. */
static struct instruction arithmetic(uint32_t code)
{
    static const enum operation operations[] = {
        OP_AND,       OP_BIC,       OP_ORR, OP_ORN,       OP_EOR, OP_UNDEFINED,
        OP_UNDEFINED, OP_UNDEFINED, OP_ADD, OP_UNDEFINED, OP_ADC, OP_SBC,
        OP_UNDEFINED, OP_SUB,       OP_RSB, OP_UNDEFINED,
    };
    enum operation op = operations[bits(code, 24, 21)];
    struct instruction in = flagged(bit(code, 20), three_registers(op, code));
    if (in.sets_flags && (op == OP_AND || op == OP_EOR || op == OP_ADD || op == OP_SUB))
        in.d = unless_pc(in.d, REG_DISCARD);
    if (op == OP_ORR && in.n == REG_PC)
        in.op = OP_MOV;
    if (op == OP_ORR || op == OP_ORN)
        in.n = unless_pc(in.n, REG_ZERO);
    return in;
}

static struct instruction shifted_register(uint32_t code)
{
    struct instruction in = arithmetic(code);
    if (bits(code, 24, 20) == 0xc && !bit(code, 4))
        in = three_registers(OP_PACK, code);
    return only_if(!bit(code, 15), shifted(field(code, 5, 4), shift_amount(code), in));
}

static struct instruction modified_immediate(uint32_t code)
{
    static const uint32_t patterns[] = {1, 0x00010001, 0x01000100, 0x01010101};
    struct instruction in = arithmetic(code);
    uint32_t packed = twelve_bits(code), byte = bits(code, 7, 0);
    bool rotated = packed >> 10;
    in.m = REG_ZERO;
    in.form = rotated ? FORM_ROTATED : FORM_IMMEDIATE;
    in.immediate = rotated ? rotate_right(byte | 0x80, packed >> 7) : byte * patterns[packed >> 8];
    return in;
}

static struct instruction saturate(uint32_t code)
{
    bool is_signed = !bit(code, 23), right = bit(code, 21);
    bool halves = right && shift_amount(code) == 0;
    struct instruction in =
        operation(OP_SATURATE, register_at(code, 8), REG_ZERO, register_at(code, 16));
    in.immediate = bits(code, 4, 0) + is_signed;
    in.variant = (uint8_t)(flag_if(is_signed, VARIANT_SIGNED) | flag_if(halves, VARIANT_HALVES));
    if (halves)
        return only_if(!bit(code, 4), in);
    return shifted(right ? FORM_ASR : FORM_LSL, shift_amount(code), in);
}

static struct instruction plain_immediate(uint32_t code, uint32_t address)
{
    uint8_t d = register_at(code, 8), n = register_at(code, 16), low = shift_amount(code);
    uint32_t value = twelve_bits(code), last = bits(code, 4, 0);
    if (bit(code, 24) && (bit(code, 26) || bit(code, 5)))
        return undefined();
    switch (bits(code, 24, 20)) {
    case 0x00:
    case 0x0a:
        value = bit(code, 23) ? -value : value;
        return n == REG_PC ? with_immediate(OP_MOV, d, REG_ZERO, literal_base(address) + value)
                           : with_immediate(OP_ADD, d, n, value);
    case 0x04: return with_immediate(OP_MOV, d, REG_ZERO, (uint32_t)n << 12 | value);
    case 0x0c: return with_immediate(OP_MOVT, d, d, (uint32_t)n << 12 | value);
    case 0x10:
    case 0x12:
    case 0x18:
    case 0x1a: return saturate(code);
    case 0x14:
    case 0x1c:
        return only_if(low + last < 32,
                       bit_field(bit(code, 23) ? OP_UBFX : OP_SBFX, d, n, low, last + 1));
    case 0x16:
        return only_if(last >= low,
                       bit_field(OP_BFI, d, unless_pc(n, REG_ZERO), low, last - low + 1));
    default: return undefined();
    }
}

static struct instruction extend(uint32_t code)
{
    static const uint8_t parts[] = {0, VARIANT_BYTE | VARIANT_HALVES, VARIANT_BYTE};
    uint32_t part = bits(code, 22, 21);
    bool is_signed = !bit(code, 20);
    if (part == 3 || bit(code, 6))
        return undefined();
    struct instruction in = three_registers(OP_EXTEND, code);
    in.n = unless_pc(in.n, REG_ZERO);
    in.shift = (uint8_t)(8 * bits(code, 5, 4));
    in.variant = (uint8_t)(parts[part] | flag_if(is_signed, VARIANT_SIGNED));
    if (in.n == REG_ZERO && in.shift == 0 && !(in.variant & VARIANT_HALVES))
        return bit_field(is_signed ? OP_SBFX : OP_UBFX, in.d, in.m, 0, part ? 8 : 16);
    return in;
}

static struct instruction miscellaneous(uint32_t code)
{
    static const enum operation reversals[] = {OP_REV, OP_REV16, OP_RBIT, OP_REVSH};
    uint32_t kind = bits(code, 5, 4);
    bool one_operand = register_at(code, 16) == register_at(code, 0);
    switch (bits(code, 22, 20)) {
    case 0:
        return varied(flag_if(bit(code, 4), VARIANT_DOUBLE) |
                          flag_if(bit(code, 5), VARIANT_SUBTRACT),
                      three_registers(OP_QADD, code));
    case 1: return only_if(one_operand, three_registers(reversals[kind], code));
    case 2: return only_if(kind == 0, three_registers(OP_SEL, code));
    case 3: return only_if(kind == 0 && one_operand, three_registers(OP_CLZ, code));
    default: return undefined();
    }
}

static struct instruction registers_only(uint32_t code)
{
    if (register_at(code, 12) != 15)
        return undefined();
    if (!bit(code, 23) && bit(code, 7))
        return extend(code);
    if (!bit(code, 23)) {
        struct instruction in = shift_by_register(field(code, 22, 21), register_at(code, 8),
                                                  register_at(code, 16), register_at(code, 0));
        return only_if(bits(code, 6, 4) == 0, flagged(bit(code, 20), in));
    }
    if (bit(code, 7))
        return only_if(!bit(code, 6), miscellaneous(code));
    struct instruction in = varied(bits(code, 22, 20), three_registers(OP_PARALLEL, code));
    in.immediate = bits(code, 6, 4);
    return only_if(bits(code, 21, 20) != 3 && bits(code, 5, 4) != 3, in);
}

static struct instruction multiply(uint32_t code)
{
    static const struct {
        enum operation op;
        uint8_t variant;
        uint8_t if_bit_4;
    } kinds[] = {
        {OP_MLA, 0, 0},
        {OP_SMLAXY, 0, VARIANT_TOP_M},
        {OP_SMLAD, 0, VARIANT_TOP_M},
        {OP_SMLAWY, 0, VARIANT_TOP_M},
        {OP_SMLAD, VARIANT_SUBTRACT, VARIANT_TOP_M},
        {OP_SMMLA, 0, VARIANT_ROUND},
        {OP_SMMLA, VARIANT_SUBTRACT, VARIANT_ROUND},
        {OP_USADA8, 0, 0},
    };
    uint32_t kind = bits(code, 22, 20), low = bits(code, 7, 4);
    struct instruction in = three_registers(kinds[kind].op, code);
    in.variant = (uint8_t)(kinds[kind].variant | flag_if(bit(code, 4), kinds[kind].if_bit_4) |
                           flag_if(bit(code, 5), VARIANT_TOP_N));
    if (in.op == OP_MLA && low == 1)
        in.op = OP_MLS;
    bool needs_addend = in.op == OP_MLS || (in.op == OP_SMMLA && in.variant & VARIANT_SUBTRACT);
    in.a = unless_pc(register_at(code, 12), needs_addend ? REG_PC : REG_ZERO);
    return only_if(low < (in.op == OP_SMLAXY ? 4U : in.op == OP_USADA8 ? 1U : 2U), in);
}

static struct instruction long_result(enum operation op, uint32_t variant, uint32_t code)
{
    struct instruction in = varied(variant, three_registers(op, code));
    in.a = in.d;
    in.d = register_at(code, 12);
    return only_if(in.a != in.d, in);
}

static struct instruction long_multiply_or_divide(uint32_t code)
{
    uint32_t halves = bits(code, 5, 4);
    switch (bits(code, 22, 20) << 4 | bits(code, 7, 4)) {
    case 0x00: return long_result(OP_SMULL, 0, code);
    case 0x20: return long_result(OP_UMULL, 0, code);
    case 0x40: return long_result(OP_SMLAL, 0, code);
    case 0x60: return long_result(OP_UMLAL, 0, code);
    case 0x66: return long_result(OP_UMAAL, 0, code);
    case 0x48:
    case 0x49:
    case 0x4a:
    case 0x4b: return long_result(OP_SMLALXY, halves, code);
    case 0x4c:
    case 0x4d: return long_result(OP_SMLALD, halves, code);
    case 0x5c:
    case 0x5d: return long_result(OP_SMLALD, halves | VARIANT_SUBTRACT, code);
    case 0x1f:
    case 0x3f:
        return only_if(register_at(code, 12) == 15,
                       three_registers(bit(code, 21) ? OP_UDIV : OP_SDIV, code));
    default: return undefined();
    }
}

struct instruction thumb_decode_data(uint32_t code, uint32_t address)
{
    if (!bit(code, 28))
        return without_pc(shifted_register(code));
    if (!bit(code, 27))
        return without_pc(bit(code, 25) ? plain_immediate(code, address)
                                        : modified_immediate(code));
    if (!bit(code, 24))
        return without_pc(registers_only(code));
    return without_pc(bit(code, 23) ? long_multiply_or_divide(code) : multiply(code));
}
