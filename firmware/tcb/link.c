#include "firmware/tcb/link.h"

#include "firmware/protocol/protocol.h"
#include "firmware/tcb/hardware.h"

enum { RX_FLAGS = UART_RX_PENDING | UART_RX_OVERFLOW, TX_FLAGS = UART_TX_PENDING | UART_TX_EMPTY };

/* A poll takes about 10 cycles, and a round is 65535 of them. */
enum { PATIENCE_ROUNDS = 8 };

static void finish_sending(void)
{
    while (UART_STATUS & UART_TX_BUSY) {
    }
}

void link_open(struct uart_setup *application)
{
    application->control = UART_CONTROL;
    application->baud = UART_BAUD;
    if (application->control & UART_ENABLE) {
        BCSCTL2 = 0; /* in case the UART runs from an SMCLK that was stopped */
        finish_sending();
    }
    application->status = UART_STATUS;

    UART_CONTROL = 0;
    UART_BAUD = CLOCK_HZ / WIRE_BAUD - 1;
    UART_STATUS = RX_FLAGS;
    UART_CONTROL = UART_ENABLE;
}

void link_close(const struct uart_setup *application)
{
    finish_sending();
    UART_CONTROL = 0;
    UART_STATUS = (uint8_t)(RX_FLAGS | (TX_FLAGS & ~application->status));
    UART_BAUD = application->baud;
    UART_CONTROL = application->control;
}

void link_send(const void *bytes, size_t size)
{
    for (const uint8_t *next = bytes; size > 0; size--) {
        while (UART_STATUS & UART_TX_FULL) {
        }
        UART_TX = *next++;
    }
}

static bool wait_for_byte(void)
{
    for (unsigned round = 0; round < PATIENCE_ROUNDS; round++)
        for (uint16_t polls = UINT16_MAX; polls > 0; polls--)
            if (UART_STATUS & UART_RX_PENDING)
                return true;
    return false;
}

bool link_receive(void *bytes, size_t size)
{
    for (uint8_t *next = bytes; size > 0; size--) {
        if (!wait_for_byte())
            return false;
        *next++ = UART_RX;
        UART_STATUS = RX_FLAGS;
    }
    return true;
}
