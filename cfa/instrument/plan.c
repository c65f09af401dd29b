#include "cfa/instrument/plan.h"

#include <stdlib.h>
#include <string.h>

#include "cfa/instrument/reach.h"

struct planner {
    const struct assembly *assembly;
    const struct statement *statements;
    struct step *steps;
    size_t count;
    struct error *error;
};

#define refuse(planner, index, ...)                                                                \
    assembly_fail((planner)->assembly, index, (planner)->error, __VA_ARGS__)

static const char *const alignments[] = {".align", ".p2align", ".balign", NULL};
static const char *const offset_data[] = {".byte", ".2byte", ".short", ".hword", NULL};
static const char *const address_data[] = {".word", ".4byte", ".long", NULL};

bool statement_is_annotation(const struct statement *statement)
{
    return statement->kind == STATEMENT_DIRECTIVE &&
           (strcmp(statement->name, ".loc") == 0 || strcmp(statement->name, ".file") == 0 ||
            strncmp(statement->name, ".cfi_", 5) == 0);
}

static bool is_directive(const struct statement *statement, const char *name)
{
    return statement->kind == STATEMENT_DIRECTIVE && strcmp(statement->name, name) == 0;
}

/* Whether it is a label, an annotation or padding. */
static bool is_transparent(const struct statement *statement)
{
    return statement->kind == STATEMENT_LABEL || statement_is_annotation(statement) ||
           statement_is_one_of(statement, alignments);
}

static size_t first_label_in(const struct planner *planner, const char *text, size_t from)
{
    return assembly_find_label(planner->assembly, assembly_next_word(&text), from);
}

static bool check_directive(struct planner *planner, size_t index)
{
    static const char *const generators[] = {".macro", ".rept",  ".irp",     ".irpc",
                                             ".else",  ".endif", ".include", NULL};
    const struct statement *directive = &planner->statements[index];
    if (statement_is_one_of(directive, generators) || strncmp(directive->name, ".if", 3) == 0)
        return refuse(planner, index, "macros, conditionals and includes can hide branches");
    if (is_directive(directive, ".arm") ||
        (is_directive(directive, ".code") && strcmp(directive->operands, "16") != 0))
        return refuse(planner, index, "the Cortex-M33 runs only Thumb code");
    /* 0xdeff is gcc's __builtin_trap(). */
    if (strncmp(directive->name, ".inst", 5) == 0 && strcmp(directive->operands, "0xdeff") != 0)
        return refuse(planner, index, "an instruction given as a number may be a branch");
    return true;
}

static bool decode_statements(struct planner *planner)
{
    bool next_label_is_function = false;
    for (size_t i = 0; i < planner->count; i++) {
        const struct statement *statement = &planner->statements[i];
        struct step *step = &planner->steps[i];
        step->target = NO_STATEMENT;
        if (statement->kind == STATEMENT_LABEL) {
            step->is_function |= next_label_is_function;
            next_label_is_function = false;
        } else if (statement->kind == STATEMENT_INSTRUCTION) {
            if (strstr(statement->operands, "SECURE_log_"))
                return refuse(planner, i, "this file is already instrumented");
            if (strncmp(statement->operands, ".req", 4) == 0)
                return refuse(planner, i, "a register alias can hide a branch");
            if (!form_decode(statement, &step->form, planner->error))
                return assembly_locate(planner->assembly, i, planner->error);
        } else if (is_directive(statement, ".thumb_func")) {
            next_label_is_function = true;
        } else if (is_directive(statement, ".type")) {
            const char *type = statement->operands + strcspn(statement->operands, ",");
            size_t label = first_label_in(planner, statement->operands, i);
            if (label != NO_STATEMENT && strcasestr(type, "func"))
                planner->steps[label].is_function = true;
        } else if (!check_directive(planner, i)) {
            return false;
        }
    }
    return true;
}

/* Every function starts by taking r10 back from ip, so only calls may lead into one. */
static bool assign_functions(struct planner *planner)
{
    size_t function = NO_STATEMENT;
    bool falls_through = false;
    for (size_t i = 0; i < planner->count; i++) {
        const struct statement *statement = &planner->statements[i];
        struct step *step = &planner->steps[i];
        if (step->is_function) {
            if (falls_through)
                return refuse(planner, i, "the code before this function runs on into it");
            function = i;
        } else if (statement->kind == STATEMENT_INSTRUCTION) {
            if (function == NO_STATEMENT)
                return refuse(planner, i,
                              "it is in no function; declare one with .type NAME, %%function");
            falls_through =
                !form_is_transfer(&step->form) || step->form.condition != CONDITION_ALWAYS;
        } else if (is_directive(statement, ".size")) {
            falls_through = false;
        }
        step->function = function;
    }
    return true;
}

