/* Seeded random instructions on random registers, each checked against Unicorn. A twin that uses
 * no window runs them too, so that the quick handlers and the full ones are both covered. */
#include "emu/armv8m/decode/instruction.h"
#include "emu/armv8m/lockstep.h"
#include "emu/armv8m/system/mode.h"
#include "emu/core/bytes.h"
#include "emu/core/random.h"
#include "tests/armv8m/encodings.h"
#include "tests/armv8m/rig.h"

#ifdef __SANITIZE_ADDRESS__
enum { INSTRUCTIONS = 150000 }; /* the plain build runs them all */
#else
enum { INSTRUCTIONS = 1000000 };
#endif
enum { SLOT_BYTES = 8, FIRST_SLOT = 0x400 };
enum { SLOTS = (RIG_FLASH_BYTES - FIRST_SLOT) / SLOT_BYTES };

static uint32_t random_integer(uint64_t *seed)
{
    static const uint16_t edges[] = {0, 1, 0x7f, 0x80, 0xff, 0x7fff, 0x8000, 0x8080, 0xffff};
    uint32_t any = (uint32_t)random_next(seed);
    switch (random_below(seed, 5)) {
    case 0: return any % 40;
    case 1: return (uint32_t)((int32_t)any >> any % 32);
    case 2:
        return (uint32_t)edges[any % COUNT_OF(edges)] << 16 | edges[(any >> 8) % COUNT_OF(edges)];
    default: return any;
    }
}

/* Often near an edge of single, half or integer range, and often with few bits set or clear. */
static uint32_t random_float(uint64_t *seed)
{
    static const uint8_t exponents[] = {0,   0,   1,   2,   63,  64,  102, 103, 112, 113, 126,
                                        127, 127, 128, 142, 143, 150, 157, 158, 190, 254, 255};
    uint32_t any = (uint32_t)random_next(seed), choice = (uint32_t)random_next(seed);
    if (choice % 8 == 0)
        return random_integer(seed);
    uint32_t exponent =
        choice % 8 < 3 ? 120 + any % 16 : exponents[(choice >> 8) % COUNT_OF(exponents)];
    uint32_t tail = low_mask((choice >> 16) % 24);
    uint32_t fractions[] = {any, any & ~tail, any | tail, 0};
    return (any & 1U << 31) | exponent << 23 | bits(fractions[choice >> 30], 22, 0);
}

static uint32_t random_pointer(uint64_t *seed)
{
    uint32_t offset = random_below(seed, RIG_RAM_BYTES);
    uint32_t base = random_below(seed, 8) ? RIG_RAM : 0;
    return base + (random_below(seed, 4) ? offset & ~3U : offset);
}

static void randomize(struct armv8m_state *state, const struct instruction *in, uint64_t *seed)
{
    const uint8_t used[] = {in->d, in->n, in->m, in->a, (uint8_t)random_below(seed, REG_PC)};
    for (size_t i = 0; i < COUNT_OF(used); i++)
        if (used[i] < REG_PC)
            state->r[used[i]] = random_integer(seed);
    bool addresses =
        (in->op >= OP_LOAD && in->op <= OP_TABLE_BRANCH && in->op != OP_CBZ && in->op != OP_CBNZ) ||
        in->op == OP_VLOAD || in->op == OP_VSTORE;
    if (addresses && in->m < REG_PC && in->op != OP_STORE_PAIR)
        state->r[in->m] = random_below(seed, 256);
    if (addresses && in->n < REG_PC)
        state->r[in->n] = random_pointer(seed);
    state->r[REG_SP] &= ~3U;
    const uint8_t floats[] = {in->sd, in->sn, in->sm};
    for (size_t i = 0; i < COUNT_OF(floats); i++)
        if (floats[i] != NO_FLOAT)
            state->s[floats[i]] = random_float(seed);
    state->fpscr = (uint32_t)random_next(seed) & FPSCR_WRITABLE & ~0xffU;
    armv8m_set_xpsr(state, XPSR_THUMB | ((uint32_t)random_next(seed) & 0xf80f0000));
}

struct slot {
    uint32_t address;
    uint8_t it;
    struct instruction in;
};

static void fill_flash(struct rig *rig, struct slot *slots, uint64_t *seed)
{
    for (uint32_t i = 0; i < SLOTS; i++) {
        struct slot *slot = &slots[i];
        uint32_t encoding;
        slot->address = FIRST_SLOT + i * SLOT_BYTES + 2 * random_below(seed, 2);
        do {
            slot->it = random_below(seed, 8) ? 0 : (uint8_t)(random_below(seed, ALWAYS) << 4 | 8);
            encoding = random_encoding(seed);
            slot->in = thumb_decode(encoding, slot->address, slot->it);
        } while (slot->in.op >= OP_CPS && !is_float(&slot->in));
        store_encoding(rig->flash + slot->address, encoding);
    }
    armv8m_invalidate(&rig->cpu);
}

