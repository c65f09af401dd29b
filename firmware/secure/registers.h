/* The registers of the Cortex-M33 and the STM32L552 that the Secure world uses, at their Secure
 * addresses. Names follow Arm's and ST's manuals. */
#pragma once

#include <stdint.h>

static inline void *memory_at(uint32_t address)
{
    return (void *)(uintptr_t)address; /* NOLINT(performance-no-int-to-ptr): it is the hardware's */
}

#define REGISTER(address) (*(volatile uint32_t *)memory_at(address))
#define BIT(position) (1u << (position))

/* The core */

#define SYST_CSR REGISTER(0xe000e010)
#define SYST_CSR_RUN (BIT(0) | BIT(1) | BIT(2)) /* enabled, interrupting, on the core's clock */
#define SYST_RVR REGISTER(0xe000e014)
#define SYST_CVR REGISTER(0xe000e018)
#define SYST_MAX_PERIOD BIT(24)

#define NVIC_ISER(irq) REGISTER(0xe000e100 + (irq) / 32 * 4)
#define NVIC_ICER(irq) REGISTER(0xe000e180 + (irq) / 32 * 4)
#define NVIC_ICPR(irq) REGISTER(0xe000e280 + (irq) / 32 * 4)
#define NVIC_BIT(irq) BIT((irq) % 32)
enum { IRQ_GTZC = 8, IRQ_LPUART1 = 66 };

#define ICSR REGISTER(0xe000ed04)
#define ICSR_PENDSTCLR BIT(25)
#define ICSR_PENDSTSET BIT(26)
#define ICSR_PENDSVCLR BIT(27)
#define ICSR_PENDSVSET BIT(28)
#define AIRCR REGISTER(0xe000ed0c)
#define AIRCR_VECTKEY 0x05fa0000u
#define AIRCR_SYSRESETREQS BIT(3)
#define AIRCR_PRIS BIT(14)
#define SHPR3 REGISTER(0xe000ed20)
#define SHPR3_PENDSV(priority) ((priority) << 16)
#define NSACR REGISTER(0xe000ed8c)
#define NSACR_FPU (BIT(10) | BIT(11))
#define CPACR_NS REGISTER(0xe002ed88)
#define CPACR_FPU (0xfu << 20)
#define EXC_RETURN_SECURE_STACK BIT(6)

#define CFSR REGISTER(0xe000ed28)
#define CFSR_NS REGISTER(0xe002ed28)
#define CFSR_IACCVIOL BIT(0)
#define CFSR_DACCVIOL BIT(1)
#define CFSR_MMARVALID BIT(7)
#define CFSR_BFARVALID BIT(15)
#define CFSR_STACK_FAULTS (BIT(4) | BIT(12) | BIT(20)) /* MSTKERR, STKERR and STKOF */
#define CFSR_BUS_FAULTS 0x0000ff00u
#define CFSR_USAGE_FAULTS 0xffff0000u
#define MMFAR_NS REGISTER(0xe002ed34)
#define BFAR REGISTER(0xe000ed38)
#define SFSR REGISTER(0xe000ede4)
#define SFSR_INVEP BIT(0)
#define SFSR_AUVIOL BIT(3)
#define SFSR_SFARVALID BIT(6)
#define SFAR REGISTER(0xe000ede8)

#define SAU_CTRL REGISTER(0xe000edd0)
#define SAU_RNR REGISTER(0xe000edd8)
#define SAU_RBAR REGISTER(0xe000eddc)
#define SAU_RLAR REGISTER(0xe000ede0)
#define SAU_RLAR_NSC BIT(1)

#define MPU_NS_CTRL REGISTER(0xe002ed94)
#define MPU_NS_RNR REGISTER(0xe002ed98)
#define MPU_NS_RBAR REGISTER(0xe002ed9c)
#define MPU_NS_RLAR REGISTER(0xe002eda0)
#define MPU_NS_MAIR0 REGISTER(0xe002edc0)
#define MPU_RBAR_XN BIT(0)
#define MPU_RBAR_READ_WRITE (1u << 1)
#define MPU_RBAR_READ_ONLY (3u << 1)
#define MPU_RLAR_ATTRIBUTES(index) ((index) << 1)

/* Of the SAU and the MPU alike */
#define REGION_ENABLE BIT(0)
#define REGION_GRAIN 32u

/* Clocks and power */

