/* Works the real window with keys and clicks, and checks what it shows against `cfasim run`. */
#include <jansson.h>
#include <stdio.h>

#include "cfa/log/cflog.h"
#include "tests/gui/desktop.h"

static const char *const boards[] = {"acfa", "stm32l552"};

#define HEX "[0-9a-f]"
#define ENTRY HEX HEX HEX HEX HEX HEX HEX HEX

static uint64_t run_figure(const char *arguments, const char *key)
{
    json_t *summary = json_loads(shell_ok("cfasim run --json %s", arguments), 0, NULL);
    require(json_is_integer(json_object_get(summary, key)), "the summary has no %s", key);
    uint64_t figure = (uint64_t)json_integer_value(json_object_get(summary, key));
    json_decref(summary);
    return figure;
}

static void expect(const char *section, const char *pattern)
{
    screen_expect(&shown, section, pattern);
}

static void expect_no(const char *section, const char *pattern)
{
    require(!screen_find(&shown, section, pattern), "%s has '%s'", section, pattern);
}

static uint64_t instructions(void)
{
    return screen_number(&shown, "Status", "* instructions *");
}

/* The figure that follows a label in the verifier's panel, after the time. */
static uint64_t bytes_beside(const char *label)
{
    return item_number(screen_expect(&shown, "Verifier", label) + 2);
}

/* All that belongs to the moment. The marks on registers do not: they tell how it was reached. */
static const char *moment(void)
{
    const char *text = screen_expect(&shown, "Status", "* instructions *")->text;
    for (size_t i = 0; i < shown.items.count; i++)
        if (strcmp(shown.items.items[i].section, "Registers") == 0 && shown.items.items[i].is_text)
            text = format("%s %s", text, shown.items.items[i].text);
    static const char *const panels[] = {"Source",   "Disassembly", "Control flow", "CFLog",
                                         "BlockMem", "Board",       "Verifier"};
    for (size_t i = 0; i < COUNT_OF(panels); i++)
        text = format("%s\n%s", text, screen_section(&shown, panels[i]));
    return text;
}

TEST(the_picker_opens_programs_on_either_board)
{
    window_open(FEW_SLICES);
    expect("Attacks", "rop-chain");
    click("Choices", "4");
    click("Applications", "syringe");
    expect("Title", "syringe");
    expect("Title", "on acfa");
    expect("Source", "syringe.c:*");
    expect("BlockMem", "detector 4 Idle *");
    expect_no("BlockMem", "detector 5 *");

    press("o Tab Right Return");
    expect("Title", "geiger");
    expect("Title", "on stm32l552");
    expect("Board", "executing: Non-secure world");
    press("s");
    expect("Board", "executing: Secure world");
    assert_string_equal(window_quit(), "");
}

TEST(steps_back_and_as_many_forward_give_the_same_state_and_log)
{
    static const struct {
        const char *key;
        int times;
    } walks[] = {{"i", 25}, {"t", 12}, {"m", 4}, {"s", 1}, {"t", 30}};
    for (size_t board = 0; board < COUNT_OF(boards); board++) {
        window_open(format("--board %s --app syringe --first 1", boards[board]));
        await("Verifier", "Baseline");
        for (size_t i = 0; i < COUNT_OF(walks); i++) {
            press_times(walks[i].key, walks[i].times + 1);
            const char *before = moment();
            uint64_t reached = instructions();
            press_times(format("shift+%s", walks[i].key), walks[i].times);
            assert_true(instructions() <= reached - (uint64_t)walks[i].times);
            assert_string_not_equal(moment(), before);
            press_times(walks[i].key, walks[i].times);
            assert_string_equal(moment(), before);
        }

        press("End");
        const char *arguments = format("--board %s --app syringe --first 1", boards[board]);
        expect("Verifier", "Accepted");
        assert_int_equal(instructions(), run_figure(arguments, "instructions"));
        assert_int_equal(bytes_beside("This run"), run_figure(arguments, "log_bytes"));
        assert_int_equal(
            bytes_beside("Baseline"),
            run_figure(format("--board %s --app syringe", boards[board]), "log_bytes"));
        expect("Verifier", "Bytes saved");
        expect("Verifier", "[1-9]* →");
        window_quit();
    }
}

TEST(a_step_moves_the_code_the_registers_and_the_graph)
{
    window_open("--app ultrasonic");
    expect("Disassembly", "application");
    expect("Source", "void application(void)");
    expect("Control flow", "application");
    uint64_t start = instructions();
    click("Controls", "On one instruction*");
    assert_int_equal(instructions(), start + 1);
    expect("Registers", "changed pc");
    expect_no("Registers", "changed r3");
    click("Controls", "Back one instruction*");
    assert_int_equal(instructions(), start);

    uint64_t entries = screen_number(&shown, "CFLog", "* of 64 entries");
    press_times("t", 20);
    assert_int_equal(screen_number(&shown, "CFLog", "* of 64 entries"), entries + 20);
    expect("Control flow", "edge * taken *");

    expect("Board", "executing: Application");
    press("s");
    expect("Board", "executing: TCB");
    window_quit();
}

