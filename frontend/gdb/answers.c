/* What each packet of GDB's remote protocol does. */
#include <stdlib.h>
#include <string.h>

#include "frontend/gdb/client.h"
#include "frontend/gdb/files.h"

enum { ADVERTISED_PACKET_BYTES = 0x4000 };

enum point_type { POINT_SOFTWARE, POINT_HARDWARE, POINT_WRITE, POINT_READ, POINT_ACCESS };

struct exchange {
    struct gdb_stub *stub;
    struct fields fields; /* after the packet's name */
    FILE *reply;
};

/* Each handler is false for a packet that is malformed or cannot be obeyed. */

static bool list_features(struct exchange *exchange)
{
    struct gdb_stub *stub = exchange->stub;
    stub->is_gdb = true;
    /* No GDB says which width it wants, but only those with 32-bit fields offer this. */
    bool is_new = strstr(exchange->fields.next, "multiprocess+");
    gdb_registers_list(&stub->registers, stub->machine,
                       is_new ? sizeof(uint32_t) : sizeof(uint16_t));
    fprintf(exchange->reply,
            "PacketSize=%x;QStartNoAckMode+;ReverseStep+;ReverseContinue+;vContSupported+;"
            "qXfer:exec-file:read+;qXfer:libraries:read+%s",
            ADVERTISED_PACKET_BYTES,
            stub->machine->board == BOARD_STM32L552 ? ";qXfer:features:read+" : "");
    return true;
}

/* Sends the part that was asked for, and frees the document. */
static bool send_document(struct exchange *exchange, struct text_buffer *document)
{
    uint32_t offset;
    uint32_t size;
    text_buffer_close(document);
    bool ok = document->size && fields_take_text(&exchange->fields, ":") &&
              fields_take_range(&exchange->fields, &offset, &size);
    if (ok) {
        size_t start = MIN(offset, document->size);
        size_t left = document->size - start;
        fputc(size < left ? 'm' : 'l', exchange->reply);
        fwrite(document->bytes + start, 1, MIN(size, left), exchange->reply);
    }
    free(document->bytes);
    return ok;
}

static bool describe_target(struct exchange *exchange)
{
    struct text_buffer xml;
    text_buffer_open(&xml);
    if (exchange->stub->machine->board == BOARD_STM32L552)
        gdb_registers_describe(&exchange->stub->registers, xml.stream);
    return send_document(exchange, &xml);
}

static const struct image *image_of(const struct exchange *exchange)
{
    return session_image(debugger_session(exchange->stub->debugger));
}

static bool name_executable(struct exchange *exchange)
{
    uint32_t process;
    fields_take_number(&exchange->fields, &process);
    struct text_buffer name;
    text_buffer_open(&name);
    gdb_files_name_executable(image_of(exchange), name.stream);
    return send_document(exchange, &name);
}

static bool list_libraries(struct exchange *exchange)
{
    struct text_buffer xml;
    text_buffer_open(&xml);
    gdb_files_list_libraries(image_of(exchange), xml.stream);
    return send_document(exchange, &xml);
}

static bool serve_file(struct exchange *exchange)
{
    gdb_files_answer(image_of(exchange), &exchange->fields, exchange->reply);
    return true;
}

static bool stop_acknowledging(struct exchange *exchange)
{
    exchange->stub->without_acks = true;
    return true;
}

static void print_register(struct exchange *exchange, const struct gdb_register *one)
{
    uint8_t bytes[GDB_MAX_REGISTER_BYTES];
    gdb_register_read(one, exchange->stub->machine, bytes);
    packet_print_hex(exchange->reply, bytes, one->bytes);
}

static bool read_registers(struct exchange *exchange)
{
    for (size_t i = 0; i < exchange->stub->registers.count; i++)
        print_register(exchange, &exchange->stub->registers.list[i]);
    return true;
}

static const struct gdb_register *take_register(struct exchange *exchange)
{
    const struct gdb_registers *registers = &exchange->stub->registers;
    uint32_t number;
    return fields_take_number(&exchange->fields, &number) && number < registers->count
               ? &registers->list[number]
               : NULL;
}

static bool read_register(struct exchange *exchange)
{
    const struct gdb_register *one = take_register(exchange);
    if (one)
        print_register(exchange, one);
    return one;
}

