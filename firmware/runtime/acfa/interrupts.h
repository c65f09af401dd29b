/* Interrupts for applications on the acfa board.
 *
 *     INTERRUPT_HANDLER(VECTOR_PORT1)
 *     {
 *         ...
 *         interrupt_wake();
 *     }
 *
 * Timer_A and vector 13 belong to the TCB. */
#pragma once

#define VECTOR_PORT1 2
#define VECTOR_PORT2 3
#define VECTOR_DMA 4
#define VECTOR_UART_TRANSMIT 6
#define VECTOR_WATCHDOG 10
#define VECTOR_UART_RECEIVE 11

#define INTERRUPT_HANDLER(vector) INTERRUPT_HANDLER_NUMBERED(vector)
#define INTERRUPT_HANDLER_NUMBERED(number)                                                         \
    void __interrupt_##number(void);                                                               \
    __attribute__((interrupt(number))) void __interrupt_##number(void)

static inline void interrupts_enable(void)
{
    __asm__ volatile("eint" ::: "memory");
}

static inline void interrupts_disable(void)
{
    __asm__ volatile("dint\n\tnop" ::: "memory");
}

/* Enables interrupts and turns the CPU off, until a handler calls interrupt_wake(). */
static inline void interrupt_sleep(void)
{
    __asm__ volatile("bis #0x18, sr\n\tnop" ::: "memory");
}

/* Only in the handler's own body: clears CPUOFF in the status register that RETI will restore,
 * which lies just above the handler's frame pointer. */
#define interrupt_wake() (((volatile unsigned *)__builtin_frame_address(0))[1] &= ~0x10U)
