#include "emu/armv8m/system/nvic.h"
#include "emu/armv8m/system/registers.h"
#include "emu/core/memory.h"

enum {
    NVIC_ISER = 0x100,
    NVIC_ICER = 0x180,
    NVIC_ISPR = 0x200,
    NVIC_ICPR = 0x280,
    NVIC_IABR = 0x300,
    NVIC_ITNS = 0x380,
    NVIC_IPR = 0x400,
    NVIC_END = 0x600,
    ICSR = 0xd04,
    SHPR1 = 0xd18,
    SHCSR = 0xd24,
    STIR = 0xf00,
};

static bool is_visible(const struct armv8m_state *state, unsigned slot, bool secure_view)
{
    return secure_view || !nvic_targets_secure(state, slot);
}

static uint32_t line_bits(struct armv8m_nvic *nvic, const struct register_access *access)
{
    uint32_t group = access->offset & ~0x7fU, word = access->offset % 0x80 / 4;
    if (word >= IRQ_LINES / 32)
        return 0;
    uint32_t visible = access->secure ? UINT32_MAX : nvic->nonsecure[word];
    uint32_t *set = group <= NVIC_ICER ? &nvic->enabled[word] : &nvic->pending[word];
    if (group == NVIC_IABR)
        return nvic->active[word] & visible;
    if (group == NVIC_ITNS)
        return access->secure ? register_update(&nvic->nonsecure[word], access, UINT32_MAX) : 0;
    set_flag(set, access->value & visible, group == NVIC_ISER || group == NVIC_ISPR);
    return *set & visible;
}

static bool has_priority(unsigned number)
{
    return number <= EXCEPTION_SECURE_FAULT || number == EXCEPTION_SVCALL ||
           (number >= EXCEPTION_PENDSV && number < EXCEPTION_IRQ0 + IRQ_LINES);
}

static uint32_t priorities(struct armv8m_state *state, const struct register_access *access,
                           unsigned first)
{
    uint32_t result = 0;
    for (unsigned i = 0; i < 4; i++) {
        unsigned slot = nvic_slot(first + i, access->secure);
        if (!has_priority(first + i) || !is_visible(state, slot, access->secure))
            continue;
        if (bit(access->written, 8 * i))
            state->nvic.priority[slot] = access->value >> 8 * i & PRIORITY_MASK;
        result |= (uint32_t)state->nvic.priority[slot] << 8 * i;
    }
    return result;
}

static uint32_t interrupt_control(struct armv8m *cpu, const struct register_access *access)
{
    enum { RETTOBASE = 1 << 11, VECTPENDING = 12, ISRPENDING = 1 << 22 };
    static const struct {
        unsigned number, set_bit; /* the bit below it clears */
    } pendable[] = {{EXCEPTION_SYSTICK, 26}, {EXCEPTION_PENDSV, 28}, {EXCEPTION_NMI, 31}};
    struct armv8m_state *state = &cpu->state;
    uint32_t result = state->exception;
    for (size_t i = 0; i < COUNT_OF(pendable); i++) {
        unsigned slot = nvic_slot(pendable[i].number, access->secure);
        if (!is_visible(state, slot, access->secure))
            continue;
        if (bit(access->value, pendable[i].set_bit))
            nvic_pend(cpu, slot);
        else if (bit(access->value, pendable[i].set_bit - 1))
            nvic_put(state->nvic.pending, slot, false);
        result |= flag_if(nvic_test(state->nvic.pending, slot), 1U << pendable[i].set_bit);
    }
    int active = 0;
    for (unsigned word = 0; word < EXCEPTION_WORDS; word++) {
        active += __builtin_popcount(state->nvic.active[word]);
        result |= flag_if(word < IRQ_LINES / 32 && state->nvic.pending[word], ISRPENDING);
    }
    unsigned first = nvic_first_pending(state);
    if (first != NO_SLOT)
        result |= nvic_number(first) << VECTPENDING;
    return result | flag_if(active <= 1, RETTOBASE);
}

static uint32_t handler_control(struct armv8m_state *state, const struct register_access *access)
{
    enum { ACTIVE, PENDING, ENABLED };
    static const struct {
        uint8_t position, set, number;
    } fields[] = {
        {0, ACTIVE, EXCEPTION_MEM_MANAGE},     {1, ACTIVE, EXCEPTION_BUS_FAULT},
        {2, ACTIVE, EXCEPTION_HARD_FAULT},     {3, ACTIVE, EXCEPTION_USAGE_FAULT},
        {4, ACTIVE, EXCEPTION_SECURE_FAULT},   {5, ACTIVE, EXCEPTION_NMI},
        {7, ACTIVE, EXCEPTION_SVCALL},         {10, ACTIVE, EXCEPTION_PENDSV},
        {11, ACTIVE, EXCEPTION_SYSTICK},       {12, PENDING, EXCEPTION_USAGE_FAULT},
        {13, PENDING, EXCEPTION_MEM_MANAGE},   {14, PENDING, EXCEPTION_BUS_FAULT},
        {15, PENDING, EXCEPTION_SVCALL},       {16, ENABLED, EXCEPTION_MEM_MANAGE},
        {17, ENABLED, EXCEPTION_BUS_FAULT},    {18, ENABLED, EXCEPTION_USAGE_FAULT},
        {19, ENABLED, EXCEPTION_SECURE_FAULT}, {20, PENDING, EXCEPTION_SECURE_FAULT},
        {21, PENDING, EXCEPTION_HARD_FAULT},
    };
    uint32_t *const sets[] = {state->nvic.active, state->nvic.pending, state->nvic.enabled};
    uint32_t result = 0;
    for (size_t i = 0; i < COUNT_OF(fields); i++) {
        unsigned slot = nvic_slot(fields[i].number, access->secure), position = fields[i].position;
        if (!is_visible(state, slot, access->secure))
            continue;
        if (bit(access->written, position) && fields[i].number > EXCEPTION_HARD_FAULT)
            nvic_put(sets[fields[i].set], slot, bit(access->value, position));
        result |= flag_if(nvic_test(sets[fields[i].set], slot), 1U << position);
    }
    return result;
}

bool registers_of_nvic(struct armv8m *cpu, const struct register_access *access, uint32_t *result)
{
    struct armv8m_state *state = &cpu->state;
    uint32_t offset = access->offset, line = bits(access->value, 8, 0);
    if (offset >= NVIC_ISER && offset < NVIC_IPR)
        *result = line_bits(&state->nvic, access);
    else if (offset >= NVIC_IPR && offset < NVIC_END)
        *result = priorities(state, access, EXCEPTION_IRQ0 + offset - NVIC_IPR);
    else if (offset >= SHPR1 && offset < SHCSR)
        *result = priorities(state, access, EXCEPTION_MEM_MANAGE + offset - SHPR1);
    else if (offset == ICSR)
        *result = interrupt_control(cpu, access);
    else if (offset == SHCSR)
        *result = handler_control(state, access);
    else if (offset != STIR)
        return false;
    else if (access->written && line < IRQ_LINES && is_visible(state, line, access->secure))
        nvic_pend(cpu, line);
    return true;
}
