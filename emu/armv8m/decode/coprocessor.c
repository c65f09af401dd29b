/* The encodings of the FPU, FPv5 without double precision. Double registers can still be moved,
 * each as two single ones. */
#include "emu/armv8m/decode/build.h"

enum { FPSCR_NUMBER = 1 };

/* The rounding that VRINTA to VRINTM and VCVTA to VCVTM name. */
static const uint8_t directed[] = {ROUND_AWAY, ROUND_NEAREST, ROUND_UP, ROUND_DOWN};

static uint8_t single_at(uint32_t code, unsigned low, unsigned extra)
{
    return (uint8_t)(2 * register_at(code, low) + bit(code, extra));
}

/* Its first single register, which may be beyond the last there is. */
static uint8_t double_at(uint32_t code, unsigned low, unsigned extra)
{
    return (uint8_t)(2 * register_at(code, low) + 32 * bit(code, extra));
}

static struct instruction unary(enum operation op, uint32_t variant, uint32_t code)
{
    struct instruction in = varied(variant, plain(op, 0));
    in.sd = single_at(code, 12, 22);
    in.sm = single_at(code, 0, 5);
    return in;
}

static struct instruction binary(enum operation op, uint32_t variant, uint32_t code)
{
    struct instruction in = unary(op, variant, code);
    in.sn = single_at(code, 16, 7);
    return in;
}

static struct instruction integer(enum operation op, uint32_t rounding, bool is_signed,
                                  uint32_t code)
{
    struct instruction in = unary(op, rounding | flag_if(is_signed, FLOAT_SIGNED), code);
    in.immediate = 32;
    return in;
}

static struct instruction fixed_point(uint32_t code)
{
    struct instruction in = bit(code, 18)
                                ? integer(OP_VCVT_TO_FIXED, ROUND_TO_ZERO, !bit(code, 16), code)
                                : integer(OP_VCVT_FROM_FIXED, ROUND_NEAREST, !bit(code, 16), code);
    uint32_t whole_bits = in.sm;
    in.sm = in.sd;
    in.immediate = bit(code, 7) ? 32 : 16;
    in.shift = (uint8_t)(in.immediate - whole_bits);
    return only_if(whole_bits <= in.immediate, in);
}

static struct instruction compare(uint32_t code)
{
    struct instruction in = unary(OP_VCMP, flag_if(bit(code, 7), FLOAT_SIGNALS), code);
    in.sn = in.sd;
    in.sd = NO_FLOAT;
    if (!bit(code, 16))
        return in;
    bool with_zero = in.sm == 0;
    in.sm = NO_FLOAT;
    return only_if(with_zero, in);
}

static struct instruction constant(uint32_t code)
{
    struct instruction in = unary(OP_VMOV_IMMEDIATE, 0, code);
    in.sm = NO_FLOAT;
    in.immediate = bits(code, 19, 19) << 31 | (bit(code, 18) ? 0x1fU : 0x20U) << 25 |
                   bits(code, 17, 16) << 23 | bits(code, 3, 0) << 19;
    return only_if(!bit(code, 7) && !bit(code, 5), in);
}

static struct instruction one_operand(uint32_t code)
{
    bool other = bit(code, 7);
    uint32_t rounding = other ? ROUND_TO_ZERO : ROUND_BY_FPSCR;
    switch (bits(code, 19, 16)) {
    case 0: return unary(other ? OP_VABS : OP_VMOV, 0, code);
    case 1: return unary(other ? OP_VSQRT : OP_VNEG, 0, code);
    case 2: return unary(OP_VCVT_FROM_HALF, flag_if(other, FLOAT_UPPER), code);
    case 3: return unary(OP_VCVT_TO_HALF, flag_if(other, FLOAT_UPPER), code);
    case 4:
    case 5: return compare(code);
    case 6: return unary(OP_VRINT, rounding, code);
    case 7: return only_if(!other, unary(OP_VRINT, ROUND_BY_FPSCR | FLOAT_SIGNALS, code));
    case 8: return integer(OP_VCVT_FROM_FIXED, ROUND_BY_FPSCR, other, code);
    case 9: return undefined();
    case 12:
    case 13: return integer(OP_VCVT_TO_FIXED, rounding, bit(code, 16), code);
    default: return fixed_point(code);
    }
}

static struct instruction arithmetic(uint32_t code)
{
    bool other = bit(code, 6);
    uint32_t product = flag_if(other, FLOAT_NEGATE_PRODUCT);
    switch (bits(code, 23, 23) << 2 | bits(code, 21, 20)) {
    case 0: return binary(OP_VMLA, product, code);
    case 1: return binary(OP_VMLA, product | FLOAT_NEGATE_ADDEND, code);
    case 2: return binary(OP_VMUL, product, code);
    case 3: return binary(other ? OP_VSUB : OP_VADD, 0, code);
    case 4: return only_if(!other, binary(OP_VDIV, 0, code));
    case 5: return binary(OP_VFMA, product | FLOAT_NEGATE_ADDEND, code);
    case 6: return binary(OP_VFMA, product, code);
    default: return other ? one_operand(code) : constant(code);
    }
}

