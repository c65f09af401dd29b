/* The instructions that control the core: special registers, hints, SVC and the like. */
#include "emu/armv8m/execute/execute.h"
#include "emu/armv8m/system/fault.h"
#include "emu/armv8m/system/mode.h"
#include "emu/armv8m/system/nvic.h"
#include "emu/armv8m/system/protection.h"
#include "emu/armv8m/system/security.h"

enum special_register {
    SPECIAL_WITH_IPSR = 1,
    SPECIAL_WITHOUT_APSR = 4,
    SPECIAL_MSP = 8,
    SPECIAL_PSP,
    SPECIAL_MSPLIM,
    SPECIAL_PSPLIM,
    SPECIAL_PRIMASK = 16,
    SPECIAL_BASEPRI,
    SPECIAL_BASEPRI_MAX,
    SPECIAL_FAULTMASK,
    SPECIAL_CONTROL,
    SPECIAL_NONSECURE = 0x80, /* added to the others */
    SPECIAL_SP_NS = 0x98,
};

enum { MSR_GE = 1, MSR_NZCVQ = 2 };

/* The register behind a number, or NULL if this mode has none such. */
static uint32_t *find_special(struct armv8m_state *state, uint32_t number)
{
    bool aliased = number & SPECIAL_NONSECURE, secure = state->secure && !aliased;
    struct armv8m_bank *bank = &state->bank[secure];
    if (!mode_is_privileged(state) || (aliased && !state->secure))
        return NULL;
    if (number == SPECIAL_SP_NS)
        return &bank->sp[mode_stack_of(state, NONSECURE)];
    switch (number % SPECIAL_NONSECURE) {
    case SPECIAL_MSP:
    case SPECIAL_PSP: return &bank->sp[number % 2];
    case SPECIAL_MSPLIM:
    case SPECIAL_PSPLIM: return &bank->sp_limit[number % 2];
    case SPECIAL_PRIMASK: return &bank->primask;
    case SPECIAL_BASEPRI:
    case SPECIAL_BASEPRI_MAX: return &bank->basepri;
    case SPECIAL_FAULTMASK: return &bank->faultmask;
    case SPECIAL_CONTROL: return &bank->control;
    default: return NULL;
    }
}

static uint32_t read_special(struct armv8m_state *state, uint32_t number)
{
    if (number < SPECIAL_MSP)
        return flag_if(!(number & SPECIAL_WITHOUT_APSR), armv8m_apsr(state)) |
               flag_if(number & SPECIAL_WITH_IPSR && mode_is_privileged(state), state->exception);
    if (number == SPECIAL_CONTROL)
        return mode_bank(state)->control |
               (state->fp_control & (CONTROL_FPCA | flag_if(state->secure, CONTROL_SFPA)));
    mode_save_sp(state);
    const uint32_t *special = find_special(state, number);
    if (!special)
        return 0;
    return *special | flag_if(number == (SPECIAL_NONSECURE | SPECIAL_CONTROL),
                              state->fp_control & CONTROL_FPCA);
}

static void write_apsr(struct armv8m_state *state, uint32_t parts, uint32_t value)
{
    if (parts & MSR_NZCVQ) {
        armv8m_set_nzcv(state, value);
        state->saturated = bit(value, 27);
    }
    if (parts & MSR_GE)
        state->ge = field(value, 19, 16);
}

/* What the register holds after a write of `value`. */
static uint32_t accepted(const struct armv8m_state *state, uint32_t number, uint32_t old,
                         uint32_t value)
{
    switch (number % SPECIAL_NONSECURE) {
    case SPECIAL_MSPLIM:
    case SPECIAL_PSPLIM: return value & ~7U;
    case SPECIAL_PRIMASK: return value & 1;
    case SPECIAL_BASEPRI: return value & PRIORITY_MASK;
    case SPECIAL_BASEPRI_MAX:
        value &= PRIORITY_MASK;
        return value && (value < old || old == 0) ? value : old;
    case SPECIAL_FAULTMASK:
        return value & 1 && nvic_execution_priority(state) < 0 ? old : value & 1;
    case SPECIAL_CONTROL: return value & (CONTROL_NPRIV | CONTROL_SPSEL);
    default: return value & ~3U;
    }
}

static void write_special(struct armv8m *cpu, uint32_t number, uint32_t value)
{
    struct armv8m_state *state = &cpu->state;
    mode_save_sp(state);
    uint32_t *special = find_special(state, number);
    if (number == SPECIAL_CONTROL && state->secure)
        state->fp_control = merge_bits(state->fp_control, value, CONTROL_SFPA);
    if (!special)
        return;
    if (number % SPECIAL_NONSECURE == SPECIAL_CONTROL &&
        (state->secure || state->nsacr & NSACR_FPU))
        state->fp_control = merge_bits(state->fp_control, value, CONTROL_FPCA);
    *special = accepted(state, number, *special, value);
    mode_load_sp(cpu);
    nvic_changed(cpu);
}

static void hint(struct armv8m *cpu, enum hint which)
{
    struct armv8m_state *state = &cpu->state;
    if (which == HINT_SEV)
        state->event = true;
    else if (which == HINT_WFE && state->event)
        state->event = false;
    else if (which == HINT_WFE || which == HINT_WFI)
        nvic_sleep(cpu, which == HINT_WFI ? ARMV8M_IN_WFI : ARMV8M_IN_WFE);
}

static void test_target(struct armv8m *cpu, const struct instruction *in)
{
    struct armv8m_state *state = &cpu->state;
    if (in->immediate & TT_ALTERNATE && !state->secure)
        fault_raise(cpu, FAULT_UNDEFINSTR, "is a TTA, which only Secure code may use");
    else
        state->r[in->d] = protection_test(cpu, state->r[in->n], in->immediate & TT_ALTERNATE,
                                          in->immediate & TT_UNPRIVILEGED);
}

void execute_system(struct armv8m *cpu, const struct instruction *in)
{
    struct armv8m_state *state = &cpu->state;
    uint32_t number = in->immediate;
    switch (in->op) {
    case OP_HINT: hint(cpu, number); break;
    case OP_CLREX: state->exclusive = false; break;
    case OP_MRS: state->r[in->d] = read_special(state, number); break;
    case OP_MSR:
        if (number >= SPECIAL_MSP)
            write_special(cpu, number, state->r[in->n]);
        else if (!(number & SPECIAL_WITHOUT_APSR))
            write_apsr(state, in->variant, state->r[in->n]);
        break;
    case OP_CPS:
        if (number & CPS_PRIMASK)
            write_special(cpu, SPECIAL_PRIMASK, (number & CPS_DISABLE) != 0);
        if (number & CPS_FAULTMASK)
            write_special(cpu, SPECIAL_FAULTMASK, (number & CPS_DISABLE) != 0);
        break;
    case OP_SG: security_gateway(cpu); break;
    case OP_TT: test_target(cpu, in); break;
    case OP_SVC: fault_supervisor_call(cpu, number); break;
    case OP_BKPT:
        fault_raise(cpu, FAULT_DEBUGEVT, "is BKPT %u, and halting debug is off", number);
        break;
    case OP_UNDEFINED:
        fault_raise(cpu, FAULT_UNDEFINSTR, "has the encoding %0*x, which is undefined here",
                    2 * in->size, number);
        break;
    case OP_COPROCESSOR:
        fault_raise(cpu, FAULT_NOCP, "is for coprocessor %u, which this core lacks", number);
        break;
    default: break;
    }
}
