/* However a run is cut up, it comes to the same state, cycle for cycle. The programs are random,
 * with a SysTick, and a handler that sends the core on somewhere else after each fault. */
#include "emu/armv8m/decode/instruction.h"
#include "emu/core/bytes.h"
#include "emu/core/random.h"
#include "tests/armv8m/encodings.h"
#include "tests/armv8m/rig.h"

enum { PROGRAMS = 60, WILD_ROUNDS = 30000, CYCLES = 60000, CODE = 0x1000, CODE_BYTES = 0x1000 };

static const char harness[] =
    "start: set CPACR, 0xf00000; set SYST_RVR, 1500; set SYST_CSR, 7; udf 0\n"
    "handler: mrs r0, IPSR; cmp r0, #15; it eq; bxeq lr\n"
    "put r0, SYST_CSR; ldr r1, [r0, #8]; movs r2, #43; muls r1, r2; ubfx r1, r1, #0, #10\n"
    "lsls r1, #2; add r1, #0x1000; mov r2, #0x01000000; put r0, STACK-32; mov sp, r0\n"
    "strd r1, r2, [sp, #24]; put r4, RAM+0x1000\n"
    ".irp at, 0, 4, 8, 12, 16; str r4, [sp, #\\at]; .endr\n"
    ".irp register, r5, r6, r7, r8, r9, r10, r11; mov \\register, r4; .endr\n"
    "adds r1, #9; str r1, [sp, #20]; set FPCCR, 0xc0000000; mvn r0, #6; bx r0";

/* Mostly instructions that do not fault, with short branches, so that blocks grow and link. */
static void write_program(uint8_t *flash, uint64_t *seed)
{
    for (uint32_t address = CODE; address < CODE + CODE_BYTES;) {
        uint32_t encoding = random_encoding(seed);
        struct instruction in = thumb_decode(encoding, address, 0);
        bool goes_far = in.d == REG_PC && in.n == REG_ZERO && in.m == REG_ZERO &&
                        in.immediate - CODE >= CODE_BYTES;
        bool stops = in.op == OP_HINT || (in.op >= OP_MSR && in.op <= OP_COPROCESSOR);
        bool may_fault = (in.op >= OP_LOAD && in.op < OP_B) || in.op >= OP_VLOAD || in.d == REG_SP;
        if (goes_far || stops || (may_fault && random_below(seed, 3)))
            continue;
        store_encoding(flash + address, encoding);
        address += in.size;
    }
}

static struct rig *copy_of(const struct rig *original, struct armv8m_flash flash)
{
    struct rig *rig = rig_new();
    memcpy(rig->flash, original->flash, sizeof rig->flash);
    rig->cpu.flash = flash;
    armv8m_reset(&rig->cpu, 0);
    return rig;
}

static void step_until(struct armv8m *cpu, uint64_t until)
{
    while (cpu->state.cycle < until && cpu->state.activity == ARMV8M_RUNNING)
        if (armv8m_prepare(cpu))
            armv8m_step(cpu);
}

TEST(whole_runs_slices_and_steps_agree)
{
    static const struct armv8m_flash flashes[] = {{0, false}, {5, false}, {15, false}, {5, true}};
    struct rig *program = rig_load(harness);
    uint64_t seed = 5, instructions = 0;
    for (unsigned i = 0; i < PROGRAMS; i++) {
        write_program(program->flash, &seed);
        struct armv8m_flash flash = flashes[i % COUNT_OF(flashes)];
        struct rig *whole = copy_of(program, flash), *sliced = copy_of(program, flash);
        struct rig *stepped = copy_of(program, flash);
        rig_close_windows(stepped);
        for (uint64_t until = 0; until < CYCLES;) {
            until += random_below(&seed, 900);
            until = MIN(until, CYCLES);
            armv8m_run(&sliced->cpu, until);
            step_until(&stepped->cpu, until);
            rig_assert_same(sliced, stepped, "after a slice");
        }
        armv8m_run(&whole->cpu, CYCLES);
        rig_assert_same(whole, stepped, "at the end");
        assert_int_equal(whole->cache_reads, stepped->cache_reads);
        instructions += whole->cpu.state.instructions;
        rig_free(whole);
        rig_free(sliced);
        rig_free(stepped);
    }
    assert_true(instructions > PROGRAMS * CYCLES / 10);
    rig_free(program);
}

