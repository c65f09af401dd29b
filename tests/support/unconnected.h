#pragma once

#include "peripherals/outside/pins.h"

/* Nothing wired: every input reads low. */
struct pins pins_unconnected(void);
