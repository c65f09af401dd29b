#include <stdio.h>

#include "emu/msp430/decode.h"

static const char *const mnemonics[] = {
    "mov",  "add", "addc", "subc", "sub",  "cmp", "dadd", "bit",  "bic",
    "bis",  "xor", "and",  "rrc",  "swpb", "rra", "sxt",  "push", "call",
    "reti", "jnz", "jz",   "jnc",  "jc",   "jn",  "jge",  "jl",   "jmp",
};

static const char *const registers[] = {"pc", "sp", "sr",  "r3",  "r4",  "r5",  "r6",  "r7",
                                        "r8", "r9", "r10", "r11", "r12", "r13", "r14", "r15"};

struct operand {
    char text[16];
};

static struct operand format_operand(enum msp430_source mode, unsigned number, uint16_t value)
{
    struct operand operand;
    int signed_value = value < 0x8000 ? value : value - 0x10000;
    if (mode == FROM_CONSTANT)
        snprintf(operand.text, sizeof operand.text, "#%d", signed_value);
    else if (mode == FROM_IMMEDIATE)
        snprintf(operand.text, sizeof operand.text, value < 10 ? "#%u" : "#0x%x", value);
    else if (number == MSP430_ZERO)
        snprintf(operand.text, sizeof operand.text, "&0x%04x", value);
    else if (mode == FROM_INDEXED && signed_value > -256 && signed_value < 256)
        snprintf(operand.text, sizeof operand.text, "%d(%s)", signed_value, registers[number]);
    else if (mode == FROM_INDEXED)
        snprintf(operand.text, sizeof operand.text, "0x%04x(%s)", value, registers[number]);
    else
        snprintf(operand.text, sizeof operand.text, "%s%s%s", mode == FROM_REGISTER ? "" : "@",
                 registers[number], mode == FROM_INCREMENT ? "+" : "");
    return operand;
}

static void format_two_operands(const struct msp430_instruction *instruction, const char *source,
                                char *text, size_t size)
{
    struct msp430_form form = instruction->form;
    const char *width = form.byte ? ".b" : "";
    struct operand destination =
        format_operand(form.destination == TO_MEMORY ? FROM_INDEXED : FROM_REGISTER,
                       instruction->destination_register, instruction->destination_value);
    bool moves = form.opcode == MSP430_MOV;
    bool pops = moves && form.source == FROM_INCREMENT && instruction->source_register == MSP430_SP;

    if (pops && form.destination == TO_PC)
        snprintf(text, size, "ret");
    else if (pops)
        snprintf(text, size, "pop%s %s", width, destination.text);
    else if (moves && form.destination == TO_PC)
        snprintf(text, size, "br %s", source);
    else if (moves && form.destination == TO_REGISTER &&
             instruction->destination_register == MSP430_CG && form.source == FROM_CONSTANT)
        snprintf(text, size, "nop");
    else
        snprintf(text, size, "%s%s %s, %s", mnemonics[form.opcode], width, source,
                 destination.text);
}

void msp430_disassemble(const struct msp430_instruction *instruction, char *text, size_t size)
{
    struct msp430_form form = instruction->form;
    struct operand source =
        format_operand(form.source, instruction->source_register, instruction->source_value);
    if (form.opcode == MSP430_ILLEGAL)
        snprintf(text, size, ".word 0x%04x", instruction->source_value);
    else if (form.opcode == MSP430_RETI)
        snprintf(text, size, "reti");
    else if (msp430_is_jump(form))
        snprintf(text, size, "%s 0x%04x", mnemonics[form.opcode], instruction->source_value);
    else if (msp430_has_two_operands(form))
        format_two_operands(instruction, source.text, text, size);
    else
        snprintf(text, size, "%s%s %s", mnemonics[form.opcode], form.byte ? ".b" : "", source.text);
}
