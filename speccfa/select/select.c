#include "speccfa/select/select.h"

#include "speccfa/select/policy.h"

const char *const policy_names[] = {"top", "minimize", "select", "static", "best", NULL};

struct selection selection_defaults(enum policy policy, uint32_t count)
{
    return (struct selection){.policy = policy,
                              .count = count,
                              .rules = {.slice_bytes = 256},
                              .threshold = SELECT_DEFAULT_THRESHOLD,
                              .effort = SELECT_DEFAULT_EFFORT};
}

bool selection_complete(struct selection *selection, enum board_id board, struct error *error)
{
    if (!log_rules_check(&selection->rules, board, error))
        return false;
    if (selection->count > SUBPATHS_MAX)
        return error_set(error, "a board takes at most %d sub-paths", SUBPATHS_MAX);

    uint32_t capacity = subpaths_capacity(board);
    if (selection->blockmem_bytes > capacity)
        return error_set(error, "BlockMem holds %u bytes on %s, not %u", capacity,
                         board_name(board), selection->blockmem_bytes);
    if (!selection->blockmem_bytes)
        selection->blockmem_bytes =
            selection->policy == POLICY_SELECT ? SELECT_DEFAULT_BLOCKMEM_BYTES : capacity;

    /* A match must lie within a slice, whose first entry no detector sees. */
    uint32_t longest = MIN(SUBPATH_MAX_LENGTH, selection->rules.slice_bytes / 4 - 1);
    longest = MIN(longest, selection->blockmem_bytes / 4);
    if (!selection->max_length || selection->max_length > longest)
        selection->max_length = longest;
    return true;
}

bool select_subpaths(const struct selection *selection, const struct recording *recordings,
                     size_t recording_count, struct subpaths *subpaths, struct error *error)
{
    if (selection->policy == POLICY_STATIC)
        return error_set(error, "the policy static works from firmware, not from logs");
    if (!recording_count)
        return error_set(error, "there is no log to learn from");

    struct problem problem = {*selection, recordings->board, recordings, recording_count, 0};
    for (size_t i = 0; i < recording_count; i++) {
        if (recordings[i].board != problem.board)
            return error_set(error, "the logs are of different boards, %s and %s",
                             board_name(problem.board), board_name(recordings[i].board));
        problem.transfers += recordings[i].transfers.count;
    }
    if (problem.transfers > CFLOG_MAX_ENTRIES)
        return error_set(error, "the logs hold over %d entries together", CFLOG_MAX_ENTRIES);
    if (!selection_complete(&problem.selection, problem.board, error))
        return false;

    struct choice choice = {0};
    if (selection->count && problem.transfers) {
        switch (selection->policy) {
        case POLICY_BEST: choose_best(&problem, &choice); break;
        case POLICY_MINIMIZE: choose_minimize(&problem, &choice); break;
        default: choose_top(&problem, &choice); break;
        }
    }
    choice_to_subpaths(&choice, subpaths);
    return true;
}
