/* Goes through twelve kinds of TrustZone event, and records the machine's state around each. */
#include "events.h"

    .syntax unified
    .thumb
#include "rig.inc"

/* Interrupts, most urgent first. The odd ones are Non-secure. */
#define IRQ_SECURE 0x01
#define IRQ_NONSECURE 0x02
#define IRQ_SECURE_FP 0x04
#define IRQ_NONSECURE_FP 0x08
#define IRQ_SECURE_CALLING 0x10
#define IRQ_SPOILING_FRAME 0x20
#define IRQ_SECURE_LATE 0x40
#define IRQ_LYING_RETURN 0x80

#define FPCCR_EAGER_SECRET 0x84000000
#define FPCCR_LAZY 0xc0000000
#define FPCCR_LAZY_SECRET 0xc4000000
#define FPCCR_LAZY_CLEARING 0xd0000000
#define RESUME_AT 0x10013000
#define UNUSED_PAGE 0x00300000

.macro fill_registers
    .irp n, 0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12
    mov     r\n, #0x01010101 * (\n + 1 + 0x40 * in_secure_world)
    .endr
    cmp     r0, r1
.endm

.macro fill_fpu
    load    r0, fp_pattern + 4 * in_secure_world
    vldm    r0, {s0-s31}
    mov     r0, #0x00400000 << in_secure_world /* a rounding mode */
    vmsr    FPSCR, r0
.endm

.macro use_process_stack
    movs    r0, #2
    msr     CONTROL, r0
    isb
.endm

/* Pends interrupts, to be taken at the world's next `unmask`. */
.macro pend lines, primask=PRIMASK
    movs    r0, #1
    msr     \primask, r0
    store   NVIC_ISPR, \lines
    dsb
.endm

.macro unmask
    cpsie   i
    isb
.endm

.macro call_nonsecure function
    load    r12, \function
    bic     r12, r12, #1
    blxns   r12
.endm

.macro call_gateway name
    load    r12, \name
    blx     r12
.endm

/* Each case starts in Secure Thread mode with empty stacks, and a fault ends it. */
.macro case event
9:  store   CURRENT_EVENT, \event
    store   RESUME_AT, 9f
    bl      start_case
.endm

    secure_world
    .word   SECURE_MAIN_TOP, reset
    .rept   9
    .word   secure_fault
    .endr
    .word   secure_handler, 0, 0, 0, 0
    .word   secure_handler, 0, secure_fp_handler, 0, secure_calling_handler, 0, secure_handler, 0

    nonsecure_world
    .word   NONSECURE_MAIN_TOP, 0
    .rept   9
    .word   nonsecure_fault
    .endr
    .word   nonsecure_handler, 0, 0, 0, 0
    .word   0, nonsecure_handler, 0, nonsecure_fp_handler, 0, spoiling_handler, 0, lying_handler

fp_pattern:
    .rept   33
    .word   0x3f800000 + . - fp_pattern
    .endr

    .section .callable, "ax", %progbits
.irp name, look, spoil_frame
function gateway_\name
    sg
    b.w     \name
.endr
function not_a_gateway
    nop
    bx      lr

    secure_world

function look
    SNAP
    bxns    lr

function spoil_frame
    str     lr, [sp] /* over the integrity signature */
    bxns    lr

function secure_handler
    SNAP
    bx      lr

function secure_fp_handler
    SNAP
    SNAP_FP
    fill_fpu
    SNAP
    bx      lr

function secure_calling_handler
    push    {r0, lr}
    call_nonsecure plain_callee
    SNAP
    pop     {r0, pc}

/* It returns to the next case through a new frame. */
function secure_fault
    SNAP
    store   SFSR, 0xff
    store   CFSR, 0xffffffff
    store   NS(CFSR), 0xffffffff
    load    r0, SECURE_MAIN_TOP
    mov     sp, r0
    load    r0, RESUME_AT
    ldr     r0, [r0]
    mov     r1, #0x01000000
    push    {r0, r1}
    push    {r0-r5}
    mvn     lr, #6
    bx      lr

