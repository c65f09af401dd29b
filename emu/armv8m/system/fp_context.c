#include "emu/armv8m/system/fp_context.h"

#include "emu/armv8m/system/fault.h"
#include "emu/armv8m/system/mode.h"
#include "emu/armv8m/system/nvic.h"

/* A frame has s0 to s15, FPSCR and a spare word; then s16 to s31 if they are treated as Secure. */
enum { HALF_OF_REGISTERS = 16, BASIC_BYTES = 0x48, EXTENDED_BYTES = 0x88 };
enum { CPACR_PRIVILEGED = 1, CPACR_FULL = 3 };

static uint32_t *shared_fpccr(struct armv8m_state *state)
{
    return &state->bank[SECURE].fpccr;
}

/* The bank of the state whose values the registers hold. */
static struct armv8m_bank *owner(struct armv8m_state *state)
{
    return &state->bank[(*shared_fpccr(state) & FPCCR_S) != 0];
}

uint32_t fp_context_bytes(const struct armv8m_state *state, bool secure)
{
    return secure && state->bank[SECURE].fpccr & FPCCR_TS ? EXTENDED_BYTES : BASIC_BYTES;
}

static bool check_access(struct armv8m *cpu, unsigned mode)
{
    const struct armv8m_state *state = &cpu->state;
    bool secure = mode & MODE_SECURE;
    uint32_t access = bits(state->bank[secure].cpacr, 21, 20);
    if (!secure && !(state->nsacr & NSACR_FPU))
        fault_raise_at(cpu, FAULT_NOCP, SECURE, state->pc,
                       "needed the FPU, which NSACR keeps from the Non-secure state");
    else if (access != CPACR_FULL && !(access == CPACR_PRIVILEGED && mode & MODE_PRIVILEGED))
        fault_raise_at(cpu, FAULT_NOCP, secure, state->pc,
                       "needed the FPU, which the %s CPACR does not enable for it",
                       mode_world_name(secure));
    else
        return true;
    return false;
}

static void clear(struct armv8m_state *state, unsigned count)
{
    memset(state->s, 0, count * sizeof state->s[0]);
    state->fpscr = 0;
}

static bool move_registers(struct armv8m *cpu, struct request request)
{
    struct armv8m_state *state = &cpu->state;
    uint32_t size = fp_context_bytes(state, request.mode & MODE_SECURE);
    if (!check_access(cpu, request.mode))
        return false;
    state->cycle += size / 4 - 1;
    if (!memory_access_words(cpu, &request, state->s, HALF_OF_REGISTERS) ||
        !memory_access_words(cpu, &request, &state->fpscr, 1))
        return false;
    state->fpscr &= FPSCR_WRITABLE;
    if (size == BASIC_BYTES)
        return true;
    request.address += 4;
    if (!memory_access_words(cpu, &request, state->s + HALF_OF_REGISTERS, HALF_OF_REGISTERS))
        return false;
    if (request.is_write)
        clear(state, 2 * HALF_OF_REGISTERS);
    return true;
}

static bool finish_lazy_stacking(struct armv8m *cpu)
{
    struct armv8m_state *state = &cpu->state;
    struct armv8m_bank *bank = owner(state);
    struct request request = memory_request(cpu, bank->fpcar, 4, true);
    request.purpose = FOR_LAZY_STACKING;
    request.mode = flag_if(*shared_fpccr(state) & FPCCR_S, MODE_SECURE) |
                   flag_if(!(bank->fpccr & FPCCR_USER), MODE_PRIVILEGED) |
                   flag_if(!(*shared_fpccr(state) & FPCCR_HFRDY), MODE_URGENT);
    if (!(bank->fpccr & FPCCR_SPLIMVIOL) && !move_registers(cpu, request))
        return false;
    bank->fpccr &= ~(uint32_t)FPCCR_LSPACT;
    return true;
}

bool fp_context_claim(struct armv8m *cpu)
{
    struct armv8m_state *state = &cpu->state;
    if (!check_access(cpu, state->context.mode) ||
        (owner(state)->fpccr & FPCCR_LSPACT && !finish_lazy_stacking(cpu)))
        return false;
    set_flag(shared_fpccr(state), FPCCR_S, state->secure);
    uint32_t active = CONTROL_FPCA | flag_if(state->secure, CONTROL_SFPA);
    if (mode_bank(state)->fpccr & FPCCR_ASPEN && (state->fp_control & active) != active) {
        state->fpscr = mode_bank(state)->fpdscr;
        state->fp_control |= active;
    }
    return true;
}

