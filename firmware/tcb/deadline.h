/* Timer_A as the limit on the application's time between two reports. entry.S stops the count on
 * the way in and starts it on the way out. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

/* 0 is the default. */
void deadline_set(uint32_t cycles);
bool deadline_has_passed(void);