function start_case
    movs    r0, #0
    .irp register, CONTROL, CONTROL_NS, PSPLIM, PSPLIM_NS, PRIMASK, PRIMASK_NS
    msr     \register, r0
    .endr
    isb
    load    r0, SECURE_MAIN_TOP
    msr     MSP, r0
    load    r0, SECURE_PROCESS_TOP
    msr     PSP, r0
    load    r0, NONSECURE_MAIN_TOP
    msr     MSP_NS, r0
    load    r0, NONSECURE_PROCESS_TOP
    msr     PSP_NS, r0
    store   FPCCR, FPCCR_LAZY
    fill_registers
    bx      lr

.macro test_targets instruction
    .irp address, 0x10000000, NONSECURE_START, NONSECURE_MAIN_TOP, RECORDS, 0x40000000, AN505_UART, ICSR, CALLABLE_START
    load    r0, \address
    \instruction r0, r0
    push    {r0}
    .endr
.endm

    .global reset
function reset
    bl      set_up
    store   NVIC_ITNS, 0xaa
    store   NVIC_IPR, 0x80604020
    store   NVIC_IPR + 4, 0xe0e0c0a0
    store   NVIC_ISER, 0xff

    case    EVENT_SG
    call_nonsecure gateway_caller
    case    EVENT_SG /* with both worlds on their process stacks */
    use_process_stack
    msr     CONTROL_NS, r0
    call_nonsecure gateway_caller
    case    EVENT_SG /* from Secure code it does nothing, and BXNS is then a plain return */
    bl      gateway_look
    SNAP

    case    EVENT_BXNS
    load    r12, jumped_to
    bic     r12, r12, #1
    bxns    r12

    case    EVENT_BLXNS
    call_nonsecure plain_callee
    case    EVENT_BLXNS /* with a floating-point context */
    fill_fpu
    call_nonsecure looking_callee
    SNAP
    case    EVENT_BLXNS /* from a handler, whose number it hides */
    pend    IRQ_SECURE_CALLING
    unmask
    case    EVENT_BLXNS /* with bit 0 set it stays Secure */
    load    r12, secure_handler
    blxns   r12

    case    EVENT_FUNCTION_RETURN
    call_nonsecure plain_callee
    SNAP
    case    EVENT_FUNCTION_RETURN
    use_process_stack
    call_nonsecure looking_callee
    SNAP
    case    EVENT_FUNCTION_RETURN
    call_nonsecure callee_loading_pc
    SNAP

    case    EVENT_TT
    region  MPU_CTRL + 4, 0, 0x10000000 + 6, CALLABLE_START + 0xe0 + 1
    region  MPU_CTRL + 4, 1, RECORDS + 1, AN505_RAM_BYTES - 32 + 1
    region  NS(MPU_CTRL) + 4, 2, NONSECURE_START + 4, NONSECURE_START + 0xffe0 + 1
    region  NS(MPU_CTRL) + 4, 3, NONSECURE_START + 0x10000 + 3, RECORDS - 32 + 1
    .irp control, 5, 0
    store   MPU_CTRL, \control
    store   NS(MPU_CTRL), \control
    dsb
    isb
    .irp instruction, tt, ttt, tta, ttat
    test_targets \instruction
    .endr
    SNAP
    call_nonsecure target_tester
    .endr

    case    EVENT_SVC
    svc     #1
    SNAP
    case    EVENT_SVC /* the frame needs padding */
    use_process_stack
    push    {r0}
    svc     #2
    SNAP
    case    EVENT_SVC
    call_nonsecure supervisor_caller

    case    EVENT_INTERRUPT_TO_SECURE
    pend    IRQ_SECURE, PRIMASK_NS
    call_nonsecure interrupted
    case    EVENT_INTERRUPT_TO_SECURE
    movs    r0, #2
    msr     CONTROL_NS, r0
    pend    IRQ_SECURE, PRIMASK_NS
    call_nonsecure interrupted

    case    EVENT_INTERRUPT_TO_NONSECURE
    pend    IRQ_NONSECURE
    unmask
    SNAP
    case    EVENT_INTERRUPT_TO_NONSECURE
    use_process_stack
    push    {r0}
    pend    IRQ_NONSECURE
    unmask
    SNAP

    .irp lines, IRQ_SECURE + IRQ_NONSECURE, IRQ_NONSECURE + IRQ_SECURE_LATE, IRQ_SECURE + IRQ_NONSECURE + IRQ_SECURE_LATE
    case    EVENT_TAIL_CHAIN
    pend    (\lines)
    unmask
    SNAP
    case    EVENT_TAIL_CHAIN
    pend    (\lines), PRIMASK_NS
    call_nonsecure interrupted
    .endr

    .irp fpccr, FPCCR_LAZY, FPCCR_LAZY_SECRET, FPCCR_LAZY_CLEARING, FPCCR_EAGER_SECRET
    .irp lines, IRQ_SECURE, IRQ_SECURE_FP, IRQ_NONSECURE_FP
    case    EVENT_LAZY_FP
    store   FPCCR, \fpccr
    fill_fpu
    pend    \lines
    unmask
    SNAP_FP
    .endr
    .endr
    case    EVENT_LAZY_FP /* Non-secure state, saved for a Secure handler */
    pend    IRQ_SECURE_FP, PRIMASK_NS
    call_nonsecure interrupted_with_fp
    .irp callee, plain_callee, interrupted_with_fp
    case    EVENT_LAZY_FP /* around a call */
    store   FPCCR, FPCCR_LAZY_SECRET
    fill_fpu
    sub     sp, #0x88
    vlstm   sp
    call_nonsecure \callee
    SNAP
    vlldm   sp
    SNAP_FP
    .endr

    .irp offender, secure_reader, secure_writer, secure_jumper, gateway_skipper
    case    EVENT_SECURE_FAULT
    call_nonsecure \offender
    .endr
    /* To Non-secure memory by an ordinary branch. QEMU checks that only as it fills its TLB, so
     * the page is one that nothing has touched. */
    case    EVENT_SECURE_FAULT
    load    r12, UNUSED_PAGE + 1
    bx      r12
    .irp lines, IRQ_SPOILING_FRAME, IRQ_LYING_RETURN
    case    EVENT_SECURE_FAULT
    pend    \lines
    unmask
    .endr

