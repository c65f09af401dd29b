#include "tests/support/test.h"

#include "emu/core/names.h"
#include "emu/core/text.h"

static const char *words_of(const char *bytes, size_t size)
{
    struct text text;
    struct error error;
    assert_ok(text_from_bytes(&text, "input", bytes, size, &error), error);
    const char *joined = "";
    for (char *line; (line = text_next_line(&text));) {
        text_strip_comment(line);
        for (char *word; (word = text_next_word(&line));)
            joined = format("%s%u:%s ", joined, text.line, word);
    }
    text_close(&text);
    return joined;
}

#define WORDS_OF(literal) words_of(literal, sizeof(literal) - 1)

TEST(reads_the_same_however_it_was_saved)
{
    const char *expected = "1:x 1:y 3:z ";
    assert_string_equal(WORDS_OF("x y\n\nz\n"), expected);
    assert_string_equal(WORDS_OF("\xef\xbb\xbfx\ty  \r\n \r\nz"), expected);
    assert_string_equal(WORDS_OF("\"x\",\"y\"\r\rz # comment\r\x1a"), expected);
    assert_string_equal(WORDS_OF("\xff\xfex\0 \0y\0\n\0\n\0z\0"), expected);
    assert_string_equal(WORDS_OF("\0x\0\xa0\0y\0\n\0\n\0z"), expected);
}

TEST(refuses_binary_files)
{
    struct text text;
    struct error error;
    assert_false(text_from_bytes(&text, "blob", "ab\0cd", 5, &error));
    assert_contains(error.message, "blob: not a text file");
}

TEST(parses_numbers_without_overflow)
{
    uint32_t word;
    uint64_t number;
    assert_true(text_parse_hex("0XE0a0", &word) && word == 0xe0a0);
    assert_false(text_parse_hex("100000000", &word));
    assert_false(text_parse_hex("0x", &word));
    assert_true(text_parse_number("1_000", &number) && number == 1000);
    assert_false(text_parse_number("18446744073709551616", &number));
    assert_false(text_parse_number("-1", &number));
    assert_false(text_parse_number("1e3", &number));
}

TEST(takes_hex_and_quoted_bytes)
{
    char source[] = "0x41, 4243 \"a#\\n\\x00\\\"\" ff";
    char unclosed[] = "\"abc";
    char *line = source;
    uint8_t *bytes;
    size_t count;
    struct error error;
    text_strip_comment(line);
    assert_ok(text_take_bytes(&line, &bytes, &count, &error), error);
    assert_int_equal(count, 9);
    assert_memory_equal(bytes, "ABCa#\n\0\"\xff", 9);
    line = unclosed;
    assert_false(text_take_bytes(&line, &bytes, &count, &error));
    assert_contains(error.message, "closing quote");
}

TEST(suggests_the_nearest_name)
{
    const char *const names[] = {"geiger", "gps", "temperature", NULL};
    size_t index;
    struct error error;
    assert_true(names_find(names, "GPS", "application", &index, &error) && index == 1);
    assert_string_equal(names_closest(names, "gieger"), "geiger");
    assert_string_equal(names_closest(names, "temp"), "temperature");
    assert_false(names_find(names, "toaster", "application", &index, &error));
    assert_contains(error.message, "choose from geiger, gps, temperature");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(reads_the_same_however_it_was_saved),
        cmocka_unit_test(refuses_binary_files),
        cmocka_unit_test(parses_numbers_without_overflow),
        cmocka_unit_test(takes_hex_and_quoted_bytes),
        cmocka_unit_test(suggests_the_nearest_name),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
