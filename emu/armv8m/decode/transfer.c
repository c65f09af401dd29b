/* The 32-bit encodings of loads and stores, and of the few others that share their space. */
#include "emu/armv8m/decode/build.h"

static struct instruction with_writeback(bool before, struct instruction in)
{
    in.form = before ? FORM_PRE_INDEX : FORM_POST_INDEX;
    in.writes_back = true;
    return only_if(in.n != in.d && in.n != in.a && in.n != in.m, in);
}

static struct instruction many(uint32_t code)
{
    uint8_t n = register_at(code, 16);
    uint32_t list = bits(code, 15, 0);
    bool loads = bit(code, 20), writes_back = bit(code, 21);
    bool valid = bit(code, 24) != bit(code, 23) && n != REG_PC && !bit(list, REG_SP) &&
                 !(writes_back && bit(list, n)) && (loads || !bit(list, REG_PC));
    enum form form = bit(code, 24) ? FORM_DECREMENT : FORM_INCREMENT;
    return only_if(valid, multiple(loads, form, n, list, writes_back));
}

static struct instruction pair(uint32_t code, uint32_t address)
{
    bool loads = bit(code, 20);
    uint32_t offset = bit(code, 23) ? 4 * bits(code, 7, 0) : -(4 * bits(code, 7, 0));
    struct instruction in = transfer(loads ? OP_LOAD_PAIR : OP_STORE_PAIR, WIDTH_WORD,
                                     register_at(code, 12), register_at(code, 16), offset);
    *(loads ? &in.a : &in.m) = register_at(code, 8);
    if (bit(code, 21)) {
        in = with_writeback(bit(code, 24), in);
    } else if (loads && in.n == REG_PC) {
        in.n = REG_ZERO;
        in.immediate += literal_base(address);
    }
    return only_if(in.d != in.a, without_pc(in));
}

static struct instruction exclusive(uint32_t code, enum width width, uint32_t offset,
                                    uint8_t status)
{
    uint8_t t = register_at(code, 12), n = register_at(code, 16);
    if (t == REG_SP || status == REG_SP)
        return undefined();
    if (bit(code, 20))
        return only_if(status == 15, transfer(OP_LOAD_EXCLUSIVE, width, t, n, offset));
    struct instruction in = transfer(OP_STORE_EXCLUSIVE, width, t, n, offset);
    in.d = status;
    return only_if(status != t && status != n, in);
}

static struct instruction exclusive_word_or_tt(uint32_t code)
{
    if (bit(code, 20) || register_at(code, 12) != 15)
        return exclusive(code, WIDTH_WORD, 4 * bits(code, 7, 0), register_at(code, 8));
    return only_if(bits(code, 5, 0) == 0, with_immediate(OP_TT, register_at(code, 8),
                                                         register_at(code, 16), bits(code, 7, 6)));
}

static struct instruction table_branch(uint32_t code, uint32_t address)
{
    uint8_t n = register_at(code, 16), m = register_at(code, 0);
    struct instruction in = branch(OP_TABLE_BRANCH, ALWAYS, address + 4);
    in.n = n;
    return only_if(
        bits(code, 15, 8) == 0xf0 && m != REG_PC,
        varied(bit(code, 4) ? WIDTH_HALF : WIDTH_BYTE, indexed_by(m, field(code, 4, 4), in)));
}

static struct instruction ordered(uint32_t code)
{
    enum width width = bits(code, 5, 4);
    uint8_t status = register_at(code, 0);
    if (width > WIDTH_WORD || register_at(code, 8) != 15)
        return undefined();
    if (bit(code, 6))
        return only_if(bit(code, 7) || width != WIDTH_WORD, exclusive(code, width, 0, status));
    return only_if(bit(code, 7) && status == 15,
                   transfer(bit(code, 20) ? OP_LOAD_ACQUIRE : OP_STORE_RELEASE, width,
                            register_at(code, 12), register_at(code, 16), 0));
}

/* The forms with an 8-bit offset. */
static struct instruction short_offset(uint32_t code, struct instruction in)
{
    bool before = bit(code, 10), adds = bit(code, 9);
    in.immediate = adds ? bits(code, 7, 0) : -bits(code, 7, 0);
    if (bit(code, 8))
        return with_writeback(before, in);
    if (adds)
        in.op = in.op == OP_LOAD ? OP_LOAD_UNPRIVILEGED : OP_STORE_UNPRIVILEGED;
    return only_if(before && !(adds && in.d == REG_PC), in);
}

static struct instruction single(uint32_t code, uint32_t address)
{
    bool loads = bit(code, 20), is_signed = bit(code, 24);
    uint32_t size = bits(code, 22, 21), offset = bits(code, 11, 0);
    if (size > WIDTH_WORD || (is_signed && (!loads || size == WIDTH_WORD)))
        return undefined();
    struct instruction in =
        transfer(loads ? OP_LOAD : OP_STORE, is_signed ? WIDTH_SIGNED_BYTE + size : size,
                 register_at(code, 12), register_at(code, 16), offset);
    if (loads && in.n == REG_PC) {
        in.n = REG_ZERO;
        in.immediate = literal_base(address) + (bit(code, 23) ? offset : -offset);
    } else if (!bit(code, 23) && bit(code, 11)) {
        in = short_offset(code, in);
    } else if (!bit(code, 23)) {
        in = only_if(bits(code, 10, 6) == 0,
                     indexed_by(register_at(code, 0), field(code, 5, 4), in));
    }
    if (in.n == REG_PC || in.m == REG_PC || in.a == REG_PC)
        return undefined();
    if (in.d == REG_PC && size != WIDTH_WORD) /* PLD and PLI */
        return only_if(!in.writes_back, plain(OP_HINT, HINT_NOP));
    return in;
}

struct instruction thumb_decode_transfer(uint32_t code, uint32_t address)
{
    if (code == SG_ENCODING)
        return plain(OP_SG, 0);
    if (bit(code, 28))
        return single(code, address);
    if (!bit(code, 22))
        return many(code);
    if (bit(code, 24) || bit(code, 21))
        return pair(code, address);
    if (!bit(code, 23))
        return without_pc(exclusive_word_or_tt(code));
    if (bit(code, 20) && bits(code, 7, 5) == 0)
        return table_branch(code, address);
    return without_pc(ordered(code));
}
