#include "emu/core/text.h"

#include <stdlib.h>
#include <string.h>

#include "emu/core/encoding.h"
#include "emu/core/file.h"

#define SPACES " \t\f\v"
#define SEPARATORS SPACES ",;\"'[]"

bool text_from_bytes(struct text *text, const char *name, const void *bytes, size_t size,
                     struct error *error)
{
    *text = (struct text){.name = name, .content = encoding_to_utf8(bytes, size, error)};
    text->next = text->content;
    return text->content || error_prefix(error, "%s", name);
}

bool text_open(struct text *text, const char *path, size_t limit, struct error *error)
{
    uint8_t *bytes;
    size_t size;
    if (!file_read(path, limit, &bytes, &size, error))
        return false;
    bool ok = text_from_bytes(text, path, bytes, size, error);
    free(bytes);
    return ok;
}

void text_close(struct text *text)
{
    free(text->content);
    *text = (struct text){0};
}

static void trim_end(const char *line, char *end)
{
    while (end > line && strchr(SPACES, end[-1]))
        end--;
    *end = '\0';
}

char *text_next_line(struct text *text)
{
    while (*text->next) {
        char *line = text->next + strspn(text->next, SPACES);
        char *end = strchrnul(line, '\n');
        text->next = *end ? end + 1 : end;
        text->line++;
        trim_end(line, end);
        if (*line)
            return line;
    }
    return NULL;
}

void text_strip_comment(char *line)
{
    bool quoted = false;
    for (char *at = line; *at; at++) {
        if (quoted && at[0] == '\\' && at[1]) {
            at++;
        } else if (*at == '"') {
            quoted = !quoted;
        } else if (*at == '#' && !quoted) {
            trim_end(line, at);
            return;
        }
    }
}

char *text_next_word(char **line)
{
    char *word = *line + strspn(*line, SEPARATORS);
    char *end = word + strcspn(word, SEPARATORS);
    *line = *end ? end + 1 : end;
    *end = '\0';
    return *word ? word : NULL;
}

int text_hex_digit(char character)
{
    if (character >= '0' && character <= '9')
        return character - '0';
    int letter = character | ('a' - 'A');
    return letter >= 'a' && letter <= 'f' ? letter - 'a' + 10 : -1;
}

static bool has_hex_prefix(const char *word)
{
    return word[0] == '0' && (word[1] == 'x' || word[1] == 'X');
}

static bool take_hex_pair(char **at, uint8_t *byte)
{
    int high = text_hex_digit((*at)[0]);
    int low = high < 0 ? -1 : text_hex_digit((*at)[1]);
    if (low < 0)
        return false;
    *byte = (uint8_t)(high * 16 + low);
    *at += 2;
    return true;
}

static bool take_escape(char **at, uint8_t *byte)
{
    char letter = *(*at)++;
    switch (letter) {
    case 'n': *byte = '\n'; return true;
    case 'r': *byte = '\r'; return true;
    case 't': *byte = '\t'; return true;
    case 'x': return take_hex_pair(at, byte);
    default: *byte = (uint8_t)letter; return letter == '\\' || letter == '"';
    }
}

bool text_take_bytes(char **line, uint8_t **bytes, size_t *count, struct error *error)
{
    uint8_t *out = (uint8_t *)*line;
    bool quoted = false;
    *bytes = out;
    while (**line) {
        if (**line == '"') {
            quoted = !quoted;
            ++*line;
        } else if (quoted && **line == '\\') {
            ++*line;
            if (!take_escape(line, out++))
                return error_set(error, "unknown escape; use \\n, \\r, \\t, \\\\, \\\" or \\xNN");
        } else if (quoted) {
            *out++ = (uint8_t) * (*line)++;
        } else if (strchr(SPACES ",;", **line)) {
            ++*line;
        } else {
            *line += has_hex_prefix(*line) ? 2 : 0;
            if (!take_hex_pair(line, out++))
                return error_set(error, "expected two hex digits or \"text\" at '%.16s'", *line);
        }
    }
    *count = (size_t)(out - *bytes);
    return !quoted || error_set(error, "the closing quote is missing");
}

static bool parse_digits(const char *word, unsigned base, uint64_t *value)
{
    *value = 0;
    if (text_hex_digit(*word) < 0)
        return false;
    for (; *word; word++) {
        if (*word == '_')
            continue;
        unsigned digit = (unsigned)text_hex_digit(*word);
        if (digit >= base || __builtin_mul_overflow(*value, base, value) ||
            __builtin_add_overflow(*value, digit, value))
            return false;
    }
    return true;
}

bool text_parse_hex(const char *word, uint32_t *value)
{
    uint64_t wide;
    if (!parse_digits(has_hex_prefix(word) ? word + 2 : word, 16, &wide) || wide > UINT32_MAX)
        return false;
    *value = (uint32_t)wide;
    return true;
}

bool text_parse_number(const char *word, uint64_t *value)
{
    return has_hex_prefix(word) ? parse_digits(word + 2, 16, value) : parse_digits(word, 10, value);
}
