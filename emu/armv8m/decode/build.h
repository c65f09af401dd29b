/* What the decoders share: ways to put an instruction together. */
#pragma once

#include "emu/armv8m/decode/instruction.h"

typedef struct armv8m_instruction instruction;

instruction decode_narrow(uint32_t address, uint32_t code, bool in_it_block);
/* In these, `code` has the first halfword on top. */
instruction decode_wide(uint32_t address, uint32_t code);
instruction decode_wide_data(uint32_t address, uint32_t code);
instruction decode_coprocessor(uint32_t address, uint32_t code);

static inline instruction with_registers(unsigned opcode, unsigned d, unsigned n, unsigned m)
{
    return (instruction){.opcode = (uint8_t)opcode,
                         .form = FORM_REGISTER,
                         .d = (uint8_t)d,
                         .n = (uint8_t)n,
                         .m = (uint8_t)m,
                         .a = REG_ZERO};
}

static inline instruction with_immediate(unsigned opcode, unsigned d, unsigned n, uint32_t value)
{
    instruction in = with_registers(opcode, d, n, REG_ZERO);
    in.form = FORM_IMMEDIATE;
    in.immediate = value;
    return in;
}

static inline instruction bare(unsigned opcode, uint32_t immediate)
{
    return with_immediate(opcode, REG_ZERO, REG_ZERO, immediate);
}

static inline instruction undefined(void)
{
    return bare(OP_UNDEFINED, 0);
}

static inline instruction in_form(instruction in, unsigned form, unsigned amount)
{
    in.form = (uint8_t)form;
    in.amount = (uint8_t)amount;
    return in;
}

static inline instruction as_variant(instruction in, unsigned variant)
{
    in.variant = (uint8_t)variant;
    return in;
}

static inline instruction with_third(instruction in, unsigned a)
{
    in.a = (uint8_t)a;
    return in;
}

static inline instruction setting_flags(instruction in, bool sets_flags)
{
    in.sets_flags = sets_flags;
    return in;
}

/* A shift as it is encoded, where an amount of 0 has other meanings. */
static inline instruction shifted(instruction in, unsigned type, unsigned amount)
{
    unsigned form = FORM_LSL + type;
    if (amount != 0)
        return in_form(in, form, amount);
    if (form == FORM_LSL)
        return in;
    return form == FORM_ROR ? in_form(in, FORM_RRX, 1) : in_form(in, form, 32);
}

static inline uint32_t literal_base(uint32_t address)
{
    return (address + 4) & ~3U;
}

static inline instruction at_offset(unsigned opcode, unsigned d, unsigned n, uint32_t offset)
{
    return in_form(with_immediate(opcode, d, n, offset), FORM_OFFSET, 0);
}

static inline instruction multiple(unsigned opcode, unsigned n, uint32_t list, bool downwards,
                                   bool writes_back)
{
    uint32_t count = (uint32_t)__builtin_popcount(list);
    if (count == 0 || n == REG_PC)
        return undefined();
    uint32_t offset = downwards ? -(4 * count) : flag_if(writes_back, 4 * count);
    instruction in = with_immediate(opcode, REG_ZERO, n, offset);
    in.list = (uint16_t)list;
    return in_form(in, !writes_back ? FORM_OFFSET : downwards ? FORM_PRE : FORM_POST, count);
}

static inline instruction branch(uint32_t address, uint32_t offset, unsigned condition)
{
    return as_variant(bare(OP_B, address + 4 + offset), condition);
}

static inline instruction hint(unsigned number)
{
    static const uint8_t opcodes[] = {OP_NOP, OP_HINT, OP_WFE, OP_WFI, OP_SEV};
    return bare(number < sizeof opcodes ? opcodes[number] : OP_HINT, 0);
}
