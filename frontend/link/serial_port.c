#include "frontend/link/serial_port.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <termios.h>
#include <unistd.h>

#include "emu/core/text.h"
#include "frontend/link/loopback.h"

enum { LAST_READ_MILLISECONDS = 500, GLANCE_MILLISECONDS = 5 };

/* Having been opened once, the far end shows as hung up until it is opened again. */
static bool make_raw(const char *name)
{
    int far_end = open(name, O_RDWR | O_NOCTTY | O_CLOEXEC);
    if (far_end < 0)
        return false;
    struct termios settings;
    bool ok = tcgetattr(far_end, &settings) == 0;
    if (ok) {
        cfmakeraw(&settings);
        ok = tcsetattr(far_end, TCSANOW, &settings) == 0;
    }
    close(far_end);
    return ok;
}

static bool open_terminal(struct serial_port *port, struct error *error)
{
    port->is_terminal = true;
    port->descriptor = posix_openpt(O_RDWR | O_NOCTTY | O_NONBLOCK | O_CLOEXEC);
    if (port->descriptor >= 0 && grantpt(port->descriptor) == 0 &&
        unlockpt(port->descriptor) == 0 &&
        ptsname_r(port->descriptor, port->name, sizeof port->name) == 0 && make_raw(port->name))
        return true;
    error_format(error, "cannot make a pseudo-terminal: %s", strerror(errno));
    serial_port_close(port);
    return false;
}

bool serial_port_open(struct serial_port *port, const char *where, struct error *error)
{
    *port = (struct serial_port){.listener = -1, .descriptor = -1};
    if (strcmp(where, "pty") == 0)
        return open_terminal(port, error);

    uint64_t number;
    if (!text_parse_number(where, &number) || number > UINT16_MAX)
        return error_set(error, "'%s' is neither pty nor a port from 0 to %d", where, UINT16_MAX);
    uint16_t bound = (uint16_t)number;
    port->listener = loopback_listen(&bound, error);
    snprintf(port->name, sizeof port->name, "127.0.0.1:%u", bound);
    return port->listener >= 0;
}

static bool is_hung_up(const struct serial_port *port, int milliseconds)
{
    struct pollfd state = {.fd = port->descriptor};
    return poll(&state, 1, milliseconds) > 0 && (state.revents & POLLHUP);
}

void serial_port_close(struct serial_port *port)
{
    /* Closing a pseudo-terminal throws away what its user has not yet read. */
    if (port->is_terminal && port->descriptor >= 0)
        is_hung_up(port, LAST_READ_MILLISECONDS);
    if (port->descriptor >= 0)
        close(port->descriptor);
    if (port->listener >= 0)
        close(port->listener);
    port->descriptor = port->listener = -1;
}

static bool terminal_is_in_use(const struct serial_port *port)
{
    struct pollfd state = {.fd = port->descriptor, .events = POLLIN};
    return poll(&state, 1, 0) >= 0 && state.revents != POLLHUP;
}

bool serial_port_connect(struct serial_port *port, int milliseconds)
{
    if (port->is_terminal) {
        /* No event says that it has been opened. */
        for (; milliseconds > 0 && !terminal_is_in_use(port); milliseconds -= GLANCE_MILLISECONDS)
            poll(NULL, 0, GLANCE_MILLISECONDS);
        return terminal_is_in_use(port);
    }
    if (port->descriptor < 0)
        port->descriptor = loopback_accept(port->listener, milliseconds);
    return port->descriptor >= 0;
}

static bool may_work_later(void)
{
    return errno == EAGAIN || errno == EINTR;
}

size_t serial_port_read(struct serial_port *port, uint8_t *bytes, size_t room)
{
    if (port->input_ended || !descriptor_is_readable(port->descriptor, 0))
        return 0;
    ssize_t size = read(port->descriptor, bytes, room);
    port->input_ended = size == 0 || (size < 0 && !may_work_later());
    return size > 0 ? (size_t)size : 0;
}

void serial_port_write(struct serial_port *port, uint8_t byte)
{
    if (port->is_terminal)
        port->is_broken |=
            is_hung_up(port, 0) || (write(port->descriptor, &byte, 1) < 0 && !may_work_later());
    else
        port->is_broken |=
            send(port->descriptor, &byte, 1, MSG_NOSIGNAL | MSG_DONTWAIT) < 0 && !may_work_later();
}