#define RCC_CR REGISTER(0x50021000)
#define RCC_CR_HSION BIT(8)
#define RCC_CR_HSIRDY BIT(10)
#define RCC_CR_PLLON BIT(24)
#define RCC_CR_PLLRDY BIT(25)
#define RCC_CFGR REGISTER(0x50021008)
#define RCC_CFGR_SW_PLL 3u
#define RCC_CFGR_SWS_PLL (3u << 2)
#define RCC_CFGR_HPRE_HALF (8u << 4)
#define RCC_PLLCFGR REGISTER(0x5002100c)
#define RCC_PLLCFGR_HSI 2u
#define RCC_PLLCFGR_M(divider) (((divider)-1u) << 4)
#define RCC_PLLCFGR_N(factor) ((factor) << 8)
#define RCC_PLLCFGR_REN BIT(24)
#define RCC_AHB1ENR REGISTER(0x50021048)
#define RCC_AHB1ENR_DMA1 (BIT(0) | BIT(2)) /* with its request multiplexer */
#define RCC_AHB1ENR_GTZC BIT(22)
#define RCC_AHB2ENR REGISTER(0x5002104c)
#define RCC_AHB2ENR_GPIO(port) BIT(port)
#define RCC_APB1ENR1 REGISTER(0x50021058)
#define RCC_APB1ENR1_PWR BIT(28)
#define RCC_APB1ENR2 REGISTER(0x5002105c)
#define RCC_APB1ENR2_LPUART1 BIT(0)
#define RCC_SECCFGR REGISTER(0x500210b8)
#define RCC_SECCFGR_ALL 0x1fffu

#define PWR_CR1 REGISTER(0x50007000)
#define PWR_CR1_VOS (3u << 9)
#define PWR_CR2 REGISTER(0x50007004)
#define PWR_CR2_IOSV BIT(9)
#define PWR_SR2 REGISTER(0x50007014)
#define PWR_SR2_VOSF BIT(10)
#define PWR_SECCFGR REGISTER(0x50007078)
#define PWR_SECCFGR_ALL 0xf1fu

#define FLASH_ACR REGISTER(0x50022000)
#define FLASH_PRIVCFGR REGISTER(0x500220c4)
#define FLASH_PRIVCFGR_PRIV BIT(0)

/* The TrustZone controller */

#define TZSC_SECCFGR1 REGISTER(0x50032410)
#define TZSC_SECCFGR1_LPUART1 BIT(21)
#define TZIC_IER1 REGISTER(0x50032800)
#define TZIC_IER1_ALL 0xffffffffu
#define TZIC_IER2 REGISTER(0x50032804)
#define TZIC_IER2_ALL 0x3fffffffu
#define TZIC_IER3 REGISTER(0x50032808)
#define TZIC_IER3_ALL 0xffu
#define MPCBB1_VCTR(index) REGISTER(0x50032d00 + 4 * (index))
#define MPCBB2_VCTR(index) REGISTER(0x50033100 + 4 * (index))
#define MPCBB_VCTR_BYTES 8192u
#define SRAM1_START 0x20000000u
#define SRAM1_BYTES (192u * 1024)
#define SRAM2_BYTES (64u * 1024)

/* Pins and the serial port */

enum gpio_port { GPIO_A = 0, GPIO_C = 2, GPIO_G = 6 };
#define GPIO_MODER(port) REGISTER(0x52020000 + DEVICE_BYTES * (port))
#define GPIO_MODER_FIELD(pin, mode) ((mode) << 2 * (pin))
#define GPIO_AFRL(port) REGISTER(0x52020020 + DEVICE_BYTES * (port))
#define GPIO_AFRH(port) REGISTER(0x52020024 + DEVICE_BYTES * (port))
#define GPIO_AFR_FIELD(pin, function) ((function) << (pin) % 8 * 4)
#define GPIO_SECCFGR(port) REGISTER(0x52020030 + DEVICE_BYTES * (port))

#define LPUART_CR1 REGISTER(0x50008000)
#define LPUART_CR1_ON (BIT(0) | BIT(2) | BIT(3)) /* with the receiver and the transmitter */
#define LPUART_BRR REGISTER(0x5000800c)
#define LPUART_ISR REGISTER(0x5000801c)
#define LPUART_ICR REGISTER(0x50008020)
#define LPUART_RDR REGISTER(0x50008024)
#define LPUART_TDR REGISTER(0x50008028)
/* Each has the same place as a flag and as that flag's interrupt enable or clear bit. */
#define LPUART_ORE BIT(3)
#define LPUART_RXNE BIT(5)
#define LPUART_TXE BIT(7)
enum { LPUART_TX_PIN = 7, LPUART_RX_PIN = 8 }; /* of port G */

/* As the Non-secure world addresses them */

#define DEVICE_BYTES 0x400u
#define NONSECURE_DEVICES_START 0x40000000u
#define NONSECURE_DEVICES_END 0x50000000u
#define NONSECURE_DMA1 0x40020000u
#define NONSECURE_GPIO(port) (0x42020000u + DEVICE_BYTES * (port))

static inline void interrupts_disable(void)
{
    __asm__ volatile("cpsid i" ::: "memory");
}

static inline void interrupts_enable(void)
{
    __asm__ volatile("cpsie i" ::: "memory");
}

/* A pending interrupt ends it even while interrupts are disabled. */
static inline void sleep_until_interrupt(void)
{
    __asm__ volatile("wfi" ::: "memory");
}

static inline void synchronise(void)
{
    __asm__ volatile("dsb\nisb" ::: "memory");
}
