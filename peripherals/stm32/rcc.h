/* Reset and clock control: the oscillators, the main PLL, the prescalers and the devices' clock
 * gates. Oscillators are ready, and the system clock switches, at once. */
#pragma once

#include "peripherals/stm32/access.h"

/* In the order of their ENR registers. */
enum rcc_bus { RCC_AHB1, RCC_AHB2, RCC_AHB3, RCC_APB1 = 4, RCC_APB1_2, RCC_APB2, RCC_BUSES };

/* A device's clock gate. */
#define RCC_GATE(bus, position) ((bus)*32 + (position))
enum {
    RCC_GATE_DMA1 = RCC_GATE(RCC_AHB1, 0),
    RCC_GATE_DMA2 = RCC_GATE(RCC_AHB1, 1),
    RCC_GATE_FLASH = RCC_GATE(RCC_AHB1, 8),
    RCC_GATE_GTZC = RCC_GATE(RCC_AHB1, 22),
    RCC_GATE_GPIOA = RCC_GATE(RCC_AHB2, 0), /* the other ports follow */
    RCC_GATE_PWR = RCC_GATE(RCC_APB1, 28),
    RCC_GATE_LPUART1 = RCC_GATE(RCC_APB1_2, 0),
    RCC_UNGATED = RCC_GATE(RCC_BUSES, 0),
};

struct rcc {
    uint32_t cr, icscr, cfgr, pllcfgr, ccipr1, ccipr2, bdcr, csr, crrcr, seccfgr;
    uint32_t enabled[RCC_BUSES];
    uint32_t secure_gates[RCC_BUSES]; /* those of Secure devices, which only Secure code may move */
};

void rcc_reset(struct rcc *rcc, bool by_software);
void rcc_access(struct rcc *rcc, struct register_access *access);
void rcc_secure_gate(struct rcc *rcc, unsigned gate, bool secure);

/* Never 0. */
uint32_t rcc_core_hz(const struct rcc *rcc);
/* 0 while its source is off. */
uint32_t rcc_lpuart_hz(const struct rcc *rcc);

static inline bool rcc_is_clocked(const struct rcc *rcc, unsigned gate)
{
    return gate == RCC_UNGATED || rcc->enabled[gate / 32] >> gate % 32 & 1;
}
