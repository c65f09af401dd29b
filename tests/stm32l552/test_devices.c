/* The peripherals, used as Secure code would use them while the core spins. */
#include "emu/boards/stm32l552/stm32l552.h"
#include "emu/core/bytes.h"
#include "tests/support/test.h"
#include "tests/support/unconnected.h"

enum {
    PWR = 0x50007000,
    LPUART = 0x50008000,
    DMA = 0x50020000,
    RCC = 0x50021000,
    FLASH = 0x50022000,
    ICACHE = 0x50030400,
    TZSC = 0x50032400,
    TZIC = 0x50032800,
    MPCBB1 = 0x50032c00,
    GPIOB = 0x52020400,
    SECURE_RAM = 0x30000000,
    OPEN_RAM = 0x20002000, /* 256 bytes of it, after open_some_ram() */
    SPARE_PAGE = 0x0c000800,
};
#define NVIC_ISPR 0xe000e200U

static struct rig {
    struct machine *machine;
    unsigned warnings, violations;
    char warning[256];
    struct violation violation;
    char sent[8];
    uint64_t sent_at[8];
    size_t sent_count;
    uint16_t outside, driven_high;
} rig;

static void on_warning(void *context, const char *message)
{
    (void)context;
    rig.warnings++;
    snprintf(rig.warning, sizeof rig.warning, "%s", message);
}

static void on_violation(void *context, const struct violation *violation)
{
    (void)context;
    rig.violations++;
    rig.violation = *violation;
}

static void on_byte(void *context, uint8_t byte, uint64_t cycle)
{
    (void)context;
    rig.sent_at[rig.sent_count] = cycle;
    rig.sent[rig.sent_count++] = (char)byte;
}

static uint16_t read_pins(void *context, unsigned port, uint64_t time)
{
    (void)context, (void)port, (void)time;
    return rig.outside;
}

static void drive_pins(void *context, unsigned port, uint16_t levels, uint16_t mask, uint64_t time)
{
    (void)context, (void)time;
    if (port == 1)
        rig.driven_high = levels & mask;
}

static void put(uint32_t address, uint32_t value)
{
    uint8_t bytes[4];
    store_le32(bytes, value);
    rig.machine->ops->store(rig.machine, address, bytes, sizeof bytes);
}

static uint32_t get(uint32_t address)
{
    uint8_t bytes[4];
    assert_true(rig.machine->ops->peek(rig.machine, address, bytes, sizeof bytes));
    return load_le32(bytes);
}

static struct machine_status status(void)
{
    return rig.machine->ops->status(rig.machine);
}

/* Gives the number of instructions that ran. */
static uint64_t run_for(uint64_t cycles)
{
    struct machine_status before = status();
    assert_int_equal(rig.machine->ops->run(rig.machine, before.cycles + cycles), MACHINE_PAUSED);
    return status().instructions - before.instructions;
}

static bool is_pending(unsigned irq)
{
    return get(NVIC_ISPR + irq / 32 * 4) >> irq % 32 & 1;
}

static int power_on(void **state)
{
    /* The vectors for the stack and reset, then a loop of fifteen `movs r0, r0`. */
    static uint8_t code[40] = {0x00, 0x80, 0x01, 0x30, 0x09, 0x00, 0x00, 0x0c, [38] = 0xef, 0xe7};
    static struct segment segment = {0x0c000000, sizeof code, code, 0, "loop"};
    static const struct image image = {.segments = {&segment, 1, 1}};
    struct machine_config config = {.image = &image, .pins = pins_unconnected()};
    struct error error;
    (void)state;
    config.pins.read = read_pins;
    config.pins.drive = drive_pins;
    rig = (struct rig){0};
    assert_ok(rig.machine = stm32l552_create(&config, &error), error);
    rig.machine->hooks = (struct machine_hooks){
        .serial_out = on_byte, .violation = on_violation, .warning = on_warning};
    put(RCC + 0x48, 1 << 22 | 1 << 8 | 1); /* clocks for GTZC, FLASH and DMA1 */
    put(RCC + 0x4c, 1 << 1);               /* GPIOB */
    put(RCC + 0x5c, 1);                    /* LPUART1 */
    return 0;
}

static int power_off(void **state)
{
    (void)state;
    rig.machine->ops->destroy(rig.machine);
    return 0;
}

static uint64_t measure_megahertz(void)
{
    struct machine_status before = status();
    run_for(1000);
    double hertz = (double)(status().cycles - before.cycles) / (status().seconds - before.seconds);
    return (uint64_t)(hertz + 1000) / 1000000;
}

TEST(the_clock_switches_only_to_a_source_that_runs)
{
    assert_int_equal(measure_megahertz(), 4);
    put(RCC + 0x0c, 1 << 24 | 55 << 8 | 3 << 4 | 2);
    put(RCC + 0x08, 3);
    assert_int_equal(measure_megahertz(), 4);
    put(RCC, get(RCC) | 1 << 8 | 1 << 24);
    assert_int_equal(get(RCC + 0x08), 0xf);
    assert_int_equal(measure_megahertz(), 110);
    put(RCC, 0);
    put(RCC + 0x08, 8 << 4 | 3);
    assert_int_equal(measure_megahertz(), 55);
}

