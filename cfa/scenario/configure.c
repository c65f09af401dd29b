#include "cfa/scenario/configure.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "cfa/scenario/value.h"
#include "cfa/verifier/path.h"
#include "emu/core/names.h"
#include "emu/image/bundle.h"
#include "firmware/protocol/protocol.h"
#include "peripherals/outside/world.h"
#include "speccfa/entry.h"

enum setting {
    FIRMWARE,
    IMAGE,
    SENSOR,
    SET,
    STIMULUS,
    SUBPATH,
    LOOP_BOUND,
    SLICE_BYTES,
    DEADLINE,
    MAX_CYCLES,
};

const char *const setting_names[] = {"firmware", "image",      "sensor",     "set",
                                     "stimulus", "subpath",    "loop-bound", "slice-bytes",
                                     "deadline", "max-cycles", NULL};

static enum setting take_setting(const char **line)
{
    size_t setting = 0;
    struct error cannot_fail;
    value_take_choice(line, setting_names, "setting", &setting, &cannot_fail);
    value_at_end(line);
    return (enum setting)setting;
}

static bool add_bundled_firmware(struct run_spec *spec, const char *name, bool is_replaced,
                                 struct error *error)
{
    const char *names[16] = {"pump"};
    for (size_t i = 0; application_names[i]; i++)
        names[i + 1] = application_names[i];
    size_t index;
    if (!names_find(names, name, "firmware", &index, error))
        return false;
    if (index > 0 && !is_replaced)
        return run_spec_add_application(spec, spec->board, names[index], NULL, error);

    const struct bundle_file *pump = bundle_find("%s/attacks/pump.elf", board_name(spec->board));
    return run_spec_set_sensor(spec, index > 0 ? names[index] : "syringe", error) &&
           (is_replaced ||
            run_spec_add_image_bytes(spec, pump->name, pump->bytes, pump->size, error));
}

/* A path starts from the scenario's own folder. It may be in quotes. */
static bool add_file(const struct scenario *scenario, struct run_spec *spec, const char *line,
                     bool (*add)(struct run_spec *, const char *, struct error *),
                     struct error *error)
{
    size_t length = strlen(line);
    if (length >= 2 && line[0] == '"' && line[length - 1] == '"') {
        line++;
        length -= 2;
    }
    if (length == 0)
        return error_set(error, "a file's name is missing");
    const char *source = scenario->source.name;
    const char *slash = strrchr(source, '/');
    int folder_length = slash && *line != '/' ? (int)(slash + 1 - source) : 0;
    char *path = memory_printf("%.*s%.*s", folder_length, source, (int)length, line);
    bool ok = add(spec, path, error);
    free(path);
    return ok;
}

static bool read_number(const char *line, uint64_t most, uint64_t *number, struct error *error)
{
    if (!value_take_number(&line, number, error) || !value_expect_end(&line, error))
        return false;
    return (*number > 0 && *number <= most) ||
           error_set(error, "the number must be from 1 to %" PRIu64, most);
}

static bool add_assignment(struct run_spec *spec, const char *line, struct error *error)
{
    struct world *trial = world_create(spec->board, spec->application, error);
    bool ok = trial && world_assign(trial, line, error);
    world_destroy(trial);
    if (ok)
        ARRAY_PUSH(spec->assignments, memory_printf("%s", line));
    return ok;
}

