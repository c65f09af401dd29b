#include "peripherals/outside/world.h"

#include <stdlib.h>
#include <string.h>

#include "emu/core/cycle.h"
#include "emu/core/names.h"
#include "emu/core/random.h"
#include "peripherals/outside/sensor.h"

const char *const application_names[] = {"ultrasonic", "temperature", "syringe", "geiger",
                                         "mouse",      "gps",         NULL};

static const struct sensor_model *const models[] = {
    &sensor_ultrasonic, &sensor_temperature, &sensor_syringe,
    &sensor_geiger,     &sensor_mouse,       &sensor_gps,
};

static const struct sensor_model no_sensor;

/* The port of each bus in firmware/apps/wiring.h. */
struct ports {
    unsigned lines, data, results, clock;
    unsigned results_shift, clock_shift;
};

static const struct ports acfa_ports = {.lines = 1, .data = 0, .results = 2, .clock = 4};
static const struct ports stm32l552_ports = {
    .lines = 0, .data = 2, .results = 2, .clock = 0, .results_shift = 8, .clock_shift = 8};

struct world_state {
    struct sensor sensor;
    size_t changes_applied;
    /* An input synchroniser asks about the recent past, so the levels before the sensor's last
     * change are kept. */
    uint64_t changed_at;
    uint8_t lines_before;
    uint8_t data_before;
};

/* The FPGA wires its serial input to P2.2 as well, which therefore idles high. */
enum { SERIAL_PORT = 1, SERIAL_PIN = 1 << 2 };

struct world {
    const struct ports *ports; /* NULL without a sensor */
    uint16_t serial_pin;
    struct stimulus stimulus;
    struct world_state state;
};

const char *application_description(size_t index)
{
    return models[index]->description;
}

struct world *world_create(enum board_id board, const char *application, struct error *error)
{
    size_t index = 0;
    if (application && !names_find(application_names, application, "application", &index, error))
        return NULL;
    const struct sensor_model *model = application ? models[index] : &no_sensor;

    struct world *world = memory_new(1, sizeof *world);
    if (application)
        world->ports = board == BOARD_STM32L552 ? &stm32l552_ports : &acfa_ports;
    world->serial_pin = board == BOARD_ACFA ? SERIAL_PIN : 0;
    stimulus_init(&world->stimulus, board, model->inputs);
    sensor_init(&world->state.sensor, model);
    return world;
}

void world_destroy(struct world *world)
{
    if (world)
        stimulus_free(&world->stimulus);
    free(world);
}

void world_map_state(struct world *world, struct state_map *map)
{
    state_map_add(map, &world->state, sizeof world->state);
}

static uint64_t microseconds(const struct world *world, uint64_t time)
{
    return time / world->stimulus.cycles_per_microsecond;
}

static void remember_levels(struct world *world, uint64_t time)
{
    struct world_state *state = &world->state;
    if (time <= state->changed_at)
        return;
    state->changed_at = time;
    state->lines_before = sensor_read_lines(&state->sensor, microseconds(world, time - 1));
    state->data_before = sensor_read_data(&state->sensor);
}

static uint64_t next_sensor_change(const struct world *world)
{
    size_t next = world->state.changes_applied;
    return next < world->stimulus.changes.count ? world->stimulus.changes.items[next].time : NEVER;
}

/* A byte that finds the queue full is lost, as in any receiver. */
static void apply_changes(struct world *world, uint64_t time)
{
    struct world_state *state = &world->state;
    while (next_sensor_change(world) <= MIN(time, NEVER - 1)) {
        struct sensor_change change = world->stimulus.changes.items[state->changes_applied++];
        remember_levels(world, change.time);
        if (change.is_byte)
            sensor_feed(&state->sensor, &(uint8_t){(uint8_t)change.value}, 1);
        else
            state->sensor.inputs[change.input] = change.value;
    }
}

bool world_parse_stimulus(struct world *world, struct text *text, struct error *error)
{
    if (!stimulus_parse(&world->stimulus, text, error))
        return false;
    apply_changes(world, 0);
    return true;
}

const struct timed_byte *world_serial_bytes(const struct world *world, size_t *count)
{
    *count = world->stimulus.serial.count;
    return world->stimulus.serial.items;
}

static uint8_t read_sensor(struct world *world, unsigned port, uint64_t time)
{
    const struct world_state *state = &world->state;
    apply_changes(world, time);
    bool is_past = time < state->changed_at;
    if (port == world->ports->data)
        return is_past ? state->data_before : sensor_read_data(&state->sensor);
    if (port != world->ports->lines)
        return 0;
    return is_past ? state->lines_before
                   : sensor_read_lines(&state->sensor, microseconds(world, time));
}

static unsigned read_clock(const struct world *world, unsigned port, uint64_t time)
{
    if (port != world->ports->clock)
        return 0;
    return (unsigned)(microseconds(world, time) & UINT8_MAX) << world->ports->clock_shift;
}

static uint16_t read_pins(void *context, unsigned port, uint64_t time)
{
    struct world *world = context;
    if (port >= STIMULUS_PORTS)
        return 0;
    unsigned levels = world->ports ? read_sensor(world, port, time) | read_clock(world, port, time)
                      : port == SERIAL_PORT ? world->serial_pin
                                            : 0;
    for (unsigned pins = world->stimulus.pins_in_use[port]; pins; pins &= pins - 1) {
        int pin = __builtin_ctz(pins);
        bool high;
        if (waveform_level(&world->stimulus.pins[port][pin], time, &high))
            levels = (levels & ~(1U << pin)) | (unsigned)high << pin;
    }
    return (uint16_t)levels;
}

