/* The integer helpers of the MSP430 EABI (TI SLAA534) that clang calls. Operands are in
 * r12 and r13, or r13:r12 and r15:r14; the result replaces the first. r11 to r15 are scratch. */
#include "assembly.h"

#define MPY 0x0130
#define MAC 0x0134
#define OP2 0x0138
#define RESLO 0x013a
#define RESHI 0x013c

/* Products come from the hardware multiplier, which logs no loop. A handler may multiply too, so
 * interrupts wait meanwhile. */
.macro MASK_INTERRUPTS
    push sr
    dint
    nop
.endm

FUNCTION __mspabi_mpyi
    MASK_INTERRUPTS
    mov r12, &MPY
    mov r13, &OP2
    mov &RESLO, r12
    pop sr
    ret
END __mspabi_mpyi

FUNCTION __mspabi_mpyl
    MASK_INTERRUPTS
    mov r12, &MPY
    mov r14, &OP2
    mov r12, &MAC
    mov &RESLO, r12
    mov &RESHI, &RESLO /* the cross products add to the high word */
    mov r15, &OP2
    mov r13, &MAC
    mov r14, &OP2
    mov &RESLO, r13
    pop sr
    ret
END __mspabi_mpyl

/* Also leaves the remainder in r14, and keeps r11. */
FUNCTION __mspabi_divu
    clr r14
    mov #16, r15
1:  rla r12
    rlc r14
    cmp r13, r14
    jlo 2f
    sub r13, r14
    bis #1, r12
2:  dec r15
    jnz 1b
    ret
END __mspabi_divu

FUNCTION __mspabi_remu
    call #__mspabi_divu
    mov r14, r12
    ret
END __mspabi_remu

/* Also leaves the remainder in r15:r14, and keeps r11. */
FUNCTION __mspabi_divul
    push r10
    push r9
    push r8
    clr r9
    clr r10
    mov #32, r8
1:  rla r12
    rlc r13
    rlc r9
    rlc r10
    cmp r15, r10
    jlo 3f
    jne 2f
    cmp r14, r9
    jlo 3f
2:  sub r14, r9
    subc r15, r10
    bis #1, r12
3:  dec r8
    jnz 1b
    mov r9, r14
    mov r10, r15
    pop r8
    pop r9
    pop r10
    ret
END __mspabi_divul

FUNCTION __mspabi_remul
    call #__mspabi_divul
    mov r14, r12
    mov r15, r13
    ret
END __mspabi_remul

/* Negates a value of one or two words if `sign` is negative. */
.macro NEGATE_IF sign, low, high
    tst \sign
    jge 1f
    inv \low
.ifnb \high
    inv \high
.endif
    inc \low
.ifnb \high
    adc \high
.endif
1:
.endm

FUNCTION __mspabi_divi
    mov r12, r11
    xor r13, r11
    NEGATE_IF r12, r12
    NEGATE_IF r13, r13
    call #__mspabi_divu
    NEGATE_IF r11, r12
    ret
END __mspabi_divi

FUNCTION __mspabi_remi
    mov r12, r11
    NEGATE_IF r12, r12
    NEGATE_IF r13, r13
    call #__mspabi_remu
    NEGATE_IF r11, r12
    ret
END __mspabi_remi

FUNCTION __mspabi_divli
    mov r13, r11
    xor r15, r11
    NEGATE_IF r13, r12, r13
    NEGATE_IF r15, r14, r15
    call #__mspabi_divul
    NEGATE_IF r11, r12, r13
    ret
END __mspabi_divli

FUNCTION __mspabi_remli
    mov r13, r11
    NEGATE_IF r13, r12, r13
    NEGATE_IF r15, r14, r15
    call #__mspabi_remul
    NEGATE_IF r11, r12, r13
    ret
END __mspabi_remli

/* Shifts of r13:r12 by r14. clang passes the count as a byte. */
FUNCTION __mspabi_slll
    and #31, r14
    jz 2f
1:  rla r12
    rlc r13
    dec r14
    jnz 1b
2:  ret
END __mspabi_slll

FUNCTION __mspabi_srll
    and #31, r14
    jz 2f
1:  clrc
    rrc r13
    rrc r12
    dec r14
    jnz 1b
2:  ret
END __mspabi_srll

FUNCTION __mspabi_sral
    and #31, r14
    jz 2f
1:  rra r13
    rrc r12
    dec r14
    jnz 1b
2:  ret
END __mspabi_sral

/* The 64-bit helpers get their operands in r8 to r11 and r12 to r15. long_long.c does the work. */
.macro FORWARD_64 name, target
FUNCTION \name
.irp word, r15, r14, r13, r12
    push \word
.endr
    mov r8, r12
    mov r9, r13
    mov r10, r14
    mov r11, r15
    call #\target
    add #8, sp
    ret
END \name
.endm

FORWARD_64 __mspabi_mpyll, __long_long_multiply
FORWARD_64 __mspabi_divull, __long_long_divide_unsigned
FORWARD_64 __mspabi_remull, __long_long_remainder_unsigned
FORWARD_64 __mspabi_divlli, __long_long_divide
FORWARD_64 __mspabi_remlli, __long_long_remainder
