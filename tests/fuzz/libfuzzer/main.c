/* libFuzzer's entry points. The environment variable FUZZ_TARGET names the target. */
#include <stdlib.h>
#include <string.h>

#include "tests/fuzz/targets.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static const struct fuzz_target *target = fuzz_targets;
    const char *name = getenv("FUZZ_TARGET");
    while (name && target->name && strcmp(target->name, name) != 0)
        target++;
    fuzz_insist(name && target->name, "FUZZ_TARGET names a target of tests/fuzz/targets.c");
    target->feed(data, size);
    return 0;
}
