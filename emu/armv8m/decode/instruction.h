/* A Thumb instruction, decoded. Encodings that Arm leaves unpredictable are either undefined here
 * or do the obvious thing. */
#pragma once

#include "emu/armv8m/bits.h"

/* REG_ZERO reads as 0. It stands for an absent operand, and is the base of an absolute address. */
enum { REG_SP = 13, REG_LR = 14, REG_PC = 15, REG_ZERO = 16, REG_COUNT };

enum { CONDITION_ALWAYS = 14 };

/* clang-format off */
enum armv8m_opcode {
    OP_UNDEFINED,
    /* d = n op operand */
    OP_AND, OP_BIC, OP_ORR, OP_ORN, OP_EOR, OP_MOV, OP_MVN,
    OP_ADD, OP_ADC, OP_SUB, OP_SBC, OP_RSB,
    OP_TST, OP_TEQ, OP_CMP, OP_CMN,
    /* Bit fields start at `amount`; `immediate` is a mask, or for SBFX a width. */
    OP_MOVT, OP_BFI, OP_UBFX, OP_SBFX, OP_CLZ, OP_RBIT, OP_REV, OP_REV16, OP_REVSH,
    /* d = n + the extension of m rotated by `amount` */
    OP_SXTB, OP_SXTH, OP_UXTB, OP_UXTH,
    /* d = a + n * m, or with a as the high word of d */
    OP_MUL, OP_MLS, OP_UMULL, OP_SMULL, OP_UMLAL, OP_SMLAL, OP_UMAAL,
    /* DSP. `variant` holds VARIANT_ bits, or for OP_PARALLEL the encoding's two fields. */
    OP_SMLAXY, OP_SMLAWY, OP_SMLAD, OP_SMMLA, OP_SMLALXY, OP_SMLALD, OP_USADA8,
    OP_UDIV, OP_SDIV,
    OP_SXTB16, OP_UXTB16, OP_PKH, OP_SEL, OP_PARALLEL, OP_QADD, OP_SAT, OP_SAT16,
    /* d, and a for a pair, to or from the address in n. */
    OP_LDR, OP_LDRH, OP_LDRSH, OP_LDRB, OP_LDRSB, OP_LDRD, OP_LDM,
    OP_STR, OP_STRH, OP_STRB, OP_STRD, OP_STM,
    /* `amount` bytes, aligned. STREX puts its status in a. */
    OP_LDA, OP_LDREX, OP_STL, OP_STREX,
    /* `immediate` is the target; B has its condition in `variant`. */
    OP_B, OP_BL, OP_CBZ, OP_CBNZ, OP_BX, OP_BLX, OP_TBB, OP_BXNS, OP_BLXNS,
    OP_IT, OP_NOP, OP_HINT, OP_WFI, OP_WFE, OP_SEV, OP_ISB, OP_CLREX,
    OP_MRS, OP_MSR, OP_CPS, OP_SVC, OP_BKPT, OP_SG, OP_TT, OP_COPROCESSOR, OP_VLSTM, OP_VLLDM,
    /* The FPU. d, n and m are single-precision registers, and a is a core register. */
    OP_VMLA, OP_VFMA, OP_VMUL, OP_VADD, OP_VSUB, OP_VDIV, OP_VSQRT, OP_VMAXNM, OP_VMINNM,
    OP_VSEL, OP_VMOV, OP_VABS, OP_VNEG, OP_VCMP, OP_VRINT, OP_VCVT_TO_FIXED, OP_VCVT_FROM_FIXED,
    OP_VCVT_TO_HALF, OP_VCVT_FROM_HALF, OP_VMOV_IMMEDIATE,
    OP_VMOV_TO_CORE, OP_VMOV_FROM_CORE, OP_VMRS, OP_VMSR,
    /* These use n as a core register: the second of a pair, or the base of `amount` words. */
    OP_VMOV_TO_PAIR, OP_VMOV_FROM_PAIR, OP_VLDM, OP_VSTM,
    OP_COUNT
};

enum armv8m_form {
    /* The second operand of data processing */
    FORM_IMMEDIATE, FORM_REGISTER,
    FORM_LSL, FORM_LSR, FORM_ASR, FORM_ROR, FORM_RRX,    /* m by `amount`, 1 to 32 */
    FORM_LSL_BY, FORM_LSR_BY, FORM_ASR_BY, FORM_ROR_BY,  /* m by register a */
    /* Addresses */
    FORM_OFFSET,  /* n + immediate */
    FORM_INDEXED, /* n + (m << amount) */
    FORM_PRE,     /* n + immediate, written back */
    FORM_POST,    /* n, and n + immediate is written back */
    FORM_COUNT
};
/* clang-format on */

/* What these mean depends on the opcode. */
enum {
    VARIANT_ROTATED = 1,      /* an immediate whose top bit is the carry */
    VARIANT_UNPRIVILEGED = 1, /* LDRT, STRT, TTT */
    VARIANT_ALTERNATE = 2,    /* TTA */

    VARIANT_TOP_M = 1, /* or the halves of m exchanged, or a rounded result */
    VARIANT_TOP_N = 2,
    VARIANT_SUBTRACT = 4,
    VARIANT_DOUBLE = 8,
    VARIANT_UNSIGNED = 16,

    VARIANT_NEGATE_PRODUCT = 1,
    VARIANT_NEGATE_ADDEND = 2,
    VARIANT_WITH_ZERO = 1, /* VCMP */
    VARIANT_SIGNALLING = 2,
    VARIANT_ROUNDING = 7, /* of VRINT and VCVT: an enum rounding, or this for the FPSCR's */
    VARIANT_EXACT = 8,    /* VRINTX */
};

struct armv8m_instruction {
    uint32_t immediate;
    uint8_t opcode;
    uint8_t form;
    uint8_t d, n, m, a;
    uint8_t amount;
    uint8_t variant;
    uint8_t size;
    bool sets_flags;
    uint16_t list; /* of LDM and STM, which hold `amount` registers */
};

static inline bool armv8m_is_wide(uint16_t first_halfword)
{
    return first_halfword >= 0xe800;
}

/* `second` is ignored unless the instruction is wide. */
struct armv8m_instruction armv8m_decode(uint32_t address, uint16_t first, uint16_t second,
                                        bool in_it_block);

static inline bool opcode_within(unsigned opcode, enum armv8m_opcode first, enum armv8m_opcode last)
{
    return first <= opcode && opcode <= last;
}

static inline bool opcode_is_float(unsigned opcode)
{
    return opcode >= OP_VMLA;
}

static inline bool opcode_is_load(unsigned opcode)
{
    return opcode_within(opcode, OP_LDR, OP_LDM);
}

static inline bool instruction_loads_pc(const struct armv8m_instruction *in)
{
    return in->opcode == OP_LDM ? bit(in->list, REG_PC) : in->opcode == OP_LDR && in->d == REG_PC;
}

static inline bool instruction_is_branch(const struct armv8m_instruction *in)
{
    return opcode_within(in->opcode, OP_B, OP_BLXNS) || instruction_loads_pc(in) ||
           (opcode_within(in->opcode, OP_AND, OP_RSB) && in->d == REG_PC);
}

static inline bool instruction_tests_then_branches(const struct armv8m_instruction *in)
{
    return in->opcode == OP_CBZ || in->opcode == OP_CBNZ ||
           (in->opcode == OP_B && in->variant != CONDITION_ALWAYS);
}
