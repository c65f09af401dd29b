#include <stdlib.h>
#include <string.h>

#include "cfa/debugger/debugger.h"
#include "cfa/verifier/protocol/listener.h"
#include "cfa/verifier/protocol/message.h"
#include "cfa/verifier/protocol/verifier.h"
#include "cfa/verifier/prototype/prototype.h"
#include "frontend/gdb/packet.h"
#include "frontend/gdb/stub.h"
#include "tests/fuzz/targets.h"

static void drop_bytes(void *context, const uint8_t *bytes, size_t size)
{
    (void)context;
    (void)bytes;
    (void)size;
}

static bool read_report(void *context, const struct report *report, struct rejection *rejection)
{
    (void)rejection;
    audit_slice(context, BOARD_ACFA, report->subpaths, report->entries, report->count);
    return true;
}

/* A fuzzer cannot forge a tag, and what lies behind the tags needs it too. */
static void sign_messages(enum board_id board, uint8_t *bytes, size_t size)
{
    for (size_t at = 0; at + sizeof(struct wire_header) <= size; at++) {
        for (enum party sender = PARTY_DEVICE; sender <= PARTY_VERIFIER; sender++) {
            size_t length;
            if (bytes[at] == (uint8_t)WIRE_REPORT_MAGIC[0] &&
                message_read_header(board, sender, bytes + at, &length) == HEADER_VALID &&
                length <= size - at)
                tag_write(board, sender, bytes + at, length);
        }
    }
}

static void send_to(struct peer *peer, const uint8_t *bytes, size_t size)
{
    peer->quiet(peer);
    for (size_t i = 0; i < size; i++)
        peer->receive(peer, bytes[i]);
    peer->quiet(peer);
    peer->destroy(peer);
}

void fuzz_reports(const uint8_t *data, size_t size)
{
    static struct audit audit;
    enum board_id board = verifier_evidence_board(data, size);
    board = board == BOARD_UNKNOWN ? fuzz_board(size) : board;
    const struct session *example = fuzz_example(board);
    struct peer_config config = {.board = board,
                                 .image = session_image(example),
                                 .subpaths = &session_spec(example)->subpaths,
                                 .slice_bytes = RUN_DEFAULT_SLICE_BYTES,
                                 .seed = session_spec(example)->seed,
                                 .context = &audit,
                                 .send = drop_bytes,
                                 .report = read_report};
    uint8_t *bytes = memory_copy(data, size);
    sign_messages(board, bytes, size);

    struct error error;
    struct peer_result result;
    verifier_check_evidence(&config, data, size, &result, &error);
    verifier_check_evidence(&config, bytes, size, &result, &error);
    send_to(verifier_create(&config, &error), bytes, size);
    struct peer *listener = listener_create(&config);
    listener_overhear(listener, bytes, size);
    send_to(listener, bytes, size);
    struct peer *prototype = prototype_verifier_create(&config, &error);
    if (prototype)
        send_to(prototype, bytes, size);
    free(bytes);
}

static void drop_reply(void *context, const char *bytes, size_t size)
{
    drop_bytes(context, (const uint8_t *)bytes, size);
}

static void send_to_stub(struct gdb_stub *stub, const void *bytes, size_t size)
{
    gdb_stub_receive(stub, bytes, size);
    if (gdb_stub_state(stub) == GDB_RUNNING)
        gdb_stub_run(stub, 2000);
    if (gdb_stub_state(stub) == GDB_RUNNING)
        gdb_stub_receive(stub, (const uint8_t *)"\3", 1);
}

/* Each line is framed as a packet, and then all is sent as it is. */
void fuzz_gdb(const uint8_t *data, size_t size)
{
    struct error error;
    struct session *session = session_create(session_spec(fuzz_example(fuzz_board(size))), &error);
    struct debugger *debugger = debugger_create(session, DEBUGGER_DEFAULT_HISTORY_BYTES);
    struct gdb_stub *stub = gdb_stub_create(debugger, (struct gdb_output){.send = drop_reply});
    for (size_t start = 0, end = 0; start < size; start = ++end) {
        while (end < size && data[end] != '\n')
            end++;
        size_t framed_size;
        char *framed = packet_frame((const char *)data + start, end - start, &framed_size);
        send_to_stub(stub, framed, framed_size);
        free(framed);
    }
    send_to_stub(stub, data, size);
    gdb_stub_destroy(stub);
    debugger_destroy(debugger);
    session_destroy(session);
}
