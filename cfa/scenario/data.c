/* The data of value.h. */
#include <stdlib.h>
#include <string.h>

#include "cfa/scenario/value.h"
#include "emu/core/bytes.h"
#include "emu/core/names.h"

enum { THUMB_BIT = 1, NO_LENGTH = DATA_MAX_BYTES };

static bool append(struct data *data, const uint8_t *bytes, size_t size, struct error *error)
{
    if (size > DATA_MAX_BYTES - data->size)
        return error_set(error, "a line may make at most %d bytes", DATA_MAX_BYTES);
    memcpy(data->bytes + data->size, bytes, size);
    data->size += size;
    return true;
}

static size_t literal_length(const char *text)
{
    if (*text != '"')
        return MAX(strcspn(text, " \t*\""), 1);
    size_t length = 1;
    while (text[length] && text[length] != '"')
        length += text[length] == '\\' && text[length + 1] ? 2 : 1;
    return length + (text[length] == '"');
}

static bool take_literal(const char **line, struct data *data, struct error *error)
{
    size_t length = literal_length(*line);
    char *literal = memory_printf("%.*s", (int)length, *line);
    char *rest = literal;
    uint8_t *bytes;
    size_t size;
    bool ok = text_take_bytes(&rest, &bytes, &size, error) && append(data, bytes, size, error);
    free(literal);
    *line += length;
    return ok;
}

/* NAME(VALUE), little-endian. The value is cut to its width, so a difference may be negative. */
static bool take_integer(const struct scope *scope, const char **line, size_t name_length,
                         struct data *data, struct error *error)
{
    enum { BYTE, U16, U32, WORD, CODE };
    static const char *const names[] = {"byte", "u16", "u32", "word", "code", NULL};
    unsigned word_bytes = value_word_bytes(scope->board);
    const size_t sizes[] = {[BYTE] = 1, [U16] = 2, [U32] = 4, word_bytes, word_bytes};

    const char *start = *line + name_length;
    const char *end = start;
    for (int depth = 0; *end && (depth > 0 || end == start); end++)
        depth += (*end == '(') - (*end == ')');
    char *name = memory_printf("%.*s", (int)name_length, *line);
    char *operand = memory_printf("%.*s", (int)(end - start), start);
    const char *rest = operand;
    size_t kind = BYTE;
    uint32_t value = 0;
    bool ok = names_find(names, name, "kind of integer", &kind, error) &&
              value_take(scope, &rest, &value, error);
    free(name);
    free(operand);
    *line = end;

    uint8_t bytes[sizeof value];
    store_le32(bytes, kind == CODE && scope->board == BOARD_STM32L552 ? value | THUMB_BIT : value);
    return ok && append(data, bytes, sizes[kind], error);
}

static bool repeat_item(const struct scope *scope, const char **line, struct data *data,
                        size_t start, struct error *error)
{
    uint32_t count;
    if (!value_take(scope, line, &count, error))
        return false;
    size_t size = data->size - start;
    for (uint32_t i = 1; size > 0 && i < count; i++)
        if (!append(data, data->bytes + start, size, error))
            return false;
    data->size = start + size * count;
    return true;
}

static bool take_item(const struct scope *scope, const char **line, struct data *data,
                      struct error *error)
{
    size_t start = data->size;
    size_t name_length = strcspn(*line, " \t*\"(");
    bool ok = (*line)[name_length] == '(' ? take_integer(scope, line, name_length, data, error)
                                          : take_literal(line, data, error);
    if (!ok || **line != '*')
        return ok;
    ++*line;
    return repeat_item(scope, line, data, start, error);
}

bool value_take_data(const struct scope *scope, const char **line, struct data *data,
                     struct error *error)
{
    size_t length_at = NO_LENGTH;
    data->size = 0;
    while (!value_at_end(line)) {
        if (!value_skip_word(line, "length")) {
            if (!take_item(scope, line, data, error))
                return false;
            continue;
        }
        if (length_at != NO_LENGTH)
            return error_set(error, "a line may have only one 'length'");
        length_at = data->size;
        if (!append(data, &(uint8_t){0}, 1, error))
            return false;
    }

    if (length_at != NO_LENGTH) {
        size_t length = data->size - length_at - 1;
        if (length > UINT8_MAX)
            return error_set(error, "'length' is one byte, but %zu bytes follow it", length);
        data->bytes[length_at] = (uint8_t)length;
    }
    return data->size > 0 ||
           error_set(error, "data is missing: hex bytes, \"text\" or word(VALUE)");
}
