/* openMSP430's simple UART: 8N1, one bit every BAUD + 1 clocks, one byte of buffer each way. It is
 * modelled by frames, not bits. The far end keeps to the UART's own rate, and waits while it is
 * disabled. */
#pragma once

#include "peripherals/msp430/clock.h"
#include "peripherals/outside/serial_line.h"

enum { UART_START = 0x80, UART_END = 0x88 };

struct uart_output {
    void *context;
    void (*sent)(void *context, uint8_t byte, uint64_t cycle);
};

struct msp430_uart {
    uint8_t control;
    uint8_t pending; /* the upper half of the status register */
    uint8_t baud[2];
    uint8_t to_send;
    uint8_t sending;
    uint8_t received;
    uint64_t next_event;
    uint64_t queued_at;      /* when `to_send` was written, until it starts; or NEVER */
    uint64_t sent_at;        /* when the frame going out will have ended, or NEVER */
    uint64_t line_free_at;   /* when the far end can start its next frame */
    uint64_t receiving_from; /* these two describe the frame coming in, or are NEVER */
    uint64_t received_at;
    struct serial_line line;
};

/* Bytes still on the line stay there. */
void uart_reset(struct msp430_uart *uart);
void uart_advance(struct msp430_uart *uart, const struct msp430_clock *clock,
                  const struct uart_output *output, uint64_t cycle);
/* False if the line is full. */
bool uart_offer(struct msp430_uart *uart, const struct msp430_clock *clock, uint8_t byte,
                uint64_t cycle);

/* Advance to the access first: to its cycle for a read, and to the one after for a write. */
uint16_t uart_read(const struct msp430_uart *uart, uint16_t address, uint64_t cycle);
void uart_write(struct msp430_uart *uart, const struct msp430_clock *clock,
                struct register_write write);

bool uart_is_enabled(const struct msp430_uart *uart);
/* The first cycle from `cycle` on in which a register may read differently, unless it is written.
 */
uint64_t uart_steady_until(const struct msp430_uart *uart, uint64_t cycle);

static inline bool uart_is_sending(const struct msp430_uart *uart)
{
    return uart->sent_at != NEVER || uart->queued_at != NEVER;
}

bool uart_requests_receive(const struct msp430_uart *uart);
bool uart_requests_transmit(const struct msp430_uart *uart);
void uart_acknowledge_receive(struct msp430_uart *uart);
void uart_acknowledge_transmit(struct msp430_uart *uart);
