#include "cfa/instrument/assembly.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

enum { MAX_STATEMENTS = 2000000 };

static bool is_word_character(char character)
{
    return isalnum((unsigned char)character) || character == '_' || character == '.' ||
           character == '$' || (character & 0x80);
}

struct span assembly_next_word(const char **text)
{
    const char *start = *text;
    while (*start && !is_word_character(*start))
        start++;
    const char *end = start;
    while (is_word_character(*end))
        end++;
    *text = end;
    return (struct span){start, (size_t)(end - start)};
}

bool span_is(struct span span, const char *word)
{
    return strlen(word) == span.length && strncasecmp(span.start, word, span.length) == 0;
}

bool statement_is_one_of(const struct statement *statement, const char *const *names)
{
    for (; *names && statement->kind != STATEMENT_LABEL; names++)
        if (strcmp(statement->name, *names) == 0)
            return true;
    return false;
}

static char *copy_trimmed(const char *start, size_t length)
{
    while (length && isspace((unsigned char)start[length - 1]))
        length--;
    char *copy = memory_new(length + 1, 1);
    memcpy(copy, start, length);
    return copy;
}

/* Any number of labels, then at most one directive or instruction. */
static void add_statements(struct assembly *assembly, const char *text, unsigned line)
{
    while (*(text += strspn(text, " \t"))) {
        size_t length = 0;
        while (is_word_character(text[length]))
            length++;
        const char *rest = text + length + strspn(text + length, " \t");
        struct statement statement = {.line = line, .name = copy_trimmed(text, length)};

        if (length && *rest == ':') {
            statement.kind = STATEMENT_LABEL;
            statement.operands = copy_trimmed("", 0);
            ARRAY_PUSH(assembly->labels,
                       (struct label){statement.name, assembly->statements.count});
            ARRAY_PUSH(assembly->statements, statement);
            text = rest + 1;
            continue;
        }
        bool is_assignment = *rest == '=';
        for (char *letter = statement.name; *letter && !is_assignment; letter++)
            *letter = (char)tolower((unsigned char)*letter);
        statement.kind =
            *text == '.' || is_assignment ? STATEMENT_DIRECTIVE : STATEMENT_INSTRUCTION;
        statement.operands = copy_trimmed(rest, strlen(rest));
        ARRAY_PUSH(assembly->statements, statement);
        return;
    }
}

/* The last character of the string or character constant that opens at `at`. */
static char *skip_quoted(char *at)
{
    if (*at == '\'') {
        at += at[1] == '\\';
        at += at[1] != '\0';
        return at + (at[1] == '\'');
    }
    while (at[1] && *++at != '"')
        at += *at == '\\' && at[1];
    return at;
}

static void add_line(struct assembly *assembly, char *line, unsigned number, bool *in_comment)
{
    char *start = line;
    for (char *at = line; *at; at++) {
        if (*in_comment || (at[0] == '/' && at[1] == '*')) {
            bool is_delimiter = !*in_comment || (at[0] == '*' && at[1] == '/');
            if (is_delimiter) {
                *in_comment = !*in_comment;
                *at++ = ' ';
            }
            *at = ' ';
        } else if (*at == '@' || (at[0] == '/' && at[1] == '/') || (*at == '#' && at == line)) {
            *at = '\0';
            break;
        } else if (*at == '"' || *at == '\'') {
            at = skip_quoted(at);
        } else if (*at == ';') {
            *at = '\0';
            add_statements(assembly, start, number);
            start = at + 1;
        }
    }
    add_statements(assembly, start, number);
}

static int compare_labels(const void *left_label, const void *right_label)
{
    const struct label *left = left_label;
    const struct label *right = right_label;
    int order = strcmp(left->name, right->name);
    return order ? order
                 : (left->statement > right->statement) - (left->statement < right->statement);
}

bool assembly_parse(struct assembly *assembly, struct text *text, struct error *error)
{
    static const char nested[] = "@ Nested: function";
    assembly->file = text->name;
    bool in_comment = false;
    for (char *line; (line = text_next_line(text));) {
        /* gcc's comment is the only sign of one. */
        if (strncmp(line, nested, strlen(nested)) == 0)
            return text_fail(text, error,
                             "a nested function takes its frame in ip, which instrumented calls "
                             "need; move it to file scope");
        add_line(assembly, line, text->line, &in_comment);
        if (assembly->statements.count > MAX_STATEMENTS)
            return text_fail(text, error, "more than %d statements", MAX_STATEMENTS);
    }
    if (in_comment)
        return text_fail(text, error, "the file ends inside a comment");
    if (assembly->labels.count)
        qsort(assembly->labels.items, assembly->labels.count, sizeof(struct label), compare_labels);
    return true;
}

void assembly_free(struct assembly *assembly)
{
    for (size_t i = 0; i < assembly->statements.count; i++) {
        free(assembly->statements.items[i].name);
        free(assembly->statements.items[i].operands);
    }
    free(assembly->statements.items);
    free(assembly->labels.items);
}

static int compare_name(const char *name, struct span wanted)
{
    int order = strncmp(name, wanted.start, wanted.length);
    return order ? order : name[wanted.length] != '\0';
}

size_t assembly_find_label(const struct assembly *assembly, struct span name, size_t from)
{
    if (name.length == 0)
        return NO_STATEMENT;
    bool is_numeric = isdigit((unsigned char)name.start[0]);
    bool is_backward = is_numeric && name.start[name.length - 1] == 'b';
    if (is_numeric && !is_backward && name.start[name.length - 1] != 'f')
        return NO_STATEMENT;
    name.length -= is_numeric;

    const struct label *labels = assembly->labels.items;
    size_t low = 0;
    size_t high = assembly->labels.count;
    while (low < high) {
        size_t middle = low + (high - low) / 2;
        int order = compare_name(labels[middle].name, name);
        if (order < 0 || (order == 0 && is_numeric && labels[middle].statement < from))
            low = middle + 1;
        else
            high = middle;
    }
    size_t found = low - is_backward;
    if (found >= assembly->labels.count || compare_name(labels[found].name, name) != 0)
        return NO_STATEMENT;
    return labels[found].statement;
}

bool assembly_locate(const struct assembly *assembly, size_t index, struct error *error)
{
    const struct statement *statement = &assembly->statements.items[index];
    return error_prefix(error, "%s:%u: '%.60s%s%.60s'", assembly->file, statement->line,
                        statement->name, *statement->operands ? " " : "", statement->operands);
}
