/* A Thumb instruction with its encoding taken off. Whatever it says of its own address is already
 * resolved: a branch has its target, and a literal load its address, in `immediate`. */
#pragma once

#include "emu/armv8m/state.h"

enum operation {
    /* d = n OP the second operand that `form` describes */
    OP_AND,
    OP_BIC,
    OP_ORR,
    OP_ORN,
    OP_EOR,
    OP_MOV,
    OP_ADD,
    OP_ADC,
    OP_SUB,
    OP_SBC,
    OP_RSB,

    OP_SHIFT, /* n by m */
    OP_UBFX,  /* the field is `immediate` bits wide, at bit `shift` */
    OP_SBFX,
    OP_BFI,
    OP_MOVT,
    OP_CLZ,
    OP_RBIT,
    OP_REV,
    OP_REV16,
    OP_REVSH,
    OP_UDIV,
    OP_SDIV,

    OP_MLA, /* d = a + n * m */
    OP_MLS,
    OP_UMULL, /* a:d is the long result */
    OP_SMULL,
    OP_UMLAL,
    OP_SMLAL,
    OP_UMAAL,
    OP_SMLALXY,
    OP_SMLALD,
    OP_SMLAXY,
    OP_SMLAWY,
    OP_SMLAD,
    OP_SMMLA,
    OP_USADA8,

    OP_SATURATE, /* to `immediate` bits */
    OP_PACK,
    OP_EXTEND, /* d = n + a part of m, rotated by `shift` */
    OP_PARALLEL,
    OP_QADD,
    OP_SEL,

    /* A load fills d, and a store sends a. `variant` is an enum width. */
    OP_LOAD,
    OP_LOAD_UNPRIVILEGED,
    OP_LOAD_ACQUIRE,
    OP_LOAD_EXCLUSIVE,
    OP_LOAD_PAIR,     /* d, then a */
    OP_LOAD_MULTIPLE, /* the `shift` registers that `immediate` lists, of which d is the last */
    OP_STORE,
    OP_STORE_UNPRIVILEGED,
    OP_STORE_RELEASE,
    OP_STORE_EXCLUSIVE,
    OP_STORE_PAIR, /* a, then m */
    OP_STORE_MULTIPLE,

    /* These, like anything else that may branch, have REG_PC as d. */
    OP_B,
    OP_BL,
    OP_CBZ,
    OP_CBNZ,
    OP_BX,
    OP_BLX,
    OP_TABLE_BRANCH,
    OP_BXNS,
    OP_BLXNS,

    OP_NOP,
    OP_IT,
    OP_HINT,
    OP_BARRIER,
    OP_CLREX,
    OP_MRS,
    OP_MSR,
    OP_CPS,
    OP_SG,
    OP_TT,
    OP_SVC,
    OP_BKPT,
    OP_UNDEFINED, /* `immediate` is the encoding */
    OP_COPROCESSOR,

    /* The FPU's: sd = sn OP sm */
    OP_VADD,
    OP_VSUB,
    OP_VMUL,
    OP_VMLA,
    OP_VFMA,
    OP_VDIV,
    OP_VSQRT,
    OP_VMINMAX,
    OP_VRINT,
    OP_VCVT_TO_FIXED, /* of `immediate` bits, `shift` of them after the point */
    OP_VCVT_FROM_FIXED,
    OP_VCVT_TO_HALF,
    OP_VCVT_FROM_HALF,
    OP_VCMP,
    OP_VSEL,
    OP_VMOV,
    OP_VMOV_IMMEDIATE,
    OP_VABS,
    OP_VNEG,
    OP_VMOV_TO_CORE, /* `shift` registers: from sm to d and a */
    OP_VMOV_FROM_CORE,
    OP_VMRS,
    OP_VMSR,
    OP_VLOAD, /* `shift` registers from sd on */
    OP_VSTORE,
    OP_VLLDM,
    OP_VLSTM,
};

enum form {
    FORM_LSL, /* m, shifted by `shift` */
    FORM_LSR,
    FORM_ASR,
    FORM_ROR,
    FORM_RRX,
    FORM_REGISTER,
    FORM_IMMEDIATE,
    FORM_ROTATED, /* an immediate whose top bit is the shifter's carry */

