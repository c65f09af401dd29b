/* The framing of GDB's remote protocol, $BODY#CHECKSUM, and the fields inside a body. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <stdio.h>

enum { PACKET_MAX_BYTES = 0x4100 }; /* mspdebug writes 8 KiB at once, whatever it is told */

enum packet_event {
    PACKET_NOTHING,
    PACKET_WHOLE,
    PACKET_TOO_LONG,
    PACKET_DAMAGED,
    PACKET_RESEND,    /* '-' */
    PACKET_INTERRUPT, /* Ctrl-C */
};

/* All zeroes is between packets. */
struct packet_reader {
    enum { READER_BETWEEN, READER_BODY, READER_CHECKSUM_HIGH, READER_CHECKSUM_LOW } state;
    uint8_t sum;
    int checksum_high;
    bool escaped;
    bool overflowed;
    size_t size;
    char body[PACKET_MAX_BYTES + 1]; /* unescaped, with a zero after it */
};

enum packet_event packet_read(struct packet_reader *reader, uint8_t byte);
/* The caller frees the result. */
char *packet_frame(const char *body, size_t size, size_t *framed_size);

/* What is left of a body. Each take is false, and takes nothing useful, if it is not there. */
struct fields {
    char *next;
    char *end;
};

bool fields_take_text(struct fields *fields, const char *text);
bool fields_take_number(struct fields *fields, uint32_t *number);
/* "ADDRESS,SIZE" */
bool fields_take_range(struct fields *fields, uint32_t *address, uint32_t *size);
/* Turns all the rest from hex into bytes, in place, with a zero after them. */
bool fields_decode_hex(struct fields *fields);

static inline size_t fields_size(const struct fields *fields)
{
    return (size_t)(fields->end - fields->next);
}

void packet_print_hex(FILE *stream, const void *bytes, size_t size);
