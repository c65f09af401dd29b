/* Files as people really save them read the same as tidy ones. */
#include "tests/support/test.h"

#define VECTOR(name) SOURCE_DIR "/traces/rtl-vectors/" name

struct form {
    const char *name;
    const char *filter;
};

/* What editors and other systems do to any text. */
static const struct form savings[] = {
    {"CRLF", "sed 's/$/\\r/'"},
    {"CR", "tr '\\n' '\\r'"},
    {"a byte-order mark", "{ printf '\\357\\273\\277'; cat; }"},
    {"UTF-16", "sed 's/$/\\r/' | iconv -f UTF-8 -t UTF-16"},
    {"UTF-16BE with a mark", "{ printf '\\376\\377'; iconv -f UTF-8 -t UTF-16BE; }"},
    {"UTF-16LE without a mark", "iconv -f UTF-8 -t UTF-16LE"},
    {"tabs", "sed 's/^/\\t/; /[\":]/!s/ /\\t/g'"},
    {"spaces for tabs", "expand"},
    {"blank lines", "sed 's/^/\\n \\n/'"},
    {"trailing spaces", "sed 's/$/ \\t /'"},
    {"no final newline", "head -c -1"},
    {"upper case", "sed '/\"/!s/.*/\\U&/'"},
};

/* What spreadsheets and scripts do to words and numbers. */
static const struct form spellings[] = {
    {"0x", "sed -E 's/(^| )([0-9a-f]{7,8}|[0-9a-f]{4}|[0-9a-f]{2})\\b/\\10x\\2/g; s/  0x/  /'"},
    {"commas", "sed 's/ \\+/, /g; s/$/,/'"},
    {"quotes", "sed -E 's/[^ ]+/\"&\"/g'"},
    {"a list", "sed -E \"s/[^ ]+/'&',/g; s/.*/[&]/\""},
};

/* `original` is a file or a folder of files. The command finds it, or its copy, in $F. */
static void check_forms(const struct form *forms, size_t count, const char *original,
                        const char *command)
{
    const char *expected = shell_ok("F='%s'; %s", original, command);
    const char *copy = format("naïve copy/%s", strrchr(original, '/') + 1);
    for (size_t i = 0; i < count; i++) {
        struct outcome outcome = shell(
            "rm -rf 'naïve copy'; mkdir 'naïve copy'; F='%s'; cp -r '%s' \"$F\";"
            "find \"$F\" -type f | while read -r f; do cat \"$f\" | %s >new; mv new \"$f\"; done;"
            "%s",
            copy, original, forms[i].filter, command);
        require(outcome.status == 0 && strcmp(outcome.out, expected) == 0, "%s with %s:\n%.400s%s",
                original, forms[i].name, outcome.out, outcome.err);
    }
}

static void check_savings(const char *original, const char *command)
{
    check_forms(savings, COUNT_OF(savings), original, command);
}

static void check_all(const char *original, const char *command)
{
    check_savings(original, command);
    check_forms(spellings, COUNT_OF(spellings), original, command);
}

TEST(logs)
{
    check_all(VECTOR("spec-7/expected"),
              "cfasim expand \"$F\" --subpaths " VECTOR("spec-7/subpaths.txt"));
    shell_ok("mkdir arm; printf '8040200\\n8040238\\n' >arm/0.cflog");
    check_all(scratch_path("arm"), "cfasim expand \"$F\"");
}

TEST(subpaths)
{
    check_all(VECTOR("spec-7/subpaths.txt"),
              "cfasim expand " VECTOR("spec-7/expected") " --subpaths \"$F\"");
}

TEST(stimuli)
{
    check_all(VECTOR("periph-1/stimulus.txt"),
              "cfasim run " VECTOR("periph-1/image.hex") " --stimulus \"$F\" --trace -");
    const char *command =
        "cfasim run --app ultrasonic --slice-bytes 4096 --stimulus \"$F\" | grep 'distance 3'";
    check_all(scratch_file("far.txt", "version 1\nset distance 350\n"), command);
}

TEST(scenarios)
{
    check_savings(SOURCE_DIR "/traces/attacks/write-cflog.scenario",
                  "cfasim attack \"$F\" --board acfa --json | grep -e '\"cycles' -e '\"detected'");
}

#define TRACE_OF(images) "cfasim run " images " --trace - | grep '^[0-9]'"

/* The same bytes in each text format. */
static void convert_vector(void)
{
    shell_ok("objcopy -I ihex -O binary " VECTOR("isa-1/image.hex") " rom.bin");
    shell_ok("words() { od -An -v -tx2 -w2 -j$1 -N$2 rom.bin | tr -d ' '; };"
             "words 0 16384 >smem.mem; { echo '// program'; echo @0; words 16384 8192; } >pmem.mem;"
             "{ echo @a000; od -An -v -tx1 rom.bin | cut -c2-; echo q; } >ti.txt;"
             "{ echo 'a.elf:     file format elf32-msp430'; echo 'Disassembly of section .text:';"
             "  od -An -v -tx1 -w4 rom.bin | awk '{ printf \"    %%x:\\t%%s \\tword\\n\","
             "                                      40956 + 4 * NR, substr($0, 2) }'; } >a.lst");
}

TEST(text_images)
{
    convert_vector();
    const char *expected = shell_ok("gzip -dc " VECTOR("isa-1/trace.txt.gz"));
    assert_string_equal(shell_ok(TRACE_OF("ti.txt")), expected);
    assert_string_equal(shell_ok(TRACE_OF("a.lst")), expected);
    assert_string_equal(shell_ok(TRACE_OF("smem.mem pmem.mem")), expected);

    check_savings(VECTOR("isa-1/image.hex"), TRACE_OF("\"$F\""));
    check_all(scratch_path("ti.txt"), TRACE_OF("\"$F\""));
    check_savings(scratch_path("a.lst"), TRACE_OF("\"$F\""));
    check_all(scratch_path("pmem.mem"), TRACE_OF("smem.mem \"$F\""));
}

TEST(log_folders_are_read_in_numeric_order)
{
    shell_ok("mkdir order; for i in $(seq 0 11); do echo $((8040200 + i)) >order/$i.cflog; done;"
             "touch order/notes.txt order/._0.cflog");
    assert_string_equal(shell_ok("cfasim expand order"), shell_ok("seq 8040200 8040211"));
    assert_contains(shell("touch 'order/3 (copy).cflog'; cfasim expand order").err,
                    "stray slice '3 (copy).cflog'");
    assert_contains(shell("mv order/*copy* order/03.cflog; cfasim expand order").err, "same slice");
    assert_contains(shell("rm order/*3.cflog; cfasim expand order").err, "3.cflog is missing");
}

TEST(an_ambiguous_file_gets_its_cause_named)
{
    assert_contains(shell("echo 4303 >rom.mem; cfasim run rom.mem").err, "pmem");
    assert_contains(shell("echo e13c e132 >pairs; cfasim run --app gps --subpaths pairs").err,
                    "pairs:1: 'e13c' is one address");
    shell_ok("cp -r " VECTOR("spec-7/expected") " mixed; echo 8040200 >mixed/1.cflog");
    assert_contains(shell("cfasim expand mixed").err,
                    "1.cflog: a slice from stm32l552 in a log from acfa");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(logs),
        cmocka_unit_test(subpaths),
        cmocka_unit_test(stimuli),
        cmocka_unit_test(scenarios),
        cmocka_unit_test(text_images),
        cmocka_unit_test(log_folders_are_read_in_numeric_order),
        cmocka_unit_test(an_ambiguous_file_gets_its_cause_named),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
