/* Instrumented Cortex-M33 code on the stm32l552 board, where only the gateways log. The patterns
 * are those of docs/secure-world.md. */
#include <capstone/capstone.h>
#include <stdlib.h>
#include <string.h>

#include "cfa/verifier/graph/code.h"
#include "firmware/runtime/stm32l552/memory_map.h"

enum gateway { GATEWAY_BRANCH, GATEWAY_CALL, GATEWAY_RETURN, GATEWAY_OUTPUT, NO_GATEWAY };

enum { CALLEE_REGISTER = 10, SP = 13, LR = 14, PC = 15, CALLER_SAVED = 0x540f };
enum { IT_MASK = 0xff00, IT = 0xbf00, PUSH_MASK = 0xfe00, PUSH = 0xb400, MOV_R10_IP = 0x46e2 };

/* 32-bit instructions, as code_word() reads them. */
#define VENEER 0xf000f85fU  /* ldr pc, [pc] */
#define LANDING 0x4400e8bdU /* pop {r10, lr} */

struct decoder {
    csh capstone;
    cs_insn *decoded;
    uint32_t gateways[NO_GATEWAY];
};

/* The prototype's Secure world has its gateways in another order, which its symbols give. */
static void find_gateways(const struct image *image, struct decoder *decoder)
{
    static const struct {
        const char *name;
        uint32_t address;
    } gateways[] = {
        [GATEWAY_BRANCH] = {"SECURE_log_cond_br", GATEWAY_LOG_COND_BR},
        [GATEWAY_CALL] = {"SECURE_log_call", GATEWAY_LOG_CALL},
        [GATEWAY_RETURN] = {"SECURE_log_ret", GATEWAY_LOG_RET},
        [GATEWAY_OUTPUT] = {"SECURE_record_output_data", GATEWAY_RECORD_OUTPUT_DATA},
    };
    for (size_t i = 0; i < COUNT_OF(gateways); i++) {
        const struct symbol *symbol = image_find_symbol(image, gateways[i].name);
        decoder->gateways[i] = symbol ? code_address_of(symbol->address) : gateways[i].address;
    }
}

static bool find_entry(struct code *code, struct error *error)
{
    const struct symbol *symbol = image_find_symbol(code->graph->image, "application");
    uint32_t header = NONSECURE_FLASH_START;
    if (code_word(code, header + offsetof(struct application_header, magic)) == APPLICATION_MAGIC) {
        code->entry =
            code_address_of(code_word(code, header + offsetof(struct application_header, entry)));
        code->data_start = header + sizeof(struct application_header);
    } else if (symbol) {
        code->entry = symbol->address;
    } else {
        return error_set(error,
                         "the image has neither an application header at %08x nor a "
                         "function named 'application'",
                         header);
    }
    return true;
}

static bool open_program(struct code *code, struct error *error)
{
    const struct image *image = code->graph->image;
    struct decoder *decoder = code->decoder = memory_new(1, sizeof *decoder);
    if (cs_open(CS_ARCH_ARM, CS_MODE_THUMB | CS_MODE_MCLASS | CS_MODE_V8, &decoder->capstone))
        return error_set(error, "this build of Capstone cannot read Arm code");
    cs_option(decoder->capstone, CS_OPT_DETAIL, CS_OPT_ON);
    decoder->decoded = cs_malloc(decoder->capstone);
    find_gateways(image, decoder);
    if (!find_entry(code, error))
        return false;

    code_add_root(code, code->entry, MARK_ENTRY | MARK_SURE_ENTRY);
    for (size_t i = 0; i < image->symbols.count; i++) {
        const struct symbol *symbol = &image->symbols.items[i];
        if (symbol->is_function && code_word(code, symbol->address) != VENEER)
            code_add_root(code, symbol->address, MARK_ENTRY | MARK_SURE_ENTRY);
    }
    return true;
}

static void close_program(struct code *code)
{
    struct decoder *decoder = code->decoder;
    if (decoder->decoded) {
        cs_free(decoder->decoded, 1);
        cs_close(&decoder->capstone);
    }
    free(decoder);
}

/* NULL if Capstone does not know it. IT is kept from Capstone, which would apply it to whatever
 * it is given next. */
static const cs_insn *disassemble(const struct code *code, uint32_t address)
{
    const struct decoder *decoder = code->decoder;
    if (!code_holds(code, address) || (code_halfword(code, address) & IT_MASK) == IT)
        return NULL;
    const uint8_t *bytes = code->bytes + (address - code->start);
    size_t size = 4;
    uint64_t at = address;
    return cs_disasm_iter(decoder->capstone, &bytes, &size, &at, decoder->decoded)
               ? decoder->decoded
               : NULL;
}

