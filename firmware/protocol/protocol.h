/* The wire protocol of both boards, shared by the host, the TCB and the Secure world. Integers
 * are little-endian and the structs have no padding, so they are sent as they lie in memory.
 *
 *     report  = struct wire_report,  log entries (4 bytes each), tag
 *     request = struct wire_request, sub-paths,                  tag
 *
 * The tag covers every byte before it. On acfa it is HMAC-SHA256. On stm32l552 it is ECDSA P-256
 * over SHA-256 (r then s, big-endian), by the device's key or by the verifier's.
 *
 * The device speaks first. After power-on it sends report 0: cause BOOT, no entries, and zeroes
 * for its challenge, settings and sub-paths digest. After any report it waits for a request that
 * is authentic and fresh: `number` and `answered_challenge` are those of the report. It ignores
 * all else, and after about half a second sends the report again with `attempt` one higher. Once
 * answered it adds 1 to the number, sets `attempt` to 0, takes the new challenge, settings and
 * sub-paths, and resumes or halts. After RESUME to a DONE or FAULT report nothing more is sent.
 *
 * An entry on acfa is a source word, then a destination word; on stm32l552 it is one 32-bit word.
 * A sub-path is the 16-bit word `id << 8 | length`, then its entries, unpadded. IDs count from 1
 * on acfa, which makes the list an image of BlockMem, and from 0 on stm32l552. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

enum {
    WIRE_VERSION = 1,
    WIRE_MAGIC_BYTES = 4,
    WIRE_CHALLENGE_BYTES = 32,
    WIRE_DIGEST_BYTES = 32,
    WIRE_HMAC_BYTES = 32,
    WIRE_SIGNATURE_BYTES = 64,
    WIRE_ENTRY_BYTES = 4,
    WIRE_MAX_SLICE_BYTES = 16384,
    WIRE_MAX_SLICE_BYTES_ACFA = 13312, /* the TCB reads large slices between 6C00 and its ROM */
    WIRE_MAX_SUBPATH_BYTES_ACFA = 1024,
    WIRE_MAX_SUBPATH_BYTES_STM32L552 = 4096,
};

#define WIRE_BAUD 38400UL

/* Deadlines, in cycles. The longest on acfa is what Timer_A can count with both dividers at 8. */
#define WIRE_MIN_DEADLINE 256
#define WIRE_MAX_DEADLINE_ACFA (0xffffUL * 64)

/* The first byte is not ASCII and does not recur, so a receiver can hunt for it byte by byte. */
#define WIRE_REPORT_MAGIC "\xcf\xa5RP"
#define WIRE_REQUEST_MAGIC "\xcf\xa5QU"

enum wire_board { WIRE_BOARD_ACFA = 1, WIRE_BOARD_STM32L552 = 2 };

enum wire_cause {
    WIRE_CAUSE_BOOT, /* power-on, or a reset with the log up to it */
    WIRE_CAUSE_FULL,
    WIRE_CAUSE_DONE,
    WIRE_CAUSE_DEADLINE,
    WIRE_CAUSE_FAULT, /* trusted code stopped the application */
};

enum wire_order { WIRE_ORDER_RESUME = 1, WIRE_ORDER_HALT = 2 };

enum wire_flag {
    WIRE_HAS_OUTPUT = 1,   /* report: the application has recorded `output` */
    WIRE_HAS_SUBPATHS = 1, /* request: its list, even if empty, replaces the one in force */
};

struct wire_header {
    uint8_t magic[WIRE_MAGIC_BYTES];
    uint8_t version;
    uint8_t board;
    uint8_t kind; /* a report's cause, or a request's order */
    uint8_t flags;
    uint16_t size;       /* of the whole message, with header and tag */
    uint16_t size_check; /* ~size, so that a damaged size is not waited for */
};

struct wire_settings {
    /* acfa: ER_min and ER_max, which a reset clears. stm32l552: the Non-secure flash to hash and
     * protect, from its base to just before `region_end`; both are multiples of 32. */
    uint32_t region_start;
    uint32_t region_end;
    uint32_t slice_bytes;
    uint32_t deadline_cycles; /* of application time between reports; 0 for the device's default */
};

/* Why trusted code stopped the application; zeroes unless the cause is FAULT. */
struct wire_fault {
    uint32_t code; /* the board's own; docs/protocol.md lists them */
    uint32_t instruction;
    uint32_t address;
};

struct wire_report {
    struct wire_header header;
    uint32_t number;
    uint32_t attempt;
    uint32_t output;
    struct wire_fault fault;
    struct wire_settings settings;           /* as the last request gave them */
    uint8_t challenge[WIRE_CHALLENGE_BYTES]; /* likewise */
    /* SHA-256 of E000-FFFF on acfa, and of the region (empty in report 0) on stm32l552. */
    uint8_t program_digest[WIRE_DIGEST_BYTES];
    /* SHA-256 of the sub-paths in force, as their request carried them; 0 before any. */
    uint8_t subpaths_digest[WIRE_DIGEST_BYTES];
};

struct wire_request {
    struct wire_header header;
    uint32_t number;
    struct wire_settings settings;
    uint8_t answered_challenge[WIRE_CHALLENGE_BYTES];
    uint8_t challenge[WIRE_CHALLENGE_BYTES]; /* for the next report */
};

_Static_assert(__BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__, "messages are sent as they lie");
_Static_assert(sizeof(struct wire_report) == 148, "a report has no padding");
_Static_assert(sizeof(struct wire_request) == 96, "a request has no padding");

static inline void wire_header_init(struct wire_header *header, const char *magic,
                                    enum wire_board board, uint16_t size)
{
    for (unsigned i = 0; i < WIRE_MAGIC_BYTES; i++)
        header->magic[i] = (uint8_t)magic[i];
    header->version = WIRE_VERSION;
    header->board = (uint8_t)board;
    header->size = size;
    header->size_check = (uint16_t)~size;
}

/* Whether a header that has the right magic is of this version and board, and its size in range. */
static inline bool wire_header_fits(const struct wire_header *header, enum wire_board board,
                                    uint16_t least_size, uint16_t most_size)
{
    return header->version == WIRE_VERSION && header->board == board &&
           (header->size ^ header->size_check) == UINT16_MAX && header->size >= least_size &&
           header->size <= most_size;
}
