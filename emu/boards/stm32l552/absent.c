#include "emu/boards/stm32l552/board.h"

enum { BLOCK_BYTES = 0x400, SYSTEM_MEMORY = 0x0bf90000, SYSTEM_MEMORY_BYTES = 0x11000 };

/* From STM32_DEVICES. */
static const struct {
    uint32_t offset;
    const char *name;
} blocks[] = {
    {0x0000, "TIM2"},   {0x0400, "TIM3"},      {0x0800, "TIM4"},     {0x0c00, "TIM5"},
    {0x1000, "TIM6"},   {0x1400, "TIM7"},      {0x2800, "RTC"},      {0x2c00, "WWDG"},
    {0x3000, "IWDG"},   {0x3400, "TAMP"},      {0x3800, "SPI2"},     {0x3c00, "SPI3"},
    {0x4400, "USART2"}, {0x4800, "USART3"},    {0x4c00, "UART4"},    {0x5000, "UART5"},
    {0x5400, "I2C1"},   {0x5800, "I2C2"},      {0x5c00, "I2C3"},     {0x6000, "CRS"},
    {0x7400, "DAC1"},   {0x7800, "OPAMP"},     {0x7c00, "LPTIM1"},   {0x8400, "I2C4"},
    {0x9400, "LPTIM2"}, {0x9800, "LPTIM3"},    {0xa400, "FDCAN1"},   {0xac00, "SRAMCAN"},
    {0xd400, "USB"},    {0xd800, "USB_PMA"},   {0xdc00, "UCPD1"},    {0x10000, "SYSCFG"},
    {0x12c00, "TIM1"},  {0x13000, "SPI1"},     {0x13400, "TIM8"},    {0x13800, "USART1"},
    {0x14000, "TIM15"}, {0x14400, "TIM16"},    {0x14800, "TIM17"},   {0x15400, "SAI1"},
    {0x15800, "SAI2"},  {0x16000, "DFSDM1"},   {0x20800, "DMAMUX1"}, {0x23000, "CRC"},
    {0x24000, "TSC"},   {0x2f400, "EXTI"},     {0x2028000, "ADC"},   {0x20c0400, "HASH"},
    {0x20c0800, "RNG"}, {0x20c8000, "SDMMC1"}, {0x4020000, "FMC"},   {0x4021000, "OCTOSPI1"},
};

static const char *block_at(uint32_t address)
{
    if (address - SYSTEM_MEMORY < SYSTEM_MEMORY_BYTES)
        return "system memory";
    for (size_t i = 0; i < COUNT_OF(blocks); i++)
        if (address - STM32_DEVICES - blocks[i].offset < BLOCK_BYTES)
            return blocks[i].name;
    return NULL;
}

bool stm32_access_absent(struct stm32l552 *board, const struct armv8m_access *access)
{
    uint32_t address = access->address & ~flag_if(access->address >= STM32_DEVICES, STM32_ALIAS);
    const char *name = block_at(address);
    if (name && !access->by_debugger)
        stm32_warn(board, address & ~3U,
                   "%s: the register at offset %#x (%08x) is not modelled; it reads 0", name,
                   address % BLOCK_BYTES & ~3U, access->address);
    return name;
}

void stm32_warn_of_core_register(void *context, uint32_t address)
{
    stm32_warn(context, address & ~3U, "the core's register at %08x is not modelled; it reads 0",
               address);
}
