/* A DMA controller of eight channels, for transfers from memory to memory. Its transactions pass
 * neither the SAU nor an MPU: they are Secure only where a Secure channel says so, and the
 * TrustZone controller judges them by that. It has its own way through the bus, and does not slow
 * the core. */
#pragma once

#include "peripherals/stm32/access.h"

enum { STM32_DMA_CHANNELS = 8, STM32_DMA_ITEM_CYCLES = 5, STM32_DMA_MOST_ITEMS = 0x3ffff };

/* The first channel's registers, and bits of its CCR. */
enum { DMA_CCR = 0x08, DMA_CNDTR = 0x0c, DMA_CPAR = 0x10, DMA_CM0AR = 0x14 };
enum {
    DMA_CCR_EN = 1 << 0,
    DMA_CCR_PINC = 1 << 6,
    DMA_CCR_MINC = 1 << 7,
    DMA_CCR_WORDS = 2 << 8 | 2 << 10,
    DMA_CCR_MEM2MEM = 1 << 14,
};

struct dma_transaction {
    uint32_t address;
    uint32_t size;
    bool is_write;
    bool secure;
    bool privileged;
};

struct dma_master {
    void *context;
    /* False is a bus error. */
    bool (*transact)(void *context, const struct dma_transaction *transaction, uint32_t *value);
};

struct dma_channel {
    uint32_t control, left, peripheral, memory;
    uint32_t moved; /* items, since it was enabled */
};

struct stm32_dma {
    uint32_t flags; /* four a channel */
    struct dma_channel channels[STM32_DMA_CHANNELS];
    uint64_t next_event; /* when the next item moves, or NEVER */
};

void stm32_dma_reset(struct stm32_dma *dma);
void stm32_dma_advance(struct stm32_dma *dma, const struct dma_master *master, uint64_t cycle);
void stm32_dma_access(struct stm32_dma *dma, struct register_access *access, uint64_t cycle);
/* A bit for each channel that requests its interrupt. */
uint32_t stm32_dma_requests(const struct stm32_dma *dma);
