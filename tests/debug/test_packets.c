/* GDB's remote protocol, packet by packet: what the real clients at hand never send. */
#include "frontend/gdb/packet.h"
#include "frontend/gdb/stub.h"
#include "tests/debug/rig.h"

/* How msp430-gdb 7.2 and TI's msp430-elf-gdb begin. */
#define OLD_GREETING "qSupported:qRelocInsn+"
#define NEW_GREETING "qSupported:multiprocess+;swbreak+;hwbreak+;qRelocInsn+"

static struct {
    struct rig *rig;
    struct gdb_stub *stub;
    struct packet_reader reader;
    const char *reply;
    const char *console;
    char last_sign;
} client;

static void take_bytes(void *context, const char *bytes, size_t size)
{
    (void)context;
    if (size == 1)
        client.last_sign = *bytes;
    for (size_t i = 0; i < size; i++) {
        if (packet_read(&client.reader, (uint8_t)bytes[i]) != PACKET_WHOLE)
            continue;
        char *body = client.reader.body;
        struct fields text = {body + 1, body + client.reader.size};
        if (body[0] == 'O' && fields_decode_hex(&text))
            client.console = format("%s%s", client.console, text.next);
        else
            client.reply = format("%s", body);
    }
}

static int connect_client(void **state)
{
    (void)state;
    client.rig = rig_create(BOARD_ACFA);
    client.stub = gdb_stub_create(rig_debug(client.rig, DEBUGGER_DEFAULT_HISTORY_BYTES),
                                  (struct gdb_output){.send = take_bytes});
    return 0;
}

static int disconnect_client(void **state)
{
    (void)state;
    gdb_stub_destroy(client.stub);
    rig_destroy(client.rig);
    return 0;
}

static void send_raw(const char *bytes)
{
    client.reply = "(none)";
    client.console = "";
    gdb_stub_receive(client.stub, (const uint8_t *)bytes, strlen(bytes));
}

static void send_packet(const char *body)
{
    size_t size;
    char *framed = packet_frame(body, strlen(body), &size);
    send_raw(framed);
    free(framed);
}

static const char *ask(const char *body)
{
    send_packet(body);
    while (gdb_stub_state(client.stub) == GDB_RUNNING)
        gdb_stub_run(client.stub, 100000);
    return client.reply;
}

static const char *hex(const char *text)
{
    const char *digits = "";
    for (; *text; text++)
        digits = format("%s%02x", digits, *text);
    return digits;
}

static const char *monitor(const char *command)
{
    ask(format("qRcmd,%s", hex(command)));
    return client.console;
}

static void run_to_application(void)
{
    uint32_t address = rig_symbol(client.rig, "application");
    assert_string_equal(ask(format("Z0,%x,2", address)), "OK");
    assert_string_equal(ask("c"), "T05");
    assert_string_equal(ask(format("z0,%x,2", address)), "OK");
    assert_int_equal(rig_status(client.rig).pc, address);
}

static void check_register_fields(const char *greeting, const char *padding)
{
    size_t digits = 4 + strlen(padding);
    ask(greeting);
    assert_string_equal(ask(format("P5=3412%s", padding)), "OK");
    assert_int_equal(rig_register(client.rig, "r5"), 0x1234);
    assert_string_equal(ask("p5"), format("3412%s", padding));

    const char *all = ask("g");
    assert_int_equal(strlen(all), 16 * digits);
    assert_memory_equal(all, format("00e0%s", padding), digits);
    assert_memory_equal(all + 5 * digits, format("3412%s", padding), digits);
    assert_string_equal(ask(format("G%.*scdab%s", (int)(15 * digits), all, padding)), "OK");
    assert_int_equal(rig_register(client.rig, "r15"), 0xabcd);
    assert_int_equal(rig_register(client.rig, "r5"), 0x1234);
    assert_string_equal(ask(*padding ? "P5=3412" : "P5=34120000"), "E01");
}

TEST(an_old_gdb_gets_16_bit_registers)
{
    check_register_fields(OLD_GREETING, "");
}

TEST(a_new_gdb_gets_32_bit_registers)
{
    check_register_fields(NEW_GREETING, "0000");
}

TEST(a_watchpoint_is_found_in_both_directions)
{
    run_to_application();
    uint32_t slot = rig_register(client.rig, "sp") - 2;
    struct fingerprint before_push = rig_fingerprint(client.rig);
    assert_string_equal(ask(format("Z2,%x,2", slot)), "OK");
    assert_string_equal(ask("vCont;c"), format("T05watch:%x;", slot));
    assert_int_equal(rig_register(client.rig, "sp"), slot);
    assert_string_equal(ask("s"), "T05");
    assert_string_equal(ask("bc"), format("T05watch:%x;", slot));
    assert_same_state(rig_fingerprint(client.rig), before_push);

    assert_string_equal(ask(format("z2,%x,2", slot)), "OK");
    assert_string_equal(ask(format("Z3,%x,2", slot)), "OK");
    assert_string_equal(ask("c"), format("T05rwatch:%x;", slot));
    assert_int_equal(rig_register(client.rig, "sp"), slot + 2);
    assert_string_equal(ask(format("z3,%x,2", slot)), "OK");
    assert_string_equal(ask("bc"), "T05replaylog:begin;");
    assert_string_equal(ask("c"), "W00");
}

