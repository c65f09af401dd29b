#include "firmware/secure/serial.h"

#include "firmware/protocol/protocol.h"
#include "firmware/secure/clock.h"
#include "firmware/secure/registers.h"

#define MODE_MASK 3u
#define MODE_ALTERNATE 2u
#define FUNCTION_LPUART1 8u

static void connect_pin(unsigned pin)
{
    uint32_t others = GPIO_MODER(GPIO_G) & ~GPIO_MODER_FIELD(pin, MODE_MASK);
    GPIO_MODER(GPIO_G) = others | GPIO_MODER_FIELD(pin, MODE_ALTERNATE);
}

void serial_init(void)
{
    RCC_AHB2ENR |= RCC_AHB2ENR_GPIO(GPIO_G);
    RCC_APB1ENR2 |= RCC_APB1ENR2_LPUART1;
    PWR_CR2 |= PWR_CR2_IOSV; /* port G has its own supply */
    GPIO_AFRL(GPIO_G) = GPIO_AFR_FIELD(LPUART_TX_PIN, FUNCTION_LPUART1);
    GPIO_AFRH(GPIO_G) = GPIO_AFR_FIELD(LPUART_RX_PIN, FUNCTION_LPUART1);
    connect_pin(LPUART_TX_PIN);
    connect_pin(LPUART_RX_PIN);

    LPUART_BRR = (uint32_t)(256ull * CLOCK_HZ / WIRE_BAUD);
    LPUART_CR1 = LPUART_CR1_ON;
    NVIC_ISER(IRQ_LPUART1) = NVIC_BIT(IRQ_LPUART1);
}

static void wake_on(uint32_t flag)
{
    LPUART_CR1 = LPUART_CR1_ON | flag;
    NVIC_ICPR(IRQ_LPUART1) = NVIC_BIT(IRQ_LPUART1);
}

/* The line is level-sensitive, so a flag that is set makes the interrupt pending again. */
static void sleep_until_flag(void)
{
    NVIC_ICPR(IRQ_LPUART1) = NVIC_BIT(IRQ_LPUART1);
    sleep_until_interrupt();
}

void serial_send(const void *bytes, size_t size)
{
    const uint8_t *next = bytes;
    wake_on(LPUART_TXE);
    while (size > 0) {
        sleep_until_flag();
        if (LPUART_ISR & LPUART_TXE) {
            LPUART_TDR = *next++;
            size--;
        }
    }
    wake_on(0);
}

bool serial_receive(void *bytes, size_t size)
{
    uint8_t *next = bytes;
    wake_on(LPUART_RXNE);
    while (size > 0 && !timer_poll()) {
        sleep_until_flag();
        uint32_t status = LPUART_ISR;
        if (status & LPUART_ORE)
            LPUART_ICR = LPUART_ORE;
        if (status & LPUART_RXNE) {
            *next++ = (uint8_t)LPUART_RDR;
            size--;
        }
    }
    wake_on(0);
    return size == 0;
}
