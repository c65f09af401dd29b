/* The rules by which ACFA and SpecCFA reset the MCU. They are the paper's, over whole regions; the
 * prototype's RTL enforces less (erratum E5). */
#pragma once

#include <stddef.h>

#include "cfa/acfa/memory_map.h"

enum acfa_rule {
    RULE_BLOCKMEM,
    RULE_METADATA,
    RULE_CFLOG,
    RULE_PROGRAM_MEMORY,
    RULE_TIMER,
    RULE_KEY,
    RULE_TCB_DATA,
    RULE_TCB_ATOMICITY,
    RULE_TCB_INTERRUPT,
    RULE_TCB_DMA,
    RULE_NONE,
};

/* By enum acfa_rule; ends in NULL. */
extern const char *const acfa_rule_names[];

struct guarded_access {
    uint16_t instruction;
    uint16_t address;
    bool is_write;
    bool by_dma;
};

/* The rule that forbids a data access, or RULE_NONE. */
enum acfa_rule access_monitor_judge(struct guarded_access access, uint32_t slice_bytes);

/* Whether execution may go from one instruction straight to the other. */
static inline bool access_monitor_allows_move(uint16_t from, uint16_t to)
{
    if (!acfa_in_tcb(from))
        return !acfa_in_tcb(to) || to == ACFA_TCB_ENTRY;
    if (from == ACFA_TCB_EXIT)
        return !acfa_in_tcb(to) || to == from;
    if (!acfa_in_tcb(to) || acfa_in_routine(from) == acfa_in_routine(to))
        return acfa_in_tcb(to);
    return acfa_in_routine(to) ? to == ACFA_ROUTINE_ENTRY : from == ACFA_ROUTINE_EXIT;
}

/* What was tried, as a sentence. For RULE_TCB_ATOMICITY the address is where execution went. */
void access_monitor_explain(enum acfa_rule rule, struct guarded_access access, char *text,
                            size_t size);
