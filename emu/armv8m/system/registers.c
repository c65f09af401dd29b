#include "emu/armv8m/system/registers.h"

#include "emu/armv8m/system/mode.h"
#include "emu/armv8m/system/nvic.h"
#include "emu/armv8m/system/systick.h"
#include "emu/core/memory.h"

enum { PAGE_DWT = 0xe0001, PAGE_SCS = 0xe000e, PAGE_SCS_NONSECURE = 0xe002e };
enum { DWT_CTRL = 0x000, DWT_CYCCNT = 0x004 };
enum {
    ICTR = 0x004,
    CPUID = 0xd00,
    VTOR = 0xd08,
    AIRCR = 0xd0c,
    SCR = 0xd10,
    CCR = 0xd14,
    CFSR = 0xd28,
    HFSR = 0xd2c,
    MMFAR = 0xd34,
    BFAR = 0xd38,
    CPACR = 0xd88,
    NSACR = 0xd8c,
    MPU_TYPE = 0xd90,
    MPU_CTRL = 0xd94,
    MPU_RNR = 0xd98,
    MPU_RBAR = 0xd9c, /* then RLAR, and three aliases of the two */
    MPU_RLAR_A3 = 0xdb8,
    MPU_MAIR0 = 0xdc0,
    MPU_MAIR1 = 0xdc4,
    SAU_CTRL = 0xdd0,
    SAU_TYPE = 0xdd4,
    SAU_RNR = 0xdd8,
    SAU_RBAR = 0xddc,
    SAU_RLAR = 0xde0,
    SFSR = 0xde4,
    SFAR = 0xde8,
    DHCSR = 0xdf0,
    DEMCR = 0xdfc,
    STIR = 0xf00,
    FPCCR = 0xf34,
    FPCAR = 0xf38,
    FPDSCR = 0xf3c,
    MVFR0 = 0xf40,
    MVFR1 = 0xf44,
    MVFR2 = 0xf48,
};

enum { CFSR_BUS_FAULTS = 0xff00, DEMCR_TRCENA = 1 << 24, DWT_CYCCNTENA = 1 };

static uint32_t clear_on_write(uint32_t *word, const struct register_access *access,
                               uint32_t visible)
{
    *word &= ~(access->value & visible);
    return *word & visible;
}

/* For a register that decides who may use which address. */
static uint32_t update_rule(struct armv8m *cpu, uint32_t *word,
                            const struct register_access *access, uint32_t writable)
{
    uint32_t old = register_update(word, access, writable);
    if (*word != old)
        armv8m_invalidate(cpu);
    return old;
}

static uint32_t cycles_counted(const struct armv8m_state *state)
{
    bool counts = state->demcr & DEMCR_TRCENA && state->dwt_control & DWT_CYCCNTENA;
    return counts ? (uint32_t)state->cycle : 0;
}

/* For a register that may start or stop CYCCNT. */
static uint32_t update_counting(struct armv8m_state *state, uint32_t *word,
                                const struct register_access *access, uint32_t writable)
{
    state->cyccnt += cycles_counted(state);
    uint32_t old = register_update(word, access, writable);
    state->cyccnt -= cycles_counted(state);
    return old;
}

static uint32_t application_control(struct armv8m *cpu, const struct register_access *access)
{
    enum { SYSRESETREQ = 1 << 2, KEY = 0x05fa };
    struct armv8m_state *state = &cpu->state;
    struct armv8m_bank *bank = &state->bank[access->secure];
    if (access->value >> 16 == KEY) {
        bank->prigroup = bits(access->value, 10, 8);
        if (access->secure)
            state->aircr = access->value & (AIRCR_SYSRESETREQS | AIRCR_BFHFNMINS | AIRCR_PRIS);
        if (access->value & SYSRESETREQ && cpu->bus.reset_request &&
            (access->secure || !(state->aircr & AIRCR_SYSRESETREQS))) {
            cpu->bus.reset_request(cpu->bus.context);
            armv8m_yield(cpu);
        }
    }
    return ~(uint32_t)KEY << 16 | bank->prigroup << 8 |
           (state->aircr & (access->secure ? UINT32_MAX : AIRCR_BFHFNMINS));
}

