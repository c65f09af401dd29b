#include "speccfa/select/trial.h"

#include <stdlib.h>

#include "speccfa/expand.h"

struct trial *trial_create(const struct problem *problem)
{
    struct trial *trial = memory_new(1, sizeof *trial);
    trial->problem = problem;
    trial->logs = memory_new(problem->recording_count, sizeof *trial->logs);
    return trial;
}

void trial_destroy(struct trial *trial)
{
    for (size_t i = 0; i < trial->problem->recording_count; i++)
        cflog_free(&trial->logs[i]);
    free(trial->logs);
    free(trial);
}

static bool is_feasible(const struct problem *problem, const struct choice *choice)
{
    for (uint32_t i = 0; i < choice->count; i++) {
        struct span path = choice->paths[i];
        if (path.length > problem->selection.max_length)
            return false;
        for (size_t at = 0; at < path.length; at++)
            if (!can_speculate_on(problem->board, path.entries[at]))
                return false;
    }
    return choice_bytes(choice) <= problem->selection.blockmem_bytes;
}

uint64_t trial_run(struct trial *trial, const struct choice *choice)
{
    const struct problem *problem = trial->problem;
    trial->runs++;
    if (!is_feasible(problem, choice))
        return COST_INFEASIBLE;
    choice_to_subpaths(choice, &trial->subpaths);
    uint64_t bytes = choice_bytes(choice);
    for (size_t i = 0; i < problem->recording_count; i++) {
        compress_apply(&problem->recordings[i], &trial->subpaths, &problem->selection.rules,
                       &trial->logs[i]);
        bytes += trial->logs[i].entries.count * sizeof(uint32_t);
    }
    return bytes;
}

bool trial_is_sound(const struct trial *trial)
{
    struct error ignored;
    for (size_t i = 0; i < trial->problem->recording_count; i++)
        if (!compress_check(&trial->problem->recordings[i], &trial->subpaths, &trial->logs[i],
                            &ignored))
            return false;
    return true;
}

static void add_tokens(struct tokens *tokens, const struct stretch *stretch, uint32_t recording,
                       uint32_t *position)
{
    uint32_t length = (uint32_t)stretch->length * stretch->times;
    if (stretch->kind == STRETCH_SUBPATH) {
        ARRAY_PUSH(tokens->list,
                   (struct token){recording, *position, length, (int32_t)stretch->subpath});
        *position += length;
    } else if (stretch->kind == STRETCH_PLAIN) {
        for (uint32_t i = 0; i < length; i++)
            ARRAY_PUSH(tokens->list, (struct token){recording, (*position)++, 1, NO_SUBPATH});
    }
}

void trial_tokens(const struct trial *trial, struct tokens *tokens)
{
    struct error ignored;
    tokens->list.count = 0;
    for (uint32_t recording = 0; recording < trial->problem->recording_count; recording++) {
        const struct cflog *log = &trial->logs[recording];
        uint32_t position = 0;
        for (size_t i = 0; i < log->slices.count; i++) {
            struct slice slice = cflog_slice(log, i);
            struct expander expander =
                expander_start(trial->problem->board, &trial->subpaths, slice.entries, slice.count);
            for (struct stretch stretch; expander_next(&expander, &stretch, &ignored);)
                add_tokens(tokens, &stretch, recording, &position);
        }
    }
}
