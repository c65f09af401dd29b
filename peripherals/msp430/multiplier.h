/* The hardware multiplier. It works through OP2 a byte at a time, so a read in the very cycle
 * after the write to OP2 comes too early for the product. */
#pragma once

#include "peripherals/msp430/register_write.h"

enum { MULTIPLIER_START = 0x130, MULTIPLIER_END = 0x140 };

struct multiplier {
    uint16_t first;
    uint16_t second;
    bool is_signed;
    bool accumulates;
    uint16_t extension;
    uint32_t result;
    uint32_t result_at_start;
    uint64_t ready_at;
};

uint16_t multiplier_read(const struct multiplier *multiplier, uint16_t address, uint64_t cycle);
void multiplier_write(struct multiplier *multiplier, struct register_write write);
