/* A syringe pump: a keypad that sends commands as lines of text, a stepper motor on the plunger,
 * and a switch that closes when the syringe is empty. */
#include "peripherals/outside/sensor.h"

#include <stdio.h>

enum { DOSE, BOLUSES, WITHDRAW };
enum { DELIVERED = SYRINGE_REFUSED + 1, REMAINING };

enum { CAPACITY = 5000, FILLED = 4000 };

static void type_commands(struct sensor *sensor)
{
    char line[16];
    int length = snprintf(line, sizeof line, "D%d\n", sensor->inputs[DOSE]);
    sensor_queue(sensor, line, (size_t)length);
    for (int32_t i = 0; i < sensor->inputs[BOLUSES]; i++)
        sensor_queue(sensor, "+\n", 2);
    if (sensor->inputs[WITHDRAW]) {
        length = snprintf(line, sizeof line, "-%d\n", sensor->inputs[WITHDRAW]);
        sensor_queue(sensor, line, (size_t)length);
    }
}

/* The motor stalls at either end of the barrel. */
static void move_plunger(struct sensor *sensor, bool forward)
{
    int32_t pushed = forward ? SYRINGE_MICROLITRES_PER_STEP : -SYRINGE_MICROLITRES_PER_STEP;
    int32_t remaining = sensor->outputs[REMAINING] - pushed;
    if (remaining < 0 || remaining > CAPACITY)
        return;
    sensor_show(sensor, REMAINING, remaining);
    sensor_show(sensor, DELIVERED, FILLED - remaining);
}

static bool is_empty(const struct sensor *sensor, uint64_t now)
{
    (void)now;
    return sensor->outputs[REMAINING] == 0;
}

const struct sensor_model sensor_syringe = {
    .description = "Syringe pump: takes dose commands and steps the plunger",
    .inputs =
        {
            [DOSE] = {"dose", "µl", 0, 0, 9999, .initial = 50, .spread = 30},
            [BOLUSES] = {"boluses", "", 0, 0, 20, .initial = 2, .spread = 1},
            [WITHDRAW] = {"withdraw", "µl", 0, 0, 9999, .initial = 20, .spread = 20},
        },
    .outputs =
        {
            [SYRINGE_TOTAL] = {"total", "µl", 0, FILLED - CAPACITY, FILLED},
            [SYRINGE_REFUSED] = {"refused", "", 0, 0, 20},
            [DELIVERED] = {"delivered", "µl", 0, FILLED - CAPACITY, FILLED},
            [REMAINING] = {"remaining", "µl", 0, 0, CAPACITY, .initial = FILLED},
        },
    .fields = 2,
    .signal = is_empty,
    .compose = type_commands,
    .step = move_plunger,
};
