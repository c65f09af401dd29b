/* From a loop bound as a user writes it to the loops that it means. */
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "cfa/verifier/path/walk.h"
#include "emu/core/text.h"

bool loop_bound_parse(const char *text, struct loop_bound *bound, struct error *error)
{
    const char *sign = strrchr(text, '=');
    size_t length = sign ? (size_t)(sign - text) : 0;
    while (length && text[length - 1] == ' ')
        length--;
    if (length == 0 || length >= sizeof bound->place ||
        !text_parse_number(sign + 1 + strspn(sign + 1, " "), &bound->limit))
        return error_set(
            error, "'%.200s' is no loop bound: write FUNCTION=N, FILE:LINE=N or ADDRESS=N", text);
    snprintf(bound->place, sizeof bound->place, "%.*s", (int)length, text);
    return true;
}

/* Of the loops that have code of the line, those that have no such loop inside them. */
static bool choose_by_line(const struct path *path, const char *file, uint64_t number,
                           bool *is_chosen, struct error *error)
{
    const struct graph *graph = path->graph;
    bool has_code = false;
    for (size_t i = 0; i < graph->instructions.count; i++) {
        uint32_t address = graph->instructions.items[i];
        const struct source_line *line = source_lines_at(&path->lines, address);
        if (!line || line->number != number || !source_line_is_in(line, file))
            continue;
        has_code = true;
        const struct block *block = graph_block_at(graph, address);
        if (block && block->loop != GRAPH_NONE)
            is_chosen[block->loop] = true;
    }
    /* Inner loops come first. */
    for (uint32_t loop = 0; loop < graph->loops.count; loop++)
        for (uint32_t around = graph->loops.items[loop].parent;
             is_chosen[loop] && around != GRAPH_NONE; around = graph->loops.items[around].parent)
            is_chosen[around] = false;
    return has_code || error_set(error, path->lines.rows.count ? "no code comes from that line"
                                                               : "the image has no source lines");
}

static bool choose_by_address(const struct graph *graph, uint64_t address, bool is_function,
                              bool *is_chosen, struct error *error)
{
    const struct block *block =
        address <= UINT32_MAX ? graph_block_at(graph, (uint32_t)address) : NULL;
    if (!block)
        return error_set(error, "the program has no code at 0x%" PRIx64, address);
    if (!is_function && block->loop != GRAPH_NONE)
        is_chosen[block->loop] = true;
    for (size_t i = 0; is_function && i < graph->loops.count; i++) {
        const struct loop *loop = &graph->loops.items[i];
        is_chosen[i] = loop->parent == GRAPH_NONE &&
                       graph->blocks.items[loop->header].function == block->function;
    }
    return true;
}

/* Cuts up `place`. */
static bool choose_loops(const struct path *path, char *place, bool *is_chosen, struct error *error)
{
    uint64_t number = 0;
    if (text_parse_number(place, &number))
        return choose_by_address(path->graph, number, false, is_chosen, error);
    char *sign = strrchr(place, ':') ? strrchr(place, ':') : strrchr(place, '+');
    if (sign && !text_parse_number(sign + 1, &number))
        return error_set(error, "'%s' is not a number", sign + 1);
    bool is_line = sign && *sign == ':';
    if (sign)
        *sign = '\0';
    if (is_line)
        return choose_by_line(path, place, number, is_chosen, error);

    const struct symbol *symbol = image_find_symbol(path->graph->image, place);
    if (!symbol)
        return error_set(error, "there is no such symbol; for an inlined function, give FILE:LINE");
    return choose_by_address(path->graph, symbol->address + number, symbol->is_function && !sign,
                             is_chosen, error);
}

static bool watch_loops(struct path *path, const bool *is_chosen, uint64_t limit,
                        struct error *error)
{
    struct bounds *bounds = &path->bounds;
    size_t count_before = bounds->count;
    for (uint32_t loop = 0; loop < path->graph->loops.count; loop++) {
        if (!is_chosen[loop])
            continue;
        if (bounds->count == MOVES_MAX_WATCHED)
            return error_set(error, "at most %d loops can be bounded", MOVES_MAX_WATCHED);
        bounds->loops[bounds->count] = loop;
        bounds->limits[bounds->count++] = limit;
    }
    return bounds->count > count_before || error_set(error, "there is no loop there");
}

bool bounds_add(struct path *path, const char *text, struct error *error)
{
    struct loop_bound bound;
    if (!loop_bound_parse(text, &bound, error))
        return false;
    struct loop_bound scratch = bound;
    bool *is_chosen = memory_new(path->graph->loops.count + 1, sizeof *is_chosen);
    bool ok = choose_loops(path, scratch.place, is_chosen, error) &&
              watch_loops(path, is_chosen, bound.limit, error);
    free(is_chosen);
    return ok || error_prefix(error, "the loop bound at %s", bound.place);
}
