#include <jansson.h>
#include <openssl/evp.h>
#include <stdlib.h>
#include <string.h>

#include "emu/core/file.h"
#include "emu/core/names.h"
#include "frontend/cli/recording/format.h"
#include "frontend/cli/recording/recording.h"

/* As json_unpack(), with a message that says which part is wrong. */
static bool unpack(json_t *json, const char *part, struct error *error, const char *format, ...)
{
    json_error_t problem;
    va_list arguments;
    va_start(arguments, format);
    int status = json_vunpack_ex(json, &problem, 0, format, arguments);
    va_end(arguments);
    return status == 0 || error_set(error, "in '%s': %s", part, problem.text);
}

static bool check_list(const json_t *list, const char *part, struct error *error)
{
    return json_is_array(list) || error_set(error, "'%s' is missing or is not a list", part);
}

/* The caller frees the result. NULL if the text is not base64. */
static uint8_t *decode_base64(const char *text, const char *part, size_t *size, struct error *error)
{
    size_t length = strlen(text);
    uint8_t *bytes = memory_new(length + 1, 1);
    int decoded = EVP_DecodeBlock(bytes, (const uint8_t *)text, (int)length);
    size_t padding = length - strcspn(text, "=");
    if (decoded < 0 || padding > 2 || padding > (size_t)decoded) {
        free(bytes);
        error_format(error, "in '%s': the base64 is damaged", part);
        return NULL;
    }
    *size = (size_t)decoded - padding;
    return bytes;
}

/* The caller frees the result, and `name` lasts as long as the JSON. */
static uint8_t *read_file(json_t *json, const char *part, const char **name, size_t *size,
                          struct error *error)
{
    const char *base64;
    if (!unpack(json, part, error, "{ss ss}", "name", name, "base64", &base64))
        return NULL;
    return decode_base64(base64, part, size, error);
}

static bool read_files(struct run_spec *spec, json_t *run, bool are_images, struct error *error)
{
    const char *part = are_images ? "images" : "stimuli";
    json_t *list = json_object_get(run, part);
    bool ok = check_list(list, part, error);
    for (size_t i = 0; ok && i < json_array_size(list); i++) {
        const char *name;
        size_t size;
        uint8_t *bytes = read_file(json_array_get(list, i), part, &name, &size, error);
        ok = bytes && (!are_images || run_spec_add_image_bytes(spec, name, bytes, size, error));
        if (ok && !are_images)
            run_spec_add_stimulus_bytes(spec, name, bytes, size);
        free(bytes);
    }
    return ok;
}

/* Into an empty ARRAY(char *), given by its members. */
static bool read_words(json_t *run, const char *part, char ***words, size_t *count,
                       size_t *capacity, struct error *error)
{
    json_t *list = json_object_get(run, part);
    if (!check_list(list, part, error))
        return false;
    while (*count < json_array_size(list)) {
        const char *word;
        if (!unpack(json_array_get(list, *count), part, error, "s", &word))
            return false;
        *words = memory_reserve(*words, capacity, *count + 1, sizeof **words);
        (*words)[(*count)++] = memory_printf("%s", word);
    }
    return true;
}

#define READ_WORDS(spec, run, member, error)                                                       \
    read_words(run, #member, &(spec)->member.items, &(spec)->member.count,                         \
               &(spec)->member.capacity, error)

static bool read_subpaths(struct run_spec *spec, json_t *list, struct error *error)
{
    if (json_is_null(list))
        return true;
    if (!check_list(list, "subpaths", error))
        return false;
    spec->has_subpaths = true;

    ARRAY(char) lines = {0};
    bool ok = true;
    for (size_t i = 0; ok && i < json_array_size(list); i++) {
        const char *line = "";
        ok = unpack(json_array_get(list, i), "subpaths", error, "s", &line);
        for (; *line; line++)
            ARRAY_PUSH(lines, *line);
        ARRAY_PUSH(lines, '\n');
    }
    struct text text = {0};
    if (ok && lines.count)
        ok = text_from_bytes(&text, "subpaths", lines.items, lines.count, error) &&
             subpaths_parse(&spec->subpaths, &text, spec->board, SUBPATHS_ALL, error);
    text_close(&text);
    free(lines.items);
    return ok;
}

static bool read_number(json_t *run, const char *key, uint64_t *number, struct error *error)
{
    const char *text = json_string_value(json_object_get(run, key));
    return (text && text_parse_number(text, number)) ||
           error_set(error, "'%s' is missing or is not a number in quotes", key);
}

