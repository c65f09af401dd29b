/* LPUART1, the link to the verifier. Interrupts must be disabled: they only end the core's sleep.
 */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

void serial_init(void);

/* The timer must be stopped. */
void serial_send(const void *bytes, size_t size);

/* False if the timer runs out first. */
bool serial_receive(void *bytes, size_t size);
