/* A Geiger counter: counts the tube's pulses over four gates of a millisecond, shows the mean
 * count rate and dose rate, and raises an alarm by the busiest gate. */
#include "board.h"

enum {
    GATES = 4,
    GATE_TIME = 1000,
    GATES_PER_SECOND = 1000,
    COUNTS_PER_MINUTE_AT_1_USV_H = 175,
    WARNING_COUNT = 3,
    DANGER_COUNT = 7,
};

enum alarm { ALARM_OFF, ALARM_WARNING, ALARM_DANGER };

struct counter {
    struct stopwatch watch;
    bool in_pulse;
};

static unsigned count_until(struct counter *counter, uint16_t deadline)
{
    unsigned pulses = 0;
    while (stopwatch_read(&counter->watch) < deadline) {
        if (!board_signal()) {
            counter->in_pulse = false;
        } else if (!counter->in_pulse) {
            counter->in_pulse = true;
            pulses++;
        }
        board_pause();
    }
    return pulses;
}

static enum alarm alarm_for(unsigned pulses)
{
    if (pulses >= DANGER_COUNT)
        return ALARM_DANGER;
    return pulses >= WARNING_COUNT ? ALARM_WARNING : ALARM_OFF;
}

void application(void)
{
    struct counter counter = {.in_pulse = false};
    unsigned total = 0;
    unsigned busiest = 0;
    uint16_t deadline = 0;

    board_init();
    board_raise(LINE_ENABLE);
    stopwatch_start(&counter.watch);
    for (unsigned gate = 0; gate < GATES; gate++) {
        deadline += GATE_TIME;
        unsigned pulses = count_until(&counter, deadline);
        total += pulses;
        if (pulses > busiest)
            busiest = pulses;
    }
    board_lower(LINE_ENABLE);

    uint32_t per_second = (uint32_t)total * (GATES_PER_SECOND / GATES);
    board_report(GEIGER_RATE, (int32_t)per_second);
    board_report(GEIGER_DOSE_RATE, (int32_t)(per_second * 60 / COUNTS_PER_MINUTE_AT_1_USV_H));
    board_report(GEIGER_ALARM, alarm_for(busiest));
}