static void drive_pins(void *context, unsigned port, uint16_t levels, uint16_t mask, uint64_t time)
{
    struct world *world = context;
    struct sensor *sensor = &world->state.sensor;
    if (!world->ports)
        return;
    levels &= mask;
    if (port == world->ports->results)
        sensor->results_bus = (uint8_t)(levels >> world->ports->results_shift);
    if (port == world->ports->lines) {
        apply_changes(world, time);
        remember_levels(world, time);
        sensor_drive_lines(sensor, (uint8_t)levels, microseconds(world, time));
    }
}

static uint64_t next_sensor_edge(const struct world *world, unsigned port, uint16_t mask,
                                 uint64_t time)
{
    uint64_t now = microseconds(world, time);
    uint64_t next_tick = (now + 1) * world->stimulus.cycles_per_microsecond;
    if (port == world->ports->clock && mask >> world->ports->clock_shift & UINT8_MAX)
        return next_tick;
    bool watches_lines = port == world->ports->lines && mask & LINES_IN;
    if (!watches_lines && !(port == world->ports->data && mask & UINT8_MAX))
        return NEVER;
    if (time < world->state.changed_at)
        return world->state.changed_at;
    if (watches_lines && !sensor_is_quiet(&world->state.sensor, now))
        return next_tick;
    return MAX(next_sensor_change(world), next_tick);
}

static uint64_t next_change(void *context, unsigned port, uint16_t mask, uint64_t time)
{
    const struct world *world = context;
    if (port >= STIMULUS_PORTS)
        return NEVER;
    uint64_t next = world->ports ? next_sensor_edge(world, port, mask, time) : NEVER;
    for (unsigned pins = world->stimulus.pins_in_use[port] & mask; pins; pins &= pins - 1) {
        uint64_t edge =
            waveform_next_change(&world->stimulus.pins[port][__builtin_ctz(pins)], time);
        next = MIN(next, edge);
    }
    return next;
}

struct pins world_pins(struct world *world)
{
    return (struct pins){world, read_pins, drive_pins, next_change};
}

const struct quantity *world_inputs(const struct world *world)
{
    return world->state.sensor.model->inputs;
}

const struct quantity *world_outputs(const struct world *world)
{
    return world->state.sensor.model->outputs;
}

int32_t world_input(const struct world *world, size_t index)
{
    return world->state.sensor.inputs[index];
}

void world_set_input(struct world *world, size_t index, int32_t value)
{
    const struct quantity *input = &world_inputs(world)[index];
    world->state.sensor.inputs[index] = MAX(input->least, MIN(input->most, value));
}

bool world_assign(struct world *world, const char *assignment, struct error *error)
{
    const char *equals = strchr(assignment, '=');
    if (!equals)
        return error_set(error, "expected NAME=VALUE, not '%s'", assignment);
    char *name = memory_printf("%.*s", (int)(equals - assignment), assignment);
    const struct quantity *inputs = world_inputs(world);
    size_t index;
    bool ok = quantities_find(inputs, name, "input", &index, error) &&
              quantity_parse(&inputs[index], equals + 1, &world->state.sensor.inputs[index], error);
    free(name);
    return ok;
}

void world_vary_inputs(struct world *world, uint64_t seed)
{
    const struct quantity *inputs = world_inputs(world);
    for (size_t i = 0; inputs[i].name; i++) {
        int32_t offset = (int32_t)random_below(&seed, (uint32_t)(2 * inputs[i].spread + 1));
        world_set_input(world, i, inputs[i].initial - inputs[i].spread + offset);
    }
}

bool world_feed(struct world *world, const uint8_t *bytes, size_t count, struct error *error)
{
    if (!world->ports)
        return error_set(error, "there is no sensor to take input: only an application has one");
    return sensor_feed(&world->state.sensor, bytes, count) ||
           error_set(error, "the sensor holds at most %d bytes of input", SENSOR_QUEUE_BYTES);
}

bool world_output(const struct world *world, size_t index, int32_t *value)
{
    *value = world->state.sensor.outputs[index];
    return world->state.sensor.shown[index];
}

bool world_read_output(const struct world *world, const char *name, int32_t *value,
                       struct error *error)
{
    size_t index;
    if (!quantities_find(world_outputs(world), name, "output", &index, error))
        return false;
    return world_output(world, index, value) ||
           error_set(error, "the firmware has not reported '%s'", name);
}

uint8_t world_lines(struct world *world, uint64_t time)
{
    if (!world->ports)
        return 0;
    return (read_pins(world, world->ports->lines, time) & LINES_IN) | world->state.sensor.lines;
}

size_t world_waiting_bytes(const struct world *world, uint8_t *bytes, size_t room)
{
    const struct sensor *sensor = &world->state.sensor;
    size_t count = MIN(room, sensor->queued - sensor->taken);
    for (size_t i = 0; i < count; i++)
        bytes[i] = sensor->queue[(sensor->taken + i) % SENSOR_QUEUE_BYTES];
    return count;
}
