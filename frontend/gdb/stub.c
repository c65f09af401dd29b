/* Acknowledgements, and running until there is a stop to report. */
#include <stdlib.h>
#include <string.h>

#include "frontend/gdb/client.h"

enum { TEXT_BYTES_PER_PACKET = 512 };

/* GDB's own numbers, not the host's. */
#define STOPPED_BY_INTERRUPT "T02"
#define STOPPED_BY_TRAP "T05"
#define STOPPED_BY_ABORT "T06"

struct gdb_stub *gdb_stub_create(struct debugger *debugger, struct gdb_output output)
{
    struct gdb_stub *stub = memory_new(1, sizeof *stub);
    stub->debugger = debugger;
    stub->machine = session_machine(debugger_session(debugger));
    stub->output = output;
    gdb_registers_list(&stub->registers, stub->machine, sizeof(uint16_t));
    monitor_init(&stub->monitor, debugger);
    return stub;
}

void gdb_stub_destroy(struct gdb_stub *stub)
{
    debugger_clear_points(stub->debugger);
    monitor_free(&stub->monitor);
    free(stub->last_sent);
    free(stub);
}

enum gdb_state gdb_stub_state(const struct gdb_stub *stub)
{
    return stub->state;
}

void text_buffer_open(struct text_buffer *buffer)
{
    buffer->stream = open_memstream(&buffer->bytes, &buffer->size);
    if (!buffer->stream)
        abort();
}

void text_buffer_close(struct text_buffer *buffer)
{
    if (fclose(buffer->stream) != 0)
        abort();
}

void gdb_send(struct gdb_stub *stub, const char *body, size_t size)
{
    free(stub->last_sent);
    stub->last_sent = packet_frame(body, size, &stub->last_sent_size);
    stub->output.send(stub->output.context, stub->last_sent, stub->last_sent_size);
}

static void send_buffer(struct gdb_stub *stub, struct text_buffer *buffer, bool wanted)
{
    text_buffer_close(buffer);
    if (wanted)
        gdb_send(stub, buffer->bytes, buffer->size);
    free(buffer->bytes);
}

void gdb_send_text(struct gdb_stub *stub, struct text_buffer *text)
{
    text_buffer_close(text);
    for (size_t at = 0; stub->is_gdb && at < text->size; at += TEXT_BYTES_PER_PACKET) {
        struct text_buffer packet;
        text_buffer_open(&packet);
        fputc('O', packet.stream);
        packet_print_hex(packet.stream, text->bytes + at,
                         MIN(text->size - at, TEXT_BYTES_PER_PACKET));
        send_buffer(stub, &packet, true);
    }
    free(text->bytes);
}

static void report_stop(struct gdb_stub *stub, const char *reply)
{
    stub->state = GDB_STOPPED;
    gdb_send(stub, reply, strlen(reply));
}

static void report_watchpoint(struct gdb_stub *stub, struct watchpoint watchpoint)
{
    /* On Arm, GDB expects to be stopped short of the access, and steps over it itself. */
    if (stub->machine->board == BOARD_STM32L552)
        debugger_move(stub->debugger, GOAL_INSTRUCTION,
                      stub->direction == FORWARD ? BACKWARD : FORWARD, NEVER);
    static const char *const kinds[] = {
        [WATCH_WRITE] = "watch", [WATCH_READ] = "rwatch", [WATCH_ACCESS] = "awatch"};
    char reply[32];
    snprintf(reply, sizeof reply, STOPPED_BY_TRAP "%s:%x;", kinds[watchpoint.kind],
             watchpoint.address);
    report_stop(stub, reply);
}

/* A run that went wrong stops first, like a program that crashes, so that one can go back. */
static void report_end(struct gdb_stub *stub)
{
    const struct run_result *result = session_result(debugger_session(stub->debugger));
    bool rejected = result->verifier.verdict == VERDICT_REJECTED;
    if (result->end == RUN_FINISHED && !rejected) {
        report_stop(stub, "W00");
    } else if (stub->resumed_at_end) {
        report_stop(stub, result->end == RUN_FINISHED ? "W01" : "W03");
    } else {
        struct text_buffer text;
        text_buffer_open(&text);
        monitor_explain_end(&stub->monitor, text.stream);
        gdb_send_text(stub, &text);
        report_stop(stub, STOPPED_BY_ABORT);
    }
}

void gdb_stub_run(struct gdb_stub *stub, uint64_t budget_cycles)
{
    if (stub->state != GDB_RUNNING)
        return;
    struct stop stop = debugger_move(stub->debugger, stub->goal, stub->direction, budget_cycles);
    switch (stop.reason) {
    case STOP_BUDGET: break;
    case STOP_GOAL:
    case STOP_BREAKPOINT: report_stop(stub, STOPPED_BY_TRAP); break;
    case STOP_WATCHPOINT: report_watchpoint(stub, stop.watchpoint); break;
    case STOP_START: report_stop(stub, STOPPED_BY_TRAP "replaylog:begin;"); break;
    case STOP_END: report_end(stub); break;
    }
}

static void acknowledge(struct gdb_stub *stub, const char *sign)
{
    if (!stub->without_acks)
        stub->output.send(stub->output.context, sign, 1);
}

static void answer(struct gdb_stub *stub)
{
    struct fields packet = {stub->reader.body, stub->reader.body + stub->reader.size};
    struct text_buffer reply;
    text_buffer_open(&reply);
    stub->state = GDB_STOPPED;
    send_buffer(stub, &reply, gdb_answer(stub, packet, reply.stream));
}

void gdb_stub_receive(struct gdb_stub *stub, const uint8_t *bytes, size_t size)
{
    for (size_t i = 0; i < size && stub->state != GDB_DETACHED && stub->state != GDB_KILLED; i++) {
        switch (packet_read(&stub->reader, bytes[i])) {
        case PACKET_NOTHING: break;
        case PACKET_WHOLE:
            acknowledge(stub, "+");
            answer(stub);
            break;
        case PACKET_TOO_LONG:
            acknowledge(stub, "+");
            gdb_send(stub, GDB_ERROR, strlen(GDB_ERROR));
            break;
        case PACKET_DAMAGED: acknowledge(stub, "-"); break;
        case PACKET_RESEND:
            if (stub->last_sent && !stub->without_acks)
                stub->output.send(stub->output.context, stub->last_sent, stub->last_sent_size);
            break;
        case PACKET_INTERRUPT:
            if (stub->state == GDB_RUNNING)
                report_stop(stub, STOPPED_BY_INTERRUPT);
            break;
        }
    }
}
