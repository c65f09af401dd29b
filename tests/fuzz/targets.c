#include "tests/fuzz/targets.h"

#include <stdlib.h>

const struct fuzz_target fuzz_targets[] = {
    {"arguments", fuzz_arguments},
    {"armv8m", fuzz_armv8m},
    {"assembly", fuzz_assembly},
    {"gdb", fuzz_gdb},
    {"image", fuzz_image},
    {"log", fuzz_log},
    {"msp430", fuzz_msp430},
    {"recording", fuzz_recording},
    {"reports", fuzz_reports},
    {"scenario", fuzz_scenario},
    {"stimulus", fuzz_stimulus},
    {"subpaths", fuzz_subpaths},
    {0},
};

void fuzz_insist(bool holds, const char *promise)
{
    if (holds)
        return;
    fprintf(stderr, "broken: %s\n", promise);
    abort();
}

const struct session *fuzz_example(enum board_id board)
{
    static struct session *examples[BOARD_STM32L552 + 1];
    if (!examples[board]) {
        struct error error = {""};
        struct run_spec *spec = run_spec_create();
        if (run_spec_add_application(spec, board, "syringe", NULL, &error) &&
            run_spec_use_bundled_subpaths(spec, 4, &error))
            examples[board] = session_create(spec, &error);
        fuzz_insist(examples[board], error.message);
        run_spec_destroy(spec);
    }
    return examples[board];
}

enum board_id fuzz_board(size_t size)
{
    return size % 2 ? BOARD_STM32L552 : BOARD_ACFA;
}
