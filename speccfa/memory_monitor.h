/* The paper's Memory Monitor: only the TCB may change BlockMem. Whoever could would choose what
 * an ID stands for, and so hide any path behind one that the verifier expects. */
#pragma once

#include "speccfa/blockmem.h"

static inline bool memory_monitor_forbids_write(uint16_t address, bool by_tcb)
{
    return !by_tcb && address >= BLOCKMEM_START && address < BLOCKMEM_START + BLOCKMEM_BYTES;
}