TEST(monitor_commands_show_the_log_and_blockmem)
{
    ask(NEW_GREETING);
    run_to_application();
    assert_contains(monitor("log"), "return from the TCB");
    assert_contains(monitor("log"), "-> application");
    assert_contains(monitor("blockmem"), format("%d sub-paths, 0 matches", RIG_SUBPATHS));

    monitor("stop-at match");
    for (int i = 0; i < 20; i++)
        assert_string_equal(ask("c"), "T05");
    assert_string_equal(ask("bc"), "T05");
    assert_contains(monitor("blockmem"), "19 matches");
    assert_contains(monitor("blockmem"), ": Detect");
    assert_contains(monitor("log"), "times in all");
    assert_contains(monitor("status"),
                    format("%llu\n", (unsigned long long)rig_status(client.rig).cycles));

    monitor("set distance=350");
    assert_contains(monitor("sensor"), "distance = 350 mm");
    assert_contains(monitor("reset"), "At cycle 0");
    assert_contains(monitor("sensor"), "distance = 200 mm");

    assert_contains(monitor("help"), "stop-at");
    assert_contains(monitor("blokmem"), "blockmem");
    assert_contains(monitor("seek"), "usage: monitor seek CYCLE");
    assert_contains(monitor("set distance=far"), "far");
    assert_string_equal(client.reply, "E01");
}

TEST(ctrl_c_stops_a_run)
{
    send_packet("c");
    gdb_stub_run(client.stub, 1000);
    assert_string_equal(client.reply, "(none)");
    send_raw("\x03");
    assert_string_equal(client.reply, "T02");
    assert_int_equal(gdb_stub_state(client.stub), GDB_STOPPED);
}

TEST(a_run_that_fails_stops_first_and_can_be_mended)
{
    ask(NEW_GREETING);
    run_to_application();
    uint32_t pc = rig_status(client.rig).pc;
    const char *opcode = ask(format("m%x,2", pc));
    assert_string_equal(ask(format("M%x,2:0000", pc)), "OK");
    assert_string_equal(ask("c"), "T06");
    assert_contains(client.console, "no MSP430 instruction");
    assert_string_equal(ask("c"), "W03");
    assert_string_equal(ask("bs"), "T05");
    assert_string_equal(ask(format("M%x,2:%s", pc, opcode)), "OK");
    assert_string_equal(ask("c"), "W00");
    assert_int_equal(session_result(client.rig->session)->verifier.verdict, VERDICT_ACCEPTED);
}

TEST(only_the_images_can_be_opened)
{
    const char *executable = ask("qXfer:exec-file:read::0,100") + 1;
    assert_contains(executable, RIG_APPLICATION);
    assert_contains(ask("qXfer:libraries:read::0,100"), "tcb.elf");
    assert_string_equal(ask(format("vFile:open:%s,0,0", hex(executable))), "F1");
    assert_string_equal(ask("vFile:pread:1,3,1"), "F3;ELF");
    assert_string_equal(ask("vFile:pread:1,3,ffffffff"), "F0;");
    assert_string_equal(ask("vFile:pread:2,3,0"), "F-1,9");
    assert_string_equal(ask(format("vFile:open:%s,0,0", hex(scratch_file("note", "text")))),
                        "F-1,2");
}

TEST(bad_packets_are_refused_and_change_nothing)
{
    static const char *const refused[] = {
        "m",          "m10000,2",   "m123456789,1",
        "M2000,2:12", "M2000,1:zz", "Mffff,2:1234",
        "X2000,4:ab", "p10",        "P4",
        "G00",        "Z9,0,0",     "Z0,e000",
        "cxyz",       "qRcmd,6",    "qXfer:features:read:target.xml:0,10",
    };
    struct fingerprint before = rig_fingerprint(client.rig);
    for (size_t i = 0; i < COUNT_OF(refused); i++)
        require(strcmp(ask(refused[i]), "E01") == 0, "%s got %s", refused[i], client.reply);
    assert_string_equal(ask("qUnknown"), "");
    assert_string_equal(ask(format("M2000,1:%0*d", 2 * PACKET_MAX_BYTES, 0)), "E01");
    assert_int_equal(strlen(ask("mfffe,ffffffff")), 4);

    send_raw("$s#00");
    assert_int_equal(client.last_sign, '-');
    const char *last = ask("p0");
    send_raw("-");
    assert_string_equal(client.reply, last);
    assert_same_state(rig_fingerprint(client.rig), before);

    assert_string_equal(ask("X2000,4:$#}*"), "OK");
    assert_string_equal(ask("m2000,4"), hex("$#}*"));
}

#define CONNECTED(test) cmocka_unit_test_setup_teardown(test, connect_client, disconnect_client)

int main(void)
{
    const struct CMUnitTest tests[] = {
        CONNECTED(an_old_gdb_gets_16_bit_registers),
        CONNECTED(a_new_gdb_gets_32_bit_registers),
        CONNECTED(a_watchpoint_is_found_in_both_directions),
        CONNECTED(monitor_commands_show_the_log_and_blockmem),
        CONNECTED(ctrl_c_stops_a_run),
        CONNECTED(a_run_that_fails_stops_first_and_can_be_mended),
        CONNECTED(only_the_images_can_be_opened),
        CONNECTED(bad_packets_are_refused_and_change_nothing),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
