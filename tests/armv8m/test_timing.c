/* The cycle model. The first three tests restate section 3.7.4.9 of the RP2350 datasheet. */
#include "tests/armv8m/rig.h"

struct timed {
    const char *code;
    unsigned cycles;
};

enum { BEGIN = 0x400 };

/* The code starts at a multiple of 16, with r0 = 100, r1 = 7, r6 in flash and r7 in RAM. It is
 * timed step by step, and must come to the same when it runs as blocks. */
static unsigned cycles_of(const char *code, struct armv8m_flash flash, unsigned lead_in)
{
    const char *program = format(
        "start: set CPACR, 0xf00000; vmov s0, r0; movs r0, #100; movs r1, #7; movs r6, #64\n"
        "mov r7, #RAM; adr lr, end + 1; push {lr}; b 9f; .org %u - 64; 9: .rept 16; nop.w; .endr\n"
        ".rept %u; movs r4, r4; .endr\n"
        "%s\n end: wfi",
        BEGIN, lead_in / 2, code);
    struct rig *stepped = rig_load(program), *whole = rig_new();
    const struct armv8m_state *state = &stepped->cpu.state;
    memcpy(whole->flash, stepped->flash, sizeof whole->flash);
    stepped->cpu.flash = whole->cpu.flash = flash;
    stepped->cpu.state.cycle = 0;
    armv8m_reset(&stepped->cpu, 0);
    armv8m_reset(&whole->cpu, 0);
    uint64_t began = 0, ended = 0;
    while (armv8m_prepare(&stepped->cpu)) {
        began = state->pc == BEGIN + lead_in && !began ? state->cycle : began;
        ended = state->cycle;
        armv8m_step(&stepped->cpu);
    }
    rig_run(whole);
    rig_assert_same(stepped, whole, code);
    require(began && !stepped->faults, "%s: %s", code, stepped->cpu.last_fault.explanation);
    rig_free(stepped);
    rig_free(whole);
    return (unsigned)(ended - began);
}

static void check(const struct timed *table, size_t count, struct armv8m_flash flash)
{
    for (size_t i = 0; i < count; i++) {
        unsigned cycles = cycles_of(table[i].code, flash, 0);
        require(cycles == table[i].cycles, "%s: %u cycles, not %u", table[i].code, cycles,
                table[i].cycles);
    }
}

static const struct armv8m_flash no_waiting = {0, false};

TEST(the_reference_loops_take_299_300_and_300_cycles)
{
    const char *loop = "movs r5, #100; 1: subs r5, #1; bne 1b";
    assert_int_equal(cycles_of(loop, no_waiting, 2), 299);
    assert_int_equal(cycles_of(loop, no_waiting, 0), 300);
    assert_int_equal(cycles_of("movs r5, #100; 1: subs r5, #1; mov r1, r2; bne 1b", no_waiting, 0),
                     300);
}

TEST(late_results_cost_a_cycle_when_they_are_needed)
{
    static const struct timed table[] = {
        {"ldr r0, [r7]; add r1, r0, r2", 3},
        {"ldr r0, [r7]; add r1, r3, r2", 2},
        {"ldr r0, [r7]; str r0, [r7]", 2},
        {"ldm r7, {r1-r3, r7}; movs r0, r3", 5},
        {"ldm r7!, {r1-r3}; movs r0, r3", 5},
        {"and r0, r1, r2, lsl #4; mov r3, r4", 2},
        {"and r0, r1, r2, lsl #4; mov r3, r0", 3},
        {"and r0, r1, r2, lsl #3; mov r3, r0", 2},
        {"ands r0, r1, r2, lsl #4; mov r3, r4", 3},
        {"add r0, r1, #0x3f000; mov r3, r0", 3},
        {"add r0, r1, #0x3f003f; mov r3, r0", 2},
        {"mov r0, #0x3f000; lsl r3, r0, #9; ubfx r0, r3, #5, #9; mov r3, r0", 4},
        {"add r2, r0, r1, lsl #23; mla r3, r4, r5, r2; mov r6, r3", 4},
        {"umlal r0, r1, r4, r5; umlal r0, r1, r6, r7; mla r0, r2, r3, r1", 3},
        {"udiv r2, r1, r0", 2},
        {"udiv r2, r0, r1; mov r3, r2", 4 + 4 / 4 + 2},
        {"vadd.f32 s0, s0, s2; vadd.f32 s0, s0, s3; vadd.f32 s0, s0, s4", 5},
        {"vadd.f32 s0, s0, s2; vadd.f32 s1, s1, s3; vadd.f32 s0, s0, s4", 3},
        {"vmla.f32 s0, s1, s2; vmla.f32 s0, s1, s2; vmla.f32 s0, s1, s2", 7},
        {"vdiv.f32 s0, s1, s2; mov r0, r1; vmov r0, s0", 14 + 1 + 1},
    };
    check(table, COUNT_OF(table), no_waiting);
}

