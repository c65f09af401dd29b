#include "tests/armv8m/rig.h"

#include <inttypes.h>
#include <stdio.h>

static struct armv8m_idau idau(uint32_t address)
{
    return (struct armv8m_idau){SECURITY_NONSECURE, (uint8_t)(address >> 28)};
}

static bool find_memory(void *context, uint32_t address, bool secure, struct armv8m_memory *found)
{
    struct rig *rig = context;
    (void)secure;
    *found = address < RIG_RAM ? (struct armv8m_memory){0, RIG_FLASH_BYTES, rig->flash, true}
                               : (struct armv8m_memory){RIG_RAM, RIG_RAM_BYTES, rig->ram, false};
    return address - found->start < found->size;
}

static bool refuse(void *context, const struct armv8m_access *access, uint32_t *value)
{
    (void)context, (void)access, (void)value;
    return false;
}

static uint32_t miss(void *context, uint32_t address)
{
    (void)address;
    ((struct rig *)context)->cache_reads++;
    return RIG_MISS_CYCLES;
}

static void count_fault(void *context, const struct armv8m_fault *fault)
{
    (void)fault;
    ((struct rig *)context)->faults++;
}

struct rig *rig_new(void)
{
    struct rig *rig = memory_new(1, sizeof *rig);
    armv8m_init(&rig->cpu, &(struct armv8m_bus){.context = rig,
                                                .idau = idau,
                                                .find_memory = find_memory,
                                                .access = refuse,
                                                .read_cache = miss,
                                                .fault = count_fault});
    return rig;
}

void rig_free(struct rig *rig)
{
    armv8m_free(&rig->cpu);
    free(rig);
}

struct rig *rig_load(const char *assembly)
{
    scratch_file("program.s", format(".include \"rig.inc\"\n%s\nepilogue\n", assembly));
    shell_ok("arm-none-eabi-as -I '%s/tests/armv8m' program.s -o program.o && "
             "arm-none-eabi-ld -Ttext=0 -e 0 program.o -o program.elf && "
             "arm-none-eabi-objcopy -O binary program.elf program.bin",
             SOURCE_DIR);
    struct rig *rig = rig_new();
    FILE *file = fopen(scratch_path("program.bin"), "rb");
    require(file && fread(rig->flash, 1, sizeof rig->flash, file) > 0, "no program");
    fclose(file);
    armv8m_reset(&rig->cpu, 0);
    return rig;
}

void rig_run(struct rig *rig)
{
    struct armv8m_state *state = &rig->cpu.state;
    const uint64_t limit = state->cycle + 10000000;
    for (;;) {
        armv8m_run(&rig->cpu, limit);
        require(state->cycle < limit, "still running at %08x after: %s", state->pc,
                rig->cpu.last_fault.explanation);
        uint64_t event = armv8m_next_event(&rig->cpu);
        if (event == NEVER || state->activity == ARMV8M_LOCKED_UP)
            return;
        state->cycle = MAX(state->cycle, event);
    }
}

static void ignore(void *context, const struct armv8m_access *access, uint32_t value)
{
    (void)context, (void)access, (void)value;
}

void rig_close_windows(struct rig *rig)
{
    rig->cpu.bus.watch = ignore;
    armv8m_invalidate(&rig->cpu);
}

bool rig_states_equal(const struct rig *a, const struct rig *b)
{
    const uint8_t *x = (const uint8_t *)&a->cpu.state, *y = (const uint8_t *)&b->cpu.state;
    return memcmp(x, y, sizeof a->cpu.state) == 0;
}

void rig_assert_same(const struct rig *a, const struct rig *b, const char *when)
{
    require(rig_states_equal(a, b),
            "%s: the states differ, at %08x in cycle %" PRIu64 " and at %08x in cycle %" PRIu64,
            when, a->cpu.state.pc, a->cpu.state.cycle, b->cpu.state.pc, b->cpu.state.cycle);
    require(memcmp(a->ram, b->ram, sizeof a->ram) == 0, "%s: RAM differs", when);
}
