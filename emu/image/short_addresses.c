#include "emu/image/short_addresses.h"

#include <dwarf.h>
#include <stdbool.h>

#include "emu/core/bytes.h"
#include "emu/core/memory.h"

enum { LONGEST_FIXED_HEADER = 18, SHORT_SET_ADDRESS_BYTES = 5 };

struct program {
    uint8_t *at;
    const uint8_t *end;
    uint8_t instruction_length;
    uint8_t line_range;
    uint8_t opcode_base;
    const uint8_t *operand_counts; /* from opcode 1 */
    uint16_t address;
};

static size_t bytes_left(const struct program *program)
{
    return (size_t)(program->end - program->at);
}

static void skip(struct program *program, size_t count)
{
    program->at += MIN(count, bytes_left(program));
}

static uint32_t take_leb128(struct program *program)
{
    uint32_t value = 0;
    bool goes_on = true;
    for (size_t shift = 0; goes_on && bytes_left(program); shift += 7) {
        goes_on = *program->at & 0x80;
        value |= shift < 32 ? (*program->at & 0x7fU) << shift : 0;
        program->at++;
    }
    return value;
}

static void advance(struct program *program, uint32_t instructions)
{
    program->address = (uint16_t)(program->address + instructions * program->instruction_length);
}

/* Setting the address becomes advancing to it, padded with two opcodes that cancel out. */
static void take_extended(struct program *program)
{
    uint8_t *start = program->at - 1;
    uint32_t length = take_leb128(program);
    uint8_t opcode = bytes_left(program) ? *program->at : 0;
    skip(program, length);
    if (opcode == DW_LNE_end_sequence) {
        program->address = 0;
    } else if (opcode == DW_LNE_set_address && length == 3 &&
               program->at - start == SHORT_SET_ADDRESS_BYTES) {
        uint16_t address = load_le16(start + 3);
        start[0] = DW_LNS_fixed_advance_pc;
        store_le16(start + 1, (uint16_t)(address - program->address));
        start[3] = start[4] = DW_LNS_negate_stmt;
        program->address = address;
    }
}

static void take_opcode(struct program *program)
{
    uint8_t opcode = *program->at++;
    if (opcode == 0) {
        take_extended(program);
    } else if (opcode >= program->opcode_base || opcode == DW_LNS_const_add_pc) {
        uint32_t special = opcode >= program->opcode_base ? opcode : UINT8_MAX;
        advance(program, (special - program->opcode_base) / program->line_range);
    } else if (opcode == DW_LNS_advance_pc) {
        advance(program, take_leb128(program));
    } else if (opcode == DW_LNS_fixed_advance_pc) {
        if (bytes_left(program) >= 2)
            program->address += load_le16(program->at);
        skip(program, 2);
    } else {
        for (unsigned i = 0; i < program->operand_counts[opcode - 1]; i++)
            take_leb128(program);
    }
}

void short_addresses_rewrite(uint8_t *bytes, size_t size, uint8_t address_size)
{
    if (size < LONGEST_FIXED_HEADER || load_le32(bytes) > size - 4)
        return;
    uint16_t version = load_le16(bytes + 4);
    if (version >= 5 && bytes[6] == 2)
        bytes[6] = address_size;
    uint8_t *header = bytes + (version >= 5 ? 12 : 10);
    const uint8_t *fields = header + (version >= 4 ? 4 : 3);
    struct program program = {.at = header,
                              .end = bytes + 4 + load_le32(bytes),
                              .instruction_length = header[0],
                              .line_range = fields[0],
                              .opcode_base = fields[1],
                              .operand_counts = fields + 2};
    if (!program.line_range || program.end - fields <= program.opcode_base + 1)
        return;
    skip(&program, load_le32(header - 4));
    while (bytes_left(&program))
        take_opcode(&program);
}
