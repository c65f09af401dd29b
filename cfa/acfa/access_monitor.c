#include "cfa/acfa/access_monitor.h"

#include <stdio.h>

#include "speccfa/memory_monitor.h"

const char *const acfa_rule_names[] = {
    "blockmem", "metadata",      "cflog",         "program-memory", "timer", "key",
    "tcb-data", "tcb-atomicity", "tcb-interrupt", "tcb-dma",        NULL,
};

static bool in_log(uint16_t address, uint32_t slice_bytes)
{
    return acfa_within(address, ACFA_LOG_START, ACFA_LOG_END) &&
           acfa_within(address, ACFA_LOG_START, ACFA_LOG_START + slice_bytes);
}

enum acfa_rule access_monitor_judge(struct guarded_access access, uint32_t slice_bytes)
{
    uint16_t address = access.address;
    if (access.by_dma || !acfa_in_routine(access.instruction)) {
        if (acfa_within(address, ACFA_KEY_START, ACFA_KEY_END))
            return RULE_KEY;
        if (acfa_within(address, ACFA_PRIVATE_START, ACFA_PRIVATE_END))
            return RULE_TCB_DATA;
    }

    bool by_tcb = !access.by_dma && acfa_in_tcb(access.instruction);
    if (!access.is_write)
        return RULE_NONE;
    if (memory_monitor_forbids_write(address, by_tcb))
        return RULE_BLOCKMEM;
    if (by_tcb)
        return RULE_NONE;
    if (acfa_within(address, ACFA_CHALLENGE, ACFA_METADATA_END))
        return RULE_METADATA;
    if (in_log(address, slice_bytes))
        return RULE_CFLOG;
    if (acfa_within(address, ACFA_TIMER_START, ACFA_TIMER_END))
        return RULE_TIMER;
    return address >= ACFA_PROGRAM_START ? RULE_PROGRAM_MEMORY : RULE_NONE;
}

static void explain_move(uint16_t from, uint16_t to, char *text, size_t size)
{
    const char *reason = "the attestation routine may be left only from bffe";
    if (!acfa_in_tcb(from))
        reason = "the TCB may be entered only at a000";
    else if (from == ACFA_TCB_EXIT)
        reason = "dffe must leave the TCB";
    else if (!acfa_in_tcb(to))
        reason = "the TCB may be left only from dffe";
    else if (acfa_in_routine(to))
        reason = "the attestation routine may be entered only at a100";
    snprintf(text, size, "execution went from %04x to %04x, but %s", from, to, reason);
}

void access_monitor_explain(enum acfa_rule rule, struct guarded_access access, char *text,
                            size_t size)
{
    static const char *const regions[RULE_NONE] = {
        [RULE_BLOCKMEM] = "BlockMem, which only the TCB may change",
        [RULE_METADATA] = "the challenge and region bounds, which only the TCB may change",
        [RULE_CFLOG] = "the CFLog, which only the hardware may write",
        [RULE_PROGRAM_MEMORY] = "program memory, which must stay as it was attested",
        [RULE_TIMER] = "the deadline timer, which only the TCB may set",
        [RULE_KEY] = "the key, which only the attestation routine may touch",
        [RULE_TCB_DATA] = "the attestation routine's own RAM",
    };
    const char *verb = access.is_write ? "wrote" : "read";
    if (rule == RULE_TCB_ATOMICITY)
        explain_move(access.instruction, access.address, text, size);
    else if (rule == RULE_TCB_INTERRUPT)
        snprintf(text, size, "the interrupt with its vector at %04x came while the TCB ran at %04x",
                 access.address, access.instruction);
    else if (rule == RULE_TCB_DMA)
        snprintf(text, size, "DMA %s %04x while the TCB ran at %04x", verb, access.address,
                 access.instruction);
    else if (access.by_dma)
        snprintf(text, size, "DMA %s %04x, in %s", verb, access.address, regions[rule]);
    else
        snprintf(text, size, "the instruction at %04x %s %04x, in %s", access.instruction, verb,
                 access.address, regions[rule]);
}
