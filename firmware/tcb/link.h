/* The serial link to the verifier, polled. The UART is the application's too, so the TCB borrows
 * it: whatever was being sent is finished first, and the set-up is put back afterwards. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

struct uart_setup {
    uint16_t baud;
    uint8_t control;
    uint8_t status;
};

void link_open(struct uart_setup *application);
void link_close(const struct uart_setup *application);

void link_send(const void *bytes, size_t size);

/* False after half a second of silence. */
bool link_receive(void *bytes, size_t size);