static uint8_t number_of(int reg)
{
    if (reg >= ARM_REG_R0 && reg <= ARM_REG_R12)
        return (uint8_t)(reg - ARM_REG_R0);
    return reg == ARM_REG_SP ? SP : reg == ARM_REG_LR ? LR : reg == ARM_REG_PC ? PC : NO_REGISTER;
}

static enum gateway gateway_of(const struct code *code, const cs_insn *raw)
{
    if (!raw || (raw->id != ARM_INS_B && raw->id != ARM_INS_BL))
        return NO_GATEWAY;
    uint32_t target = (uint32_t)raw->detail->arm.operands[0].imm;
    if (code_word(code, target) == VENEER)
        target = code_address_of(code_word(code, target + 4));
    const struct decoder *decoder = code->decoder;
    enum gateway gateway = GATEWAY_BRANCH;
    while (gateway < NO_GATEWAY && decoder->gateways[gateway] != target)
        gateway++;
    return gateway;
}

static void decode_branch(const struct code *code, const cs_insn *raw,
                          struct instruction *instruction)
{
    const cs_arm *arm = &raw->detail->arm;
    enum gateway gateway = gateway_of(code, raw);
    bool links = raw->id == ARM_INS_BL;
    if (gateway == GATEWAY_CALL) {
        instruction->flow = links ? FLOW_CALL : FLOW_JUMP;
        instruction->is_logged = true;
        instruction->value = operand_register(CALLEE_REGISTER);
        instruction->clobbers = CALLER_SAVED;
    } else if (links) {
        /* Any other function is not instrumented, and comes back with nothing logged. */
        instruction->logs_itself = gateway == GATEWAY_BRANCH;
        instruction->clobbers = gateway == NO_GATEWAY ? CALLER_SAVED : 1U << LR;
    } else if (gateway != NO_GATEWAY) {
        instruction->flow = gateway == GATEWAY_RETURN ? FLOW_RETURN : FLOW_STOP;
    } else {
        instruction->flow = raw->id == ARM_INS_B && arm->cc == ARM_CC_AL ? FLOW_JUMP : FLOW_BRANCH;
        instruction->value = operand_constant((uint32_t)arm->operands[arm->op_count - 1].imm);
    }
}

static void add_term(struct operand *sum, const cs_arm_op *term)
{
    uint8_t number = term->shift.type ? UNKNOWN_REGISTER : number_of(term->reg);
    if (term->type == ARM_OP_IMM)
        sum->constant += (uint32_t)term->imm;
    else if (sum->base == NO_REGISTER)
        sum->base = number;
    else if (sum->base == number)
        sum->base = UNKNOWN_REGISTER;
    else
        sum->index = number;
}

static bool writes_back(const cs_arm *arm)
{
    return arm->writeback ||
           (arm->op_count > 1 && arm->operands[arm->op_count - 2].type == ARM_OP_MEM);
}

/* False unless it is one of the moves, sums and loads that addresses are made by. */
static bool read_value(const cs_insn *raw, struct operand *value)
{
    const cs_arm *arm = &raw->detail->arm;
    const cs_arm_op *last = &arm->operands[MAX(arm->op_count, 1) - 1];
    *value = operand_constant(0);
    if (raw->id == ARM_INS_MOV || raw->id == ARM_INS_MOVW) {
        add_term(value, last);
    } else if (raw->id == ARM_INS_MOVT) {
        add_term(value, last - 1);
        value->constant = (uint32_t)last->imm << 16;
    } else if (raw->id == ARM_INS_ADD || raw->id == ARM_INS_ADDW) {
        add_term(value, last - 1);
        add_term(value, last);
    } else if (raw->id == ARM_INS_ORR && last->type == ARM_OP_IMM && last->imm == 1) {
        add_term(value, last - 1); /* the Thumb bit */
    } else if (raw->id == ARM_INS_LDR && !writes_back(arm)) {
        *value =
            (struct operand){number_of((int)last->mem.base),
                             last->shift.type ? UNKNOWN_REGISTER : number_of((int)last->mem.index),
                             true, (uint32_t)last->mem.disp};
    } else {
        return false;
    }
    if (value->base == PC) {
        value->base = NO_REGISTER;
        value->constant += ((uint32_t)raw->address + 4) & ~3U;
    }
    return true;
}

