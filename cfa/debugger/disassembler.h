/* The instruction at an address of either board, as text. */
#pragma once

#include "emu/boards/machine.h"
#include "emu/core/memory.h"

struct disassembly {
    uint32_t size; /* in bytes; never 0 */
    char text[96]; /* what is no instruction shows as data, and missing memory as "??" */
};

struct disassembler;

/* Borrows the machine, and reads its memory as it is at each call. */
struct disassembler *disassembler_create(struct machine *machine) NEVER_NULL;
void disassembler_destroy(struct disassembler *disassembler);

struct disassembly disassembler_read(struct disassembler *disassembler, uint32_t address);
