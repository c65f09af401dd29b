/* What loads and stores do. With `direct` they use the windows alone, and are false, having done
 * nothing, if those do not serve. Otherwise every check is made, and false means a fault. */
#pragma once

#include "emu/armv8m/decode/instruction.h"
#include "emu/armv8m/system/memory.h"
#include "emu/armv8m/system/mode.h"

ALWAYS_INLINE uint32_t width_bytes(enum width width)
{
    return width == WIDTH_WORD ? 4 : width == WIDTH_HALF || width == WIDTH_SIGNED_HALF ? 2 : 1;
}

ALWAYS_INLINE uint32_t widen(uint32_t value, enum width width)
{
    return width > WIDTH_WORD ? sign_extend(value, 8 * width_bytes(width)) : value;
}

struct addressing {
    uint32_t address;
    uint32_t new_base;
};

ALWAYS_INLINE struct addressing find_address(const struct armv8m_state *state,
                                             const struct instruction *in, enum form form)
{
    uint32_t base = state->r[in->n], list_bytes = 4U * in->shift;
    switch (form) {
    case FORM_LSL: return (struct addressing){base + (state->r[in->m] << in->shift), base};
    case FORM_POST_INDEX: return (struct addressing){base, base + in->immediate};
    case FORM_INCREMENT: return (struct addressing){base, base + list_bytes};
    case FORM_DECREMENT: return (struct addressing){base - list_bytes, base - list_bytes};
    default: return (struct addressing){base + in->immediate, base + in->immediate};
    }
}

ALWAYS_INLINE bool writes_back(const struct instruction *in, enum form form)
{
    return form >= FORM_PRE_INDEX && in->writes_back;
}

/* The stack limit is checked before any access is made. */
ALWAYS_INLINE bool may_write_back(struct armv8m *cpu, const struct instruction *in, enum form form,
                                  struct addressing at, bool direct)
{
    if (!writes_back(in, form) || in->n != REG_SP)
        return true;
    return direct ? at.new_base >= cpu->sp_limit : mode_check_stack(cpu, at.new_base);
}

ALWAYS_INLINE void write_back(struct armv8m *cpu, const struct instruction *in, enum form form,
                              struct addressing at)
{
    if (writes_back(in, form))
        cpu->state.r[in->n] = at.new_base;
}

ALWAYS_INLINE bool read_value(struct armv8m *cpu, uint32_t address, uint32_t size, uint32_t *value,
                              bool direct)
{
    if (!direct)
        return memory_read(cpu, address, size, value);
    if (address % size)
        return false;
    if (LIKELY(window_holds(&cpu->windows.ram, address, 1))) {
        *value = load_sized(window_at(&cpu->windows.ram, address), size);
        return true;
    }
    if (!window_holds(&cpu->windows.flash, address, 1))
        return false;
    *value = load_sized(window_at(&cpu->windows.flash, address), size);
    cpu->state.cycle += cpu->flash.wait_states;
    return true;
}

ALWAYS_INLINE bool execute_load(struct armv8m *cpu, const struct instruction *in, enum width width,
                                enum form form, bool direct)
{
    struct addressing at = find_address(&cpu->state, in, form);
    uint32_t value;
    if (!may_write_back(cpu, in, form, at, direct) ||
        !read_value(cpu, at.address, width_bytes(width), &value, direct))
        return false;
    write_back(cpu, in, form, at);
    cpu->state.r[in->d] = widen(value, width);
    return true;
}

ALWAYS_INLINE bool execute_store(struct armv8m *cpu, const struct instruction *in, enum width width,
                                 enum form form, bool direct)
{
    struct addressing at = find_address(&cpu->state, in, form);
    uint32_t size = width_bytes(width), value = cpu->state.r[in->a];
    if (!may_write_back(cpu, in, form, at, direct))
        return false;
    if (direct && at.address % size == 0 && window_holds(&cpu->windows.ram, at.address, 1))
        store_sized(window_at(&cpu->windows.ram, at.address), size, value);
    else if (direct || !memory_write(cpu, at.address, size, value))
        return false;
    write_back(cpu, in, form, at);
    return true;
}

ALWAYS_INLINE bool words_are_direct(const struct armv8m *cpu, uint32_t address, uint32_t count)
{
    return address % 4 == 0 && window_holds(&cpu->windows.ram, address, 4 * count);
}

/* LDRD and LDM. No register changes unless every word could be read. */
ALWAYS_INLINE bool execute_load_words(struct armv8m *cpu, const struct instruction *in,
                                      enum form form, uint32_t *buffer)
{
    bool direct = !buffer, is_pair = form < FORM_INCREMENT;
    struct addressing at = find_address(&cpu->state, in, form);
    uint32_t count = is_pair ? 2 : in->shift, *r = cpu->state.r;
    if (!may_write_back(cpu, in, form, at, direct) ||
        !(direct ? words_are_direct(cpu, at.address, count)
                 : memory_read_words(cpu, at.address, count, buffer)))
        return false;
    const uint8_t *bytes = direct ? window_at(&cpu->windows.ram, at.address) : (uint8_t *)buffer;
    write_back(cpu, in, form, at);
    if (is_pair) {
        r[in->d] = load_sized(bytes, 4);
        r[in->a] = load_sized(bytes + 4, 4);
        return true;
    }
    for (uint32_t list = in->immediate; list; list &= list - 1, bytes += 4)
        r[__builtin_ctz(list)] = load_sized(bytes, 4);
    return true;
}

/* STRD and STM. Both functions are direct unless they get a buffer for the words. */
ALWAYS_INLINE bool execute_store_words(struct armv8m *cpu, const struct instruction *in,
                                       enum form form, uint32_t *buffer)
{
    bool direct = !buffer, is_pair = form < FORM_INCREMENT;
    struct addressing at = find_address(&cpu->state, in, form);
    uint32_t count = is_pair ? 2 : in->shift;
    const uint32_t *r = cpu->state.r;
    if (!may_write_back(cpu, in, form, at, direct) ||
        (direct && !words_are_direct(cpu, at.address, count)))
        return false;
    uint8_t *bytes = direct ? window_at(&cpu->windows.ram, at.address) : (uint8_t *)buffer;
    if (is_pair) {
        store_sized(bytes, 4, r[in->a]);
        store_sized(bytes + 4, 4, r[in->m]);
    } else {
        for (uint32_t list = in->immediate; list; list &= list - 1, bytes += 4)
            store_sized(bytes, 4, r[__builtin_ctz(list)]);
    }
    if (!direct && !memory_write_words(cpu, at.address, count, buffer))
        return false;
    write_back(cpu, in, form, at);
    return true;
}

/* TBB and TBH leave their target in the PC. */
ALWAYS_INLINE bool execute_table_branch(struct armv8m *cpu, const struct instruction *in,
                                        bool direct)
{
    uint32_t *r = cpu->state.r, offset;
    uint32_t table = in->n == REG_PC ? in->immediate : r[in->n];
    if (!read_value(cpu, table + (r[in->m] << in->shift), 1U << in->shift, &offset, direct))
        return false;
    r[REG_PC] = in->immediate + 2 * offset;
    return true;
}
