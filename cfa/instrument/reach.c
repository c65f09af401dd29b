#include "cfa/instrument/reach.h"

#include <stdlib.h>
#include <string.h>

/* Upper bounds, in bytes, of what rewrite.c makes of each. */
enum {
    PLAIN_BYTES = 6,
    LITERAL_BYTES = 28,
    TRANSFER_BYTES = 52,
    GOTO_TEST_BYTES = 80,
    MARKED_LABEL_BYTES = 24,
    UNKNOWN_BYTES = 4096,
    PC_OFFSET_BYTES = 8,
};

static uint64_t first_number(const char *text, uint64_t limit)
{
    char *end;
    uint64_t value = strtoull(text, &end, 0);
    return end == text || (*end && *end != ',') ? limit : MIN(value, limit);
}

static uint64_t directive_bytes(const struct statement *directive)
{
    static const char *const silent[] = {".syntax", ".thumb", ".thumb_func", ".type", ".size",
                                         ".global", ".set",   ".fpu",        NULL};
    static const char *const lists[] = {".byte",  ".2byte", ".short", ".hword", ".word",
                                        ".4byte", ".long",  ".float", ".inst",  NULL};
    static const char *const powers[] = {".align", ".p2align", NULL};
    static const char *const lengths[] = {".space", ".skip", ".zero", ".balign", NULL};

    if (statement_is_annotation(directive) || statement_is_one_of(directive, silent))
        return 0;
    if (statement_is_one_of(directive, powers))
        return UINT64_C(1) << first_number(directive->operands, 12);
    if (statement_is_one_of(directive, lengths))
        return first_number(directive->operands, UNKNOWN_BYTES);
    if (!statement_is_one_of(directive, lists))
        return UNKNOWN_BYTES;
    uint64_t bytes = 4;
    for (const char *at = directive->operands; *at; at++)
        bytes += *at == ',' ? 4 : 0;
    return bytes;
}

static uint64_t most_bytes(const struct statement *statement, const struct step *step)
{
    if (statement->kind == STATEMENT_LABEL)
        return step->is_logged || step->is_landing || step->is_function ? MARKED_LABEL_BYTES : 0;
    if (statement->kind == STATEMENT_DIRECTIVE)
        return directive_bytes(statement) + (step->ends_table ? 4 : 0);
    if (form_is_transfer(&step->form))
        return TRANSFER_BYTES + (step->may_be_goto ? GOTO_TEST_BYTES : 0);
    return step->form.kind == FORM_LITERAL ? LITERAL_BYTES : PLAIN_BYTES;
}

void reach_mark_far_literals(const struct assembly *assembly, struct step *steps)
{
    size_t count = assembly->statements.count;
    uint64_t *offsets = memory_new(count + 1, sizeof(*offsets));
    for (size_t i = 0; i < count; i++)
        offsets[i + 1] = offsets[i] + most_bytes(&assembly->statements.items[i], &steps[i]);

    for (size_t i = 0; i < count; i++) {
        if (steps[i].form.kind != FORM_LITERAL)
            continue;
        const char *addend = steps[i].form.operand;
        size_t label = assembly_find_label(assembly, assembly_next_word(&addend), i);
        if (label == NO_STATEMENT)
            continue;
        uint64_t distance = offsets[MAX(label, i)] - offsets[MIN(label, i)] + PC_OFFSET_BYTES;
        if (*addend)
            distance += first_number(addend + 1, UNKNOWN_BYTES);
        steps[i].is_far = distance > steps[i].form.reach;
    }
    free(offsets);
}
