/* Fetching instructions, under the rules of the SAU and the MPU. */
#pragma once

#include "emu/armv8m/armv8m.h"

struct fetched {
    uint32_t encoding;
    bool from_flash;
};

/* False if the present mode may not run what is there. If `must`, that is a fault. */
bool fetch_instruction(struct armv8m *cpu, uint32_t address, bool must, struct fetched *fetched);
