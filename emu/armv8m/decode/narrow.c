/* The 16-bit encodings. */
#include "emu/armv8m/decode/build.h"

static struct instruction shift_add_move(uint32_t code, bool flags)
{
    uint8_t d = field(code, 2, 0), n = field(code, 5, 3), m = field(code, 8, 6);
    uint8_t dn = field(code, 10, 8);
    uint32_t byte = bits(code, 7, 0);
    enum operation add_or_sub = bit(code, 9) ? OP_SUB : OP_ADD;
    switch (bits(code, 13, 11)) {
    case 3:
        return flagged(flags, bit(code, 10) ? with_immediate(add_or_sub, d, n, m)
                                            : operation(add_or_sub, d, n, m));
    case 4: return flagged(flags, with_immediate(OP_MOV, dn, REG_ZERO, byte));
    case 5: return flagged(true, with_immediate(OP_SUB, REG_DISCARD, dn, byte));
    case 6: return flagged(flags, with_immediate(OP_ADD, dn, dn, byte));
    case 7: return flagged(flags, with_immediate(OP_SUB, dn, dn, byte));
    default:
        return flagged(flags, shifted(field(code, 12, 11), field(code, 10, 6),
                                      operation(OP_MOV, d, REG_ZERO, n)));
    }
}

static struct instruction two_registers(uint32_t code, bool flags)
{
    uint8_t dn = field(code, 2, 0), m = field(code, 5, 3);
    switch (bits(code, 9, 6)) {
    case 0: return flagged(flags, operation(OP_AND, dn, dn, m));
    case 1: return flagged(flags, operation(OP_EOR, dn, dn, m));
    case 2: return flagged(flags, shift_by_register(FORM_LSL, dn, dn, m));
    case 3: return flagged(flags, shift_by_register(FORM_LSR, dn, dn, m));
    case 4: return flagged(flags, shift_by_register(FORM_ASR, dn, dn, m));
    case 5: return flagged(flags, operation(OP_ADC, dn, dn, m));
    case 6: return flagged(flags, operation(OP_SBC, dn, dn, m));
    case 7: return flagged(flags, shift_by_register(FORM_ROR, dn, dn, m));
    case 8: return flagged(true, operation(OP_AND, REG_DISCARD, dn, m));
    case 9: return flagged(flags, with_immediate(OP_RSB, dn, m, 0));
    case 10: return flagged(true, operation(OP_SUB, REG_DISCARD, dn, m));
    case 11: return flagged(true, operation(OP_ADD, REG_DISCARD, dn, m));
    case 12: return flagged(flags, operation(OP_ORR, dn, dn, m));
    case 13: return flagged(flags, operation(OP_MLA, dn, dn, m));
    case 14: return flagged(flags, operation(OP_BIC, dn, dn, m));
    default: return flagged(flags, operation(OP_ORN, dn, REG_ZERO, m));
    }
}

static struct instruction high_registers(uint32_t code)
{
    static const enum operation exchanges[2][2] = {{OP_BX, OP_BXNS}, {OP_BLX, OP_BLXNS}};
    uint8_t dn = (uint8_t)(bits(code, 7, 7) << 3 | bits(code, 2, 0)), m = register_at(code, 3);
    switch (bits(code, 9, 8)) {
    case 0: return operation(OP_ADD, dn, dn, m);
    case 1: return without_pc(flagged(true, operation(OP_SUB, REG_DISCARD, dn, m)));
    case 2: return operation(OP_MOV, dn, REG_ZERO, m);
    default:
        return only_if(bits(code, 1, 0) == 0,
                       operation(exchanges[bit(code, 7)][bit(code, 2)], REG_PC, REG_ZERO, m));
    }
}

static struct instruction register_offset(uint32_t code)
{
    static const enum width widths[] = {WIDTH_WORD, WIDTH_HALF, WIDTH_BYTE, WIDTH_SIGNED_BYTE,
                                        WIDTH_WORD, WIDTH_HALF, WIDTH_BYTE, WIDTH_SIGNED_HALF};
    uint32_t kind = bits(code, 11, 9);
    return indexed_by(field(code, 8, 6), 0,
                      transfer(kind < 3 ? OP_STORE : OP_LOAD, widths[kind], field(code, 2, 0),
                               field(code, 5, 3), 0));
}

