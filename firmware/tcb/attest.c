/* The attestation routine: works out why it was entered, reports the slice, and does as the
 * verifier answers. entry.S calls it. */
#include "firmware/crypto/sha256.h"
#include "firmware/runtime/acfa/string.h"
#include "firmware/tcb/deadline.h"
#include "firmware/tcb/exchange.h"
#include "firmware/tcb/hardware.h"
#include "firmware/tcb/link.h"

enum { FAULT_STACK_POINTER = 1 };
enum { LONGEST_INSTRUCTION_BYTES = 6 };

/* What accepting an interrupt leaves on the application's stack. */
struct interrupt_frame {
    uint16_t status;
    uint16_t resume_address;
};

void tcb_attest(const struct interrupt_frame *frame);
_Noreturn void tcb_halt(void);

/* The application chose its stack pointer, and could have aimed it at the key. */
static bool is_in_open_ram(const struct interrupt_frame *frame)
{
    uintptr_t start = (uintptr_t)frame;
    return (start >= RAM_START && start <= PRIVATE_RAM_START - sizeof *frame) ||
           (start >= PRIVATE_RAM_END && start <= RAM_END - sizeof *frame);
}

/* The four triggers share one vector, and the hardware does not say which fired. */
static enum wire_cause find_cause(const struct interrupt_frame *frame)
{
    if (ER_MAX == 0)
        return WIRE_CAUSE_BOOT;
    if (!is_in_open_ram(frame))
        return WIRE_CAUSE_FAULT;
    if (frame->resume_address > ER_MAX &&
        frame->resume_address - ER_MAX <= LONGEST_INSTRUCTION_BYTES)
        return WIRE_CAUSE_DONE;
    return deadline_has_passed() ? WIRE_CAUSE_DEADLINE : WIRE_CAUSE_FULL;
}

/* The record of this entry to the TCB is no part of the slice. It is missing from a log that had no
 * room for it, and then the last entry is evidence like any other. */
static size_t count_log_bytes(const volatile uint16_t *log, size_t capacity)
{
    size_t words = LOG_POINTER;
    size_t bytes = words * sizeof *log;
    if (bytes > capacity)
        return capacity;
    bool ends_in_record = bytes >= WIRE_ENTRY_BYTES && log[words - 1] == TCB_START;
    return ends_in_record ? bytes - WIRE_ENTRY_BYTES : bytes;
}

static struct slice find_slice(const struct session *session, const struct interrupt_frame *frame)
{
    size_t capacity = session->number ? (size_t)session->settings.slice_bytes : LOG_WINDOW_BYTES;
    const void *log = capacity <= LOG_WINDOW_BYTES ? (const void *)LOG_WINDOW_START
                                                   : (const void *)LOG_MIRROR_START;
    struct slice slice = {
        .cause = find_cause(frame),
        .log = log,
        .log_bytes = count_log_bytes(log, capacity),
    };
    if (slice.cause == WIRE_CAUSE_FAULT)
        slice.fault = (struct wire_fault){.code = FAULT_STACK_POINTER, .address = (uintptr_t)frame};
    return slice;
}

/* Fills a peripheral's memory by words: with the bytes, then with zeroes. */
static void fill_words(volatile uint16_t *words, size_t capacity, const uint8_t *bytes, size_t size)
{
    for (size_t i = 0; i < capacity; i += sizeof *words)
        *words++ = i < size ? (uint16_t)bytes[i + 1] << 8 | bytes[i] : 0;
}

static void load_subpaths(struct session *session, const struct answer *answer)
{
    size_t size = answer_subpath_bytes(answer);
    fill_words((volatile uint16_t *)BLOCKMEM_START, BLOCKMEM_BYTES, answer->subpaths_and_tag, size);
    sha256(answer->subpaths_and_tag, size, session->subpaths_digest);
}

static void start_next_slice(struct session *session, const struct answer *answer)
{
    const struct wire_request *request = &answer->fields;
    session->number++;
    session->attempt = 0;
    session->settings = request->settings;
    memcpy(session->challenge, request->challenge, WIRE_CHALLENGE_BYTES);
    if (request->header.flags & WIRE_HAS_SUBPATHS)
        load_subpaths(session, answer);

    fill_words((volatile uint16_t *)CHALLENGE_START, WIRE_CHALLENGE_BYTES, request->challenge,
               WIRE_CHALLENGE_BYTES);
    ER_MIN = (uint16_t)request->settings.region_start;
    ER_MAX = (uint16_t)request->settings.region_end;
}

void tcb_attest(const struct interrupt_frame *frame)
{
    struct session session;
    session_load(&session);
    if (session.is_halted)
        tcb_halt();

    struct slice slice = find_slice(&session, frame);
    struct uart_setup application_uart;
    link_open(&application_uart);
    const struct answer *answer = exchange_slice(&session, &slice);
    link_close(&application_uart);

    session.is_halted =
        answer->fields.header.kind != WIRE_ORDER_RESUME || slice.cause == WIRE_CAUSE_FAULT;
    if (!session.is_halted)
        start_next_slice(&session, answer);
    session_store(&session);
    if (session.is_halted)
        tcb_halt();

    /* After the last slice the deadline would only wake a CPU that has finished. */
    if (slice.cause != WIRE_CAUSE_DONE)
        deadline_set(session.settings.deadline_cycles);
}
