/* Both worlds together, with the verifier. */
#include "cfa/session/session.h"
#include "emu/core/bytes.h"
#include "tests/support/test.h"

static struct run_spec *spec_for(const char *deed)
{
    struct run_spec *spec = run_spec_create();
    struct error error;
    shell_ok("test -f %s.elf || cfasim build --board stm32l552 -D DEED=%s --out %s.elf '" SOURCE_DIR
             "/tests/stm32l552/programs/deeds.c'",
             deed, deed, deed);
    assert_ok(run_spec_add_image(spec, scratch_path(format("%s.elf", deed)), &error), error);
    spec->slice_bytes = 512;
    spec->max_cycles = 1000000000;
    return spec;
}

static struct session *start(struct run_spec *spec)
{
    struct error error;
    struct session *session = session_create(spec, &error);
    assert_ok(session, error);
    run_spec_destroy(spec);
    return session;
}

/* However a run ends, every transfer up to there must have reached the verifier. */
static const struct run_result *finish(struct session *session, enum verdict verdict)
{
    session_run(session, NEVER);
    const struct run_result *result = session_result(session);
    require(result->end == RUN_FINISHED, "%s", result->why_unfinished.message);
    require(result->verifier.verdict == verdict, "%s", result->verifier.rejection.reason);
    require(audit_is_complete(&result->audit), "%s", result->audit.first_fault);
    require(result->warning_count == 0, "%s", result->warnings[0]);
    assert_true(result->audit.transfers >= 100);
    return result;
}

TEST(the_application_may_use_dma_on_its_own_memory)
{
    struct session *session = start(spec_for("copy_own_word"));
    const struct run_result *result = finish(session, VERDICT_ACCEPTED);
    assert_int_equal(result->verifier.output, 1234);
    assert_int_equal(result->violation_count, 0);
    session_destroy(session);
}

TEST(each_refusal_names_its_rule_and_is_reported)
{
    static const struct {
        const char *deed, *rule, *verifier_hears;
        uint32_t address;
    } cases[] = {
        {"read_secure_word", "sau", "Secure memory", 0x30000000},
        {"write_own_code", "mpu", "wrote attested code", 0x08040240},
        {"copy_secure_word", "gtzc", "DMA transfer", 0x0c000000},
        {"overflow_stack", "stack-limit", "stack overflowed", 0},
        {"trap", "usage-fault", "undefined", 0},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        struct session *session = start(spec_for(cases[i].deed));
        const struct run_result *result = finish(session, VERDICT_REJECTED);
        assert_string_equal(result->violations[0].rule, cases[i].rule);
        assert_contains(result->verifier.rejection.reason, cases[i].verifier_hears);
        assert_int_equal(result->violations[0].instruction >> 16, 0x0804);
        assert_true(!cases[i].address || result->violations[0].address == cases[i].address);
        session_destroy(session);
    }
}

TEST(without_its_rule_dma_reads_the_secure_world)
{
    struct run_spec *spec = spec_for("copy_secure_word");
    ARRAY_PUSH(spec->disabled_rules, strdup("gtzc"));
    struct session *session = start(spec);
    assert_int_equal(finish(session, VERDICT_ACCEPTED)->verifier.output, 0x30018000);
    session_destroy(session);
}

/* Most of them strike inside a gateway. */
TEST(deadlines_lose_no_transfer)
{
    struct run_spec *spec = spec_for("copy_own_word");
    spec->deadline_cycles = 3001;
    struct session *session = start(spec);
    assert_true(finish(session, VERDICT_ACCEPTED)->slices > 5);
    session_destroy(session);
}

struct stop {
    struct session *session;
    unsigned transfers_left;
    uint32_t entry;
};

static void count_down(void *context, uint32_t entry)
{
    struct stop *stop = context;
    stop->entry = entry;
    if (--stop->transfers_left == 0)
        session_pause(stop->session);
}

/* Gives the last of them. */
static uint32_t run_transfers(struct session *session, unsigned count)
{
    struct stop stop = {session, count, 0};
    struct observer observer = {.context = &stop, .transfer = count_down};
    session_observe(session, &observer);
    assert_int_equal(session_run(session, NEVER), RUN_GOING);
    session_forget(session, &observer);
    return stop.entry;
}

TEST(the_log_can_be_seen_and_outlives_a_reset)
{
    static struct log_view view;
    struct session *session = start(spec_for("copy_own_word"));
    struct machine *machine = session_machine(session);
    uint32_t last = run_transfers(session, 100);
    machine->ops->view_log(machine, &view);
    assert_int_equal(view.count, 100);
    assert_int_equal(view.entries[99], last);

    uint8_t reset[4];
    store_le32(reset, 0x05fa0004);
    assert_true(machine->ops->poke(machine, 0xe000ed0c, reset, sizeof reset));
    assert_int_equal(finish(session, VERDICT_REJECTED)->log_bytes, 400);
    session_destroy(session);
}

static void ignore_instruction(void *context, uint32_t address)
{
    (void)context, (void)address;
}

static void ignore_access(void *context, uint32_t address, uint32_t size, bool is_write)
{
    (void)context, (void)address, (void)size, (void)is_write;
}

TEST(pausing_watching_and_rewinding_change_nothing)
{
    struct session *session = start(spec_for("copy_own_word"));
    struct state_map map = {0};
    session_map_state(session, &map);
    run_transfers(session, 50);
    void *snapshot = snapshot_take(&map);
    struct machine_status plain = finish(session, VERDICT_ACCEPTED)->status;

    const struct observer watchers[] = {{0},
                                        {.instruction = ignore_instruction},
                                        {.instruction = ignore_instruction, .skims_trusted = true},
                                        {.access = ignore_access}};
    for (size_t i = 0; i < COUNT_OF(watchers); i++) {
        snapshot_restore(&map, snapshot);
        session_restored(session);
        session_observe(session, &watchers[i]);
        for (uint64_t step = 1; step < 1500; step++)
            session_run(session, session_result(session)->status.cycles + step * step / 16 + 1);
        session_forget(session, &watchers[i]);
        const struct run_result *again = finish(session, VERDICT_ACCEPTED);
        assert_int_equal(again->status.cycles, plain.cycles);
        assert_int_equal(again->status.instructions, plain.instructions);
        assert_int_equal(again->status.trusted_cycles, plain.trusted_cycles);
    }
    free(snapshot);
    session_destroy(session);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_application_may_use_dma_on_its_own_memory),
        cmocka_unit_test(each_refusal_names_its_rule_and_is_reported),
        cmocka_unit_test(without_its_rule_dma_reads_the_secure_world),
        cmocka_unit_test(deadlines_lose_no_transfer),
        cmocka_unit_test(the_log_can_be_seen_and_outlives_a_reset),
        cmocka_unit_test(pausing_watching_and_rewinding_change_nothing),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