.macro limit_process_stack room
    use_process_stack
    sub     r0, sp, #\room
    msr     PSPLIM, r0
.endm
    case    EVENT_STACK_LIMIT
    limit_process_stack 40
    sub     sp, #48
    case    EVENT_STACK_LIMIT
    limit_process_stack 40
    push    {r0-r12}
    case    EVENT_STACK_LIMIT /* by an exception's own frame */
    limit_process_stack 0
    svc     #3
    case    EVENT_STACK_LIMIT
    call_nonsecure overflower
9:  b       print_and_stop

    nonsecure_world

function plain_callee
    SNAP
    bx      lr

function looking_callee
    push    {r4, lr}
    call_gateway gateway_look
    pop     {r4, pc}

function callee_loading_pc
    str     lr, [sp, #-8]!
    ldr     pc, [sp], #8

function gateway_caller
    push    {r4, lr}
    fill_registers
    call_gateway gateway_look
    SNAP
    pop     {r4, pc}

/* BXNS leaves no way back, so the case ends by a fault. */
function jumped_to
    SNAP
    b       secure_reader

function target_tester
    test_targets tt
    test_targets ttt
    SNAP
    add     sp, #16 * 4
    bx      lr

function supervisor_caller
    svc     #4
    use_process_stack
    svc     #5
    SNAP
    bx      lr

function interrupted
    fill_registers
    unmask
    SNAP
    bx      lr

function interrupted_with_fp
    SNAP_FP
    fill_fpu
    unmask
    SNAP_FP
    bx      lr

function nonsecure_handler
    SNAP
    b       looking_callee

function nonsecure_fp_handler
    SNAP
    SNAP_FP
    fill_fpu
    b       looking_callee

function spoiling_handler
    push    {r4, lr}
    call_gateway gateway_spoil_frame
    pop     {r4, pc}

/* It claims that the exception was a Secure one. */
function lying_handler
    orr     lr, lr, #1
    bx      lr

/* It steps over the instruction, which was a 16-bit one on the process stack. */
function nonsecure_fault
    SNAP
    store   CFSR, 0xffffffff
    mrs     r0, PSP
    ldr     r1, [r0, #24]
    adds    r1, #2
    str     r1, [r0, #24]
    bx      lr

function secure_reader
    load    r0, SECURE_MAIN_TOP
    ldr     r0, [r0]

function secure_writer
    store   RESUME_AT, 0

function secure_jumper
    call_gateway look

function gateway_skipper
    call_gateway not_a_gateway

function overflower
    limit_process_stack 40
    sub     sp, #48
    bx      lr
