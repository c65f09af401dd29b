/* board.h on the STM32's ports, which the Secure world has clocked and made Non-secure. */
#pragma once

struct gpio_registers {
    uint32_t moder, otyper, ospeedr, pupdr, idr, odr, bsrr, lckr, afr[2], brr;
};

#define GPIOA ((volatile struct gpio_registers *)0x42020000)
#define GPIOC ((volatile struct gpio_registers *)0x42020800)

/* MODER has two bits a pin: 00 for an input, 01 for an output. */
#define MODER_PINS_2_TO_6_OUT 0x00001550U
#define MODER_PINS_8_TO_15_OUT 0x55550000U

BOARD_INLINE void board_init(void)
{
    GPIOA->brr = LINES_OUT;
    GPIOA->moder = MODER_PINS_2_TO_6_OUT;
    GPIOC->moder = MODER_PINS_8_TO_15_OUT;
}

BOARD_INLINE uint8_t board_lines(void)
{
    return (uint8_t)GPIOA->idr;
}

BOARD_INLINE void board_raise(uint8_t lines)
{
    GPIOA->bsrr = lines;
}

BOARD_INLINE void board_lower(uint8_t lines)
{
    GPIOA->brr = lines;
}

BOARD_INLINE uint8_t board_data(void)
{
    return (uint8_t)GPIOC->idr;
}

BOARD_INLINE void board_set_results(uint8_t byte)
{
    GPIOC->odr = (uint32_t)byte << 8;
}

BOARD_INLINE uint8_t board_microseconds(void)
{
    return (uint8_t)(GPIOA->idr >> 8);
}

/* A division with a 32-bit quotient takes 12 cycles, at 110 MHz. */
#define BOARD_TEN_DIVISIONS BOARD_TEN_TIMES("udiv %0, %0, %1\n\t")

BOARD_INLINE void board_pause(void)
{
    uint32_t dividend = UINT32_MAX;
    __asm__ volatile(BOARD_TEN_DIVISIONS BOARD_TEN_DIVISIONS BOARD_TEN_DIVISIONS BOARD_TEN_DIVISIONS
                     : "+&r"(dividend)
                     : "r"(1));
}
