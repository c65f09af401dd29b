#include "cfa/debugger/disassembler.h"

#include <capstone/capstone.h>
#include <stdio.h>
#include <stdlib.h>

#include "emu/core/bytes.h"
#include "emu/msp430/decode.h"

enum { HALFWORD = 2, LONGEST_INSTRUCTION = HALFWORD * MSP430_MAX_WORDS };

struct disassembler {
    struct machine *machine;
    csh capstone; /* 0 on acfa */
};

struct disassembler *disassembler_create(struct machine *machine)
{
    struct disassembler *disassembler = memory_new(1, sizeof *disassembler);
    disassembler->machine = machine;
    if (machine->board == BOARD_STM32L552)
        cs_open(CS_ARCH_ARM, CS_MODE_THUMB | CS_MODE_MCLASS | CS_MODE_V8, &disassembler->capstone);
    return disassembler;
}

void disassembler_destroy(struct disassembler *disassembler)
{
    if (disassembler && disassembler->capstone)
        cs_close(&disassembler->capstone);
    free(disassembler);
}

static struct disassembly read_msp430(uint32_t address, const uint8_t *bytes)
{
    uint16_t words[MSP430_MAX_WORDS];
    for (size_t i = 0; i < MSP430_MAX_WORDS; i++)
        words[i] = load_le16(bytes + HALFWORD * i);
    struct msp430_instruction instruction = msp430_decode((uint16_t)address, words);
    struct disassembly result = {.size = HALFWORD * msp430_words(instruction.form)};
    msp430_disassemble(&instruction, result.text, sizeof result.text);
    return result;
}

/* Capstone 4 lacks the Security Extension, and takes its encodings for other instructions. */
static bool read_security_extension(uint16_t first, uint16_t second, struct disassembly *result)
{
    static const char *const names[] = {"r0", "r1", "r2",  "r3",  "r4",  "r5", "r6", "r7",
                                        "r8", "r9", "r10", "r11", "r12", "sp", "lr", "pc"};
    static const char *const tests[] = {"tt", "ttt", "tta", "ttat"};
    char *text = result->text;
    size_t room = sizeof result->text;
    if ((first & 0xff07) == 0x4704)
        snprintf(text, room, "%s %s", first & 0x80 ? "blxns" : "bxns", names[first >> 3 & 15]);
    else if (first == 0xe97f && second == 0xe97f)
        snprintf(text, room, "sg");
    else if ((first & 0xfff0) == 0xe840 && (second & 0xf03f) == 0xf000)
        snprintf(text, room, "%s %s, %s", tests[second >> 6 & 3], names[second >> 8 & 15],
                 names[first & 15]);
    else if ((first & 0xffe0) == 0xec20 && second == 0x0a00)
        snprintf(text, room, "%s %s", first & 0x10 ? "vlldm" : "vlstm", names[first & 15]);
    else
        return false;
    return true;
}

static struct disassembly read_thumb(csh capstone, uint32_t address, const uint8_t *bytes)
{
    enum { FIRST_WIDE = 0xe800, IT_MASK = 0xff00, IT = 0xbf00, NOP = 0xbf00, LONGEST_BLOCK = 4 };
    uint16_t first = load_le16(bytes);
    uint16_t second = load_le16(bytes + HALFWORD);
    struct disassembly result = {.size = first >= FIRST_WIDE ? 2 * HALFWORD : HALFWORD};
    if (read_security_extension(first, second, &result))
        return result;

    /* Capstone would carry an IT block over into later calls, so NOPs use it up. */
    uint8_t block[HALFWORD * (1 + LONGEST_BLOCK)];
    size_t size = (first & IT_MASK) == IT ? sizeof block : result.size;
    for (size_t at = 0; at < size; at += HALFWORD)
        store_le16(block + at, at < result.size ? load_le16(bytes + at) : NOP);

    cs_insn *decoded;
    size_t count = cs_disasm(capstone, block, size, address, 0, &decoded);
    if (count) {
        snprintf(result.text, sizeof result.text, "%.15s%s%.79s", decoded->mnemonic,
                 *decoded->op_str ? " " : "", decoded->op_str);
        cs_free(decoded, count);
    } else if (result.size == HALFWORD) {
        snprintf(result.text, sizeof result.text, ".inst.n 0x%04x", first);
    } else {
        snprintf(result.text, sizeof result.text, ".inst.w 0x%04x%04x", first, second);
    }
    return result;
}

struct disassembly disassembler_read(struct disassembler *disassembler, uint32_t address)
{
    struct machine *machine = disassembler->machine;
    uint8_t bytes[LONGEST_INSTRUCTION] = {0};
    uint32_t size = 0;
    while (size < sizeof bytes &&
           machine->ops->peek(machine, address + size, bytes + size, HALFWORD))
        size += HALFWORD;
    if (!size)
        return (struct disassembly){.size = HALFWORD, .text = "??"};
    return machine->board == BOARD_ACFA ? read_msp430(address, bytes)
                                        : read_thumb(disassembler->capstone, address, bytes);
}
