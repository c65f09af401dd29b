/* MSP430 instructions as the executor, the disassembler and the verifier all read them. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum msp430_register {
    MSP430_PC,
    MSP430_SP,
    MSP430_SR,
    MSP430_CG,
    MSP430_REGISTERS = 16,
    MSP430_ZERO = 16, /* the base of absolute and symbolic addresses */
};

/* Each group is in the order of its encoding. */
enum msp430_opcode {
    MSP430_MOV,
    MSP430_ADD,
    MSP430_ADDC,
    MSP430_SUBC,
    MSP430_SUB,
    MSP430_CMP,
    MSP430_DADD,
    MSP430_BIT,
    MSP430_BIC,
    MSP430_BIS,
    MSP430_XOR,
    MSP430_AND,

    MSP430_RRC,
    MSP430_SWPB,
    MSP430_RRA,
    MSP430_SXT,
    MSP430_PUSH,
    MSP430_CALL,
    MSP430_RETI,

    MSP430_JNE,
    MSP430_JEQ,
    MSP430_JNC,
    MSP430_JC,
    MSP430_JN,
    MSP430_JGE,
    MSP430_JL,
    MSP430_JMP,

    MSP430_ILLEGAL,
};

enum msp430_source {
    FROM_REGISTER,
    FROM_CONSTANT, /* made by the constant generator */
    FROM_IMMEDIATE,
    FROM_INDEXED,
    FROM_INDIRECT,
    FROM_INCREMENT,
};

enum msp430_destination { TO_REGISTER, TO_MEMORY, TO_PC, TO_STATUS };

/* What selects an instruction's behaviour and cost. A single operand counts as the source. */
struct msp430_form {
    uint8_t opcode;      /* enum msp430_opcode */
    uint8_t source;      /* enum msp430_source */
    uint8_t destination; /* enum msp430_destination */
    bool byte;
};

struct msp430_instruction {
    struct msp430_form form;
    uint8_t source_register;
    uint8_t destination_register;
    uint16_t address;
    uint16_t source_value;      /* a constant, an index, or a jump's target */
    uint16_t destination_value; /* an index */
};

enum { MSP430_MAX_WORDS = 3, MSP430_MAX_CYCLES = 6 };

struct msp430_instruction msp430_decode(uint16_t address, const uint16_t words[MSP430_MAX_WORDS]);

/* In objdump's syntax, with the usual names for emulated instructions. */
void msp430_disassemble(const struct msp430_instruction *instruction, char *text, size_t size);

/* Whether the MSP430X gives an opcode a meaning that the original CPU lacks. Its "bra @pc" is
 * 0000, which is far more often empty memory. */
static inline bool msp430_is_extended(uint16_t opcode)
{
    return (opcode != 0 && opcode < 0x1000) || (opcode >= 0x1340 && opcode < 0x2000);
}

static inline bool msp430_has_two_operands(struct msp430_form form)
{
    return form.opcode <= MSP430_AND;
}

static inline bool msp430_is_jump(struct msp430_form form)
{
    return form.opcode >= MSP430_JNE && form.opcode <= MSP430_JMP;
}

/* Whether the core passes through its jump state, or calls: taken or not, written or not. */
static inline bool msp430_is_transfer(struct msp430_form form)
{
    return msp430_is_jump(form) || form.opcode == MSP430_CALL || form.opcode == MSP430_RETI ||
           form.destination == TO_PC;
}

static inline unsigned msp430_words(struct msp430_form form)
{
    return 1U + (form.source == FROM_IMMEDIATE || form.source == FROM_INDEXED) +
           (form.destination == TO_MEMORY);
}

static inline uint16_t msp430_next_address(const struct msp430_instruction *instruction)
{
    return (uint16_t)(instruction->address + 2 * msp430_words(instruction->form));
}

/* openMSP430's costs, some of which differ from TI's. */
static inline unsigned msp430_cycles(struct msp430_form form)
{
    unsigned fetch = form.source == FROM_INDEXED ? 2 : form.source >= FROM_IMMEDIATE;
    if (msp430_has_two_operands(form))
        return fetch + (form.destination == TO_MEMORY ? 4 : form.destination == TO_PC ? 2 : 1);
    if (form.opcode == MSP430_PUSH || form.opcode == MSP430_CALL)
        return fetch + 3;
    if (form.opcode == MSP430_RETI)
        return 5;
    if (msp430_is_jump(form))
        return 2;
    return fetch ? fetch + 2 : 1;
}
