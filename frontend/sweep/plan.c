#include "frontend/sweep/plan.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "emu/core/names.h"
#include "frontend/cli/json_text.h"
#include "peripherals/outside/world.h"

enum { DEFAULT_UNSEEN_INPUTS = 3, FIRST_UNSEEN_SEED = 1, FIRST_LEARNT_SEED = 1001 };

struct planner {
    const struct sweep_request *request;
    struct sweep *sweep;
    struct error *error;
    ARRAY(char *) copies; /* what split words point into */
};

static bool split(struct planner *planner, const char *text, struct word_list *words)
{
    char *rest = memory_printf("%s", text);
    ARRAY_PUSH(planner->copies, rest);
    while (rest) {
        if (words->count == WORD_LIST_MAX)
            return error_set(planner->error, "a list holds at most %d items", WORD_LIST_MAX);
        words->words[words->count++] = strsep(&rest, ",");
    }
    return true;
}

static bool split_all(struct planner *planner, const struct word_list *lists,
                      struct word_list *words)
{
    words->count = 0;
    for (size_t i = 0; i < lists->count; i++)
        if (!split(planner, lists->words[i], words))
            return false;
    return true;
}

/* Sets bit i for each names[i] that the lists hold, and all bits if they are empty. */
static bool pick(struct planner *planner, const struct word_list *lists, const char *const *names,
                 const char *kind, unsigned *set)
{
    struct word_list words;
    if (!split_all(planner, lists, &words))
        return false;
    *set = words.count ? 0 : ~0U;
    for (size_t i = 0, index; i < words.count; i++) {
        if (!names_find(names, words.words[i], kind, &index, planner->error))
            return false;
        *set |= 1U << index;
    }
    return true;
}

static bool plan_slice_sizes(struct planner *planner)
{
    struct sweep *sweep = planner->sweep;
    struct word_list words;
    if (!split_all(planner, &planner->request->slice_sizes, &words))
        return false;
    if (words.count > SWEEP_MAX_SLICE_SIZES)
        return error_set(planner->error, "at most %d slice sizes", SWEEP_MAX_SLICE_SIZES);
    sweep->slice_sizes[0] = RUN_DEFAULT_SLICE_BYTES;
    sweep->slice_size_count = MAX(words.count, 1);
    for (size_t i = 0; i < words.count; i++) {
        uint64_t bytes;
        if (!text_parse_number(words.words[i], &bytes) || bytes > UINT32_MAX)
            return error_set(planner->error, "'%s' is not a slice size", words.words[i]);
        sweep->slice_sizes[i] = (uint32_t)bytes;
        for (size_t j = 0; j < i; j++)
            if (sweep->slice_sizes[j] == bytes)
                return error_set(planner->error, "the slice size %s is given twice",
                                 words.words[i]);
    }
    return true;
}

static bool add_input(struct planner *planner, struct subject *subject,
                      const struct run_flags *flags, const struct word_list *images,
                      struct input input)
{
    input.spec = run_spec_create();
    ARRAY_PUSH(subject->inputs, input);
    return run_flags_apply(flags, images, input.spec, planner->error);
}

static void add_seeded_inputs(struct subject *subject, uint64_t count, bool unseen)
{
    for (uint64_t i = 0; i < count; i++) {
        struct run_spec *spec = run_spec_copy(subject->inputs.items[0].spec);
        uint64_t seed = (unseen ? FIRST_UNSEEN_SEED : FIRST_LEARNT_SEED) + i;
        ARRAY_PUSH(subject->inputs, (struct input){spec, seed, .is_unseen = unseen});
    }
}

static bool add_other_inputs(struct planner *planner, struct subject *subject,
                             struct run_flags *flags, const struct word_list *images)
{
    const struct sweep_request *request = planner->request;
    bool has_sensor = subject->inputs.items[0].spec->application;
    uint64_t unseen = request->unseen;
    if (unseen == FLAG_UNSET)
        unseen = has_sensor && !request->unseen_stimuli.count ? DEFAULT_UNSEEN_INPUTS : 0;
    if (!has_sensor && (unseen || request->learn))
        return error_set(planner->error,
                         "%s has no sensor whose inputs could vary; give --sensor, "
                         "or other inputs with --unseen-stimulus",
                         subject->name);
    add_seeded_inputs(subject, request->learn, false);
    add_seeded_inputs(subject, unseen, true);