static bool differs(const struct gdb_stub *stub, const struct gdb_register *one, const char *bytes)
{
    uint8_t present[GDB_MAX_REGISTER_BYTES];
    gdb_register_read(one, stub->machine, present);
    return memcmp(present, bytes, one->bytes) != 0;
}

static bool write_register(struct exchange *exchange)
{
    struct fields *fields = &exchange->fields;
    const struct gdb_register *one = take_register(exchange);
    if (!one || !fields_take_text(fields, "=") || !fields_decode_hex(fields) ||
        fields_size(fields) != one->bytes)
        return false;
    gdb_register_write(one, exchange->stub->debugger, (const uint8_t *)fields->next);
    return true;
}

/* Only those that differ, judged beforehand: SP has other names, which would undo it. */
static bool write_registers(struct exchange *exchange)
{
    struct gdb_stub *stub = exchange->stub;
    const struct gdb_register *list = stub->registers.list;
    size_t count = stub->registers.count;
    size_t total = 0;
    for (size_t i = 0; i < count; i++)
        total += list[i].bytes;
    if (!fields_decode_hex(&exchange->fields) || fields_size(&exchange->fields) != total)
        return false;

    const char *changed[GDB_MAX_REGISTERS];
    const char *bytes = exchange->fields.next;
    for (size_t i = 0; i < count; bytes += list[i++].bytes)
        changed[i] = differs(stub, &list[i], bytes) ? bytes : NULL;
    for (size_t i = 0; i < count; i++)
        if (changed[i])
            gdb_register_write(&list[i], stub->debugger, (const uint8_t *)changed[i]);
    return true;
}

/* As much as there is, which may be less than was asked for. */
static bool read_memory(struct exchange *exchange)
{
    struct machine *machine = exchange->stub->machine;
    uint32_t address;
    uint32_t size;
    if (!fields_take_range(&exchange->fields, &address, &size))
        return false;
    uint8_t bytes[PACKET_MAX_BYTES / 2];
    size = MIN(size, sizeof bytes);
    uint32_t got = machine->ops->peek(machine, address, bytes, size) ? size : 0;
    while (got < size && address + got >= address &&
           machine->ops->peek(machine, address + got, bytes + got, 1))
        got++;
    packet_print_hex(exchange->reply, bytes, got);
    return got > 0;
}

static bool write_memory(struct exchange *exchange, bool is_hex)
{
    struct fields *fields = &exchange->fields;
    uint32_t address;
    uint32_t size;
    return fields_take_range(fields, &address, &size) && fields_take_text(fields, ":") &&
           (!is_hex || fields_decode_hex(fields)) && fields_size(fields) == size &&
           debugger_write_memory(exchange->stub->debugger, address, (const uint8_t *)fields->next,
                                 size);
}

static bool write_hex(struct exchange *exchange)
{
    return write_memory(exchange, true);
}

static bool write_binary(struct exchange *exchange)
{
    return write_memory(exchange, false);
}

static bool change_point(struct exchange *exchange, bool set)
{
    static const enum watch_kind kinds[] = {
        [POINT_WRITE] = WATCH_WRITE, [POINT_READ] = WATCH_READ, [POINT_ACCESS] = WATCH_ACCESS};
    struct gdb_stub *stub = exchange->stub;
    uint32_t type;
    uint32_t address;
    uint32_t size;
    if (!fields_take_number(&exchange->fields, &type) || type > POINT_ACCESS ||
        !fields_take_text(&exchange->fields, ",") ||
        !fields_take_range(&exchange->fields, &address, &size))
        return false;
    if (type <= POINT_HARDWARE)
        debugger_set_breakpoint(stub->debugger, address, set);
    else
        debugger_set_watchpoint(stub->debugger, (struct watchpoint){address, size, kinds[type]},
                                set);
    return true;
}

static bool insert_point(struct exchange *exchange)
{
    return change_point(exchange, true);
}

static bool remove_point(struct exchange *exchange)
{
    return change_point(exchange, false);
}

static bool resume(struct gdb_stub *stub, bool is_step, enum direction direction)
{
    stub->state = GDB_RUNNING;
    stub->goal = is_step ? GOAL_INSTRUCTION : stub->monitor.goal;
    stub->direction = direction;
    stub->resumed_at_end = debugger_now(stub->debugger).at_end;
    return true;
}

