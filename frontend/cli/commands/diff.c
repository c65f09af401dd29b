#include "cfa/log/cflog.h"
#include "cfa/log/writer.h"
#include "frontend/cli/command.h"

struct side {
    const char *path;
    struct cflog log;
};

static void print_entry(const struct side *side, size_t number, size_t index)
{
    printf("  %s: ", side->path);
    if (number >= side->log.slices.count) {
        puts("no such slice");
        return;
    }
    struct slice slice = cflog_slice(&side->log, number);
    puts(index < slice.count ? entry_format(side->log.board, slice.entries[index]).text
                             : "the slice has ended");
}

/* False if the slices are equal. */
static bool find_difference(struct slice first, struct slice second, size_t *index)
{
    *index = 0;
    while (*index < MIN(first.count, second.count) &&
           first.entries[*index] == second.entries[*index])
        ++*index;
    return *index < MAX(first.count, second.count);
}

static enum exit_status compare(const struct side *first, const struct side *second)
{
    size_t shared = MIN(first->log.slices.count, second->log.slices.count);
    size_t number = 0;
    size_t index = 0;
    while (number < shared && !find_difference(cflog_slice(&first->log, number),
                                               cflog_slice(&second->log, number), &index))
        number++;

    if (number == MAX(first->log.slices.count, second->log.slices.count)) {
        printf("identical: %zu entries in %zu slices\n", first->log.entries.count, number);
        return EXIT_OK;
    }
    index = number < shared ? index : 0;
    printf("slice %zu, entry %zu:\n", number, index + 1);
    print_entry(first, number, index);
    print_entry(second, number, index);
    return EXIT_NEGATIVE;
}

static enum exit_status diff(void *settings, const struct word_list *folders, struct error *error)
{
    (void)settings;
    struct side first = {.path = folders->words[0]};
    struct side second = {.path = folders->words[1]};
    bool loaded =
        cflog_load(&first.log, first.path, error) && cflog_load(&second.log, second.path, error);
    enum exit_status status = loaded ? compare(&first, &second) : EXIT_BAD_INPUT;
    cflog_free(&first.log);
    cflog_free(&second.log);
    return status;
}

const struct command command_diff = {
    .name = "diff",
    .operands = "LOGDIR LOGDIR",
    .summary = "Show the first difference between two logs",
    .example = "cfasim diff logs logs-from-the-fpga",
    .least_operands = 2,
    .most_operands = 2,
    .run = diff,
};
