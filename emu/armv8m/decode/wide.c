/* The 32-bit encodings of loads, stores, branches and system instructions. */
#include "emu/armv8m/decode/build.h"

#define ENCODING_SG 0xe97fe97fU

static instruction load_store_multiple(uint32_t code)
{
    unsigned mode = field(code, 24, 23), n = field(code, 19, 16);
    bool loads = bit(code, 20), writes_back = bit(code, 21);
    if (mode == 0 || mode == 3 || bit(code, REG_SP) || (!loads && bit(code, REG_PC)) ||
        (writes_back && bit(code, n)))
        return undefined();
    return multiple(loads ? OP_LDM : OP_STM, n, bits(code, 15, 0), mode == 2, writes_back);
}

static instruction load_store_pair(uint32_t address, uint32_t code)
{
    unsigned n = field(code, 19, 16), first = field(code, 15, 12), second = field(code, 11, 8);
    uint32_t offset = bit(code, 23) ? 4 * bits(code, 7, 0) : -(4 * bits(code, 7, 0));
    bool loads = bit(code, 20), writes_back = bit(code, 21);
    if (first == REG_PC || second == REG_PC || (n == REG_PC && (writes_back || !loads)))
        return undefined();
    if (n == REG_PC) {
        n = REG_ZERO;
        offset += literal_base(address);
    }
    instruction in = with_third(at_offset(loads ? OP_LDRD : OP_STRD, first, n, offset), second);
    return writes_back ? in_form(in, bit(code, 24) ? FORM_PRE : FORM_POST, 0) : in;
}

static instruction ordered(unsigned opcode, uint32_t code, uint32_t offset, unsigned bytes,
                           unsigned status)
{
    unsigned n = field(code, 19, 16), d = field(code, 15, 12);
    instruction in = in_form(at_offset(opcode, d, n, offset), FORM_OFFSET, bytes);
    if (opcode == OP_STREX)
        in = with_third(in, status);
    return n == REG_PC || d == REG_PC || in.a == REG_PC ? undefined() : in;
}

static instruction exclusive_or_table(uint32_t code)
{
    unsigned n = field(code, 19, 16), kind = field(code, 7, 4), m = field(code, 3, 0);
    unsigned status = field(code, 11, 8);
    bool loads = bit(code, 20);
    unsigned exclusive = loads ? OP_LDREX : OP_STREX;
    if (!bit(code, 23)) {
        if (loads || field(code, 15, 12) != REG_PC)
            return ordered(exclusive, code, 4 * bits(code, 7, 0), 4, status);
        if (field(code, 5, 0) != 0 || status == REG_PC)
            return undefined();
        return as_variant(with_immediate(OP_TT, status, n, 0), field(code, 7, 6));
    }
    if (kind < 2 && loads)
        return in_form(with_registers(OP_TBB, REG_ZERO, n, m), FORM_INDEXED, kind);
    if (kind < 4 || kind == 6 || kind % 4 == 3)
        return undefined();
    unsigned plain = loads ? OP_LDA : OP_STL;
    return ordered(bit(kind, 2) ? exclusive : plain, code, 0, 1U << kind % 4, m);
}

static instruction single_address(uint32_t address, uint32_t code, unsigned opcode)
{
    unsigned n = field(code, 19, 16), d = field(code, 15, 12);
    uint32_t far = bits(code, 11, 0), near = bits(code, 7, 0);
    if (n == REG_PC) {
        uint32_t literal = literal_base(address) + (bit(code, 23) ? far : -far);
        return opcode_is_load(opcode) ? at_offset(opcode, d, REG_ZERO, literal) : undefined();
    }
    if (bit(code, 23))
        return at_offset(opcode, d, n, far);
    if (field(code, 11, 6) == 0)
        return in_form(with_registers(opcode, d, n, field(code, 3, 0)), FORM_INDEXED,
                       field(code, 5, 4));

    instruction in = at_offset(opcode, d, n, bit(code, 9) ? near : -near);
    switch (field(code, 11, 8)) {
    case 0x9:
    case 0xb: return in_form(in, FORM_POST, 0);
    case 0xd:
    case 0xf: return in_form(in, FORM_PRE, 0);
    case 0xc: return in;
    case 0xe: return as_variant(in, VARIANT_UNPRIVILEGED);
    default: return undefined();
    }
}

