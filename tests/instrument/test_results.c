/* Runs programs in Unicorn, plain and instrumented, with gateways that only log. The results must
 * be the same, and every transfer that the binary does not fix must reach the log. The
 * instrumented program must then do as well on our own board, with the real gateways. */
#include <unicorn/unicorn.h>

#include "cfa/session/session.h"
#include "emu/core/bytes.h"
#include "emu/image/image.h"
#include "firmware/runtime/stm32l552/memory_map.h"
#include "tests/support/test.h"

#define RUNTIME SOURCE_DIR "/firmware/runtime/stm32l552"
#define COMPILE "arm-none-eabi-gcc @" RUNTIME "/compile.flags -I" RUNTIME " -I" SOURCE_DIR
#define LINK "arm-none-eabi-gcc @" RUNTIME "/link.flags -T" RUNTIME "/application.ld"
#define PROGRAMS SOURCE_DIR "/tests/instrument/programs"

enum {
    FLASH_BYTES = NONSECURE_FLASH_END - NONSECURE_FLASH_START,
    FINISH = GATEWAYS_START + 0x100,
    BX_LR = 0x4770,
    BX_R10 = 0x4750,
    /* push {lr}, bl, the linker's veneer and the gateway */
    STEPS_TO_LOG = 4,
};

struct run {
    uint8_t flash[FLASH_BYTES];
    ARRAY(uint32_t) outputs;
    uint32_t next; /* where the last instruction leads if it does not branch */
    uint32_t last; /* and its encoding, first halfword on top */
    bool was_in_gateway;
    unsigned log_due_in; /* instructions, or 0 */
    uint32_t first_unlogged;
};

static bool decides(uint32_t encoding)
{
    uint32_t first = encoding >> 16;
    bool is_conditional = ((first & 0xf000) == 0xd000 && (first & 0x0e00) != 0x0e00) ||
                          ((encoding & 0xf800d000) == 0xf0008000 && (first & 0x0380) != 0x0380);
    bool is_cbz = (first & 0xf500) == 0xb100;
    bool is_table = (encoding & 0xfffffff0) == 0xe8dff010 || (encoding & 0xfff0fff0) == 0xf850f020;
    return is_conditional || is_cbz || is_table;
}

/* B, BL, or the load in a linker's veneer. */
static bool has_fixed_target(uint32_t encoding)
{
    return encoding >> 27 == 0x1c || (encoding & 0xf8009000) == 0xf0009000 ||
           encoding == 0xf85ff000;
}

static void on_instruction(uc_engine *cpu, uint64_t wide_address, uint32_t size, void *context)
{
    struct run *run = context;
    uint32_t address = (uint32_t)wide_address;
    bool in_gateway = address >= GATEWAYS_START;
    if (address == GATEWAY_RECORD_OUTPUT_DATA) {
        ARRAY_PUSH(run->outputs, 0);
        uc_reg_read(cpu, UC_ARM_REG_R0, &run->outputs.items[run->outputs.count - 1]);
    } else if (in_gateway) {
        run->log_due_in = 0;
    }

    bool is_explained = address == run->next || run->was_in_gateway || decides(run->last) ||
                        has_fixed_target(run->last);
    bool is_late = run->log_due_in && --run->log_due_in == 0;
    if ((!is_explained || is_late) && !run->first_unlogged)
        run->first_unlogged = address;

    run->was_in_gateway = in_gateway;
    if (in_gateway)
        return;
    const uint8_t *code = &run->flash[address - NONSECURE_FLASH_START];
    run->last = (uint32_t)load_le16(code) << 16 | load_le16(code + 2);
    run->next = address + size;
    if (decides(run->last))
        run->log_due_in = STEPS_TO_LOG + 1;
}

/* Unicorn is silent about the instructions that an IT block skips. */
static void on_step(uc_engine *cpu, uint64_t address, uint32_t size, void *context)
{
    struct run *run = context;
    enum { LONGEST_BLOCK = 16 };
    bool skipped = address > run->next && address <= run->next + LONGEST_BLOCK;
    for (uint32_t at = run->next - LONGEST_BLOCK; skipped && at < run->next; at += 2) {
        uint16_t halfword = load_le16(&run->flash[at - NONSECURE_FLASH_START]);
        if ((halfword & 0xff00) == 0xbf00 && (halfword & 0xf))
            run->next = (uint32_t)address;
    }
    on_instruction(cpu, address, size, run);
}