TEST(a_reset_keeps_ram_and_says_why)
{
    put(SECURE_RAM, 42);
    put(0xe000ed0c, 0x05fa0004);
    run_for(10);
    assert_int_equal(get(SECURE_RAM), 42);
    assert_int_equal(get(RCC + 0x4c), 0);
    assert_true(get(RCC + 0x94) & 1 << 28);
}

TEST(wait_states_slow_the_core_and_the_cache_hides_them)
{
    uint64_t without_waiting = run_for(100000);
    put(FLASH, 5);
    assert_in_range(run_for(100000), without_waiting / 3, without_waiting * 3 / 4);
    put(ICACHE, 1 << 17 | 1 << 16 | 1 << 2 | 1);
    assert_in_range(run_for(100000), without_waiting * 99 / 100, without_waiting + 1);
    assert_in_range(get(ICACHE + 0x14), 3, 4);
    assert_true(get(ICACHE + 0x10) > 1000);
}

TEST(flash_changes_only_by_its_protocol)
{
    enum { KEY = FLASH + 0x0c, STATUS = FLASH + 0x24, CONTROL = FLASH + 0x2c };
    put(CONTROL, 1);
    put(SPARE_PAGE, 1);
    assert_int_equal(get(STATUS), 1 << 7);
    put(STATUS, 1 << 7);

    put(KEY, 0x45670123);
    put(KEY, 0xcdef89ab);
    put(CONTROL, 1);
    put(SPARE_PAGE, 1);
    assert_int_equal(get(SPARE_PAGE), UINT32_MAX);
    put(SPARE_PAGE + 4, 2);
    put(SPARE_PAGE, 3);
    put(SPARE_PAGE + 4, 4);
    assert_int_equal(get(SPARE_PAGE), 1);
    assert_int_equal(get(SPARE_PAGE + 4), 2);
    assert_int_equal(get(STATUS), 1 << 3);
    put(STATUS, 1 << 3);

    put(CONTROL, 1 << 16 | 1 << 3 | 1 << 1);
    assert_int_equal(get(SPARE_PAGE), UINT32_MAX);
    assert_int_equal(get(0x0c000004), 0x0c000009);
}

static void open_some_ram(void)
{
    put(OPEN_RAM, 7);
    put(MPCBB1 + 0x104, ~1U);
}

enum { SECURE_CHANNEL = 1 << 17, SECURE_SOURCE = 1 << 18, SECURE_TARGET = 1 << 19 };

static void copy_words(uint32_t from, uint32_t to, uint32_t count, uint32_t control)
{
    put(DMA + 0x08, 0);
    put(DMA + 0x0c, count);
    put(DMA + 0x10, from);
    put(DMA + 0x14, to);
    put(DMA + 0x08, control | 0x4ac1);
    run_for(100);
}

TEST(dma_reaches_secure_memory_only_from_a_secure_channel)
{
    open_some_ram();
    put(TZIC + 0x08, 1 << 4);
    put(SECURE_RAM, 0x5ec2e7);
    copy_words(OPEN_RAM, OPEN_RAM + 4, 1, 0);
    assert_int_equal(get(OPEN_RAM + 4), 7);
    assert_int_equal(rig.violations, 0);

    copy_words(SECURE_RAM, OPEN_RAM + 4, 2, SECURE_SOURCE);
    assert_int_equal(get(OPEN_RAM + 4), 0);
    assert_int_equal(rig.violations, 1);
    assert_string_equal(rig.violation.rule, "gtzc");
    assert_true(rig.violation.by_dma);
    assert_contains(rig.violation.explanation, "read 30000000, which is in Secure RAM");
    assert_true(is_pending(8));
    copy_words(OPEN_RAM, SECURE_RAM, 1, 0);
    assert_int_equal(get(SECURE_RAM), 0x5ec2e7);
    copy_words(0x0c000004, OPEN_RAM + 4, 1, 0);
    assert_contains(rig.violation.explanation, "Secure flash");

    copy_words(SECURE_RAM, OPEN_RAM + 4, 1, SECURE_CHANNEL | SECURE_SOURCE);
    assert_int_equal(get(OPEN_RAM + 4), 0x5ec2e7);
}

TEST(dma_takes_time_and_flags_its_end_or_its_failure)
{
    open_some_ram();
    copy_words(OPEN_RAM, OPEN_RAM + 4, 30, 1 << 1);
    assert_in_range(get(DMA + 0x0c), 9, 11);
    assert_int_equal(get(DMA), 0x5);
    assert_false(is_pending(29));
    run_for(100);
    assert_int_equal(get(OPEN_RAM + 120), 7);
    assert_int_equal(get(DMA), 0x7);
    assert_true(is_pending(29));

    put(DMA + 0x04, 1);
    copy_words(0x60000000, OPEN_RAM, 4, 0);
    assert_int_equal(get(DMA), 0x9);
    assert_int_equal(get(DMA + 0x08) & 1, 0);
}

