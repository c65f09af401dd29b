/* Everything that a Cortex-M33 remembers, as plain data. Names follow Arm's Armv8-M manual. */
#pragma once

#include "emu/armv8m/bits.h"

/* REG_ZERO stands for an operand that an encoding leaves out, and REG_DISCARD for a result. */
enum { REG_SP = 13, REG_LR, REG_PC, REG_ZERO, REG_DISCARD, REG_COUNT };

/* Indexes of whatever is banked. */
enum { NONSECURE, SECURE };
enum { MAIN_STACK, PROCESS_STACK };

enum { PROTECTION_REGIONS = 8, REGION_GRAIN = 32, IRQ_LINES = 128, PRIORITY_MASK = 0xe0 };

enum exception_number {
    EXCEPTION_NONE,
    EXCEPTION_NMI = 2,
    EXCEPTION_HARD_FAULT,
    EXCEPTION_MEM_MANAGE,
    EXCEPTION_BUS_FAULT,
    EXCEPTION_USAGE_FAULT,
    EXCEPTION_SECURE_FAULT,
    EXCEPTION_SVCALL = 11,
    EXCEPTION_PENDSV = 14,
    EXCEPTION_SYSTICK,
    EXCEPTION_IRQ0,
};

enum { CONTROL_NPRIV = 1, CONTROL_SPSEL = 2, CONTROL_FPCA = 4, CONTROL_SFPA = 8 };
enum { XPSR_EXCEPTION = 0x1ff, XPSR_PADDED = 1 << 9, XPSR_SFPA = 1 << 20, XPSR_THUMB = 1 << 24 };
enum { AIRCR_SYSRESETREQS = 1 << 3, AIRCR_BFHFNMINS = 1 << 13, AIRCR_PRIS = 1 << 14 };
enum { SCR_SLEEPONEXIT = 1 << 1, SCR_SEVONPEND = 1 << 4 };
enum {
    CCR_FIXED = 0x201,
    CCR_USERSETMPEND = 1 << 1,
    CCR_UNALIGN_TRP = 1 << 3,
    CCR_DIV_0_TRP = 1 << 4,
    CCR_BFHFNMIGN = 1 << 8,
    CCR_STKOFHFNMIGN = 1 << 10,
};
enum {
    FPCCR_LSPACT = 1 << 0,
    FPCCR_USER = 1 << 1,
    FPCCR_S = 1 << 2,
    FPCCR_THREAD = 1 << 3,
    FPCCR_HFRDY = 1 << 4,
    FPCCR_MMRDY = 1 << 5,
    FPCCR_BFRDY = 1 << 6,
    FPCCR_SFRDY = 1 << 7,
    FPCCR_SPLIMVIOL = 1 << 9,
    FPCCR_UFRDY = 1 << 10,
    FPCCR_TS = 1 << 26,
    FPCCR_CLRONRETS = 1 << 27,
    FPCCR_CLRONRET = 1 << 28,
    FPCCR_LSPENS = 1 << 29,
    FPCCR_LSPEN = 1 << 30,
};
#define FPCCR_ASPEN 0x80000000U
#define FPSCR_WRITABLE 0xf7c0009fU
enum { NSACR_FPU = 1 << 10 };

/* What the SAU and the MPUs have in common. */
struct armv8m_regions {
    uint32_t control;
    uint32_t selected;
    uint32_t base[PROTECTION_REGIONS];  /* RBAR */
    uint32_t limit[PROTECTION_REGIONS]; /* RLAR */
};

struct armv8m_systick {
    uint32_t control;
    uint32_t reload;
    uint32_t value; /* at `since` */
    uint64_t since;
    uint64_t due; /* when it next reaches 0, or NEVER */
};

struct armv8m_bank {
    uint32_t sp[2]; /* the one in use is in r[REG_SP] instead */
    uint32_t sp_limit[2];
    uint32_t control; /* nPRIV and SPSEL */
    uint32_t primask, faultmask, basepri;
    uint32_t vtor, prigroup, scr, ccr, cfsr, mmfar, cpacr;
    uint32_t fpccr; /* the Secure one also has the bits that are not banked */
    uint32_t fpcar, fpdscr;
    uint32_t mair[2];
    struct armv8m_regions mpu;
    struct armv8m_systick systick;
};