static uint32_t wild_value(uint64_t *seed)
{
    static const uint32_t areas[][2] = {
        {0xe000ed00, 0x100}, {0xe000e000, 0x1000}, {0xe002ed00, 0x100}, {0xe000ef30, 0x20},
        {0xe000e010, 0x10},  {0xffffff80, 0x80},   {0xfefffffe, 2},     {RIG_RAM, RIG_RAM_BYTES},
        {CODE, CODE_BYTES},  {0x05fa0000, 0x8000}, {0, UINT32_MAX},
    };
    const uint32_t *area = areas[random_below(seed, COUNT_OF(areas))];
    return area[0] + (random_below(seed, area[1]) & (random_below(seed, 2) ? ~3U : ~0U));
}

/* Any instruction at all, in either state, with registers that point at the core's own registers or
 * look like EXC_RETURN. The sanitizers watch. */
TEST(wild_firmware_runs_the_same_either_way)
{
    static const uint32_t rare[] = {0x4704,     0x478c,     0x4710,     0xdf00,     0xb662,
                                    0xb671,     0xe97fe97f, 0xec230a00, 0xec340a00, 0xe841f2c0,
                                    0xf3828814, 0xf3838888, 0xf384880a};
    struct rig *rigs[] = {rig_new(), rig_new()};
    uint64_t seed = 8;
    for (uint32_t address = CODE; address < CODE + CODE_BYTES;) {
        uint32_t encoding = random_below(&seed, 8) ? random_encoding(&seed)
                                                   : rare[random_below(&seed, COUNT_OF(rare))];
        store_encoding(rigs[0]->flash + address, encoding);
        address += encoding > UINT16_MAX ? 4 : 2;
    }
    for (uint32_t address = 0; address < CODE; address += 4)
        store_le32(rigs[0]->flash + address, CODE + (random_below(&seed, CODE_BYTES) | 1));
    memcpy(rigs[1]->flash, rigs[0]->flash, RIG_FLASH_BYTES);
    rig_close_windows(rigs[1]);
    for (unsigned round = 0; round < WILD_ROUNDS; round++) {
        for (size_t i = 0; i < COUNT_OF(rigs); i++) {
            struct armv8m *cpu = &rigs[i]->cpu;
            uint64_t same = seed + round * UINT64_C(0x1234567);
            if (round % 8 == 0 || cpu->state.activity != ARMV8M_RUNNING) {
                armv8m_reset(cpu, 0);
                cpu->state.bank[SECURE].cpacr = cpu->state.bank[NONSECURE].cpacr = 0xf << 20;
                cpu->state.nsacr = NSACR_FPU;
                cpu->state.secure = round % 3;
                cpu->state.sau.control = cpu->state.secure ? 0 : 2; /* ALLNS */
                memset(cpu->state.nvic.enabled, 0xff, sizeof cpu->state.nvic.enabled);
            }
            for (size_t r = 0; r < REG_PC; r++)
                cpu->state.r[r] = wild_value(&same);
            cpu->state.r[REG_SP] = round % 4 ? RIG_RAM + 0x1000 : cpu->state.r[REG_SP] & ~3U;
            cpu->state.pc = CODE + 2 * random_below(&same, CODE_BYTES / 2);
            armv8m_invalidate(cpu);
            (i ? step_until : armv8m_run)(cpu, cpu->state.cycle + 200);
        }
        rig_assert_same(rigs[0], rigs[1], "after a round");
    }
    assert_true(rigs[0]->cpu.state.instructions > WILD_ROUNDS && rigs[0]->faults > WILD_ROUNDS);
    rig_free(rigs[0]);
    rig_free(rigs[1]);
}

TEST(a_copy_of_the_state_and_ram_is_a_snapshot)
{
    struct rig *rig = rig_load(harness), *saved = rig_new(), *later = rig_new();
    uint64_t seed = 6;
    write_program(rig->flash, &seed);
    for (int i = 0; i < 2; i++) {
        struct rig *copy = i ? later : saved;
        armv8m_run(&rig->cpu, i ? CYCLES : CYCLES / 7);
        copy->cpu.state = rig->cpu.state;
        memcpy(copy->ram, rig->ram, sizeof rig->ram);
    }
    assert_true(later->cpu.state.instructions > 2 * saved->cpu.state.instructions);
    rig->cpu.state = saved->cpu.state;
    memcpy(rig->ram, saved->ram, sizeof rig->ram);
    armv8m_invalidate(&rig->cpu);
    armv8m_run(&rig->cpu, CYCLES);
    rig_assert_same(rig, later, "the second time");
    rig_free(rig);
    rig_free(saved);
    rig_free(later);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(whole_runs_slices_and_steps_agree),
        cmocka_unit_test(wild_firmware_runs_the_same_either_way),
        cmocka_unit_test(a_copy_of_the_state_and_ram_is_a_snapshot),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
