#include "frontend/gdb/registers.h"

#include <string.h>

#include "emu/core/bytes.h"

enum { WORD_BYTES = 4, MSP430_REGISTER_COUNT = 16, DOUBLE_REGISTERS = 16 };

static const char floating_point[] = "org.gnu.gdb.arm.vfp";

/* GDB knows what the registers of these features are for. */
static const struct {
    const char *name;
    const char *members[18];
} arm_features[] = {
    {"org.gnu.gdb.arm.m-profile",
     {"r0", "r1", "r2", "r3", "r4", "r5", "r6", "r7", "r8", "r9", "r10", "r11", "r12", "sp", "lr",
      "pc", "xpsr"}},
    {"org.gnu.gdb.arm.m-system", {"msp", "psp", "primask", "basepri", "faultmask", "control"}},
    {"org.gnu.gdb.arm.secext", {"msp_ns", "psp_ns", "msp_s", "psp_s"}},
};

struct listing {
    struct gdb_registers *registers;
    const char *const *names;
    bool listed[UINT8_MAX];
};

static bool take(struct listing *listing, const char *name, unsigned *index)
{
    for (*index = 0; listing->names[*index]; ++*index)
        if (!listing->listed[*index] && strcmp(listing->names[*index], name) == 0)
            return listing->listed[*index] = true;
    return false;
}

static void add(struct listing *listing, const char *name, struct gdb_register one)
{
    struct gdb_registers *registers = listing->registers;
    snprintf(one.name, sizeof one.name, "%s", name);
    if (registers->count < GDB_MAX_REGISTERS)
        registers->list[registers->count++] = one;
}

static void add_single(struct listing *listing, const char *name, const char *feature,
                       unsigned bytes)
{
    struct gdb_register one = {.feature = feature, .bytes = bytes};
    if (!take(listing, name, &one.halves[0]))
        return;
    add(listing, name, one);
    if (strcmp(name, "pc") == 0)
        listing->registers->pc = one.halves[0];
}

/* GDB wants d0 to d15, and makes s0 to s31 of them itself. */
static void add_doubles(struct listing *listing)
{
    for (unsigned number = 0; number < DOUBLE_REGISTERS; number++) {
        struct gdb_register one = {.feature = floating_point, .bytes = 2 * WORD_BYTES};
        char name[sizeof one.name];
        for (unsigned half = 0; half < 2; half++) {
            snprintf(name, sizeof name, "s%u", 2 * number + half);
            if (!take(listing, name, &one.halves[half]))
                return;
        }
        snprintf(name, sizeof name, "d%u", number);
        add(listing, name, one);
    }
}

void gdb_registers_list(struct gdb_registers *registers, const struct machine *machine,
                        unsigned msp430_bytes)
{
    struct listing listing = {.registers = registers, .names = machine->ops->registers};
    registers->count = registers->pc = 0;
    if (machine->board == BOARD_ACFA) {
        for (size_t i = 0; i < MSP430_REGISTER_COUNT; i++)
            add_single(&listing, listing.names[i], NULL, msp430_bytes);
        return;
    }
    for (size_t i = 0; i < COUNT_OF(arm_features); i++)
        for (const char *const *name = arm_features[i].members; *name; name++)
            add_single(&listing, *name, arm_features[i].name, WORD_BYTES);
    add_doubles(&listing);
    add_single(&listing, "fpscr", floating_point, WORD_BYTES);
    for (const char *const *name = listing.names; *name; name++)
        add_single(&listing, *name, "org.cfasim.arm.banked", WORD_BYTES);
}

static const char *type_of(const struct gdb_register *one)
{
    if (one->bytes > WORD_BYTES)
        return "ieee_double";
    if (strcmp(one->name, "pc") == 0)
        return "code_ptr";
    return strstr(one->name, "sp") ? "data_ptr" : "uint32";
}

void gdb_registers_describe(const struct gdb_registers *registers, FILE *stream)
{
    fputs("<?xml version=\"1.0\"?><!DOCTYPE target SYSTEM \"gdb-target.dtd\">\n"
          "<target version=\"1.0\"><architecture>arm</architecture><osabi>none</osabi>\n",
          stream);
    for (size_t i = 0; i < registers->count; i++) {
        const struct gdb_register *one = &registers->list[i];
        if (i == 0 || strcmp(one->feature, one[-1].feature) != 0)
            fprintf(stream, "%s<feature name=\"%s\">\n", i ? "</feature>\n" : "", one->feature);
        fprintf(stream, "<reg name=\"%s\" bitsize=\"%u\" type=\"%s\"/>\n", one->name,
                8 * one->bytes, type_of(one));
    }
    fputs("</feature></target>\n", stream);
}

void gdb_register_read(const struct gdb_register *one, const struct machine *machine,
                       uint8_t bytes[GDB_MAX_REGISTER_BYTES])
{
    for (size_t half = 0; half * WORD_BYTES < one->bytes; half++)
        store_le32(bytes + half * WORD_BYTES,
                   machine->ops->read_register(machine, one->halves[half]));
}

void gdb_register_write(const struct gdb_register *one, struct debugger *debugger,
                        const uint8_t *bytes)
{
    uint8_t padded[GDB_MAX_REGISTER_BYTES] = {0};
    memcpy(padded, bytes, one->bytes);
    for (size_t half = 0; half * WORD_BYTES < one->bytes; half++)
        debugger_write_register(debugger, one->halves[half], load_le32(padded + half * WORD_BYTES));
}
