/* Replays the corpus: seeds of our own, and each input that a fuzzer has found a fault with. */
#include <glob.h>

#include "emu/core/file.h"
#include "tests/fuzz/targets.h"
#include "tests/support/test.h"

static size_t replay(const struct fuzz_target *target, const char *folder)
{
    glob_t found = {0};
    glob(format("%s/%s/*", folder, target->name), 0, NULL, &found);
    for (size_t i = 0; i < found.gl_pathc; i++) {
        struct error error;
        uint8_t *bytes;
        size_t size;
        assert_ok(file_read(found.gl_pathv[i], FILE_MAX_BYTES, &bytes, &size, &error), error);
        target->feed(bytes, size);
        free(bytes);
    }
    size_t count = found.gl_pathc;
    globfree(&found);
    return count;
}

TEST(every_target_survives_its_corpus)
{
    shell_ok(SOURCE_DIR "/tests/fuzz/make-seeds " BUILD_DIR " seeds");
    for (const struct fuzz_target *target = fuzz_targets; target->name; target++) {
        size_t count =
            replay(target, SOURCE_DIR "/tests/fuzz/corpus") + replay(target, scratch_path("seeds"));
        require(count > 0, "%s has no corpus", target->name);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(every_target_survives_its_corpus)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
