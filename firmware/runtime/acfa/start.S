/* Start-up, the two ends of the attested region, and the vectors. */
#include "assembly.h"

#define WDTCTL 0x0120
#define WDT_HOLD 0x5a80
#define SR_LOW_POWER_4 0x00f0
#define BOOT_TRIGGER_OFFSET 0x3e
#define TCB_ENTRY 0xa000

/* Memory is set up before attestation starts, so it adds nothing to the log. */
    .section .start, "ax", @progbits
    .globl _start
    .type _start, @function
_start:
    mov #WDT_HOLD, &WDTCTL
    mov #__stack_top, sp
    mov #__data_load, r13
    mov #__data_start, r12
1:  cmp #__data_end, r12
    jhs 2f
    mov @r13+, r14
    mov r14, 0(r12)
    incd r12
    jmp 1b
2:  mov #__bss_start, r12
3:  cmp #__bss_end, r12
    jhs 4f
    clr 0(r12)
    incd r12
    jmp 3b
4:  nop
    nop
    nop
    nop
    nop
    .org BOOT_TRIGGER_OFFSET
    nop /* the hardware enters the TCB here */
END _start

/* ER_min. The TCB returns here, and the first slice opens with that transfer. */
    .globl attested_start
    .type attested_start, @function
attested_start:
    call #application
    dint
    nop /* a log-full trigger taken just before ER_max would be entered twice, and reset the MCU */
    br #attested_end
END attested_start

/* ER_max: running it sends the last slice. The TCB knows that slice by the address it is to
 * return to, which is just after the region. */
    .section .finish, "ax", @progbits
    .balign 2
    .globl attested_end
    .type attested_end, @function
attested_end:
    br #__stop
END attested_end

    .type __stop, @function
__stop:
    bis #SR_LOW_POWER_4, sr
    jmp __stop
END __stop

FUNCTION __unexpected_interrupt
    reti
END __unexpected_interrupt

    .section .vectors, "a", @progbits
.macro VECTOR number
    .weak __interrupt_\number
    .set __interrupt_\number, __unexpected_interrupt
    .short __interrupt_\number
.endm
.irp number, 0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12
    VECTOR \number
.endr
    .short TCB_ENTRY
    VECTOR 14
    .short _start
