#include "firmware/tcb/hardware.h"
#include "tests/tcb/rig.h"

enum { PASSES = 200, SP = 1, SR = 2, SR_GIE = 0x08, SR_CPUOFF = 0x10 };
enum { LOOP_BYTES = 6 }; /* of count.S, before its jump */

static const char *counter;

static struct rig *new_counter(void)
{
    if (!counter)
        counter = rig_build(format("-D PASSES=%d tests/tcb/firmware/count.S", PASSES));
    return rig_new(counter);
}

static uint16_t turns(const struct rig *rig)
{
    return rig_word(rig, rig_address(rig, "turns"));
}

static void speculate_on_loop(struct rig *rig)
{
    uint32_t turn = rig_address(rig, "turn");
    uint32_t entry = (turn + LOOP_BYTES) << 16 | turn;
    rig->subpaths.count = 1;
    rig->subpaths.paths[0] = (struct subpath){2, {entry, entry}};
}

static void require_off_for_good(const struct rig *rig)
{
    uint32_t status = rig->machine->ops->read_register(rig->machine, SR);
    assert_int_equal(status & (SR_CPUOFF | SR_GIE), SR_CPUOFF);
}

static void store_word(struct rig *rig, uint32_t address)
{
    const uint8_t word[] = {0x5a, 0xa5};
    rig->machine->ops->store(rig->machine, address, word, sizeof word);
}

TEST(a_run_is_reported_whole_and_the_application_is_undisturbed)
{
    struct rig *rig = new_counter();
    rig_start(rig);
    rig_finish_accepted(rig);
    require_off_for_good(rig);
    const enum report_cause causes[] = {REPORT_BOOT, REPORT_FULL, REPORT_FULL, REPORT_FULL,
                                        REPORT_DONE};
    assert_int_equal(rig->reports, COUNT_OF(causes));
    assert_memory_equal(rig->causes, causes, sizeof causes);
    assert_int_equal(rig->reported.items[0], 0xdffe0000 | rig_address(rig, "attested_start"));

    assert_int_equal(turns(rig), PASSES);
    uint32_t after = rig_address(rig, "after");
    for (uint32_t i = 0; i < 11; i++, after += 2)
        assert_int_equal(rig_word(rig, after), 0x5555 + 0x0101 * i);
    assert_int_equal(rig_word(rig, after), 77);
    assert_int_equal(rig_word(rig, after + 2) & WDT_HOLD, 0);
    assert_int_equal(rig->serial.items[sizeof(struct wire_report) + WIRE_HMAC_BYTES], '!');
    rig_free(rig);
}

TEST(nothing_is_left_in_open_ram_and_the_private_stack_has_room)
{
    struct rig *rig = new_counter();
    speculate_on_loop(rig);
    rig_start(rig);
    rig_finish_accepted(rig);
    uint32_t variables = rig_address(rig, "__bss_start");
    uint32_t stack = RAM_END - 4; /* one interrupt frame */
    for (uint32_t address = RAM_START; address < stack - 2; address += 2) {
        bool is_private = address >= PRIVATE_RAM_START && address < PRIVATE_RAM_END;
        bool is_variable = address >= variables && address < rig_address(rig, "__bss_end");
        require(is_private || is_variable || !rig_word(rig, address), "%04x was written", address);
    }

    uint32_t lowest = rig_address(rig, "constants_end");
    while (rig_word(rig, lowest) == 0)
        lowest += 2;
    print_message("private stack: %u bytes\n", rig_address(rig, "private_stack_top") - lowest);
    assert_true(lowest >= rig_address(rig, "constants_end") + 16);
    rig_free(rig);
}

