/* Seeded random programs beside mspdebug's simulator. Each stores SR after every instruction, and
 * its registers at the end, so that one stretch of RAM holds all its results. */
#include "cfa/session/session.h"
#include "emu/core/bytes.h"
#include "emu/core/file.h"
#include "emu/core/random.h"
#include "tests/acfa/program.h"

enum { PROGRAMS = 60, STEPS = 220, DATA = 0x2000, DATA_BYTES = 64, RESULTS_BYTES = 0x300 };
enum { SP = 1, SR = 2, CG = 3, POINTER = 4, OTHER_POINTER = 5, FIRST_FREE = 6 };
enum { MOV = 0x4000, DADD = 0xa000, BYTE = 0x40, TO_MEMORY = 0x80, PUSH = 0x1200 };
enum { DIRECT = 0x00, INDEXED = 0x10, INDIRECT = 0x20, INCREMENT = 0x30 };

struct writer {
    uint64_t random;
    uint16_t next_result;
    ARRAY(uint16_t) words;
};

static void put(struct writer *writer, unsigned word)
{
    ARRAY_PUSH(writer->words, (uint16_t)word);
}

static unsigned pick(struct writer *writer, unsigned bound)
{
    return random_below(&writer->random, bound);
}

static unsigned pick_value(struct writer *writer)
{
    static const uint16_t edges[] = {0, 1, 0x7f, 0x80, 0xff, 0x100, 0x7fff, 0x8000, 0xffff};
    return pick(writer, 3) ? pick(writer, 0x10000) : edges[pick(writer, COUNT_OF(edges))];
}

static unsigned pick_register(struct writer *writer)
{
    return FIRST_FREE + pick(writer, 16 - FIRST_FREE);
}

static unsigned pick_offset(struct writer *writer, unsigned byte)
{
    return pick(writer, DATA_BYTES / 2) & (byte ? ~0U : ~1U);
}

struct operand {
    unsigned mode;
    unsigned number;
    bool has_word;
    unsigned word;
};

static struct operand pick_source(struct writer *writer, unsigned byte, bool is_written)
{
    switch (pick(writer, is_written ? 5 : 8)) {
    case 0: return (struct operand){DIRECT, pick_register(writer), false, 0};
    case 1: return (struct operand){INDEXED, POINTER, true, pick_offset(writer, byte)};
    case 2: return (struct operand){INDEXED, SR, true, DATA + pick_offset(writer, byte)};
    case 3: return (struct operand){INDIRECT, POINTER, false, 0};
    case 4: return (struct operand){is_written ? INDIRECT : INCREMENT, POINTER, false, 0};
    case 5: return (struct operand){INCREMENT, 0, true, pick_value(writer)};
    case 6: return (struct operand){pick(writer, 4) << 4, CG, false, 0};
    default: return (struct operand){INDIRECT | pick(writer, 2) << 4, SR, false, 0};
    }
}

static void put_two_operands(struct writer *writer, unsigned byte)
{
    unsigned opcode = MOV + (pick(writer, 12) << 12);
    struct operand source = pick_source(writer, byte, false);
    bool to_memory = pick(writer, 2);
    put(writer, (opcode == DADD ? MOV : opcode) | source.number << 8 | source.mode | byte |
                    (to_memory ? TO_MEMORY | OTHER_POINTER : pick_register(writer)));
    if (source.has_word)
        put(writer, source.word);
    if (to_memory)
        put(writer, pick_offset(writer, byte));
}

static void put_one_operand(struct writer *writer, unsigned byte)
{
    unsigned kind = pick(writer, 5); /* RRC, SWPB, RRA, SXT, PUSH */
    byte = kind == 0 || kind == 2 ? byte : 0;
    struct operand source = pick_source(writer, byte, kind < 4);
    put(writer, 0x1000 | kind << 7 | byte | source.mode | source.number);
    if (source.has_word)
        put(writer, source.word);
    if (kind == 4)
        put(writer, MOV | SP << 8 | INCREMENT | pick_register(writer));
}

static void put_load(struct writer *writer, unsigned value, unsigned number)
{
    put(writer, MOV | INCREMENT | number);
    put(writer, value);
}

static void put_result(struct writer *writer, unsigned number)
{
    put(writer, MOV | number << 8 | TO_MEMORY | SR);
    put(writer, writer->next_result);
    writer->next_result += 2;
}

/* Valid digits only, and V is cleared afterwards. */
static void put_decimal_add(struct writer *writer, unsigned byte)
{
    for (unsigned number = 14; number <= 15; number++)
        put_load(writer, (unsigned)strtoul(format("%u", pick(writer, 10000)), NULL, 16), number);
    put(writer, DADD | 14 << 8 | byte | 15);
    put(writer, 0xc000 | INCREMENT | SR);
    put(writer, 0x100);
}

static void put_step(struct writer *writer)
{
    unsigned byte = pick(writer, 2) ? BYTE : 0;
    unsigned kind = pick(writer, 16);
    put_load(writer, DATA + pick_offset(writer, 0), POINTER);
    size_t jump = writer->words.count;
    if (kind < 4)
        put(writer, 0x2000 | pick(writer, 8) << 10);
    if (kind < 12)
        put_two_operands(writer, byte);
    else if (kind < 15)
        put_one_operand(writer, byte);
    else
        put_decimal_add(writer, byte);
    if (kind < 4)
        writer->words.items[jump] |= (uint16_t)(writer->words.count - jump - 1);
    put_result(writer, SR);
}

