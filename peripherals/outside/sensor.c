#include "peripherals/outside/sensor.h"

#include <string.h>

#include "emu/core/bytes.h"

void sensor_init(struct sensor *sensor, const struct sensor_model *model)
{
    *sensor = (struct sensor){.model = model};
    for (size_t i = 0; model->inputs[i].name; i++)
        sensor->inputs[i] = model->inputs[i].initial;
    for (size_t i = 0; model->outputs[i].name; i++)
        if (model->fields_add_up || i >= model->fields)
            sensor_show(sensor, i, model->outputs[i].initial);
}

void sensor_show(struct sensor *sensor, size_t output, int32_t value)
{
    sensor->outputs[output] = value;
    sensor->shown[output] = true;
}

bool sensor_queue(struct sensor *sensor, const void *bytes, size_t count)
{
    if (count > SENSOR_QUEUE_BYTES - (sensor->queued - sensor->taken))
        return false;
    for (size_t i = 0; i < count; i++)
        sensor->queue[sensor->queued++ % SENSOR_QUEUE_BYTES] = ((const uint8_t *)bytes)[i];
    return true;
}

bool sensor_feed(struct sensor *sensor, const void *bytes, size_t count)
{
    if (!sensor_queue(sensor, bytes, count))
        return false;
    sensor->fed = true;
    return true;
}

static bool has_byte(const struct sensor *sensor)
{
    return sensor->queued != sensor->taken;
}

static void receive_result_byte(struct sensor *sensor)
{
    sensor->report[sensor->report_bytes++] = sensor->results_bus;
    if (sensor->report_bytes < sizeof sensor->report)
        return;
    sensor->report_bytes = 0;

    uint8_t field = sensor->report[0];
    if (field >= sensor->model->fields)
        return;
    uint32_t value = load_le32(sensor->report + 1);
    if (sensor->model->fields_add_up)
        value += (uint32_t)sensor->outputs[field];
    sensor_show(sensor, field, (int32_t)value);
}

void sensor_drive_lines(struct sensor *sensor, uint8_t lines, uint64_t now)
{
    const struct sensor_model *model = sensor->model;
    int rising = lines & ~sensor->lines;
    int falling = sensor->lines & ~lines;
    sensor->lines = lines & LINES_OUT;

    if (rising & LINE_TAKE && has_byte(sensor))
        sensor->taken++;
    if (rising & LINE_STROBE)
        receive_result_byte(sensor);
    if (rising & LINE_STEP && model->step)
        model->step(sensor, lines & LINE_FORWARD);
    if (rising & LINE_ENABLE) {
        sensor->enabled_at = now;
        sensor->activations++;
        if (model->compose && !sensor->fed)
            model->compose(sensor);
    }
    if (falling & LINE_ENABLE) {
        sensor->disabled_at = now;
        memcpy(sensor->sampled, sensor->inputs, sizeof sensor->sampled);
    }
}

uint8_t sensor_read_lines(const struct sensor *sensor, uint64_t now)
{
    bool signal = sensor->model->signal && sensor->model->signal(sensor, now);
    return (uint8_t)((has_byte(sensor) ? LINE_READY : 0) | (signal ? LINE_SIGNAL : 0));
}

uint8_t sensor_read_data(const struct sensor *sensor)
{
    return has_byte(sensor) ? sensor->queue[sensor->taken % SENSOR_QUEUE_BYTES] : 0;
}

bool sensor_is_quiet(const struct sensor *sensor, uint64_t now)
{
    if (!sensor->model->answer_time || !sensor->activations)
        return true;
    return !(sensor->lines & LINE_ENABLE) && now > sensor->disabled_at + sensor->model->answer_time;
}

bool sensor_was_triggered(const struct sensor *sensor, uint64_t shortest, uint64_t now,
                          uint64_t *elapsed)
{
    *elapsed = now - sensor->disabled_at;
    return !(sensor->lines & LINE_ENABLE) && now >= sensor->disabled_at &&
           sensor->disabled_at - sensor->enabled_at >= shortest;
}