static uint32_t fp_context_control(struct armv8m_state *state, const struct register_access *access)
{
    const uint32_t banked = FPCCR_ASPEN | FPCCR_UFRDY | FPCCR_SPLIMVIOL | FPCCR_MMRDY |
                            FPCCR_THREAD | FPCCR_USER | FPCCR_LSPACT;
    const uint32_t ready = FPCCR_HFRDY | FPCCR_BFRDY;
    uint32_t *shared = &state->bank[SECURE].fpccr;
    if (access->secure)
        return register_update(shared, access, banked | ready | FPCCR_S | FPCCR_SFRDY | 0x7c000000);
    if (!(state->nsacr & NSACR_FPU))
        return 0;
    uint32_t lent = flag_if(state->aircr & AIRCR_BFHFNMINS, ready);
    uint32_t writable = lent | flag_if(!(*shared & FPCCR_LSPENS), FPCCR_LSPEN) |
                        flag_if(!(*shared & FPCCR_CLRONRETS), FPCCR_CLRONRET);
    return register_update(&state->bank[NONSECURE].fpccr, access, banked) |
           (register_update(shared, access, writable) & (lent | FPCCR_LSPEN | FPCCR_CLRONRET));
}

static uint32_t mpu_region(struct armv8m *cpu, const struct register_access *access)
{
    struct armv8m_regions *mpu = &cpu->state.bank[access->secure].mpu;
    uint32_t index = (access->offset - MPU_RBAR) / 4, alias = index / 2;
    uint32_t region = alias ? (mpu->selected & ~3U) + alias : mpu->selected;
    return index % 2 ? update_rule(cpu, &mpu->limit[region], access, ~0x10U)
                     : update_rule(cpu, &mpu->base[region], access, UINT32_MAX);
}

/* Each of the next four gives a register's value, or NOT_MODELLED. */
#define NOT_MODELLED INT64_C(-1)

static int64_t secure_register(struct armv8m *cpu, const struct register_access *access)
{
    struct armv8m_state *state = &cpu->state;
    struct armv8m_regions *sau = &state->sau;
    if (!access->secure)
        return 0;
    switch (access->offset) {
    case SAU_CTRL: return update_rule(cpu, &sau->control, access, 3);
    case SAU_TYPE: return PROTECTION_REGIONS;
    case SAU_RNR: return register_update(&sau->selected, access, PROTECTION_REGIONS - 1);
    case SAU_RBAR: return update_rule(cpu, &sau->base[sau->selected], access, ~0x1fU);
    case SAU_RLAR: return update_rule(cpu, &sau->limit[sau->selected], access, ~0x1cU);
    case SFSR: return clear_on_write(&state->sfsr, access, UINT32_MAX);
    case SFAR: return register_update(&state->sfar, access, UINT32_MAX);
    default: return NOT_MODELLED;
    }
}

static int64_t banked_register(struct armv8m *cpu, const struct register_access *access)
{
    enum { CCR_WRITABLE = CCR_USERSETMPEND | CCR_UNALIGN_TRP | CCR_DIV_0_TRP | CCR_STKOFHFNMIGN };
    struct armv8m_bank *bank = &cpu->state.bank[access->secure];
    switch (access->offset) {
    case VTOR: return register_update(&bank->vtor, access, ~0x7fU);
    case SCR: return register_update(&bank->scr, access, access->secure ? 0x1e : 0x16);
    case CCR:
        return CCR_FIXED | register_update(&bank->ccr, access,
                                           CCR_WRITABLE | flag_if(access->secure, CCR_BFHFNMIGN));
    case MMFAR: return register_update(&bank->mmfar, access, UINT32_MAX);
    case CPACR: return register_update(&bank->cpacr, access, 0xf << 20);
    case MPU_CTRL: return update_rule(cpu, &bank->mpu.control, access, 7);
    case MPU_RNR: return register_update(&bank->mpu.selected, access, PROTECTION_REGIONS - 1);
    case MPU_MAIR0: return register_update(&bank->mair[0], access, UINT32_MAX);
    case MPU_MAIR1: return register_update(&bank->mair[1], access, UINT32_MAX);
    case FPCAR: return register_update(&bank->fpcar, access, ~7U);
    case FPDSCR: return register_update(&bank->fpdscr, access, 0x1f << 22);
    default: return NOT_MODELLED;
    }
}

