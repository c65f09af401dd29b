/* An ultrasonic ranger, as in a parking aid: times three echoes, and shows the median distance
 * and how near that is. */
#include "board.h"

enum {
    PINGS = 3,
    TRIGGER_TIME = 10,
    ECHO_TIMEOUT = 25000,
    MILLIMETRES_PER_65536_US = 11239, /* there and back at 343 m/s */
};

enum zone { ZONE_CLEAR, ZONE_NEAR, ZONE_CLOSE, ZONE_STOP };

/* How long the echo line stays at `level`, in microseconds. */
static uint16_t time_level(bool level)
{
    struct stopwatch watch;
    stopwatch_start(&watch);
    while (stopwatch_read(&watch) < ECHO_TIMEOUT && board_signal() == level)
        board_pause();
    return watch.elapsed;
}

static uint16_t ping(void)
{
    board_raise(LINE_ENABLE);
    board_delay(TRIGGER_TIME);
    board_lower(LINE_ENABLE);
    if (time_level(false) >= ECHO_TIMEOUT)
        return ECHO_TIMEOUT;
    return time_level(true);
}

static void insert_in_order(uint16_t *values, unsigned count, uint16_t value)
{
    for (; count > 0 && values[count - 1] > value; count--)
        values[count] = values[count - 1];
    values[count] = value;
}

static enum zone zone_of(uint16_t millimetres)
{
    if (millimetres < 150)
        return ZONE_STOP;
    if (millimetres < 400)
        return ZONE_CLOSE;
    return millimetres < 1000 ? ZONE_NEAR : ZONE_CLEAR;
}

void application(void)
{
    board_init();
    uint16_t echoes[PINGS];
    for (unsigned i = 0; i < PINGS; i++)
        insert_in_order(echoes, i, ping());

    uint16_t millimetres = (uint16_t)((uint32_t)echoes[PINGS / 2] * MILLIMETRES_PER_65536_US >> 16);
    board_report(ULTRASONIC_DISTANCE, millimetres);
    board_report(ULTRASONIC_ZONE, zone_of(millimetres));
}
