#include <inttypes.h>
#include <openssl/evp.h>
#include <stdlib.h>

#include "frontend/cli/json_text.h"
#include "frontend/cli/recording/format.h"
#include "frontend/cli/recording/recording.h"

static json_t *base64_json(const uint8_t *bytes, size_t size)
{
    char *text = memory_new(size / 3 * 4 + 5, 1);
    EVP_EncodeBlock((uint8_t *)text, bytes, (int)size);
    json_t *json = json_string(text);
    free(text);
    return json;
}

static json_t *file_json(const struct input_file *file)
{
    return json_pack("{so so}", "name", json_text(file->name), "base64",
                     base64_json(file->bytes, file->size));
}

static json_t *files_json(const struct input_file *files, size_t count)
{
    json_t *list = json_array();
    for (size_t i = 0; i < count; i++)
        json_array_append_new(list, file_json(&files[i]));
    return list;
}

static json_t *words_json(char *const *words, size_t count)
{
    json_t *list = json_array();
    for (size_t i = 0; i < count; i++)
        json_array_append_new(list, json_text(words[i]));
    return list;
}

static json_t *subpaths_json(const struct run_spec *spec)
{
    if (!spec->has_subpaths && !spec->subpaths.count)
        return json_null();
    json_t *list = json_array();
    for (uint32_t i = 0; i < spec->subpaths.count; i++) {
        const struct subpath *path = &spec->subpaths.paths[i];
        char line[SUBPATH_MAX_LENGTH * sizeof "ffffffff"] = "";
        for (size_t j = 0, length = 0; j < path->length; j++)
            length += (size_t)sprintf(line + length, "%s%08x", j ? " " : "", path->entries[j]);
        json_array_append_new(list, json_string(line));
    }
    return list;
}

/* As text, since many readers of JSON round large numbers. */
static json_t *number_json(uint64_t number)
{
    return json_sprintf("%" PRIu64, number);
}

static json_t *spec_json(const struct run_spec *spec)
{
    json_t *json = json_object();
    json_object_set_new(json, "board", json_string(board_name(spec->board)));
    json_object_set_new(json, "sensor",
                        spec->application ? json_string(spec->application) : json_null());
    json_object_set_new(json, "protocol", json_string(link_protocol_names[spec->protocol]));
    json_object_set_new(json, "repeat_rule", json_string(repeat_rule_names[spec->repeat_rule]));
    json_object_set_new(json, "slice_bytes", json_integer(spec->slice_bytes));
    json_object_set_new(json, "detectors", json_integer(spec->detectors));
    json_object_set_new(json, "deadline_cycles", number_json(spec->deadline_cycles));
    json_object_set_new(json, "max_cycles", number_json(spec->max_cycles));
    json_object_set_new(json, "seed", number_json(spec->seed));
    json_object_set_new(json, "live_world", json_boolean(spec->live_world));
    json_object_set_new(json, "mend_errata", json_boolean(spec->mend_errata));
    json_object_set_new(json, "lockstep", json_boolean(spec->lockstep));
    json_object_set_new(json, "subpaths", subpaths_json(spec));
    json_object_set_new(json, "assignments",
                        words_json(spec->assignments.items, spec->assignments.count));
    json_object_set_new(json, "disabled_rules",
                        words_json(spec->disabled_rules.items, spec->disabled_rules.count));
    json_object_set_new(json, "loop_bounds",
                        words_json(spec->loop_bounds.items, spec->loop_bounds.count));
    json_object_set_new(json, "stimuli", files_json(spec->stimuli.items, spec->stimuli.count));
    json_object_set_new(json, "images", files_json(spec->images.items, spec->images.count));
    return json;
}

/* The bytes of one cycle make one item. */
static json_t *outside_input_json(const struct timed_byte *input, size_t count)
{
    json_t *list = json_array();
    uint8_t *bytes = memory_new(count, 1);
    for (size_t start = 0, end = 0; start < count; start = end) {
        for (; end < count && input[end].cycle == input[start].cycle; end++)
            bytes[end - start] = input[end].byte;
        json_array_append_new(list, json_pack("{sI so}", "cycle", (json_int_t)input[start].cycle,
                                              "base64", base64_json(bytes, end - start)));
    }
    free(bytes);
    return list;
}

void run_recording_write(const struct run_recording *recording, FILE *stream)
{
    const struct recorded_end *end = &recording->end;
    json_t *json = json_pack("{ss si}", "format", RECORDING_FORMAT, "version", RECORDING_VERSION);
    json_object_set_new(json, "end",
                        json_pack("{sb sI sI sI ss}", "interrupted", end->was_interrupted, "cycles",
                                  (json_int_t)end->cycles, "instructions",
                                  (json_int_t)end->instructions, "slices", (json_int_t)end->slices,
                                  "digest", end->digest));
    json_object_set_new(json, "scenario",
                        recording->scenario ? file_json(&recording->scenario->source)
                                            : json_null());
    json_object_set_new(
        json, "outside_input",
        outside_input_json(recording->outside_input.items, recording->outside_input.count));
    json_object_set_new(json, "run", spec_json(recording->spec));
    json_dumpf(json, stream, JSON_INDENT(2));
    fputc('\n', stream);
    json_decref(json);
}
