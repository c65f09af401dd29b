#include "emu/core/encoding.h"

#include <iconv.h>
#include <stdlib.h>
#include <string.h>

#include "emu/core/memory.h"

#define BYTE_ORDER_MARK "\xef\xbb\xbf"
#define NO_BREAK_SPACE "\xc2\xa0"
#define DOS_END_OF_FILE '\x1a'

/* All our formats start with ASCII, so UTF-16 shows even without its mark. */
static const char *wide_encoding(const uint8_t *bytes, size_t size)
{
    if (size < 2)
        return NULL;
    if ((bytes[0] == 0xff && bytes[1] == 0xfe) || (bytes[0] && !bytes[1]))
        return "UTF-16LE";
    if ((bytes[0] == 0xfe && bytes[1] == 0xff) || (!bytes[0] && bytes[1]))
        return "UTF-16BE";
    return NULL;
}

static char *convert(const char *encoding, const uint8_t *bytes, size_t *size)
{
    iconv_t converter = iconv_open("UTF-8", encoding);
    if ((intptr_t)converter == -1)
        return NULL;
    size_t room = *size / 2 * 3;
    char *utf8 = memory_new(room + 1, 1);
    char *in = (char *)bytes;
    char *out = utf8;
    bool ok = iconv(converter, &in, size, &out, &room) != (size_t)-1;
    iconv_close(converter);
    *size = (size_t)(out - utf8);
    if (ok)
        return utf8;
    free(utf8);
    return NULL;
}

static bool starts_with(const char *text, const char *prefix)
{
    return text[0] == prefix[0] && strncmp(text, prefix, strlen(prefix)) == 0;
}

static void normalise(char *text)
{
    char *out = text;
    for (const char *in = text; *in;) {
        if (starts_with(in, BYTE_ORDER_MARK)) {
            in += strlen(BYTE_ORDER_MARK);
        } else if (starts_with(in, NO_BREAK_SPACE)) {
            in += strlen(NO_BREAK_SPACE);
            *out++ = ' ';
        } else if (*in == '\r') {
            in += in[1] == '\n' ? 2 : 1;
            *out++ = '\n';
        } else if (*in == DOS_END_OF_FILE && !in[1]) {
            in++;
        } else {
            *out++ = *in++;
        }
    }
    *out = '\0';
}

char *encoding_to_utf8(const uint8_t *bytes, size_t size, struct error *error)
{
    const char *encoding = wide_encoding(bytes, size);
    char *text = encoding ? convert(encoding, bytes, &size) : memory_new(size + 1, 1);
    if (!encoding && size)
        memcpy(text, bytes, size);
    if (!text || strlen(text) != size) {
        free(text);
        error_format(error, "not a text file in UTF-8 or UTF-16");
        return NULL;
    }
    normalise(text);
    return text;
}
