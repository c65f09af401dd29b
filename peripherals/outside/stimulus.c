#include "peripherals/outside/stimulus.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "emu/core/names.h"
#include "peripherals/outside/sensor.h"

enum { FORMAT_VERSION = 1, MSP430_PORTS = 6, MSP430_PINS = 8 };

/* Keeps sums of times far from overflow. At 110 MHz it is over 80 years. */
#define LATEST_TIME ((uint64_t)1 << 58)

void stimulus_init(struct stimulus *stimulus, enum board_id board, const struct quantity *inputs)
{
    *stimulus = (struct stimulus){
        .board = board,
        .cycles_per_microsecond = board == BOARD_STM32L552 ? 110 : 10,
        .inputs = inputs,
    };
}

void stimulus_free(struct stimulus *stimulus)
{
    for (unsigned port = 0; port < STIMULUS_PORTS; port++)
        for (unsigned pin = 0; pin < STIMULUS_PINS; pin++)
            waveform_free(&stimulus->pins[port][pin]);
    free(stimulus->serial.items);
    free(stimulus->changes.items);
}

static bool is_word(const char *word, const char *expected)
{
    return word && !strcasecmp(word, expected);
}

static bool expect_end(char *line, struct error *error)
{
    const char *extra = text_next_word(&line);
    return !extra || error_set(error, "unexpected '%s' after the rule", extra);
}

/* Cycles, or a whole number of us, ms or s. */
static bool take_time(const struct stimulus *stimulus, char **line, uint64_t *time,
                      struct error *error)
{
    static const struct {
        const char *suffix;
        uint64_t microseconds;
    } units[] = {{"us", 1}, {"ms", 1000}, {"s", 1000000}};

    const char *word = text_next_word(line);
    if (!word)
        return error_set(error, "a time is missing");
    size_t length = strlen(word);
    uint64_t scale = 1;
    for (size_t i = 0; i < COUNT_OF(units) && scale == 1; i++) {
        size_t suffix = strlen(units[i].suffix);
        if (length > suffix && is_word(word + length - suffix, units[i].suffix)) {
            length -= suffix;
            scale = units[i].microseconds * stimulus->cycles_per_microsecond;
        }
    }
    char *number = memory_printf("%.*s", (int)length, word);
    bool ok = text_parse_number(number, time);
    free(number);
    if (!ok)
        return error_set(error, "'%s' is not a time; write cycles, or 250us, 3ms or 1s", word);
    if (*time > LATEST_TIME / scale)
        return error_set(error, "the time %s is too late", word);
    *time *= scale;
    return true;
}

static bool parse_pin_name(enum board_id board, const char *name, unsigned *port, unsigned *pin,
                           struct error *error)
{
    uint64_t number = 0;
    bool ok = strlen(name) >= 3;
    if (board == BOARD_STM32L552) {
        *port = (unsigned)(toupper((unsigned char)name[1]) - 'A');
        ok = ok && *port < STIMULUS_PORTS && text_parse_number(name + 2, &number) &&
             number < STIMULUS_PINS;
    } else {
        *port = (unsigned)(name[1] - '1');
        ok = ok && *port < MSP430_PORTS && name[2] == '.' && text_parse_number(name + 3, &number) &&
             number < MSP430_PINS;
    }
    *pin = (unsigned)number;
    return ok || error_set(error, "%s has no pin '%s'; its pins are %s", board_name(board), name,
                           board == BOARD_STM32L552 ? "PA0 to PH15" : "P1.0 to P6.7");
}

static bool take_repeat(const struct stimulus *stimulus, char **line, const char **levels,
                        uint64_t *hold, struct error *error)
{
    *levels = text_next_word(line);
    if (!*levels || (*levels)[strspn(*levels, "01")])
        return error_set(error, "'repeat' needs a pattern of 0s and 1s");
    const char *word = text_next_word(line);
    if (!word)
        return true;
    if (!is_word(word, "each"))
        return error_set(error, "unexpected '%s' after the pattern", word);
    if (!take_time(stimulus, line, hold, error))
        return false;
    return *hold || error_set(error, "each level must last at least one cycle");
}

static bool parse_pin_rule(struct stimulus *stimulus, const char *name, char *line, uint64_t time,
                           struct error *error)
{
    unsigned port;
    unsigned pin;
    if (!parse_pin_name(stimulus->board, name, &port, &pin, error))
        return false;

    const char *action = text_next_word(&line);
    const char *levels = is_word(action, "high") ? "1" : "0";
    uint64_t hold = 1;
    if (is_word(action, "repeat")) {
        if (!take_repeat(stimulus, &line, &levels, &hold, error))
            return false;
    } else if (!is_word(action, "high") && !is_word(action, "low")) {
        return error_set(error, "expected 'high', 'low' or 'repeat' after %s", name);
    }
    if (!expect_end(line, error))
        return false;
    if (!waveform_append(&stimulus->pins[port][pin], time, levels, hold))
        return error_set(error, "the rules for %s must be in order of time", name);
    stimulus->pins_in_use[port] |= (uint16_t)(1U << pin);
    return true;
}

