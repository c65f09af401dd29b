/* One firmware image runs on our core and on QEMU's mps2-an505, and both must print the same. */
#include "emu/armv8m/armv8m.h"
#include "emu/image/image.h"
#include "tests/stm32l552/trustzone/events.h"
#include "tests/support/test.h"

#define FIRMWARE SOURCE_DIR "/tests/stm32l552/trustzone"

enum { MOST_RECORDS = 256, MOST_WORDS = 256, MOST_CYCLES = 20000000 };
enum { SFARVALID = 1 << 6 };

struct records {
    size_t count;
    struct record {
        size_t count;
        uint32_t words[MOST_WORDS];
    } items[MOST_RECORDS];
};

static struct records ours, theirs;

/* As much of the AN505 as the firmware needs. Its protection controllers are left open. */
struct an505 {
    struct armv8m cpu;
    bool has_stopped;
    ARRAY(char) printed;
    uint8_t ram[AN505_RAM_BYTES];
};

static struct armv8m_idau idau(uint32_t address)
{
    uint8_t region = field(address, 31, 28);
    enum armv8m_security odd = region == 1 ? SECURITY_CALLABLE : SECURITY_SECURE;
    return (struct armv8m_idau){region % 2 ? odd : SECURITY_NONSECURE, region};
}

static bool find_memory(void *context, uint32_t address, bool secure, struct armv8m_memory *found)
{
    (void)secure;
    *found = (struct armv8m_memory){address & AN505_SECURE_ALIAS, AN505_RAM_BYTES,
                                    ((struct an505 *)context)->ram, false};
    return address - found->start < AN505_RAM_BYTES;
}

static bool access_device(void *context, const struct armv8m_access *access, uint32_t *value)
{
    struct an505 *board = context;
    if (!access->is_write)
        *value = 0;
    else if (access->address == AN505_UART)
        ARRAY_PUSH(board->printed, (char)*value);
    return true;
}

static void stop(void *context)
{
    struct an505 *board = context;
    board->has_stopped = true;
    armv8m_yield(&board->cpu);
}

static void parse(struct records *records, const char *text)
{
    for (struct record *record = records->items; *text; text++) {
        require(records->count < MOST_RECORDS && record->count < MOST_WORDS, "too much output");
        char *end;
        record->words[record->count++] = (uint32_t)strtoul(text, &end, 16);
        require(*end == ' ', "not a word: %.20s", text);
        text = end;
        if (text[1] == '\n') {
            record = &records->items[++records->count];
            text++;
        }
    }
}

static int run_on_our_core(void **state)
{
    (void)state;
    shell_ok("arm-none-eabi-gcc -mcpu=cortex-m33 -mfloat-abi=hard -mfpu=fpv5-sp-d16 -nostdlib "
             "-Wl,--nmagic,-e,reset -T '" FIRMWARE "/events.ld' '" FIRMWARE "/events.S' -o tz.elf");
    struct an505 *board = memory_new(1, sizeof *board);
    struct image image = {0};
    struct error error;
    assert_ok(image_load(&image, scratch_path("tz.elf"), &error), error);
    image_read(&image, 0, board->ram, AN505_RAM_BYTES);
    image_read(&image, AN505_SECURE_ALIAS, board->ram, AN505_RAM_BYTES);
    image_free(&image);

    struct armv8m *cpu = &board->cpu;
    armv8m_init(
        cpu, &(struct armv8m_bus){board, idau, find_memory, access_device, .reset_request = stop});
    armv8m_reset(cpu, AN505_SECURE_ALIAS);
    armv8m_run(cpu, MOST_CYCLES);
    require(board->has_stopped, "stuck at %08x; the last fault: %s", cpu->state.pc,
            cpu->last_fault.explanation);
    ARRAY_PUSH(board->printed, '\0');
    parse(&ours, board->printed.items);
    armv8m_free(cpu);
    free(board->printed.items);
    free(board);
    return 0;
}