TEST(a_match_collapses_the_log)
{
    window_open(FEW_SLICES " --app syringe --first 1");
    expect("BlockMem", "0 matches");
    press("m");
    expect("BlockMem", "detector 1 Detect *");
    expect("BlockMem", "1 match");
    expect("CFLog", "11110001");
    expect("CFLog", "*collapsed by the match");
    press("shift+t");
    expect("BlockMem", "detector 1 Monitor *");
    expect("CFLog", "entry * is followed by detector 1");
    expect_no("CFLog", "11110001");
    press_times("m", 3);
    expect("BlockMem", "Repeat count 3");
    expect("CFLog", "× 3 in a row");
    window_quit();
}

TEST(a_click_sets_a_breakpoint_that_holds_in_both_directions)
{
    window_open(FEW_SLICES " --app syringe --first 1 --keys '2 m'");
    click("Source", "pump->total += *");
    uint64_t line = screen_number(&shown, "Source", "breakpoint at line *");
    press("End");
    assert_int_equal(screen_number(&shown, "Source", "current line *"), line);
    expect("Status", "Breakpoint at push*");
    uint64_t first_hit = instructions();
    press("End");
    assert_true(instructions() > first_hit);
    press("shift+End");
    assert_int_equal(instructions(), first_hit);

    click("Disassembly", "breakpoint at *");
    expect_no("Source", "breakpoint at line *");
    press("End");
    expect("Status", "Finished");
    window_quit();
}

TEST(an_input_that_is_changed_during_the_run_reaches_the_firmware)
{
    window_open("--app ultrasonic --slice-bytes 8192 --keys t*20");
    expect("Board", "200 mm");
    const struct item *slider = screen_expect(&shown, "Board", "slider distance");
    operate(format("%s mousedown 1 %s mouseup 1", point_at(slider, 0.2), point_at(slider, 0.55)));
    uint64_t wanted = screen_number(&shown, "Board", "[0-9]* mm");
    assert_in_range(wanted, 450, 950);
    expect("Board", "-- mm");
    press("End");
    expect("Board", "NEAR");
    /* The display's distance is drawn just before its zone. */
    uint64_t measured = item_number(screen_expect(&shown, "Board", "NEAR") - 1);
    assert_in_range(measured, wanted - 5, wanted + 5);
    window_quit();
}

static struct item log_entry(int from_the_end)
{
    for (size_t i = shown.items.count; i-- > 0;) {
        if (item_matches(&shown.items.items[i], "CFLog", ENTRY) && from_the_end-- == 0) {
            struct item item = shown.items.items[i];
            item.text = format("%s", item.text);
            return item;
        }
    }
    test_fail(__FILE__, __LINE__, "the CFLog shows too few entries");
}

TEST(selected_entries_become_a_subpath)
{
    for (size_t board = 0; board < COUNT_OF(boards); board++) {
        const char *program = format(FEW_SLICES " --board %s --app syringe", boards[board]);
        window_open(format("%s --keys t*90", program));
        press("n");
        expect("Status", "Select entries*");
        struct item first = log_entry(1);
        struct item last = log_entry(0);
        /* One way of selecting on each board. */
        operate(format(board ? "%s mousedown 1 %s mouseup 1"
                             : "%s click 1 %s keydown shift click 1 keyup shift",
                       point_at(&first, 0.5), point_at(&last, 0.5)));
        click("CFLog", "Make sub-path of 2");
        expect("BlockMem", "detector ? Idle 0/2");
        press("End");
        await("Verifier", "Bytes saved");
        uint64_t bytes = bytes_beside("This run");

        const char *printed = window_quit();
        char *second;
        assert_int_equal(strtoul(printed, &second, 16), strtoul(first.text, NULL, 16));
        assert_int_equal(strtoul(second, NULL, 16), strtoul(last.text, NULL, 16));
        const char *file = scratch_file("chosen.txt", printed);
        assert_int_equal(bytes, run_figure(format("%s --subpaths %s", program, file), "log_bytes"));
    }
}

