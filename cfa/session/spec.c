#include "cfa/session/spec.h"

#include <stdlib.h>
#include <string.h>

#include "cfa/acfa/memory_map.h"
#include "emu/core/file.h"
#include "emu/core/names.h"
#include "emu/image/bundle.h"
#include "emu/image/image.h"
#include "peripherals/outside/world.h"

enum { SECURE_FLASH = 0x0c000000, NON_SECURE_FLASH = 0x08040000, FLASH_BANK_BYTES = 256 << 10 };

const char *const link_protocol_names[] = {"auto", "cfasim", "prototype", "none", "outside", NULL};
const char *const repeat_rule_names[] = {"rtl", "eager", NULL};

static struct input_file copy_file(const char *name, const uint8_t *bytes, size_t size)
{
    return (struct input_file){memory_printf("%s", name), memory_copy(bytes, size), size};
}

struct run_spec *run_spec_create(void)
{
    struct run_spec *spec = memory_new(1, sizeof *spec);
    spec->slice_bytes = RUN_DEFAULT_SLICE_BYTES;
    spec->detectors = RUN_DEFAULT_DETECTORS;
    spec->max_cycles = RUN_DEFAULT_MAX_CYCLES;
    return spec;
}

static struct input_file *copy_files(const struct input_file *files, size_t count)
{
    struct input_file *copies = memory_new(count, sizeof *copies);
    for (size_t i = 0; i < count; i++)
        copies[i] = copy_file(files[i].name, files[i].bytes, files[i].size);
    return copies;
}

static char **copy_words(char *const *words, size_t count)
{
    char **copies = memory_new(count, sizeof *copies);
    for (size_t i = 0; i < count; i++)
        copies[i] = memory_printf("%s", words[i]);
    return copies;
}

#define UNSHARE(array, copy)                                                                       \
    ((array).items = copy((array).items, (array).count), (array).capacity = (array).count)

struct run_spec *run_spec_copy(const struct run_spec *spec)
{
    struct run_spec *copy = memory_copy(spec, sizeof *spec);
    if (spec->application)
        copy->application = memory_printf("%s", spec->application);
    UNSHARE(copy->images, copy_files);
    UNSHARE(copy->stimuli, copy_files);
    UNSHARE(copy->assignments, copy_words);
    UNSHARE(copy->disabled_rules, copy_words);
    UNSHARE(copy->loop_bounds, copy_words);
    return copy;
}

static void free_files(struct input_file *files, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        free(files[i].name);
        free(files[i].bytes);
    }
    free(files);
}

static void free_words(char **words, size_t count)
{
    for (size_t i = 0; i < count; i++)
        free(words[i]);
    free(words);
}

void run_spec_destroy(struct run_spec *spec)
{
    if (!spec)
        return;
    free(spec->application);
    free_files(spec->images.items, spec->images.count);
    free_files(spec->stimuli.items, spec->stimuli.count);
    free_words(spec->assignments.items, spec->assignments.count);
    free_words(spec->disabled_rules.items, spec->disabled_rules.count);
    free_words(spec->loop_bounds.items, spec->loop_bounds.count);
    free(spec);
}

bool run_spec_add_image_bytes(struct run_spec *spec, const char *name, const uint8_t *bytes,
                              size_t size, struct error *error)
{
    struct image image = {.board = spec->board};
    bool loaded = image_load_bytes(&image, name, bytes, size, error);
    if (loaded) {
        spec->board = image.board;
        ARRAY_PUSH(spec->images, copy_file(name, bytes, size));
    }
    image_free(&image);
    return loaded;
}

bool run_spec_add_image(struct run_spec *spec, const char *path, struct error *error)
{
    uint8_t *bytes;
    size_t size;
    if (!file_read(path, IMAGE_MAX_FILE_BYTES, &bytes, &size, error))
        return false;
    bool added = run_spec_add_image_bytes(spec, path, bytes, size, error);
    free(bytes);
    return added;
}

bool run_spec_set_sensor(struct run_spec *spec, const char *application, struct error *error)
{
    size_t index;
    if (!names_find(application_names, application, "application", &index, error))
        return false;
    free(spec->application);
    spec->application = memory_printf("%s", application_names[index]);
    return true;
}

