/* What the TrustZone firmware and its test agree on. The firmware prints one record a line, as
 * words in hex: the fields below, and then what lies on each stack that the world can see. */
#pragma once

#define EVENT_SG 0
#define EVENT_BXNS 1
#define EVENT_BLXNS 2
#define EVENT_FUNCTION_RETURN 3
#define EVENT_TT 4
#define EVENT_SVC 5
#define EVENT_INTERRUPT_TO_SECURE 6
#define EVENT_INTERRUPT_TO_NONSECURE 7
#define EVENT_TAIL_CHAIN 8
#define EVENT_LAZY_FP 9
#define EVENT_SECURE_FAULT 10
#define EVENT_STACK_LIMIT 11
#define EVENT_KINDS 12

/* The board is Arm's MPS2 with the AN505 image. */
#define AN505_SECURE_ALIAS 0x10000000
#define AN505_RAM_BYTES 0x400000
#define AN505_UART 0x50200000

#ifndef __ASSEMBLER__

enum field {
    FIELD_EVENT,
    FIELD_LINE, /* of events.S */
    FIELD_XPSR,
    FIELD_R0,
    FIELD_LR = FIELD_R0 + 13,
    FIELD_SP,
    FIELD_CONTROL,
    FIELD_PRIMASK,
    FIELD_ICSR,
    FIELD_SHCSR,
    FIELD_CFSR,
    FIELD_FPCCR,
    FIELD_FPCAR,
    FIELD_SFSR, /* in Secure records only, like those after it */
    FIELD_HFSR,
    FIELD_CFSR_NS,
    FIELD_FPCCR_NS,
};

#endif
