/* Builds an application as firmware/runtime/acfa/acfa.cmake and firmware/secure/secure.cmake do,
 * from the same flag files, linker script and runtime, which it unpacks from the bundle. */
#include <errno.h>
#include <ftw.h>
#include <spawn.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

#include "cfa/instrument/instrument.h"
#include "emu/core/file.h"
#include "emu/image/bundle.h"
#include "emu/image/image.h"
#include "frontend/cli/command.h"

struct settings {
    enum board_id board;
    unsigned level;
    const char *out;
    struct word_list includes;
    struct word_list defines;
};

enum { LEVEL_SMALL = 4 };
static const char *const levels[] = {"0", "1", "2", "3", [LEVEL_SMALL] = "s", NULL};

static const struct flag flags[] = {
    {.name = "--board",
     .value = "BOARD",
     .help = "acfa (the default) or stm32l552",
     .kind = FLAG_BOARD,
     .offset = offsetof(struct settings, board)},
    {.name = "-O",
     .value = "LEVEL",
     .help = "Optimisation: 0, 1, 2, 3 or s (the default)",
     .kind = FLAG_CHOICE,
     .offset = offsetof(struct settings, level),
     .choices = levels},
    {.name = "-I",
     .value = "DIR",
     .help = "Look for headers here too",
     .kind = FLAG_LIST,
     .offset = offsetof(struct settings, includes)},
    {.name = "-D",
     .value = "NAME[=VALUE]",
     .help = "Define a macro",
     .kind = FLAG_LIST,
     .offset = offsetof(struct settings, defines)},
    {.name = "--out",
     .value = "FILE.elf",
     .help = "By default the first source's name with .elf, in the current folder",
     .kind = FLAG_TEXT,
     .offset = offsetof(struct settings, out)},
    {0},
};

struct tool {
    const char *names[3]; /* tried in turn */
    const char *package;
};

static const struct {
    struct tool compiler;
    struct tool linker;
} toolchains[] = {
    [BOARD_ACFA] = {{{"clang", "clang-14"}, "clang"}, {{"ld.lld", "ld.lld-14"}, "lld"}},
    [BOARD_STM32L552] = {{{"arm-none-eabi-gcc"}, "gcc-arm-none-eabi"},
                         {{"arm-none-eabi-gcc"}, "gcc-arm-none-eabi"}},
};

struct build {
    const struct settings *settings;
    const char *folder;
    ARRAY(char *) strings; /* all that TEXT() made */
    ARRAY(const char *) objects;
    ARRAY(const char *) arguments; /* of the next tool to run, after its name */
};

static char *keep(struct build *build, char *string)
{
    ARRAY_PUSH(build->strings, string);
    return string;
}

#define TEXT(build, ...) keep(build, memory_printf(__VA_ARGS__))
#define ADD_ARGUMENT(build, ...) add_argument(build, TEXT(build, __VA_ARGS__))

static void add_argument(struct build *build, const char *argument)
{
    ARRAY_PUSH(build->arguments, argument);
}

static void start_arguments(struct build *build, const char *flag_file)
{
    build->arguments.count = 0;
    add_argument(build, NULL);
    ADD_ARGUMENT(build, "@%s/%s", build->folder, flag_file);
}

/* The tool's own messages go straight to standard error. */
static bool run_tool(struct build *build, const struct tool *tool, const char *output,
                     struct error *error)
{
    add_argument(build, "-o");
    add_argument(build, output);
    add_argument(build, NULL);

    pid_t child = 0;
    int failure = ENOENT;
    const char **arguments = build->arguments.items;
    for (const char *const *name = tool->names; *name && failure == ENOENT; name++) {
        arguments[0] = *name;
        failure = posix_spawnp(&child, *name, NULL, NULL, (char **)arguments, environ);
    }
    if (failure)
        return error_set(error, "cannot run %s (Debian's package %s): %s", tool->names[0],
                         tool->package, strerror(failure));

    int status = 0;
    if (waitpid(child, &status, 0) < 0 || !WIFEXITED(status) || WEXITSTATUS(status) != 0)
        return error_set(error, "%s failed", arguments[0]);
    return true;
}

static bool run_compiler(struct build *build, const char *source, const char *mode,
                         const char *output, struct error *error)
{
    const struct settings *settings = build->settings;
    ADD_ARGUMENT(build, "-O%s", levels[settings->level]);
    for (size_t i = 0; i < settings->includes.count; i++)
        ADD_ARGUMENT(build, "-I%s",
                     *settings->includes.words[i] ? settings->includes.words[i] : ".");
    for (size_t i = 0; i < settings->defines.count; i++) {
        add_argument(build, "-D");
        add_argument(build, settings->defines.words[i]);
    }
    ADD_ARGUMENT(build, "-I%s", build->folder);
    ADD_ARGUMENT(build, "-fdebug-prefix-map=%s=sdk", build->folder);
    add_argument(build, "-Wall");
    add_argument(build, mode);
    /* A name that starts with - or @ would be taken for flags. */
    ADD_ARGUMENT(build, "%s%s", strchr("-@", source[0]) ? "./" : "", source);
    return run_tool(build, &toolchains[settings->board].compiler, output, error);
}

