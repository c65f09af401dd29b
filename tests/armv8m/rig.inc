@ What comes before each test program. It defines `start`, and may define `handler`, which then
@ gets every exception. The macros use r11 and r12.

    .syntax unified
    .cpu    cortex-m33
    .fpu    fpv5-sp-d16
    .thumb

    .equ    RAM, 0x20000000
    .equ    STACK, 0x20002000
    .equ    CALLABLE, 0x7000
    .equ    NONSECURE, 0x8000
    .equ    NONSECURE_RAM, 0x20002000
    .equ    NONSECURE_STACK, 0x20004000
    .equ    ALIAS, 0x20000 @ from a register of the core to its Non-secure twin

    .equ    DWT_CTRL, 0xe0001000
    .equ    SYST_CSR, 0xe000e010
    .equ    SYST_RVR, 0xe000e014
    .equ    NVIC_ISER, 0xe000e100
    .equ    NVIC_ISPR, 0xe000e200
    .equ    NVIC_ITNS, 0xe000e380
    .equ    NVIC_IPR, 0xe000e400
    .equ    VTOR, 0xe000ed08
    .equ    AIRCR, 0xe000ed0c
    .equ    CCR, 0xe000ed14
    .equ    SHCSR, 0xe000ed24
    .equ    CPACR, 0xe000ed88
    .equ    MPU_CTRL, 0xe000ed94
    .equ    SAU_CTRL, 0xe000edd0
    .equ    DEMCR, 0xe000edfc
    .equ    FPCCR, 0xe000ef34

.macro put register, value
    movw    \register, #:lower16:(\value)
    movt    \register, #:upper16:(\value)
.endm

.macro set address, value
    put     r11, \address
    put     r12, \value
    str     r12, [r11]
.endm

.macro mpu_region number, base, limit
    set     MPU_CTRL+4, \number
    set     MPU_CTRL+8, \base
    set     MPU_CTRL+12, \limit
.endm

.macro sau_region number, base, limit
    set     SAU_CTRL+8, \number
    set     SAU_CTRL+12, \base
    set     SAU_CTRL+16, \limit
.endm

.macro partition
    sau_region 0, NONSECURE, 0xffe1
    sau_region 1, NONSECURE_RAM, NONSECURE_STACK-0x1f
    sau_region 2, CALLABLE, NONSECURE-0x1d
    set     SAU_CTRL, 1
    set     VTOR+ALIAS, NONSECURE
    put     r11, NONSECURE_STACK
    msr     MSP_NS, r11
.endm

@ What follows runs in the Non-secure state, and `nonsecure_handler` gets that state's exceptions.
.macro go_nonsecure
    put     r11, NONSECURE+0x100
    blxns   r11
    b       halt
    .org    CALLABLE
gateway:
    sg
    bxns    lr
    .org    NONSECURE
    .rept   64
    .word   nonsecure_handler + 1
    .endr
.endm

.macro epilogue
.ifndef handler
    .equ    handler, halt
.endif
.ifndef nonsecure_handler
    .equ    nonsecure_handler, halt
.endif
1:  wfi
    b       1b
.endm

    .word   STACK, start + 1
    .rept   60
    .word   handler + 1
    .endr
halt:
    wfi
    b       halt
    .org    0x100