    for (size_t i = 0; i < request->unseen_stimuli.count; i++) {
        flags->stimuli = (struct word_list){1, {request->unseen_stimuli.words[i]}};
        if (!add_input(planner, subject, flags, images, (struct input){.is_unseen = true}))
            return false;
    }
    return true;
}

/* Now, so that a bad size or budget is one error and not a sweep of failed rows. */
static bool check_limits(struct planner *planner, enum board_id board)
{
    struct selection selection = planner->sweep->selection;
    for (size_t i = 0; i < planner->sweep->slice_size_count; i++) {
        selection.rules.slice_bytes = planner->sweep->slice_sizes[i];
        if (!selection_complete(&selection, board, planner->error))
            return false;
    }
    return true;
}

static bool add_subject(struct planner *planner, const char *name, struct run_flags flags,
                        const struct word_list *images)
{
    struct sweep *sweep = planner->sweep;
    ARRAY_PUSH(sweep->subjects, (struct subject){.name = memory_printf("%s", name)});
    struct subject *subject = &sweep->subjects.items[sweep->subjects.count - 1];
    text_make_printable(subject->name);
    if (!add_input(planner, subject, &flags, images, (struct input){0}))
        return false;
    subject->board = subject->inputs.items[0].spec->board;
    return check_limits(planner, subject->board) &&
           add_other_inputs(planner, subject, &flags, images);
}

static bool add_applications(struct planner *planner, unsigned boards)
{
    struct run_flags flags = planner->request->run;
    unsigned applications;
    if (!pick(planner, &planner->request->applications, application_names, "application",
              &applications))
        return false;
    for (flags.board = BOARD_ACFA; flags.board <= BOARD_STM32L552; flags.board++) {
        for (size_t i = 0; application_names[i]; i++) {
            flags.application = application_names[i];
            if ((boards >> (flags.board - BOARD_ACFA) & 1) && (applications >> i & 1) &&
                !add_subject(planner, flags.application, flags, &(struct word_list){0}))
                return false;
        }
    }
    return true;
}

/* A single board is that of images that do not name theirs. */
static bool add_images(struct planner *planner, const char *files, unsigned boards)
{
    struct run_flags flags = planner->request->run;
    flags.board = boards == 1 ? BOARD_ACFA : boards == 2 ? BOARD_STM32L552 : BOARD_UNKNOWN;
    struct word_list images = {0};
    if (access(files, F_OK) == 0)
        images.words[images.count++] = files;
    else if (!split(planner, files, &images))
        return false;
    const char *slash = strrchr(images.words[0], '/');
    return add_subject(planner, slash ? slash + 1 : images.words[0], flags, &images);
}

/* Keeps the order within a board. */
static void sort_by_board(struct sweep *sweep)
{
    struct subject *subjects = sweep->subjects.items;
    for (size_t i = 1; i < sweep->subjects.count; i++) {
        struct subject moved = subjects[i];
        size_t at = i;
        for (; at > 0 && subjects[at - 1].board > moved.board; at--)
            subjects[at] = subjects[at - 1];
        subjects[at] = moved;
    }
}

static bool plan(struct planner *planner, const struct word_list *images)
{
    const struct sweep_request *request = planner->request;
    unsigned boards;
    unsigned policies;
    if (!pick(planner, &request->boards, board_names, "board", &boards) ||
        !pick(planner, &request->policies, policy_names, "policy", &policies) ||
        !plan_slice_sizes(planner))
        return false;
    for (size_t i = 0; i < POLICY_COUNT; i++)
        planner->sweep->policies[i] = policies >> i & 1;

    if ((request->applications.count || !images->count) && !add_applications(planner, boards))
        return false;
    for (size_t i = 0; i < images->count; i++)
        if (!add_images(planner, images->words[i], boards))
            return false;
    sort_by_board(planner->sweep);
    return true;
}

bool sweep_plan(struct sweep *sweep, const struct sweep_request *request,
                const struct word_list *images, struct error *error)
{
    struct planner planner = {.request = request, .sweep = sweep, .error = error};
    bool ok = plan(&planner, images);
    for (size_t i = 0; i < planner.copies.count; i++)
        free(planner.copies.items[i]);
    free(planner.copies.items);
    return ok;
}