static const char *write_random_program(uint64_t seed)
{
    struct writer writer = {.random = seed, .next_result = DATA + DATA_BYTES};
    for (unsigned offset = 0; offset < DATA_BYTES; offset += 2) {
        put(&writer, MOV | INCREMENT | TO_MEMORY | SR);
        put(&writer, pick_value(&writer));
        put(&writer, DATA + offset);
    }
    put_load(&writer, DATA, OTHER_POINTER);
    for (unsigned number = FIRST_FREE; number < 16; number++)
        put_load(&writer, pick_value(&writer), number);
    for (int i = 0; i < STEPS; i++)
        put_step(&writer);
    for (unsigned number = POINTER; number < 16; number++)
        put_result(&writer, number);
    const char *path = program_write("random.txt", writer.words.items, writer.words.count);
    free(writer.words.items);
    return path;
}

struct results {
    uint8_t ours[RESULTS_BYTES];
    uint8_t theirs[RESULTS_BYTES];
};

static struct results run_both(const char *path)
{
    struct results results;
    struct error error;
    struct run_spec *spec = run_spec_create();
    assert_ok(run_spec_add_image(spec, path, &error), error);
    struct session *session = session_create(spec, &error);
    assert_ok(session, error);
    assert_int_equal(session_run(session, NEVER), RUN_FINISHED);
    struct machine *machine = session_machine(session);
    assert_true(machine->ops->peek(machine, DATA, results.ours, RESULTS_BYTES));
    session_destroy(session);
    run_spec_destroy(spec);

    shell_ok("rm -f ram; mspdebug -q sim 'prog %s' 'fill %d %d 0' reset 'setbreak %d' run "
             "'save_raw %d %d ram'",
             strrchr(path, '/') + 1, DATA, RESULTS_BYTES, PROGRAM_END, DATA, RESULTS_BYTES);
    uint8_t *bytes;
    size_t size;
    assert_ok(file_read(scratch_path("ram"), RESULTS_BYTES, &bytes, &size, &error), error);
    assert_int_equal(size, RESULTS_BYTES);
    memcpy(results.theirs, bytes, size);
    free(bytes);
    return results;
}

TEST(random_programs_give_the_same_results)
{
    for (uint64_t seed = 0; seed < PROGRAMS; seed++) {
        struct results results = run_both(write_random_program(seed));
        for (unsigned at = 0; at < RESULTS_BYTES; at += 2)
            require(load_le16(results.ours + at) == load_le16(results.theirs + at),
                    "seed %d, at %04x: ours %04x, mspdebug's %04x", (int)seed, DATA + at,
                    load_le16(results.ours + at), load_le16(results.theirs + at));
    }
}

#define KEEP(number) (MOV | (number) << 8 | TO_MEMORY | SR), DATA

static void expect_difference(const char *what, const char *path, unsigned rtl, unsigned mspdebug)
{
    struct results results = run_both(path);
    require(load_le16(results.ours) == rtl && load_le16(results.theirs) == mspdebug,
            "%s: ours %04x, mspdebug's %04x", what, load_le16(results.ours),
            load_le16(results.theirs));
}

/* What the random programs leave out, and docs/fidelity.md lists. */
TEST(where_they_differ_the_rtl_wins)
{
    enum { POP_R6 = 0x4136, SR_TO_R6 = 0x4206, SP_TO_R6 = 0x4106, DADD_TO_R6 = 0xa036 };
    expect_difference(
        "a word at an odd address",
        PROGRAM(MOV_TO(0x1122, 0x2010), MOV_TO(0x3344, 0x2012), READ(0x2011, 6), KEEP(6)), 0x1122,
        0x4411);
    expect_difference("push.b",
                      PROGRAM(MOV_TO(0xaaaa, 0x5ffe), LOAD(0x1234, 6), 0x1246, POP_R6, KEEP(6)),
                      0xaa34, 0x0034);
    expect_difference("push sp", PROGRAM(PUSH | SP, POP_R6, KEEP(6)), 0x5ffe, 0x6000);
    expect_difference("pop.b", PROGRAM(PUSH | CG, POP_R6 | BYTE, KEEP(SP)), 0x6000, 0x5fff);
    expect_difference("an odd SP", PROGRAM(LOAD(0x5001, SP), SP_TO_R6, KEEP(6)), 0x5000, 0x5001);
    expect_difference("mov @r4+, -2(r4)",
                      PROGRAM(LOAD(0x2002, 4), MOV_TO(0x1234, 0x2002), 0x44b4, 0xfffe), 0x1234, 0);
    expect_difference("PC to memory", PROGRAM(KEEP(0)), PROGRAM_START + 4, PROGRAM_START + 2);
    expect_difference("dadd of digits over 9",
                      PROGRAM(LOAD(0, SR), LOAD(0xff, 6), DADD_TO_R6, 0xff, KEEP(6)), 0x44, 0x204);
    expect_difference("V after dadd",
                      PROGRAM(LOAD(0, SR), LOAD(0x5000, 6), DADD_TO_R6, 0x4000, SR_TO_R6, KEEP(6)),
                      0x104, 0x004);
    expect_difference("SR's unused bits", PROGRAM(LOAD(0xfe47, SR), SR_TO_R6, KEEP(6)), 7, 0xfe47);
    expect_difference("add #2, sr", PROGRAM(LOAD(0, SR), 0x5032, 2, SR_TO_R6, KEEP(6)), 0, 2);
}

int main(void)
{
    if (!have_program("mspdebug"))
        return TEST_SKIPPED;
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(random_programs_give_the_same_results),
        cmocka_unit_test(where_they_differ_the_rtl_wins),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
