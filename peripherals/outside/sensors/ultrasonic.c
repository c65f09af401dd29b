/* A ranger in the manner of the HC-SR04. After a trigger pulse it sends a burst, then holds its
 * echo line high for as long as the sound takes there and back. */
#include "peripherals/outside/sensor.h"

enum { DISTANCE };

enum {
    TRIGGER_TIME = 10,
    BURST_TIME = 200,     /* eight periods at 40 kHz */
    SPEED_OF_SOUND = 343, /* millimetres per millisecond */
};

static bool echo(const struct sensor *sensor, uint64_t now)
{
    uint64_t elapsed;
    if (!sensor_was_triggered(sensor, TRIGGER_TIME, now, &elapsed))
        return false;
    uint64_t flight = (uint64_t)sensor->sampled[DISTANCE] * 2000 / SPEED_OF_SOUND;
    return elapsed >= BURST_TIME && elapsed < BURST_TIME + flight;
}

const struct sensor_model sensor_ultrasonic = {
    .description = "Ultrasonic ranger: times three echoes and shows the median distance",
    .inputs = {[DISTANCE] = {"distance", "mm", 0, 20, 4000, .initial = 200, .spread = 100}},
    .outputs =
        {
            [ULTRASONIC_DISTANCE] = {"distance", "mm", 0, 0, 4000},
            [ULTRASONIC_ZONE] = {"zone", "", 0, 0, 3},
        },
    .fields = 2,
    .answer_time = 24000,
    .signal = echo,
};
