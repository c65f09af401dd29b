#include "cfa/instrument/form.h"

#include <string.h>

static const char *const conditions[] = {"eq", "ne", "cs", "cc", "mi", "pl", "vs", "vc",
                                         "hi", "ls", "ge", "lt", "gt", "le", "al"};
static const char *const registers[] = {"r0", "r1", "r2",  "r3",  "r4", "r5", "r6", "r7",
                                        "r8", "r9", "r10", "r11", "ip", "sp", "lr", "pc"};

enum { NO_CONDITION = COUNT_OF(conditions), WORD_REACH = 4095, PAIR_REACH = 1020 };

const char *register_name(unsigned reg)
{
    return registers[reg];
}

const char *condition_name(unsigned condition)
{
    return conditions[condition];
}

unsigned register_number(struct span word)
{
    static const char *const aliases[] = {"sb", "sl", "fp", "r12", "r13", "r14", "r15"};
    for (unsigned reg = 0; reg < COUNT_OF(registers); reg++)
        if (span_is(word, registers[reg]) || (reg >= 9 && span_is(word, aliases[reg - 9])))
            return reg;
    return NO_REGISTER;
}

static unsigned condition_number(struct span word)
{
    if (span_is(word, "hs") || span_is(word, "lo"))
        return span_is(word, "hs") ? 2 : 3;
    unsigned condition = 0;
    while (condition < NO_CONDITION && !span_is(word, conditions[condition]))
        condition++;
    return condition;
}

unsigned it_condition(const struct statement *it, unsigned position)
{
    const char *operands = it->operands;
    unsigned first = condition_number(assembly_next_word(&operands));
    return first < CONDITION_ALWAYS && it->name[1 + position] == 'e' ? first ^ 1 : first;
}

static unsigned next_register(const char **text)
{
    return register_number(assembly_next_word(text));
}

static const char *after_comma(const char *text)
{
    text += strcspn(text, ",");
    return text + strspn(text, ", \t");
}

/* Whether the name is `stem`, then perhaps a condition, then perhaps a suffix such as ".w". */
static bool is_mnemonic(const struct statement *instruction, const char *stem, struct form *form)
{
    size_t length = strlen(stem);
    if (strncmp(instruction->name, stem, length) != 0)
        return false;
    struct span rest = {instruction->name + length, strcspn(instruction->name + length, ".")};
    unsigned condition = rest.length ? condition_number(rest) : CONDITION_ALWAYS;
    if (condition == NO_CONDITION)
        return false;
    form->condition = condition;
    return true;
}

static bool names_pc(const char *text)
{
    for (struct span word; (word = assembly_next_word(&text)).length;)
        if (register_number(word) == REGISTER_PC)
            return true;
    return false;
}

static bool decode_symbol(enum form_kind kind, const char *operand, struct form *form,
                          struct error *error)
{
    const char *rest = operand;
    struct span word = assembly_next_word(&rest);
    bool is_number = word.length && strchr("0123456789", *word.start) && !strchr("fb", rest[-1]);
    if (word.length == 0 || word.start != operand || *rest || is_number)
        return error_set(error, "the target must be a plain label, since offsets will change");
    form->kind = kind;
    form->operand = operand;
    return true;
}

static bool decode_register(enum form_kind kind, const char *operand, struct form *form,
                            struct error *error)
{
    form->reg = next_register(&operand);
    if (form->reg == REGISTER_SP || form->reg >= REGISTER_PC || *operand)
        return error_set(error, "the target must be in one of r0 to r12 or lr");
    form->kind = kind == FORM_JUMP_REGISTER && form->reg == REGISTER_LR ? FORM_RETURN : kind;
    return true;
}

static bool decode_pop(const char *list, struct form *form, struct error *error)
{
    unsigned previous = NO_REGISTER;
    const char *gap = list;
    for (struct span word; (word = assembly_next_word(&list)).length; gap = list) {
        unsigned reg = register_number(word);
        bool ends_range = memchr(gap, '-', (size_t)(word.start - gap)) != NULL;
        if (reg == NO_REGISTER || (ends_range && previous > reg))
            return error_set(error, "the register list is malformed");
        for (unsigned each = ends_range ? previous : reg; each <= reg; each++)
            form->registers |= 1u << each;
        previous = reg;
    }
    if (form->registers & (1u << REGISTER_LR | 1u << REGISTER_SP))
        return error_set(error, "a return cannot pop lr or sp as well");
    form->kind = FORM_RETURN_POP;
    return true;
}

static bool decode_load_to_pc(const char *address, struct form *form, struct error *error)
{
    if (*address != '[' || names_pc(address))
        return error_set(error, "a jump through a literal cannot be logged; branch to the symbol");
    const char *rest = address;
    bool pops = next_register(&rest) == REGISTER_SP && *rest == ']' && !strchr(rest, '-') &&
                span_is(assembly_next_word(&rest), "4");
    form->kind = pops ? FORM_RETURN_POP : FORM_JUMP_LOAD;
    form->registers = 1u << REGISTER_PC;
    form->operand = address;
    return true;
}

