/* The verifier for the authors' protocol, against a device played by the test. */
#include "cfa/verifier/prototype/prototype.h"
#include "emu/core/bytes.h"
#include "tests/support/test.h"

enum { REFUSED_ENTRY = 0x2001a000, ANSWER_BYTES = 128 };

static struct {
    uint8_t sent[1024];
    size_t sent_size;
    unsigned reports;
    enum report_cause cause;
    uint32_t last_entry;
} seen;

static void on_send(void *context, const uint8_t *bytes, size_t size)
{
    (void)context;
    memcpy(seen.sent + seen.sent_size, bytes, size);
    seen.sent_size += size;
}

static bool on_report(void *context, const struct report *report, struct rejection *rejection)
{
    (void)context;
    assert_int_equal(report->number, seen.reports++);
    seen.cause = report->cause;
    seen.last_entry = report->entries[report->count - 1];
    rejection->check = "path";
    return seen.last_entry != REFUSED_ENTRY;
}

static void feed(struct peer *peer, const void *bytes, size_t size)
{
    seen.sent_size = 0;
    for (size_t i = 0; i < size; i++)
        peer->receive(peer, ((const uint8_t *)bytes)[i]);
}

static void feed_report(struct peer *peer, char kind, uint16_t count, uint32_t second_entry)
{
    uint8_t bytes[2 + 104 + 8 + 4] = "REREPO";
    bytes[2 + 68] = (uint8_t)kind;
    store_le16(&bytes[2 + 102], count);
    store_le32(&bytes[2 + 108], second_entry);
    feed(peer, bytes, sizeof bytes);
}

static void assert_sent(const char *command, size_t more)
{
    assert_int_equal(seen.sent_size, strlen(command) + more);
    assert_memory_equal(seen.sent, command, strlen(command));
}

static struct peer *start(void)
{
    struct error error;
    struct peer_config config = {.board = BOARD_STM32L552, .send = on_send, .report = on_report};
    struct peer *peer = prototype_verifier_create(&config, &error);
    memset(&seen, 0, sizeof seen);
    assert_ok(peer, error);
    peer->quiet(peer);
    peer->quiet(peer);
    assert_sent("COMDaaaaCOMDaaaa", 0);
    feed(peer, "?aaaa", 5);
    peer->quiet(peer);
    assert_sent("", ANSWER_BYTES);
    return peer;
}

TEST(a_run_is_continued_until_its_final_report)
{
    struct peer *peer = start();
    feed_report(peer, 'P', 2, 0x08040238);
    assert_sent("COMDCCCC", ANSWER_BYTES);
    assert_int_equal(seen.cause, REPORT_FULL);
    assert_int_equal(peer->result.verdict, VERDICT_NONE);

    feed_report(peer, 'F', 2, 0xfefffffe);
    assert_int_equal(seen.cause, REPORT_DONE);
    assert_int_equal(seen.last_entry, 0xfefffffe);
    assert_int_equal(peer->result.verdict, VERDICT_ACCEPTED);
    assert_true(peer->result.finished);
    peer->destroy(peer);
}

TEST(a_rejection_is_final_and_stops_the_device)
{
    struct peer *peer = start();
    feed_report(peer, 'P', 2, REFUSED_ENTRY);
    assert_sent("COMDhhhh", 0);
    feed_report(peer, 'F', 2, 0xfefffffe);
    assert_int_equal(peer->result.verdict, VERDICT_REJECTED);
    assert_int_equal(seen.reports, 1);
    peer->destroy(peer);
}

TEST(a_damaged_kind_or_count_is_rejected)
{
    for (int damaged_count = 0; damaged_count < 2; damaged_count++) {
        struct peer *peer = start();
        feed_report(peer, damaged_count ? 'P' : 'Q', damaged_count ? UINT16_MAX : 2, 0);
        assert_int_equal(peer->result.verdict, VERDICT_REJECTED);
        assert_string_equal(peer->result.rejection.check, "framing");
        peer->destroy(peer);
    }
}

TEST(the_other_board_is_refused)
{
    struct error error;
    assert_null(prototype_verifier_create(&(struct peer_config){.board = BOARD_ACFA}, &error));
    assert_contains(error.message, "only on the stm32l552");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_run_is_continued_until_its_final_report),
        cmocka_unit_test(a_rejection_is_final_and_stops_the_device),
        cmocka_unit_test(a_damaged_kind_or_count_is_rejected),
        cmocka_unit_test(the_other_board_is_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
