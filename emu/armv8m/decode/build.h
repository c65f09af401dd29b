/* What the decoders build instructions from. */
#pragma once

#include "emu/armv8m/decode/instruction.h"

struct instruction thumb_decode_narrow(uint32_t code, uint32_t address, bool in_it_block);
struct instruction thumb_decode_data(uint32_t code, uint32_t address);
struct instruction thumb_decode_transfer(uint32_t code, uint32_t address);
struct instruction thumb_decode_coprocessor(uint32_t code, uint32_t address);

/* The register whose number starts at that bit. */
static inline uint8_t register_at(uint32_t code, unsigned low)
{
    return field(code, low + 3, low);
}

/* Many encodings name the PC to say that there is no such operand. */
static inline uint8_t unless_pc(uint8_t number, uint8_t instead)
{
    return number == REG_PC ? instead : number;
}

static inline uint32_t literal_base(uint32_t address)
{
    return (address + 4) & ~3U;
}

static inline struct instruction operation(enum operation op, uint8_t d, uint8_t n, uint8_t m)
{
    return (struct instruction){
        .op = (uint8_t)op,
        .form = FORM_REGISTER,
        .d = d,
        .n = n,
        .m = m,
        .a = REG_ZERO,
        .sd = NO_FLOAT,
        .sn = NO_FLOAT,
        .sm = NO_FLOAT,
        .condition = ALWAYS,
    };
}

static inline struct instruction with_immediate(enum operation op, uint8_t d, uint8_t n,
                                                uint32_t immediate)
{
    struct instruction in = operation(op, d, n, REG_ZERO);
    in.form = FORM_IMMEDIATE;
    in.immediate = immediate;
    return in;
}

static inline struct instruction plain(enum operation op, uint32_t immediate)
{
    return with_immediate(op, REG_DISCARD, REG_ZERO, immediate);
}

static inline struct instruction undefined(void)
{
    return plain(OP_UNDEFINED, 0);
}

static inline struct instruction only_if(bool valid, struct instruction in)
{
    return valid ? in : undefined();
}

static inline struct instruction without_pc(struct instruction in)
{
    return only_if(in.d != REG_PC && in.n != REG_PC && in.m != REG_PC && in.a != REG_PC, in);
}

static inline struct instruction flagged(bool sets_flags, struct instruction in)
{
    in.sets_flags = sets_flags;
    return in;
}

static inline struct instruction varied(uint32_t variant, struct instruction in)
{
    in.variant = (uint8_t)variant;
    return in;
}

/* An amount of 0 stands for no shift, for 32, or for RRX. */
static inline struct instruction shifted(uint8_t type, uint8_t amount, struct instruction in)
{
    static const uint8_t by_zero[] = {FORM_REGISTER, FORM_LSR, FORM_ASR, FORM_RRX};
    in.form = amount ? type : by_zero[type];
    in.shift = amount || type == FORM_LSL ? amount : 32;
    return in;
}

static inline struct instruction shift_by_register(uint8_t type, uint8_t d, uint8_t n, uint8_t m)
{
    struct instruction in = operation(OP_SHIFT, d, n, m);
    in.form = type;
    return in;
}

static inline struct instruction bit_field(enum operation op, uint8_t d, uint8_t n, uint8_t low,
                                           uint32_t width)
{
    struct instruction in = with_immediate(op, d, n, width);
    in.shift = low;
    return in;
}

static inline struct instruction branch(enum operation op, uint8_t condition, uint32_t target)
{
    struct instruction in = with_immediate(op, REG_PC, REG_ZERO, target);
    in.condition = condition;
    return in;
}

static inline struct instruction transfer(enum operation op, enum width width, uint8_t t, uint8_t n,
                                          uint32_t offset)
{
    struct instruction in = varied(width, with_immediate(op, t, n, offset));
    if (!is_load(&in)) {
        in.d = REG_DISCARD;
        in.a = t;
    }
    return in;
}

static inline struct instruction indexed_by(uint8_t m, uint8_t shift, struct instruction in)
{
    in.form = FORM_LSL;
    in.m = m;
    in.shift = shift;
    return in;
}

static inline struct instruction multiple(bool loads, enum form form, uint8_t n, uint32_t list,
                                          bool writes_back)
{
    if (list == 0)
        return undefined();
    uint8_t last = (uint8_t)(31 - __builtin_clz(list));
    struct instruction in = loads ? with_immediate(OP_LOAD_MULTIPLE, last, n, list)
                                  : with_immediate(OP_STORE_MULTIPLE, REG_DISCARD, n, list);
    in.form = (uint8_t)form;
    in.shift = (uint8_t)__builtin_popcount(list);
    in.writes_back = writes_back;
    return in;
}
