/* The stimulus format and the sensors, seen from the pins. */
#include "peripherals/outside/world.h"

#include "emu/core/cycle.h"
#include "firmware/apps/wiring.h"
#include "tests/support/test.h"

enum { P1, P2, P3, P5 = 4, PA = 0, PC = 2, CYCLES_PER_US = 10, IDLE_SERIAL_PIN = 1 << 2 };

static struct error error;

static bool parse(struct world *world, const char *stimulus)
{
    struct text text;
    assert_ok(text_from_bytes(&text, "in.txt", stimulus, strlen(stimulus), &error), error);
    bool ok = world_parse_stimulus(world, &text, &error);
    text_close(&text);
    return ok;
}

static struct world *make(enum board_id board, const char *application, const char *stimulus)
{
    struct world *world = world_create(board, application, &error);
    assert_ok(world && parse(world, stimulus), error);
    return world;
}

static uint16_t read_port(struct world *world, unsigned port, uint64_t time)
{
    struct pins pins = world_pins(world);
    return pins.read(pins.context, port, time);
}

static void drive_lines(struct world *world, uint16_t lines, uint64_t time)
{
    struct pins pins = world_pins(world);
    pins.drive(pins.context, P2, lines, LINES_OUT, time);
}

static uint64_t next_change(struct world *world, unsigned port, uint16_t mask, uint64_t time)
{
    struct pins pins = world_pins(world);
    return pins.next_change(pins.context, port, mask, time);
}

TEST(a_pattern_repeats_by_the_cycle)
{
    struct world *world = make(BOARD_ACFA, NULL, "P2.1 repeat 0110 # a comment\n");
    for (uint64_t cycle = 0; cycle < 12; cycle++)
        assert_int_equal(read_port(world, P2, cycle),
                         IDLE_SERIAL_PIN | ("0110"[cycle % 4] == '1' ? 2 : 0));
    assert_int_equal(next_change(world, P2, 2, 1), 3);
    assert_int_equal(next_change(world, P2, 2, 3), 5);
    assert_true(next_change(world, P2, 1, 3) == NEVER);
    world_destroy(world);
}

TEST(timed_rules_count_in_the_boards_cycles)
{
    struct world *world = make(BOARD_STM32L552, NULL,
                               "version 1\nat 2us PA8 high\nat 1ms pa8 repeat 01 each 10\n"
                               "at 1s PA8 low\nPC15 high\n");
    assert_int_equal(read_port(world, PA, 219), 0);
    assert_int_equal(read_port(world, PA, 220), 0x100);
    assert_int_equal(read_port(world, PA, 110009), 0);
    assert_int_equal(read_port(world, PA, 110010), 0x100);
    assert_int_equal(read_port(world, PC, 0), 0x8000);
    assert_int_equal(next_change(world, PA, 0x100, 0), 220);
    assert_int_equal(next_change(world, PA, 0x100, 220), 110000);
    assert_true(next_change(world, PA, 0x100, 110000000) == NEVER);
    world_destroy(world);
}

TEST(serial_bytes_come_in_order)
{
    struct world *world = make(BOARD_ACFA, NULL, "serial \"a#\"\nat 1ms serial 0d\n");
    size_t count;
    const struct timed_byte *bytes = world_serial_bytes(world, &count);
    assert_int_equal(count, 3);
    assert_true(bytes[1].byte == '#' && bytes[1].cycle == 0);
    assert_true(bytes[2].byte == '\r' && bytes[2].cycle == 10000);
    world_destroy(world);
}

