#include "firmware/secure/clock.h"

#include "firmware/secure/registers.h"

enum { FLASH_WAIT_STATES = 5, SETTLING_READS = 64, SHORTEST_PERIOD = 1000 };

static uint32_t cycles_left; /* after the period that is running */

/* 16 MHz / 4 * 55 / 2, as in the prototype. The instruction cache stays off, also as there. */
void clock_init(void)
{
    RCC_APB1ENR1 |= RCC_APB1ENR1_PWR;
    PWR_CR1 &= ~PWR_CR1_VOS;
    while (PWR_SR2 & PWR_SR2_VOSF) {
    }
    FLASH_ACR = FLASH_WAIT_STATES;

    RCC_CR |= RCC_CR_HSION;
    while (!(RCC_CR & RCC_CR_HSIRDY)) {
    }
    RCC_PLLCFGR = RCC_PLLCFGR_HSI | RCC_PLLCFGR_M(4) | RCC_PLLCFGR_N(55) | RCC_PLLCFGR_REN;
    RCC_CR |= RCC_CR_PLLON;
    while (!(RCC_CR & RCC_CR_PLLRDY)) {
    }

    /* The way to more than 80 MHz is by a microsecond at half of it. */
    RCC_CFGR = RCC_CFGR_HPRE_HALF | RCC_CFGR_SW_PLL;
    for (int settled = 0; settled < SETTLING_READS;)
        settled += (RCC_CFGR & RCC_CFGR_SWS_PLL) == RCC_CFGR_SWS_PLL;
    RCC_CFGR = RCC_CFGR_SW_PLL;
}

void timer_start(uint32_t cycles)
{
    uint32_t period = cycles < SYST_MAX_PERIOD ? cycles : SYST_MAX_PERIOD;
    timer_stop();
    cycles_left = cycles - period;
    SYST_RVR = (period < SHORTEST_PERIOD ? SHORTEST_PERIOD : period) - 1;
    SYST_CVR = 0;
    SYST_CSR = SYST_CSR_RUN;
}

void timer_stop(void)
{
    SYST_CSR = 0;
    ICSR = ICSR_PENDSTCLR;
}

bool timer_tick(void)
{
    if (cycles_left == 0) {
        timer_stop();
        return true;
    }
    timer_start(cycles_left);
    return false;
}

bool timer_poll(void)
{
    return (ICSR & ICSR_PENDSTSET) && timer_tick();
}
