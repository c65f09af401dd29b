/* The 32-bit encodings that compute: data processing, multiplies and the DSP extension. */
#include "emu/armv8m/decode/build.h"

/* Register 15 in an optional operand means that there is none. */
static unsigned optional(unsigned number)
{
    return number == REG_PC ? REG_ZERO : number;
}

static unsigned shift_amount(uint32_t code)
{
    return bits(code, 14, 12) << 2 | bits(code, 7, 6);
}

static uint32_t twelve_bits(uint32_t code)
{
    return bits(code, 26, 26) << 11 | bits(code, 14, 12) << 8 | bits(code, 7, 0);
}

/* With the second operand left to the caller. */
static instruction data_processing(uint32_t code)
{
    static const struct {
        uint8_t plain, without_d, without_n;
    } opcodes[16] = {
        [0x0] = {OP_AND, OP_TST, 0}, [0x1] = {OP_BIC, 0, 0},      [0x2] = {OP_ORR, 0, OP_MOV},
        [0x3] = {OP_ORN, 0, OP_MVN}, [0x4] = {OP_EOR, OP_TEQ, 0}, [0x8] = {OP_ADD, OP_CMN, 0},
        [0xa] = {OP_ADC, 0, 0},      [0xb] = {OP_SBC, 0, 0},      [0xd] = {OP_SUB, OP_CMP, 0},
        [0xe] = {OP_RSB, 0, 0},
    };
    unsigned index = field(code, 24, 21), n = field(code, 19, 16), d = field(code, 11, 8);
    instruction in = with_registers(opcodes[index].plain, d, n, REG_ZERO);
    if (d == REG_PC && bit(code, 20))
        in = with_registers(opcodes[index].without_d, REG_ZERO, n, REG_ZERO);
    else if (n == REG_PC)
        in = with_registers(opcodes[index].without_n, d, REG_ZERO, REG_ZERO);
    return setting_flags(in, bit(code, 20));
}

static instruction shifted_register(uint32_t code)
{
    instruction in = data_processing(code);
    if (field(code, 24, 20) == 0xc && !bit(code, 4))
        in = as_variant(with_registers(OP_PKH, field(code, 11, 8), field(code, 19, 16), 0),
                        flag_if(bit(code, 5), VARIANT_TOP_N));
    in.m = field(code, 3, 0);
    return bit(code, 15) ? undefined() : shifted(in, field(code, 5, 4), shift_amount(code));
}

static instruction modified_immediate(uint32_t code)
{
    static const uint32_t patterns[] = {0x00000001, 0x00010001, 0x01000100, 0x01010101};
    uint32_t encoded = twelve_bits(code);
    instruction in = in_form(data_processing(code), FORM_IMMEDIATE, 0);
    if (encoded >> 10 == 0) {
        in.immediate = bits(encoded, 7, 0) * patterns[encoded >> 8];
        return in;
    }
    in.immediate = rotate_right(0x80 | bits(encoded, 6, 0), encoded >> 7);
    return as_variant(in, VARIANT_ROTATED);
}

/* `immediate` is the width to saturate to. */
static instruction saturate(uint32_t code)
{
    bool is_unsigned = bit(code, 23), halves = bit(code, 21) && shift_amount(code) == 0;
    instruction in = with_registers(halves ? OP_SAT16 : OP_SAT, field(code, 11, 8), REG_ZERO,
                                    field(code, 19, 16));
    in.immediate = bits(code, halves ? 3 : 4, 0) + !is_unsigned;
    in = as_variant(in, flag_if(is_unsigned, VARIANT_UNSIGNED));
    return halves ? in : shifted(in, 2 * bits(code, 21, 21), shift_amount(code));
}

static instruction bit_field(uint32_t code, unsigned opcode)
{
    unsigned n = field(code, 19, 16), d = field(code, 11, 8);
    unsigned low = shift_amount(code), last = field(code, 4, 0);
    if (opcode == OP_BFI ? last < low : low + last > 31)
        return undefined();
    instruction in = with_immediate(opcode, d, n, last + 1);
    if (opcode == OP_BFI)
        in = with_immediate(opcode, d, optional(n), low_mask(last - low + 1) << low);
    if (opcode == OP_UBFX)
        in.immediate = low_mask(last + 1);
    return in_form(in, FORM_IMMEDIATE, low);
}

