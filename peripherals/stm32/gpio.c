#include "peripherals/stm32/gpio.h"

#include "emu/armv8m/bits.h"

enum { MODER = 0x00, OTYPER = 0x04, OSPEEDR = 0x08, PUPDR = 0x0c, IDR = 0x10, ODR = 0x14 };
enum { BSRR = 0x18, AFRL = 0x20, AFRH = 0x24, BRR = 0x28, SECCFGR = 0x30 };
enum { PINS = 16, ALL_PINS = 0xffff, MODE_OUTPUT = 1, MODE_ANALOG = 3 };

static const struct register_name others[] = {{0x1c, "LCKR"}, {0, NULL}};

/* For a register with `width` bits a pin. */
static uint32_t fields_of(uint32_t pins, unsigned width)
{
    uint32_t fields = 0;
    for (unsigned pin = 0; pin < 32 / width; pin++)
        fields |= flag_if(bit(pins, pin), low_mask(width) << pin * width);
    return fields;
}

static uint16_t pins_in_mode(const struct stm32_gpio *gpio, uint32_t mode)
{
    uint32_t pins = 0;
    for (unsigned pin = 0; pin < PINS; pin++)
        pins |= flag_if(bits(gpio->moder, 2 * pin + 1, 2 * pin) == mode, 1U << pin);
    return (uint16_t)pins;
}

static void follow_modes(struct stm32_gpio *gpio)
{
    gpio->outputs = pins_in_mode(gpio, MODE_OUTPUT);
    gpio->analog = pins_in_mode(gpio, MODE_ANALOG);
}

/* An open-drain output lets go of its pin for a 1. */
static uint16_t driven_pins(const struct stm32_gpio *gpio)
{
    return (uint16_t)(gpio->outputs & ~(gpio->otyper & gpio->odr));
}

static void drive(const struct stm32_gpio *gpio, const struct pins *pins, uint64_t time)
{
    pins->drive(pins->context, gpio->port, (uint16_t)gpio->odr, driven_pins(gpio), time);
}

void stm32_gpio_reset(struct stm32_gpio *gpio, unsigned port, const struct pins *pins,
                      uint64_t time)
{
    /* Ports A and B have the debugger's pins. */
    static const uint32_t modes[STM32_GPIO_PORTS] = {
        0xabffffff, 0xfffffebf, ~0U, ~0U, ~0U, ~0U, ~0U, 0x0000000f,
    };
    *gpio = (struct stm32_gpio){.port = port, .moder = modes[port], .seccfgr = ALL_PINS};
    follow_modes(gpio);
    drive(gpio, pins, time);
}

static uint32_t levels(const struct stm32_gpio *gpio, const struct pins *pins, uint64_t time)
{
    uint32_t outside = pins->read(pins->context, gpio->port, time);
    return merge_bits(outside, gpio->odr, driven_pins(gpio)) & ~(uint32_t)gpio->analog;
}

void stm32_gpio_access(struct stm32_gpio *gpio, struct register_access *access,
                       const struct pins *pins, uint64_t time)
{
    uint32_t secure = gpio->seccfgr;
    uint32_t usable = ALL_PINS & ~flag_if(!access->secure, secure);
    uint32_t ones = register_ones(access);
    switch (access->offset) {
    case MODER:
        register_shared(access, &gpio->moder, UINT32_MAX, fields_of(secure, 2));
        follow_modes(gpio);
        break;
    case OTYPER: register_shared(access, &gpio->otyper, ALL_PINS, secure); break;
    case OSPEEDR: register_shared(access, &gpio->ospeedr, UINT32_MAX, fields_of(secure, 2)); break;
    case PUPDR: register_shared(access, &gpio->pupdr, UINT32_MAX, fields_of(secure, 2)); break;
    case IDR: register_read_only(access, levels(gpio, pins, time) & usable); break;
    case ODR: register_shared(access, &gpio->odr, ALL_PINS, secure); break;
    case BSRR: gpio->odr = (gpio->odr & ~(ones >> PINS & usable)) | (ones & usable); break;
    case BRR: gpio->odr &= ~(ones & usable); break;
    case AFRL: register_shared(access, &gpio->afr[0], UINT32_MAX, fields_of(secure, 4)); break;
    case AFRH: register_shared(access, &gpio->afr[1], UINT32_MAX, fields_of(secure >> 8, 4)); break;
    case SECCFGR: register_shared(access, &gpio->seccfgr, ALL_PINS, UINT32_MAX); break;
    default: register_unmodelled(access, others);
    }
    if (access->is_write)
        drive(gpio, pins, time);
}
