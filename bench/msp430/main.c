/* The acfa board beside mspdebug's simulator, on one image. Both are whole processes, run in turn,
 * and each is given its best CPU time. */
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include "emu/core/memory.h"

#define CFASIM_RUN (BUILD_DIR "/cfasim"), "run", "crc-sort.hex"

enum { ROUNDS = 7, EXIT_OUT_OF_CYCLES = 3 };

struct contender {
    const char *name;
    const char *arguments[12];
    int status;
    double target;
    double seconds;
    double megabytes;
};

static void run(struct contender *contender)
{
    pid_t child = fork();
    if (child == 0) {
        int nowhere = open("/dev/null", O_WRONLY);
        dup2(nowhere, STDOUT_FILENO);
        dup2(nowhere, STDERR_FILENO);
        if (chdir(SOURCE_DIR "/bench/msp430") == 0)
            execvp(contender->arguments[0], (char *const *)contender->arguments);
        _exit(127);
    }
    int status = 0;
    struct rusage usage = {0};
    if (child < 0 || wait4(child, &status, 0, &usage) < 0 || !WIFEXITED(status) ||
        WEXITSTATUS(status) != contender->status) {
        fprintf(stderr, "%s failed\n", contender->name);
        exit(EXIT_FAILURE);
    }
    double seconds = (double)(usage.ru_utime.tv_sec + usage.ru_stime.tv_sec) +
                     (double)(usage.ru_utime.tv_usec + usage.ru_stime.tv_usec) / 1e6;
    contender->seconds = contender->seconds > 0 ? MIN(contender->seconds, seconds) : seconds;
    contender->megabytes = (double)usage.ru_maxrss / 1024;
}

int main(void)
{
    struct contender contenders[] = {
        {.name = "mspdebug sim",
         .arguments = {"mspdebug", "-q", "sim", "prog crc-sort.hex", "reset", "setbreak 0xe1e6",
                       "run"}},
        {"cfasim", {CFASIM_RUN}, .target = 10},
        {"cfasim, 8 sub-paths", {CFASIM_RUN, "--subpaths", "subpaths.txt"}, .target = 6},
    };
    for (int round = 0; round < ROUNDS; round++)
        for (size_t i = 0; i < COUNT_OF(contenders); i++)
            run(&contenders[i]);

    printf("MSP430: crc-sort.hex, with all monitors, the audit and 256-byte slices\n");
    for (size_t i = 0; i < COUNT_OF(contenders); i++) {
        const struct contender *contender = &contenders[i];
        printf("  %-20s %6.3f s %5.1f MB", contender->name, contender->seconds,
               contender->megabytes);
        if (i > 0)
            printf(" %5.1f times as fast (target %.0f)", contenders[0].seconds / contender->seconds,
                   contender->target);
        putchar('\n');
    }

    /* endless.txt turns the outer loop's JNZ into a JMP. */
    struct contender endless = {
        .name = "the same, for 10^9 cycles",
        .arguments = {CFASIM_RUN, "endless.txt", "--subpaths", "subpaths.txt", "--max-cycles",
                      "1000000000"},
        .status = EXIT_OUT_OF_CYCLES,
    };
    run(&endless);
    printf("  %s: %.1f MB (target 32)\n\n", endless.name, endless.megabytes);
    return 0;
}
