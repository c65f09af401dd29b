/* One DMA transfer, as the test has patched `order`, beside 40 instructions of the CPU's own. */
#include "firmware/runtime/acfa/dma.h"
#include "firmware/runtime/acfa/interrupts.h"

enum { WORDS = 16 };
enum work { WORK_IN_REGISTERS, WORK_IN_RAM, WORK_NONE };

volatile struct {
    uint16_t to, from, count, options, work;
} order __attribute__((section(".noinit")));

const uint16_t pattern[WORDS] = {1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 0x1234};
uint16_t source[WORDS] = {1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 0x1234};
uint16_t copy[WORDS];
volatile uint16_t left_after_work;
volatile uint16_t status;

INTERRUPT_HANDLER(VECTOR_DMA)
{
    status = DMA_CONTROL;
    DMA_CONTROL = 0;
    interrupt_wake();
}

void application(void)
{
    __asm__("" : : "r"(pattern), "r"(source), "r"(copy));
    uint16_t work = order.work;
    dma_start((void *)order.to, (void *)order.from, order.count, order.options);
    if (work == WORK_IN_REGISTERS)
        __asm__ volatile(".rept 40\n\tnop\n\t.endr");
    if (work == WORK_IN_RAM)
        __asm__ volatile(".rept 20\n\tmov @sp, r15\n\t.endr" : : : "r15");
    left_after_work = DMA_COUNT;

    if (order.options & DMA_INTERRUPT)
        interrupt_sleep();
    else if (work != WORK_NONE)
        while (dma_is_busy()) {
        }
}
