#include "cfa/scenario/step.h"

#include <inttypes.h>
#include <string.h>

enum { SHOWN_BYTES = 40 };

const char *const action_names[] = {"input", "serial", "write", "patch",  "register", "dma",
                                    "alter", "flip",   "drop",  "replay", NULL};

/* A step being taken or rehearsed. */
struct attempt {
    const struct step *step;
    struct session *session;
    struct scope scope;
    const char *line;
    struct link_message *message;
    struct deed *deed;
    struct error *error;
};

#define TELL(attempt, ...) snprintf((attempt)->deed->text, sizeof(struct deed), __VA_ARGS__)

struct scope step_scope(struct session *session, bool is_rehearsal)
{
    return (struct scope){session_spec(session)->board, session_image(session),
                          session_machine(session), is_rehearsal};
}

struct word step_describe_address(const struct image *image, uint32_t address)
{
    struct word word;
    const struct symbol *symbol = image_symbol_at(image, address);
    int digits = image->board == BOARD_ACFA ? 4 : 8;
    if (!symbol)
        snprintf(word.text, sizeof word.text, "%0*x", digits, address);
    else if (symbol->address == address)
        snprintf(word.text, sizeof word.text, "%0*x (%.80s)", digits, address, symbol->name);
    else
        snprintf(word.text, sizeof word.text, "%0*x (%.80s+0x%x)", digits, address, symbol->name,
                 address - symbol->address);
    return word;
}

struct word step_describe_data(const struct data *data)
{
    struct word word = {""};
    size_t length = 0;
    for (size_t i = 0; i < MIN(data->size, SHOWN_BYTES); i++)
        length += (size_t)sprintf(word.text + length, "%s%02x", i ? " " : "", data->bytes[i]);
    if (data->size > SHOWN_BYTES)
        sprintf(word.text + length, " ...");
    return word;
}

static bool take_data(struct attempt *attempt, struct data *data)
{
    return value_take_data(&attempt->scope, &attempt->line, data, attempt->error);
}

static bool take_value(struct attempt *attempt, uint32_t *value)
{
    return value_take(&attempt->scope, &attempt->line, value, attempt->error);
}

static bool take_address(struct attempt *attempt, uint32_t *address)
{
    return value_take_address(&attempt->scope, &attempt->line, address, attempt->error);
}

static bool send_input(struct attempt *attempt)
{
    struct machine *machine = attempt->scope.machine;
    struct data data;
    if (!take_data(attempt, &data))
        return false;
    if (!session_spec(attempt->session)->application)
        return error_set(attempt->error, "'input' feeds a sensor: name one with 'sensor', or use "
                                         "'serial' for the UART");
    if (attempt->scope.is_rehearsal)
        return true;
    if (!world_feed(session_world(attempt->session), data.bytes, data.size, attempt->error))
        return false;
    machine->ops->pins_changed(machine);
    TELL(attempt, "gives the input %s", step_describe_data(&data).text);
    return true;
}

static bool send_serial(struct attempt *attempt)
{
    struct data data;
    if (!take_data(attempt, &data))
        return false;
    if (attempt->scope.is_rehearsal)
        return true;
    TELL(attempt, "sends the UART %s", step_describe_data(&data).text);
    return session_send_to_device(attempt->session, data.bytes, data.size) == data.size ||
           error_set(attempt->error, "the serial line had no room for all of the bytes");
}

static bool write_memory(struct attempt *attempt)
{
    struct machine *machine = attempt->scope.machine;
    uint32_t address;
    struct data data;
    if (!take_address(attempt, &address) || !take_data(attempt, &data))
        return false;
    if (attempt->scope.is_rehearsal)
        return true;

    struct word place = step_describe_address(attempt->scope.image, address);
    if (attempt->step->action == ACTION_PATCH) {
        TELL(attempt, "puts %s at %s, past every rule", step_describe_data(&data).text, place.text);
        return machine->ops->poke(machine, address, data.bytes, data.size) ||
               error_set(attempt->error, "there is no memory at %s", place.text);
    }
    TELL(attempt, "makes the CPU write %s to %s", step_describe_data(&data).text, place.text);
    machine->ops->store(machine, address, data.bytes, data.size);
    return true;
}

static bool set_register(struct attempt *attempt)
{
    struct machine *machine = attempt->scope.machine;
    const char *const *names = machine->ops->registers;
    size_t index;
    uint32_t value;
    if (!value_take_choice(&attempt->line, names, "register", &index, attempt->error) ||
        !take_value(attempt, &value))
        return false;
    if (attempt->scope.is_rehearsal)
        return true;
    machine->ops->write_register(machine, (unsigned)index, value);
    value = machine->ops->read_register(machine, (unsigned)index);
    TELL(attempt, "sets %s to %s", names[index],
         step_describe_address(attempt->scope.image, value).text);
    return true;
}

static bool start_dma(struct attempt *attempt)
{
    struct machine *machine = attempt->scope.machine;
    uint32_t from;
    uint32_t to;
    uint32_t size;
    if (!take_address(attempt, &from) || !take_address(attempt, &to) || !take_value(attempt, &size))
        return false;
    if (size == 0 || size > UINT16_MAX)
        return error_set(attempt->error, "a DMA transfer has 1 to %d bytes", UINT16_MAX);
    if (attempt->scope.is_rehearsal)
        return true;
    TELL(attempt, "starts a DMA transfer of %u bytes from %s to %s", size,
         step_describe_address(attempt->scope.image, from).text,
         step_describe_address(attempt->scope.image, to).text);
    machine->ops->start_dma(machine, from, to, size);
    return true;
}

