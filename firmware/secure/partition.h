/* What the Non-secure world may touch.
 *
 * The application runs unprivileged and no Non-secure handler ever runs, so nothing on that side
 * can reach the MPU, the interrupt masks or the system registers. Every fault, and SVC too,
 * escalates to the Secure HardFault. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

void partition_init(void);

/* Whether a range can be the attested region: it starts with Non-secure flash and fits the MPU. */
bool partition_allows_region(uint32_t start, uint32_t end);

/* Makes the region the only executable memory, and read-only. */
void partition_set_region(uint32_t start, uint32_t end);

/* Prepares RAM and calls the application. False at once if the region holds none. */
bool partition_run_application(uint32_t region_end);
