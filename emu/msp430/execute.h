/* Dispatch. Each handler ends by calling the next, which the compiler turns into a jump, so its
 * arguments stay in host registers. */
#pragma once

#include "emu/msp430/alu.h"

/* The handler of a slot that has not been decoded. */
msp430_handler msp430_decode_and_execute;
/* For any form and any memory. */
msp430_handler msp430_execute_any;
/* The quickest that is right for a decoded slot. */
msp430_handler *msp430_choose_handler(struct msp430 *cpu, struct msp430_slot *slot);

/* Decodes, and leaves the handler as it is. */
void msp430_fill_slot(struct msp430 *cpu, struct msp430_slot *slot, uint16_t address);

/* End the run after `last`. They spare a handler from keeping the next address. */
void msp430_leave_in_line(struct msp430 *cpu, const struct msp430_slot *last, int32_t budget);
void msp430_leave_by_transfer(struct msp430 *cpu, const struct msp430_slot *last, int32_t budget);

/* Notes the word after `last`, which the front end had fetched before PC moved elsewhere. */
void msp430_latch_prefetch(struct msp430 *cpu, const struct msp430_instruction *last);

ALWAYS_INLINE int32_t spend(int32_t budget, unsigned cycles)
{
    return budget - (int32_t)cycles * BUDGET_CYCLE + BUDGET_INSTRUCTION;
}

ALWAYS_INLINE bool has_time_and_room(int32_t budget)
{
    return !(budget & (INT32_MIN | BUDGET_NO_ROOM));
}

ALWAYS_INLINE uint32_t transfer_to(const struct msp430_slot *slot, uint16_t destination)
{
    return (uint32_t)slot->instruction.address << 16 | destination;
}

ALWAYS_INLINE int32_t report_transfer(struct msp430 *cpu, uint32_t transfer, int32_t budget)
{
    cpu->transfers[(uint8_t)budget] = transfer;
    cpu->transfer_budgets[(uint8_t)budget] = budget;
    return budget + 1;
}

ALWAYS_INLINE struct msp430_slot *slot_at(struct msp430 *cpu, uint16_t even_address)
{
    return (struct msp430_slot *)((char *)cpu->slots + even_address * (sizeof *cpu->slots / 2));
}

ALWAYS_INLINE bool same_zone(const struct msp430 *cpu, const struct msp430_slot *slot,
                             uint16_t address)
{
    return address % 2 == 0 && cpu->slots[address / 2].zone == slot->zone;
}
