/* Two routines of the vulnerable pump whose insides scenarios name. They are assembly so that no
 * compiler can move those places.
 *
 * let_motor_settle(volume) waits at settle_wait and returns its argument. Its tail holds two
 * gadgets: settle_restore pops the first argument register, and settle_return only returns.
 * run_hook(hook) calls the hook; on acfa its first instruction is that call. */

.macro FUNCTION name
    .section .text.\name, "ax", %progbits
    .balign 2
    .globl \name
    .type \name, %function
\name:
.endm

.macro END name
    .size \name, . - \name
.endm

#ifdef __MSP430__

FUNCTION let_motor_settle
settle_wait:
    nop
    push r12
settle_restore:
    pop r12
settle_return:
    ret
END let_motor_settle

FUNCTION run_hook
    call r12
hook_returned:
    ret
END run_hook

#else

/* Instrumented as `cfasim instrument` would have done it. */
    .syntax unified
    .thumb

FUNCTION let_motor_settle
    mov r10, ip
settle_wait:
    nop
    push {r0, lr}
settle_restore:
    pop {r0}
settle_return:
    pop {lr}
    b SECURE_log_ret
END let_motor_settle

FUNCTION run_hook
    mov r10, ip
    push {r3, lr}
    mov ip, r10
    mov r10, r0
    bl SECURE_log_call
hook_returned:
    pop {r3, lr}
    b SECURE_log_ret
END run_hook

#endif