static bool apply_setting(const struct scenario *scenario, const char *line, bool is_replaced,
                          struct run_spec *spec, struct error *error)
{
    struct loop_bound bound;
    uint64_t number = 0;
    switch (take_setting(&line)) {
    case FIRMWARE: return add_bundled_firmware(spec, line, is_replaced, error);
    case IMAGE: return is_replaced || add_file(scenario, spec, line, run_spec_add_image, error);
    case SENSOR: return run_spec_set_sensor(spec, line, error);
    case SET: return add_assignment(spec, line, error);
    case STIMULUS: return add_file(scenario, spec, line, run_spec_add_stimulus, error);
    case LOOP_BOUND:
        ARRAY_PUSH(spec->loop_bounds, memory_printf("%s", line));
        return loop_bound_parse(line, &bound, error);
    case SLICE_BYTES:
        if (!read_number(line, WIRE_MAX_SLICE_BYTES, &number, error))
            return false;
        spec->slice_bytes = (uint32_t)number;
        return true;
    case DEADLINE: return read_number(line, UINT32_MAX, &spec->deadline_cycles, error);
    case MAX_CYCLES: return read_number(line, RUN_MOST_CYCLES, &spec->max_cycles, error);
    default: return true;
    }
}

/* SOURCE>DESTINATION on acfa, and a destination on stm32l552. */
static bool take_entry(const struct scope *scope, const char **line, uint32_t *entry,
                       struct error *error)
{
    if (!value_take_address(scope, line, entry, error))
        return false;
    if (scope->board != BOARD_ACFA)
        return true;
    if (**line != '>')
        return error_set(error, "an entry on acfa is SOURCE>DESTINATION");
    ++*line;
    uint32_t destination;
    if (!value_take_address(scope, line, &destination, error))
        return false;
    *entry = entry_make((uint16_t)*entry, (uint16_t)destination);
    return true;
}

/* Writes a sub-path file that has each sub-path on the line that it has in the scenario. */
static bool write_subpaths(const struct scenario *scenario, const struct image *image, FILE *file,
                           struct error *error)
{
    struct scope scope = {.board = scenario->board, .image = image};
    unsigned number = 1;
    for (size_t i = 0; i < scenario->settings.count; i++) {
        const struct scenario_line *setting = &scenario->settings.items[i];
        const char *line = setting->text;
        if (take_setting(&line) != SUBPATH)
            continue;
        for (; number < setting->number; number++)
            fputc('\n', file);
        do {
            uint32_t entry;
            if (!take_entry(&scope, &line, &entry, error))
                return scenario_locate(scenario, setting, error);
            fprintf(file, "%x ", entry);
        } while (!value_at_end(&line));
    }
    return true;
}

static bool add_subpaths(const struct scenario *scenario, struct run_spec *spec,
                         struct error *error)
{
    char *content = NULL;
    size_t size = 0;
    FILE *file = open_memstream(&content, &size);
    if (!file)
        return error_set(error, "out of memory");
    struct image image = {0};
    bool ok =
        run_spec_load_image(spec, &image, error) && write_subpaths(scenario, &image, file, error);
    image_free(&image);
    fclose(file);

    struct text text = {0};
    if (ok && size > 0) {
        spec->has_subpaths = true;
        ok = text_from_bytes(&text, scenario->source.name, content, size, error) &&
             subpaths_parse(&spec->subpaths, &text, spec->board, SUBPATHS_ALL, error);
    }
    text_close(&text);
    free(content);
    return ok;
}

bool scenario_configure(const struct scenario *scenario, struct run_spec *spec, struct error *error)
{
    if (spec->board && spec->board != scenario->board)
        return error_set(error, "%s: the scenario was read for %s, but the firmware is for %s",
                         scenario->source.name, board_name(scenario->board),
                         board_name(spec->board));
    spec->board = scenario->board;

    bool is_replaced = spec->images.count > 0;
    for (size_t i = 0; i < scenario->settings.count; i++) {
        const struct scenario_line *setting = &scenario->settings.items[i];
        if (!apply_setting(scenario, setting->text, is_replaced, spec, error))
            return scenario_locate(scenario, setting, error);
    }
    if (spec->images.count == 0)
        return error_set(error, "%s: there is nothing to attack: add a 'firmware' or 'image' line",
                         scenario->source.name);
    return run_spec_complete(spec, error) && add_subpaths(scenario, spec, error);
}