static instruction plain_immediate(uint32_t address, uint32_t code)
{
    unsigned n = field(code, 19, 16), d = field(code, 11, 8);
    uint32_t value = twelve_bits(code);
    switch (field(code, 24, 20)) {
    case 0x00:
    case 0x0a:
        if (n != REG_PC)
            return with_immediate(bit(code, 23) ? OP_SUB : OP_ADD, d, n, value);
        return with_immediate(OP_MOV, d, REG_ZERO,
                              literal_base(address) + (bit(code, 23) ? -value : value));
    case 0x04: return with_immediate(OP_MOV, d, REG_ZERO, n << 12 | value);
    case 0x0c: return with_immediate(OP_MOVT, d, d, (n << 12 | value) << 16);
    case 0x10:
    case 0x12:
    case 0x18:
    case 0x1a: return saturate(code);
    case 0x14: return bit_field(code, OP_SBFX);
    case 0x16: return bit_field(code, OP_BFI);
    case 0x1c: return bit_field(code, OP_UBFX);
    default: return undefined();
    }
}

static instruction register_operation(uint32_t code)
{
    static const uint8_t extensions[8] = {OP_SXTH, OP_UXTH, OP_SXTB16, OP_UXTB16, OP_SXTB, OP_UXTB};
    static const uint8_t others[8][4] = {
        {OP_QADD, OP_QADD, OP_QADD, OP_QADD}, {OP_REV, OP_REV16, OP_RBIT, OP_REVSH}, {OP_SEL},
        {OP_CLZ}};
    unsigned n = field(code, 19, 16), d = field(code, 11, 8), m = field(code, 3, 0);
    unsigned major = field(code, 22, 20), minor = field(code, 7, 4);
    if (field(code, 15, 12) != 0xf || minor >= 0xc)
        return undefined();
    if (!bit(code, 23)) {
        if (minor >= 8)
            return in_form(with_registers(extensions[major], d, optional(n), m), FORM_REGISTER,
                           8 * (minor % 4));
        instruction in = with_third(with_registers(OP_MOV, d, REG_ZERO, n), m);
        in = setting_flags(in_form(in, FORM_LSL_BY + major / 2, 0), bit(code, 20));
        return minor == 0 ? in : undefined();
    }
    if (minor < 8) {
        instruction in = as_variant(with_registers(OP_PARALLEL, d, n, m), major << 4 | minor);
        return major % 4 == 3 || minor % 4 == 3 ? undefined() : in;
    }
    return as_variant(with_registers(others[major][minor % 4], d, n, m),
                      flag_if(bit(minor, 0), VARIANT_DOUBLE) |
                          flag_if(bit(minor, 1), VARIANT_SUBTRACT));
}

static instruction multiply(uint32_t code)
{
    static const struct {
        uint8_t opcode, variants, variant;
    } kinds[8] = {
        {OP_MUL, 2, 0},    {OP_SMLAXY, 4, 0},
        {OP_SMLAD, 2, 0},  {OP_SMLAWY, 2, 0},
        {OP_SMLAD, 2, VARIANT_SUBTRACT}, {OP_SMMLA, 2, 0},
        {OP_SMMLA, 2, VARIANT_SUBTRACT}, {OP_USADA8, 1, 0},
    };
    unsigned major = field(code, 22, 20), minor = field(code, 7, 4);
    if (minor >= kinds[major].variants)
        return undefined();
    unsigned opcode = major == 0 && minor == 1 ? OP_MLS : kinds[major].opcode;
    instruction in =
        with_registers(opcode, field(code, 11, 8), field(code, 19, 16), field(code, 3, 0));
    return as_variant(with_third(in, optional(field(code, 15, 12))), kinds[major].variant | minor);
}

static instruction long_multiply(uint32_t code)
{
    unsigned n = field(code, 19, 16), low = field(code, 15, 12), high = field(code, 11, 8);
    unsigned m = field(code, 3, 0), opcode, variant = 0;
    switch (bits(code, 22, 20) << 4 | bits(code, 7, 4)) {
    case 0x1f: return with_registers(OP_SDIV, high, n, m);
    case 0x3f: return with_registers(OP_UDIV, high, n, m);
    case 0x00: opcode = OP_SMULL; break;
    case 0x20: opcode = OP_UMULL; break;
    case 0x40: opcode = OP_SMLAL; break;
    case 0x60: opcode = OP_UMLAL; break;
    case 0x66: opcode = OP_UMAAL; break;
    case 0x48:
    case 0x49:
    case 0x4a:
    case 0x4b:
        opcode = OP_SMLALXY;
        variant = field(code, 5, 4);
        break;
    case 0x4c:
    case 0x4d:
    case 0x5c:
    case 0x5d:
        opcode = OP_SMLALD;
        variant = field(code, 4, 4) | flag_if(bit(code, 20), VARIANT_SUBTRACT);
        break;
    default: return undefined();
    }
    return as_variant(with_third(with_registers(opcode, low, n, m), high), variant);
}

instruction decode_wide_data(uint32_t address, uint32_t code)
{
    if (!bit(code, 28))
        return shifted_register(code);
    if (!bit(code, 27))
        return bit(code, 25) ? plain_immediate(address, code) : modified_immediate(code);
    if (!bit(code, 24))
        return register_operation(code);
    return bit(code, 23) ? long_multiply(code) : multiply(code);
}
