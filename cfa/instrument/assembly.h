/* GNU assembly as a list of labels, directives and instructions, without its comments. */
#pragma once

#include "emu/core/memory.h"
#include "emu/core/text.h"

#define NO_STATEMENT SIZE_MAX

enum statement_kind { STATEMENT_LABEL, STATEMENT_DIRECTIVE, STATEMENT_INSTRUCTION };

struct statement {
    enum statement_kind kind;
    unsigned line;
    char *name;     /* a label without its colon; otherwise in lower case */
    char *operands; /* as written; may be empty */
};

/* Part of a statement's operands. */
struct span {
    const char *start;
    size_t length;
};

struct label {
    const char *name;
    size_t statement;
};

struct assembly {
    const char *file; /* borrowed */
    ARRAY(struct statement) statements;
    ARRAY(struct label) labels; /* by name, then by position */
};

bool assembly_parse(struct assembly *assembly, struct text *text, struct error *error);
void assembly_free(struct assembly *assembly);

/* The label that a name means at statement `from`, "1f" and "1b" included, or NO_STATEMENT. */
size_t assembly_find_label(const struct assembly *assembly, struct span name, size_t from);

/* Takes the next symbol, register or number off *text. Its length is 0 at the end. */
struct span assembly_next_word(const char **text);
bool span_is(struct span span, const char *word);

/* `names` ends in NULL. */
bool statement_is_one_of(const struct statement *statement, const char *const *names);

/* Puts the file, line and text of a statement before a message that is set, and is false. */
bool assembly_locate(const struct assembly *assembly, size_t index, struct error *error);
#define assembly_fail(assembly, index, error, ...)                                                 \
    (error_format(error, __VA_ARGS__), assembly_locate(assembly, index, error))
