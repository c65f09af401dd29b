/* The STM32L552 board: a Cortex-M33 with TrustZone, its memories and its devices. The image holds
 * both worlds; the core starts at the Secure vector table. See docs/stm32l552.md. */
#pragma once

#include "emu/boards/machine.h"

/* Returns NULL if the image does not fit the memories or lock-step cannot start. */
struct machine *stm32l552_create(const struct machine_config *config, struct error *error);