static void load(uc_engine *cpu, struct run *run, const char *file)
{
    struct image image = {0};
    struct error error;
    assert_ok(image_load(&image, scratch_path(file), &error), error);
    image_read(&image, NONSECURE_FLASH_START, run->flash, FLASH_BYTES);
    image_free(&image);

    struct application_header header;
    memcpy(&header, run->flash, sizeof header);
    uc_mem_map_ptr(cpu, NONSECURE_FLASH_START, FLASH_BYTES, UC_PROT_READ | UC_PROT_EXEC,
                   run->flash);
    uc_mem_map(cpu, NONSECURE_RAM_START, NONSECURE_RAM_END - NONSECURE_RAM_START,
               UC_PROT_READ | UC_PROT_WRITE);
    uc_mem_write(cpu, header.data_start, &run->flash[header.data_image - NONSECURE_FLASH_START],
                 header.data_end - header.data_start);
    uc_mem_map(cpu, GATEWAYS_START, GATEWAYS_END - GATEWAYS_START, UC_PROT_ALL);
    for (uint32_t gateway = GATEWAYS_START; gateway <= GATEWAY_RECORD_OUTPUT_DATA; gateway += 8)
        uc_mem_write(cpu, gateway, &(uint16_t){gateway == GATEWAY_LOG_CALL ? BX_R10 : BX_LR}, 2);

    uc_reg_write(cpu, UC_ARM_REG_SP, &header.stack_top);
    uc_reg_write(cpu, UC_ARM_REG_LR, &(uint32_t){FINISH + 1});
    run->next = header.entry - 1;
}

static struct run *execute(const char *file)
{
    struct run *run = memory_new(1, sizeof *run);
    uc_engine *cpu;
    uc_hook hook;
    assert_int_equal(uc_open(UC_ARCH_ARM, UC_MODE_THUMB, &cpu), UC_ERR_OK);
    uc_ctl_set_cpu_model(cpu, UC_CPU_ARM_CORTEX_M33);
    load(cpu, run, file);
    uc_hook_add(cpu, &hook, UC_HOOK_CODE, __extension__(void *) on_step, run, 1, 0);

    uint32_t pc;
    uc_err outcome = uc_emu_start(cpu, run->next + 1, FINISH, 0, 10000000);
    uc_reg_read(cpu, UC_ARM_REG_PC, &pc);
    require(pc == FINISH, "%s stopped at %08x: %s", file, pc, uc_strerror(outcome));
    uc_close(cpu);
    return run;
}

static void attest(const char *file, uint32_t last_output)
{
    struct error error;
    struct run_spec *spec = run_spec_create();
    assert_ok(run_spec_add_image(spec, scratch_path(file), &error), error);
    spec->slice_bytes = 16384;
    struct session *session = session_create(spec, &error);
    assert_ok(session, error);
    assert_int_equal(session_run(session, NEVER), RUN_FINISHED);

    const struct run_result *result = session_result(session);
    require(result->verifier.verdict == VERDICT_ACCEPTED, "%s", result->verifier.rejection.reason);
    require(audit_is_complete(&result->audit), "%s", result->audit.first_fault);
    assert_int_equal(result->verifier.output, last_output);
    session_destroy(session);
    run_spec_destroy(spec);
}

/* The plain build takes its arithmetic from libgcc, so the runtime's is checked too. */
static void compare(const char *assembly)
{
    shell_ok(COMPILE " -O2 -c " RUNTIME "/string.c " RUNTIME "/start.S && " LINK
                     " %s string.o start.o -lgcc -o plain.elf",
             assembly);
    shell_ok("cfasim instrument %s --out instrumented.s && " LINK " instrumented.s " BUILD_DIR
             "/firmware/stm32l552/sdk/runtime.o -o instrumented.elf",
             assembly);
    struct run *plain = execute("plain.elf");
    struct run *instrumented = execute("instrumented.elf");

    assert_true(plain->outputs.count > 10);
    assert_int_equal(instrumented->outputs.count, plain->outputs.count);
    assert_memory_equal(instrumented->outputs.items, plain->outputs.items,
                        plain->outputs.count * sizeof(uint32_t));
    assert_int_not_equal(plain->first_unlogged, 0);
    require(!instrumented->first_unlogged, "a transfer near %08x is not logged",
            instrumented->first_unlogged);
    attest("instrumented.elf", plain->outputs.items[plain->outputs.count - 1]);
    free(plain->outputs.items);
    free(instrumented->outputs.items);
    free(plain);
    free(instrumented);
}

/* `forms` are what gcc must have emitted for the comparison to mean anything. */
static void compare_level(const char *level, const char *const *forms)
{
    shell_ok(COMPILE " %s -S " PROGRAMS "/control.c", level);
    const char *assembly = read_text(scratch_path("control.s"));
    for (; *forms; forms++)
        require(strstr(assembly, *forms), "gcc %s emitted no '%s'", level, *forms);
    compare("control.s");
    require(strstr(read_text(scratch_path("instrumented.s")), "#:lower16:.L"), "no far literal");
}

TEST(unoptimised_code_keeps_its_results)
{
    compare_level("-O0", (const char *[]){"ldr\tpc, [r2", "bx\tlr", "blx\t", "bx\tr3", NULL});
}

TEST(fast_code_keeps_its_results)
{
    compare_level("-O2", (const char *[]){"tbb\t", "cbz\t", "b\ttwice", "r10, ", "vldr", NULL});
}

TEST(small_code_keeps_its_results)
{
    compare_level("-Os", (const char *[]){"tbb\t", "cbz\t", "b\ttwice", "r10, ", "vldr", NULL});
}

TEST(rare_forms_keep_their_results)
{
    compare(PROGRAMS "/forms.s");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(unoptimised_code_keeps_its_results),
        cmocka_unit_test(fast_code_keeps_its_results),
        cmocka_unit_test(small_code_keeps_its_results),
        cmocka_unit_test(rare_forms_keep_their_results),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