TEST(slices_of_any_size_arrive)
{
    const uint32_t sizes[] = {64, LOG_WINDOW_BYTES, LOG_WINDOW_BYTES + 4,
                              WIRE_MAX_SLICE_BYTES_ACFA};
    const char *longer = rig_build("-D PASSES=3400 tests/tcb/firmware/count.S");
    for (size_t i = 0; i < COUNT_OF(sizes); i++) {
        struct rig *rig = sizes[i] == WIRE_MAX_SLICE_BYTES_ACFA ? rig_new(longer) : new_counter();
        rig->slice_bytes = sizes[i];
        rig_start(rig);
        rig_finish_accepted(rig);
        assert_int_equal(rig->causes[1], REPORT_FULL);
        rig_free(rig);
    }
}

TEST(the_verifiers_subpaths_are_loaded)
{
    struct rig *rig = new_counter();
    speculate_on_loop(rig);
    rig_start(rig);
    rig_finish_accepted(rig);
    assert_int_equal(rig_word(rig, BLOCKMEM_START), 0x0102);
    assert_int_equal(rig_word(rig, BLOCKMEM_START + 4), rig_address(rig, "turn"));
    assert_int_equal(rig->reports, 2);
    assert_in_range(rig->reported.count, 1, 12);
    rig_free(rig);
}

/* Three false answers to report 0: changed sub-paths, a changed tag, and one that is authentic
 * but was made for another challenge. */
static bool forge_answers(struct rig *rig, unsigned index, struct request_message *request)
{
    if (index <= 3) {
        assert_int_equal(rig_word(rig, BLOCKMEM_START), 0);
        assert_int_equal(turns(rig), 0);
    }
    if (index == 0)
        request->bytes[sizeof(struct wire_request) + 2] ^= 2;
    if (index == 1)
        request->bytes[request->size - 1] ^= 0x80;
    if (index == 2) {
        request->bytes[offsetof(struct wire_request, answered_challenge)] ^= 1;
        tag_write(BOARD_ACFA, PARTY_VERIFIER, request->bytes, request->size);
    }
    return true;
}

TEST(a_false_verifiers_subpaths_are_never_loaded)
{
    struct rig *rig = new_counter();
    speculate_on_loop(rig);
    rig->meddle = forge_answers;
    rig_start(rig);
    rig_finish_accepted(rig);
    assert_int_equal(rig->requests, rig->reports + 3);
    rig_free(rig);
}

/* Report 1 first gets no answer, then the answer to report 0, then half an answer, and at last its
 * own after some noise. */
static bool spoil_link(struct rig *rig, unsigned index, struct request_message *request)
{
    static struct request_message first;
    (void)rig;
    if (index == 0)
        first = *request;
    if (index == 2)
        *request = first;
    if (index == 3)
        request->size /= 2;
    if (index == 4) {
        enum { NOISE_BYTES = 7 };
        memmove(request->bytes + NOISE_BYTES, request->bytes, request->size);
        request->size += NOISE_BYTES;
    }
    return index != 1;
}

TEST(a_report_is_sent_again_until_it_is_answered)
{
    struct rig *rig = new_counter();
    rig->meddle = spoil_link;
    rig_start(rig);
    rig_finish_accepted(rig);
    assert_int_equal(rig->requests, rig->reports + 3);
    assert_int_equal(turns(rig), PASSES);
    rig_free(rig);
}

TEST(a_rejection_halts_the_device_even_over_a_reset)
{
    struct rig *rig = new_counter();
    rig->refused_report = 1;
    rig_start(rig);
    rig_finish(rig);
    require_off_for_good(rig);
    assert_in_range(turns(rig), 1, 64);

    size_t sent = rig->serial.count;
    rig->machine->ops->start_dma(rig->machine, RAM_START, BLOCKMEM_START, 2);
    rig_finish(rig);
    require_off_for_good(rig);
    assert_int_equal(rig->resets, 1);
    assert_int_equal(turns(rig), 0);
    assert_int_equal(rig->serial.count, sent);
    rig_free(rig);
}

