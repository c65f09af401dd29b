#include "frontend/gdb/server.h"

#include <sys/socket.h>
#include <unistd.h>

#include "frontend/link/loopback.h"

struct connection {
    int socket;
    bool is_closed;
};

static void send_all(void *context, const char *bytes, size_t size)
{
    struct connection *connection = context;
    while (size && !connection->is_closed) {
        ssize_t sent = send(connection->socket, bytes, size, MSG_NOSIGNAL);
        connection->is_closed = sent < 0;
        bytes += MAX(sent, 0);
        size -= (size_t)MAX(sent, 0);
    }
}

static void receive(struct connection *connection, struct gdb_stub *stub, int milliseconds)
{
    uint8_t bytes[4096];
    if (!descriptor_is_readable(connection->socket, milliseconds))
        return;
    ssize_t size = read(connection->socket, bytes, sizeof bytes);
    if (size > 0)
        gdb_stub_receive(stub, bytes, (size_t)size);
    else
        connection->is_closed = true;
}

bool gdb_server_serve(const struct gdb_server *server)
{
    struct connection connection = {.socket = -1};
    while (connection.socket < 0) {
        if (*server->interrupted)
            return false;
        connection.socket = loopback_accept(server->listener, PATIENCE_MILLISECONDS);
    }

    struct gdb_stub *stub =
        gdb_stub_create(server->debugger, (struct gdb_output){&connection, send_all});
    enum gdb_state state = GDB_STOPPED;
    while (!connection.is_closed && !*server->interrupted &&
           (state == GDB_STOPPED || state == GDB_RUNNING)) {
        receive(&connection, stub, state == GDB_RUNNING ? 0 : PATIENCE_MILLISECONDS);
        if (gdb_stub_state(stub) == GDB_RUNNING)
            gdb_stub_run(stub, server->pace(server->context));
        state = gdb_stub_state(stub);
    }
    gdb_stub_destroy(stub);
    close(connection.socket);
    return state != GDB_KILLED && !*server->interrupted;
}
