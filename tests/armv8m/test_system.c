/* Faults, exceptions and the MPU. tests/stm32l552 compares the TrustZone events with QEMU. */
#include "emu/core/bytes.h"
#include "tests/armv8m/rig.h"

static struct rig *run(const char *program)
{
    struct rig *rig = rig_load(format("start: %s", program));
    rig_run(rig);
    return rig;
}

/* Flash for all; RAM for all; a read-only, a privileged and an execute-never part above it. */
#define MPU                                                                                        \
    "mpu_region 0, 6, 0xffe1; mpu_region 1, RAM+3, RAM+0x1fe1; "                                   \
    "mpu_region 2, RAM+0x2006, RAM+0x2001; mpu_region 3, RAM+0x2020, RAM+0x2021; "                 \
    "set MPU_CTRL, 1; "
#define UNPRIVILEGED "movs r0, #1; msr CONTROL, r0; "
#define NONSECURE_CODE "partition; go_nonsecure; "

static const struct {
    const char *program;
    uint32_t cfsr, sfsr;
    enum armv8m_rule rule;
    const char *words;
} faults[] = {
    {"udf 7", 1 << 16, 0, RULE_USAGE,
     "UsageFault (UNDEFINSTR): the Secure instruction at 00000100 has the encoding de07"},
    {".inst.w 0xee300b00", 1 << 16, 0, RULE_USAGE, "ee300b00"},
    {"movs r0, #0x80; bx r0", 1 << 17, 0, RULE_USAGE,
     "at 00000080 was reached by an address whose bit 0 is clear"},
    {"vmov s0, r0", 1 << 19, 0, RULE_USAGE, "the Secure CPACR does not enable"},
    {"mcr p3, 0, r0, c0, c0", 1 << 19, 0, RULE_USAGE, "coprocessor 3"},
    {"set CCR, 0x10; udiv r0, r1, r2", 1 << 25, 0, RULE_USAGE, "divided by zero"},
    {"put r0, RAM+2; ldrd r1, r2, [r0]", 1 << 24, 0, RULE_USAGE,
     "20000002, which is not a multiple of 4"},
    {"set CCR, 8; put r0, RAM+1; strh r1, [r0]", 1 << 24, 0, RULE_USAGE, "CCR.UNALIGN_TRP"},
    {"put r0, STACK-64; msr MSPLIM, r0; sub sp, #68", 1 << 20, 0, RULE_STACK_LIMIT,
     "to 20001fbc, below MSPLIM, 20001fc0"},
    {"put r0, STACK-64; msr MSPLIM, r0; 1: push {r0}; b 1b", 1 << 20, 0, RULE_STACK_LIMIT,
     "below the stack limit"},
    {"mov r0, #0x40000000; ldr r0, [r0]", 0x82 << 8, 0, RULE_BUS,
     "read 40000000, but the bus answered with an error"},
    {"put r0, 0x100001; bx r0", 1 << 8, 0, RULE_BUS, "the bus has no memory there"},
    {UNPRIVILEGED "set VTOR, 0", 0x82 << 8, 0, RULE_BUS, "for privileged code only"},
    {"put r0, 0x40000001; bx r0", 1, 0, RULE_MPU, "the default memory map makes it execute-never"},
    {MPU "set RAM+0x1ffc, 0; set RAM+0x2000, 0", 0x82, 0, RULE_MPU,
     "write 20002000, but region 2 of the Secure MPU is read-only"},
    {MPU "set RAM+0x2020, 0; " UNPRIVILEGED "ldr r0, [r11]", 0x82, 0, RULE_MPU,
     "region 3 of the Secure MPU is for privileged code only"},
    {MPU "set RAM+0x2020, 0; ldrt r0, [r11]", 0x82, 0, RULE_MPU, "for privileged code only"},
    {MPU "set RAM+0x2040, 0", 0x82, 0, RULE_MPU, "no region of the Secure MPU covers it"},
    {MPU "set RAM, 0; mpu_region 4, RAM+2, RAM+1; set RAM, 0", 0x82, 0, RULE_MPU,
     "more than one region"},
    {MPU "put r0, RAM+1; bx r0", 1, 0, RULE_MPU, "region 1 of the Secure MPU is execute-never"},
    {MPU "put r0, RAM+0x2020; mov sp, r0; svc 0", 1 << 4, 0, RULE_MPU,
     "stacking tried to write 20002000"},
    {"set NVIC_ISER, 1; put r0, NVIC_ISER+0xa0; mov sp, r0; movs r0, #1; set NVIC_ISPR, 1", 1 << 12,
     0, RULE_BUS, "stacked onto the NVIC"},
    {"svc 0; handler: mrs r0, IPSR; cmp r0, #11; bne halt; mvn r0, #0x0e; bx r0", 1 << 18, 0,
     RULE_USAGE, "is of the other mode"},
    {NONSECURE_CODE "set RAM, 0", 0, 0x48, RULE_SAU,
     "SecureFault (AUVIOL): the Non-secure instruction at 00008110 tried to write 20000000, which "
     "is Secure: no SAU region covers it"},
    {NONSECURE_CODE "bl halt", 0, 1, RULE_SAU, "in Secure memory that is not callable"},
    {NONSECURE_CODE "bl gateway; bl gateway + 4", 0, 1, RULE_SAU,
     "at 00007004 could not be fetched: it is in Non-secure-callable memory"},
    {"partition; put r0, NONSECURE+1; bx r0", 0, 0x10, RULE_SAU, "only by BXNS or BLXNS"},
    {NONSECURE_CODE "svc 0; nonsecure_handler: orr lr, #1; bx lr", 0, 4, RULE_SAU,
     "only a Secure handler may use"},
    {NONSECURE_CODE "svc 0; nonsecure_handler: orr lr, #0x40; bx lr", 0, 2, RULE_SAU,
     "integrity signature"},
    {NONSECURE_CODE "vmov s0, r0", 1 << 19, 0, RULE_USAGE, "NSACR keeps from the Non-secure state"},
};

