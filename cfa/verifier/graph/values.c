/* What a register holds at an instruction, from the one assignment that reaches it. */
#include "cfa/verifier/graph/code.h"

enum { MOST_STEPS = 2000, MOST_BLOCKS = 128 };

static const struct value unknown = {.is_indexed = true};

/* A search backwards, which gives up when it has used its steps. */
struct search {
    const struct code *code;
    unsigned *steps_left;
    uint8_t wanted;
    const struct instruction *assignment;
    size_t block_count;
    uint32_t blocks[MOST_BLOCKS]; /* whose ends are, or have been, searched from */
};

static bool queue_sources(struct search *search, uint32_t leader)
{
    const struct code *code = search->code;
    if (code_has_mark(code, leader, MARK_ENTRY))
        return false;
    const uint32_t *first =
        &code->first_source[graph_block_at(code->graph, leader) - code->graph->blocks.items];
    for (uint32_t i = first[0]; i < first[1]; i++) {
        size_t seen = 0;
        while (seen < search->block_count && search->blocks[seen] != code->sources[i])
            seen++;
        if (seen == MOST_BLOCKS)
            return false;
        search->blocks[seen] = code->sources[i];
        search->block_count = MAX(search->block_count, seen + 1);
    }
    return true;
}

/* Looks back through one block, from `at` or from just before it. False if the value is lost. */
static bool search_block(struct search *search, const struct instruction *at, bool skip)
{
    for (; *search->steps_left; skip = false, at = code_previous(search->code, at)) {
        --*search->steps_left;
        if (!skip && at->assigned == search->wanted) {
            bool is_only_one = !search->assignment || search->assignment == at;
            search->assignment = at;
            return is_only_one;
        }
        if (!skip && at->clobbers >> search->wanted & 1)
            return false;
        if (code_has_mark(search->code, at->address, MARK_LEADER))
            return queue_sources(search, at->address);
    }
    return false;
}

static const struct instruction *find_assignment(const struct code *code,
                                                 const struct instruction *user, uint8_t wanted,
                                                 unsigned *steps_left)
{
    struct search search = {.code = code, .steps_left = steps_left, .wanted = wanted};
    bool is_known = search_block(&search, user, true);
    for (size_t i = 0; is_known && i < search.block_count; i++) {
        uint32_t last = code->graph->blocks.items[search.blocks[i]].last;
        is_known = search_block(&search, code_instruction(code, last), false);
    }
    return is_known ? search.assignment : NULL;
}

static struct value evaluate(const struct code *code, const struct instruction *instruction,
                             unsigned *steps_left);

static struct value evaluate_register(const struct code *code, const struct instruction *user,
                                      uint8_t number, unsigned *steps_left)
{
    if (number == NO_REGISTER)
        return (struct value){0};
    const struct instruction *assignment =
        number == UNKNOWN_REGISTER ? NULL : find_assignment(code, user, number, steps_left);
    return assignment ? evaluate(code, assignment, steps_left) : unknown;
}

static struct value evaluate(const struct code *code, const struct instruction *instruction,
                             unsigned *steps_left)
{
    const struct operand *operand = &instruction->value;
    struct value base = evaluate_register(code, instruction, operand->base, steps_left);
    if (!operand->is_loaded && operand->index == NO_REGISTER && operand->constant == 0)
        return base;

    struct value index = evaluate_register(code, instruction, operand->index, steps_left);
    base = base.is_loaded ? unknown : base;
    index = index.is_loaded ? unknown : index;
    uint32_t mask = UINT32_MAX >> (32 - 8 * code->dialect->word_bytes);
    struct value sum = {(base.constant + index.constant + operand->constant) & mask,
                        base.is_indexed || index.is_indexed, operand->is_loaded};
    if (!sum.is_loaded || sum.is_indexed)
        return sum;
    return code_holds(code, sum.constant)
               ? (struct value){.constant = code_word(code, sum.constant)}
               : unknown;
}

struct value code_evaluate(const struct code *code, const struct instruction *instruction)
{
    unsigned steps_left = MOST_STEPS;
    return evaluate(code, instruction, &steps_left);
}
