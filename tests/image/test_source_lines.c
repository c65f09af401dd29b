/* Source lines of MSP430 images from clang, whose two-byte addresses libdw cannot read unaided. */
#include "emu/image/source_lines.h"
#include "tests/support/test.h"

static void expect_line(const struct source_lines *lines, const char *function, uint32_t number)
{
    const struct symbol *symbol = image_find_symbol(lines->image, function);
    require(symbol, "no %s", function);
    const struct source_line *first = source_lines_at(lines, symbol->address);
    const struct source_line *last = source_lines_at(lines, symbol->address + symbol->size - 2);
    require(first && last, "%s has no lines", function);
    assert_string_equal(first->name, "two.c");
    assert_int_equal(first->number, number);
    assert_int_equal(last->number, number + 2);
}

TEST(each_version_of_dwarf_gives_the_lines)
{
    scratch_file("two.c", "volatile int sink;\n"
                          "void first(int n) {\n"
                          "    sink = n;\n"
                          "}\n"
                          "void second(int n) {\n"
                          "    sink = n; sink = 3; sink = 4; sink = 5; sink = 6; sink = 7;\n"
                          "}\n");
    scratch_file("two.ld", "SECTIONS { .bss 0x800 : { *(.bss*) } .text 0xe000 : { *(.text*) } }");
    for (int version = 2; version <= 5; version++) {
        shell_ok("clang --target=msp430 -gdwarf-%d -ffunction-sections -c two.c && "
                 "ld.lld -n -e first -T two.ld two.o -o two.elf",
                 version);
        struct image image = {0};
        struct error error;
        assert_ok(image_load(&image, scratch_path("two.elf"), &error), error);
        struct source_lines lines;
        source_lines_load(&lines, &image);
        expect_line(&lines, "first", 2);
        expect_line(&lines, "second", 5);
        source_lines_free(&lines);
        image_free(&image);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(each_version_of_dwarf_gives_the_lines)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
