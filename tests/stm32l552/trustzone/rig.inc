/* What events.S runs in: the memory map, set-up, the recorder and the printer. */

#define NONSECURE_START 0x00200000
#define CALLABLE_START 0x10008000
#define SECURE_MAIN_TOP 0x10011000
#define SECURE_PROCESS_TOP 0x10012000
#define NONSECURE_MAIN_TOP 0x00211000
#define NONSECURE_PROCESS_TOP 0x00212000
#define CURRENT_EVENT 0x00213000
#define RECORDS_END 0x00213004
#define RECORDS 0x00214000
#define END_OF_RECORD 0x0e0d0e0d

#define NVIC_ISER 0xe000e100
#define NVIC_ISPR 0xe000e200
#define NVIC_ITNS 0xe000e380
#define NVIC_IPR 0xe000e400
#define ICSR 0xe000ed04
#define VTOR 0xe000ed08
#define AIRCR 0xe000ed0c
#define SHCSR 0xe000ed24
#define CFSR 0xe000ed28
#define HFSR 0xe000ed2c
#define CPACR 0xe000ed88
#define NSACR 0xe000ed8c
#define MPU_CTRL 0xe000ed94
#define SAU_CTRL 0xe000edd0
#define SAU_RNR 0xe000edd8
#define SFSR 0xe000ede4
#define FPCCR 0xe000ef34
#define FPCAR 0xe000ef38
#define NS(register) (register + 0x20000)
#define AN505_NSCCFG 0x50080014
#define AN505_MPC_BLK_MAX 0x58007010
#define AN505_MPC_BLK_IDX 0x58007018
#define AN505_MPC_BLK_LUT 0x5800701c

.macro function name
    .thumb_func
\name:
.endm

.macro load register, value
    movw    \register, #:lower16:\value
    movt    \register, #:upper16:\value
.endm

/* It changes r0 and r1. */
.macro store address, value
    load    r0, \address
    load    r1, \value
    str     r1, [r0]
.endm

/* For the SAU and the MPUs, whose RBAR and RLAR follow their RNR. */
.macro region rnr, number, base, limit
    store   \rnr, \number
    store   \rnr + 4, \base
    store   \rnr + 8, \limit
.endm

/* Records the whole state, and changes none of it. */
#define SNAP snap __LINE__
.macro snap line
    push    {r0-r12, lr}
    mrs     r1, XPSR
    movw    r0, #\line
    .if in_secure_world
    bl      record_secure
    .else
    bl      record_nonsecure
    .endif
    msr     APSR_nzcvqg, r1
    pop     {r0-r12, lr}
.endm

/* The same with the FPU's registers on the stack. This counts as using the FPU. */
#define SNAP_FP snap_fp __LINE__
.macro snap_fp line
    vpush   {s0-s31}
    push    {r0, r1}
    vmrs    r0, FPSCR
    snap    \line
    pop     {r0, r1}
    vpop    {s0-s31}
.endm

/* In a recorder r2 points to the next word of the record. */
.macro keep register
    str     \register, [r2], #4
.endm

.macro keep_special name
    mrs     r3, \name
    keep    r3
.endm

.macro keep_word address
    load    r3, \address
    ldr     r3, [r3]
    keep    r3
.endm

/* From r3 up to r4. */
.macro keep_words
1:  cmp     r3, r4
    bhs     2f
    ldr     r5, [r3], #4
    keep    r5
    b       1b
2:
.endm

.macro keep_stack pointer, top
    keep_special \pointer
    load    r4, \top
    keep_words
.endm

.macro recorder name
function \name
    load    r6, RECORDS_END
    ldr     r2, [r6]
    keep_word CURRENT_EVENT
    keep    r0
    keep    r1
    mov     r3, sp
    add     r4, sp, #14 * 4
    keep_words
    keep    r4
    keep_special CONTROL
    keep_special PRIMASK
    .irp address, ICSR, SHCSR, CFSR, FPCCR, FPCAR
    keep_word \address
    .endr
    .if in_secure_world
    .irp address, SFSR, HFSR, NS(CFSR), NS(FPCCR)
    keep_word \address
    .endr
    keep_special CONTROL_NS
    keep_stack MSP_NS, NONSECURE_MAIN_TOP
    keep_stack PSP_NS, NONSECURE_PROCESS_TOP
    keep_stack MSP, SECURE_MAIN_TOP
    keep_stack PSP, SECURE_PROCESS_TOP
    .else
    keep_stack MSP, NONSECURE_MAIN_TOP
    keep_stack PSP, NONSECURE_PROCESS_TOP
    .endif
    load    r3, END_OF_RECORD
    keep    r3
    str     r2, [r6]
    bx      lr
.endm

.macro secure_world
    .section .secure, "ax", %progbits
    .set    in_secure_world, 1
.endm

.macro nonsecure_world
    .section .nonsecure, "ax", %progbits
    .set    in_secure_world, 0
.endm

    nonsecure_world
    .subsection 1
    recorder record_nonsecure
    .subsection 0

    secure_world
    .subsection 1
    recorder record_secure

function set_up
    load    r0, AN505_MPC_BLK_MAX
    ldr     r2, [r0]
    lsrs    r3, r2, #1
1:  load    r0, AN505_MPC_BLK_IDX
    str     r2, [r0]
    store   AN505_MPC_BLK_LUT, 0xffffffff
    subs    r2, #1
    cmp     r2, r3
    bgt     1b
    store   AN505_NSCCFG, 1
    region  SAU_RNR, 0, NONSECURE_START, AN505_RAM_BYTES - 32 + 1
    region  SAU_RNR, 1, CALLABLE_START, CALLABLE_START + 0xe0 + 3
    store   SAU_CTRL, 1
    store   NS(VTOR), NONSECURE_START
    store   NSACR, 0xc00
    store   CPACR, 0xf00000
    store   NS(CPACR), 0xf00000
    store   SHCSR, 0xf0000 /* every fault has its own handler */
    store   NS(SHCSR), 0x50000
    dsb
    isb
    store   RECORDS_END, RECORDS
    bx      lr

/* Prints r0. */
function put
    load    r1, AN505_UART
1:  ldr     r2, [r1, #4]
    lsls    r2, #31
    bne     1b
    str     r0, [r1]
    bx      lr

function print_and_stop
    store   AN505_UART + 0x10, 16
    store   AN505_UART + 8, 1
    load    r4, RECORDS
    load    r5, RECORDS_END
    ldr     r5, [r5]
    load    r8, END_OF_RECORD
1:  ldr     r6, [r4], #4
    movs    r0, #10
    cmp     r6, r8
    beq     3f
    movs    r7, #8
2:  ror     r6, r6, #28
    and     r0, r6, #15
    cmp     r0, #10
    ite     lo
    addlo   r0, #48
    addhs   r0, #97 - 10
    bl      put
    subs    r7, #1
    bne     2b
    movs    r0, #32
3:  bl      put
    cmp     r4, r5
    blo     1b
    store   AIRCR, 0x05fa0004
    b       .
    .subsection 0
