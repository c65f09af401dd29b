/* The parts of the acfa board that the TCB uses, for C and for assembly. */
#pragma once

#ifdef __ASSEMBLER__
#define REGISTER8(address) &address
#define REGISTER16(address) &address
#else
#include <stdint.h>
#define REGISTER8(address) (*(volatile uint8_t *)(address))
#define REGISTER16(address) (*(volatile uint16_t *)(address))
#endif

#define SR_LOW_POWER_4 0x00f0

#define BCSCTL2 REGISTER8(0x0058)
#define SMCLK_DIVIDE_BY_8 0x06

#define UART_CONTROL REGISTER8(0x0080)
#define UART_ENABLE 0x01
#define UART_STATUS REGISTER8(0x0081)
#define UART_TX_BUSY 0x04
#define UART_TX_FULL 0x08
#define UART_RX_PENDING 0x10 /* this and the next three are cleared by writing 1 */
#define UART_RX_OVERFLOW 0x20
#define UART_TX_PENDING 0x40
#define UART_TX_EMPTY 0x80
#define UART_BAUD REGISTER16(0x0082)
#define UART_TX REGISTER8(0x0084)
#define UART_RX REGISTER8(0x0085)

#define WDTCTL REGISTER16(0x0120)
#define WDT_PASSWORD 0x5a00
#define WDT_HOLD 0x0080

#define TACTL REGISTER16(0x0160)
#define TIMER_OVERFLOWED 0x0001
#define TIMER_CLEAR 0x0004
#define TIMER_CONTINUOUS 0x0020
#define TIMER_MODE 0x0030
#define TIMER_DIVIDE_BY_8 0x00c0
#define TIMER_FROM_SMCLK 0x0200
#define TACCTL0 REGISTER16(0x0162)
#define TIMER_INTERRUPT_ENABLE 0x0010
#define TAR REGISTER16(0x0170)
#define TACCR0 REGISTER16(0x0172)

#define CHALLENGE_START 0x0180
#define ER_MIN REGISTER16(0x01a0)
#define ER_MAX REGISTER16(0x01a2)
#define LOG_POINTER REGISTER16(0x01a4) /* in words */
#define LOG_WINDOW_START 0x01b0
#define LOG_WINDOW_BYTES 592
#define LOG_MIRROR_START 0x6c00 /* only the emulator has it, for larger slices */
#define BLOCKMEM_START 0x0400
#define BLOCKMEM_BYTES 0x0400

#define RAM_START 0x0800
#define PRIVATE_RAM_START 0x0b00
#define PRIVATE_RAM_END 0x1702 /* the monitor guards the word at 1700 too */
#define RAM_END 0x6800
#define TCB_START 0xa000
#define PROGRAM_START 0xe000
#define PROGRAM_BYTES 0x2000

#define CLOCK_HZ 10000000UL
