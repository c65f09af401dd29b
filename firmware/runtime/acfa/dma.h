/* The DMA controller of the acfa board. Only the emulator has it: the FPGA ties the port off. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

#define DMA_SOURCE (*(volatile uint16_t *)0x0070)
#define DMA_DESTINATION (*(volatile uint16_t *)0x0072)
#define DMA_COUNT (*(volatile uint16_t *)0x0074)
#define DMA_CONTROL (*(volatile uint16_t *)0x0076)

enum {
    DMA_BUSY = 0x01,
    DMA_PRIORITY = 0x02, /* halt the CPU, rather than use the cycles that it leaves free */
    DMA_BYTES = 0x04,    /* rather than words */
    DMA_FIXED_SOURCE = 0x08,
    DMA_FIXED_DESTINATION = 0x10,
    DMA_INTERRUPT = 0x20, /* VECTOR_DMA, until DMA_DONE is cleared */
    DMA_DONE = 0x40,
    DMA_ERROR = 0x80, /* no memory answered */
};

/* DMA while the TCB runs resets the MCU, and a full log or the deadline may enter the TCB at any
 * time. Only a transfer with DMA_PRIORITY is sure to have ended by then. */
static inline void dma_start(volatile void *to, const volatile void *from, uint16_t count,
                             uint16_t options)
{
    DMA_SOURCE = (uintptr_t)from;
    DMA_DESTINATION = (uintptr_t)to;
    DMA_COUNT = count;
    __asm__ volatile("" ::: "memory");
    DMA_CONTROL = options | DMA_BUSY;
    __asm__ volatile("" ::: "memory");
}

static inline bool dma_is_busy(void)
{
    __asm__ volatile("" ::: "memory");
    return DMA_CONTROL & DMA_BUSY;
}
