/* --screenshot, without a display: the picture, its layout, and bad input. */
#include <arpa/inet.h>
#include <stdio.h>

#include "tests/gui/desktop.h"

static void shoot(const char *arguments)
{
    shell_ok("cfasim gui --screenshot shot.png --transcript shot.txt %s", arguments);
    screen_read(&shown, scratch_path("shot.txt"));
}

static void expect_png(int width, int height)
{
    const char *png = read_text(scratch_path("shot.png"));
    assert_memory_equal(png, "\x89PNG\r\n\x1a\n\0\0\0\rIHDR", 16);
    const uint32_t size[] = {htonl((uint32_t)width), htonl((uint32_t)height)};
    assert_memory_equal(png + 16, size, sizeof size);
}

static bool overlap(const struct item *a, const struct item *b)
{
    return a->x < b->x + b->width && b->x < a->x + a->width && a->y < b->y + b->height &&
           b->y < a->y + a->height;
}

static void expect_no_text_over_text(const char *arguments)
{
    const struct item *items = shown.items.items;
    for (size_t i = 0; i < shown.items.count; i++)
        for (size_t j = 0; j < i; j++)
            require(!items[i].is_text || !items[j].is_text || !overlap(&items[i], &items[j]),
                    "%s: '%s' lies over '%s'", arguments, items[i].text, items[j].text);
}

TEST(a_screenshot_is_the_same_each_time)
{
    shoot("--app mouse --keys t*9");
    expect_png(1280, 720);
    shell_ok("cfasim gui --app mouse --keys t*9 --screenshot - | cmp - shot.png");
    shoot("--size 1920x1080");
    expect_png(1920, 1080);
    screen_expect(&shown, "Applications", "ultrasonic");
}

TEST(each_application_shows_its_result_and_nothing_is_crowded)
{
    static const struct {
        const char *arguments, *result;
    } cases[] = {
        {"--app ultrasonic --set distance=100 --keys end", "STOP"},
        {"--app temperature --set temperature=35 --board stm32l552 --keys end", "TOO HOT"},
        {"--app syringe --first 8 --size 1920x1080 --keys end", "80 µl delivered"},
        {"--app geiger --set rate=9000 --zoom 175 --keys 'end 4'", "DANGER"},
        {"--app mouse --first 8 --size 1024x768 --keys end", "* 1 click"},
        {"--app gps --first 8 --board stm32l552 --dark --keys end", "8 sats, 0 bad"},
    };
    static const char *const never_cut[] = {"Title", "Controls", "Registers", "BlockMem",
                                            "Verifier"};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        shoot(format(FEW_SLICES " %s", cases[i].arguments));
        screen_expect(&shown, "Board", cases[i].result);
        screen_expect(&shown, "Verifier", "Accepted");
        expect_no_text_over_text(cases[i].arguments);
        for (size_t j = 0; j < COUNT_OF(never_cut); j++)
            require(!screen_find(&shown, never_cut[j], "*…"), "%s: text is cut in\n%s",
                    cases[i].arguments, screen_section(&shown, never_cut[j]));
    }
}

TEST(ones_own_program_shows_its_source)
{
    scratch_file("my own é.c", "volatile int total;\n"
                               "void application(void)\n"
                               "{\n"
                               "    for (int i = 0; i < 5; i++)\n"
                               "        total += i; /* größer */\n"
                               "}\n");
    shell_ok("cfasim build 'my own é.c' --out own.elf");
    shoot("own.elf --keys i");
    screen_expect(&shown, "Title", "own.elf");
    screen_expect(&shown, "Source", "total += i; /* größer */");
    screen_expect(&shown, "Board", "No sensor*");

    shell_ok("rm 'my own é.c'");
    shoot("own.elf --keys i");
    screen_expect(&shown, "Source", "Cannot read*");
}

TEST(bad_input_is_named_and_leaves_no_file)
{
    static const char *const cases[][2] = {
        {"--size 12x720", "expected WIDTHxHEIGHT"},
        {"--app sirynge", "syringe"},
        {"--attack rop-chian", "rop-chain"},
        {"missing.elf", "missing.elf"},
        {"--keys m", "no key 'm' in the picker"},
        {"--app gps --keys m*many", "'many' is not a count"},
        {"--app gps --keys n", "Select entries"},
        {"--font no-font.ttf", "no-font.ttf: cannot use it as a font"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        struct outcome outcome = shell("cfasim gui --screenshot bad.png %s", cases[i][0]);
        assert_int_equal(outcome.status, 2);
        assert_contains(outcome.err, cases[i][1]);
    }
    shell_ok("test ! -e bad.png");

    struct outcome outcome = shell("cfasim gui");
    assert_int_equal(outcome.status, 2);
    assert_contains(outcome.err, "--screenshot needs no");
}

TEST(the_other_commands_do_not_load_sdl)
{
    const char *libraries = shell_ok("ldd \"$(command -v cfasim)\"");
    assert_contains(libraries, "libc.so");
    assert_null(strstr(libraries, "SDL"));
}

int main(void)
{
    desktop_isolate();
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_screenshot_is_the_same_each_time),
        cmocka_unit_test(each_application_shows_its_result_and_nothing_is_crowded),
        cmocka_unit_test(ones_own_program_shows_its_source),
        cmocka_unit_test(bad_input_is_named_and_leaves_no_file),
        cmocka_unit_test(the_other_commands_do_not_load_sdl),
    };
    return cmocka_run_group_tests(tests, NULL, window_discard);
}
