/* The build and export commands. */
#include "emu/image/bundle.h"
#include "emu/image/image.h"
#include "tests/support/test.h"

static void load_bundled(struct image *image, const char *name)
{
    const struct bundle_file *file = bundle_find("%s", name);
    struct error error;
    require(file, "%s is not bundled", name);
    assert_ok(image_load_bytes(image, name, file->bytes, file->size, &error), error);
}

static void load_scratch(struct image *image, const char *name)
{
    struct error error;
    assert_ok(image_load(image, scratch_path(name), &error), error);
}

static void require_same_and_free(struct image *one, struct image *other, uint32_t start)
{
    enum { SIZE = 0x6000 };
    uint8_t *bytes = memory_new(2, SIZE);
    assert_true(image_read(one, start, bytes, SIZE));
    assert_true(image_read(other, start, bytes + SIZE, SIZE));
    assert_memory_equal(bytes, bytes + SIZE, SIZE);
    free(bytes);
    image_free(one);
    image_free(other);
}

static void require_refusal(const char *arguments, const char *message)
{
    struct outcome outcome = shell("cfasim %s", arguments);
    assert_int_equal(outcome.status, 2);
    assert_contains(outcome.err, message);
}

TEST(the_command_builds_what_the_ordinary_build_does)
{
    shell_ok("cp '%s/firmware/apps/gps.c' .", SOURCE_DIR);
    for (enum board_id board = BOARD_ACFA; board <= BOARD_STM32L552; board++) {
        shell_ok("cfasim build --board %s -O 2 gps.c", board_name(board));
        struct image built = {0};
        struct image bundled = {0};
        load_scratch(&built, "gps.elf");
        load_bundled(&bundled, format("%s/apps/gps-O2.elf", board_name(board)));
        require_same_and_free(&built, &bundled, board == BOARD_ACFA ? 0xa000 : 0x08040000);
    }
}

TEST(a_program_is_attested_as_built_and_as_exported)
{
    scratch_file("count.c", "volatile int n;\nint main(void) { while (n < 9) n++; }\n");
    const char *built = shell_ok("cfasim build count.c >&2 && cfasim run count.elf");
    assert_contains(built, "accepted");
    assert_string_equal(built, shell_ok("cfasim export count.elf --out fpga >&2 && cfasim run "
                                        "fpga/pmem.mem fpga/smem.mem --max-cycles 20000000"));
}

TEST(instrumented_assembly_is_taken_as_it_is)
{
    scratch_file("loop.c", "volatile int n;\nvoid application(void) { while (n < 9) n++; }\n");
    shell_ok("arm-none-eabi-gcc @'%s/firmware/runtime/stm32l552/compile.flags' -Os -S loop.c && "
             "cfasim instrument loop.s --out ready.s && cfasim build --board stm32l552 ready.s && "
             "cfasim build --board stm32l552 loop.c",
             SOURCE_DIR);
    struct image from_assembly = {0};
    struct image from_c = {0};
    load_scratch(&from_assembly, "ready.elf");
    load_scratch(&from_c, "loop.elf");
    require_same_and_free(&from_assembly, &from_c, 0x08040000);
}

TEST(odd_names_are_only_names_and_nothing_is_left_behind)
{
    scratch_file("-a b;$(c).c", "int main(void) { return 0; }\n");
    shell_ok("mkdir 'a tmp' && TMPDIR=\"$PWD/a tmp\" cfasim build -- '-a b;$(c).c' && "
             "test -s './-a b;$(c).elf' && rmdir 'a tmp'");
}

TEST(what_cannot_be_built_is_named)
{
    scratch_file("good.c", "void application(void) {}\n");
    scratch_file("bad.c", "void application(void)\n{\n    oops;\n}\n");
    scratch_file("big.c", "const char big[9000] = {1};\nvolatile int i;\n"
                          "void application(void) { i = big[i]; }\n");
    scratch_file("notes.txt", "");
    require_refusal("build bad.c", "bad.c:3");
    require_refusal("build big.c", "will not fit in region 'PROGRAM'");
    require_refusal("build missing.c", "missing.c: No such file");
    require_refusal("build notes.txt", "a source is C");
    require_refusal("build good.c --out ./good.c", "would replace");
    shell_ok("test ! -e bad.elf && test ! -e big.elf");

    struct outcome outcome = shell("PATH=/nowhere '%s/cfasim' build good.c", BUILD_DIR);
    assert_contains(outcome.err, "cannot run clang");
}

TEST(exported_memories_load_as_the_same_firmware)
{
    shell_ok("cfasim export --app geiger --out fpga");
    struct image exported = {0};
    struct image bundled = {0};
    load_scratch(&exported, "fpga/pmem.mem");
    load_scratch(&exported, "fpga/smem.mem");
    load_bundled(&bundled, "acfa/tcb.elf");
    load_bundled(&bundled, "acfa/apps/geiger.elf");
    require_same_and_free(&exported, &bundled, 0xa000);

    require_refusal("export", "either images or --app");
    require_refusal("export --app toaster", "no bundled application 'toaster'");
    require_refusal("export fpga/smem.mem", "nothing in program memory");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_command_builds_what_the_ordinary_build_does),
        cmocka_unit_test(a_program_is_attested_as_built_and_as_exported),
        cmocka_unit_test(instrumented_assembly_is_taken_as_it_is),
        cmocka_unit_test(odd_names_are_only_names_and_nothing_is_left_behind),
        cmocka_unit_test(what_cannot_be_built_is_named),
        cmocka_unit_test(exported_memories_load_as_the_same_firmware),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
