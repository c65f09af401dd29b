/* Time is a uint64_t count of cycles since power-on. */
#pragma once

#include <stdint.h>

/* The cycle of an event that will not come. */
#define NEVER UINT64_MAX