static const char *message_kind(const struct step *step)
{
    return step->trigger == AT_REPORT ? "report" : "request";
}

/* A negative offset counts from the end. */
static bool locate_bytes(const struct attempt *attempt, uint32_t *offset, size_t count)
{
    size_t size = attempt->message->size;
    if ((int32_t)*offset < 0)
        *offset += (uint32_t)size;
    return (*offset <= size && count <= size - *offset) ||
           error_set(attempt->error, "the %s has only %zu bytes", message_kind(attempt->step),
                     size);
}

static bool alter_message(struct attempt *attempt)
{
    uint32_t offset;
    struct data data;
    if (!take_value(attempt, &offset) || !take_data(attempt, &data))
        return false;
    if (attempt->scope.is_rehearsal)
        return true;
    if (!locate_bytes(attempt, &offset, data.size))
        return false;

    uint8_t *bytes = attempt->message->bytes + offset;
    struct data before = {.size = data.size};
    memcpy(before.bytes, bytes, data.size);
    for (size_t i = 0; attempt->step->action == ACTION_FLIP && i < data.size; i++)
        data.bytes[i] ^= bytes[i];
    memcpy(bytes, data.bytes, data.size);
    TELL(attempt, "changes the %s on the link, at byte %u, from %s to %s",
         message_kind(attempt->step), offset, step_describe_data(&before).text,
         step_describe_data(&data).text);
    return true;
}

static bool drop_from_message(struct attempt *attempt)
{
    struct link_message *message = attempt->message;
    bool is_whole = value_at_end(&attempt->line);
    uint32_t offset = 0;
    uint32_t count = 0;
    if (!is_whole && (!take_value(attempt, &offset) || !take_value(attempt, &count)))
        return false;
    if (attempt->scope.is_rehearsal)
        return true;
    if (is_whole) {
        message->size = 0;
        TELL(attempt, "takes the %s off the link", message_kind(attempt->step));
        return true;
    }
    if (!locate_bytes(attempt, &offset, count))
        return false;
    message->size -= count;
    memmove(message->bytes + offset, message->bytes + offset + count, message->size - offset);
    TELL(attempt, "cuts %u bytes out of the %s, at byte %u", count, message_kind(attempt->step),
         offset);
    return true;
}

static bool tell_of_replay(struct attempt *attempt)
{
    const struct step *step = attempt->step;
    TELL(attempt, "first sends a copy of %s %" PRIu64 ", as it crossed the link earlier",
         message_kind(step), step->replayed);
    return true;
}

static bool attempt_step(struct attempt attempt)
{
    static bool (*const actions[])(struct attempt *) = {
        [ACTION_INPUT] = send_input,       [ACTION_SERIAL] = send_serial,
        [ACTION_WRITE] = write_memory,     [ACTION_PATCH] = write_memory,
        [ACTION_REGISTER] = set_register,  [ACTION_DMA] = start_dma,
        [ACTION_ALTER] = alter_message,    [ACTION_FLIP] = alter_message,
        [ACTION_DROP] = drop_from_message, [ACTION_REPLAY] = tell_of_replay,
    };
    attempt.line = attempt.step->operands;
    return actions[attempt.step->action](&attempt) &&
           value_expect_end(&attempt.line, attempt.error);
}

bool step_take(const struct step *step, struct session *session, struct link_message *message,
               struct deed *deed, struct error *error)
{
    return attempt_step((struct attempt){step, session, step_scope(session, false),
                                         .message = message, .deed = deed, .error = error});
}

static bool parse_trigger(struct step *step, const char **line, struct session *session,
                          struct error *error)
{
    static const char *const counted[] = {"cycle", "entry", "report", "request"};
    for (size_t i = 0; i < COUNT_OF(counted); i++) {
        if (value_skip_word(line, counted[i])) {
            step->trigger = (enum trigger)i;
            return value_take_number(line, &step->number, error);
        }
    }

    struct scope scope = step_scope(session, false);
    scope.machine = NULL;
    step->trigger = AT_PLACE;
    step->number = 1;
    if (!value_take_address(&scope, line, &step->place, error) ||
        (value_skip_word(line, "visit") && !value_take_number(line, &step->number, error)))
        return false;
    if (step->place % 2)
        return error_set(error, "no instruction is at the odd address %x", step->place);
    return step->number > 0 || error_set(error, "visits count from 1");
}

bool step_parse(struct step *step, const char *line, struct session *session, struct error *error)
{
    *step = (struct step){.trigger = AT_CYCLE};
    size_t action;
    if ((value_skip_word(&line, "at") && !parse_trigger(step, &line, session, error)) ||
        !value_take_choice(&line, action_names, "action", &action, error))
        return false;
    step->action = (enum action)action;

    if (step->action >= ACTION_ALTER && !step_is_on_link(step))
        return error_set(error, "'%s' needs 'at report N' or 'at request N'", action_names[action]);
    if (step->action < ACTION_ALTER && step_is_on_link(step))
        return error_set(error, "a %s can only be altered, flipped, dropped or replayed",
                         message_kind(step));
    if (step->action == ACTION_REPLAY) {
        if (!value_take_number(&line, &step->replayed, error))
            return false;
        if (step->replayed > step->number)
            return error_set(error, "%s %" PRIu64 " has not been sent by then", message_kind(step),
                             step->replayed);
    }
    step->operands = line;
    struct deed unused;
    return attempt_step((struct attempt){step, session, step_scope(session, true), .deed = &unused,
                                         .error = error});
}
