/* A stimulus file: what happens outside the chip, and when. docs/applications.md has the format.
 *
 *     P2.1 repeat 0110
 *     at 2ms PA8 high
 *     at 5000 serial "hello" 0d 0a
 *     set distance 350
 *     input "+100\n"
 */
#pragma once

#include "emu/core/board_id.h"
#include "emu/core/text.h"
#include "peripherals/outside/quantity.h"
#include "peripherals/outside/waveform.h"

enum { STIMULUS_PORTS = 8, STIMULUS_PINS = 16, STIMULUS_MAX_BYTES = 4 << 20 };

struct timed_byte {
    uint64_t cycle;
    uint8_t byte;
};

/* A new value for one of the sensor's inputs, or a raw byte for its queue. */
struct sensor_change {
    uint64_t time; /* a whole number of microseconds, in cycles */
    int32_t value;
    uint8_t input;
    bool is_byte;
};

struct stimulus {
    enum board_id board;
    uint32_t cycles_per_microsecond;
    const struct quantity *inputs;

    uint16_t pins_in_use[STIMULUS_PORTS];
    struct waveform pins[STIMULUS_PORTS][STIMULUS_PINS];
    ARRAY(struct timed_byte) serial;
    ARRAY(struct sensor_change) changes;
};

void stimulus_init(struct stimulus *stimulus, enum board_id board, const struct quantity *inputs);
void stimulus_free(struct stimulus *stimulus);

/* Adds the rules of a file. */
bool stimulus_parse(struct stimulus *stimulus, struct text *text, struct error *error);
