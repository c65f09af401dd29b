#include "emu/armv8m/engine/blocks.h"

#include <stdlib.h>
#include <string.h>

#include "emu/armv8m/engine/handlers.h"
#include "emu/armv8m/engine/timing.h"
#include "emu/armv8m/execute/arithmetic.h"
#include "emu/armv8m/system/fetch.h"
#include "emu/core/memory.h"

/* An instruction has at most two steps for the cache, one for its condition, and its own. */
enum { MOST_INSTRUCTIONS = 64, MOST_STEPS = 4 * MOST_INSTRUCTIONS + 1 };
enum { ARENA_BYTES = 16 << 20 };

/* Where a branch is linked until it is first taken: no time is ever left for it. */
static const struct block nowhere = {.key = 1, .longest = UINT32_MAX};

struct builder {
    struct armv8m *cpu;
    struct step *first, *next;
    uint32_t address;
    struct armv8m_context context;
    unsigned cycles, instructions;
    unsigned latest_end, extra_cycles;
};

struct blocks *blocks_new(void)
{
    struct blocks *blocks = memory_new(1, sizeof *blocks);
    blocks->arena = memory_new(ARENA_BYTES, 1);
    return blocks;
}

void blocks_free(struct blocks *blocks)
{
    free(blocks->arena);
    free(blocks);
}

void blocks_forget(struct armv8m *cpu)
{
    if (cpu->blocks->used)
        memset(cpu->blocks->by_hash, 0, sizeof cpu->blocks->by_hash);
    cpu->blocks->used = 0;
    cpu->code_start = cpu->code_end = NULL;
    cpu->stale = false;
}

static void add_step(struct builder *builder, step_handler *run, const struct instruction *in,
                     const struct timing *timing)
{
    unsigned end = builder->cycles + timing->cycles;
    builder->latest_end = MAX(builder->latest_end, end);
    *builder->next++ = (struct step){
        .run = run,
        .in = *in,
        .address = builder->address,
        .link = &nowhere,
        .start = (uint16_t)builder->cycles,
        .end = (uint16_t)end,
        .count = (uint8_t)builder->instructions,
        .saved_if_skipped = (uint8_t)(in->d == REG_PC ? 0 : timing->saved_if_skipped),
        .before = builder->context,
        .after = timing->after,
    };
}

/* A step that is no instruction, and takes no time of its own. */
static void add_errand(struct builder *builder, step_handler *run, uint32_t address)
{
    add_step(builder, run, &(struct instruction){.immediate = address},
             &(struct timing){.after = builder->context});
}

static void add_cache_reads(struct builder *builder, uint32_t size)
{
    uint32_t first = builder->address, last = first + size - 1;
    bool enters = builder->context.previous & PREVIOUS_BRANCHED || first % CACHE_LINE_BYTES == 0;
    for (uint32_t line = first / CACHE_LINE_BYTES + !enters; line <= last / CACHE_LINE_BYTES;
         line++) {
        add_errand(builder, handler_of_cache_read, line * CACHE_LINE_BYTES);
        builder->extra_cycles += CACHE_MISS_MOST_CYCLES;
    }
}

static void add_test(struct builder *builder, const struct instruction *in,
                     const struct timing *timing)
{
    if (builder->next > builder->first) {
        struct step *last = builder->next - 1;
        step_handler *both = handler_with_test(&last->in, in);
        last->run = both ? both : last->run;
    }
    add_step(builder, handler_of_test(in), in, timing);
}

/* What a handler may add to the cycles without leaving the block. */
static unsigned most_extra_cycles(const struct armv8m *cpu, const struct instruction *in)
{
    if (in->op == OP_UDIV || in->op == OP_SDIV)
        return DIVIDE_MOST_CYCLES - DIVIDE_LEAST_CYCLES;
    return in->op == OP_LOAD || in->op == OP_TABLE_BRANCH ? cpu->flash.wait_states : 0;
}

/* False if nothing after it belongs in the block. */
static bool add_instruction(struct builder *builder, const struct fetched *fetched)
{
    const struct armv8m_flash *flash = &builder->cpu->flash;
    uint32_t address = builder->address;
    struct instruction in = thumb_decode(fetched->encoding, address, builder->context.it);
    unsigned wait_states = fetched->from_flash && !flash->cached ? flash->wait_states : 0;
    bool branches = in.d == REG_PC;
    bool may_pass = !branches || in.condition != ALWAYS || in.op == OP_CBZ || in.op == OP_CBNZ;
    bool is_followed = !may_pass && (in.op == OP_B || in.op == OP_BL);
    struct timing timing = timing_of(&in, address, builder->context, wait_states, branches);

    builder->instructions++;
    builder->extra_cycles += most_extra_cycles(builder->cpu, &in);
    if (fetched->from_flash && flash->cached)
        add_cache_reads(builder, in.size);
    step_handler *run = handler_of(&in);
    if (in.condition != ALWAYS && (run || in.op == OP_B))
        add_test(builder, &in, &timing);
    if (run)
        add_step(builder, run, &in, &timing);

    if (branches && may_pass)
        timing = timing_of(&in, address, builder->context, wait_states, false);
    builder->address = is_followed ? in.immediate : address + in.size;
    builder->context = timing.after;
    builder->cycles += timing.cycles;
    return (may_pass || is_followed) && in.op != OP_UNDEFINED && in.op != OP_SG;
}

static struct block *make_room(struct armv8m *cpu)
{
    struct blocks *blocks = cpu->blocks;
    if (ARENA_BYTES - blocks->used < 2 * sizeof(struct block) + MOST_STEPS * sizeof(struct step))
        blocks_forget(cpu);
    uint8_t *free_space = blocks->arena + blocks->used;
    return (struct block *)(free_space + -(uintptr_t)free_space % _Alignof(struct block));
}

const struct block *blocks_get(struct armv8m *cpu, bool single)
{
    const struct armv8m_state *state = &cpu->state;
    struct blocks *blocks = cpu->blocks;
    uint32_t key = state->pc | single;
    const struct block *known = blocks_find(blocks, key, &state->context);
    if (known)
        return known;

    struct block *block = make_room(cpu);
    struct builder builder = {.cpu = cpu,
                              .first = block->steps,
                              .next = block->steps,
                              .address = state->pc,
                              .context = state->context};
    struct fetched fetched;
    if (!fetch_instruction(cpu, builder.address, true, &fetched))
        return NULL;
    while (add_instruction(&builder, &fetched) && !single &&
           builder.instructions < MOST_INSTRUCTIONS &&
           fetch_instruction(cpu, builder.address, false, &fetched))
        continue;
    add_errand(&builder, handler_of_end, builder.address);

    struct block **bucket = &blocks->by_hash[blocks_hash(key, &state->context)];
    *block =
        (struct block){key, builder.latest_end + builder.extra_cycles, state->context, *bucket};
    *bucket = block;
    blocks->used = (size_t)((uint8_t *)builder.next - blocks->arena);
    return block;
}