static bool parse_serial(struct stimulus *stimulus, char *line, uint64_t time, struct error *error)
{
    uint8_t *bytes;
    size_t count;
    if (!text_take_bytes(&line, &bytes, &count, error))
        return false;
    if (!count)
        return error_set(error, "'serial' needs hex bytes or \"text\"");
    if (stimulus->serial.count && stimulus->serial.items[stimulus->serial.count - 1].cycle > time)
        return error_set(error, "'serial' rules must be in order of time");
    for (size_t i = 0; i < count; i++)
        ARRAY_PUSH(stimulus->serial, (struct timed_byte){time, bytes[i]});
    return true;
}

static bool add_change(struct stimulus *stimulus, struct sensor_change change, struct error *error)
{
    uint64_t tick = stimulus->cycles_per_microsecond;
    change.time = (change.time + tick - 1) / tick * tick;
    size_t count = stimulus->changes.count;
    if (count && stimulus->changes.items[count - 1].time > change.time)
        return error_set(error, "'set' and 'input' rules must be in order of time");
    ARRAY_PUSH(stimulus->changes, change);
    return true;
}

static bool parse_set(struct stimulus *stimulus, char *line, uint64_t time, struct error *error)
{
    char *equals = strchr(line, '=');
    if (equals)
        *equals = ' ';
    const char *name = text_next_word(&line);
    const char *value = text_next_word(&line);
    if (!name || !value)
        return error_set(error, "'set' needs the name of an input and a value");

    size_t input;
    struct sensor_change change = {.time = time};
    if (!quantities_find(stimulus->inputs, name, "input", &input, error) ||
        !quantity_parse(&stimulus->inputs[input], value, &change.value, error))
        return false;
    change.input = (uint8_t)input;
    return expect_end(line, error) && add_change(stimulus, change, error);
}

static bool parse_input(struct stimulus *stimulus, char *line, uint64_t time, struct error *error)
{
    if (!quantities_count(stimulus->inputs))
        return error_set(error, "'input' feeds a sensor, and only an application has one");
    uint8_t *bytes;
    size_t count;
    if (!text_take_bytes(&line, &bytes, &count, error))
        return false;
    if (!count)
        return error_set(error, "'input' needs hex bytes or \"text\"");
    for (size_t i = 0; i < count; i++)
        if (!add_change(stimulus, (struct sensor_change){time, bytes[i], .is_byte = true}, error))
            return false;
    return true;
}

static bool parse_version(char *line, struct error *error)
{
    const char *word = text_next_word(&line);
    uint64_t version;
    if (!word || !text_parse_number(word, &version) || version != FORMAT_VERSION)
        return error_set(error, "this cfasim reads stimulus version %d only", FORMAT_VERSION);
    return expect_end(line, error);
}

static bool parse_rule(struct stimulus *stimulus, char *line, struct error *error)
{
    enum { VERSION, SERIAL, SET, INPUT };
    static const char *const rules[] = {"version", "serial", "set", "input", NULL};

    uint64_t time = 0;
    const char *word = text_next_word(&line);
    if (!word)
        return true;
    if (is_word(word, "at")) {
        if (!take_time(stimulus, &line, &time, error))
            return false;
        word = text_next_word(&line);
        if (!word)
            return error_set(error, "a rule is missing after the time");
    }
    if (toupper((unsigned char)*word) == 'P')
        return parse_pin_rule(stimulus, word, line, time, error);

    size_t rule;
    if (!names_find(rules, word, "rule", &rule, error))
        return false;
    switch (rule) {
    case VERSION: return parse_version(line, error);
    case SERIAL: return parse_serial(stimulus, line, time, error);
    case SET: return parse_set(stimulus, line, time, error);
    default: return parse_input(stimulus, line, time, error);
    }
}

/* No firmware can have taken a byte between two that arrive together. */
static bool check_burst(const struct stimulus *stimulus, struct error *error)
{
    const struct sensor_change *changes = stimulus->changes.items;
    size_t count = stimulus->changes.count;
    if (count <= SENSOR_QUEUE_BYTES ||
        changes[count - 1].time != changes[count - 1 - SENSOR_QUEUE_BYTES].time)
        return true;
    return error_set(error, "a sensor takes at most %d bytes and settings at one time",
                     SENSOR_QUEUE_BYTES);
}

bool stimulus_parse(struct stimulus *stimulus, struct text *text, struct error *error)
{
    for (char *line; (line = text_next_line(text));) {
        text_strip_comment(line);
        if (!parse_rule(stimulus, line, error) || !check_burst(stimulus, error))
            return text_locate(text, error);
    }
    return true;
}