TEST(branches_and_it_blocks_fold)
{
    static const struct timed table[] = {
        {"b end", 2},
        {"mov r0, r1; b end", 1 + 1},
        {"mov r0, r1; bx lr", 1 + 1},
        {"mov r0, lr; bx r0", 1 + 2},
        {"b 1f; 1: add.w r0, r1, r2", 2 + 1 + 1},
        {"pop {pc}", 1 + 2 + 1},
        {"cmp r0, r1; beq end; beq end; beq end", 1 + 0 + 1 + 0},
        {"cmp.w r0, r1; it ne; movne r0, r1", 1 + 0 + 1},
        {"cmp.w r0, r1; it ne; addne.w r0, r1, r2", 1 + 1 + 1},
        {"cmp.w r0, r1; it eq; ldmeq r7!, {r0-r3}", 1 + 0 + 1},
        {"nop; mov r0, r1", 1},
    };
    check(table, COUNT_OF(table), no_waiting);
}

TEST(flash_delivers_a_line_in_its_wait_states_and_two_cycles)
{
    const struct armv8m_flash slow = {5, false};
    assert_int_equal(cycles_of(".rept 40; mov r0, r1; .endr", slow, 8), 10 * 7);
    assert_int_equal(cycles_of(".rept 20; add.w r0, r1, r2; .endr", slow, 0), 10 * 7);
    assert_int_equal(cycles_of("ldr r0, [r7]; .rept 3; mov r2, r1; .endr", slow, 8), 7);
    assert_int_equal(cycles_of("ldr r0, [r6]; .rept 3; mov r2, r1; .endr", slow, 8), 7 + 5);
    /* The wait for its line, the branch, the end of the fetch under way, the target's wait. */
    assert_int_equal(cycles_of("b 1f; .balign 16; 1: mov r0, r1", slow, 0), 5 + 2 + 5 + 5 + 1);
}

TEST(the_cache_is_asked_once_for_each_line_and_each_load)
{
    static const struct timed table[] = {
        {".rept 16; mov r0, r1; .endr", 16 + 2 * RIG_MISS_CYCLES},
        {"ldr r0, [r6]", 1 + 2 * RIG_MISS_CYCLES},
    };
    check(table, COUNT_OF(table), (struct armv8m_flash){5, true});
}

TEST(firmware_reads_the_cycles_from_cyccnt)
{
    struct rig *rig = rig_load("start: put r7, DWT_CTRL; set DWT_CTRL, 1; ldr r2, [r7, #4]\n"
                               "set DEMCR, 1<<24; .balign 4; ldr.w r0, [r7, #4]\n"
                               "movs r5, #100; 1: subs r5, #1; bne 1b; ldr r1, [r7, #4]");
    rig_run(rig);
    const uint32_t *r = rig->cpu.state.r;
    assert_int_equal(r[2], 0);
    assert_int_equal(r[1] - r[0], 1 + 300);
    rig_free(rig);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_reference_loops_take_299_300_and_300_cycles),
        cmocka_unit_test(late_results_cost_a_cycle_when_they_are_needed),
        cmocka_unit_test(branches_and_it_blocks_fold),
        cmocka_unit_test(flash_delivers_a_line_in_its_wait_states_and_two_cycles),
        cmocka_unit_test(the_cache_is_asked_once_for_each_line_and_each_load),
        cmocka_unit_test(firmware_reads_the_cycles_from_cyccnt),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
