/* A joystick behind an 8-bit converter, with a button, and the computer whose cursor it moves.
 * Each pulse on LINE_ENABLE converts both axes. The hand on the stick trembles. */
#include "peripherals/outside/sensor.h"

#include "emu/core/memory.h"
#include "emu/core/random.h"

enum { STICK_X, STICK_Y, BUTTON, TREMOR };

enum { CENTRE = 128, FULL_TILT = 127 };

static void convert(struct sensor *sensor)
{
    uint64_t random = sensor->activations;
    int32_t tremor = sensor->inputs[TREMOR];
    for (int axis = STICK_X; axis <= STICK_Y; axis++) {
        int32_t shake = (int32_t)random_below(&random, (uint32_t)(2 * tremor + 1)) - tremor;
        int32_t tilt = MAX(-FULL_TILT, MIN(FULL_TILT, sensor->inputs[axis] + shake));
        uint8_t sample = (uint8_t)(CENTRE + tilt);
        sensor_queue(sensor, &sample, 1);
    }
}

static bool is_pressed(const struct sensor *sensor, uint64_t now)
{
    (void)now;
    return sensor->inputs[BUTTON];
}

const struct sensor_model sensor_mouse = {
    .description = "Joystick mouse: turns the stick's tilt into cursor moves and clicks",
    .inputs =
        {
            [STICK_X] = {"x", "", 0, -FULL_TILT, FULL_TILT, .initial = 70, .spread = 50},
            [STICK_Y] = {"y", "", 0, -FULL_TILT, FULL_TILT, .initial = -25, .spread = 50},
            [BUTTON] = {"button", "", 0, 0, 1, .initial = 1, .spread = 1},
            [TREMOR] = {"tremor", "", 0, 0, 60, .initial = 20, .spread = 10},
        },
    .outputs =
        {
            [MOUSE_MOVE_X] = {"cursor_x", "px", 0, -800, 800},
            [MOUSE_MOVE_Y] = {"cursor_y", "px", 0, -800, 800},
            [MOUSE_CLICK] = {"clicks", "", 0, 0, 10},
        },
    .fields = 3,
    .fields_add_up = true,
    .signal = is_pressed,
    .compose = convert,
};
