/* LPUART1 without its FIFOs: one byte of buffer each way. It is modelled by frames, not bits. The
 * far end keeps to the UART's own rate and format, and waits while the receiver is off. */
#pragma once

#include "peripherals/outside/serial_line.h"
#include "peripherals/stm32/access.h"

struct lpuart_output {
    void *context;
    void (*sent)(void *context, uint8_t byte, uint64_t cycle);
};

struct lpuart {
    uint32_t cr1, cr2, cr3, brr, presc, isr, tdr;
    uint8_t sending, received;
    uint32_t kernel_hz, core_hz;
    uint64_t frame_cycles; /* 0 while it has no baud rate */

    uint64_t next_event;
    uint64_t sent_at;      /* when the frame going out ends, or NEVER */
    uint64_t received_at;  /* when the frame coming in ends, or NEVER */
    uint64_t line_free_at; /* when the far end can start its next frame */
    struct serial_line line;
};

/* Bytes still on the line stay there. */
void lpuart_reset(struct lpuart *uart);
void lpuart_advance(struct lpuart *uart, const struct lpuart_output *output, uint64_t cycle);
/* False if the line is full. */
bool lpuart_offer(struct lpuart *uart, uint8_t byte, uint64_t cycle);

/* Advance to the cycle first. A frame keeps the rate that it started with. */
void lpuart_access(struct lpuart *uart, struct register_access *access, uint64_t cycle);
void lpuart_set_clocks(struct lpuart *uart, uint32_t kernel_hz, uint32_t core_hz, uint64_t cycle);

bool lpuart_requests(const struct lpuart *uart);
/* Whether a byte from outside would make it request an interrupt. */
bool lpuart_awaits_input(const struct lpuart *uart);
