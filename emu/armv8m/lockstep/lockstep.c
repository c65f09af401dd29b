/* The core runs first. Unicorn then runs the same instruction from the same registers, and loads
 * from the core's memory: no instruction both loads and stores. */
#include "emu/armv8m/lockstep.h"

#include <stdio.h>
#include <stdlib.h>

#include "emu/armv8m/execute/execute.h"
#include "emu/armv8m/lockstep/oracle.h"
#include "emu/armv8m/system/fetch.h"
#include "emu/armv8m/system/protection.h"
#include "emu/core/memory.h"

struct lockstep {
    struct oracle *oracle;
    uint64_t compared;
};

struct lockstep *lockstep_open(struct error *error)
{
    struct lockstep lockstep = {oracle_open(error), 0};
    return lockstep.oracle ? memory_copy(&lockstep, sizeof lockstep) : NULL;
}

void lockstep_close(struct lockstep *lockstep)
{
    if (lockstep)
        oracle_close(lockstep->oracle);
    free(lockstep);
}

uint64_t lockstep_compared(const struct lockstep *lockstep)
{
    return lockstep->compared;
}

static bool peek(void *context, uint32_t address, uint32_t size, uint32_t *value)
{
    const struct armv8m *cpu = context;
    *value = 0;
    for (uint32_t at = address; at != address + size; at++) {
        struct armv8m_memory memory;
        bool secure =
            protection_attribute(cpu, at, SECURE, &WHOLE_SPAN).security != SECURITY_NONSECURE;
        if (!cpu->bus.find_memory(cpu->bus.context, at, secure, &memory))
            return false;
        *value |= (uint32_t)memory.bytes[at - memory.start] << 8 * (at - address);
    }
    return true;
}

static bool is_ram(const struct armv8m *cpu, uint32_t address)
{
    struct armv8m_memory memory;
    bool secure =
        protection_attribute(cpu, address, SECURE, &WHOLE_SPAN).security != SECURITY_NONSECURE;
    return cpu->bus.find_memory(cpu->bus.context, address, secure, &memory) && !memory.is_flash;
}

static void read_registers(const struct armv8m_state *state, uint32_t *registers)
{
    for (size_t i = 0; i < REG_PC; i++)
        registers[i] = state->r[i];
    registers[REG_PC] = state->pc;
    registers[ORACLE_APSR] = armv8m_apsr(state);
    registers[ORACLE_FPSCR] = state->fpscr;
    for (size_t i = 0; i < COUNT_OF(state->s); i++)
        registers[ORACLE_S0 + i] = state->s[i];
}

/* Whether all that it does follows from the registers and from memory. */
static bool is_ordinary(const struct instruction *in, uint32_t fpscr)
{
    switch (in->op) {
    case OP_MRS:
    case OP_MSR: return moves_apsr(in);
    case OP_HINT: return in->immediate == HINT_NOP;
    case OP_VCVT_FROM_FIXED: /* Unicorn rounds by FPSCR where Arm says to nearest */
        return (in->variant & FLOAT_ROUNDING) == ROUND_BY_FPSCR ||
               bits(fpscr, 23, 22) == ROUND_NEAREST;
    case OP_LOAD_MULTIPLE:
    case OP_STORE_MULTIPLE: return in->shift > 1 || in->size == 2; /* or it is UNPREDICTABLE */
    case OP_IT:
    case OP_STORE_EXCLUSIVE:
    case OP_BXNS:
    case OP_BLXNS:
    case OP_VLLDM:
    case OP_VLSTM: return false;
    default: return in->op < OP_MRS || is_float(in);
    }
}

/* What changes in a return from a handler or to the Secure state, or with a new FPU context. */
static uint64_t situation(const struct armv8m_state *state)
{
    return (uint64_t)(state->bank[SECURE].fpccr ^ state->bank[NONSECURE].fpccr << 1) << 32 |
           state->exception << 8 | state->fp_control << 1 | state->secure;
}

static void name_register(size_t index, char name[8])
{
    static const char *const names[] = {"sp", "lr", "pc", "APSR", "FPSCR"};
    if (index >= REG_SP && index < ORACLE_S0)
        snprintf(name, 8, "%s", names[index - REG_SP]);
    else
        snprintf(name, 8, "%c%u", index < REG_SP ? 'r' : 's',
                 (uint8_t)(index < REG_SP ? index : index - ORACLE_S0));
}

static bool compare(struct armv8m *cpu, struct trial *trial, struct error *error)
{
    uint32_t ours[ORACLE_REGISTERS];
    read_registers(&cpu->state, ours);
    trial->registers[ORACLE_APSR] &= 0xf80f0000;
    trial->registers[ORACLE_FPSCR] &= FPSCR_WRITABLE;
    trial->registers[REG_SP] &= ~3U;
    for (size_t i = 0; i < ORACLE_REGISTERS; i++) {
        char name[8];
        if (ours[i] == trial->registers[i])
            continue;
        name_register(i, name);
        return error_set(error, "%s is %08x here and %08x in Unicorn", name, ours[i],
                         trial->registers[i]);
    }
    for (size_t i = 0; i < trial->store_count; i++) {
        const struct oracle_store *store = &trial->stores[i];
        uint32_t value, theirs = store->value & low_mask(8 * store->size);
        if (is_ram(cpu, store->address) && peek(cpu, store->address, store->size, &value) &&
            value != theirs)
            return error_set(error, "memory at %08x is %x here and %x in Unicorn", store->address,
                             value, theirs);
    }
    return true;
}

bool lockstep_step(struct lockstep *lockstep, struct armv8m *cpu, struct error *error)
{
    const struct armv8m_state *state = &cpu->state;
    uint32_t address = state->pc;
    uint64_t instructions = state->instructions, before = situation(state);
    struct fetched fetched;
    bool was_fetched = fetch_instruction(cpu, address, false, &fetched);
    struct instruction in = thumb_decode(fetched.encoding, address, state->context.it);
    struct trial trial = {.encoding = fetched.encoding,
                          .it = state->context.it,
                          .uses_fpu = is_float(&in),
                          .load = peek,
                          .context = cpu};
    read_registers(state, trial.registers);

    armv8m_step(cpu);
    if (!was_fetched || !is_ordinary(&in, state->fpscr) || state->instructions == instructions ||
        situation(state) != before || (in.d == REG_PC && cpu->check_exceptions) ||
        state->pc >> 24 >= FNC_RETURN_PREFIX)
        return true;
    trial.next_pc = state->pc;
    enum trial_result result = oracle_try(lockstep->oracle, &trial);
    if (result == TRIAL_VOID)
        return true;
    lockstep->compared++;
    if (result == TRIAL_RAN ? compare(cpu, &trial, error)
                            : error_set(error, "it runs here, and Unicorn refuses it"))
        return true;
    return error_prefix(error, "lock-step: after the instruction %0*x at %08x", 2 * in.size,
                        trial.encoding, address);
}