TEST(each_fault_sets_its_status_and_is_explained)
{
    for (size_t i = 0; i < COUNT_OF(faults); i++) {
        struct rig *rig = run(faults[i].program);
        const struct armv8m_state *core = &rig->cpu.state;
        assert_contains(rig->cpu.last_fault.explanation, faults[i].words);
        require(core->bank[SECURE].cfsr == faults[i].cfsr && core->sfsr == faults[i].sfsr,
                "%s: CFSR %x, SFSR %x", faults[i].program, core->bank[SECURE].cfsr, core->sfsr);
        assert_int_equal(rig->cpu.last_fault.rule, faults[i].rule);
        assert_int_equal(core->exception, EXCEPTION_HARD_FAULT);
        assert_int_equal(core->hfsr, 1 << 30);
        rig_free(rig);
    }
}

TEST(an_enabled_fault_has_its_own_handler_and_the_faulting_address)
{
    struct rig *rig = run("set SHCSR, 1<<16; " MPU "set RAM+0x2004, 0; handler: ldr r0, [sp, #24]");
    const struct armv8m_state *core = &rig->cpu.state;
    assert_int_equal(core->exception, EXCEPTION_MEM_MANAGE);
    assert_int_equal(core->hfsr, 0);
    assert_int_equal(core->bank[SECURE].mmfar, 0x20002004);
    assert_int_equal(core->r[0], rig->cpu.last_fault.instruction);
    rig_free(rig);
}

