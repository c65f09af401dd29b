#include "peripherals/msp430/timer_a.h"

#include "emu/core/cycle.h"
#include "emu/core/memory.h"

enum { TACTL = 0x160, TAR = 0x170, TACCR0 = 0x172 };
enum { TAIFG = 0x001, TAIE = 0x002, TACLR = 0x004, TACTL_BITS = 0x3f2 };
enum { CCIFG = 0x001, CCI = 0x008, CCIE = 0x010, OUTMOD = 0x0e0, CAP = 0x100, CCIS_VCC = 0x3000 };
enum { TACCTL_BITS = 0xf9f6, OVERFLOW_FLAG = 1 << TIMER_A_CHANNELS };
enum mode { STOP, UP, CONTINUOUS, UP_DOWN };
enum input { FROM_TACLK, FROM_ACLK, FROM_SMCLK, FROM_INCLK };

/* Within this many counts every flag that will ever be set has been. */
enum { LONGEST_WAIT = 4 * 0x10000 };

static enum mode mode_of(const struct timer_a *timer)
{
    return timer->control >> 4 & 3;
}

static enum input input_of(const struct timer_a *timer)
{
    return timer->control >> 8 & 3;
}

static unsigned divider_shift(const struct timer_a *timer)
{
    return timer->control >> 6 & 3;
}

static bool is_counting(const struct timer_a *timer)
{
    return mode_of(timer) != STOP && input_of(timer) == FROM_SMCLK;
}

static unsigned enabled_flags(const struct timer_a *timer)
{
    unsigned enabled = timer->control & TAIE ? OVERFLOW_FLAG : 0;
    for (unsigned i = 0; i < TIMER_A_CHANNELS; i++)
        enabled |= timer->channel_control[i] & CCIE ? 1U << i : 0;
    return enabled;
}

static bool goes_down(const struct timer_a *timer)
{
    return mode_of(timer) == UP_DOWN && (timer->counting_down || timer->count >= timer->compare[0]);
}

static void count_once(struct timer_a *timer)
{
    enum mode mode = mode_of(timer);
    uint16_t before = timer->count;
    uint16_t top = timer->compare[0];
    bool down = goes_down(timer);
    bool clears = (mode == UP && before >= top) || (mode == UP_DOWN && top == 0);

    timer->count = clears ? 0 : (uint16_t)(down ? before - 1 : before + 1);
    timer->counting_down = down && before != 1;
    if (mode == UP ? before == top : timer->count == 0 && (down || mode == CONTINUOUS))
        timer->flags |= OVERFLOW_FLAG;
    for (unsigned i = 0; i < TIMER_A_CHANNELS; i++)
        if (timer->count == timer->compare[i] && before != timer->count &&
            !(timer->channel_control[i] & CAP))
            timer->flags |= (uint8_t)(1U << i);
}

/* How many counts from now merely move TAR by one. */
static unsigned uneventful_counts(const struct timer_a *timer)
{
    if (mode_of(timer) != CONTINUOUS && timer->count >= timer->compare[0])
        return 0;
    int direction = goes_down(timer) ? -1 : 1;
    unsigned counts = (uint16_t)(direction * -timer->count - 1);
    for (unsigned i = 0; i < TIMER_A_CHANNELS; i++)
        counts = MIN(counts, (uint16_t)(direction * (timer->compare[i] - timer->count) - 1));
    return counts;
}

/* Stops early once one of `wanted` is set, and returns how many counts it made. */
static uint64_t count(struct timer_a *timer, uint64_t counts, unsigned wanted)
{
    uint64_t done = 0;
    while (done < counts && !(timer->flags & wanted)) {
        uint64_t skipped = MIN(uneventful_counts(timer), counts - done - 1);
        timer->count =
            (uint16_t)(goes_down(timer) ? timer->count - skipped : timer->count + skipped);
        uint16_t before = timer->count;
        count_once(timer);
        done += skipped + 1;
        if (timer->count == before)
            break; /* CCR0 is 0, and it will never move */
    }
    return done;
}

static unsigned ticks_to_next_count(const struct timer_a *timer)
{
    unsigned period = 1U << divider_shift(timer);
    return period - timer->divider % period;
}

void timer_a_advance(struct timer_a *timer, const struct msp430_clock *clock, uint64_t cycle)
{
    uint64_t now = MAX(clock_ticks_before(clock, cycle), timer->ticks);
    uint64_t ticks = now - timer->ticks;
    timer->ticks = now;
    if (!is_counting(timer))
        return;
    if (ticks < ticks_to_next_count(timer)) {
        timer->divider += (uint8_t)ticks;
        return;
    }
    ticks -= ticks_to_next_count(timer);
    timer->divider = (uint8_t)(ticks % (1U << divider_shift(timer)));
    count(timer, 1 + (ticks >> divider_shift(timer)), 0);
}

