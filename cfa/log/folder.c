#include "cfa/log/folder.h"

#include <dirent.h>
#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "cfa/log/cflog.h"

static int compare_files(const void *left, const void *right)
{
    const struct slice_file *a = left;
    const struct slice_file *b = right;
    if (a->number != b->number)
        return a->number < b->number ? -1 : 1;
    return strcmp(a->name, b->name);
}

static void add_if_slice(struct slice_files *files, const char *name)
{
    const char *extension = strrchr(name, '.');
    /* macOS leaves a hidden "._0.cflog" beside each file that it copies. */
    if (!extension || strcasecmp(extension, ".cflog") != 0 || name[0] == '.')
        return;
    bool numbered = name + strspn(name, "0123456789") == extension;
    ARRAY_PUSH(files->list,
               (struct slice_file){memory_printf("%s", name),
                                   numbered ? strtoull(name, NULL, 10) : SLICE_UNNUMBERED});
}

bool slice_files_list(struct slice_files *files, const char *folder, struct error *error)
{
    *files = (struct slice_files){0};
    DIR *directory = opendir(folder);
    if (!directory)
        return error_set(error, "%s: %s", folder, strerror(errno));
    for (struct dirent *entry;
         files->list.count <= CFLOG_MAX_SLICES && (entry = readdir(directory));)
        add_if_slice(files, entry->d_name);
    closedir(directory);

    if (files->list.count > CFLOG_MAX_SLICES)
        return error_set(error, "%s: over the limit of %d slices", folder, CFLOG_MAX_SLICES);
    if (files->list.count)
        qsort(files->list.items, files->list.count, sizeof(struct slice_file), compare_files);
    return true;
}

bool slice_files_check(const struct slice_files *files, const char *folder, struct error *error)
{
    if (files->list.count == 0)
        return error_set(error, "%s: holds no .cflog files", folder);
    for (size_t i = 0; i < files->list.count; i++) {
        const struct slice_file *file = &files->list.items[i];
        if (file->number == SLICE_UNNUMBERED)
            return error_set(error, "%s: stray slice '%s'; slices are named 0.cflog, 1.cflog, ...",
                             folder, file->name);
        if (file->number < i)
            return error_set(error, "%s: '%s' and '%s' are the same slice", folder, file[-1].name,
                             file->name);
        if (file->number > i)
            return error_set(error, "%s: %zu.cflog is missing; the next slice is %s", folder, i,
                             file->name);
    }
    return true;
}

void slice_files_free(struct slice_files *files)
{
    for (size_t i = 0; i < files->list.count; i++)
        free(files->list.items[i].name);
    free(files->list.items);
    *files = (struct slice_files){0};
}
