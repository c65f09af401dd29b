/* Decoded code. A block is the path from one address and context on, past branches that are not
 * taken and through those that always are. Each of its steps calls the next as its last act, and a
 * branch calls the first step of another block. The counts of cycles and instructions, the PC and
 * the context are brought up to date only where a block is left. */
#pragma once

#include "emu/armv8m/armv8m.h"
#include "emu/armv8m/decode/instruction.h"

struct step;
typedef void step_handler(struct armv8m *cpu, const struct step *step);

struct step {
    step_handler *run;
    struct instruction in;
    uint32_t address;
    const struct block *link; /* where it last branched to */
    uint16_t start, end;      /* cycles into the block; `end` and `after` hold if it is left here */
    uint8_t count;            /* instructions so far, with this one */
    uint8_t saved_if_skipped;
    struct armv8m_context before, after;
};

struct block {
    uint32_t key;     /* its address, plus 1 if it is of one instruction only */
    uint32_t longest; /* it never takes more cycles than this */
    struct armv8m_context context;
    struct block *same_hash;
    _Alignas(64) struct step steps[];
};

enum { BLOCK_HASH_BITS = 13 };

struct blocks {
    struct block *by_hash[1 << BLOCK_HASH_BITS];
    uint8_t *arena;
    size_t used;
};

struct blocks *blocks_new(void);
void blocks_free(struct blocks *blocks);
void blocks_forget(struct armv8m *cpu);

/* The block at the PC, decoded if need be. NULL, with a fault, if nothing can be fetched there. */
const struct block *blocks_get(struct armv8m *cpu, bool single);

static inline uint32_t blocks_hash(uint32_t key, const struct armv8m_context *context)
{
    return (key ^ (uint32_t)context->previous << 20) * 0x9e3779b1 >> (32 - BLOCK_HASH_BITS);
}

/* NULL unless it has been decoded. */
static inline const struct block *blocks_find(const struct blocks *blocks, uint32_t key,
                                              const struct armv8m_context *context)
{
    const struct block *block = blocks->by_hash[blocks_hash(key, context)];
    while (block &&
           (block->key != key || __builtin_memcmp(&block->context, context, sizeof *context) != 0))
        block = block->same_hash;
    return block;
}
