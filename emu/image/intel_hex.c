/* Intel HEX: ":LLAAAATT", data and a checksum on each line. */
#include <string.h>

#include "emu/image/format.h"

enum record_type { DATA, END_OF_FILE, SEGMENT_BASE, START_SEGMENT, LINEAR_BASE, START_LINEAR };
enum { LENGTH_AT, ADDRESS_AT, TYPE_AT = 3, DATA_AT, RECORD_OVERHEAD };

static bool parse_record(char *line, uint8_t **record, struct error *error)
{
    char *word = text_next_word(&line);
    if (!word || *word++ != ':' || text_next_word(&line))
        return error_set(error, "not an Intel HEX record");
    if (strlen(word) % 2)
        return error_set(error, "truncated record: an odd number of digits");
    size_t size;
    if (!text_take_bytes(&word, record, &size, error))
        return false;
    if (size < RECORD_OVERHEAD || size != (size_t)RECORD_OVERHEAD + (*record)[LENGTH_AT])
        return error_set(error, "truncated record: its size does not match its length byte");
    uint8_t sum = 0;
    for (size_t i = 0; i < size; i++)
        sum += (*record)[i];
    return sum == 0 || error_set(error, "bad checksum");
}

static uint32_t load_be16(const uint8_t *bytes)
{
    return (uint32_t)bytes[0] << 8 | bytes[1];
}

static bool apply_record(struct image *image, const uint8_t *record, uint64_t *base,
                         struct error *error)
{
    switch (record[TYPE_AT]) {
    case DATA:
        return image_add_bytes(image, *base + load_be16(record + ADDRESS_AT), record + DATA_AT,
                               record[LENGTH_AT], error);
    case SEGMENT_BASE:
    case LINEAR_BASE:
        if (record[LENGTH_AT] != 2)
            return error_set(error, "an address record must hold two bytes");
        *base = load_be16(record + DATA_AT) << (record[TYPE_AT] == LINEAR_BASE ? 16 : 4);
        return true;
    case END_OF_FILE:
    case START_SEGMENT:
    case START_LINEAR: return true; /* both boards start from their vector tables */
    default: return error_set(error, "unknown record type %02x", record[TYPE_AT]);
    }
}

bool intel_hex_load(struct image *image, struct text *text, struct error *error)
{
    uint64_t base = 0;
    bool ended = false;
    for (char *line; (line = text_next_line(text));) {
        uint8_t *record;
        if (!parse_record(line, &record, error) || !apply_record(image, record, &base, error))
            return text_locate(text, error);
        /* Files may be joined end to end. */
        ended = record[TYPE_AT] == END_OF_FILE;
        base = ended ? 0 : base;
    }
    return ended || text_fail(text, error, "truncated: there is no end-of-file record");
}
