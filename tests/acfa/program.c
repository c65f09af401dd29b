#include "tests/acfa/program.h"

#include <stdio.h>

static void put_words(FILE *file, const uint16_t *words, size_t count)
{
    for (size_t i = 0; i < count; i++)
        fprintf(file, "%02x %02x\n", words[i] & 0xff, words[i] >> 8);
}

#define PUT(file, ...)                                                                             \
    put_words(file, (const uint16_t[]){__VA_ARGS__}, COUNT_OF(((const uint16_t[]){__VA_ARGS__})))

const char *program_write(const char *name, const uint16_t *words, size_t count)
{
    enum { ER_MIN = 0x01a0, ER_MAX = 0x01a2, WDTCTL = 0x0120, WATCHDOG_HOLD = 0x5a80 };
    const char *path = scratch_path(name);
    FILE *file = fopen(path, "w");
    require(file, "cannot write %s", path);

    fputs("@a000\n", file);
    PUT(file, MOV_TO(0xe000, ER_MIN), MOV_TO(PROGRAM_END, ER_MAX), BR(0xdffe));
    fputs("@dffe\n", file);
    PUT(file, RETI, MOV_TO(WATCHDOG_HOLD, WDTCTL), LOAD(0x6000, 1));
    for (unsigned address = 0xe00a; address < PROGRAM_START; address += 2)
        PUT(file, NOP);
    put_words(file, words, count);
    PUT(file, 0xc232 /* dint */, NOP, BR(PROGRAM_END));

    fprintf(file, "@%x\n", PROGRAM_END);
    PUT(file, NOP, 0xd032, 0x00f0 /* bis #LPM4, sr */, NOP);
    fprintf(file, "@%x\n", PROGRAM_HANDLER);
    PUT(file, 0xc0b1, 0x0010, 0x0000 /* bic #CPUOFF, 0(sp) */, RETI);
    fputs("@ffe0\n", file);
    for (int vector = 0; vector < 13; vector++)
        PUT(file, PROGRAM_HANDLER);
    PUT(file, 0xa000, PROGRAM_HANDLER, 0xe000);
    fputs("q\n", file);
    fclose(file);
    return path;
}
