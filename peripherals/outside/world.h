/* Everything outside the chip: an application's sensor, actuator and display, and a stimulus.
 * A pin that the stimulus drives overrides the sensor's; a pin that neither drives reads low.
 *
 *     struct world *world = world_create(BOARD_ACFA, "ultrasonic", &error);
 *     world_assign(world, "distance=350", &error);
 *     config.pins = world_pins(world);
 *     ...run...
 *     world_read_output(world, "distance", &millimetres, &error);
 *
 * Inputs may be changed between runs of a machine; tell it with its pins_changed(). */
#pragma once

#include "emu/core/snapshot.h"
#include "peripherals/outside/pins.h"
#include "peripherals/outside/stimulus.h"

struct world;

/* In the paper's order; ends in NULL. */
extern const char *const application_names[];
/* One line about application_names[index]. */
const char *application_description(size_t index);

/* With a NULL application there is no sensor. */
struct world *world_create(enum board_id board, const char *application, struct error *error);
void world_destroy(struct world *world);

/* Before the run starts. Settings without a time take effect at once. */
bool world_parse_stimulus(struct world *world, struct text *text, struct error *error);

struct pins world_pins(struct world *world);
/* The stimulus's bytes for the UART, in order of time. */
const struct timed_byte *world_serial_bytes(const struct world *world, size_t *count);
void world_map_state(struct world *world, struct state_map *map);

/* Both lists end in a NULL name, and are empty without a sensor. */
const struct quantity *world_inputs(const struct world *world);
const struct quantity *world_outputs(const struct world *world);

int32_t world_input(const struct world *world, size_t index);
/* The value is clamped to the input's range. */
void world_set_input(struct world *world, size_t index, int32_t value);
/* "NAME=VALUE", as a user types it. */
bool world_assign(struct world *world, const char *assignment, struct error *error);
/* Gives every input a seeded random value within its ordinary spread. */
void world_vary_inputs(struct world *world, uint64_t seed);
/* Queues raw bytes on the data bus, in place of those that the sensor makes from its inputs. */
bool world_feed(struct world *world, const uint8_t *bytes, size_t count, struct error *error);

/* False until the firmware has reported it. */
bool world_output(const struct world *world, size_t index, int32_t *value);
bool world_read_output(const struct world *world, const char *name, int32_t *value,
                       struct error *error);
/* The single signals at a world time, as the LINE_ bits of firmware/apps/wiring.h. */
uint8_t world_lines(struct world *world, uint64_t time);
/* Copies up to `room` of the bytes that wait on the data bus, and returns how many it copied. */
size_t world_waiting_bytes(const struct world *world, uint8_t *bytes, size_t room);