    /* An address is n plus FORM_LSL or FORM_IMMEDIATE, or one of these. */
    FORM_PRE_INDEX,
    FORM_POST_INDEX,
    FORM_INCREMENT,
    FORM_DECREMENT,
};

enum width { WIDTH_BYTE, WIDTH_HALF, WIDTH_WORD, WIDTH_SIGNED_BYTE, WIDTH_SIGNED_HALF };

/* What `variant` means to the DSP and FPU instructions. */
enum {
    VARIANT_TOP_M = 1 << 0, /* or, where both halves are used, exchanged */
    VARIANT_TOP_N = 1 << 1,
    VARIANT_SUBTRACT = 1 << 2,
    VARIANT_ROUND = 1 << 3,
    VARIANT_DOUBLE = 1 << 4,
    VARIANT_SIGNED = 1 << 5,
    VARIANT_HALVES = 1 << 6, /* each half on its own */
    VARIANT_BYTE = 1 << 7,
};
enum {
    FLOAT_ROUNDING = 7, /* an enum rounding */
    FLOAT_NEGATE_PRODUCT = 1 << 3,
    FLOAT_NEGATE_ADDEND = 1 << 4,
    FLOAT_SIGNED = 1 << 5,
    FLOAT_SIGNALS = 1 << 6, /* on an inexact VRINT, or a VCMP with a quiet NaN */
    FLOAT_UPPER = 1 << 7,   /* the top half, or the greater number */
};
enum rounding { ROUND_NEAREST, ROUND_UP, ROUND_DOWN, ROUND_TO_ZERO, ROUND_AWAY, ROUND_BY_FPSCR };

/* OP_PARALLEL has one of each, as the encoding numbers them: in `variant`, and in `immediate`. */
enum lanes { LANES_ADD8, LANES_ADD16, LANES_ASX, LANES_SUB8 = 4, LANES_SUB16, LANES_SAX };
enum { LANES_SATURATE = 1, LANES_HALVE = 2, LANES_UNSIGNED = 4 };

enum hint { HINT_NOP, HINT_YIELD, HINT_WFE, HINT_WFI, HINT_SEV };
enum barrier { BARRIER_DSB = 4, BARRIER_DMB, BARRIER_ISB };
enum { CPS_FAULTMASK = 1, CPS_PRIMASK = 2, CPS_DISABLE = 16 };
enum { TT_UNPRIVILEGED = 1, TT_ALTERNATE = 2 };

/* An odd condition is the opposite of the one before it. */
enum condition {
    IF_EQ,
    IF_NE,
    IF_CS,
    IF_CC,
    IF_MI,
    IF_PL,
    IF_VS,
    IF_VC,
    IF_HI,
    IF_LS,
    IF_GE,
    IF_LT,
    IF_GT,
    IF_LE,
    ALWAYS,
};

enum { NO_FLOAT = 32 };

struct instruction {
    uint8_t op;
    uint8_t form;
    uint8_t variant;
    uint8_t d;       /* or REG_DISCARD */
    uint8_t n, m, a; /* or REG_ZERO */
    uint8_t shift;
    uint8_t sd, sn, sm; /* or NO_FLOAT */
    uint8_t condition;
    uint8_t size;
    bool sets_flags;
    bool writes_back;
    uint32_t immediate;
};

#define SG_ENCODING 0xe97fe97fU

static inline bool thumb_is_wide(uint32_t first_halfword)
{
    return first_halfword >= 0xe800;
}

/* A wide encoding has its first halfword on top. What Arm calls UNPREDICTABLE either does the
 * obvious or is OP_UNDEFINED. */
struct instruction thumb_decode(uint32_t encoding, uint32_t address, uint8_t it);

/* ITSTATE after the instruction. */
uint8_t thumb_advance_it(const struct instruction *in, uint8_t it);

static inline bool is_load(const struct instruction *in)
{
    return in->op >= OP_LOAD && in->op <= OP_LOAD_MULTIPLE;
}

static inline bool is_float(const struct instruction *in)
{
    return in->op >= OP_VADD;
}

static inline bool moves_apsr(const struct instruction *in)
{
    return (in->op == OP_MRS || in->op == OP_MSR) && in->immediate == 0;
}

static inline bool has_long_result(const struct instruction *in)
{
    return in->op >= OP_UMULL && in->op <= OP_SMLALD;
}