uint64_t timer_a_next_event(const struct timer_a *timer, const struct msp430_clock *clock)
{
    unsigned wanted = enabled_flags(timer) & ~timer->flags;
    if (!wanted || !is_counting(timer))
        return NEVER;
    struct timer_a future = *timer;
    uint64_t span =
        mode_of(timer) == CONTINUOUS ? LONGEST_WAIT : timer->count + 4U * timer->compare[0] + 2;
    uint64_t counts = count(&future, span, wanted);
    if (!(future.flags & wanted))
        return NEVER;
    return clock_cycle_after(clock, timer->ticks + ticks_to_next_count(timer) +
                                        ((counts - 1) << divider_shift(timer)));
}

bool timer_a_is_idle(const struct timer_a *timer)
{
    return !is_counting(timer) && !timer->flags;
}

bool timer_a_requests_ccr0(const struct timer_a *timer)
{
    return timer->flags & enabled_flags(timer) & 1;
}

bool timer_a_requests_other(const struct timer_a *timer)
{
    return timer->flags & enabled_flags(timer) & ~1U;
}

void timer_a_acknowledge(struct timer_a *timer, const struct msp430_clock *clock, uint64_t cycle)
{
    timer_a_advance(timer, clock, cycle + 1);
    timer->flags &= (uint8_t)~1U;
}

/* Any access to TAIV clears the flag that it reports. */
static uint16_t take_vector(struct timer_a *timer, const struct msp430_clock *clock, uint64_t cycle)
{
    unsigned pending = timer->flags & enabled_flags(timer) & ~1U;
    unsigned highest = pending & -pending;
    timer_a_advance(timer, clock, cycle + 1);
    timer->flags &= (uint8_t)~highest;
    return highest == OVERFLOW_FLAG ? 10 : (uint16_t)highest;
}

uint16_t timer_a_read(struct timer_a *timer, const struct msp430_clock *clock, uint16_t address,
                      uint64_t cycle)
{
    timer_a_advance(timer, clock, cycle);
    if (address == TIMER_A_TAIV)
        return take_vector(timer, clock, cycle);
    if (address == TACTL)
        return (uint16_t)(timer->control | (timer->flags & OVERFLOW_FLAG ? TAIFG : 0));
    if (address == TAR)
        return timer->count;
    unsigned channel = (address % 16U) / 2 - 1;
    if (channel >= TIMER_A_CHANNELS)
        return 0;
    if (address >= TACCR0)
        return timer->compare[channel];
    uint16_t control = timer->channel_control[channel];
    return (uint16_t)(control | (timer->flags >> channel & CCIFG) |
                      ((control & CCIS_VCC) == CCIS_VCC ? CCI : 0));
}

static void write_flag(struct timer_a *timer, unsigned flag, bool value)
{
    timer->flags = (uint8_t)(value ? timer->flags | flag : timer->flags & ~flag);
}

static void write_control(struct timer_a *timer, uint16_t value)
{
    timer->control = value & TACTL_BITS;
    write_flag(timer, OVERFLOW_FLAG, value & TAIFG);
    if (value & TACLR)
        timer->count = timer->divider = 0;
    if (value & TACLR || mode_of(timer) != UP_DOWN)
        timer->counting_down = false;
}

void timer_a_write(struct timer_a *timer, const struct msp430_clock *clock,
                   struct register_write write)
{
    timer_a_advance(timer, clock, write.cycle);
    if (write.address == TIMER_A_TAIV) {
        take_vector(timer, clock, write.cycle);
        return;
    }
    /* The count in the write's own cycle follows the old settings, and its flags survive. */
    uint8_t earlier_flags = timer->flags;
    timer->flags = 0;
    timer_a_advance(timer, clock, write.cycle + 1);
    uint8_t fresh_flags = timer->flags;
    timer->flags = earlier_flags;

    unsigned channel = (write.address % 16U) / 2 - 1;
    if (write.address == TACTL) {
        write_control(timer, write.value);
    } else if (write.address == TAR) {
        timer->count = write.value;
    } else if (channel < TIMER_A_CHANNELS && write.address >= TACCR0) {
        timer->compare[channel] = write.value;
    } else if (channel < TIMER_A_CHANNELS) {
        timer->channel_control[channel] = write.value & TACCTL_BITS;
        write_flag(timer, 1U << channel, write.value & CCIFG);
    }
    timer->flags |= fresh_flags;
}

const char *timer_a_unmodelled_feature(const struct timer_a *timer)
{
    if (mode_of(timer) != STOP && input_of(timer) != FROM_SMCLK)
        return "Timer_A is set to a clock other than SMCLK, none of which ticks on this board";
    for (unsigned i = 0; i < TIMER_A_CHANNELS; i++)
        if (timer->channel_control[i] & (CAP | OUTMOD))
            return "Timer_A's capture mode and output pins are not modelled";
    return NULL;
}
