/* The ways into and out of the TCB (A000, DFFE) and its attestation routine (A100, BFFE).
 *
 * Only the routine may touch its private RAM, so all the work is done there, on a private stack.
 * The application's stack is never written, and every register leaves as it came. */
#include "firmware/tcb/hardware.h"

#define GENERAL_REGISTERS r4, r5, r6, r7, r8, r9, r10, r11, r12, r13, r14, r15

    .section .tcb_enter, "ax", @progbits
    .globl tcb_enter
    .type tcb_enter, @function
tcb_enter:
    clr TACCTL0 /* first, since the deadline's interrupt cannot be masked */
    clr sr
    bic #TIMER_MODE, TACTL
    br #attestation_enter
    .size tcb_enter, . - tcb_enter

    .section .attestation_enter, "ax", @progbits
    .type attestation_enter, @function
attestation_enter:
    mov sp, &application_sp
    mov #private_stack_top, sp
    decd sp
    mov WDTCTL, 0(sp)
    mov #WDT_PASSWORD | WDT_HOLD, WDTCTL
.irp saved, GENERAL_REGISTERS
    push \saved
.endr

    /* Constants are used from RAM, because an instruction that reads ROM and writes memory can
     * corrupt the next fetch (erratum E6). They are copied each time: see session.c. */
    mov #constants_load, r13
    mov #constants_start, r12
1:  mov @r13+, r14
    mov r14, 0(r12)
    incd r12
    cmp #constants_end, r12
    jlo 1b

    mov &application_sp, r12
    call #tcb_attest

.irp saved, r15, r14, r13, r12, r11, r10, r9, r8, r7, r6, r5, r4
    pop \saved
.endr
    mov.b #WDT_PASSWORD >> 8, 1(sp)
    mov 0(sp), WDTCTL
    mov &application_sp, sp
    br #attestation_leave
    .size attestation_enter, . - attestation_enter

/* No interrupt is enabled, and no trigger can fire here. */
    .globl tcb_halt
    .type tcb_halt, @function
tcb_halt:
.irp cleared, GENERAL_REGISTERS
    clr \cleared
.endr
1:  mov #SR_LOW_POWER_4, sr
    jmp 1b
    .size tcb_halt, . - tcb_halt

/* The routine's last instruction has no register or stack to return by, so it runs on into C000. */
    .section .attestation_leave, "ax", @progbits
    .type attestation_leave, @function
attestation_leave:
    nop
    bis #TIMER_CONTINUOUS, TACTL
    br #tcb_leave
    .size attestation_leave, . - attestation_leave

/* The application's stack is read from outside the routine, where the key is out of reach. */
    .section .tcb_leave, "ax", @progbits
    .type tcb_leave, @function
tcb_leave:
    reti
    .size tcb_leave, . - tcb_leave

    .section .bss.application_sp, "aw", @nobits
    .balign 2
application_sp:
    .space 2