bool run_spec_add_application(struct run_spec *spec, enum board_id board, const char *application,
                              const char *level, struct error *error)
{
    if (!run_spec_set_sensor(spec, application, error))
        return false;
    const struct bundle_file *file =
        bundle_find("%s/apps/%s%s%s.elf", board_name(board == BOARD_UNKNOWN ? BOARD_ACFA : board),
                    spec->application, level ? "-O" : "", level ? level : "");
    if (!file)
        return error_set(error, "the applications are built at -O0, -O2 and -Os, not at -O%s",
                         level);
    return run_spec_add_image_bytes(spec, file->name, file->bytes, file->size, error);
}

bool run_spec_load_image(const struct run_spec *spec, struct image *image, struct error *error)
{
    image->board = spec->board;
    for (size_t i = 0; i < spec->images.count; i++) {
        const struct input_file *file = &spec->images.items[i];
        if (!image_load_bytes(image, file->name, file->bytes, file->size, error))
            return false;
    }
    return true;
}

static const struct bundle_file *missing_trusted_firmware(const struct image *image)
{
    if (image->board == BOARD_ACFA)
        return image_covers(image, ACFA_TCB_ENTRY, ACFA_PROGRAM_START - ACFA_TCB_ENTRY)
                   ? NULL
                   : bundle_find("acfa/tcb.elf");
    bool lacks_it = image_covers(image, NON_SECURE_FLASH, FLASH_BANK_BYTES) &&
                    !image_covers(image, SECURE_FLASH, FLASH_BANK_BYTES);
    return lacks_it ? bundle_find("stm32l552/secure.elf") : NULL;
}

bool run_spec_complete(struct run_spec *spec, struct error *error)
{
    if (spec->images.count == 0)
        return error_set(error, "nothing to run: name an image, or an application with --app");
    if (spec->board == BOARD_UNKNOWN)
        spec->board = BOARD_ACFA;

    struct image image = {0};
    bool loaded = run_spec_load_image(spec, &image, error);
    const struct bundle_file *trusted = loaded ? missing_trusted_firmware(&image) : NULL;
    image_free(&image);
    if (trusted) {
        ARRAY_RESERVE(spec->images, spec->images.count + 1);
        struct input_file *files = spec->images.items;
        memmove(files + 1, files, spec->images.count++ * sizeof *files);
        files[0] = copy_file(trusted->name, trusted->bytes, trusted->size);
    }
    return loaded;
}

static enum board_id board_of(const struct run_spec *spec)
{
    return spec->board == BOARD_UNKNOWN ? BOARD_ACFA : spec->board;
}

bool run_spec_load_subpaths(struct run_spec *spec, const char *path, uint32_t first,
                            struct error *error)
{
    spec->has_subpaths = true;
    return subpaths_load(&spec->subpaths, path, board_of(spec), first, error);
}

bool run_spec_use_bundled_subpaths(struct run_spec *spec, uint32_t first, struct error *error)
{
    const struct bundle_file *file =
        spec->application
            ? bundle_find("%s/subpaths/%s.txt", board_name(board_of(spec)), spec->application)
            : NULL;
    if (!file)
        return error_set(error, "sub-paths are bundled only for --app; name yours with --subpaths");

    struct text text;
    if (!text_from_bytes(&text, file->name, file->bytes, file->size, error))
        return false;
    spec->has_subpaths = true;
    bool parsed = subpaths_parse(&spec->subpaths, &text, board_of(spec), first, error);
    text_close(&text);
    return parsed;
}

void run_spec_add_stimulus_bytes(struct run_spec *spec, const char *name, const uint8_t *bytes,
                                 size_t size)
{
    ARRAY_PUSH(spec->stimuli, copy_file(name, bytes, size));
}

bool run_spec_add_stimulus(struct run_spec *spec, const char *path, struct error *error)
{
    uint8_t *bytes;
    size_t size;
    if (!file_read(path, STIMULUS_MAX_BYTES, &bytes, &size, error))
        return false;
    run_spec_add_stimulus_bytes(spec, path, bytes, size);
    free(bytes);
    return true;
}
