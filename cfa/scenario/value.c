#include "cfa/scenario/value.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "cfa/scenario/landmark.h"
#include "emu/core/bytes.h"
#include "emu/core/names.h"

#define SPACES " \t"

enum { MAX_DEPTH = 32 };

struct reader {
    const struct scope *scope;
    const char *at;
    unsigned depth; /* of brackets */
    struct error *error;
};

bool value_at_end(const char **line)
{
    *line += strspn(*line, SPACES);
    return !**line;
}

bool value_expect_end(const char **line, struct error *error)
{
    return value_at_end(line) || error_set(error, "unexpected '%.40s'", *line);
}

static struct word cut_word(const char **line, size_t length)
{
    struct word word;
    snprintf(word.text, sizeof word.text, "%.*s", (int)MIN(length, sizeof word.text - 1), *line);
    *line += length;
    return word;
}

struct word value_take_word(const char **line)
{
    value_at_end(line);
    return cut_word(line, strcspn(*line, SPACES));
}

bool value_skip_word(const char **line, const char *word)
{
    const char *rest = *line;
    if (strcasecmp(value_take_word(&rest).text, word) != 0)
        return false;
    *line = rest;
    return true;
}

bool value_take_choice(const char **line, const char *const *names, const char *kind, size_t *index,
                       struct error *error)
{
    if (value_at_end(line))
        return error_set(error, "the %s is missing", kind);
    return names_find(names, value_take_word(line).text, kind, index, error);
}

bool value_take_number(const char **line, uint64_t *number, struct error *error)
{
    if (value_at_end(line))
        return error_set(error, "a number is missing");
    struct word word = value_take_word(line);
    return text_parse_number(word.text, number) ||
           error_set(error, "'%s' is not a number", word.text);
}

/* Moves past the next character if it is one of these, and gives it; otherwise 0. */
static char accept(struct reader *reader, const char *characters)
{
    if (reader->depth > 0)
        value_at_end(&reader->at);
    if (!*reader->at || !strchr(characters, *reader->at))
        return 0;
    return *reader->at++;
}

static struct word read_name(struct reader *reader)
{
    size_t length = 0;
    while (isalnum((unsigned char)reader->at[length]) || reader->at[length] == '_' ||
           reader->at[length] == '.')
        length++;
    return cut_word(&reader->at, length);
}

/* NULL unless there is just one. */
static const struct symbol *find_in_any_case(const struct image *image, const char *name)
{
    const struct symbol *found = NULL;
    for (size_t i = 0; i < image->symbols.count; i++) {
        const struct symbol *symbol = &image->symbols.items[i];
        if (strcasecmp(symbol->name, name) != 0)
            continue;
        if (found && strcmp(found->name, symbol->name) != 0)
            return NULL;
        found = symbol;
    }
    return found ? image_find_symbol(image, found->name) : NULL;
}

static const struct symbol *find_symbol(struct reader *reader, const char *name)
{
    const struct image *image = reader->scope->image;
    const struct symbol *symbol = image_find_symbol(image, name);
    if (!symbol)
        symbol = find_in_any_case(image, name);
    if (symbol)
        return symbol;

    const char **names = memory_new(image->symbols.count + 1, sizeof *names);
    for (size_t i = 0; i < image->symbols.count; i++)
        names[i] = image->symbols.items[i].name;
    const char *closest = names_closest(names, name);
    if (closest)
        error_format(reader->error, "the firmware has no symbol '%s'; did you mean '%s'?", name,
                     closest);
    else
        error_format(reader->error, "the firmware has no symbol '%s'", name);
    free(names);
    return NULL;
}

static bool read_end_of_symbol(struct reader *reader, uint32_t *value)
{
    const struct symbol *symbol = find_symbol(reader, read_name(reader).text);
    if (!symbol)
        return false;
    if (!symbol->size)
        return error_set(reader->error, "the image does not say where '%s' ends", symbol->name);
    *value = symbol->address + symbol->size;
    return accept(reader, ")") || error_set(reader->error, "')' is missing after end(NAME");
}

static bool need_machine(const struct reader *reader)
{
    return reader->scope->machine ||
           error_set(reader->error, "registers and memory cannot be read before the run");
}

