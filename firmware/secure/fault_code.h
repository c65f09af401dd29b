/* The codes of struct wire_fault on stm32l552, shared with the verifier. */
#pragma once

#include <stdint.h>

enum fault_code {
    FAULT_NONE,
    FAULT_SECURE_ACCESS,
    FAULT_SECURE_ENTRY,
    FAULT_MPU_ACCESS,
    FAULT_MPU_EXECUTE,
    FAULT_BUS,
    FAULT_STACK,
    FAULT_INSTRUCTION,
    FAULT_ILLEGAL_ACCESS,
    FAULT_NO_APPLICATION,
    FAULT_OTHER,
};

static inline const char *fault_code_describe(uint32_t code)
{
    switch (code) {
    case FAULT_SECURE_ACCESS: return "it read or wrote Secure memory";
    case FAULT_SECURE_ENTRY: return "it jumped to Secure code that is no gateway";
    case FAULT_MPU_ACCESS: return "it wrote attested code, or used memory that it was not given";
    case FAULT_MPU_EXECUTE: return "it jumped outside the attested code";
    case FAULT_BUS: return "the bus refused its access, as it does to system registers";
    case FAULT_STACK: return "its stack overflowed or left its RAM";
    case FAULT_INSTRUCTION: return "it ran an undefined or invalid instruction";
    case FAULT_ILLEGAL_ACCESS: return "its DMA transfer touched something Secure";
    case FAULT_NO_APPLICATION: return "Non-secure flash has no valid application header";
    default: return "it raised an exception, such as SVC or BKPT";
    }
}
