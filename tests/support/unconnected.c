#include "tests/support/unconnected.h"

#include "emu/core/cycle.h"

static uint16_t read_low(void *context, unsigned port, uint64_t time)
{
    (void)context, (void)port, (void)time;
    return 0;
}

static void drive_nothing(void *context, unsigned port, uint16_t levels, uint16_t mask,
                          uint64_t time)
{
    (void)context, (void)port, (void)levels, (void)mask, (void)time;
}

static uint64_t never_changes(void *context, unsigned port, uint16_t mask, uint64_t time)
{
    (void)context, (void)port, (void)mask, (void)time;
    return NEVER;
}

struct pins pins_unconnected(void)
{
    return (struct pins){.read = read_low, .drive = drive_nothing, .next_change = never_changes};
}
