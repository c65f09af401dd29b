/* A one-channel controller on openMSP430's DMA port. The prototype ties that port off, so the
 * registers are ours; the port's rules are the core's.
 *
 * Each unit takes a read and then a write, one cycle each when the memory is free. The board
 * arbitrates: it asks for the pending request, and completes it in a cycle in which the CPU is not
 * using the same memory. With DMA_PRIORITY the CPU halts after its current instruction. */
#pragma once

#include "peripherals/msp430/register_write.h"

enum {
    DMA_SOURCE = 0x70,
    DMA_DESTINATION = 0x72,
    DMA_COUNT = 0x74,
    DMA_CONTROL = 0x76,
    DMA_END = 0x78
};

enum dma_control {
    DMA_BUSY = 0x01, /* write 1 to start, 0 to stop */
    DMA_PRIORITY = 0x02,
    DMA_BYTES = 0x04,
    DMA_FIXED_SOURCE = 0x08,
    DMA_FIXED_DESTINATION = 0x10,
    DMA_INTERRUPT = 0x20,
    DMA_DONE = 0x40,
    DMA_ERROR = 0x80, /* no memory answered */
};

struct msp430_dma {
    uint16_t source;
    uint16_t destination;
    uint16_t count;
    uint16_t control;
    uint16_t data;
    bool has_data;
    uint64_t cycle; /* the first in which the pending request can be served */
};

struct dma_request {
    uint16_t address;
    bool is_write;
    bool byte;
};

uint16_t dma_read(const struct msp430_dma *dma, uint16_t address);
void dma_write(struct msp430_dma *dma, struct register_write write);

struct dma_request dma_pending(const struct msp430_dma *dma);
/* `data` is what a read returned. */
void dma_complete(struct msp430_dma *dma, uint16_t data);
void dma_fail(struct msp430_dma *dma);

static inline bool dma_is_busy(const struct msp430_dma *dma)
{
    return dma->control & DMA_BUSY;
}

static inline bool dma_halts_cpu(const struct msp430_dma *dma)
{
    return dma_is_busy(dma) && dma->control & DMA_PRIORITY;
}

static inline bool dma_requests(const struct msp430_dma *dma)
{
    return dma->control & DMA_INTERRUPT && dma->control & DMA_DONE;
}
