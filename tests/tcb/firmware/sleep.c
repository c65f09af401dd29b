/* Sleeps through three of the watchdog's interval interrupts. */
#include "firmware/runtime/acfa/interrupts.h"
#include "firmware/tcb/hardware.h"

#define IE1 REGISTER8(0x0000)

enum { WDT_INTERVAL_MODE = 0x10, WDT_CLEAR = 0x08, WDT_INTERRUPT_ENABLE = 0x01 };

volatile unsigned ticks_left = 3;

INTERRUPT_HANDLER(VECTOR_WATCHDOG)
{
    if (--ticks_left == 0)
        interrupt_wake();
}

int main(void)
{
    WDTCTL = WDT_PASSWORD | WDT_INTERVAL_MODE | WDT_CLEAR;
    IE1 = WDT_INTERRUPT_ENABLE;
    interrupt_sleep();
    WDTCTL = WDT_PASSWORD | WDT_HOLD;
    return 0;
}