/* What the architecture says that each kind of event must leave in some record. */
TEST(each_kind_of_event_happens)
{
    static const struct {
        uint32_t event;
        enum field field;
        uint32_t mask, value;
    } signs[] = {
        {EVENT_SG, FIELD_LR, 0xffff0001, 0x00200000}, /* SG has cleared bit 0 */
        {EVENT_BXNS, FIELD_SP, UINT32_MAX, 0x00211000},
        {EVENT_BLXNS, FIELD_LR, UINT32_MAX, 0xfeffffff},
        {EVENT_BLXNS, FIELD_XPSR, XPSR_EXCEPTION, 1},
        {EVENT_FUNCTION_RETURN, FIELD_SP, UINT32_MAX, 0x10012000},
        {EVENT_TT, FIELD_R0, 0x0042ff00, 0x00420100}, /* Secure, by region 1 of the SAU */
        {EVENT_SVC, FIELD_XPSR, XPSR_EXCEPTION, EXCEPTION_SVCALL},
        {EVENT_INTERRUPT_TO_SECURE, FIELD_LR, UINT32_MAX, 0xffffffb9},
        {EVENT_INTERRUPT_TO_NONSECURE, FIELD_LR, UINT32_MAX, 0xfffffff8},
        {EVENT_TAIL_CHAIN, FIELD_LR, UINT32_MAX, 0xffffffd9}, /* r4 to r11 are still stacked */
        {EVENT_LAZY_FP, FIELD_FPCCR, FPCCR_LSPACT, FPCCR_LSPACT},
        {EVENT_SECURE_FAULT, FIELD_XPSR, XPSR_EXCEPTION, EXCEPTION_SECURE_FAULT},
        {EVENT_STACK_LIMIT, FIELD_CFSR, UINT32_MAX, 1 << 20},
    };
    uint32_t kinds = 0;
    for (size_t i = 0; i < COUNT_OF(signs); i++) {
        bool seen = false;
        for (const struct record *record = ours.items; record->count; record++)
            seen |= record->words[FIELD_EVENT] == signs[i].event &&
                    (record->words[signs[i].field] & signs[i].mask) == signs[i].value;
        require(seen, "event %u left no %08x", signs[i].event, signs[i].value);
        kinds |= 1U << signs[i].event;
    }
    assert_int_equal(kinds, low_mask(EVENT_KINDS));
}

static unsigned count_differences(const struct record *our, const struct record *their)
{
    unsigned differences = our->count != their->count;
    for (size_t i = 0; i < MIN(our->count, their->count); i++) {
        /* Whether SFAR is filled in is up to the implementation. */
        bool is_sfsr =
            i == FIELD_SFSR && field(their->words[FIELD_XPSR], 7, 0) == EXCEPTION_SECURE_FAULT;
        if ((our->words[i] ^ their->words[i]) & ~flag_if(is_sfsr, SFARVALID) && ++differences < 6)
            print_error("record %td, event %u, events.S:%u, word %zu: ours %08x, QEMU's %08x\n",
                        our - ours.items, their->words[FIELD_EVENT], their->words[FIELD_LINE], i,
                        our->words[i], their->words[i]);
    }
    return differences;
}

TEST(every_record_agrees_with_qemu)
{
    if (!have_program("qemu-system-arm"))
        skip();
    parse(&theirs, shell_ok("timeout 120 qemu-system-arm -M mps2-an505 -display none -monitor none "
                            "-serial stdio -no-reboot -kernel tz.elf </dev/null"));
    unsigned differences = 0;
    for (size_t i = 0; i < MIN(ours.count, theirs.count); i++)
        differences += count_differences(&ours.items[i], &theirs.items[i]);
    assert_int_equal(differences, 0);
    assert_int_equal(ours.count, theirs.count);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_kind_of_event_happens),
        cmocka_unit_test(every_record_agrees_with_qemu),
    };
    return cmocka_run_group_tests(tests, run_on_our_core, NULL);
}
