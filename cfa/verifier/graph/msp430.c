/* MSP430 code on the acfa board, where the hardware logs every transfer. */
#include "emu/msp430/msp430.h"
#include "cfa/verifier/graph/code.h"
#include "cfa/verifier/protocol/program.h"
#include "emu/core/bytes.h"
#include "speccfa/entry.h"

enum {
    BOOT_TRIGGER = 0xe03e,
    ER_MAX_REGISTER = 0x01a2,
    FRAME_POINTER = 4,
    LOWEST_FRAME_OFFSET = 0xff00,
    CALLER_SAVED = 0xf800, /* r11 to r15 */
    LONGEST_DISPATCH = 12, /* instructions from a range check to its jump */

    WORD_RET = 0x4130,
    WORD_RETI = 0x1300,
    WORD_BRANCH = 0x4030,
    WORD_CALL = 0x12b0,
    WORD_STORE_IMMEDIATE = 0x40b2,
    WORD_JMP = 0x3c00,
    JUMP_OPCODE_MASK = 0xfc00,
};

static struct msp430_instruction fetch(const struct code *code, uint32_t address)
{
    uint16_t words[MSP430_MAX_WORDS];
    for (uint32_t i = 0; i < MSP430_MAX_WORDS; i++)
        words[i] = code_halfword(code, address + 2 * i);
    return msp430_decode((uint16_t)address, words);
}

/* An image with a ROM of its own shows the region's end where that ROM stores it. */
static uint32_t find_region_end_in_rom(const struct image *image)
{
    uint8_t rom[ENTRY_PROGRAM_START - ENTRY_TCB_FIRST] = {0};
    image_read(image, ENTRY_TCB_FIRST, rom, sizeof rom);
    for (const uint8_t *at = rom; at + 6 <= rom + sizeof rom; at += 2)
        if (load_le16(at) == WORD_STORE_IMMEDIATE && load_le16(at + 4) == ER_MAX_REGISTER)
            return load_le16(at + 2);
    return 0;
}

static bool open_program(struct code *code, struct error *error)
{
    const struct image *image = code->graph->image;
    struct wire_settings region = {0};
    code->graph->region_end = program_find_region(image, BOARD_ACFA, &region, error)
                                  ? region.region_end
                                  : find_region_end_in_rom(image);
    if (!code->graph->region_end)
        return false;

    const struct symbol *start = image_find_symbol(image, "attested_start");
    code->entry = start ? start->address : BOOT_TRIGGER;
    code_add_root(code, code->entry,
                  image_symbol_at(image, code->entry) ? 0 : MARK_ENTRY | MARK_SURE_ENTRY);
    for (size_t i = 0; i < image->symbols.count; i++)
        if (image->symbols.items[i].is_function)
            code_add_root(code, image->symbols.items[i].address, MARK_ENTRY | MARK_SURE_ENTRY);
    for (uint32_t vector = 0; vector <= MSP430_RESET_VECTOR; vector++) {
        uint8_t handler[2] = {0};
        image_read(image, MSP430_VECTORS + 2 * vector, handler, sizeof handler);
        code_add_root(code, load_le16(handler),
                      MARK_ENTRY | MARK_SURE_ENTRY |
                          (vector == MSP430_RESET_VECTOR ? 0 : MARK_HANDLER));
    }
    return true;
}

static bool reads_stack(const struct msp430_instruction *raw)
{
    return raw->form.source >= FROM_INDEXED &&
           (raw->source_register == MSP430_SP ||
            (raw->source_register == FRAME_POINTER && raw->form.source == FROM_INDEXED &&
             raw->source_value >= LOWEST_FRAME_OFFSET));
}

static bool has_constant_source(const struct msp430_instruction *raw)
{
    return raw->form.source == FROM_CONSTANT || raw->form.source == FROM_IMMEDIATE;
}

static struct operand read_source(const struct msp430_instruction *raw)
{
    if (has_constant_source(raw) || msp430_is_jump(raw->form))
        return operand_constant(raw->source_value);
    if (reads_stack(raw) || raw->source_register < FRAME_POINTER)
        return operand_register(UNKNOWN_REGISTER);
    struct operand operand =
        operand_register(raw->source_register == MSP430_ZERO ? NO_REGISTER : raw->source_register);
    operand.is_loaded = raw->form.source != FROM_REGISTER;
    operand.constant = raw->form.source == FROM_INDEXED ? raw->source_value : 0;
    return operand;
}

static bool only_sets_flags(const struct msp430_instruction *raw)
{
    return raw->form.opcode == MSP430_CMP || raw->form.opcode == MSP430_BIT;
}

static bool is_doubling(const struct msp430_instruction *raw)
{
    return raw->form.opcode == MSP430_ADD && raw->form.source == FROM_REGISTER &&
           raw->source_register == raw->destination_register;
}

static void decode_transfer(const struct msp430_instruction *raw, struct instruction *instruction)
{
    enum msp430_opcode opcode = raw->form.opcode;
    instruction->is_logged = true;
    instruction->flow = FLOW_JUMP;
    if (opcode == MSP430_CALL) {
        instruction->flow = FLOW_CALL;
        instruction->clobbers |= CALLER_SAVED;
    } else if (opcode == MSP430_RETI) {
        instruction->flow = FLOW_INTERRUPT_RETURN;
    } else if (msp430_is_jump(raw->form)) {
        instruction->flow = opcode == MSP430_JMP ? FLOW_JUMP : FLOW_BRANCH;
    } else if (only_sets_flags(raw)) {
        instruction->value = operand_constant(msp430_next_address(raw));
    } else if (opcode == MSP430_ADD && has_constant_source(raw)) {
        instruction->value =
            operand_constant((uint16_t)(msp430_next_address(raw) + raw->source_value));
    } else if (opcode != MSP430_MOV) {
        instruction->has_inline_table = opcode == MSP430_ADD;
        instruction->value = operand_register(UNKNOWN_REGISTER);
    } else if (raw->form.source == FROM_INCREMENT && raw->source_register == MSP430_SP) {
        instruction->flow = FLOW_RETURN;
    }
}

