#include "firmware/secure/partition.h"

#include "firmware/runtime/stm32l552/memory_map.h"
#include "firmware/secure/entry.h"
#include "firmware/secure/registers.h"

enum mpu_region { MPU_CODE, MPU_RAM, MPU_DMA, MPU_FIRST_PORT };
enum mpu_attributes { ATTRIBUTES_DEVICE, ATTRIBUTES_MEMORY };
enum { MAIR_UNCACHED_MEMORY = 0x44, PENDSV_PRIORITY = 0x40 };

static const enum gpio_port application_ports[] = {GPIO_A, GPIO_C, GPIO_G};

static void open_in_sau(uint32_t index, uint32_t start, uint32_t end, uint32_t kind)
{
    SAU_RNR = index;
    SAU_RBAR = start;
    SAU_RLAR = (end - REGION_GRAIN) | kind | REGION_ENABLE;
}

static void map_in_mpu(uint32_t index, uint32_t start, uint32_t end, uint32_t access,
                       enum mpu_attributes attributes)
{
    MPU_NS_RNR = index;
    MPU_NS_RBAR = start | access;
    MPU_NS_RLAR = (end - REGION_GRAIN) | MPU_RLAR_ATTRIBUTES((uint32_t)attributes) | REGION_ENABLE;
}

static void map_device(uint32_t index, uint32_t start)
{
    map_in_mpu(index, start, start + DEVICE_BYTES, MPU_RBAR_READ_WRITE | MPU_RBAR_XN,
               ATTRIBUTES_DEVICE);
}

/* DMA passes neither the SAU nor the MPU, so the bus must refuse it too, and tell us. */
static void divide_bus(void)
{
    RCC_AHB1ENR |= RCC_AHB1ENR_GTZC | RCC_AHB1ENR_DMA1;
    for (uint32_t i = 0; i < SRAM1_BYTES / MPCBB_VCTR_BYTES; i++)
        MPCBB1_VCTR(i) = SRAM1_START + i * MPCBB_VCTR_BYTES < NONSECURE_RAM_START ? UINT32_MAX : 0;
    for (uint32_t i = 0; i < SRAM2_BYTES / MPCBB_VCTR_BYTES; i++)
        MPCBB2_VCTR(i) = 0;
    TZSC_SECCFGR1 = TZSC_SECCFGR1_LPUART1;
    RCC_SECCFGR = RCC_SECCFGR_ALL;
    PWR_SECCFGR = PWR_SECCFGR_ALL;
    FLASH_PRIVCFGR = FLASH_PRIVCFGR_PRIV;

    TZIC_IER1 = TZIC_IER1_ALL;
    TZIC_IER2 = TZIC_IER2_ALL;
    TZIC_IER3 = TZIC_IER3_ALL;
    NVIC_ISER(IRQ_GTZC) = NVIC_BIT(IRQ_GTZC);
}

static void give_devices(void)
{
    for (uint32_t i = 0; i < sizeof application_ports / sizeof application_ports[0]; i++) {
        enum gpio_port port = application_ports[i];
        RCC_AHB2ENR |= RCC_AHB2ENR_GPIO(port);
        GPIO_SECCFGR(port) = port == GPIO_G ? BIT(LPUART_TX_PIN) | BIT(LPUART_RX_PIN) : 0;
        map_device(MPU_FIRST_PORT + i, NONSECURE_GPIO(port));
    }
    map_device(MPU_DMA, NONSECURE_DMA1);
    NSACR = NSACR_FPU;
    CPACR_NS = CPACR_FPU;
}

void partition_init(void)
{
    /* Non-secure priorities, and the Non-secure PRIMASK with them, stay below PendSV's. */
    AIRCR = AIRCR_VECTKEY | AIRCR_PRIS | AIRCR_SYSRESETREQS;
    SHPR3 = SHPR3_PENDSV(PENDSV_PRIORITY);

    open_in_sau(0, GATEWAYS_START, GATEWAYS_END, SAU_RLAR_NSC);
    open_in_sau(1, NONSECURE_FLASH_START, NONSECURE_FLASH_END, 0);
    open_in_sau(2, NONSECURE_RAM_START, NONSECURE_RAM_END, 0);
    open_in_sau(3, NONSECURE_DEVICES_START, NONSECURE_DEVICES_END, 0);
    SAU_CTRL = REGION_ENABLE;

    divide_bus();
    give_devices();
    MPU_NS_MAIR0 = MAIR_UNCACHED_MEMORY << 8 * ATTRIBUTES_MEMORY;
    map_in_mpu(MPU_RAM, NONSECURE_RAM_START, NONSECURE_RAM_END, MPU_RBAR_READ_WRITE | MPU_RBAR_XN,
               ATTRIBUTES_MEMORY);
    MPU_NS_CTRL = REGION_ENABLE;
    synchronise();
}

bool partition_allows_region(uint32_t start, uint32_t end)
{
    return start == NONSECURE_FLASH_START && end > start && end <= NONSECURE_FLASH_END &&
           end % REGION_GRAIN == 0;
}

void partition_set_region(uint32_t start, uint32_t end)
{
    map_in_mpu(MPU_CODE, start, end, MPU_RBAR_READ_ONLY, ATTRIBUTES_MEMORY);
    synchronise();
}

/* The header is the application's own, and Secure code is about to copy what it names. */
static bool header_is_sound(const struct application_header *header, uint32_t region_end)
{
    bool in_ram = NONSECURE_RAM_START <= header->data_start &&
                  header->data_start <= header->data_end &&
                  header->data_end <= header->zeroed_end &&
                  header->zeroed_end <= header->stack_top && header->stack_top <= NONSECURE_RAM_END;
    uint32_t data_bytes = header->data_end - header->data_start;
    bool in_region = NONSECURE_FLASH_START <= header->data_image &&
                     header->data_image <= region_end &&
                     data_bytes <= region_end - header->data_image;
    return header->magic == APPLICATION_MAGIC && in_ram && (data_bytes == 0 || in_region) &&
           NONSECURE_FLASH_START <= header->entry && header->entry < region_end;
}

bool partition_run_application(uint32_t region_end)
{
    const struct application_header *header = memory_at(NONSECURE_FLASH_START);
    if (!header_is_sound(header, region_end))
        return false;
    __builtin_memcpy(memory_at(header->data_start), memory_at(header->data_image),
                     header->data_end - header->data_start);
    __builtin_memset(memory_at(header->data_end), 0, header->zeroed_end - header->data_end);
    entry_call_application(header->entry, header->stack_top, header->zeroed_end);
    return true;
}