/* What FPv5 added. */
static struct instruction newer_arithmetic(uint32_t code)
{
    static const uint8_t conditions[] = {IF_EQ, IF_VS, IF_GE, IF_GT};
    uint8_t rounding = directed[bits(code, 17, 16)];
    if (!bit(code, 23))
        return only_if(!bit(code, 6), binary(OP_VSEL, conditions[bits(code, 21, 20)], code));
    if (bits(code, 21, 20) == 0)
        return binary(OP_VMINMAX, flag_if(!bit(code, 6), FLOAT_UPPER), code);
    if (bits(code, 21, 19) != 7 || !bit(code, 6))
        return undefined();
    if (bit(code, 18))
        return integer(OP_VCVT_TO_FIXED, rounding, bit(code, 7), code);
    return only_if(!bit(code, 7), unary(OP_VRINT, rounding, code));
}

static struct instruction move(uint32_t code, uint8_t first, uint8_t count)
{
    uint8_t t = register_at(code, 12), second = count == 2 ? register_at(code, 16) : REG_ZERO;
    struct instruction in;
    if (bit(code, 20)) {
        in = operation(OP_VMOV_TO_CORE, t, REG_ZERO, REG_ZERO);
        in.a = second;
        in.sm = first;
    } else {
        in = operation(OP_VMOV_FROM_CORE, REG_DISCARD, t, second);
        in.sd = first;
    }
    in.shift = count;
    return only_if(first + count <= NO_FLOAT && in.d != in.a, without_pc(in));
}

static struct instruction move_word(uint32_t code)
{
    uint8_t t = register_at(code, 12);
    if (bits(code, 6, 0) != 0x10)
        return undefined();
    if (bit(code, 8))
        return only_if(bits(code, 23, 22) == 0,
                       move(code, (uint8_t)(double_at(code, 16, 7) + bit(code, 21)), 1));
    if (bits(code, 23, 21) == 0)
        return move(code, single_at(code, 16, 7), 1);
    if (bits(code, 23, 21) != 7 || register_at(code, 16) != FPSCR_NUMBER || bit(code, 7))
        return undefined();
    if (bit(code, 20))
        return flagged(t == REG_PC,
                       operation(OP_VMRS, unless_pc(t, REG_DISCARD), REG_ZERO, REG_ZERO));
    return without_pc(operation(OP_VMSR, REG_DISCARD, t, REG_ZERO));
}

static struct instruction load_or_store(uint32_t code, uint32_t address)
{
    bool before = bit(code, 24), adds = bit(code, 23), doubles = bit(code, 8);
    uint32_t words = bits(code, 7, 0);
    struct instruction in = with_immediate(bit(code, 20) ? OP_VLOAD : OP_VSTORE, REG_DISCARD,
                                           register_at(code, 16), adds ? 4 * words : -(4 * words));
    in.sd = doubles ? double_at(code, 12, 22) : single_at(code, 12, 22);
    in.writes_back = bit(code, 21);
    if (before && !in.writes_back) {
        in.shift = doubles ? 2 : 1;
        if (in.op == OP_VLOAD && in.n == REG_PC) {
            in.n = REG_ZERO;
            in.immediate += literal_base(address);
        }
    } else if (before != adds) {
        in.form = before ? FORM_PRE_INDEX : FORM_POST_INDEX;
        in.shift = (uint8_t)(doubles ? words & ~1U : words);
    }
    return only_if(in.shift > 0 && in.sd + in.shift <= NO_FLOAT, without_pc(in));
}

struct instruction thumb_decode_coprocessor(uint32_t code, uint32_t address)
{
    if (bits(code, 25, 24) == 3)
        return undefined();
    if (bits(code, 11, 9) != 5)
        return plain(OP_COPROCESSOR, bits(code, 11, 8));
    bool computes = bit(code, 25) && !bit(code, 4);
    if (computes)
        return only_if(!bit(code, 8), bit(code, 28) ? newer_arithmetic(code) : arithmetic(code));
    if (bit(code, 28))
        return undefined();
    if (bit(code, 25))
        return move_word(code);
    if (bits(code, 24, 21) == 1 && bits(code, 15, 0) == 0x0a00)
        return without_pc(operation(bit(code, 20) ? OP_VLLDM : OP_VLSTM, REG_DISCARD,
                                    register_at(code, 16), REG_ZERO));
    if (bits(code, 24, 21) == 2)
        return only_if(bits(code, 7, 6) == 0 && bit(code, 4),
                       move(code, bit(code, 8) ? double_at(code, 0, 5) : single_at(code, 0, 5), 2));
    return load_or_store(code, address);
}
