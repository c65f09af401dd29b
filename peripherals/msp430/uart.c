#include "peripherals/msp430/uart.h"

#include <stddef.h>
#include <string.h>

#include "emu/core/bytes.h"
#include "emu/core/memory.h"

enum { CONTROL = 0x80, STATUS, BAUD_LOW, BAUD_HIGH, DATA_TX };
enum { ENABLE = 0x01, USE_SMCLK = 0x02, CONTROL_BITS = 0x73 };
enum { RX_BUSY = 0x01, TX_BUSY = 0x04, TX_FULL = 0x08 };
/* Each pending bit has its interrupt enable at the same place in the control register. */
enum { RX_DONE = 0x10, RX_OVERFLOW = 0x20, TX_DONE = 0x40, TX_EMPTY = 0x80 };

enum { FRAME_BITS = 10, DATA_BITS = 8, RX_FILTER_CYCLES = 4 };

static unsigned bit_clocks(const struct msp430_uart *uart)
{
    return load_le16(uart->baud) + 1U;
}

/* A frame keeps the SMCLK rate that it started with. */
static uint64_t after_clocks(const struct msp430_uart *uart, const struct msp430_clock *clock,
                             uint64_t start, uint64_t clocks)
{
    return start + (uart->control & USE_SMCLK ? clocks << clock->spans[0].shift : clocks);
}

static void start_receiving(struct msp430_uart *uart, const struct msp430_clock *clock)
{
    uint64_t sent = serial_line_next(&uart->line);
    if (uart->received_at != NEVER || sent == NEVER || !(uart->control & ENABLE))
        return;
    uint64_t edge = MAX(sent, uart->line_free_at);
    unsigned bit = bit_clocks(uart);
    uart->line_free_at = after_clocks(uart, clock, edge, FRAME_BITS * bit);
    uart->receiving_from = edge + RX_FILTER_CYCLES;
    /* The byte is complete in the middle of its last data bit. */
    uart->received_at =
        after_clocks(uart, clock, uart->receiving_from, (bit + 1) / 2 + DATA_BITS * bit) + 1;
}

static void plan(struct msp430_uart *uart, const struct msp430_clock *clock)
{
    start_receiving(uart, clock);
    bool starts = uart->sent_at == NEVER && uart->queued_at != NEVER;
    uart->next_event = MIN(uart->received_at, starts ? uart->queued_at + 1 : uart->sent_at);
}

static void finish_receiving(struct msp430_uart *uart)
{
    uart->received = serial_line_take(&uart->line);
    uart->pending |= uart->pending & RX_DONE ? RX_OVERFLOW : RX_DONE;
    uart->received_at = uart->receiving_from = NEVER;
}

static void start_sending(struct msp430_uart *uart, const struct msp430_clock *clock)
{
    if (uart->control & ENABLE)
        uart->sent_at =
            after_clocks(uart, clock, uart->queued_at + 1, FRAME_BITS * bit_clocks(uart)) + 1;
    uart->sending = uart->to_send;
    uart->queued_at = NEVER;
}

static void finish_sending(struct msp430_uart *uart, const struct uart_output *output)
{
    uint64_t cycle = uart->sent_at;
    uart->pending |= uart->queued_at == NEVER ? TX_DONE | TX_EMPTY : TX_DONE;
    uart->queued_at = MAX(uart->queued_at, cycle);
    uart->sent_at = NEVER;
    output->sent(output->context, uart->sending, cycle);
}

void uart_advance(struct msp430_uart *uart, const struct msp430_clock *clock,
                  const struct uart_output *output, uint64_t cycle)
{
    while (uart->next_event <= cycle) {
        if (uart->next_event == uart->received_at)
            finish_receiving(uart);
        else if (uart->sent_at == NEVER)
            start_sending(uart, clock);
        else
            finish_sending(uart, output);
        plan(uart, clock);
    }
}

void uart_reset(struct msp430_uart *uart)
{
    memset(uart, 0, offsetof(struct msp430_uart, line));
    uart->next_event = uart->queued_at = uart->sent_at = NEVER;
    uart->receiving_from = uart->received_at = NEVER;
}

bool uart_offer(struct msp430_uart *uart, const struct msp430_clock *clock, uint8_t byte,
                uint64_t cycle)
{
    bool taken = serial_line_send(&uart->line, byte, cycle);
    plan(uart, clock);
    return taken;
}

uint16_t uart_read(const struct msp430_uart *uart, uint16_t address, uint64_t cycle)
{
    unsigned status = uart->pending | (uart->receiving_from <= cycle ? RX_BUSY : 0) |
                      (uart->sent_at != NEVER ? TX_BUSY : 0) |
                      (uart->queued_at != NEVER ? TX_BUSY | TX_FULL : 0);
    switch (address) {
    case CONTROL: return (uint16_t)(status << 8 | uart->control);
    case BAUD_LOW: return load_le16(uart->baud);
    case DATA_TX: return (uint16_t)(uart->received << 8 | uart->to_send);
    default: return 0;
    }
}

bool uart_is_enabled(const struct msp430_uart *uart)
{
    return uart->control & ENABLE;
}

uint64_t uart_steady_until(const struct msp430_uart *uart, uint64_t cycle)
{
    return MIN(uart->next_event, uart->receiving_from > cycle ? uart->receiving_from : NEVER);
}

static void write_control(struct msp430_uart *uart, uint8_t value, uint64_t cycle)
{
    if (!(uart->control & ENABLE))
        uart->line_free_at = cycle;
    uart->control = value & CONTROL_BITS;
    if (!(value & ENABLE)) {
        uart->sent_at = uart->receiving_from = uart->received_at = NEVER;
        uart->queued_at = MAX(uart->queued_at, cycle);
    }
}

void uart_write(struct msp430_uart *uart, const struct msp430_clock *clock,
                struct register_write write)
{
    uint8_t byte;
    if (register_write_byte(write, CONTROL, &byte))
        write_control(uart, byte, write.cycle + 1);
    if (register_write_byte(write, STATUS, &byte))
        uart->pending &= (uint8_t)~byte;
    register_write_byte(write, BAUD_LOW, &uart->baud[0]);
    register_write_byte(write, BAUD_HIGH, &uart->baud[1]);
    if (register_write_byte(write, DATA_TX, &uart->to_send))
        uart->queued_at = write.cycle + 1;
    plan(uart, clock);
}

bool uart_requests_receive(const struct msp430_uart *uart)
{
    return uart->pending & uart->control & (RX_DONE | RX_OVERFLOW);
}

bool uart_requests_transmit(const struct msp430_uart *uart)
{
    return uart->pending & uart->control & TX_DONE;
}

void uart_acknowledge_receive(struct msp430_uart *uart)
{
    uart->pending &= (uint8_t)~RX_DONE;
}

void uart_acknowledge_transmit(struct msp430_uart *uart)
{
    uart->pending &= (uint8_t)~TX_DONE;
}