static bool read_settings(struct run_spec *spec, json_t *run, struct error *error)
{
    const char *board;
    const char *protocol_name;
    const char *rule_name;
    json_int_t slice_bytes;
    json_int_t detectors;
    int live_world;
    int mend_errata;
    int lockstep;
    size_t protocol;
    size_t rule;
    if (!unpack(run, "run", error, "{ss ss ss sI sI sb sb sb}", "board", &board, "protocol",
                &protocol_name, "repeat_rule", &rule_name, "slice_bytes", &slice_bytes, "detectors",
                &detectors, "live_world", &live_world, "mend_errata", &mend_errata, "lockstep",
                &lockstep) ||
        !board_from_name(board, &spec->board, error) ||
        !names_find(link_protocol_names, protocol_name, "protocol", &protocol, error) ||
        !names_find(repeat_rule_names, rule_name, "repeat rule", &rule, error))
        return false;
    if (slice_bytes < 1 || slice_bytes > UINT16_MAX || detectors < 0 || detectors > SUBPATHS_MAX)
        return error_set(error, "'slice_bytes' or 'detectors' is out of range");

    spec->protocol = (enum link_protocol)protocol;
    spec->repeat_rule = (enum repeat_rule)rule;
    spec->slice_bytes = (uint32_t)slice_bytes;
    spec->detectors = (uint32_t)detectors;
    spec->live_world = live_world;
    spec->mend_errata = mend_errata;
    spec->lockstep = lockstep;
    return read_number(run, "deadline_cycles", &spec->deadline_cycles, error) &&
           read_number(run, "max_cycles", &spec->max_cycles, error) &&
           read_number(run, "seed", &spec->seed, error) &&
           (spec->max_cycles <= RUN_MOST_CYCLES || error_set(error, "'max_cycles' is too large"));
}

static bool read_spec(struct run_spec *spec, json_t *run, struct error *error)
{
    const char *sensor = json_string_value(json_object_get(run, "sensor"));
    return read_settings(spec, run, error) &&
           (!sensor || run_spec_set_sensor(spec, sensor, error)) &&
           read_files(spec, run, true, error) && read_files(spec, run, false, error) &&
           read_subpaths(spec, json_object_get(run, "subpaths"), error) &&
           READ_WORDS(spec, run, assignments, error) &&
           READ_WORDS(spec, run, disabled_rules, error) &&
           READ_WORDS(spec, run, loop_bounds, error);
}

static bool read_scenario(struct run_recording *recording, json_t *json, struct error *error)
{
    const char *name;
    size_t size;
    if (json_is_null(json))
        return true;
    uint8_t *bytes = read_file(json, "scenario", &name, &size, error);
    if (bytes)
        recording->scenario = scenario_parse(name, bytes, size, recording->spec->board, error);
    free(bytes);
    return recording->scenario;
}

static bool read_outside_input(struct run_recording *recording, json_t *list, struct error *error)
{
    static const char part[] = "outside_input";
    if (!check_list(list, part, error))
        return false;
    json_int_t earliest = 0;
    for (size_t i = 0; i < json_array_size(list); i++) {
        json_int_t cycle;
        const char *base64;
        size_t size;
        if (!unpack(json_array_get(list, i), part, error, "{sI ss}", "cycle", &cycle, "base64",
                    &base64))
            return false;
        if (cycle < earliest)
            return error_set(error, "in '%s': the cycles must be in order", part);
        earliest = cycle;
        uint8_t *bytes = decode_base64(base64, part, &size, error);
        if (!bytes)
            return false;
        for (size_t j = 0; j < size; j++)
            ARRAY_PUSH(recording->outside_input, (struct timed_byte){(uint64_t)cycle, bytes[j]});
        free(bytes);
    }
    return true;
}

static bool read_end(struct recorded_end *end, json_t *json, struct error *error)
{
    int was_interrupted;
    json_int_t cycles;
    json_int_t instructions;
    json_int_t slices;
    const char *digest;
    if (!unpack(json, "end", error, "{sb sI sI sI ss}", "interrupted", &was_interrupted, "cycles",
                &cycles, "instructions", &instructions, "slices", &slices, "digest", &digest))
        return false;
    if (cycles < 0 || instructions < 0 || slices < 0)
        return error_set(error, "in 'end': a count is negative");
    *end = (struct recorded_end){was_interrupted, (uint64_t)cycles, (uint64_t)instructions,
                                 .slices = (uint64_t)slices};
    snprintf(end->digest, sizeof end->digest, "%s", digest);
    return true;
}

static bool read_parts(struct run_recording *recording, json_t *json, struct error *error)
{
    const char *format = json_string_value(json_object_get(json, "format"));
    if (!format || strcmp(format, RECORDING_FORMAT) != 0)
        return error_set(error, "this is not a recording; 'cfasim run --record FILE' makes one");
    if (json_integer_value(json_object_get(json, "version")) != RECORDING_VERSION)
        return error_set(error, "this cfasim reads recording version %d only", RECORDING_VERSION);

    json_t *run;
    json_t *scenario;
    json_t *input;
    json_t *end;
    return unpack(json, "the recording", error, "{so so so so}", "run", &run, "scenario", &scenario,
                  "outside_input", &input, "end", &end) &&
           read_spec(recording->spec, run, error) && read_scenario(recording, scenario, error) &&
           read_outside_input(recording, input, error) && read_end(&recording->end, end, error);
}

bool run_recording_read(struct run_recording *recording, const char *path, struct error *error)
{
    *recording = (struct run_recording){.spec = run_spec_create()};
    struct text text;
    if (!text_open(&text, path, FILE_MAX_BYTES, error))
        return false;
    json_error_t problem;
    json_t *json = json_loads(text.content, JSON_REJECT_DUPLICATES, &problem);
    text_close(&text);
    if (!json)
        return error_set(error, "%s:%d: this is not a recording, or it is damaged: %s", path,
                         problem.line, problem.text);
    bool ok = read_parts(recording, json, error);
    json_decref(json);
    return ok || error_prefix(error, "%s", path);
}

void run_recording_free(struct run_recording *recording)
{
    run_spec_destroy(recording->spec);
    scenario_destroy(recording->scenario);
    free(recording->outside_input.items);
}
