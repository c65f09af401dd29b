/* How the time and memory of each policy grow with the log. Each choice is made in a process of its
 * own, so that its peak memory can be read. */
#include <stdlib.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include "emu/core/random.h"
#include "speccfa/entry.h"
#include "speccfa/select/select.h"

enum { BLOCKS = 200, SMALL_LOG = 100000, LARGE_LOG = 10 * SMALL_LOG };

/* A walk through a made-up program, whose branches go their usual way 15 times in 16. */
static struct recording walk(enum board_id board, size_t length)
{
    uint64_t random = 1;
    uint32_t successors[BLOCKS][2];
    for (uint32_t i = 0; i < BLOCKS; i++) {
        successors[i][0] = i % 5 == 4 ? i - random_below(&random, 5) : i + 1;
        successors[i][1] = (i + 1 + random_below(&random, 8)) % BLOCKS;
    }
    struct recording recording = {.board = board};
    for (uint32_t block = 0; recording.transfers.count < length;) {
        uint32_t next = successors[block][random_below(&random, 16) == 0];
        uint32_t entry = board == BOARD_ACFA ? entry_make((uint16_t)(0xe108 + 16 * block),
                                                          (uint16_t)(0xe100 + 16 * next))
                                             : 0x8040200 + 16 * next;
        ARRAY_PUSH(recording.transfers, entry);
        block = next;
    }
    return recording;
}

struct cost {
    double seconds;
    double megabytes;
};

static struct cost measure(enum board_id board, enum policy policy, size_t length)
{
    pid_t child = fork();
    if (child == 0) {
        struct recording recording = walk(board, length);
        struct selection selection = selection_defaults(policy, 8);
        struct subpaths subpaths;
        struct error error;
        _exit(!select_subpaths(&selection, &recording, 1, &subpaths, &error) || !subpaths.count);
    }
    int status = 1;
    struct rusage usage = {0};
    if (child < 0 || wait4(child, &status, 0, &usage) < 0 || status != 0) {
        fprintf(stderr, "the policy %s failed\n", policy_names[policy]);
        exit(EXIT_FAILURE);
    }
    return (struct cost){(double)(usage.ru_utime.tv_sec + usage.ru_stime.tv_sec) +
                             (double)(usage.ru_utime.tv_usec + usage.ru_stime.tv_usec) / 1e6,
                         (double)usage.ru_maxrss / 1024};
}

int main(void)
{
    printf("Choosing 8 sub-paths, in CPU time\n");
    printf("%-10s %-9s %12s %12s %7s %9s\n", "board", "policy", "100k entries", "1M entries",
           "ratio", "memory");
    for (enum board_id board = BOARD_ACFA; board <= BOARD_STM32L552; board++) {
        for (enum policy policy = POLICY_TOP; policy <= POLICY_BEST; policy++) {
            if (policy == POLICY_STATIC)
                continue;
            struct cost small = measure(board, policy, SMALL_LOG);
            struct cost large = measure(board, policy, LARGE_LOG);
            printf("%-10s %-9s %10.2f s %10.2f s %7.1f %6.0f MB\n", board_name(board),
                   policy_names[policy], small.seconds, large.seconds,
                   large.seconds / small.seconds, large.megabytes);
        }
    }
    return 0;
}
