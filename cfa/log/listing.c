#include "cfa/log/listing.h"

#include "cfa/log/writer.h"
#include "speccfa/entry.h"
#include "speccfa/expand.h"

static void start_row(const struct listing *listing, size_t index, uint32_t entry)
{
    fprintf(listing->stream, "%4zu  %8s  ", index + 1, entry_format(listing->board, entry).text);
}

static void print_transfer(const struct listing *listing, size_t index, uint32_t entry)
{
    const struct source_lines *lines = listing->lines;
    start_row(listing, index, entry);
    if (listing->board == BOARD_ACFA) {
        fprintf(listing->stream, "%s ", source_lines_describe(lines, entry_source(entry)).text);
        entry = entry_destination(entry);
    }
    if (entry == ENTRY_LAST_RETURN)
        fputs("return to the Secure world\n", listing->stream);
    else
        fprintf(listing->stream, "-> %s\n", source_lines_describe(lines, entry).text);
}

static const char *describe_record(uint32_t entry)
{
    if (entry == ENTRY_RESET)
        return "reset";
    return entry_source(entry) == ENTRY_TCB_LAST ? "return from the TCB" : "entry to the TCB";
}

static void print_stretch(const struct listing *listing, const struct expander *expander,
                          const struct stretch *stretch)
{
    size_t first = stretch->position;
    for (size_t i = first; i < expander->position; i++) {
        if (stretch->kind == STRETCH_PLAIN) {
            print_transfer(listing, i, expander->entries[i]);
            continue;
        }
        start_row(listing, i, expander->entries[i]);
        if (stretch->kind == STRETCH_RECORD)
            fprintf(listing->stream, "%s\n", describe_record(expander->entries[i]));
        else if (i == first)
            fprintf(listing->stream, "sub-path %u\n", stretch->subpath + 1);
        else
            fprintf(listing->stream, "%u times in all\n", stretch->times);
    }
}

void listing_print_slice(const struct listing *listing, struct slice slice)
{
    struct expander expander =
        expander_start(listing->board, listing->subpaths, slice.entries, slice.count);
    while (expander.position < expander.count) {
        struct stretch stretch;
        struct error error;
        size_t position = expander.position;
        if (expander_next(&expander, &stretch, &error)) {
            print_stretch(listing, &expander, &stretch);
        } else {
            start_row(listing, position, slice.entries[position]);
            fprintf(listing->stream, "%s\n", error.message);
            expander.position = position + 1;
            expander.failed = false;
        }
    }
}

void listing_print_subpath(const struct listing *listing, size_t index)
{
    const struct subpath *subpath = &listing->subpaths->paths[index];
    for (size_t i = 0; i < subpath->length; i++)
        print_transfer(listing, i, subpath->entries[i]);
}
