/* Every way into and out of the Secure world: the vectors, the gateways, and the call of the
 * application. The Secure world never uses the FPU, so the application's is left as it was. */

#define CONTROL_UNPRIVILEGED 1
#define XPSR_THUMB 0x01000000
#define RETURN_TO_SECURE_THREAD 0xfffffff9
#define FRAME_BYTES 32
#define FRAME_PC 24

    .syntax unified
    .thumb

.macro function name
    .global \name
    .type   \name, %function
\name:
.endm

.macro end name
    .size   \name, . - \name
.endm

    .section .vectors, "a", %progbits
    .word   __stack_top, entry_reset
    .rept   12 /* NMI to the debug monitor */
    .word   entry_fault
    .endr
    .word   entry_pendsv, attestation_systick
    .rept   8
    .word   entry_fault
    .endr
    .word   attestation_illegal_access /* IRQ 8; the only other one enabled is never taken */

/* In the order of memory_map.h. */
    .section .gateways, "ax", %progbits
.irp name, log_cond_br, log_call, log_ret, record_output_data
function SECURE_\name
    sg
    b.w     gateway_\name
end SECURE_\name
.endr

/* Calls C with r0 = register - offset, keeping all registers and flags. r5 only aligns the stack. */
.macro call_unseen callee, register, offset
    push    {r0-r5, ip, lr}
    mrs     r4, APSR
    sub     r0, \register, #\offset
    bl      \callee
    msr     APSR_nzcvqg, r4
    pop     {r0-r5, ip, lr}
.endm

    .text

/* SG has cleared bit 0 of lr, which is what makes BXNS leave the Secure state. */
function gateway_log_cond_br
    call_unseen attestation_log, lr, 4
    bxns    lr
end gateway_log_cond_br

function gateway_log_call
    bic     r10, r10, #1
    call_unseen attestation_log, r10, 0
    orr     lr, lr, #1
    bxns    r10
end gateway_log_call

/* The application's last return has FEFFFFFE in lr, and BXNS takes that back to our BLXNS. */
function gateway_log_ret
    call_unseen attestation_log, lr, 0
    bxns    lr
end gateway_log_ret

function gateway_record_output_data
    call_unseen attestation_record_output, r0, 0
    bxns    lr
end gateway_record_output_data

function entry_call_application
    push    {r3-r11, lr}
    msr     MSP_NS, r1
    msr     MSPLIM_NS, r2
    movs    r1, #CONTROL_UNPRIVILEGED
    msr     CONTROL_NS, r1
    msr     PRIMASK_NS, r1 /* so that SVC escalates */
    bic     r0, r0, #1
.irp register, r1, r2, r3, r4, r5, r6, r7, r8, r9, r10, r11, ip
    mov     \register, #0
.endr
    msr     APSR_nzcvqg, r1
    cpsie   i
    blxns   r0
    cpsid   i
    pop     {r3-r11, pc}
end entry_call_application

function entry_reset
    cpsid   i
    ldr     r0, =__stack_limit
    msr     MSPLIM, r0
    ldr     r0, =__zeroed_start
    movs    r1, #0
    ldr     r2, =__zeroed_bytes
    bl      memset
    b       attestation_main
end entry_reset

function entry_pendsv
    mov     r0, lr
    b       attestation_pendsv
end entry_pendsv

/* Nothing can wake a HardFault handler from WFI, so the report is sent from Thread mode. What was
 * running is never resumed: this returns through a new frame on an empty stack. */
function entry_fault
    cpsid   i
    ldr     r0, =__stack_top - FRAME_BYTES
    mov     sp, r0
    str     lr, [sp] /* the new r0 */
    ldr     r1, =attestation_fault
    bic     r1, r1, #1
    mov     r2, #XPSR_THUMB
    strd    r1, r2, [sp, #FRAME_PC]
    ldr     lr, =RETURN_TO_SECURE_THREAD
    bx      lr
end entry_fault