TEST(a_click_on_a_report_shows_the_slice_that_run_writes)
{
    shell_ok("cfasim run --app syringe --slice-bytes 1024 --out log");
    struct cflog log = {0};
    struct error error;
    assert_ok(cflog_load(&log, scratch_path("log"), &error), error);
    window_open("--app syringe --slice-bytes 1024 --keys 's t 3'");
    click("Verifier", "Report 1");
    struct slice slice = cflog_slice(&log, 1);
    expect("CFLog", format("slice 1 as sent, %zu entries", slice.count));
    assert_int_equal(strtoul(screen_expect(&shown, "CFLog", ENTRY)->text, NULL, 16),
                     slice.entries[0]);
    operate(format("%s click --repeat 90 --delay 1 5",
                   point_at(screen_expect(&shown, "CFLog", ENTRY), 0.5)));
    for (size_t i = 0; i < 20; i++)
        assert_int_equal(strtoul(log_entry((int)i).text, NULL, 16),
                         slice.entries[slice.count - 1 - i]);
    cflog_free(&log);
    window_quit();
}

TEST(attacks_show_what_caught_them)
{
    window_open("--attack blockmem-cpu --board acfa");
    expect_no("Board", "Reset: *");
    press("Up Up space");
    expect("Status", "*blockmem struck");
    expect("Board", "Reset: blockmem");
    press("shift+t shift+t shift+t");
    expect_no("Board", "Reset: *");

    press("o Tab");
    click("Attacks", "blockmem-cpu");
    press("space");
    expect("Board", "Fault: sau");

    press("o Tab");
    click("Attacks", "rop-chain");
    press("End");
    expect("Verifier", "Rejected");
    expect("Attack", "caught by shadow-stack");
    expect("Attack", "Harm");
    unsigned bad_entry = (unsigned)screen_number(&shown, "CFLog", "entry * is rejected");
    expect("Verifier", format("report 1, entry %u:*", bad_entry));
    window_quit();
}

TEST(it_answers_during_a_run_that_never_ends)
{
    /* It holds the watchdog, and then jumps on the spot. */
    scratch_file("spin.txt", "@e000\nb2 40 80 5a 20 01 ff 3f\n@fffe\n00 e0\nq\n");
    window_open("spin.txt --protocol none --max-cycles 1000000000000000");
    expect("Title", "spin.txt");
    send_input("key Up Up space");
    expect("Controls", "Full speed");
    expect("Status", "Running");
    send_input("key h");
    expect("Keys", "Run or pause");
    expect("Status", "Running");
    press("Escape space");
    expect("Status", "Paused");
    expect("Disassembly", "current instruction e006");
    assert_true(instructions() > 1);
    window_quit();
}

static bool has_ink(const struct item *item)
{
    for (int y = item->y; y < item->y + item->height; y++)
        for (int x = item->x; x < item->x + item->width; x++)
            if (desktop_pixel(x, y) != desktop_pixel(item->x, item->y))
                return true;
    return false;
}

TEST(the_display_has_the_text_the_theme_and_the_size)
{
    window_open("--app temperature");
    for (size_t i = 0; i < shown.items.count; i++)
        require(!shown.items.items[i].is_text || has_ink(&shown.items.items[i]),
                "'%s' is not on the display", shown.items.items[i].text);
    assert_int_equal(desktop_pixel(2, 400) & 0xc0c0c0, 0xc0c0c0);
    press("d");
    assert_int_equal(desktop_pixel(2, 400) & 0xc0c0c0, 0);

    int height = screen_expect(&shown, "CFLog", "CFLog")->height;
    press("plus plus");
    assert_int_equal(screen_expect(&shown, "CFLog", "CFLog")->height, height * 3 / 2);
    window_quit();
}

#define WINDOW_TEST(name) cmocka_unit_test_teardown(name, window_discard)

int main(void)
{
    if (!have_program("Xvfb") || !have_program("xdotool")) {
        puts("skipped: it needs Xvfb and xdotool");
        return TEST_SKIPPED;
    }
    const struct CMUnitTest tests[] = {
        WINDOW_TEST(the_picker_opens_programs_on_either_board),
        WINDOW_TEST(steps_back_and_as_many_forward_give_the_same_state_and_log),
        WINDOW_TEST(a_step_moves_the_code_the_registers_and_the_graph),
        WINDOW_TEST(a_match_collapses_the_log),
        WINDOW_TEST(a_click_sets_a_breakpoint_that_holds_in_both_directions),
        WINDOW_TEST(an_input_that_is_changed_during_the_run_reaches_the_firmware),
        WINDOW_TEST(selected_entries_become_a_subpath),
        WINDOW_TEST(a_click_on_a_report_shows_the_slice_that_run_writes),
        WINDOW_TEST(attacks_show_what_caught_them),
        WINDOW_TEST(it_answers_during_a_run_that_never_ends),
        WINDOW_TEST(the_display_has_the_text_the_theme_and_the_size),
    };
    return cmocka_run_group_tests(tests, desktop_start, desktop_stop);
}