TEST(a_rule_that_is_off_refuses_nothing)
{
    static const char *const programs[] = {
        [RULE_SAU] = NONSECURE_CODE "set RAM, 0",
        [RULE_MPU] = MPU "set RAM+0x2000, 0",
        [RULE_STACK_LIMIT] = "put r0, STACK; msr MSPLIM, r0; push {r0}",
    };
    for (unsigned rule = 0; rule < COUNT_OF(programs); rule++) {
        struct rig *rig = rig_load(format("start: %s", programs[rule]));
        rig->cpu.disabled_rules = 1U << rule;
        armv8m_invalidate(&rig->cpu);
        rig_run(rig);
        assert_int_equal(rig->faults, 0);
        rig_free(rig);
    }
}

TEST(a_fault_that_nothing_can_handle_locks_the_core_up)
{
    static const char *const programs[][2] = {
        {"handler: udf 1", "de01, which is undefined here; no handler could preempt"},
        {"cpsid f; svc 3", "is SVC 3, whose handler cannot preempt"},
        {"set VTOR, 0x100000; svc 0", "vector fetch tried to read 0010000c"},
    };
    for (size_t i = 0; i < COUNT_OF(programs); i++) {
        struct rig *rig = run(programs[i][0]);
        assert_int_equal(rig->cpu.state.activity, ARMV8M_LOCKED_UP);
        assert_contains(rig->cpu.last_fault.explanation, programs[i][1]);
        rig_free(rig);
    }
}

/* Each handler appends its line and the low digit of its EXC_RETURN to r4. Line 3 pends line 0. */
#define THREE_LINES(setup)                                                                         \
    "set NVIC_ISER, 15; set NVIC_IPR, 0x80604020; " setup "; set NVIC_ISPR, 14; b halt\n"          \
    "handler: mrs r0, IPSR; bfi r5, lr, #0, #4; bfi r5, r0, #4, #4; add r4, r5, r4, lsl #8\n"      \
    "cmp r0, #19; it ne; bxne lr; set NVIC_ISPR, 1; bx lr"

TEST(interrupts_come_by_priority_and_preempt_by_group)
{
    static const struct {
        const char *program;
        uint32_t order;
    } cases[] = {
        {THREE_LINES("nop"), 0x19293901},
        {THREE_LINES("set AIRCR, 0x05fa0700"), 0x19293909},
        {THREE_LINES("set NVIC_IPR, 0x20606080"), 0x39192909},
        {THREE_LINES("movs r0, #0x60; msr BASEPRI, r0"), 0x19},
        {THREE_LINES("cpsid f"), 0},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        struct rig *rig = run(cases[i].program);
        assert_int_equal(rig->cpu.state.r[4], cases[i].order);
        assert_int_equal(rig->cpu.state.r[REG_SP], 0x20002000);
        rig_free(rig);
    }
}

TEST(a_line_that_stays_high_interrupts_again_and_wakes_a_masked_wfi)
{
    struct rig *rig = run("set NVIC_ISER, 4; cpsid i; wfi; movs r5, #1; cpsie i; b halt\n"
                          "handler: add r4, r5; bx lr");
    assert_int_equal(rig->cpu.state.r[5], 0);
    armv8m_set_irq(&rig->cpu, 2, true);
    armv8m_run(&rig->cpu, rig->cpu.state.cycle + 100);
    armv8m_set_irq(&rig->cpu, 2, false);
    rig_run(rig);
    assert_in_range(rig->cpu.state.r[4], 5, 20);
    assert_int_equal(rig->cpu.state.exception, EXCEPTION_NONE);
    rig_free(rig);
}

TEST(systick_keeps_its_period_on_either_clock)
{
    for (unsigned core_clock = 0; core_clock < 2; core_clock++) {
        struct rig *rig =
            run(format("set DEMCR, 1<<24; set DWT_CTRL, 1; put r7, DWT_CTRL; mov r6, #RAM\n"
                       "set SYST_RVR, 999; set SYST_CSR, %u; b halt\n"
                       "handler: ldr r0, [r7, #4]; stm r6!, {r0}; put r1, SYST_CSR; ldr r4, [r1]; "
                       "ldr r5, [r1]\n"
                       "tst r6, #16; it eq; bxeq lr; set SYST_CSR, 0; bx lr",
                       3 | core_clock << 2));
        assert_int_equal(load_le32(rig->ram + 12) - load_le32(rig->ram), core_clock ? 3000 : 24000);
        assert_int_equal(rig->cpu.state.r[4] ^ rig->cpu.state.r[5], 1 << 16);
        rig_free(rig);
    }
}

