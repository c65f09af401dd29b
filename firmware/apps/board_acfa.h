/* board.h on the MSP430's ports. */
#pragma once

#define P3OUT (*(volatile uint8_t *)0x0019)
#define P3DIR (*(volatile uint8_t *)0x001a)
#define P1IN (*(volatile uint8_t *)0x0020)
#define P2IN (*(volatile uint8_t *)0x0028)
#define P2OUT (*(volatile uint8_t *)0x0029)
#define P2DIR (*(volatile uint8_t *)0x002a)
#define P5IN (*(volatile uint8_t *)0x0030)

BOARD_INLINE void board_init(void)
{
    P2OUT = 0;
    P2DIR = LINES_OUT;
    P3DIR = UINT8_MAX;
}

BOARD_INLINE uint8_t board_lines(void)
{
    return P2IN;
}

BOARD_INLINE void board_raise(uint8_t lines)
{
    P2OUT |= lines;
}

BOARD_INLINE void board_lower(uint8_t lines)
{
    P2OUT &= (uint8_t)~lines;
}

BOARD_INLINE uint8_t board_data(void)
{
    return P1IN;
}

BOARD_INLINE void board_set_results(uint8_t byte)
{
    P3OUT = byte;
}

BOARD_INLINE uint8_t board_microseconds(void)
{
    return P5IN;
}

/* Five cycles a pair, at 10 MHz. */
BOARD_INLINE void board_pause(void)
{
    __asm__ volatile(BOARD_TEN_TIMES("push r4\n\tpop r4\n\t"));
}