TEST(a_bad_rule_is_named_with_its_line)
{
    static const char *const cases[][2] = {
        {"P2.8 high", "no pin 'P2.8'"},
        {"PA8 high", "P1.0 to P6.7"},
        {"P", "no pin"},
        {"P2.1 repeat 012", "0s and 1s"},
        {"P2.1 repeat 01 each 0", "at least one cycle"},
        {"P2.1 up", "'high', 'low' or 'repeat'"},
        {"P2.1 high now", "unexpected 'now'"},
        {"at soon P2.1 high", "not a time"},
        {"at 99999999999999s P2.1 high", "too late"},
        {"at 5", "rule is missing"},
        {"at 4 P1.0 low", "order of time"},
        {"serial", "needs hex bytes"},
        {"sett distance 4", "set"},
        {"set distanse 40", "distance"},
        {"set distance 4001", "from 20 to 4000 mm"},
        {"set distance 99999999999999999999999", "from 20 to 4000 mm"},
        {"set distance 40.5", "0 decimals"},
        {"set distance far", "decimal number"},
        {"version 2", "version 1 only"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        struct world *world = make(BOARD_ACFA, "ultrasonic", "");
        require(!parse(world, format("at 5 P1.0 high\n%s\n", cases[i][0])), "%s", cases[i][0]);
        assert_contains(error.message, "in.txt:2: ");
        assert_contains(error.message, cases[i][1]);
        world_destroy(world);
    }
}

TEST(an_echo_lasts_as_long_as_the_sound_takes)
{
    struct world *world = make(BOARD_ACFA, "ultrasonic", "set distance=343");
    drive_lines(world, LINE_ENABLE, 1000);
    drive_lines(world, 0, 1100);
    uint64_t high = 0;
    uint64_t time = 1100;
    for (uint64_t next; (next = next_change(world, P2, LINE_SIGNAL, time)) != NEVER; time = next)
        high += read_port(world, P2, time) & LINE_SIGNAL ? next - time : 0;
    assert_int_equal(high, 2000 * CYCLES_PER_US);
    assert_int_equal(read_port(world, P5, 300 * CYCLES_PER_US), 300 - 256);
    world_destroy(world);
}

TEST(a_synchroniser_sees_the_levels_before_a_handshake)
{
    struct world *world = make(BOARD_ACFA, "gps", "input 41\nat 1ms input 42");
    drive_lines(world, LINE_TAKE, 100);
    assert_int_equal(read_port(world, P1, 98), 0x41);
    assert_int_equal(read_port(world, P2, 98), LINE_READY);
    assert_int_equal(read_port(world, P2, 100), 0);
    assert_int_equal(next_change(world, P2, LINE_READY, 100), 10000);
    assert_int_equal(read_port(world, P1, 10000), 0x42);
    assert_int_equal(read_port(world, P2, 9999), 0);
    world_destroy(world);
}

TEST(the_gps_receiver_speaks_nmea)
{
    struct world *world = make(BOARD_ACFA, "gps", "set latitude -33.5\nset longitude 7.25");
    drive_lines(world, LINE_ENABLE, 100);
    char sentences[256] = {0};
    world_waiting_bytes(world, (uint8_t *)sentences, sizeof sentences - 1);
    assert_contains(sentences, "$GPGGA,120000,3330.000,S,00715.000,E,1,08,0.9,160.4,M,,,,*");
    assert_contains(sentences, "\r\n$GPVTG,,T,,M,26.0,N,48.2,K*");
    world_destroy(world);
}

TEST(a_snapshot_rewinds_the_sensor)
{
    struct world *world = make(BOARD_ACFA, "syringe", "at 50 set dose 70");
    struct state_map map = {0};
    world_map_state(world, &map);
    void *snapshot = snapshot_take(&map);
    drive_lines(world, LINE_FORWARD | LINE_STEP, 100);
    int32_t delivered;
    assert_ok(world_read_output(world, "delivered", &delivered, &error), error);
    assert_int_equal(delivered, SYRINGE_MICROLITRES_PER_STEP);
    assert_int_equal(world_input(world, 0), 70);

    snapshot_restore(&map, snapshot);
    assert_ok(world_read_output(world, "delivered", &delivered, &error), error);
    assert_int_equal(delivered, 0);
    assert_int_equal(world_input(world, 0), 50);
    assert_false(world_read_output(world, "total", &delivered, &error));
    free(snapshot);
    world_destroy(world);
}

TEST(input_has_limits)
{
    static const uint8_t flood[5000];
    struct world *world = make(BOARD_ACFA, "temperature", "");
    assert_false(world_feed(world, flood, sizeof flood, &error));
    assert_false(world_assign(world, "temperature", &error));
    assert_ok(world_assign(world, "temperature=-3.50", &error), error);
    assert_int_equal(world_input(world, 0), -35);
    world_set_input(world, 0, INT32_MAX);
    assert_int_equal(world_input(world, 0), 800);
    world_destroy(world);

    assert_null(world_create(BOARD_ACFA, "gieger", &error));
    assert_contains(error.message, "geiger");
    world = make(BOARD_ACFA, NULL, "");
    assert_false(world_assign(world, "dose=5", &error));
    assert_contains(error.message, "only an application has a sensor");
    world_destroy(world);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_pattern_repeats_by_the_cycle),
        cmocka_unit_test(timed_rules_count_in_the_boards_cycles),
        cmocka_unit_test(serial_bytes_come_in_order),
        cmocka_unit_test(a_bad_rule_is_named_with_its_line),
        cmocka_unit_test(an_echo_lasts_as_long_as_the_sound_takes),
        cmocka_unit_test(a_synchroniser_sees_the_levels_before_a_handshake),
        cmocka_unit_test(the_gps_receiver_speaks_nmea),
        cmocka_unit_test(a_snapshot_rewinds_the_sensor),
        cmocka_unit_test(input_has_limits),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
