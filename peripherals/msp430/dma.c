#include "peripherals/msp430/dma.h"

static void finish(struct msp430_dma *dma, unsigned outcome)
{
    dma->control = (uint16_t)((dma->control & ~(unsigned)DMA_BUSY) | outcome);
}

uint16_t dma_read(const struct msp430_dma *dma, uint16_t address)
{
    switch (address) {
    case DMA_SOURCE: return dma->source;
    case DMA_DESTINATION: return dma->destination;
    case DMA_COUNT: return dma->count;
    default: return dma->control;
    }
}

void dma_write(struct msp430_dma *dma, struct register_write write)
{
    switch (write.address) {
    case DMA_SOURCE: dma->source = write.value; break;
    case DMA_DESTINATION: dma->destination = write.value; break;
    case DMA_COUNT: dma->count = write.value; break;
    default:
        dma->control = write.value & 0xff;
        dma->has_data = false;
        dma->cycle = write.cycle + 1;
    }
    if (dma_is_busy(dma) && dma->count == 0)
        finish(dma, DMA_DONE);
}

struct dma_request dma_pending(const struct msp430_dma *dma)
{
    return (struct dma_request){dma->has_data ? dma->destination : dma->source, dma->has_data,
                                dma->control & DMA_BYTES};
}

void dma_complete(struct msp430_dma *dma, uint16_t data)
{
    dma->has_data = !dma->has_data;
    dma->data = data;
    if (dma->has_data || !dma_is_busy(dma))
        return;
    uint16_t size = dma->control & DMA_BYTES ? 1 : 2;
    if (!(dma->control & DMA_FIXED_SOURCE))
        dma->source += size;
    if (!(dma->control & DMA_FIXED_DESTINATION))
        dma->destination += size;
    if (--dma->count == 0)
        finish(dma, DMA_DONE);
}

void dma_fail(struct msp430_dma *dma)
{
    finish(dma, DMA_DONE | DMA_ERROR);
}
