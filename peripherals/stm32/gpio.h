/* A GPIO port of 16 pins. Each pin is Secure until Secure code gives it away, and the bits of a
 * Secure pin are hidden from Non-secure code without any alarm. What is wired to an input decides
 * its level, so the pull resistors and the speeds do nothing. */
#pragma once

#include "peripherals/outside/pins.h"
#include "peripherals/stm32/access.h"

enum { STM32_GPIO_PORTS = 8 };

struct stm32_gpio {
    unsigned port; /* 0 for A */
    uint32_t moder, otyper, ospeedr, pupdr, odr, afr[2], seccfgr;
    uint16_t outputs, analog; /* the pins in those modes */
};

/* `time` is world time. */
void stm32_gpio_reset(struct stm32_gpio *gpio, unsigned port, const struct pins *pins,
                      uint64_t time);
void stm32_gpio_access(struct stm32_gpio *gpio, struct register_access *access,
                       const struct pins *pins, uint64_t time);
