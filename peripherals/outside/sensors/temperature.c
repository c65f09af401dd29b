/* A thermometer and hygrometer in the manner of the DHT22. Its line rests high. It answers a start
 * pulse with a preamble and 40 bits, each a low gap and then a short or a long high pulse. */
#include "peripherals/outside/sensor.h"

#include <stdlib.h>

enum { CELSIUS, HUMIDITY, FLIPPED_BIT };

enum {
    START_TIME = 800,
    WAKE_TIME = 30,
    PREAMBLE_TIME = 80, /* low, then as long high */
    GAP_TIME = 50,
    ZERO_TIME = 26,
    ONE_TIME = 70,
    FRAME_BITS = 40,
    BELOW_ZERO = 0x8000,
};

/* Humidity, temperature as sign and magnitude, and the sum of those four bytes. */
static uint64_t frame(const int32_t *inputs)
{
    uint32_t celsius = (uint32_t)abs(inputs[CELSIUS]) | (inputs[CELSIUS] < 0 ? BELOW_ZERO : 0);
    uint32_t data = (uint32_t)inputs[HUMIDITY] << 16 | celsius;
    uint8_t sum = (uint8_t)(data + (data >> 8) + (data >> 16) + (data >> 24));
    uint64_t noise = inputs[FLIPPED_BIT] ? (uint64_t)1 << (FRAME_BITS - inputs[FLIPPED_BIT]) : 0;
    return ((uint64_t)data << 8 | sum) ^ noise;
}

static bool data_line(const struct sensor *sensor, uint64_t now)
{
    uint64_t elapsed;
    if (!sensor_was_triggered(sensor, START_TIME, now, &elapsed) || elapsed < WAKE_TIME)
        return true;
    elapsed -= WAKE_TIME;
    if (elapsed < 2 * PREAMBLE_TIME)
        return elapsed >= PREAMBLE_TIME;
    elapsed -= 2 * PREAMBLE_TIME;

    uint64_t bits = frame(sensor->sampled);
    for (int bit = FRAME_BITS - 1; bit >= 0; bit--) {
        uint64_t length = GAP_TIME + (bits >> bit & 1 ? ONE_TIME : ZERO_TIME);
        if (elapsed < length)
            break;
        elapsed -= length;
    }
    return elapsed >= GAP_TIME;
}

const struct sensor_model sensor_temperature = {
    .description = "Temperature sensor: decodes a pulse-width frame and checks its sum",
    .inputs =
        {
            [CELSIUS] = {"temperature", "°C", 1, -400, 800, .initial = 215, .spread = 150},
            [HUMIDITY] = {"humidity", "%", 1, 0, 1000, .initial = 450, .spread = 300},
            [FLIPPED_BIT] = {"flipped_bit", "", 0, 0, FRAME_BITS},
        },
    .outputs =
        {
            [TEMPERATURE_CELSIUS] = {"temperature", "°C", 1, -400, 800},
            [TEMPERATURE_HUMIDITY] = {"humidity", "%", 1, 0, 1000},
            [TEMPERATURE_COMFORT] = {"comfort", "", 0, 0, 4},
            [TEMPERATURE_FAULT] = {"fault", "", 0, 0, 2},
        },
    .fields = 4,
    .answer_time = WAKE_TIME + 2 * PREAMBLE_TIME + FRAME_BITS * (GAP_TIME + ONE_TIME) + GAP_TIME,
    .signal = data_line,
};