static bool read_register(struct reader *reader, uint32_t *value)
{
    const struct machine *machine = reader->scope->machine;
    size_t index;
    if (!need_machine(reader) || !names_find(machine->ops->registers, read_name(reader).text,
                                             "register", &index, reader->error))
        return false;
    *value =
        reader->scope->is_rehearsal ? 1 : machine->ops->read_register(machine, (unsigned)index);
    return true;
}

static bool read_memory(struct reader *reader, uint32_t address, uint32_t *value)
{
    const struct scope *scope = reader->scope;
    uint8_t bytes[sizeof *value] = {1};
    if (!need_machine(reader))
        return false;
    if (!scope->is_rehearsal &&
        !scope->machine->ops->peek(scope->machine, address, bytes, value_word_bytes(scope->board)))
        return error_set(reader->error, "there is no memory at %x", address);
    *value = load_le32(bytes);
    return true;
}

static bool read_sum(struct reader *reader, uint32_t *value);

static bool read_bracketed(struct reader *reader, const char *closing, uint32_t *value)
{
    if (++reader->depth > MAX_DEPTH)
        return error_set(reader->error, "brackets are nested more than %d deep", MAX_DEPTH);
    if (!read_sum(reader, value))
        return false;
    if (!accept(reader, closing))
        return error_set(reader->error, "'%s' is missing", closing);
    reader->depth--;
    return true;
}

static bool read_operand(struct reader *reader, uint32_t *value)
{
    const struct scope *scope = reader->scope;
    switch (accept(reader, "([$@")) {
    case '(': return read_bracketed(reader, ")", value);
    case '[': return read_bracketed(reader, "]", value) && read_memory(reader, *value, value);
    case '$': return read_register(reader, value);
    case '@':
        return landmark_find(scope->board, scope->image, read_name(reader).text, value,
                             reader->error);
    default: break;
    }

    struct word name = read_name(reader);
    if (!*name.text && !*reader->at)
        return error_set(reader->error, "a number or a symbol is missing");
    if (!*name.text)
        return error_set(reader->error, "expected a number or a symbol at '%.40s'", reader->at);
    if (isdigit((unsigned char)*name.text)) {
        uint64_t number;
        if (!text_parse_number(name.text, &number) || number > UINT32_MAX)
            return error_set(reader->error, "'%s' is not a 32-bit number; hex starts with 0x",
                             name.text);
        *value = (uint32_t)number;
        return true;
    }
    if (strcmp(name.text, "end") == 0 && accept(reader, "("))
        return read_end_of_symbol(reader, value);
    const struct symbol *symbol = find_symbol(reader, name.text);
    *value = symbol ? symbol->address : 0;
    return symbol;
}

static bool read_product(struct reader *reader, uint32_t *value)
{
    if (!read_operand(reader, value))
        return false;
    for (char sign; (sign = accept(reader, "*/"));) {
        uint32_t other;
        if (!read_operand(reader, &other))
            return false;
        if (sign == '/' && other == 0)
            return error_set(reader->error, "division by zero");
        *value = sign == '*' ? *value * other : *value / other;
    }
    return true;
}

static bool read_sum(struct reader *reader, uint32_t *value)
{
    *value = 0;
    for (char sign = accept(reader, "-") ? '-' : '+'; sign; sign = accept(reader, "+-")) {
        uint32_t term;
        if (!read_product(reader, &term))
            return false;
        *value += sign == '+' ? term : -term;
    }
    return true;
}

bool value_take(const struct scope *scope, const char **line, uint32_t *value, struct error *error)
{
    value_at_end(line);
    struct reader reader = {.scope = scope, .at = *line, .error = error};
    bool ok = read_sum(&reader, value);
    *line = reader.at;
    return ok;
}

bool value_take_address(const struct scope *scope, const char **line, uint32_t *address,
                        struct error *error)
{
    value_at_end(line);
    const char *start = *line;
    if (!value_take(scope, line, address, error))
        return false;
    bool is_unknown = scope->is_rehearsal && strcspn(start, "$[") < (size_t)(*line - start);
    return is_unknown || scope->board != BOARD_ACFA || *address <= UINT16_MAX ||
           error_set(error, "the address %x is beyond the MSP430's 64 KB", *address);
}
