#include "emu/boards/stm32l552/board.h"

const char *const stm32_register_names[] = {
    "r0",          "r1",        "r2",         "r3",         "r4",           "r5",
    "r6",          "r7",        "r8",         "r9",         "r10",          "r11",
    "r12",         "sp",        "lr",         "pc",         "xpsr",         "s0",
    "s1",          "s2",        "s3",         "s4",         "s5",           "s6",
    "s7",          "s8",        "s9",         "s10",        "s11",          "s12",
    "s13",         "s14",       "s15",        "s16",        "s17",          "s18",
    "s19",         "s20",       "s21",        "s22",        "s23",          "s24",
    "s25",         "s26",       "s27",        "s28",        "s29",          "s30",
    "s31",         "fpscr",     "msp",        "psp",        "msplim",       "psplim",
    "primask",     "basepri",   "faultmask",  "control",    "msp_ns",       "psp_ns",
    "msplim_ns",   "psplim_ns", "primask_ns", "basepri_ns", "faultmask_ns", "control_ns",
    "msp_s",       "psp_s",     "msplim_s",   "psplim_s",   "primask_s",    "basepri_s",
    "faultmask_s", "control_s", NULL,
};

/* The banked ones come three times: the present world's, the Non-secure and the Secure. */
enum { MSP, PSP, MSPLIM, PSPLIM, PRIMASK, BASEPRI, FAULTMASK, CONTROL, BANKED };
enum { XPSR = 16, FIRST_FLOAT, FPSCR = FIRST_FLOAT + 32, FIRST_BANKED };
enum { REGISTERS = FIRST_BANKED + 3 * BANKED };
_Static_assert(COUNT_OF(stm32_register_names) == REGISTERS + 1, "each has its name");

struct place {
    uint32_t *word;
    uint32_t writable;
};

static struct place banked_place(struct armv8m_state *state, unsigned index)
{
    bool secure = index < BANKED ? state->secure : index >= 2 * BANKED;
    struct armv8m_bank *bank = &state->bank[secure];
    unsigned stack = index % 2;
    bool on_process_stack = !state->exception && bank->control & CONTROL_SPSEL;
    bool in_use = secure == state->secure && stack == on_process_stack;
    switch (index % BANKED) {
    case MSP:
    case PSP: return (struct place){in_use ? &state->r[REG_SP] : &bank->sp[stack], ~3U};
    case MSPLIM:
    case PSPLIM: return (struct place){&bank->sp_limit[stack], ~7U};
    case PRIMASK: return (struct place){&bank->primask, 1};
    case BASEPRI: return (struct place){&bank->basepri, PRIORITY_MASK};
    case FAULTMASK: return (struct place){&bank->faultmask, 1};
    default: return (struct place){&bank->control, CONTROL_NPRIV};
    }
}

static struct place place_of(struct armv8m_state *state, unsigned index)
{
    if (index >= FIRST_BANKED)
        return banked_place(state, index - FIRST_BANKED);
    if (index >= FIRST_FLOAT)
        return (struct place){index == FPSCR ? &state->fpscr : &state->s[index - FIRST_FLOAT], ~0U};
    if (index == REG_PC)
        return (struct place){&state->pc, ~1U};
    return (struct place){&state->r[index], index == REG_SP ? ~3U : ~0U};
}

uint32_t stm32_read_register(const struct machine *machine, unsigned index)
{
    struct armv8m_state *state = &stm32_of(machine)->cpu.state;
    if (index >= REGISTERS)
        return 0;
    if (index == XPSR)
        return armv8m_xpsr(state);
    bool is_control = index >= FIRST_BANKED && (index - FIRST_BANKED) % BANKED == CONTROL;
    return *place_of(state, index).word | flag_if(is_control, state->fp_control);
}

void stm32_write_register(struct machine *machine, unsigned index, uint32_t value)
{
    struct armv8m *cpu = &stm32_of(machine)->cpu;
    if (index == XPSR) {
        armv8m_set_xpsr(&cpu->state, value);
    } else if (index < REGISTERS) {
        struct place place = place_of(&cpu->state, index);
        *place.word = merge_bits(*place.word, value, place.writable);
    }
    armv8m_invalidate(cpu);
}
