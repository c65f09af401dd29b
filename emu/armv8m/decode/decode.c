/* The top of the decoding tree, IT blocks, and the 32-bit branches and control instructions. */
#include "emu/armv8m/decode/build.h"

static struct instruction control(uint32_t code)
{
    uint32_t byte = bits(code, 7, 0), kind = bits(code, 7, 4);
    bool no_registers = register_at(code, 16) == 15;
    if (bit(code, 13))
        return undefined();
    switch (bits(code, 26, 20)) {
    case 0x38:
        return only_if(
            bits(code, 11, 10) != 0 && bits(code, 9, 8) == 0,
            without_pc(varied(bits(code, 11, 10),
                              with_immediate(OP_MSR, REG_DISCARD, register_at(code, 16), byte))));
    case 0x3a: return only_if(no_registers && bits(code, 11, 8) == 0, plain(OP_HINT, byte));
    case 0x3b:
        if (!no_registers || bits(code, 11, 8) != 15)
            return undefined();
        if (byte == 0x2f)
            return plain(OP_CLREX, 0);
        return only_if(kind >= BARRIER_DSB && kind <= BARRIER_ISB, plain(OP_BARRIER, kind));
    case 0x3e:
        return only_if(no_registers,
                       without_pc(with_immediate(OP_MRS, register_at(code, 8), REG_ZERO, byte)));
    default: return undefined();
    }
}

static struct instruction branch_or_control(uint32_t code, uint32_t address, bool in_it_block)
{
    uint32_t sign = bits(code, 26, 26), j1 = bits(code, 13, 13), j2 = bits(code, 11, 11);
    uint32_t low = bits(code, 10, 0) << 1;
    if (bit(code, 12)) {
        uint32_t offset = sign << 24 | (j1 ^ sign ^ 1) << 23 | (j2 ^ sign ^ 1) << 22 |
                          bits(code, 25, 16) << 12 | low;
        return branch(bit(code, 14) ? OP_BL : OP_B, ALWAYS, address + 4 + sign_extend(offset, 25));
    }
    if (bit(code, 14))
        return undefined();
    uint8_t condition = field(code, 25, 22);
    if (condition >= ALWAYS)
        return control(code);
    uint32_t offset = sign << 20 | j2 << 19 | j1 << 18 | bits(code, 21, 16) << 12 | low;
    return only_if(!in_it_block, branch(OP_B, condition, address + 4 + sign_extend(offset, 21)));
}

static struct instruction decode_wide(uint32_t code, uint32_t address, bool in_it_block)
{
    if (bits(code, 28, 27) == 2)
        return bit(code, 15) ? branch_or_control(code, address, in_it_block)
                             : thumb_decode_data(code, address);
    if (bit(code, 26))
        return thumb_decode_coprocessor(code, address);
    return bit(code, 25) ? thumb_decode_data(code, address) : thumb_decode_transfer(code, address);
}

static struct instruction under_it(struct instruction in, uint8_t it)
{
    bool is_last = it % 16 == 8;
    if (in.op == OP_IT || in.op == OP_CBZ || in.op == OP_CBNZ || (in.d == REG_PC && !is_last))
        in = undefined();
    if (in.op != OP_BKPT && in.op != OP_SG && it >> 4 < ALWAYS)
        in.condition = it >> 4;
    return in;
}

struct instruction thumb_decode(uint32_t encoding, uint32_t address, uint8_t it)
{
    bool wide = encoding > UINT16_MAX;
    struct instruction in = wide ? decode_wide(encoding, address, it != 0)
                                 : thumb_decode_narrow(encoding, address, it != 0);
    if (in.op == OP_UNDEFINED)
        in = undefined();
    if (it)
        in = under_it(in, it);
    if (in.op == OP_UNDEFINED)
        in.immediate = encoding;
    in.size = wide ? 4 : 2;
    return in;
}

uint8_t thumb_advance_it(const struct instruction *in, uint8_t it)
{
    if (in->op == OP_IT)
        return (uint8_t)in->immediate;
    if (it % 8 == 0 || in->op == OP_SG)
        return 0;
    return (uint8_t)merge_bits(it, (uint32_t)it << 1, low_mask(5));
}
