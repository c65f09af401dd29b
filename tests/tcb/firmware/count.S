/* Counts PASSES turns of a loop, at one log entry each, with a value in every register. It sets up
 * the UART and the watchdog its own way first, and copies it all to `after` at the end. */
#include "firmware/runtime/acfa/assembly.h"
#include "firmware/tcb/hardware.h"

#define HELD_REGISTERS r5, r6, r7, r8, r9, r10, r11, r12, r13, r14, r15

FUNCTION application
    mov #WDT_PASSWORD | 0x08, WDTCTL /* running, and cleared */
    mov #77, UART_BAUD
    mov.b #UART_ENABLE, UART_CONTROL
    mov.b #'!', UART_TX
.set value, 0x5555
.irp register, HELD_REGISTERS
    mov #value, \register
.set value, value + 0x0101
.endr
    mov #PASSES, r4
    .globl turn
turn:
    inc &turns
    dec r4
    jnz turn

.set place, 0
.irp register, HELD_REGISTERS, UART_BAUD, WDTCTL
    mov \register, &after + place
.set place, place + 2
.endr
    mov #WDT_PASSWORD | WDT_HOLD, WDTCTL
    ret
END application

    .bss
    .balign 2
    .globl turns, after
turns:
    .space 2
after:
    .space 26
