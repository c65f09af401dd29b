/* The acfa board's address space. Each _END is the first address past its region. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

enum {
    ACFA_TIMER_START = 0x0160,
    ACFA_TIMER_END = 0x0180,
    ACFA_CHALLENGE = 0x0180,
    ACFA_ER_MIN = 0x01a0,
    ACFA_ER_MAX = 0x01a2,
    ACFA_LOG_POINTER = 0x01a4,
    ACFA_METADATA_END = 0x01a6,
    ACFA_LOG_START = 0x01b0,
    ACFA_LOG_END = 0x0400,

    ACFA_RAM_START = 0x0800,
    ACFA_PRIVATE_START = 0x0b00, /* the attestation routine's */
    ACFA_PRIVATE_END = 0x1701,
    ACFA_RAM_END = 0x6800,

    ACFA_KEY_START = 0x6a00,
    ACFA_KEY_END = 0x6a40,
    /* Ours: the log again, read-only, for slices that do not fit the FPGA's window. */
    ACFA_MIRROR_START = 0x6c00,

    ACFA_TCB_ENTRY = 0xa000,
    ACFA_ROUTINE_ENTRY = 0xa100,
    ACFA_ROUTINE_EXIT = 0xbffe,
    ACFA_TCB_EXIT = 0xdffe,
    ACFA_PROGRAM_START = 0xe000,
    ACFA_BOOT_TRIGGER = 0xe03e,
};

static inline bool acfa_within(uint32_t address, uint32_t start, uint32_t end)
{
    return address >= start && address < end;
}

static inline bool acfa_in_tcb(uint16_t address)
{
    return acfa_within(address, ACFA_TCB_ENTRY, ACFA_PROGRAM_START);
}

static inline bool acfa_in_routine(uint16_t address)
{
    return acfa_within(address, ACFA_ROUTINE_ENTRY, ACFA_ROUTINE_EXIT + 2);
}