static void decode_assignment(const struct msp430_instruction *raw, struct instruction *instruction)
{
    uint8_t destination = raw->destination_register;
    bool is_sum =
        raw->form.opcode == MSP430_ADD && !instruction->value.is_loaded && !is_doubling(raw);
    if (raw->form.byte || (!is_sum && raw->form.opcode != MSP430_MOV)) {
        instruction->clobbers |= (uint16_t)(1U << destination);
        return;
    }
    instruction->assigned = destination;
    if (is_sum)
        instruction->value.index = destination;
}

static bool writes_register(const struct msp430_instruction *raw)
{
    if (msp430_has_two_operands(raw->form))
        return raw->form.destination == TO_REGISTER && !only_sets_flags(raw);
    return raw->form.opcode < MSP430_PUSH && raw->form.source == FROM_REGISTER;
}

static void decode(struct code *code, struct instruction *instruction)
{
    struct msp430_instruction raw = fetch(code, instruction->address);
    if (raw.form.opcode == MSP430_ILLEGAL) {
        instruction->flow = FLOW_STOP;
        return;
    }
    instruction->size = (uint8_t)(2 * msp430_words(raw.form));
    instruction->value = read_source(&raw);
    instruction->takes_address = raw.form.source == FROM_IMMEDIATE &&
                                 !msp430_is_transfer(raw.form) &&
                                 (raw.form.opcode == MSP430_MOV || raw.form.opcode == MSP430_PUSH);
    if (raw.form.source == FROM_INCREMENT)
        instruction->clobbers = (uint16_t)(1U << raw.source_register);
    if (msp430_is_transfer(raw.form))
        decode_transfer(&raw, instruction);
    else if (writes_register(&raw))
        decode_assignment(&raw, instruction);
}

static bool is_one_word_exit(uint16_t word)
{
    return word == WORD_RET || word == WORD_RETI || (word & JUMP_OPCODE_MASK) == WORD_JMP;
}

/* `add x, pc` leads into a row of jumps, whose last case may be written out in place. */
static void read_inline_table(struct code *code, const struct instruction *jump,
                              struct addresses *targets)
{
    for (uint32_t at = jump->address + jump->size; code_holds(code, at); at += 2) {
        if (code_has_mark(code, at, MARK_SURE_ENTRY))
            return;
        ARRAY_PUSH(targets->list, at);
        if (!is_one_word_exit(code_halfword(code, at)))
            return;
    }
}

/* The limit in `cmp #limit, index` and an unsigned branch that leads to `below` only under it. */
static uint32_t read_range_check(const struct code *code, const struct instruction *branch,
                                 uint32_t below, uint8_t index)
{
    const struct instruction *before = code_previous(code, branch);
    if (!before)
        return 0;
    struct msp430_instruction compare = fetch(code, before->address);
    bool is_taken = below != branch->address + branch->size;
    if (fetch(code, branch->address).form.opcode != (is_taken ? MSP430_JNC : MSP430_JC) ||
        compare.form.opcode != MSP430_CMP || !has_constant_source(&compare))
        return 0;
    bool is_of_index = index == UNKNOWN_REGISTER || (compare.form.destination == TO_REGISTER &&
                                                     compare.destination_register == index);
    return is_of_index ? compare.source_value : 0;
}

/* Follows the index back from the jump, through copies and its one doubling, to the check. */
static uint32_t count_cases(const struct code *code, const struct instruction *jump)
{
    uint8_t index = jump->value.base;
    bool is_doubled = false;
    const struct instruction *after = jump;
    for (unsigned step = 0; step < LONGEST_DISPATCH && index != NO_REGISTER; step++) {
        const struct instruction *at = code_previous(code, after);
        if (!at || at->flow == FLOW_CALL)
            return 0;
        if (at->flow == FLOW_BRANCH)
            return is_doubled ? read_range_check(code, at, after->address, index) : 0;
        after = at;
        struct msp430_instruction raw = fetch(code, at->address);
        if (!writes_register(&raw) ||
            (raw.destination_register != index && index != UNKNOWN_REGISTER))
            continue;
        bool is_copy = raw.form.opcode == MSP430_MOV &&
                       (!is_doubled || raw.form.source == FROM_REGISTER || reads_stack(&raw));
        if (index == UNKNOWN_REGISTER)
            return 0;
        if (is_doubling(&raw) && !is_doubled)
            is_doubled = true;
        else if (is_copy)
            index = at->value.base;
        else if (is_doubled || raw.form.opcode != MSP430_ADD || !has_constant_source(&raw))
            return 0;
    }
    return 0;
}

static bool could_be_label(const struct code *code, uint32_t pointer)
{
    return code_holds(code, pointer);
}

/* A function follows another's last instruction, which may be a call that never returns. */
static bool could_be_function(const struct code *code, uint32_t pointer)
{
    uint16_t long_exit = code_halfword(code, pointer - 4);
    return pointer < code->graph->region_end &&
           (is_one_word_exit(code_halfword(code, pointer - 2)) || long_exit == WORD_BRANCH ||
            long_exit == WORD_CALL);
}

const struct dialect msp430_dialect = {
    .start = ENTRY_PROGRAM_START,
    .end = MSP430_VECTORS,
    .word_bytes = 2,
    .open = open_program,
    .decode = decode,
    .read_inline_table = read_inline_table,
    .count_cases = count_cases,
    .could_be_function = could_be_function,
    .could_be_label = could_be_label,
};
