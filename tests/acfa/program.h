/* Small MSP430 programs, given as words, around a ROM that only sets the attested region. */
#pragma once

#include "tests/support/test.h"

enum {
    PROGRAM_START = 0xe042,   /* just after the boot trigger */
    PROGRAM_END = 0xf800,     /* ER_max; the program ends by coming here */
    PROGRAM_HANDLER = 0xf700, /* of every interrupt: wakes the CPU, and returns */
};

#define NOP 0x4303
#define RETI 0x1300
#define JMP_NEXT 0x3c00
#define BR(address) 0x4030, (address)
#define CALL(address) 0x12b0, (address)
#define MOV_TO(value, address) 0x40b2, (value), (address)
#define LOAD(value, number) (0x4030 | (number)), (value)
#define READ(address, number) (0x4210 | (number)), (address)

/* Writes the image as TI-TXT in the scratch folder, and gives its path. */
const char *program_write(const char *name, const uint16_t *words, size_t count);

#define PROGRAM(...)                                                                               \
    program_write("program.txt", (const uint16_t[]){__VA_ARGS__},                                  \
                  COUNT_OF(((const uint16_t[]){__VA_ARGS__})))
