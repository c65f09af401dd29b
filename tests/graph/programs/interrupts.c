/* shapes.c under the watchdog's interval interrupt, whose handler makes calls of its own. */
#include "firmware/runtime/acfa/interrupts.h"
#include "firmware/tcb/hardware.h"

#define application shapes
#include "tests/graph/programs/shapes.c" /* NOLINT(bugprone-suspicious-include) */
#undef application

#define IE1 REGISTER8(0x0000)

enum {
    WDT_INTERVAL_MODE = 0x10,
    WDT_CLEAR = 0x08,
    WDT_EVERY_512 = 0x02,
    WDT_INTERRUPT_ENABLE = 0x01
};

volatile unsigned ticks;

INTERRUPT_HANDLER(VECTOR_WATCHDOG)
{
    call_through_table(++ticks & 1);
    interrupt_wake();
}

void application(void)
{
    WDTCTL = WDT_PASSWORD | WDT_INTERVAL_MODE | WDT_CLEAR | WDT_EVERY_512;
    IE1 = WDT_INTERRUPT_ENABLE;
    for (unsigned i = 0; i < 4; i++) {
        interrupt_sleep();
        tangle(i + 1);
        shapes();
    }
    WDTCTL = WDT_PASSWORD | WDT_HOLD;
}
