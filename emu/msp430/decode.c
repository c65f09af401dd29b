#include "emu/msp430/decode.h"

enum {
    ONE_OPERAND_FIRST = 0x1000,
    RETI_WORD = 0x1300,
    JUMP_FIRST = 0x2000,
    TWO_OPERAND_FIRST = 0x4000,
    BYTE_BIT = 0x0040,
    MEMORY_DESTINATION_BIT = 0x0080,
};

enum addressing { AS_REGISTER, AS_INDEXED, AS_INDIRECT, AS_INCREMENT };

/* x(PC) is symbolic and x(SR) absolute: either way the address is known now. */
static void decode_index(uint8_t *base, uint16_t *index, uint16_t word, unsigned word_address)
{
    *index = (uint16_t)(*base == MSP430_PC ? word + word_address : word);
    if (*base == MSP430_PC || *base == MSP430_SR)
        *base = MSP430_ZERO;
}

static void decode_source(struct msp430_instruction *instruction, unsigned number,
                          const uint16_t *words)
{
    static const uint16_t from_cg[] = {0, 1, 2, 0xffff};
    static const uint16_t from_sr[] = {[AS_INDIRECT] = 4, [AS_INCREMENT] = 8};
    static const uint8_t modes[] = {FROM_REGISTER, FROM_INDEXED, FROM_INDIRECT, FROM_INCREMENT};
    unsigned addressing = words[0] >> 4 & 3;

    instruction->source_register = (uint8_t)number;
    instruction->form.source = modes[addressing];
    if (number == MSP430_CG || (number == MSP430_SR && addressing >= AS_INDIRECT)) {
        instruction->form.source = FROM_CONSTANT;
        instruction->source_value = (number == MSP430_CG ? from_cg : from_sr)[addressing];
    } else if (number == MSP430_PC && addressing == AS_INCREMENT) {
        instruction->form.source = FROM_IMMEDIATE;
        instruction->source_value = words[1];
    } else if (addressing == AS_INDEXED) {
        decode_index(&instruction->source_register, &instruction->source_value, words[1],
                     instruction->address + 2U);
    }
}

static void decode_two_operands(struct msp430_instruction *instruction, const uint16_t *words)
{
    instruction->form.opcode = (uint8_t)(MSP430_MOV + ((words[0] - TWO_OPERAND_FIRST) >> 12));
    instruction->form.byte = words[0] & BYTE_BIT;
    instruction->destination_register = words[0] & 0xf;
    decode_source(instruction, words[0] >> 8 & 0xf, words);

    if (words[0] & MEMORY_DESTINATION_BIT) {
        unsigned at = msp430_words(instruction->form);
        instruction->form.destination = TO_MEMORY;
        decode_index(&instruction->destination_register, &instruction->destination_value, words[at],
                     instruction->address + 2 * at);
    } else if (instruction->destination_register == MSP430_PC) {
        instruction->form.destination = TO_PC;
    } else if (instruction->destination_register == MSP430_SR) {
        instruction->form.destination = TO_STATUS;
    }
}

static void decode_one_operand(struct msp430_instruction *instruction, const uint16_t *words)
{
    struct msp430_form *form = &instruction->form;
    form->opcode = (uint8_t)(MSP430_RRC + (words[0] >> 7 & 7));
    form->byte = words[0] & BYTE_BIT;
    instruction->destination_register = words[0] & 0xf;
    decode_source(instruction, words[0] & 0xf, words);

    bool in_register = form->opcode < MSP430_PUSH && form->source == FROM_REGISTER;
    if (in_register && instruction->source_register == MSP430_SR)
        form->destination = TO_STATUS;
    /* The architecture defines neither a shift of PC nor a call to a byte. */
    if ((in_register && instruction->source_register == MSP430_PC) ||
        (form->opcode == MSP430_CALL && form->byte))
        *form = (struct msp430_form){.opcode = MSP430_ILLEGAL};
}

struct msp430_instruction msp430_decode(uint16_t address, const uint16_t words[MSP430_MAX_WORDS])
{
    struct msp430_instruction instruction = {.form.opcode = MSP430_ILLEGAL, .address = address};
    if (words[0] >= TWO_OPERAND_FIRST) {
        decode_two_operands(&instruction, words);
    } else if (words[0] >= JUMP_FIRST) {
        int offset = (words[0] & 0x1ff) - (words[0] & 0x200);
        instruction.form.opcode = (uint8_t)(MSP430_JNE + (words[0] >> 10 & 7));
        instruction.source_value = (uint16_t)(address + 2 + 2 * offset);
    } else if (words[0] == RETI_WORD) {
        instruction.form.opcode = MSP430_RETI;
    } else if (words[0] >= ONE_OPERAND_FIRST && words[0] < RETI_WORD) {
        decode_one_operand(&instruction, words);
    }
    if (instruction.form.opcode == MSP430_ILLEGAL)
        instruction.source_value = words[0];
    return instruction;
}
