#include "emu/boards/stm32l552/board.h"

#define CORE_REGISTERS 0xe0000000U

/* Whole words where it can, since most device registers take nothing else. */
static uint32_t widest_unit(uint32_t address, size_t left)
{
    return address % 4 == 0 && left >= 4 ? 4 : address % 2 == 0 && left >= 2 ? 2 : 1;
}

static uint32_t gather(const uint8_t *bytes, uint32_t size)
{
    uint32_t value = 0;
    while (size--)
        value = value << 8 | bytes[size];
    return value;
}

static void scatter(uint8_t *bytes, uint32_t size, uint32_t value)
{
    for (uint32_t i = 0; i < size; i++)
        bytes[i] = (uint8_t)(value >> 8 * i);
}

static bool access_as_debugger(struct stm32l552 *board, uint32_t address, uint32_t size,
                               bool is_write, uint32_t *value)
{
    struct armv8m_access access = {address, size, is_write, true, true, true};
    uint8_t *storage = stm32_storage(board, address);
    if (address >= CORE_REGISTERS)
        return armv8m_debug_access(&board->cpu, &access, value);
    if (!storage)
        return stm32_transact(board, &access, value, false);
    if (is_write)
        scatter(storage, size, *value);
    else
        *value = gather(storage, size);
    return true;
}

bool stm32_peek(struct machine *machine, uint32_t address, uint8_t *bytes, size_t size)
{
    for (uint32_t unit, value = 0; size; address += unit, bytes += unit, size -= unit) {
        unit = widest_unit(address, size);
        if (!access_as_debugger(stm32_of(machine), address, unit, false, &value))
            return false;
        scatter(bytes, unit, value);
    }
    return true;
}

bool stm32_poke(struct machine *machine, uint32_t address, const uint8_t *bytes, size_t size)
{
    for (uint32_t unit; size; address += unit, bytes += unit, size -= unit) {
        unit = widest_unit(address, size);
        uint32_t value = gather(bytes, unit);
        if (!access_as_debugger(stm32_of(machine), address, unit, true, &value))
            break;
    }
    armv8m_invalidate(&stm32_of(machine)->cpu);
    return size == 0;
}

void stm32_store_as_program(struct machine *machine, uint32_t address, const uint8_t *bytes,
                            size_t size)
{
    for (uint32_t unit; size; address += unit, bytes += unit, size -= unit) {
        unit = widest_unit(address, size);
        if (!armv8m_store(&stm32_of(machine)->cpu, address, unit, gather(bytes, unit)))
            return;
    }
}

/* It programs DMA1's first channel by stores of the running code's own. */
void stm32_start_dma(struct machine *machine, uint32_t from, uint32_t to, uint32_t size)
{
    bool by_words = (from | to | size) % 4 == 0;
    const uint32_t stores[][2] = {
        {DMA_CCR, 0},
        {DMA_CPAR, from},
        {DMA_CM0AR, to},
        {DMA_CNDTR, by_words ? size / 4 : size},
        {DMA_CCR, DMA_CCR_EN | DMA_CCR_MEM2MEM | DMA_CCR_PINC | DMA_CCR_MINC |
                      flag_if(by_words, DMA_CCR_WORDS)},
    };
    for (size_t i = 0; i < COUNT_OF(stores); i++)
        if (!armv8m_store(&stm32_of(machine)->cpu, STM32_DMA1 + stores[i][0], 4, stores[i][1]))
            return;
}
