/* The 16-bit encodings. */
#include "emu/armv8m/decode/build.h"

static instruction shift_add_move(uint32_t code, bool sets_flags)
{
    unsigned d = field(code, 2, 0), n = field(code, 5, 3), high = field(code, 10, 8);
    unsigned byte = field(code, 7, 0), third = field(code, 8, 6);
    unsigned add = bit(code, 9) ? OP_SUB : OP_ADD;
    instruction in;
    switch (field(code, 13, 11)) {
    case 3:
        in = bit(code, 10) ? with_immediate(add, d, n, third) : with_registers(add, d, n, third);
        break;
    case 4: in = with_immediate(OP_MOV, high, REG_ZERO, byte); break;
    case 5: return setting_flags(with_immediate(OP_CMP, REG_ZERO, high, byte), true);
    case 6: in = with_immediate(OP_ADD, high, high, byte); break;
    case 7: in = with_immediate(OP_SUB, high, high, byte); break;
    default:
        in = shifted(with_registers(OP_MOV, d, REG_ZERO, n), field(code, 12, 11),
                     field(code, 10, 6));
    }
    return setting_flags(in, sets_flags);
}

static instruction two_low_registers(uint32_t code, bool sets_flags)
{
    static const uint8_t opcodes[] = {OP_AND, OP_EOR, OP_MOV, OP_MOV, OP_MOV, OP_ADC,
                                      OP_SBC, OP_MOV, OP_TST, OP_RSB, OP_CMP, OP_CMN,
                                      OP_ORR, OP_MUL, OP_BIC, OP_MVN};
    unsigned d = field(code, 2, 0), m = field(code, 5, 3), index = field(code, 9, 6);
    unsigned opcode = opcodes[index];
    instruction in = with_registers(opcode, d, opcode == OP_MVN ? REG_ZERO : d, m);
    if (opcode_within(opcode, OP_TST, OP_CMN))
        return setting_flags(with_registers(opcode, REG_ZERO, d, m), true);
    if (opcode == OP_RSB)
        in = with_immediate(OP_RSB, d, m, 0);
    if (opcode == OP_MOV)
        in = in_form(with_third(with_registers(OP_MOV, d, REG_ZERO, d), m),
                     index == 7 ? FORM_ROR_BY : FORM_LSL_BY + index - 2, 0);
    return setting_flags(in, sets_flags);
}

static instruction high_registers(uint32_t code)
{
    unsigned d = field(code, 2, 0) | flag_if(bit(code, 7), 8), m = field(code, 6, 3);
    switch (field(code, 9, 8)) {
    case 0: return with_registers(OP_ADD, d, d, m);
    case 1: return setting_flags(with_registers(OP_CMP, REG_ZERO, d, m), true);
    case 2: return with_registers(OP_MOV, d, REG_ZERO, m);
    default:
        if (field(code, 1, 0) != 0)
            return undefined();
        if (bit(code, 2))
            return with_registers(bit(code, 7) ? OP_BLXNS : OP_BXNS, REG_ZERO, REG_ZERO, m);
        return with_registers(bit(code, 7) ? OP_BLX : OP_BX, REG_ZERO, REG_ZERO, m);
    }
}

static instruction miscellaneous(uint32_t address, uint32_t code)
{
    static const uint8_t extensions[] = {OP_SXTH, OP_SXTB, OP_UXTH, OP_UXTB};
    static const uint8_t reversals[] = {OP_REV, OP_REV16, OP_UNDEFINED, OP_REVSH};
    unsigned d = field(code, 2, 0), m = field(code, 5, 3), byte = field(code, 7, 0);
    switch (field(code, 11, 8)) {
    case 0x0:
        return with_immediate(bit(code, 7) ? OP_SUB : OP_ADD, REG_SP, REG_SP, 4 * bits(code, 6, 0));
    case 0x1:
    case 0x3:
    case 0x9:
    case 0xb:
        return with_immediate(bit(code, 11) ? OP_CBNZ : OP_CBZ, REG_ZERO, d,
                              address + 4 + 2 * bits(code, 7, 3) + flag_if(bit(code, 9), 64));
    case 0x2: return with_registers(extensions[field(code, 7, 6)], d, REG_ZERO, m);
    case 0x4:
    case 0x5: return multiple(OP_STM, REG_SP, byte | bits(code, 8, 8) << REG_LR, true, true);
    case 0x6: return (byte & 0xec) == 0x60 ? bare(OP_CPS, bits(code, 4, 0)) : undefined();
    case 0xa: return with_registers(reversals[field(code, 7, 6)], d, REG_ZERO, m);
    case 0xc:
    case 0xd: return multiple(OP_LDM, REG_SP, byte | bits(code, 8, 8) << REG_PC, false, true);
    case 0xe: return bare(OP_BKPT, byte);
    case 0xf: return field(code, 3, 0) ? bare(OP_IT, byte) : hint(byte >> 4);
    default: return undefined();
    }
}

static instruction conditional_branch(uint32_t address, uint32_t code)
{
    unsigned condition = field(code, 11, 8);
    if (condition >= CONDITION_ALWAYS)
        return condition == CONDITION_ALWAYS ? undefined() : bare(OP_SVC, bits(code, 7, 0));
    return branch(address, sign_extend(code << 1, 9), condition);
}

instruction decode_narrow(uint32_t address, uint32_t code, bool in_it_block)
{
    static const uint8_t indexed[] = {OP_STR, OP_STRH, OP_STRB, OP_LDRSB,
                                      OP_LDR, OP_LDRH, OP_LDRB, OP_LDRSH};
    unsigned d = field(code, 2, 0), n = field(code, 5, 3), high = field(code, 10, 8);
    uint32_t offset = bits(code, 10, 6), byte = bits(code, 7, 0);
    bool loads = bit(code, 11);
    switch (field(code, 15, 12)) {
    case 0x4:
        if (loads)
            return at_offset(OP_LDR, high, REG_ZERO, literal_base(address) + 4 * byte);
        return bit(code, 10) ? high_registers(code) : two_low_registers(code, !in_it_block);
    case 0x5:
        return in_form(with_registers(indexed[field(code, 11, 9)], d, n, field(code, 8, 6)),
                       FORM_INDEXED, 0);
    case 0x6: return at_offset(loads ? OP_LDR : OP_STR, d, n, 4 * offset);
    case 0x7: return at_offset(loads ? OP_LDRB : OP_STRB, d, n, offset);
    case 0x8: return at_offset(loads ? OP_LDRH : OP_STRH, d, n, 2 * offset);
    case 0x9: return at_offset(loads ? OP_LDR : OP_STR, high, REG_SP, 4 * byte);
    case 0xa:
        if (bit(code, 11))
            return with_immediate(OP_ADD, high, REG_SP, 4 * byte);
        return with_immediate(OP_MOV, high, REG_ZERO, literal_base(address) + 4 * byte);
    case 0xb: return miscellaneous(address, code);
    case 0xc:
        return multiple(loads ? OP_LDM : OP_STM, high, byte, false, !loads || !bit(byte, high));
    case 0xd: return conditional_branch(address, code);
    case 0xe: return branch(address, sign_extend(code << 1, 12), CONDITION_ALWAYS);
    default: return shift_add_move(code, !in_it_block);
    }
}