/* `c` and `s` may name an address to resume at. */
static bool resume_at(struct exchange *exchange, bool is_step)
{
    struct gdb_stub *stub = exchange->stub;
    if (fields_size(&exchange->fields)) {
        uint32_t address;
        if (!fields_take_number(&exchange->fields, &address))
            return false;
        debugger_write_register(stub->debugger, stub->registers.pc, address);
    }
    return resume(stub, is_step, FORWARD);
}

static bool continue_at(struct exchange *exchange)
{
    return resume_at(exchange, false);
}

static bool step_at(struct exchange *exchange)
{
    return resume_at(exchange, true);
}

/* There is one thread, and no signal to deliver to it. */
static bool continue_forward(struct exchange *exchange)
{
    return resume(exchange->stub, false, FORWARD);
}

static bool step_forward(struct exchange *exchange)
{
    return resume(exchange->stub, true, FORWARD);
}

static bool continue_backward(struct exchange *exchange)
{
    return resume(exchange->stub, false, BACKWARD);
}

static bool step_backward(struct exchange *exchange)
{
    return resume(exchange->stub, true, BACKWARD);
}

static bool restart(struct exchange *exchange)
{
    debugger_seek(exchange->stub->debugger, 0);
    return true;
}

static bool detach(struct exchange *exchange)
{
    exchange->stub->state = GDB_DETACHED;
    return true;
}

static bool kill_run(struct exchange *exchange)
{
    exchange->stub->state = GDB_KILLED;
    return true;
}

static bool run_monitor_command(struct exchange *exchange)
{
    if (!fields_decode_hex(&exchange->fields))
        return false;
    struct text_buffer text;
    text_buffer_open(&text);
    bool ok = monitor_run(&exchange->stub->monitor, exchange->fields.next, text.stream);
    gdb_send_text(exchange->stub, &text);
    return ok;
}

/* By the start of the packet. One that is not here gets the empty reply. */
static const struct {
    const char *name;
    bool (*handle)(struct exchange *exchange);
    const char *reply; /* on success, after what the handler printed; NULL for none at all */
} packets[] = {
    {"qSupported", list_features, ""},
    {"qXfer:features:read:target.xml", describe_target, ""},
    {"qXfer:exec-file:read:", name_executable, ""},
    {"qXfer:libraries:read:", list_libraries, ""},
    {"vFile:", serve_file, ""},
    {"QStartNoAckMode", stop_acknowledging, "OK"},
    {"qAttached", NULL, "1"}, /* so that quitting detaches, and the run goes on */
    {"qRcmd,", run_monitor_command, "OK"},
    {"H", NULL, "OK"},
    {"?", NULL, "S05"},
    {"g", read_registers, ""},
    {"G", write_registers, "OK"},
    {"p", read_register, ""},
    {"P", write_register, "OK"},
    {"m", read_memory, ""},
    {"M", write_hex, "OK"},
    {"X", write_binary, "OK"},
    {"Z", insert_point, "OK"},
    {"z", remove_point, "OK"},
    {"c", continue_at, NULL},
    {"s", step_at, NULL},
    {"C", continue_forward, NULL},
    {"S", step_forward, NULL},
    {"vCont?", NULL, "vCont;c;C;s;S"},
    {"vCont;c", continue_forward, NULL},
    {"vCont;C", continue_forward, NULL},
    {"vCont;s", step_forward, NULL},
    {"vCont;S", step_forward, NULL},
    {"bc", continue_backward, NULL},
    {"bs", step_backward, NULL},
    {"R", restart, "OK"}, /* mspdebug's reset, which waits for a reply */
    {"D", detach, "OK"},
    {"vKill", kill_run, "OK"},
    {"k", kill_run, NULL},
};

bool gdb_answer(struct gdb_stub *stub, struct fields packet, FILE *reply)
{
    struct exchange exchange = {stub, packet, reply};
    for (size_t i = 0; i < COUNT_OF(packets); i++) {
        if (!fields_take_text(&exchange.fields, packets[i].name))
            continue;
        bool ok = !packets[i].handle || packets[i].handle(&exchange);
        const char *text = ok ? packets[i].reply : GDB_ERROR;
        if (text)
            fputs(text, reply);
        return text;
    }
    return true;
}
