/* A write as openMSP430's peripheral bus carries it: a word address, two byte lanes, and for a
 * byte the same value on both. It takes effect in the following cycle. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

struct register_write {
    uint16_t address; /* even */
    uint16_t value;
    bool low;
    bool high;
    uint64_t cycle;
};

/* Whether the write reaches the 8-bit register at `address`, and with what. */
static inline bool register_write_byte(struct register_write write, unsigned address, uint8_t *byte)
{
    if (write.address != (address & ~1U) || !(address % 2 ? write.high : write.low))
        return false;
    *byte = (uint8_t)(address % 2 ? write.value >> 8 : write.value);
    return true;
}