static bool plan_direct_transfer(struct planner *planner, size_t index)
{
    struct step *step = &planner->steps[index];
    const char *name = step->form.operand;
    bool is_conditional = step->form.condition != CONDITION_ALWAYS ||
                          (step->form.kind != FORM_BRANCH && step->form.kind != FORM_CALL);
    if (strcmp(name, ".") == 0) {
        step->form.kind =
            step->form.kind == FORM_BRANCH && !is_conditional ? FORM_PLAIN : FORM_CALL;
        return step->form.kind == FORM_PLAIN || refuse(planner, index, "give the target a label");
    }

    size_t label = first_label_in(planner, name, index);
    if (label == NO_STATEMENT && (strncmp(name, ".L", 2) == 0 || strchr("0123456789", *name)))
        return refuse(planner, index, "there is no such label");
    if (label == NO_STATEMENT || planner->steps[label].is_function)
        return true;
    if (step->form.kind == FORM_CALL)
        return refuse(planner, index, "the callee is not declared as a function");
    step->target = label;
    planner->steps[label].is_target = true;
    planner->steps[label].is_logged |= is_conditional && step->form.kind == FORM_BRANCH;
    return true;
}

static bool plan_table_entry(struct planner *planner, size_t index)
{
    const char *entry = planner->statements[index].operands;
    do {
        size_t label = first_label_in(planner, entry, index);
        if (label == NO_STATEMENT || planner->steps[label].is_function)
            return refuse(planner, index, "a jump table's entries must name local labels");
        planner->steps[label].is_target = true;
        planner->steps[label].is_logged = true;
    } while ((entry = strchr(entry + 1, ',')));
    planner->steps[index].is_table_entry = true;
    return true;
}

static bool plan_table(struct planner *planner, size_t jump, const char *const *data)
{
    if (planner->steps[jump].form.condition != CONDITION_ALWAYS)
        return refuse(planner, jump, "a table branch cannot be conditional");
    size_t first = jump + 1;
    while (first < planner->count && is_transparent(&planner->statements[first]))
        first++;
    size_t end = first;
    for (; end < planner->count && statement_is_one_of(&planner->statements[end], data); end++)
        if (!plan_table_entry(planner, end))
            return false;
    if (end == first)
        return refuse(planner, jump, "the table must follow its branch");
    planner->steps[jump].is_table_jump = true;
    planner->steps[end - 1].ends_table = true;
    return true;
}

/* adr rA, TABLE; ldr pc, [rA, rI, lsl #2]; TABLE: */
static bool loads_from_following_table(const struct planner *planner, size_t jump)
{
    size_t before = jump - 1;
    while (before > 0 && statement_is_annotation(&planner->statements[before]))
        before--;
    const struct form *adr = &planner->steps[before].form;
    const char *address = planner->steps[jump].form.operand;
    if (adr->kind != FORM_LITERAL || strcmp(adr->mnemonic, "adr") != 0 ||
        register_number(assembly_next_word(&address)) != adr->reg || !strcasestr(address, "lsl"))
        return false;
    size_t table = first_label_in(planner, adr->operand, before);
    size_t at = jump + 1;
    while (at < planner->count && at != table && is_transparent(&planner->statements[at]))
        at++;
    return at == table;
}

static bool plan_transfers(struct planner *planner)
{
    bool ok = true;
    for (size_t i = 0; ok && i < planner->count; i++) {
        enum form_kind kind = planner->steps[i].form.kind;
        if (kind >= FORM_BRANCH && kind <= FORM_CALL)
            ok = plan_direct_transfer(planner, i);
        else if (kind == FORM_OFFSET_TABLE)
            ok = plan_table(planner, i, offset_data);
        else if (kind == FORM_JUMP_LOAD && loads_from_following_table(planner, i))
            ok = plan_table(planner, i, address_data);
    }
    return ok;
}

static void mark_mentioned_labels(struct planner *planner, size_t index)
{
    const char *text = planner->statements[index].operands;
    for (struct span word; (word = assembly_next_word(&text)).length;) {
        size_t label = assembly_find_label(planner->assembly, word, index);
        if (label != NO_STATEMENT && register_number(word) == NO_REGISTER)
            planner->steps[label].is_landing = true;
    }
}

/* A landing is a label of code whose address the program itself holds. */
static void find_landings(struct planner *planner)
{
    static const char *const sections[] = {".section", ".text", ".data", ".bss", NULL};
    bool in_debug_section = false;
    for (size_t i = 0; i < planner->count; i++) {
        const struct statement *statement = &planner->statements[i];
        const struct step *step = &planner->steps[i];
        bool is_data = statement_is_one_of(statement, address_data) ||
                       statement_is_one_of(statement, offset_data);
        if (statement_is_one_of(statement, sections))
            in_debug_section = strncmp(statement->operands, ".debug", 6) == 0;
        else if (statement->kind == STATEMENT_INSTRUCTION
                     ? !form_is_transfer(&step->form)
                     : is_data && !in_debug_section && !step->is_table_entry)
            mark_mentioned_labels(planner, i);
    }

    static const char *const modes[] = {".syntax", ".thumb", NULL};
    bool before_code = false;
    for (size_t i = planner->count; i-- > 0;) {
        const struct statement *statement = &planner->statements[i];
        struct step *step = &planner->steps[i];
        if (!is_transparent(statement) && !statement_is_one_of(statement, modes))
            before_code =
                statement->kind == STATEMENT_INSTRUCTION || is_directive(statement, ".inst");
        step->is_landing &= before_code && !step->is_function && step->function != NO_STATEMENT;
        if (step->is_landing) {
            struct step *function = &planner->steps[step->function];
            function->first_landing = i;
            function->last_landing = MAX(function->last_landing, i);
        }
    }
}