static bool has_extension(const char *path, const char *extension)
{
    const char *dot = strrchr(path, '.');
    return dot && strcmp(dot, extension) == 0;
}

static bool compile(struct build *build, const char *source, struct error *error)
{
    const char *stem = TEXT(build, "%s/object-%zu", build->folder, build->objects.count);
    const char *object = TEXT(build, "%s.o", stem);
    ARRAY_PUSH(build->objects, object);
    start_arguments(build, "compile.flags");
    if (build->settings->board == BOARD_ACFA || !has_extension(source, ".c"))
        return run_compiler(build, source, "-c", object, error);

    const char *plain = TEXT(build, "%s.s", stem);
    const char *instrumented = TEXT(build, "%s-instrumented.s", stem);
    if (!run_compiler(build, source, "-S", plain, error) ||
        !instrument_file(plain, instrumented, error))
        return false;
    start_arguments(build, "compile.flags");
    add_argument(build, "-g0"); /* the assembly has the C source's lines already */
    return run_compiler(build, instrumented, "-c", object, error);
}

static bool link_objects(struct build *build, const char *output, struct error *error)
{
    start_arguments(build, "link.flags");
    ADD_ARGUMENT(build, "-T%s/application.ld", build->folder);
    for (size_t i = 0; i < build->objects.count; i++)
        add_argument(build, build->objects.items[i]);
    ADD_ARGUMENT(build, "%s/runtime.o", build->folder);

    const char *linked = TEXT(build, "%s/application.elf", build->folder);
    uint8_t *bytes = NULL;
    size_t size = 0;
    bool ok = run_tool(build, &toolchains[build->settings->board].linker, linked, error) &&
              file_read(linked, IMAGE_MAX_FILE_BYTES, &bytes, &size, error) &&
              file_write(output, bytes, size, error);
    free(bytes);
    return ok;
}

static bool unpack(struct build *build, const char *prefix, struct error *error)
{
    for (const struct bundle_file *file = NULL; (file = bundle_next(prefix, file));) {
        const char *path = TEXT(build, "%s/%s", build->folder, file->name + strlen(prefix));
        if (!file_write(path, file->bytes, file->size, error))
            return false;
    }
    return true;
}

static bool build_in_folder(struct build *build, const struct word_list *sources,
                            const char *output, struct error *error)
{
    if (!unpack(build, "sdk/", error) ||
        !unpack(build, TEXT(build, "%s/sdk/", board_name(build->settings->board)), error))
        return false;
    for (size_t i = 0; i < sources->count; i++)
        if (!compile(build, sources->words[i], error))
            return error_prefix(error, "%s", sources->words[i]);
    return link_objects(build, output, error);
}

static bool check_source(const char *source, const char *output, struct error *error)
{
    struct stat from;
    struct stat to;
    if (stat(source, &from) != 0)
        return error_set(error, "%s: %s", source, strerror(errno));
    if (!has_extension(source, ".c") && !has_extension(source, ".s") &&
        !has_extension(source, ".S"))
        return error_set(error, "%s: a source is C (.c) or assembly (.s or .S)", source);
    if (stat(output, &to) == 0 && from.st_dev == to.st_dev && from.st_ino == to.st_ino)
        return error_set(error, "%s: the output would replace this source", source);
    return true;
}

static int remove_entry(const char *path, const struct stat *status, int kind, struct FTW *place)
{
    (void)status;
    (void)kind;
    (void)place;
    return remove(path);
}

static bool build_application(struct build *build, const struct word_list *sources,
                              struct error *error)
{
    const char *output = build->settings->out;
    if (!output) {
        const char *name = basename(sources->words[0]);
        const char *dot = strrchr(name, '.');
        output = TEXT(build, "%.*s.elf", dot ? (int)(dot - name) : 0, name);
    }
    for (size_t i = 0; i < sources->count; i++)
        if (!check_source(sources->words[i], output, error))
            return false;

    const char *parent = getenv("TMPDIR");
    parent = parent && *parent ? parent : "/tmp";
    build->folder = mkdtemp(TEXT(build, "%s/cfasim-build-XXXXXX", parent));
    if (!build->folder)
        return error_set(error, "cannot make a folder in %s: %s", parent, strerror(errno));
    bool ok = build_in_folder(build, sources, output, error);
    nftw(build->folder, remove_entry, 1, FTW_DEPTH | FTW_PHYS);
    return ok;
}

static enum exit_status run(void *settings, const struct word_list *sources, struct error *error)
{
    struct build build = {.settings = settings};
    bool ok = build_application(&build, sources, error);
    for (size_t i = 0; i < build.strings.count; i++)
        free(build.strings.items[i]);
    free(build.strings.items);
    free(build.objects.items);
    free(build.arguments.items);
    return ok ? EXIT_OK : EXIT_BAD_INPUT;
}

const struct command command_build = {
    .name = "build",
    .operands = "SOURCE...",
    .summary = "Build your own C or assembly into attested firmware",
    .example = "cfasim build --board stm32l552 -O 2 --out pump.elf pump.c",
    .groups = {{flags, 0}},
    .least_operands = 1,
    .most_operands = WORD_LIST_MAX,
    .defaults = &(const struct settings){.board = BOARD_ACFA, .level = LEVEL_SMALL},
    .settings_size = sizeof(struct settings),
    .run = run,
};
