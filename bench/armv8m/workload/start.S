/* The image begins with two vectors, the address of the first BKPT, and the number of rounds. */

#define SYS_WRITE0 0x04
#define SYS_EXIT 0x18
#define APPLICATION_EXIT 0x20026

    .syntax unified
    .thumb

    .section .vectors, "a", %progbits
    .word   stack_top, reset, finish

    .text
    .global reset
    .type   reset, %function
reset:
    bl      workload
    mov     r1, r0
    movs    r0, #SYS_WRITE0
finish:
    bkpt    0xab
    movs    r0, #SYS_EXIT
    ldr     r1, =APPLICATION_EXIT
    bkpt    0xab
