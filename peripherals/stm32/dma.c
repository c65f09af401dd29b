#include "peripherals/stm32/dma.h"

#include "emu/armv8m/bits.h"
#include "emu/core/cycle.h"
#include "emu/core/memory.h"

enum { ISR = 0x00, IFCR = 0x04, CHANNEL_BYTES = 0x14 };
enum { FROM_MEMORY = 1 << 4, SECM = 1 << 17, SSEC = 1 << 18, DSEC = 1 << 19 };
enum { PRIV = 1 << 20, SETTINGS = 0x1fff0 };
/* A channel's flags. The last three have their interrupt enables at the same places in CCR. */
enum { GLOBAL = 1, COMPLETE = 2, HALF = 4, FAILED = 8, EVENTS = 0xe, FLAG_BITS = 4 };

void stm32_dma_reset(struct stm32_dma *dma)
{
    *dma = (struct stm32_dma){.next_event = NEVER};
}

static uint32_t priority(const struct dma_channel *channel)
{
    return bits(channel->control, 13, 12);
}

/* Of equals, the first wins. */
static struct dma_channel *most_urgent(struct stm32_dma *dma)
{
    struct dma_channel *winner = NULL;
    for (unsigned i = 0; i < STM32_DMA_CHANNELS; i++) {
        struct dma_channel *channel = &dma->channels[i];
        bool is_ready =
            channel->control & DMA_CCR_EN && channel->control & DMA_CCR_MEM2MEM && channel->left;
        if (is_ready && (!winner || priority(channel) > priority(winner)))
            winner = channel;
    }
    return winner;
}

static struct dma_transaction transaction_of(const struct dma_channel *channel, bool is_write)
{
    uint32_t control = channel->control;
    bool is_memory = is_write == !(control & FROM_MEMORY);
    uint32_t size = 1U << MIN(is_memory ? bits(control, 11, 10) : bits(control, 9, 8), 2);
    uint32_t step = flag_if(control & (is_memory ? DMA_CCR_MINC : DMA_CCR_PINC), size);
    uint32_t start = is_memory ? channel->memory : channel->peripheral;
    return (struct dma_transaction){
        .address = (start + step * channel->moved) & ~(size - 1),
        .size = size,
        .is_write = is_write,
        .secure = control & SECM && control & (is_write ? DSEC : SSEC),
        .privileged = control & PRIV,
    };
}

/* Gives the flags that it raises. */
static uint32_t move_item(struct dma_channel *channel, const struct dma_master *master)
{
    struct dma_transaction read = transaction_of(channel, false);
    struct dma_transaction write = transaction_of(channel, true);
    uint32_t value = 0;
    uint32_t left = --channel->left;
    uint32_t moved = ++channel->moved;
    if (!master->transact(master->context, &read, &value) ||
        !master->transact(master->context, &write, &value)) {
        channel->control &= ~(uint32_t)DMA_CCR_EN;
        return FAILED;
    }
    return flag_if(left == 0, COMPLETE) | flag_if(moved == (moved + left) / 2, HALF);
}

void stm32_dma_advance(struct stm32_dma *dma, const struct dma_master *master, uint64_t cycle)
{
    while (dma->next_event <= cycle) {
        struct dma_channel *channel = most_urgent(dma);
        uint64_t following = dma->next_event + STM32_DMA_ITEM_CYCLES;
        if (channel) {
            uint32_t raised = move_item(channel, master);
            dma->flags |= flag_if(raised, raised | GLOBAL) << FLAG_BITS * (channel - dma->channels);
        }
        dma->next_event = most_urgent(dma) ? following : NEVER;
    }
}

static bool may_use(const struct dma_channel *channel, const struct register_access *access)
{
    return (access->secure || !(channel->control & SECM)) &&
           (access->privileged || !(channel->control & PRIV));
}

static void access_flags(struct stm32_dma *dma, struct register_access *access)
{
    uint32_t visible = 0;
    for (unsigned i = 0; i < STM32_DMA_CHANNELS; i++) {
        unsigned shift = FLAG_BITS * i;
        if (!may_use(&dma->channels[i], access))
            continue;
        visible |= low_mask(FLAG_BITS) << shift;
        uint32_t cleared = flag_if(access->offset == IFCR, register_ones(access) >> shift);
        uint32_t events = dma->flags >> shift & EVENTS & ~(cleared & GLOBAL ? EVENTS : cleared);
        dma->flags = merge_bits(dma->flags, flag_if(events, events | GLOBAL) << shift,
                                low_mask(FLAG_BITS) << shift);
    }
    register_read_only(access, flag_if(access->offset == ISR, dma->flags & visible));
}

static void access_channel(struct dma_channel *channel, uint32_t offset,
                           struct register_access *access)
{
    uint32_t while_off = flag_if(!(channel->control & DMA_CCR_EN), UINT32_MAX);
    uint32_t attributes =
        flag_if(access->secure, SECM | SSEC | DSEC) | flag_if(access->privileged, PRIV);
    switch (offset) {
    case DMA_CCR:
        register_plain(access, &channel->control,
                       DMA_CCR_EN | EVENTS | (while_off & (SETTINGS | attributes)));
        channel->moved &= ~while_off;
        if (register_ones(access) & DMA_CCR_EN && !(channel->control & DMA_CCR_MEM2MEM))
            access->unmodelled = "a transfer that waits for a device's requests";
        break;
    case DMA_CNDTR: register_plain(access, &channel->left, while_off & STM32_DMA_MOST_ITEMS); break;
    case DMA_CPAR: register_plain(access, &channel->peripheral, while_off); break;
    case DMA_CM0AR: register_plain(access, &channel->memory, while_off); break;
    default: access->unmodelled = "CM1AR";
    }
}

void stm32_dma_access(struct stm32_dma *dma, struct register_access *access, uint64_t cycle)
{
    uint32_t index = (access->offset - DMA_CCR) / CHANNEL_BYTES;
    if (access->offset <= IFCR)
        access_flags(dma, access);
    else if (index >= STM32_DMA_CHANNELS)
        register_unmodelled(access, NULL);
    else if (may_use(&dma->channels[index], access))
        access_channel(&dma->channels[index], access->offset - index * CHANNEL_BYTES, access);
    else
        access->illegal = !access->secure && dma->channels[index].control & SECM;
    if (dma->next_event == NEVER && most_urgent(dma))
        dma->next_event = cycle + STM32_DMA_ITEM_CYCLES;
}

uint32_t stm32_dma_requests(const struct stm32_dma *dma)
{
    uint32_t requests = 0;
    for (unsigned i = 0; dma->flags && i < STM32_DMA_CHANNELS; i++)
        requests |=
            flag_if(dma->flags >> FLAG_BITS * i & dma->channels[i].control & EVENTS, 1U << i);
    return requests;
}
