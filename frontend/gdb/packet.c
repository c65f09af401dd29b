#include "frontend/gdb/packet.h"

#include <string.h>

#include "emu/core/memory.h"
#include "emu/core/text.h"

enum { CTRL_C = 3, ESCAPE = '}', ESCAPE_BIT = 0x20, FRAME_BYTES = sizeof "$#00" };

static void read_body(struct packet_reader *reader, uint8_t byte)
{
    reader->sum = (uint8_t)(reader->sum + byte);
    if (byte == ESCAPE && !reader->escaped) {
        reader->escaped = true;
        return;
    }
    if (reader->size < PACKET_MAX_BYTES)
        reader->body[reader->size++] = (char)(reader->escaped ? byte ^ ESCAPE_BIT : byte);
    else
        reader->overflowed = true;
    reader->escaped = false;
}

static enum packet_event finish(struct packet_reader *reader, int checksum_low)
{
    reader->state = READER_BETWEEN;
    reader->body[reader->size] = '\0';
    if (reader->checksum_high != reader->sum >> 4 || checksum_low != (reader->sum & 15))
        return PACKET_DAMAGED;
    return reader->overflowed ? PACKET_TOO_LONG : PACKET_WHOLE;
}

enum packet_event packet_read(struct packet_reader *reader, uint8_t byte)
{
    if (byte == '$') {
        reader->state = READER_BODY;
        reader->size = reader->sum = 0;
        reader->escaped = reader->overflowed = false;
        return PACKET_NOTHING;
    }
    switch (reader->state) {
    case READER_BETWEEN:
        return byte == CTRL_C ? PACKET_INTERRUPT : byte == '-' ? PACKET_RESEND : PACKET_NOTHING;
    case READER_BODY:
        if (byte == '#')
            reader->state = READER_CHECKSUM_HIGH;
        else
            read_body(reader, byte);
        break;
    case READER_CHECKSUM_HIGH:
        reader->checksum_high = text_hex_digit((char)byte);
        reader->state = READER_CHECKSUM_LOW;
        break;
    case READER_CHECKSUM_LOW: return finish(reader, text_hex_digit((char)byte));
    }
    return PACKET_NOTHING;
}

char *packet_frame(const char *body, size_t size, size_t *framed_size)
{
    char *framed = memory_new(2 * size + FRAME_BYTES, 1);
    size_t length = 0;
    framed[length++] = '$';
    for (size_t i = 0; i < size; i++) {
        bool is_special = body[i] && strchr("$#}*", body[i]);
        if (is_special)
            framed[length++] = ESCAPE;
        framed[length++] = (char)(is_special ? body[i] ^ ESCAPE_BIT : body[i]);
    }
    unsigned sum = 0;
    for (size_t i = 1; i < length; i++)
        sum += (uint8_t)framed[i];
    *framed_size = length + (size_t)sprintf(framed + length, "#%02x", sum & UINT8_MAX);
    return framed;
}

bool fields_take_text(struct fields *fields, const char *text)
{
    size_t size = strlen(text);
    if (fields_size(fields) < size || memcmp(fields->next, text, size) != 0)
        return false;
    fields->next += size;
    return true;
}

bool fields_take_number(struct fields *fields, uint32_t *number)
{
    const char *start = fields->next;
    *number = 0;
    for (; fields->next < fields->end && text_hex_digit(*fields->next) >= 0; fields->next++) {
        if (*number > UINT32_MAX >> 4)
            return false;
        *number = *number << 4 | (uint32_t)text_hex_digit(*fields->next);
    }
    return fields->next > start;
}

bool fields_take_range(struct fields *fields, uint32_t *address, uint32_t *size)
{
    return fields_take_number(fields, address) && fields_take_text(fields, ",") &&
           fields_take_number(fields, size);
}

bool fields_decode_hex(struct fields *fields)
{
    if (fields_size(fields) % 2)
        return false;
    char *out = fields->next;
    for (const char *in = fields->next; in < fields->end; in += 2) {
        int high = text_hex_digit(in[0]);
        int low = text_hex_digit(in[1]);
        if (high < 0 || low < 0)
            return false;
        *out++ = (char)(high << 4 | low);
    }
    *out = '\0';
    fields->end = out;
    return true;
}

void packet_print_hex(FILE *stream, const void *bytes, size_t size)
{
    for (size_t i = 0; i < size; i++)
        fprintf(stream, "%02x", ((const uint8_t *)bytes)[i]);
}