/* Capstone's own list of written registers has gaps, so any that is named counts. */
static uint16_t find_clobbers(const cs_insn *raw)
{
    const cs_arm *arm = &raw->detail->arm;
    bool only_reads = raw->id == ARM_INS_CMP || raw->id == ARM_INS_TST || raw->id == ARM_INS_PUSH ||
                      raw->id == ARM_INS_STR || raw->id == ARM_INS_STRB || raw->id == ARM_INS_STRH;
    unsigned clobbers = 1U << SP | (raw->id == ARM_INS_BLX ? CALLER_SAVED : 0);
    for (const cs_arm_op *operand = arm->operands; operand < arm->operands + arm->op_count;
         operand++) {
        uint8_t number = NO_REGISTER;
        if (operand->type == ARM_OP_REG && !only_reads)
            number = number_of(operand->reg);
        if (operand->type == ARM_OP_MEM && writes_back(arm))
            number = number_of((int)operand->mem.base);
        if (number != NO_REGISTER)
            clobbers |= 1U << number;
    }
    return (uint16_t)clobbers;
}

static void decode_other(const struct code *code, const cs_insn *raw,
                         struct instruction *instruction)
{
    const cs_arm *arm = &raw->detail->arm;
    uint8_t destination = arm->op_count ? number_of(arm->operands[0].reg) : NO_REGISTER;
    struct operand value;
    bool has_value = read_value(raw, &value);
    if (raw->id == ARM_INS_TBH ||
        (has_value && destination == PC && value.is_loaded && value.index == UNKNOWN_REGISTER)) {
        instruction->flow = FLOW_JUMP;
        instruction->has_inline_table = true;
    } else if (has_value && destination != PC) {
        instruction->assigned = destination;
        instruction->value = value;
        instruction->reads_literal = value.is_loaded && value.base == NO_REGISTER;
        /* The callee of a direct call is used up at once. */
        instruction->takes_address =
            (instruction->reads_literal || raw->id == ARM_INS_MOVT) &&
            (destination != CALLEE_REGISTER ||
             gateway_of(code, disassemble(code, instruction->address + instruction->size)) !=
                 GATEWAY_CALL);
    } else {
        instruction->clobbers = find_clobbers(raw);
        if (instruction->clobbers >> PC & 1 || raw->id == ARM_INS_BX || raw->id == ARM_INS_TBB ||
            raw->id == ARM_INS_UDF)
            instruction->flow = FLOW_STOP;
    }
}

static void decode(struct code *code, struct instruction *instruction)
{
    enum { FIRST_WIDE = 0xe800, IT_COUNT_MASK = 0xf, LONGEST_IT = 4 };
    uint16_t first = code_halfword(code, instruction->address);
    const cs_insn *raw = disassemble(code, instruction->address);
    instruction->size = first >= FIRST_WIDE ? 4 : 2;
    if ((first & IT_MASK) == IT) {
        if (first & IT_COUNT_MASK) /* otherwise a hint */
            instruction->guarded = (uint8_t)(LONGEST_IT - __builtin_ctz(first));
    } else if (!raw) {
        instruction->clobbers = UINT16_MAX; /* Capstone 4 lacks some of Armv8-M */
    } else if (raw->id == ARM_INS_B || raw->id == ARM_INS_BL || raw->id == ARM_INS_CBZ ||
               raw->id == ARM_INS_CBNZ) {
        decode_branch(code, raw, instruction);
    } else {
        decode_other(code, raw, instruction);
    }
}

/* After tbh come halved offsets, and after ldr pc, addresses. Either table ends in 0. */
static void read_inline_table(struct code *code, const struct instruction *jump,
                              struct addresses *targets)
{
    const cs_insn *raw = disassemble(code, jump->address);
    bool has_offsets = raw && raw->id == ARM_INS_TBH;
    uint32_t table = jump->address + jump->size;
    if (!has_offsets)
        table = (table + 3) & ~3U;
    uint32_t at = table;
    for (uint32_t entry; (entry = has_offsets ? code_halfword(code, at) : code_word(code, at));) {
        uint32_t target = has_offsets ? table + 2 * entry : code_address_of(entry);
        if (!code_holds(code, target))
            break;
        ARRAY_PUSH(targets->list, target);
        at += has_offsets ? 2 : 4;
    }
    code_explain(code, table, at - table);
}

static bool could_be_function(const struct code *code, uint32_t pointer)
{
    uint16_t first = code_halfword(code, code_address_of(pointer));
    return first == MOV_R10_IP || (first & PUSH_MASK) == PUSH;
}

static bool could_be_label(const struct code *code, uint32_t pointer)
{
    return code_word(code, code_address_of(pointer)) == LANDING;
}

const struct dialect thumb_dialect = {
    .start = NONSECURE_FLASH_START,
    .end = NONSECURE_FLASH_END,
    .word_bytes = 4,
    .open = open_program,
    .close = close_program,
    .decode = decode,
    .read_inline_table = read_inline_table,
    .could_be_function = could_be_function,
    .could_be_label = could_be_label,
};