/* One bit for each interrupt line, then for the Non-secure and the Secure system exceptions. */
enum { EXCEPTION_SLOTS = IRQ_LINES + 2 * EXCEPTION_IRQ0, EXCEPTION_WORDS = EXCEPTION_SLOTS / 32 };

struct armv8m_nvic {
    uint32_t enabled[EXCEPTION_WORDS];
    uint32_t pending[EXCEPTION_WORDS];
    uint32_t active[EXCEPTION_WORDS];
    uint32_t asserted[EXCEPTION_WORDS];
    uint32_t nonsecure[EXCEPTION_WORDS]; /* ITNS */
    uint8_t priority[EXCEPTION_SLOTS];
};

/* Whose rights an access has. MODE_URGENT is a negative execution priority. */
enum { MODE_SECURE = 1, MODE_PRIVILEGED = 2, MODE_URGENT = 4, MODE_COUNT = 8 };

/* All that decoding an instruction and timing it depend on, besides its address. */
struct armv8m_context {
    uint8_t mode;
    uint8_t it;         /* ITSTATE */
    uint16_t late;      /* registers whose values come a cycle late */
    uint8_t late_float; /* 1 + such a register of the FPU, or 0 */
    uint8_t previous;   /* PREVIOUS_ bits of timing.h */
    uint8_t fpu_busy;   /* for so many more cycles */
    uint8_t fetch_busy; /* until the next line of flash has arrived */
};

enum armv8m_activity { ARMV8M_RUNNING, ARMV8M_IN_WFI, ARMV8M_IN_WFE, ARMV8M_LOCKED_UP };

struct armv8m_state {
    uint32_t r[REG_COUNT]; /* r[REG_PC] means something only within an instruction */
    int64_t nz;            /* N is its sign, and Z says that its low word is 0 */
    bool carry, overflow, saturated;
    uint8_t ge;
    uint32_t pc;
    struct armv8m_context context;
    uint64_t cycle;

    bool secure, thumb, exclusive, event;
    uint32_t exception;  /* IPSR */
    uint32_t fp_control; /* CONTROL's FPCA and SFPA */
    enum armv8m_activity activity;
    uint32_t s[32];
    uint32_t fpscr;

    struct armv8m_bank bank[2];
    struct armv8m_nvic nvic;
    struct armv8m_regions sau;
    uint32_t aircr, nsacr, hfsr, bfar, sfsr, sfar, demcr;
    uint32_t dwt_control;
    uint32_t cyccnt; /* less `cycle`, while it counts */

    uint64_t instructions;  /* away from `cycle`, or compilers add to both in a slower vector */
    uint64_t secure_cycles; /* up to switched_at */
    uint64_t switched_at;
};

static inline uint32_t armv8m_apsr(const struct armv8m_state *state)
{
    return (uint32_t)(state->nz < 0) << 31 | (uint32_t)((uint32_t)state->nz == 0) << 30 |
           (uint32_t)state->carry << 29 | (uint32_t)state->overflow << 28 |
           (uint32_t)state->saturated << 27 | (uint32_t)state->ge << 16;
}

static inline void armv8m_set_nzcv(struct armv8m_state *state, uint32_t value)
{
    state->nz = (bit(value, 31) ? INT64_MIN : 0) | !bit(value, 30);
    state->carry = bit(value, 29);
    state->overflow = bit(value, 28);
}

static inline uint32_t armv8m_xpsr(const struct armv8m_state *state)
{
    return armv8m_apsr(state) | flag_if(state->thumb, XPSR_THUMB) | state->exception |
           bits(state->context.it, 1, 0) << 25 | bits(state->context.it, 7, 2) << 10;
}

/* All but the exception number. */
static inline void armv8m_set_xpsr(struct armv8m_state *state, uint32_t value)
{
    armv8m_set_nzcv(state, value);
    state->saturated = bit(value, 27);
    state->ge = field(value, 19, 16);
    state->thumb = value & XPSR_THUMB;
    uint32_t it = bits(value, 15, 10) << 2 | bits(value, 26, 25);
    state->context.it = (uint8_t)flag_if(it % 16 != 0, it);
}

static inline uint64_t armv8m_secure_cycles(const struct armv8m_state *state)
{
    return state->secure_cycles + (state->secure ? state->cycle - state->switched_at : 0);
}