static instruction load_store_single(uint32_t address, uint32_t code)
{
    static const uint8_t opcodes[2][8] = {
        {OP_STRB, OP_LDRB, OP_STRH, OP_LDRH, OP_STR, OP_LDR},
        {OP_UNDEFINED, OP_LDRSB, OP_UNDEFINED, OP_LDRSH},
    };
    instruction in = single_address(address, code, opcodes[bit(code, 24)][field(code, 22, 20)]);
    if (in.d != REG_PC || in.opcode == OP_LDR)
        return in;
    bool is_preload = opcode_is_load(in.opcode) && in.form < FORM_PRE && in.variant == 0;
    return is_preload ? bare(OP_HINT, 0) : undefined();
}

static instruction system_instruction(uint32_t code)
{
    enum { CLREX = 2, DSB = 4, DMB = 5, ISB = 6 };
    unsigned n = field(code, 19, 16), d = field(code, 11, 8), option = field(code, 7, 4);
    switch (field(code, 26, 20)) {
    case 0x38:
        return as_variant(with_immediate(OP_MSR, REG_ZERO, n, bits(code, 7, 0)),
                          field(code, 11, 10));
    case 0x3a: return field(code, 10, 8) == 0 ? hint(field(code, 7, 0)) : undefined();
    case 0x3b:
        if (option == DSB || option == DMB)
            return bare(OP_HINT, 0);
        return bare(option == CLREX ? OP_CLREX : option == ISB ? OP_ISB : OP_UNDEFINED, 0);
    case 0x3e:
        return d == REG_PC ? undefined() : with_immediate(OP_MRS, d, REG_ZERO, bits(code, 7, 0));
    default: return undefined();
    }
}

static instruction branch_or_system(uint32_t address, uint32_t code)
{
    uint32_t sign = bits(code, 26, 26), j1 = bits(code, 13, 13), j2 = bits(code, 11, 11);
    uint32_t low = bits(code, 10, 0) << 1;
    if (bit(code, 12)) {
        uint32_t offset = sign << 24 | (j1 ^ sign ^ 1) << 23 | (j2 ^ sign ^ 1) << 22 |
                          bits(code, 25, 16) << 12 | low;
        instruction in = branch(address, sign_extend(offset, 25), CONDITION_ALWAYS);
        in.opcode = bit(code, 14) ? OP_BL : OP_B;
        return in;
    }
    if (bit(code, 14))
        return undefined();
    if (field(code, 25, 22) >= CONDITION_ALWAYS)
        return system_instruction(code);
    uint32_t offset = sign << 20 | j2 << 19 | j1 << 18 | bits(code, 21, 16) << 12 | low;
    return branch(address, sign_extend(offset, 21), field(code, 25, 22));
}

instruction decode_wide(uint32_t address, uint32_t code)
{
    if (code == ENCODING_SG)
        return bare(OP_SG, 0);
    if (field(code, 27, 26) == 3)
        return decode_coprocessor(address, code);
    if (field(code, 28, 25) == 0x4) {
        if (!bit(code, 22))
            return load_store_multiple(code);
        return bit(code, 24) || bit(code, 21) ? load_store_pair(address, code)
                                              : exclusive_or_table(code);
    }
    if (field(code, 28, 25) == 0xc)
        return load_store_single(address, code);
    if (field(code, 28, 27) == 2 && bit(code, 15))
        return branch_or_system(address, code);
    instruction in = decode_wide_data(address, code);
    return in.d == REG_PC || in.n == REG_PC || in.m == REG_PC || in.a == REG_PC ? undefined() : in;
}

struct armv8m_instruction armv8m_decode(uint32_t address, uint16_t first, uint16_t second,
                                        bool in_it_block)
{
    bool wide = armv8m_is_wide(first);
    instruction in = wide ? decode_wide(address, (uint32_t)first << 16 | second)
                          : decode_narrow(address, first, in_it_block);
    bool never_conditional = instruction_tests_then_branches(&in) || in.opcode == OP_IT;
    if (in.opcode == OP_UNDEFINED || (in_it_block && never_conditional))
        in = undefined();
    in.size = wide ? 4 : 2;
    return in;
}
