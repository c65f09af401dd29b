#include "cfa/log/writer.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "cfa/log/cflog.h"
#include "cfa/log/folder.h"
#include "emu/core/file.h"

struct entry_text entry_format(enum board_id board, uint32_t entry)
{
    struct entry_text result = {""};
    char *out = result.text;
    for (int shift = 28; shift >= 0; shift -= 4)
        if (board == BOARD_ACFA || entry >> shift || shift == 0)
            *out++ = "0123456789abcdef"[entry >> shift & 0xf];
    return result;
}

static bool make_side_folder(struct slice_writer *writer, struct error *error)
{
    for (unsigned number = 1;; number++) {
        snprintf(writer->set_aside, sizeof writer->set_aside, "earlier-%u", number);
        char *path = memory_printf("%s/%s", writer->folder, writer->set_aside);
        int cause = mkdir(path, 0777) == 0 ? 0 : errno;
        free(path);
        if (cause != EEXIST)
            return cause == 0 || error_set(error, "%s: cannot set earlier slices aside: %s",
                                           writer->folder, strerror(cause));
    }
}

static bool set_aside(const struct slice_writer *writer, const char *name, struct error *error)
{
    char *from = memory_printf("%s/%s", writer->folder, name);
    char *to = memory_printf("%s/%s/%s", writer->folder, writer->set_aside, name);
    bool ok = rename(from, to) == 0 ||
              error_set(error, "%s: cannot set it aside: %s", from, strerror(errno));
    free(from);
    free(to);
    return ok;
}

bool slice_writer_open(struct slice_writer *writer, const char *folder, enum board_id board,
                       struct error *error)
{
    *writer = (struct slice_writer){.folder = folder, .board = board};
    if (!file_make_folder(folder, error))
        return false;
    struct slice_files files;
    bool ok = slice_files_list(&files, folder, error);
    ok = ok && (files.list.count == 0 || make_side_folder(writer, error));
    for (size_t i = 0; ok && i < files.list.count; i++)
        ok = set_aside(writer, files.list.items[i].name, error);
    slice_files_free(&files);
    return ok;
}

bool slice_writer_add(struct slice_writer *writer, const uint32_t *entries, size_t count,
                      struct error *error)
{
    if (writer->written == CFLOG_MAX_SLICES)
        return error_set(error, "%s: the log is over the limit of %d slices; raise --slice-bytes",
                         writer->folder, CFLOG_MAX_SLICES);
    char *path = memory_printf("%s/%zu.cflog", writer->folder, writer->written);
    struct output_file output;
    bool ok = output_open(&output, path, error);
    free(path);
    if (!ok)
        return false;

    for (size_t i = 0; i < count; i++) {
        fputs(entry_format(writer->board, entries[i]).text, output.stream);
        fputc('\n', output.stream);
    }
    /* The authors' testbench closes with the log pointer, in words, and the entry count. */
    if (writer->board == BOARD_ACFA)
        fprintf(output.stream, "%11zu\n%11zu\n", 2 * count, count);
    writer->written++;
    return output_commit(&output, error);
}