/* The period is prime to the loop's, so interrupts fall on each instruction of the IT block. */
TEST(interrupts_keep_it_blocks_flags_and_the_fpu)
{
    for (unsigned lazy = 0; lazy < 2; lazy++) {
        struct rig *rig =
            run(format("set CPACR, 0xf00000; set FPCCR, %u; set SYST_RVR, 96; set SYST_CSR, 7\n"
                       "vmov.f32 s1, #1; movs r0, #0; movs r1, #0; movw r3, #3000; sub sp, #4\n"
                       "1: lsls r2, r3, #31; iteet eq; addeq r0, #1; addne r1, #2; vaddne.f32 s0, "
                       "s0, s1; addeq r0, #4\n"
                       "subs r3, #1; bne 1b; set SYST_CSR, 0; vcvt.u32.f32 s0, s0; b halt\n"
                       "handler: adds r4, #1; movs r0, #0; movs r1, #0; vmov s0, s1, r0, r0; bx lr",
                       0x80000000 | lazy << 30));
        const struct armv8m_state *core = &rig->cpu.state;
        assert_true(core->r[4] > 100);
        assert_int_equal(core->r[0], 1500 * 5);
        assert_int_equal(core->r[1], 1500 * 2);
        assert_int_equal(core->s[0], 1500);
        assert_int_equal(core->r[REG_SP], 0x20002000 - 4);
        rig_free(rig);
    }
}

TEST(an_exclusive_store_fails_after_an_exception_or_clrex)
{
    struct rig *rig = run("mov r7, #RAM; movs r0, #5; ldrex r1, [r7]; strex r2, r0, [r7]\n"
                          "strex r3, r7, [r7]; ldrex r1, [r7]; svc 0; strex r4, r7, [r7]\n"
                          "ldrex r1, [r7]; clrex; strex r5, r7, [r7]; b halt; handler: bx lr");
    const uint32_t expected[] = {5, 5, 0, 1, 1, 1};
    assert_memory_equal(rig->cpu.state.r, expected, sizeof expected);
    assert_int_equal(load_le32(rig->ram), 5);
    rig_free(rig);
}

TEST(code_in_ram_may_be_rewritten)
{
    /* adds r4, #1 and bx lr; then adds r4, #16; then strh r5, [r6, #2] over what follows it. */
    struct rig *rig = run("mov r6, #RAM; adds r7, r6, #1; set RAM, 0x47703401; blx r7; blx r7\n"
                          "set RAM, 0x47703410; blx r7\n"
                          "set RAM, 0x34018075; set RAM+4, 0x4770; movw r5, #0x3480; blx r7");
    assert_int_equal(rig->cpu.state.r[4], 1 + 1 + 0x10 + 0x80);
    rig_free(rig);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_fault_sets_its_status_and_is_explained),
        cmocka_unit_test(an_enabled_fault_has_its_own_handler_and_the_faulting_address),
        cmocka_unit_test(a_rule_that_is_off_refuses_nothing),
        cmocka_unit_test(a_fault_that_nothing_can_handle_locks_the_core_up),
        cmocka_unit_test(interrupts_come_by_priority_and_preempt_by_group),
        cmocka_unit_test(a_line_that_stays_high_interrupts_again_and_wakes_a_masked_wfi),
        cmocka_unit_test(systick_keeps_its_period_on_either_clock),
        cmocka_unit_test(interrupts_keep_it_blocks_flags_and_the_fpu),
        cmocka_unit_test(an_exclusive_store_fails_after_an_exception_or_clrex),
        cmocka_unit_test(code_in_ram_may_be_rewritten),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
