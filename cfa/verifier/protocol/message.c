#include "cfa/verifier/protocol/message.h"

#include <string.h>

#include "emu/core/bytes.h"

enum { SUBPATH_HEADER_BYTES = 2 };

enum wire_board message_board(enum board_id board)
{
    return board == BOARD_ACFA ? WIRE_BOARD_ACFA : WIRE_BOARD_STM32L552;
}

enum report_cause message_cause(enum wire_cause cause)
{
    static const enum report_cause causes[] = {
        [WIRE_CAUSE_BOOT] = REPORT_BOOT,   [WIRE_CAUSE_FULL] = REPORT_FULL,
        [WIRE_CAUSE_DONE] = REPORT_DONE,   [WIRE_CAUSE_DEADLINE] = REPORT_DEADLINE,
        [WIRE_CAUSE_FAULT] = REPORT_FAULT,
    };
    return causes[cause];
}

size_t message_max_subpath_bytes(enum board_id board)
{
    return board == BOARD_ACFA ? WIRE_MAX_SUBPATH_BYTES_ACFA : WIRE_MAX_SUBPATH_BYTES_STM32L552;
}

enum header_kind message_read_header(enum board_id board, enum party sender, const uint8_t *bytes,
                                     size_t *size)
{
    bool is_report = sender == PARTY_DEVICE;
    struct wire_header expected;
    wire_header_init(&expected, is_report ? WIRE_REPORT_MAGIC : WIRE_REQUEST_MAGIC,
                     message_board(board), 0);

    /* One wrong byte in the magic, version and board is damage, and more is other traffic. */
    unsigned wrong_bytes = 0;
    for (size_t i = 0; i < offsetof(struct wire_header, kind); i++)
        wrong_bytes += bytes[i] != ((const uint8_t *)&expected)[i];
    if (wrong_bytes > 1)
        return HEADER_NONE;

    struct wire_header header;
    memcpy(&header, bytes, sizeof header);
    size_t least =
        (is_report ? sizeof(struct wire_report) : sizeof(struct wire_request)) + tag_bytes(board);
    size_t most = least + (is_report ? WIRE_MAX_SLICE_BYTES : message_max_subpath_bytes(board));
    if (wrong_bytes ||
        !wire_header_fits(&header, message_board(board), (uint16_t)least, (uint16_t)most))
        return HEADER_DAMAGED;
    *size = header.size;
    return HEADER_VALID;
}

/* On acfa the source, which is an entry's upper half, is sent first. */
static uint32_t order_halves(enum board_id board, uint32_t entry)
{
    return board == BOARD_ACFA ? entry << 16 | entry >> 16 : entry;
}

uint32_t message_load_entry(enum board_id board, const uint8_t *bytes)
{
    return order_halves(board, load_le32(bytes));
}

void message_store_entry(enum board_id board, uint8_t *bytes, uint32_t entry)
{
    store_le32(bytes, order_halves(board, entry));
}

static uint8_t subpath_id(enum board_id board, uint32_t index)
{
    return (uint8_t)(board == BOARD_ACFA ? index + 1 : index);
}

static uint8_t *write_subpaths(uint8_t *next, enum board_id board, const struct subpaths *subpaths)
{
    for (uint32_t index = 0; index < subpaths->count; index++) {
        const struct subpath *path = &subpaths->paths[index];
        *next++ = (uint8_t)path->length;
        *next++ = subpath_id(board, index);
        for (uint32_t i = 0; i < path->length; i++, next += WIRE_ENTRY_BYTES)
            message_store_entry(board, next, path->entries[i]);
    }
    return next;
}

void message_write_request(struct request_message *message, enum board_id board,
                           struct wire_request fields, const struct subpaths *subpaths)
{
    uint8_t *end = message->bytes + sizeof fields;
    if (subpaths)
        end = write_subpaths(end, board, subpaths);
    message->size = (size_t)(end - message->bytes) + tag_bytes(board);

    wire_header_init(&fields.header, WIRE_REQUEST_MAGIC, message_board(board),
                     (uint16_t)message->size);
    fields.header.flags = subpaths ? WIRE_HAS_SUBPATHS : 0;
    memcpy(message->bytes, &fields, sizeof fields);
    tag_write(board, PARTY_VERIFIER, message->bytes, message->size);
}

bool message_read_subpaths(struct subpaths *subpaths, enum board_id board, const uint8_t *bytes,
                           size_t size)
{
    const uint8_t *end = bytes + size;
    for (subpaths->count = 0; bytes < end; subpaths->count++) {
        if (subpaths->count == SUBPATHS_MAX || end - bytes < SUBPATH_HEADER_BYTES)
            return false;
        struct subpath *path = &subpaths->paths[subpaths->count];
        path->length = *bytes++;
        if (*bytes++ != subpath_id(board, subpaths->count) || path->length == 0 ||
            (size_t)(end - bytes) < path->length * WIRE_ENTRY_BYTES)
            return false;
        for (uint32_t i = 0; i < path->length; i++, bytes += WIRE_ENTRY_BYTES)
            path->entries[i] = message_load_entry(board, bytes);
    }
    return true;
}