static struct instruction it_or_hint(uint32_t code)
{
    uint32_t first = bits(code, 7, 4), mask = bits(code, 3, 0);
    if (mask == 0)
        return plain(first == HINT_NOP ? OP_NOP : OP_HINT, first);
    bool has_else = mask & (mask - 1);
    return only_if(first < ALWAYS || (first == ALWAYS && !has_else),
                   plain(OP_IT, bits(code, 7, 0)));
}

static struct instruction miscellaneous(uint32_t code, uint32_t address)
{
    static const enum operation reversals[] = {OP_REV, OP_REV16, OP_UNDEFINED, OP_REVSH};
    uint8_t d = field(code, 2, 0), m = field(code, 5, 3);
    uint32_t list = bits(code, 7, 0), extra = bits(code, 8, 8);
    switch (bits(code, 11, 8)) {
    case 0:
        return with_immediate(bit(code, 7) ? OP_SUB : OP_ADD, REG_SP, REG_SP, 4 * bits(code, 6, 0));
    case 1:
    case 3:
    case 9:
    case 11:
        return with_immediate(bit(code, 11) ? OP_CBNZ : OP_CBZ, REG_PC, d,
                              address + 4 + (bits(code, 9, 9) << 6 | bits(code, 7, 3) << 1));
    case 2: return bit_field(bit(code, 7) ? OP_UBFX : OP_SBFX, d, m, 0, bit(code, 6) ? 8 : 16);
    case 4:
    case 5: return multiple(false, FORM_DECREMENT, REG_SP, list | extra << REG_LR, true);
    case 6: return only_if(bits(code, 7, 5) == 3, plain(OP_CPS, bits(code, 4, 0)));
    case 10: return operation(reversals[bits(code, 7, 6)], d, REG_ZERO, m);
    case 12:
    case 13: return multiple(true, FORM_INCREMENT, REG_SP, list | extra << REG_PC, true);
    case 14: return plain(OP_BKPT, list);
    case 15: return it_or_hint(code);
    default: return undefined();
    }
}

static struct instruction conditional_branch(uint32_t code, uint32_t address, bool in_it_block)
{
    uint8_t condition = field(code, 11, 8);
    if (condition > ALWAYS)
        return plain(OP_SVC, bits(code, 7, 0));
    return only_if(condition != ALWAYS && !in_it_block,
                   branch(OP_B, condition, address + 4 + 2 * sign_extend(code, 8)));
}

struct instruction thumb_decode_narrow(uint32_t code, uint32_t address, bool in_it_block)
{
    bool loads = bit(code, 11);
    enum operation access = loads ? OP_LOAD : OP_STORE;
    uint8_t t = field(code, 2, 0), n = field(code, 5, 3), upper = field(code, 10, 8);
    uint32_t offset = bits(code, 10, 6), byte = bits(code, 7, 0);
    switch (bits(code, 15, 12)) {
    case 4:
        if (loads)
            return transfer(OP_LOAD, WIDTH_WORD, upper, REG_ZERO, literal_base(address) + 4 * byte);
        return bit(code, 10) ? high_registers(code) : two_registers(code, !in_it_block);
    case 5: return register_offset(code);
    case 6: return transfer(access, WIDTH_WORD, t, n, 4 * offset);
    case 7: return transfer(access, WIDTH_BYTE, t, n, offset);
    case 8: return transfer(access, WIDTH_HALF, t, n, 2 * offset);
    case 9: return transfer(access, WIDTH_WORD, upper, REG_SP, 4 * byte);
    case 10:
        if (bit(code, 11))
            return with_immediate(OP_ADD, upper, REG_SP, 4 * byte);
        return with_immediate(OP_MOV, upper, REG_ZERO, literal_base(address) + 4 * byte);
    case 11: return miscellaneous(code, address);
    case 12: return multiple(loads, FORM_INCREMENT, upper, byte, !(loads && bit(byte, upper)));
    case 13: return conditional_branch(code, address, in_it_block);
    case 14: return branch(OP_B, ALWAYS, address + 4 + 2 * sign_extend(code, 11));
    default: return shift_add_move(code, !in_it_block);
    }
}