/* DMA is the handiest source of Non-secure accesses. */
static void put_nonsecure(uint32_t address, uint32_t value)
{
    uint8_t bytes[4];
    store_le32(bytes, value);
    rig.machine->ops->poke(rig.machine, OPEN_RAM, bytes, sizeof bytes);
    copy_words(OPEN_RAM, address, 1, 0);
}

TEST(secure_devices_and_pins_ignore_the_other_world)
{
    open_some_ram();
    put_nonsecure(LPUART + 0x0c, 0x1000);
    put(TZSC + 0x10, 1 << 21);
    put_nonsecure(LPUART + 0x0c, 0x2000);
    put_nonsecure(RCC + 0x5c, 0);
    assert_int_equal(get(LPUART + 0x0c), 0x1000);
    assert_int_equal(get(RCC + 0x5c), 1);
    assert_contains(rig.violation.explanation, "Secure LPUART1");
    put_nonsecure(MPCBB1 + 0x100, 0);
    assert_int_equal(get(MPCBB1 + 0x100), UINT32_MAX);

    put(GPIOB, 0xffff0055);
    put(GPIOB + 0x30, 0xfffc);
    put_nonsecure(GPIOB + 0x18, 0xf);
    assert_int_equal(rig.driven_high, 0x3);
    rig.outside = 0xfffc;
    assert_int_equal(get(GPIOB + 0x10), 0x00f3);
}

TEST(the_uart_keeps_its_baud_rate_and_can_overrun)
{
    enum { FRAME_CYCLES = 1000, ISR = LPUART + 0x1c, ORE = 8, RXNE = 0x20, TC = 0x40, TXE = 0x80 };
    put(LPUART + 0x0c, 256 * FRAME_CYCLES / 10);
    put(LPUART, RXNE | 0xd);
    uint64_t start = status().cycles;
    put(LPUART + 0x28, 'o');
    put(LPUART + 0x28, 'k');
    assert_int_equal(get(ISR) & (TXE | TC), 0);
    rig.machine->ops->serial_in(rig.machine, 'a', 0);
    rig.machine->ops->serial_in(rig.machine, 'b', 0);

    run_for(FRAME_CYCLES * 3 / 2);
    assert_int_equal(get(ISR) & 0xff, TXE | RXNE);
    assert_true(is_pending(66));
    run_for(FRAME_CYCLES);
    assert_int_equal(get(ISR) & 0xff, TXE | TC | RXNE | ORE);
    assert_int_equal(get(LPUART + 0x24), 'a');
    assert_string_equal(rig.sent, "ok");
    assert_int_equal(rig.sent_at[1] - start, 2 * FRAME_CYCLES);
}

TEST(what_is_not_modelled_is_named_once)
{
    put(0x50000424, 1);
    put(0x40000424, 1);
    assert_int_equal(rig.warnings, 1);
    assert_contains(rig.warning, "TIM3: the register at offset 0x24");
    put(FLASH + 0x10, 1);
    assert_contains(rig.warning, "FLASH: OPTKEYR");
    put(PWR + 0x04, 1 << 9);
    assert_contains(rig.warning, "PWR was used at 0c000008 while its clock was off");
    assert_int_equal(get(PWR + 0x04), 0);
    assert_int_equal(rig.warnings, 3);
    assert_int_equal(rig.violations, 0);
}

TEST(a_lock_up_is_explained)
{
    put(0x50001800, 1); /* nothing is there, and the image has no handlers */
    assert_string_equal(rig.violation.rule, "bus-fault");
    assert_int_equal(rig.machine->ops->run(rig.machine, 1000), MACHINE_FAILED);
    assert_contains(rig.machine->failure.message, "locked up");
}

#define ON_A_BOARD(test) cmocka_unit_test_setup_teardown(test, power_on, power_off)

int main(void)
{
    const struct CMUnitTest tests[] = {
        ON_A_BOARD(the_clock_switches_only_to_a_source_that_runs),
        ON_A_BOARD(a_reset_keeps_ram_and_says_why),
        ON_A_BOARD(wait_states_slow_the_core_and_the_cache_hides_them),
        ON_A_BOARD(flash_changes_only_by_its_protocol),
        ON_A_BOARD(dma_reaches_secure_memory_only_from_a_secure_channel),
        ON_A_BOARD(dma_takes_time_and_flags_its_end_or_its_failure),
        ON_A_BOARD(secure_devices_and_pins_ignore_the_other_world),
        ON_A_BOARD(the_uart_keeps_its_baud_rate_and_can_overrun),
        ON_A_BOARD(what_is_not_modelled_is_named_once),
        ON_A_BOARD(a_lock_up_is_explained),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
