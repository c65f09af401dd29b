#include "emu/core/file.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "emu/core/memory.h"

enum { READ_CHUNK = 1 << 14, TEMPORARY_NAME_TRIES = 100 };

static bool too_large(const char *path, size_t limit, struct error *error)
{
    return error_set(error, "%s: the file is larger than the limit of %zu KiB", path, limit >> 10);
}

static bool read_stream(FILE *stream, const char *path, size_t limit, uint8_t **bytes, size_t *size,
                        struct error *error)
{
    struct stat status;
    if (fstat(fileno(stream), &status) == 0 && (size_t)status.st_size > limit)
        return too_large(path, limit, error);

    ARRAY(uint8_t) content = {0};
    size_t got;
    do {
        ARRAY_RESERVE(content, content.count + READ_CHUNK + 1);
        got = fread(content.items + content.count, 1, READ_CHUNK, stream);
        content.count += got;
    } while (got == READ_CHUNK && content.count <= limit);

    if (ferror(stream) || content.count > limit) {
        int cause = errno;
        free(content.items);
        return content.count > limit ? too_large(path, limit, error)
                                     : error_set(error, "%s: %s", path, strerror(cause));
    }
    content.items[content.count] = 0;
    *bytes = content.items;
    *size = content.count;
    return true;
}

bool file_read(const char *path, size_t limit, uint8_t **bytes, size_t *size, struct error *error)
{
    FILE *stream = fopen(path, "rbe");
    if (!stream)
        return error_set(error, "%s: %s", path, strerror(errno));
    bool ok = read_stream(stream, path, limit, bytes, size, error);
    fclose(stream);
    return ok;
}

bool file_make_folder(const char *path, struct error *error)
{
    char *parent = memory_printf("%s", path);
    for (char *slash = strchr(parent, '/'); slash; slash = strchr(slash + 1, '/')) {
        *slash = '\0';
        mkdir(parent, 0777); /* a failure here shows in the last step */
        *slash = '/';
    }
    free(parent);

    struct stat status;
    if (mkdir(path, 0777) != 0 && errno != EEXIST)
        return error_set(error, "%s: cannot create the folder: %s", path, strerror(errno));
    if (stat(path, &status) != 0 || !S_ISDIR(status.st_mode))
        return error_set(error, "%s: exists and is not a folder", path);
    return true;
}

static void open_temporary(struct output_file *output)
{
    for (int attempt = 0; attempt < TEMPORARY_NAME_TRIES; attempt++) {
        char *name = memory_printf("%s.%d-%d.part", output->path, (int)getpid(), attempt);
        output->stream = fopen(name, "wbxe");
        if (output->stream) {
            output->temporary_path = name;
            return;
        }
        free(name);
        if (errno != EEXIST)
            return;
    }
}

bool output_open(struct output_file *output, const char *path, struct error *error)
{
    /* A link stays a link: the file that it points to is the one replaced. */
    char *target = realpath(path, NULL);
    *output = (struct output_file){.path = target ? target : memory_printf("%s", path)};

    struct stat status;
    if (strcmp(path, "-") == 0 || strcmp(path, "/dev/stdout") == 0)
        output->stream = stdout;
    else if (stat(path, &status) == 0 && !S_ISREG(status.st_mode))
        output->stream = fopen(path, "wbe");
    else
        open_temporary(output);
    if (output->stream)
        return true;

    error_format(error, "%s: cannot write: %s", path, strerror(errno));
    output_discard(output);
    return false;
}

bool output_commit(struct output_file *output, struct error *error)
{
    bool ok = fflush(output->stream) == 0 && !ferror(output->stream);
    if (ok && output->stream != stdout) {
        ok = fclose(output->stream) == 0;
        output->stream = NULL;
    }
    if (ok && output->temporary_path)
        ok = rename(output->temporary_path, output->path) == 0;
    if (ok) {
        free(output->temporary_path);
        output->temporary_path = NULL;
    } else {
        error_format(error, "%s: cannot write: %s", output->path, strerror(errno));
    }
    output_discard(output);
    return ok;
}

void output_discard(struct output_file *output)
{
    if (output->stream && output->stream != stdout)
        fclose(output->stream);
    if (output->temporary_path)
        unlink(output->temporary_path);
    free(output->temporary_path);
    free(output->path);
    *output = (struct output_file){0};
}

bool file_write(const char *path, const void *bytes, size_t size, struct error *error)
{
    struct output_file output;
    if (!output_open(&output, path, error))
        return false;
    fwrite(bytes, 1, size, output.stream);
    return output_commit(&output, error);
}
