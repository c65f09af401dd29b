#include "peripherals/msp430/watchdog.h"

#include "emu/core/cycle.h"
#include "emu/core/memory.h"

enum { IE1 = 0x00, IFG1 = 0x02, CPU_ID_LOW = 0x04, CPU_ID_HIGH = 0x06 };
enum { WATCHDOG_BIT = 0x01, NMI_BIT = 0x10 };
enum { WDTSSEL = 0x04, WDTCNTCL = 0x08, WDTTMSEL = 0x10, WDTNMI = 0x20, WDTHOLD = 0x80 };
enum { WDTCTL_BITS = 0xd7, WRITE_PASSWORD = 0x5a, READ_PASSWORD = 0x69 };

/* Version 3 with 2 KB of peripherals; a multiplier, 24 KB of RAM and 8 KB of program memory. */
enum { CORE_ID = 4 << 9 | 3, MEMORY_ID = 8 << 10 | 192 << 1 | 1 };

static bool is_counting(const struct watchdog *watchdog)
{
    return !(watchdog->control & (WDTHOLD | WDTSSEL));
}

static unsigned interval_of(const struct watchdog *watchdog)
{
    static const unsigned intervals[] = {32768, 8192, 512, 64};
    return intervals[watchdog->control & 3];
}

/* It expires when the interval's bit is set in the next count. */
static unsigned ticks_to_expiry(const struct watchdog *watchdog)
{
    unsigned interval = interval_of(watchdog);
    unsigned next = watchdog->count + 1U;
    return next & interval ? 1 : interval - next % interval + 1;
}

static uint64_t next_expiry(const struct watchdog *watchdog, const struct msp430_clock *clock)
{
    if (!is_counting(watchdog))
        return NEVER;
    return clock_cycle_after(clock, watchdog->ticks + ticks_to_expiry(watchdog));
}

static void raise_flag(struct watchdog *watchdog, uint64_t cycle)
{
    watchdog->flags |= WATCHDOG_BIT;
    if (!(watchdog->control & WDTTMSEL))
        watchdog->reset_at = MIN(watchdog->reset_at, cycle);
}

void watchdog_reset(struct watchdog *watchdog, uint16_t ticks_so_far)
{
    *watchdog = (struct watchdog){
        .reset_at = NEVER, .count = ticks_so_far, .flags = watchdog->flags & WATCHDOG_BIT};
}

void watchdog_advance(struct watchdog *watchdog, const struct msp430_clock *clock, uint64_t cycle)
{
    uint64_t now = MAX(clock_ticks_before(clock, cycle), watchdog->ticks);
    uint64_t ticks = is_counting(watchdog) ? now - watchdog->ticks : 0;
    if (ticks >= ticks_to_expiry(watchdog)) {
        raise_flag(watchdog, next_expiry(watchdog, clock));
        watchdog->count = (uint16_t)((ticks - ticks_to_expiry(watchdog)) % interval_of(watchdog));
    } else {
        watchdog->count += (uint16_t)ticks;
    }
    watchdog->ticks = now;
}

uint64_t watchdog_next_interrupt(const struct watchdog *watchdog, const struct msp430_clock *clock)
{
    bool could_rise =
        watchdog->control & WDTTMSEL && watchdog->enables & ~watchdog->flags & WATCHDOG_BIT;
    return could_rise ? next_expiry(watchdog, clock) : NEVER;
}

uint64_t watchdog_next_reset(const struct watchdog *watchdog, const struct msp430_clock *clock)
{
    if (watchdog->reset_at != NEVER || watchdog->control & WDTTMSEL)
        return watchdog->reset_at;
    return next_expiry(watchdog, clock);
}

uint16_t watchdog_read(struct watchdog *watchdog, const struct msp430_clock *clock,
                       uint16_t address, uint64_t cycle)
{
    watchdog_advance(watchdog, clock, cycle);
    switch (address) {
    case IE1: return watchdog->enables;
    case IFG1: return watchdog->flags;
    case CPU_ID_LOW: return CORE_ID;
    case CPU_ID_HIGH: return MEMORY_ID;
    case WATCHDOG_WDTCTL: return (uint16_t)(READ_PASSWORD << 8 | watchdog->control | WDTNMI);
    default: return 0;
    }
}

/* Advances through `cycle`, and says whether it expired in that very cycle, which outweighs any
 * attempt to clear the flag. */
static bool expires_in(struct watchdog *watchdog, const struct msp430_clock *clock, uint64_t cycle)
{
    watchdog_advance(watchdog, clock, cycle);
    bool expires = next_expiry(watchdog, clock) == cycle + 1;
    watchdog_advance(watchdog, clock, cycle + 1);
    return expires;
}

void watchdog_write(struct watchdog *watchdog, const struct msp430_clock *clock,
                    struct register_write write)
{
    bool expired = expires_in(watchdog, clock, write.cycle);
    uint8_t byte;
    if (register_write_byte(write, IE1, &byte)) {
        watchdog->enables = byte & (WATCHDOG_BIT | NMI_BIT);
    } else if (register_write_byte(write, IFG1, &byte)) {
        watchdog->flags = byte & NMI_BIT;
        if (expired || byte & WATCHDOG_BIT)
            raise_flag(watchdog, write.cycle + 1);
    } else if (write.address == WATCHDOG_WDTCTL) {
        watchdog->control = (uint8_t)(write.value & WDTCTL_BITS);
        if (write.value & WDTCNTCL)
            watchdog->count = 0;
        if (write.value >> 8 != WRITE_PASSWORD) {
            watchdog->wrong_password = true;
            watchdog->flags |= WATCHDOG_BIT;
            watchdog->reset_at = write.cycle + 1;
        }
    }
}

bool watchdog_requests(const struct watchdog *watchdog)
{
    return watchdog->control & WDTTMSEL && watchdog->enables & watchdog->flags & WATCHDOG_BIT;
}

void watchdog_acknowledge(struct watchdog *watchdog, const struct msp430_clock *clock,
                          uint64_t cycle)
{
    if (!expires_in(watchdog, clock, cycle))
        watchdog->flags &= (uint8_t)~WATCHDOG_BIT;
}
