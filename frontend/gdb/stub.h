/* One client's conversation in GDB's remote protocol: bytes in, bytes out, and no socket.
 *
 *     gdb_stub_receive(stub, bytes, size);
 *     while (gdb_stub_state(stub) == GDB_RUNNING)
 *         gdb_stub_run(stub, cycles);   ...and receive whatever else has come...
 */
#pragma once

#include "cfa/debugger/debugger.h"

enum gdb_state { GDB_STOPPED, GDB_RUNNING, GDB_DETACHED, GDB_KILLED };

struct gdb_output {
    void *context;
    void (*send)(void *context, const char *bytes, size_t size);
};

struct gdb_stub;

struct gdb_stub *gdb_stub_create(struct debugger *debugger, struct gdb_output output) NEVER_NULL;
/* Takes the client's breakpoints and watchpoints with it. */
void gdb_stub_destroy(struct gdb_stub *stub);

void gdb_stub_receive(struct gdb_stub *stub, const uint8_t *bytes, size_t size);
void gdb_stub_run(struct gdb_stub *stub, uint64_t budget_cycles);
enum gdb_state gdb_stub_state(const struct gdb_stub *stub);
