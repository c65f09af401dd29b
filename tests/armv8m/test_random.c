/* Seeded random instructions on random registers, each checked against Unicorn. A twin that uses
 * no window runs them too, so that the quick handlers and the full ones are both covered. */
#include "emu/armv8m/decode/instruction.h"
#include "emu/armv8m/lockstep.h"
#include "emu/armv8m/system/mode.h"
#include "emu/core/bytes.h"
#include "emu/core/random.h"
#include "tests/armv8m/rig.h"

#ifdef __SANITIZE_ADDRESS__
enum { INSTRUCTIONS = 150000 }; /* the plain build runs them all */
#else
enum { INSTRUCTIONS = 1000000 };
#endif
enum { SLOT_BYTES = 8, FIRST_SLOT = 0x400 };
enum { SLOTS = (RIG_FLASH_BYTES - FIRST_SLOT) / SLOT_BYTES };

/* Parts of the encoding space, by their fixed and free bits. The sparse ones are cut finer. */
static const struct {
    uint32_t fixed, free;
    unsigned weight;
} spaces[] = {
    {0x0000, 0xffff, 12},        {0x4000, 0x07ff, 3},         {0xb000, 0x0fff, 3},
    {0xe8000000, 0x17ffffff, 8}, {0xe8000000, 0x01ffffff, 4}, {0xe8c00f00, 0x001ff0ff, 1},
    {0xe8d0f000, 0x000f001f, 1}, {0xea000000, 0x01ff7fff, 8}, {0xf0000000, 0x05ff7fff, 5},
    {0xf2000000, 0x05ff7fff, 4}, {0xf3000000, 0x00ef7fdf, 2}, {0xf3200000, 0x008f0f0f, 1},
    {0xf0008000, 0x07ff7fff, 2}, {0xf8000000, 0x01ffffff, 6}, {0xf8000000, 0x017ff03f, 1},
    {0xfa00f000, 0x00ff0fff, 8}, {0xfa90f080, 0x00210f31, 1}, {0xfb000000, 0x007fff3f, 4},
    {0xfb800000, 0x007fffff, 6}, {0xfb80f0f0, 0x003f0f0f, 1}, {0xfb800000, 0x006fff0f, 1},
    {0xec000a00, 0x01fff1ff, 1}, {0xec000a00, 0x01fff10f, 2}, {0xec400a10, 0x001ff12f, 1},
    {0xee000a00, 0x00fff0ef, 8}, {0xeeb00a40, 0x004ff0af, 6}, {0xee000a10, 0x003ff180, 1},
    {0xeee10a10, 0x0010f000, 1}, {0xfe000a00, 0x00fff0ef, 2}, {0xfeb80a40, 0x0047f0af, 1},
    {0xf3808000, 0x000f0c00, 1}, {0xf3ef8000, 0x00000f00, 1}, {0xf3bf8f0f, 0x00000070, 1},
};

static uint32_t random_encoding(uint64_t *seed)
{
    for (;;) {
        uint32_t i = random_below(seed, COUNT_OF(spaces));
        uint32_t encoding = spaces[i].fixed | ((uint32_t)random_next(seed) & spaces[i].free);
        if (random_below(seed, 12) < spaces[i].weight &&
            (encoding > UINT16_MAX || !thumb_is_wide(encoding)))
            return encoding;
    }
}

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
        store_le32(rig->flash + slot->address,
                   slot->in.size == 4 ? rotate_right(encoding, 16) : encoding);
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
        require(beyond_unicorn || compared[op] >= 50, "operation %u was compared %u times", op,
                compared[op]);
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
            if (memcmp(ours, &twin->cpu.state, sizeof *ours) != 0)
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

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(a_million_instructions_agree_with_unicorn)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
