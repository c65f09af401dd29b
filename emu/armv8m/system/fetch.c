#include "emu/armv8m/system/fetch.h"

#include "emu/armv8m/decode/instruction.h"
#include "emu/armv8m/system/fault.h"
#include "emu/armv8m/system/memory.h"
#include "emu/armv8m/system/mode.h"
#include "emu/armv8m/system/protection.h"

static bool refuse(struct armv8m *cpu, bool must, enum fault fault, const char *what,
                   const char *why)
{
    if (must)
        fault_raise(cpu, fault, "could not be fetched: %s%s", what, why);
    return false;
}

/* From now on, a store to these bytes makes the decoded instructions stale. */
static void note_code_in_ram(struct armv8m *cpu, const uint8_t *bytes)
{
    bool below = !cpu->code_start || (uintptr_t)bytes < (uintptr_t)cpu->code_start;
    bool above = (uintptr_t)bytes >= (uintptr_t)cpu->code_end;
    if (below)
        cpu->code_start = bytes;
    if (above)
        cpu->code_end = bytes + 2;
    if (below || above)
        memory_close_windows(cpu);
}

/* Non-secure code may fetch Secure memory only where that is callable and holds an SG. */
static bool fetch_halfword(struct armv8m *cpu, uint32_t address, bool must, struct fetched *fetched,
                           bool *needs_gateway)
{
    const struct armv8m_state *state = &cpu->state;
    struct attribution attribution = protection_attribute(cpu, address, state->secure, &WHOLE_SPAN);
    bool secure = attribution.security != SECURITY_NONSECURE;
    unsigned mode = state->context.mode;
    if (secure != state->secure && !bit(cpu->disabled_rules, RULE_SAU)) {
        if (!secure)
            return refuse(cpu, must, FAULT_INVTRAN, "it is in Non-secure memory",
                          ", which Secure code may enter only by BXNS or BLXNS");
        if (attribution.security == SECURITY_SECURE)
            return refuse(cpu, must, FAULT_INVEP,
                          "it is in Secure memory that is not callable: ", attribution.reason);
        *needs_gateway = true;
    }
    if (secure != state->secure)
        mode = mode_for(state, secure, mode_is_privileged_in(state, secure));
    if (!(protection_permit(cpu, address, mode, &WHOLE_SPAN).rights & MAY_EXECUTE)) {
        char why[REFUSAL_SIZE];
        protection_explain(cpu, address, mode, MAY_EXECUTE, why);
        return refuse(cpu, must, FAULT_IACCVIOL, why, "");
    }
    struct armv8m_memory memory;
    if (!cpu->bus.find_memory(cpu->bus.context, address, secure, &memory))
        return refuse(cpu, must, FAULT_IBUSERR, "the bus has no memory there for a fetch that is ",
                      mode_world_name(secure));
    const uint8_t *bytes = memory.bytes + (address - memory.start);
    if (!memory.is_flash)
        note_code_in_ram(cpu, bytes);
    fetched->encoding = fetched->encoding << 16 | load_sized(bytes, 2);
    fetched->from_flash = memory.is_flash;
    return true;
}

bool fetch_instruction(struct armv8m *cpu, uint32_t address, bool must, struct fetched *fetched)
{
    bool needs_gateway = false;
    fetched->encoding = 0;
    if (!fetch_halfword(cpu, address, must, fetched, &needs_gateway))
        return false;
    if (thumb_is_wide(fetched->encoding) &&
        !fetch_halfword(cpu, address + 2, must, fetched, &needs_gateway))
        return false;
    if (needs_gateway && fetched->encoding != SG_ENCODING)
        return refuse(cpu, must, FAULT_INVEP, "it is in Non-secure-callable memory",
                      ", which Non-secure code may enter only at an SG");
    return true;
}
