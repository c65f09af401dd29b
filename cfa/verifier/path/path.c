#include "cfa/verifier/path.h"

#include <stdio.h>
#include <stdlib.h>

#include "cfa/verifier/path/walk.h"
#include "speccfa/entry.h"
#include "speccfa/expand.h"

/* As many frames as each board's RAM could hold. */
enum { ACFA_MOST_DEPTH = 0x6000 / 2, STM32L552_MOST_DEPTH = 160 * 1024 / 8 };

static size_t walk_bytes(const struct path *path)
{
    return sizeof(struct walk) + (path->most_depth + 1) * sizeof(struct frame);
}

struct path *path_create(const struct path_config *config, struct error *error)
{
    struct path *path = memory_new(1, sizeof *path);
    path->accept_resets = config->accept_resets;
    path->mend_errata = config->mend_errata;
    path->most_depth = config->board == BOARD_ACFA ? ACFA_MOST_DEPTH : STM32L552_MOST_DEPTH;
    path->walk = memory_new(1, walk_bytes(path));
    source_lines_load(&path->lines, config->image);

    path->graph = graph_create(config->image, config->board, error);
    bool ok = path->graph != NULL;
    for (size_t i = 0; ok && i < config->bound_count; i++)
        ok = bounds_add(path, config->bounds[i], error);
    if (!ok ||
        !moves_build(&path->moves, path->graph, path->bounds.loops, path->bounds.count, error)) {
        path_destroy(path);
        return NULL;
    }
    walk_restart(path);
    return path;
}

void path_destroy(struct path *path)
{
    if (!path)
        return;
    moves_free(&path->moves);
    graph_destroy(path->graph);
    source_lines_free(&path->lines);
    free(path->walk);
    free(path);
}

void path_map_state(struct path *path, struct state_map *map)
{
    state_map_add(map, path->walk, walk_bytes(path));
}

const struct source_lines *path_lines(const struct path *path)
{
    return &path->lines;
}

const struct graph *path_graph(const struct path *path)
{
    return path->graph;
}

static bool find_flaw(const struct path *path, enum flaw flaw)
{
    path->walk->flaw = flaw;
    return false;
}

static bool take_reset(const struct path *path)
{
    if (!path->accept_resets)
        return find_flaw(path, FLAW_RESET);
    walk_restart(path);
    return true;
}

/* The TCB is entered, and left, where the program stands. */
static bool take_tcb_record(const struct path *path, uint32_t entry)
{
    if (entry == ENTRY_RESET)
        return take_reset(path);
    bool resumes = entry_source(entry) == ENTRY_TCB_LAST;
    if (path->walk->place == path->moves.end ||
        walk_runs_through(path, resumes ? entry_destination(entry) : entry_source(entry)))
        return true;
    path->walk->bad_entry = entry;
    return find_flaw(path, resumes ? FLAW_WRONG_RESUME : FLAW_NO_EDGE);
}

/* A reset in the first cycle of a transfer's destination has already cleared PC. Such an entry is
 * the slice's last but for the reset's own, for which there may be no room. */
static bool is_cut_by_reset(const struct report *report, size_t index)
{
    if (entry_destination(report->entries[index]) != 0)
        return false;
    return index + 1 == report->count ? report->cause == REPORT_BOOT
                                      : report->entries[index + 1] == ENTRY_RESET;
}

static bool take_stretch(const struct path *path, const struct report *report,
                         const struct stretch *stretch)
{
    path->walk->position = stretch->position;
    if (stretch->kind == STRETCH_SUBPATH)
        return walk_repeats(path, stretch->entries, stretch->length, stretch->times);
    if (stretch->kind == STRETCH_RECORD)
        return take_tcb_record(path, *stretch->entries);
    size_t length = stretch->length;
    if (path->graph->board == BOARD_ACFA && is_cut_by_reset(report, stretch->position + length - 1))
        length--;
    size_t done;
    bool is_legal = walk_entries(path, stretch->entries, length, &done);
    path->walk->position += done;
    return is_legal;
}

/* The trigger leaves one entry free. Only an interrupt that has swallowed it can take that. */
static bool shows_lost_flush(const struct path *path, const struct report *report,
                             const struct stretch *last)
{
    return !path->mend_errata && report->count > 0 && last->kind == STRETCH_PLAIN &&
           report->count * sizeof *report->entries == report->slice_bytes &&
           path->walk->interrupted_at == path->walk->transfers;
}

static bool has_ended(const struct path *path)
{
    const struct graph *graph = path->graph;
    if (path->walk->place == path->moves.end)
        return true;
    /* An instruction at ER_max that is no transfer leaves no entry. */
    const struct block *last = graph_block_at(graph, graph->region_end);
    return last && (last->last != graph->region_end || last->flow == FLOW_ON) &&
           walk_runs_through(path, graph->region_end);
}

static bool judge(const struct path *path, const struct report *report, struct rejection *rejection)
{
    struct expander expander =
        expander_start(path->graph->board, report->subpaths, report->entries, report->count);
    struct stretch last = {0};
    struct error error;
    for (struct stretch stretch; expander_next(&expander, &stretch, &error); last = stretch)
        if (!take_stretch(path, report, &stretch))
            return false;
    if (expander.failed) {
        rejection->check = "log-format";
        snprintf(rejection->reason, sizeof rejection->reason, "report %u: %.900s", report->number,
                 error.message);
        return false;
    }

    if (shows_lost_flush(path, report, &last))
        return find_flaw(path, FLAW_LOST_TRANSFERS);
    if (report->cause == REPORT_BOOT && report->number > 0)
        return take_reset(path);
    return report->cause != REPORT_DONE || has_ended(path) || find_flaw(path, FLAW_EARLY_END);
}

bool path_judge(struct path *path, const struct report *report, struct rejection *rejection)
{
    struct walk *walk = path->walk;
    if (!walk->rejection.check && judge(path, report, &walk->rejection))
        return true;
    if (!walk->rejection.check)
        explain_flaw(path, report, &walk->rejection);
    *rejection = walk->rejection;
    return false;
}
