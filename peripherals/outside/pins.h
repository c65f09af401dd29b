/* What a GPIO block sees of the things wired to it. Ports count from 0: P1 to P6 on the MSP430,
 * A to H on the STM32. `time` is world time: cycles, less those for which the board held the
 * world still. */
#pragma once

#include <stdint.h>

struct pins {
    void *context;
    uint16_t (*read)(void *context, unsigned port, uint64_t time);
    /* The chip drives the pins in `mask` to `levels` from now on. */
    void (*drive)(void *context, unsigned port, uint16_t levels, uint16_t mask, uint64_t time);
    /* The first time after `time` at which a pin in `mask` may differ from before, or NEVER. */
    uint64_t (*next_change)(void *context, unsigned port, uint16_t mask, uint64_t time);
};