/* Notes where the registers are to go, and with whose rights. */
static void reserve(struct armv8m *cpu, uint32_t address, bool beyond_limit)
{
    struct armv8m_state *state = &cpu->state;
    uint32_t *own = &mode_bank(state)->fpccr, *shared = shared_fpccr(state);
    int priority = nvic_execution_priority(state);
    const struct {
        uint32_t *fpccr, flag;
        unsigned exception;
        bool secure;
    } faults[] = {
        {own, FPCCR_MMRDY, EXCEPTION_MEM_MANAGE, state->secure},
        {&state->bank[NONSECURE].fpccr, FPCCR_UFRDY, EXCEPTION_USAGE_FAULT, NONSECURE},
        {shared, FPCCR_UFRDY, EXCEPTION_USAGE_FAULT, SECURE},
        {shared, FPCCR_BFRDY, EXCEPTION_BUS_FAULT, SECURE},
        {shared, FPCCR_SFRDY, EXCEPTION_SECURE_FAULT, SECURE},
    };
    for (size_t i = 0; i < sizeof faults / sizeof faults[0]; i++)
        set_flag(
            faults[i].fpccr, faults[i].flag,
            nvic_would_preempt(state, nvic_slot(faults[i].exception, faults[i].secure), priority));
    set_flag(shared, FPCCR_HFRDY, priority >= 0);
    set_flag(shared, FPCCR_S, state->secure);
    set_flag(own, FPCCR_USER, !mode_is_privileged(state));
    set_flag(own, FPCCR_THREAD, !state->exception);
    set_flag(own, FPCCR_SPLIMVIOL, beyond_limit);
    *own |= FPCCR_LSPACT;
    mode_bank(state)->fpcar = address & ~7U;
}

static bool refuse_while_lazy(struct armv8m *cpu)
{
    fault_raise(cpu, FAULT_LSERR,
                "needed the FPU's registers while their lazy stacking is pending");
    return false;
}

bool fp_context_push(struct armv8m *cpu, struct request request)
{
    struct armv8m_state *state = &cpu->state;
    bool beyond_limit = request.purpose == FOR_STACKING && request.address < cpu->sp_limit;
    if (owner(state)->fpccr & FPCCR_LSPACT)
        return refuse_while_lazy(cpu);
    if (!state->secure && !(state->nsacr & NSACR_FPU))
        return check_access(cpu, request.mode);
    if (!(*shared_fpccr(state) & FPCCR_LSPEN))
        return beyond_limit || move_registers(cpu, request);
    reserve(cpu, request.address, beyond_limit);
    return true;
}

bool fp_context_pop(struct armv8m *cpu, struct request request)
{
    struct armv8m_state *state = &cpu->state;
    bool secure = request.mode & MODE_SECURE;
    uint32_t *fpccr = &state->bank[secure].fpccr;
    if (!secure && *shared_fpccr(state) & FPCCR_LSPACT)
        return refuse_while_lazy(cpu);
    if (!(*fpccr & FPCCR_LSPACT))
        return move_registers(cpu, request);
    *fpccr &= ~(uint32_t)FPCCR_LSPACT; /* they never left the FPU */
    return true;
}

bool fp_context_clear_on_return(struct armv8m *cpu)
{
    struct armv8m_state *state = &cpu->state;
    if (!(*shared_fpccr(state) & FPCCR_CLRONRET) || !(state->fp_control & CONTROL_FPCA))
        return true;
    if (*shared_fpccr(state) & FPCCR_LSPACT)
        return refuse_while_lazy(cpu);
    clear(state, HALF_OF_REGISTERS);
    return true;
}

void fp_context_switch(struct armv8m *cpu, uint32_t address, bool stores)
{
    struct armv8m_state *state = &cpu->state;
    if (!state->secure) {
        fault_raise(cpu, FAULT_UNDEFINSTR, "is a VLSTM or VLLDM, which only Secure code may use");
        return;
    }
    if (!(state->fp_control & CONTROL_SFPA) || !check_access(cpu, state->context.mode) ||
        !memory_check_alignment(cpu, address, 8))
        return;
    struct request request = memory_request(cpu, address, 4, stores);
    if (stores ? fp_context_push(cpu, request) : fp_context_pop(cpu, request))
        set_flag(&state->fp_control, CONTROL_FPCA, !stores);
}