TEST(the_chain_of_reports_outlasts_a_forbidden_write)
{
    struct rig *rig = new_counter();
    const uint32_t targets[] = {BLOCKMEM_START, CHALLENGE_START, rig_address(rig, "copies"),
                                rig_address(rig, "sha256_round_constants")};
    rig_start(rig);
    for (unsigned i = 0; i < COUNT_OF(targets); i++) {
        rig_run_to_report(rig, i + 1);
        store_word(rig, targets[i]);
    }
    rig_finish(rig);
    assert_int_equal(rig->resets, COUNT_OF(targets));
    assert_int_equal(rig->verifier->result.verdict, VERDICT_ACCEPTED);
    assert_int_equal(rig->causes[COUNT_OF(targets)], REPORT_BOOT);
    assert_int_equal(rig->reported.count, rig->probed.count);
    assert_int_equal(rig_word(rig, BLOCKMEM_START), 0);
    rig_free(rig);
}

TEST(changed_program_memory_is_reported)
{
    struct rig *rig = new_counter();
    rig_start(rig);
    rig_run_to_report(rig, 2);
    const uint8_t byte = 1;
    assert_true(rig->machine->ops->poke(rig->machine, 0xffdf, &byte, 1));
    rig_finish(rig);
    assert_string_equal(rig->verifier->result.rejection.check, "program-memory");
    assert_int_equal(rig->reports, 3);
    rig_free(rig);
}

TEST(a_stack_outside_ram_is_a_fault)
{
    struct rig *rig = new_counter();
    rig_start(rig);
    rig_run_to_report(rig, 1);
    rig->machine->ops->write_register(rig->machine, SP, 0x6900);
    rig_finish(rig);
    assert_string_equal(rig->verifier->result.rejection.check, "fault");
    assert_contains(rig->verifier->result.rejection.reason, "68fc");
    rig_free(rig);
}

TEST(the_deadline_counts_only_the_applications_time)
{
    const char *idle = rig_build(
        scratch_file("idle.c", "void application(void) { __asm__(\"bis #0x10, sr\"); }\n"));
    const uint32_t deadlines[] = {WIRE_MIN_DEADLINE, 100000, 2000000};
    for (size_t i = 0; i < COUNT_OF(deadlines); i++) {
        struct rig *rig = rig_new(idle);
        rig->deadline_cycles = deadlines[i];
        rig->refused_report = 2;
        rig_start(rig);
        rig_finish(rig);
        assert_int_equal(rig->causes[1], REPORT_DEADLINE);
        assert_int_equal(rig->causes[2], REPORT_DEADLINE);
        struct machine_status status = rig->machine->ops->status(rig->machine);
        assert_in_range((status.cycles - status.trusted_cycles) / 2, deadlines[i] - 80,
                        deadlines[i] + 80);
        rig_free(rig);
    }
}

TEST(an_application_can_sleep_and_handle_interrupts)
{
    for (const char *level = "02s"; *level; level++) {
        struct rig *rig = rig_new(rig_build(format("-O %c tests/tcb/firmware/sleep.c", *level)));
        rig->deadline_cycles = 50000;
        rig_start(rig);
        rig_finish_accepted(rig);
        assert_int_equal(rig->causes[1], REPORT_DEADLINE);
        assert_int_equal(rig_word(rig, rig_address(rig, "ticks_left")), 0);
        rig_free(rig);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_run_is_reported_whole_and_the_application_is_undisturbed),
        cmocka_unit_test(nothing_is_left_in_open_ram_and_the_private_stack_has_room),
        cmocka_unit_test(slices_of_any_size_arrive),
        cmocka_unit_test(the_verifiers_subpaths_are_loaded),
        cmocka_unit_test(a_false_verifiers_subpaths_are_never_loaded),
        cmocka_unit_test(a_report_is_sent_again_until_it_is_answered),
        cmocka_unit_test(a_rejection_halts_the_device_even_over_a_reset),
        cmocka_unit_test(the_chain_of_reports_outlasts_a_forbidden_write),
        cmocka_unit_test(changed_program_memory_is_reported),
        cmocka_unit_test(a_stack_outside_ram_is_a_fault),
        cmocka_unit_test(the_deadline_counts_only_the_applications_time),
        cmocka_unit_test(an_application_can_sleep_and_handle_interrupts),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
