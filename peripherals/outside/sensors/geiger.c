/* A Geiger tube beside a strong source. While powered it gives one pulse at a random moment of
 * every interval of 1 / rate. Real decay is more irregular; this way a short count is still true
 * to within one pulse. */
#include "peripherals/outside/sensor.h"

#include "emu/core/random.h"

enum { RATE, SEED };

enum { PULSE_TIME = 40, DEAD_TIME = 40, SECOND = 1000000 };

static bool discharge(const struct sensor *sensor, uint64_t now)
{
    if (!(sensor->lines & LINE_ENABLE) || !sensor->inputs[RATE] || now < sensor->enabled_at)
        return false;
    uint32_t interval = SECOND / (uint32_t)sensor->inputs[RATE];
    uint64_t elapsed = now - sensor->enabled_at;
    uint64_t random = (uint64_t)sensor->inputs[SEED] << 32 ^ elapsed / interval;
    uint32_t start = DEAD_TIME + random_below(&random, interval - DEAD_TIME - PULSE_TIME);
    return elapsed % interval >= start && elapsed % interval < start + PULSE_TIME;
}

const struct sensor_model sensor_geiger = {
    .description = "Geiger counter: counts pulses and works out the dose rate",
    .inputs =
        {
            [RATE] = {"rate", "counts/s", 0, 0, 10000, .initial = 4000, .spread = 3000},
            [SEED] = {"seed", "", 0, 0, 9999, .initial = 1000, .spread = 1000},
        },
    .outputs =
        {
            [GEIGER_RATE] = {"rate", "counts/s", 0, 0, 10000},
            [GEIGER_DOSE_RATE] = {"dose_rate", "µSv/h", 0, 0, 3500},
            [GEIGER_ALARM] = {"alarm", "", 0, 0, 2},
        },
    .fields = 3,
    .answer_time = 1,
    .signal = discharge,
};
