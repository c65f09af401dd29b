#include "firmware/secure/fault.h"

#include "firmware/runtime/stm32l552/memory_map.h"
#include "firmware/secure/registers.h"

enum { FRAME_BYTES = 32, FRAME_PC = 24 };

/* The application chose its stack pointer, so it must not lead us into Secure memory. */
static uint32_t stacked_pc(void)
{
    uint32_t frame;
    __asm__ volatile("mrs %0, MSP_NS" : "=r"(frame));
    if (frame < NONSECURE_RAM_START || frame > NONSECURE_RAM_END - FRAME_BYTES)
        return 0;
    return REGISTER(frame + FRAME_PC);
}

struct wire_fault fault_diagnose(uint32_t exception_return)
{
    uint32_t secure = SFSR;
    uint32_t status = CFSR_NS | (CFSR & CFSR_BUS_FAULTS);
    if (status & CFSR_STACK_FAULTS)
        return (struct wire_fault){.code = FAULT_STACK};

    uint32_t pc = exception_return & EXC_RETURN_SECURE_STACK ? 0 : stacked_pc();
    if (secure & SFSR_AUVIOL)
        return (struct wire_fault){FAULT_SECURE_ACCESS, pc, secure & SFSR_SFARVALID ? SFAR : 0};
    if (secure & SFSR_INVEP)
        return (struct wire_fault){FAULT_SECURE_ENTRY, pc, pc};
    if (status & CFSR_DACCVIOL)
        return (struct wire_fault){FAULT_MPU_ACCESS, pc, status & CFSR_MMARVALID ? MMFAR_NS : 0};
    if (status & CFSR_IACCVIOL)
        return (struct wire_fault){FAULT_MPU_EXECUTE, pc, pc};
    if (status & CFSR_BUS_FAULTS)
        return (struct wire_fault){FAULT_BUS, pc, status & CFSR_BFARVALID ? BFAR : 0};
    return (struct wire_fault){status & CFSR_USAGE_FAULTS ? FAULT_INSTRUCTION : FAULT_OTHER, pc, 0};
}
