/* The core's clock, and one timer on the Secure SysTick. The timer is the application's deadline
 * while that runs, and the wait for an answer between slices. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

#define CLOCK_HZ 110000000u

void clock_init(void);

void timer_start(uint32_t cycles);
void timer_stop(void);
/* To be called at each SysTick. True once the time is up. */
bool timer_tick(void);
/* The same, for while interrupts are disabled. */
bool timer_poll(void);