static bool decode_table(const char *operands, struct form *form, struct error *error)
{
    bool follows = next_register(&operands) == REGISTER_PC;
    form->reg = next_register(&operands);
    if (!follows || form->reg >= REGISTER_PC)
        return error_set(error, "the table must follow its branch");
    form->kind = FORM_OFFSET_TABLE;
    return true;
}

static bool decode_use_of_pc(const struct statement *instruction, struct form *form,
                             struct error *error)
{
    const char *rest = instruction->operands;
    unsigned first = next_register(&rest);
    if (is_mnemonic(instruction, "tbb", form) || is_mnemonic(instruction, "tbh", form))
        return decode_table(instruction->operands, form, error);
    if (is_mnemonic(instruction, "pop", form))
        return decode_pop(instruction->operands, form, error);
    if (is_mnemonic(instruction, "ldm", form) || is_mnemonic(instruction, "ldmia", form) ||
        is_mnemonic(instruction, "ldmfd", form)) {
        if (first == REGISTER_SP && *rest == '!')
            return decode_pop(rest, form, error);
    }
    if (first == REGISTER_PC && is_mnemonic(instruction, "ldr", form))
        return decode_load_to_pc(after_comma(rest), form, error);
    if (first == REGISTER_PC && is_mnemonic(instruction, "mov", form))
        return decode_register(FORM_JUMP_REGISTER, after_comma(rest), form, error);
    if (first == REGISTER_PC || strchr(rest, '{'))
        return error_set(error, "this way of writing pc cannot be logged");
    return error_set(error, "the value of pc will change; use a label, and build without -fPIC");
}

static void decode_literal(const struct statement *instruction, struct form *form)
{
    static const struct {
        const char *mnemonic;
        uint32_t reach;
    } loads[] = {
        {"adr", WORD_REACH},   {"ldr", WORD_REACH},   {"ldrb", WORD_REACH}, {"ldrh", WORD_REACH},
        {"ldrsb", WORD_REACH}, {"ldrsh", WORD_REACH}, {"ldrd", PAIR_REACH}, {"vldr", PAIR_REACH},
    };
    const char *last_comma = strrchr(instruction->operands, ',');
    if (!last_comma || strpbrk(instruction->operands, "[="))
        return;
    for (size_t i = 0; i < COUNT_OF(loads); i++) {
        if (!is_mnemonic(instruction, loads[i].mnemonic, form))
            continue;
        const char *operands = instruction->operands;
        form->kind = FORM_LITERAL;
        form->reg = next_register(&operands);
        form->mnemonic = loads[i].mnemonic;
        form->reach = loads[i].reach;
        form->operand = after_comma(last_comma);
    }
}

static bool is_it(const char *name)
{
    return strncmp(name, "it", 2) == 0 && strlen(name) <= 5 && !name[2 + strspn(name + 2, "te")];
}

bool form_decode(const struct statement *instruction, struct form *form, struct error *error)
{
    static const char *const unloggable[] = {"svc", "swi", "sg", "bxns", "blxns"};
    const char *operands = instruction->operands;
    *form = (struct form){.condition = CONDITION_ALWAYS, .reg = NO_REGISTER};

    for (size_t i = 0; i < COUNT_OF(unloggable); i++)
        if (is_mnemonic(instruction, unloggable[i], form))
            return error_set(error, "no gateway logs this kind of transfer");
    if (is_it(instruction->name)) {
        form->kind = FORM_IT;
        form->it_length = (unsigned)strlen(instruction->name) - 1;
        return it_condition(instruction, 0) != NO_CONDITION ||
               error_set(error, "there is no such condition");
    }
    if (is_mnemonic(instruction, "b", form))
        return decode_symbol(FORM_BRANCH, operands, form, error);
    if (is_mnemonic(instruction, "bl", form))
        return decode_symbol(FORM_CALL, operands, form, error);
    if (is_mnemonic(instruction, "bx", form))
        return decode_register(FORM_JUMP_REGISTER, operands, form, error);
    if (is_mnemonic(instruction, "blx", form))
        return decode_register(FORM_CALL_REGISTER, operands, form, error);
    if (is_mnemonic(instruction, "cbz", form) || is_mnemonic(instruction, "cbnz", form)) {
        form->reg = next_register(&operands);
        if (form->reg > 7 || form->condition != CONDITION_ALWAYS)
            return error_set(error, "it takes one of r0 to r7, and no condition");
        enum form_kind kind = instruction->name[2] == 'z' ? FORM_BRANCH_ZERO : FORM_BRANCH_NONZERO;
        return decode_symbol(kind, after_comma(operands), form, error);
    }
    if (names_pc(operands) || strncmp(instruction->name, "tb", 2) == 0)
        return decode_use_of_pc(instruction, form, error);
    decode_literal(instruction, form);
    return true;
}
