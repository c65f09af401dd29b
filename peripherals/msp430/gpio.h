/* Ports P1, P2, P3 and P5; the first two can interrupt. Inputs pass a two-stage synchroniser, and
 * an edge sets its flag one cycle after that. All times here are world time. */
#pragma once

#include "peripherals/msp430/register_write.h"
#include "peripherals/outside/pins.h"

enum { GPIO_START = 0x18, GPIO_END = 0x38, GPIO_PORTS = 5, GPIO_INTERRUPT_PORTS = 2 };

enum gpio_register {
    GPIO_IN,
    GPIO_OUT,
    GPIO_DIR,
    GPIO_IFG,
    GPIO_IES,
    GPIO_IE,
    GPIO_SEL,
    GPIO_REGISTERS
};

struct msp430_gpio {
    uint8_t registers[GPIO_PORTS][GPIO_REGISTERS];
    uint8_t levels[GPIO_INTERRUPT_PORTS]; /* of the pins, just before `watched_until` */
    uint64_t watched_until;               /* edges before this time are in the flags */
};

void gpio_reset(struct msp430_gpio *gpio, const struct pins *pins, uint64_t time);
/* Brings the interrupt flags to what they are at `time`. */
void gpio_advance(struct msp430_gpio *gpio, const struct pins *pins, uint64_t time);
/* The first time at which a further interrupt may be requested, or NEVER. */
uint64_t gpio_next_event(const struct msp430_gpio *gpio, const struct pins *pins);

uint16_t gpio_read(struct msp430_gpio *gpio, const struct pins *pins, uint16_t address,
                   uint64_t time);
void gpio_write(struct msp430_gpio *gpio, const struct pins *pins, struct register_write write);

static inline bool gpio_may_interrupt(const struct msp430_gpio *gpio)
{
    return gpio->registers[0][GPIO_IE] || gpio->registers[1][GPIO_IE];
}

bool gpio_requests(const struct msp430_gpio *gpio, unsigned port);
