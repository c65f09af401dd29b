/* Writes acfa firmware as the two $readmemh files from which the prototype's FPGA is built. */
#include <stdlib.h>

#include "emu/core/bytes.h"
#include "emu/core/file.h"
#include "emu/image/bundle.h"
#include "emu/image/image.h"
#include "frontend/cli/command.h"

enum { WORDS_PER_LINE = 16, LARGEST_MEMORY_BYTES = 0x4000 };

struct memory {
    const char *file;
    uint32_t start;
    uint32_t size;
};

static const struct memory program_memory = {"pmem.mem", 0xe000, 0x2000};
static const struct memory tcb_rom = {"smem.mem", 0xa000, LARGEST_MEMORY_BYTES};

struct settings {
    const char *app;
    const char *out;
};

static const struct flag flags[] = {
    {.name = "--app",
     .value = "NAME",
     .help = "A bundled application, instead of images",
     .kind = FLAG_TEXT,
     .offset = offsetof(struct settings, app)},
    {.name = "--out",
     .value = "DIR",
     .help = "Write here instead of to the current folder",
     .kind = FLAG_TEXT,
     .offset = offsetof(struct settings, out)},
    {0},
};

static bool load_bundled(struct image *image, const struct bundle_file *file, struct error *error)
{
    return image_load_bytes(image, file->name, file->bytes, file->size, error);
}

static bool holds_part_of(const struct image *image, const struct memory *memory)
{
    uint8_t bytes[LARGEST_MEMORY_BYTES];
    return image_read(image, memory->start, bytes, memory->size);
}

static bool load_firmware(struct image *image, const char *app, const struct word_list *paths,
                          struct error *error)
{
    if (!app == !paths->count)
        return error_set(error, "name either images or --app NAME");
    if (app) {
        const struct bundle_file *file = bundle_find("acfa/apps/%s.elf", app);
        if (!file)
            return error_set(error, "there is no bundled application '%s'", app);
        if (!load_bundled(image, file, error))
            return false;
    }
    for (size_t i = 0; i < paths->count; i++)
        if (!image_load(image, paths->words[i], error))
            return false;

    if (image->board == BOARD_STM32L552)
        return error_set(error, "this is firmware for stm32l552, and the FPGA is the acfa board");
    if (!holds_part_of(image, &program_memory))
        return error_set(error, "the images have nothing in program memory, E000-FFFF");
    return holds_part_of(image, &tcb_rom) ||
           load_bundled(image, bundle_find("acfa/tcb.elf"), error);
}

static bool write_memory(const struct image *image, const struct memory *memory, const char *folder,
                         struct error *error)
{
    uint8_t bytes[LARGEST_MEMORY_BYTES] = {0};
    image_read(image, memory->start, bytes, memory->size);

    char *path = memory_printf("%s/%s", folder, memory->file);
    struct output_file output;
    bool is_open = output_open(&output, path, error);
    free(path);
    if (!is_open)
        return false;
    for (uint32_t word = 0; word < memory->size / 2; word++) {
        if (word % WORDS_PER_LINE == 0)
            fprintf(output.stream, "@%04x ", word);
        fprintf(output.stream, " %04X", load_le16(bytes + 2 * word));
        if (word % WORDS_PER_LINE == WORDS_PER_LINE - 1)
            fputc('\n', output.stream);
    }
    return output_commit(&output, error);
}

static enum exit_status run(void *untyped, const struct word_list *paths, struct error *error)
{
    const struct settings *settings = untyped;
    struct image image = {0};
    bool ok = load_firmware(&image, settings->app, paths, error) &&
              file_make_folder(settings->out, error) &&
              write_memory(&image, &program_memory, settings->out, error) &&
              write_memory(&image, &tcb_rom, settings->out, error);
    image_free(&image);
    return ok ? EXIT_OK : EXIT_BAD_INPUT;
}

const struct command command_export = {
    .name = "export",
    .operands = "[IMAGE...]",
    .summary = "Write pmem.mem and smem.mem for the prototype's FPGA",
    .example = "cfasim export --app geiger --out msp_bin",
    .groups = {{flags, 0}},
    .most_operands = WORD_LIST_MAX,
    .defaults = &(const struct settings){.out = "."},
    .settings_size = sizeof(struct settings),
    .run = run,
};
