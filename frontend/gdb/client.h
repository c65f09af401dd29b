/* What the parts of the stub share. */
#pragma once

#include "frontend/gdb/monitor.h"
#include "frontend/gdb/packet.h"
#include "frontend/gdb/registers.h"
#include "frontend/gdb/stub.h"

#define GDB_ERROR "E01"

struct gdb_stub {
    struct debugger *debugger;
    struct machine *machine;
    struct gdb_output output;
    enum gdb_state state;

    struct packet_reader reader;
    char *last_sent;
    size_t last_sent_size;
    bool without_acks;
    bool is_gdb; /* mspdebug asks for no features, and would take text for a stop */

    struct gdb_registers registers;
    struct monitor monitor;

    enum goal goal;
    enum direction direction;
    bool resumed_at_end;
};

/* Text that grows: print to `stream`, and after text_buffer_close() free `bytes`. */
struct text_buffer {
    FILE *stream;
    char *bytes;
    size_t size;
};

void text_buffer_open(struct text_buffer *buffer);
void text_buffer_close(struct text_buffer *buffer);

void gdb_send(struct gdb_stub *stub, const char *body, size_t size);
/* Closes the buffer, shows it on the client's console and frees it. */
void gdb_send_text(struct gdb_stub *stub, struct text_buffer *text);

/* Acts on a packet. False if `reply` is not to be sent. */
bool gdb_answer(struct gdb_stub *stub, struct fields packet, FILE *reply);
