/* An application's sensor with its actuator and display, behind the wiring in
 * firmware/apps/wiring.h. sensor.c has what they all share: the handshakes, the byte queue and the
 * display. A model under sensors/ adds the physics. Times are in microseconds of world time. */
#pragma once

#include "firmware/apps/wiring.h"
#include "peripherals/outside/quantity.h"

enum { SENSOR_QUEUE_BYTES = 4096 };

struct sensor_model;

struct sensor {
    const struct sensor_model *model;
    int32_t inputs[QUANTITIES_MAX];
    int32_t sampled[QUANTITIES_MAX]; /* the inputs when LINE_ENABLE last fell */
    int32_t outputs[QUANTITIES_MAX];
    bool shown[QUANTITIES_MAX]; /* the output has a value */

    uint8_t lines; /* as the firmware drives them */
    uint8_t results_bus;
    uint32_t activations; /* rising edges of LINE_ENABLE */
    uint64_t enabled_at;
    uint64_t disabled_at;

    uint8_t report[5];
    uint8_t report_bytes;

    bool fed; /* raw bytes have taken the place of the model's own */
    uint32_t queued;
    uint32_t taken;
    uint8_t queue[SENSOR_QUEUE_BYTES];
};

struct sensor_model {
    const char *description;
    struct quantity inputs[QUANTITIES_MAX + 1];
    struct quantity outputs[QUANTITIES_MAX + 1]; /* the reported fields first */
    uint32_t fields;                             /* how many those are */
    bool fields_add_up;                          /* a report is a change, not a new value */
    uint32_t answer_time; /* how long after LINE_ENABLE falls the signal may still change */

    /* Any may be NULL. */
    bool (*signal)(const struct sensor *sensor, uint64_t now);
    /* LINE_ENABLE has risen: queues the bytes that the inputs call for. */
    void (*compose)(struct sensor *sensor);
    void (*step)(struct sensor *sensor, bool forward);
};

extern const struct sensor_model sensor_ultrasonic, sensor_temperature, sensor_syringe,
    sensor_geiger, sensor_mouse, sensor_gps;

void sensor_init(struct sensor *sensor, const struct sensor_model *model);

void sensor_drive_lines(struct sensor *sensor, uint8_t lines, uint64_t now);
uint8_t sensor_read_lines(const struct sensor *sensor, uint64_t now);
uint8_t sensor_read_data(const struct sensor *sensor);
/* Whether the lines will stay as they are until the firmware or the user does something. */
bool sensor_is_quiet(const struct sensor *sensor, uint64_t now);

/* False, with nothing queued, if the bytes do not fit. */
bool sensor_queue(struct sensor *sensor, const void *bytes, size_t count);
/* The same for raw bytes, after which the model composes none of its own. */
bool sensor_feed(struct sensor *sensor, const void *bytes, size_t count);
void sensor_show(struct sensor *sensor, size_t output, int32_t value);

/* For a sensor that answers a pulse on LINE_ENABLE of at least `shortest`: whether there was one,
 * and how long ago it ended. */
bool sensor_was_triggered(const struct sensor *sensor, uint64_t shortest, uint64_t now,
                          uint64_t *elapsed);