static int64_t system_register(struct armv8m *cpu, const struct register_access *access)
{
    struct armv8m_state *state = &cpu->state;
    uint32_t offset = access->offset, result = 0;
    /* BusFault and HardFault are Secure unless AIRCR gives them away. */
    uint32_t shown = flag_if(access->secure || state->aircr & AIRCR_BFHFNMINS, UINT32_MAX);
    if (offset >= SYSTICK_CSR && offset <= SYSTICK_CALIB) {
        if (!access->written)
            return systick_read(cpu, access->secure, offset, access->by_debugger);
        systick_write(cpu, access->secure, offset, access->value);
        return 0;
    }
    if (offset >= MPU_RBAR && offset <= MPU_RLAR_A3)
        return mpu_region(cpu, access);
    if (offset >= SAU_CTRL && offset <= SFAR)
        return secure_register(cpu, access);
    if (registers_of_nvic(cpu, access, &result))
        return result;
    switch (offset) {
    case ICTR: return IRQ_LINES / 32 - 1;
    case CPUID: return 0x410fd212; /* Cortex-M33 r0p2 */
    case MPU_TYPE: return PROTECTION_REGIONS << 8;
    case DHCSR: return 0; /* no debugger is attached, as far as firmware can tell */
    case MVFR0: return 0x10110021;
    case MVFR1: return 0x11000011;
    case MVFR2: return 0x00000040;
    case AIRCR: return application_control(cpu, access);
    case CFSR:
        return clear_on_write(&state->bank[access->secure].cfsr, access,
                              ~(uint32_t)CFSR_BUS_FAULTS) |
               clear_on_write(&state->bank[SECURE].cfsr, access, shown & CFSR_BUS_FAULTS);
    case HFSR: return clear_on_write(&state->hfsr, access, shown);
    case BFAR: return register_update(&state->bfar, access, shown) & shown;
    case NSACR: return access->secure ? register_update(&state->nsacr, access, 3 * NSACR_FPU) : 0;
    case DEMCR: return update_counting(state, &state->demcr, access, DEMCR_TRCENA);
    case FPCCR: return fp_context_control(state, access);
    default: return banked_register(cpu, access);
    }
}

static int64_t dwt_register(struct armv8m_state *state, const struct register_access *access)
{
    if (access->offset == DWT_CTRL)
        return update_counting(state, &state->dwt_control, access, DWT_CYCCNTENA);
    if (access->offset == DWT_CYCCNT)
        return update_counting(state, &state->cyccnt, access, UINT32_MAX);
    return NOT_MODELLED;
}

static int64_t any_register(struct armv8m *cpu, const struct armv8m_access *bus, uint32_t value)
{
    uint32_t page = bus->address >> 12, shift = 8 * (bus->address % 4);
    uint32_t written = flag_if(bus->is_write, low_mask(8 * bus->size) << shift);
    struct register_access access = {bus->address & 0xffc, bus->secure && page == PAGE_SCS,
                                     bus->by_debugger, value << shift & written, written};
    if (page == PAGE_DWT)
        return dwt_register(&cpu->state, &access);
    if (page == PAGE_SCS_NONSECURE && !bus->secure)
        return 0;
    if (page != PAGE_SCS && page != PAGE_SCS_NONSECURE)
        return NOT_MODELLED;
    int64_t result = system_register(cpu, &access);
    if (written) {
        nvic_sample_lines(cpu);
        mode_refresh(cpu);
    }
    return result;
}

static bool finish(const struct armv8m_access *access, int64_t result, uint32_t *value)
{
    if (!access->is_write)
        *value = result == NOT_MODELLED
                     ? 0
                     : (uint32_t)result >> 8 * (access->address % 4) & low_mask(8 * access->size);
    return result != NOT_MODELLED;
}

bool registers_access(struct armv8m *cpu, const struct armv8m_access *access, uint32_t *value)
{
    bool open_to_all = access->address == ((uint32_t)PAGE_SCS << 12 | STIR) &&
                       cpu->state.bank[access->secure].ccr & CCR_USERSETMPEND;
    if (!access->privileged && !open_to_all)
        return false;
    if (!finish(access, any_register(cpu, access, *value), value) && cpu->bus.unmodelled)
        cpu->bus.unmodelled(cpu->bus.context, access->address);
    return true;
}

bool armv8m_debug_access(struct armv8m *cpu, const struct armv8m_access *access, uint32_t *value)
{
    return finish(access, any_register(cpu, access, access->is_write ? *value : 0), value);
}