/* gcc sets the Thumb bit of a label's address before it jumps there, mostly in the same block. */
static bool sets_thumb_bit(const struct planner *planner, size_t jump)
{
    enum { MAX_DISTANCE = 64 };
    const struct step *step = &planner->steps[jump];
    const char *reg = register_name(step->form.reg);
    for (size_t i = jump - 1; i > step->function && jump - i < MAX_DISTANCE; i--) {
        const struct statement *statement = &planner->statements[i];
        const struct step *earlier = &planner->steps[i];
        if (earlier->is_target || earlier->is_landing || form_is_transfer(&earlier->form))
            return false;
        if (statement->kind != STATEMENT_INSTRUCTION ||
            (!strstr(statement->operands, reg) && !strchr(statement->operands, '{')))
            continue;
        const char *rest = statement->operands;
        const char *immediate = strrchr(rest, '#');
        return strcmp(statement->name, "orr") == 0 && span_is(assembly_next_word(&rest), reg) &&
               immediate && strcmp(immediate, "#1") == 0;
    }
    return false;
}

/* In a function with landings, `bx r3` is a computed goto or a tail call. */
static bool plan_indirect_jumps(struct planner *planner)
{
    for (size_t i = 0; i < planner->count; i++) {
        struct step *step = &planner->steps[i];
        if (step->form.kind == FORM_LITERAL) {
            /* gcc never does this; assembly does it to jump some distance past the label. */
            size_t label = first_label_in(planner, step->form.operand, i);
            if (label != NO_STATEMENT && planner->steps[label].is_landing)
                return refuse(planner, i, "distances within code will change; use a jump table");
        }
        if (!form_is_transfer(&step->form) || !planner->steps[step->function].last_landing)
            continue;
        if (step->form.kind == FORM_JUMP_LOAD && !step->is_table_jump)
            return refuse(planner, i, "a computed goto must jump to a register");
        if (step->form.kind == FORM_JUMP_REGISTER || step->form.kind == FORM_RETURN) {
            step->is_computed_goto = sets_thumb_bit(planner, i);
            step->may_be_goto = !step->is_computed_goto;
        }
    }
    return true;
}

/* A block is taken apart if any of its instructions becomes several. */
static bool plan_it_block(struct planner *planner, size_t it)
{
    size_t members[4];
    unsigned length = planner->steps[it].form.it_length;
    bool grows = false;
    unsigned found = 0;
    for (size_t i = it + 1; found < length; i++) {
        if (i == planner->count)
            return refuse(planner, it, "the file ends inside the IT block");
        const struct step *step = &planner->steps[i];
        if (step->is_target || step->is_landing || step->is_function || step->form.kind == FORM_IT)
            return refuse(planner, i, "it cannot be inside an IT block");
        if (planner->statements[i].kind != STATEMENT_INSTRUCTION)
            continue;
        if (form_is_transfer(&step->form) &&
            (found + 1 < length ||
             step->form.condition != it_condition(&planner->statements[it], found)))
            return refuse(planner, i, "a branch must end its IT block, with the block's condition");
        grows |= form_is_transfer(&step->form) || step->is_far;
        members[found++] = i;
    }
    planner->steps[it].needs_own_it = grows;
    for (unsigned i = 0; i < length; i++) {
        planner->steps[members[i]].needs_own_it = grows;
        planner->steps[members[i]].it_condition = it_condition(&planner->statements[it], i);
    }
    return true;
}

static bool plan_all(struct planner *planner)
{
    if (!decode_statements(planner) || !assign_functions(planner) || !plan_transfers(planner))
        return false;
    find_landings(planner);
    if (!plan_indirect_jumps(planner))
        return false;
    reach_mark_far_literals(planner->assembly, planner->steps);
    for (size_t i = 0; i < planner->count; i++)
        if (planner->steps[i].form.kind == FORM_IT && !plan_it_block(planner, i))
            return false;
    return true;
}

struct step *plan_make(const struct assembly *assembly, struct error *error)
{
    struct planner planner = {
        .assembly = assembly,
        .statements = assembly->statements.items,
        .steps = memory_new(assembly->statements.count + 1, sizeof(struct step)),
        .count = assembly->statements.count,
        .error = error,
    };
    if (plan_all(&planner))
        return planner.steps;
    free(planner.steps);
    return NULL;
}
