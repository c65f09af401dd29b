/* The patterns that the verifier relies on, and the refusals. */
#include "cfa/instrument/instrument.h"
#include "emu/core/random.h"
#include "tests/support/test.h"

#define LOG "push {lr}|bl SECURE_log_cond_br|pop {lr}|"
#define CALLEE_G "mov ip, r10|movw r10, #:lower16:g|movt r10, #:upper16:g|"

static struct error error;

static char *instrument(const char *source, size_t size)
{
    struct text text;
    if (!text_from_bytes(&text, "test.s", source, size, &error))
        return NULL;
    char *output = instrument_text(&text, &error);
    text_close(&text);
    return output;
}

/* The body starts on line 3. The output comes back with '|' after each line. */
static const char *instrument_body(const char *body)
{
    const char *source = format(".thumb_func\nf:\n%s\n", body);
    char *output = instrument(source, strlen(source));
    if (!output)
        return NULL;
    char *end = output;
    for (const char *at = output; *at; at++) {
        if (*at == '\n')
            *end++ = '|';
        else if (*at != '\t')
            *end++ = *at;
        else if (end > output && end[-1] != '|')
            *end++ = ' ';
    }
    const char *flat = format("%.*s", (int)(end - output), output);
    free(output);
    return flat;
}

static void assert_becomes(const char *body, const char *expected)
{
    const char *output = instrument_body(body);
    assert_ok(output, error);
    assert_string_equal(output, format(".thumb_func|f:|mov r10, ip|%s", expected));
}

TEST(both_ways_out_of_a_branch_are_logged)
{
    assert_becomes("beq .L1\nnop\n.L1: nop", "beq .L1|" LOG "nop|.L1:|" LOG "nop|");
    assert_becomes("cbz r0, .L1\n.L1: b .L1",
                   "cbnz r0, .Lcfa_skip_2|" LOG "b .L1|.Lcfa_skip_2:|" LOG ".L1:|b .L1|");
    assert_becomes("ite eq\nmoveq r0, #1\nbxne lr", "it eq|moveq r0, #1|beq .Lcfa_skip_4|" LOG
                                                    "b SECURE_log_ret|.Lcfa_skip_4:|" LOG);
}

TEST(calls_tail_calls_and_returns_differ)
{
    assert_becomes("bl g", CALLEE_G "bl SECURE_log_call|");
    assert_becomes("b g", CALLEE_G "b SECURE_log_call|");
    assert_becomes("blx r3", "mov ip, r10|mov r10, r3|bl SECURE_log_call|");
    assert_becomes("bx ip", "push {ip}|mov ip, r10|pop {r10}|b SECURE_log_call|");
    assert_becomes("pop {r4-r5, fp, pc}", "pop {r4, r5, r11, lr}|b SECURE_log_ret|");
    assert_becomes("ldr pc, [sp], #4", "pop {lr}|b SECURE_log_ret|");
}

TEST(a_table_is_widened_and_ends_in_zero)
{
    assert_becomes("tbb [pc, r0]\n.L1: .byte (.L2-.L1)/2\n.L2: nop",
                   "tbh [pc, r0, lsl #1]|.L1:|.2byte (.L2-.L1)/2, 0|.L2:|" LOG "nop|");
}

TEST(a_computed_goto_has_landings)
{
    assert_becomes("orr r3, r3, #1\nbx r3\n.L1: nop\n.word .L1",
                   "orr r3, r3, #1|push {r10, lr}|mov r10, r3|b SECURE_log_call|.Lcfa_before_4:|"
                   "push {r10, lr}|.Lcfa_landing_4:|.L1:|pop {r10, lr}|nop|.word .L1|");
}

TEST(a_log_call_has_the_line_of_its_destination)
{
    assert_becomes("bne 1f\nb .\n1:\n.loc 1 9\nnop", "bne 1f|" LOG "b .|1:|.loc 1 9|" LOG "nop|");
}

TEST(strings_are_not_taken_for_code)
{
    assert_becomes("nop @ bx lr\n.ascii \"a\\\"; bx lr @ /*\" /* bl\ng */",
                   "nop|.ascii \"a\\\"; bx lr @ /*\"|");
}

TEST(refusals_name_the_line_and_the_cause)
{
    static const char *const cases[][2] = {
        {"add pc, r0", "test.s:3: 'add pc, r0': this way of writing pc"},
        {"nop\nldm r0, {r1, pc}", "test.s:4: 'ldm r0, {r1, pc}': this way"},
        {"add r0, pc", "-fPIC"},
        {"ldr pc, .L1", "through a literal"},
        {"svc #0", "no gateway"},
        {"bxns lr", "no gateway"},
        {"bne .+4", "plain label"},
        {"b .L9", "no such label"},
        {"bl .L1\n.L1: nop", "not declared as a function"},
        {"bl SECURE_log_call", "already instrumented"},
        {"tbb [r1, r0]", "must follow"},
        {"tbb [pc, r0]\n.byte 4", "test.s:4: '.byte 4': a jump table's entries"},
        {"itt eq\nbxeq lr\nnopeq", "must end its IT block"},
        {"itt eq\nnopeq", "ends inside the IT block"},
        {"nop\n.thumb_func\ng: nop", "test.s:5: 'g': the code before"},
        {".L1: ldr pc, [r3]\n.word .L1", "computed goto must jump to a register"},
        {"adr r0, 1f\n1: nop", "distances within code"},
        {".inst 0x4770", "may be a branch"},
        {".macro leave", "can hide branches"},
        {".arm", "only Thumb"},
        {"@ Nested: function declared inside another function.", "test.s:3: a nested function"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        require(!instrument_body(cases[i][0]), "'%s' was not refused", cases[i][0]);
        assert_contains(error.message, cases[i][1]);
    }
}

TEST(the_command_writes_nothing_when_it_refuses)
{
    scratch_file("stray.s", "\n  bx lr\n");
    struct outcome outcome = shell("cfasim instrument stray.s --out refused.s");
    assert_int_equal(outcome.status, 2);
    assert_contains(outcome.err, "stray.s:2: 'bx lr': it is in no function");
    shell_ok("test ! -e refused.s");
}

TEST(damaged_input_is_instrumented_or_refused_by_line)
{
    static const char alphabet[] = " \n,:;[]{}-+.#@\"'\\/*1fbpc";
    const char *original = read_text(SOURCE_DIR "/tests/instrument/programs/forms.s");
    size_t size = strlen(original);
    uint64_t seed = 1;
    for (int round = 0; round < 3000; round++) {
        char *damaged = memory_copy(original, size);
        for (int i = 0; i < 4; i++)
            damaged[random_below(&seed, (uint32_t)size)] =
                alphabet[random_below(&seed, sizeof alphabet - 1)];
        char *output = instrument(damaged, size);
        if (!output)
            assert_contains(error.message, "test.s:");
        free(output);
        free(damaged);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(both_ways_out_of_a_branch_are_logged),
        cmocka_unit_test(calls_tail_calls_and_returns_differ),
        cmocka_unit_test(a_table_is_widened_and_ends_in_zero),
        cmocka_unit_test(a_computed_goto_has_landings),
        cmocka_unit_test(a_log_call_has_the_line_of_its_destination),
        cmocka_unit_test(strings_are_not_taken_for_code),
        cmocka_unit_test(refusals_name_the_line_and_the_cause),
        cmocka_unit_test(the_command_writes_nothing_when_it_refuses),
        cmocka_unit_test(damaged_input_is_instrumented_or_refused_by_line),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
