#include "tests/support/test.h"

#include <ftw.h>
#include <stdio.h>
#include <sys/wait.h>
#include <unistd.h>

#include "emu/core/file.h"

static ARRAY(char *) kept;
static const char *scratch_folder;

void test_fail(const char *file, int line, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    vfprintf(stderr, format, arguments);
    va_end(arguments);
    fputc('\n', stderr);
    _fail(file, line);
    abort();
}

static char *keep(char *text)
{
    ARRAY_PUSH(kept, text);
    return text;
}

static const char *format_list(const char *pattern, va_list arguments)
{
    char *text;
    require(vasprintf(&text, pattern, arguments) >= 0, "out of memory");
    return keep(text);
}

const char *format(const char *pattern, ...)
{
    va_list arguments;
    va_start(arguments, pattern);
    const char *text = format_list(pattern, arguments);
    va_end(arguments);
    return text;
}

const char *read_text(const char *path)
{
    struct error error;
    uint8_t *bytes;
    size_t size;
    assert_ok(file_read(path, FILE_MAX_BYTES, &bytes, &size, &error), error);
    return keep((char *)bytes);
}

static int remove_entry(const char *path, const struct stat *status, int kind, struct FTW *walk)
{
    (void)status, (void)kind, (void)walk;
    return remove(path);
}

static void remove_scratch_folder(void)
{
    nftw(scratch_folder, remove_entry, 16, FTW_DEPTH | FTW_PHYS);
}

const char *scratch_path(const char *name)
{
    if (!scratch_folder) {
        const char *parent = getenv("TMPDIR");
        scratch_folder = mkdtemp(keep(memory_printf("%s/cfasim-XXXXXX", parent ? parent : "/tmp")));
        require(scratch_folder, "cannot make a scratch folder");
        atexit(remove_scratch_folder);
    }
    return format("%s/%s", scratch_folder, name);
}

const char *scratch_bytes(const char *name, const void *bytes, size_t size)
{
    struct error error;
    const char *path = scratch_path(name);
    assert_ok(file_make_folder(format("%.*s", (int)(strrchr(path, '/') - path), path), &error),
              error);
    assert_ok(file_write(path, bytes, size, &error), error);
    return path;
}

const char *scratch_file(const char *name, const char *content)
{
    return scratch_bytes(name, content, strlen(content));
}

static struct outcome run_line(const char *line)
{
    const char *out = scratch_path(".stdout");
    const char *err = scratch_path(".stderr");
    int status = system(format("cd '%s' && PATH='" BUILD_DIR "':\"$PATH\" && { %s\n} >'%s' 2>'%s'",
                               scratch_folder, line, out, err));
    return (struct outcome){WIFEXITED(status) ? WEXITSTATUS(status) : -1, read_text(out),
                            read_text(err)};
}

struct outcome shell(const char *pattern, ...)
{
    va_list arguments;
    va_start(arguments, pattern);
    const char *line = format_list(pattern, arguments);
    va_end(arguments);
    return run_line(line);
}

const char *shell_ok(const char *pattern, ...)
{
    va_list arguments;
    va_start(arguments, pattern);
    const char *line = format_list(pattern, arguments);
    va_end(arguments);
    struct outcome outcome = run_line(line);
    require(outcome.status == 0, "%s\nexited with %d:\n%s%s", line, outcome.status, outcome.out,
            outcome.err);
    return outcome.out;
}

bool have_program(const char *name)
{
    return shell("command -v %s", name).status == 0;
}

const char *reference_folder(const char *variable)
{
    const char *folder = getenv(variable);
    char *absolute = folder && *folder ? realpath(folder, NULL) : NULL;
    if (absolute)
        return keep(absolute);
    printf("skipped: %s names no folder; see docs/fidelity.md\n", variable);
    return NULL;
}
