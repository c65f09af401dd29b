#include "peripherals/msp430/gpio.h"

#include "emu/core/cycle.h"
#include "emu/core/memory.h"

enum { SYNCHRONISER_CYCLES = 2 };

/* By register, in the order of enum gpio_register; 0 where a port has none. P4 is not built. */
static const uint8_t addresses[GPIO_PORTS][GPIO_REGISTERS] = {
    {0x20, 0x21, 0x22, 0x23, 0x24, 0x25, 0x26}, {0x28, 0x29, 0x2a, 0x2b, 0x2c, 0x2d, 0x2e},
    {0x18, 0x19, 0x1a, [GPIO_SEL] = 0x1b},      {0},
    {0x30, 0x31, 0x32, [GPIO_SEL] = 0x33},
};

/* A pin that is given to another function reads low. */
static uint8_t sample(const struct msp430_gpio *gpio, const struct pins *pins, unsigned port,
                      uint64_t time)
{
    return (uint8_t)(pins->read(pins->context, port, time) & ~gpio->registers[port][GPIO_SEL]);
}

static void drive(const struct msp430_gpio *gpio, const struct pins *pins, unsigned port,
                  uint64_t time)
{
    const uint8_t *registers = gpio->registers[port];
    pins->drive(pins->context, port, registers[GPIO_OUT],
                (uint8_t)(registers[GPIO_DIR] & ~registers[GPIO_SEL]), time);
}

static void watch_port(struct msp430_gpio *gpio, const struct pins *pins, unsigned port,
                       uint64_t until)
{
    uint8_t *flags = &gpio->registers[port][GPIO_IFG];
    for (uint64_t time = gpio->watched_until; time < until && *flags != 0xff;
         time = pins->next_change(pins->context, port, (uint8_t) ~*flags, time)) {
        uint8_t levels = sample(gpio, pins, port, time);
        *flags |= (levels ^ gpio->levels[port]) & (levels ^ gpio->registers[port][GPIO_IES]);
        gpio->levels[port] = levels;
    }
    gpio->levels[port] = sample(gpio, pins, port, until - 1);
}

void gpio_advance(struct msp430_gpio *gpio, const struct pins *pins, uint64_t time)
{
    if (time <= gpio->watched_until + SYNCHRONISER_CYCLES)
        return;
    for (unsigned port = 0; port < GPIO_INTERRUPT_PORTS; port++)
        watch_port(gpio, pins, port, time - SYNCHRONISER_CYCLES);
    gpio->watched_until = time - SYNCHRONISER_CYCLES;
}

void gpio_reset(struct msp430_gpio *gpio, const struct pins *pins, uint64_t time)
{
    *gpio = (struct msp430_gpio){.watched_until = time};
    for (unsigned port = 0; port < GPIO_PORTS; port++)
        drive(gpio, pins, port, time);
}

uint64_t gpio_next_event(const struct msp430_gpio *gpio, const struct pins *pins)
{
    uint64_t change = NEVER;
    for (unsigned port = 0; port < GPIO_INTERRUPT_PORTS; port++) {
        uint8_t wanted =
            (uint8_t)(gpio->registers[port][GPIO_IE] & ~gpio->registers[port][GPIO_IFG]);
        if (!wanted)
            continue;
        uint64_t now = gpio->watched_until;
        bool changes_now = (sample(gpio, pins, port, now) ^ gpio->levels[port]) & wanted;
        change =
            MIN(change, changes_now ? now : pins->next_change(pins->context, port, wanted, now));
    }
    return change == NEVER ? NEVER : change + SYNCHRONISER_CYCLES + 1;
}

static bool locate(unsigned address, unsigned *port, unsigned *which)
{
    *port = address < 0x20 ? 2 : address < 0x30 ? (address - 0x20) / 8 : 4;
    for (*which = 0; *which < GPIO_REGISTERS; ++*which)
        if (addresses[*port][*which] == address)
            return true;
    return false;
}

static uint8_t read_byte(struct msp430_gpio *gpio, const struct pins *pins, unsigned address,
                         uint64_t time)
{
    unsigned port;
    unsigned which;
    if (!locate(address, &port, &which))
        return 0;
    if (which == GPIO_IN)
        return sample(gpio, pins, port, time - MIN(time, SYNCHRONISER_CYCLES));
    if (which == GPIO_IFG)
        gpio_advance(gpio, pins, time);
    return gpio->registers[port][which];
}

uint16_t gpio_read(struct msp430_gpio *gpio, const struct pins *pins, uint16_t address,
                   uint64_t time)
{
    return (uint16_t)(read_byte(gpio, pins, address, time) |
                      read_byte(gpio, pins, address + 1U, time) << 8);
}

void gpio_write(struct msp430_gpio *gpio, const struct pins *pins, struct register_write write)
{
    for (unsigned address = write.address; address < write.address + 2U; address++) {
        unsigned port;
        unsigned which;
        uint8_t byte;
        if (!register_write_byte(write, address, &byte) || !locate(address, &port, &which))
            continue;
        /* An edge in the write's own cycle follows the old settings, and its flag survives. */
        gpio_advance(gpio, pins, which == GPIO_IFG ? write.cycle : write.cycle + 1);
        gpio->registers[port][which] = byte;
        if (which == GPIO_OUT || which == GPIO_DIR || which == GPIO_SEL)
            drive(gpio, pins, port, write.cycle + 1);
    }
}

bool gpio_requests(const struct msp430_gpio *gpio, unsigned port)
{
    return gpio->registers[port][GPIO_IE] & gpio->registers[port][GPIO_IFG];
}
