/* What the 32-bit entries of each board's log mean. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

/* Both boards: a sub-path's ID. They count from 1 on acfa and from 0 on stm32l552. */
#define ENTRY_ID 0x11110000U
#define ENTRY_ID_MASK 0xffffff00U

/* acfa: source << 16 | destination. A count is a bare number after an ID. */
enum { ENTRY_TCB_FIRST = 0xa000, ENTRY_TCB_LAST = 0xdffe, ENTRY_PROGRAM_START = 0xe000 };
#define ENTRY_RESET 0x0000e000U

/* stm32l552: a destination. */
#define ENTRY_COUNT 0xffff0000U
#define ENTRY_LAST_RETURN 0xfefffffeU

static inline bool entry_is_id(uint32_t entry)
{
    return (entry & ENTRY_ID_MASK) == ENTRY_ID;
}

static inline uint32_t entry_make(uint16_t source, uint16_t destination)
{
    return (uint32_t)source << 16 | destination;
}

static inline uint16_t entry_source(uint32_t entry)
{
    return (uint16_t)(entry >> 16);
}

static inline uint16_t entry_destination(uint32_t entry)
{
    return (uint16_t)entry;
}

/* acfa: entry to the TCB, the return from it, or a reset. */
static inline bool entry_is_tcb_record(uint32_t entry)
{
    return entry_source(entry) == ENTRY_TCB_LAST || entry_destination(entry) == ENTRY_TCB_FIRST ||
           entry == ENTRY_RESET;
}