static struct rig *new_rig_with_fpu(void)
{
    struct rig *rig = rig_new();
    rig->cpu.flash.wait_states = 3;
    armv8m_reset(&rig->cpu, 0);
    rig->cpu.state.bank[SECURE].cpacr = 0xf << 20;
    rig->cpu.state.fp_control = CONTROL_FPCA | CONTROL_SFPA;
    uint64_t seed = 7;
    for (size_t i = 0; i < RIG_RAM_BYTES; i += 4)
        store_le32(rig->ram + i, i % 12 ? (uint32_t)random_next(&seed) : random_pointer(&seed) | 1);
    return rig;
}

static void assert_every_operation_was_compared(const unsigned *compared)
{
    for (unsigned op = 0; op <= OP_VSTORE; op++) {
        bool beyond_unicorn = op == OP_STORE_EXCLUSIVE || (op >= OP_BXNS && op <= OP_COPROCESSOR);
        require(beyond_unicorn || compared[op] >= INSTRUCTIONS / 20000,
                "operation %u was compared %u times", op, compared[op]);
    }
}

TEST(a_million_instructions_agree_with_unicorn)
{
    struct error error;
    struct lockstep *lockstep = lockstep_open(&error);
    assert_ok(lockstep, error);
    struct rig *rig = new_rig_with_fpu(), *twin = new_rig_with_fpu();
    struct armv8m_state *ours = &rig->cpu.state, clean = *ours;
    struct slot *slots = memory_new(SLOTS, sizeof *slots);
    unsigned compared[OP_VLSTM + 1] = {0};
    uint64_t seed = 33;
    while (lockstep_compared(lockstep) < INSTRUCTIONS) {
        fill_flash(rig, slots, &seed);
        memcpy(twin->flash, rig->flash, sizeof twin->flash);
        rig_close_windows(twin);
        for (const struct slot *slot = slots; slot < slots + SLOTS; slot++) {
            uint64_t count = lockstep_compared(lockstep);
            randomize(&clean, &slot->in, &seed);
            clean.pc = slot->address;
            clean.context.it = slot->it;
            twin->cpu.state = *ours = clean;
            mode_refresh(&rig->cpu);
            mode_refresh(&twin->cpu);
            rig->cpu.check_exceptions = false;
            assert_ok(lockstep_step(lockstep, &rig->cpu, &error), error);
            armv8m_step(&twin->cpu);
            if (!rig_states_equal(rig, twin))
                rig_assert_same(rig, twin, format("operation %u", slot->in.op));
            compared[slot->in.op] += lockstep_compared(lockstep) > count;
        }
        rig_assert_same(rig, twin, "after a batch");
    }
    assert_every_operation_was_compared(compared);
    free(slots);
    rig_free(rig);
    rig_free(twin);
    lockstep_close(lockstep);
}

static bool (*honest_find_memory)(void *, uint32_t, bool, struct armv8m_memory *);

static bool find_other_ram(void *context, uint32_t address, bool secure,
                           struct armv8m_memory *found)
{
    bool exists = honest_find_memory(context, address, secure, found);
    found->bytes = ((struct rig *)context)->flash;
    return exists;
}

/* Once the core's window is open, the bus shows lock-step other bytes than the core uses. */
TEST(a_difference_is_named)
{
    struct error error;
    struct lockstep *lockstep = lockstep_open(&error);
    assert_ok(lockstep, error);
    struct rig *rig = rig_load("start: mov r1, #RAM; ldr r2, [r1]; ldr r3, [r1]; str r1, [r1]");
    assert_ok(lockstep_step(lockstep, &rig->cpu, &error), error);
    assert_ok(lockstep_step(lockstep, &rig->cpu, &error), error);
    honest_find_memory = rig->cpu.bus.find_memory;
    rig->cpu.bus.find_memory = find_other_ram;
    assert_false(lockstep_step(lockstep, &rig->cpu, &error));
    assert_contains(error.message, "680b at 00000106: r3 is 00000000 here and 20002000 in Unicorn");
    assert_false(lockstep_step(lockstep, &rig->cpu, &error));
    assert_contains(error.message, "memory at 20000000 is");
    rig_free(rig);
    lockstep_close(lockstep);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_million_instructions_agree_with_unicorn),
        cmocka_unit_test(a_difference_is_named),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
