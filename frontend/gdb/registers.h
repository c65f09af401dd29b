/* A machine's registers as GDB numbers and describes them. */
#pragma once

#include <stdio.h>

#include "cfa/debugger/debugger.h"

enum { GDB_MAX_REGISTERS = 96, GDB_MAX_REGISTER_BYTES = 8 };

struct gdb_register {
    char name[24];
    const char *feature;
    unsigned bytes;
    unsigned halves[2]; /* the machine's indices; the second only for 8 bytes */
};

struct gdb_registers {
    unsigned pc; /* the machine's index of it */
    size_t count;
    struct gdb_register list[GDB_MAX_REGISTERS];
};

/* An MSP430's fields are of `msp430_bytes` each: 2 for mspgcc's GDB and mspdebug, 4 for TI's. */
void gdb_registers_list(struct gdb_registers *registers, const struct machine *machine,
                        unsigned msp430_bytes);
/* The target description of the Cortex-M33. */
void gdb_registers_describe(const struct gdb_registers *registers, FILE *stream);

/* `bytes` are little-endian. */
void gdb_register_read(const struct gdb_register *one, const struct machine *machine,
                       uint8_t bytes[GDB_MAX_REGISTER_BYTES]);
void gdb_register_write(const struct gdb_register *one, struct debugger *debugger,
                        const uint8_t *bytes);
