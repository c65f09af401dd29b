/* Where each indirect call and jump can go. In order of preference: to a constant, to the entries
 * of the table that it reads, or to any function whose address the program takes. */
#include <stdlib.h>
#include <string.h>

#include "cfa/verifier/graph/code.h"

enum { MOST_TARGETS = 1 << 20 };

struct resolver {
    struct code *code;
    struct addresses pointers; /* into program memory, from instructions and from data */
    size_t target_count;
    bool changed;
};

struct range {
    uint32_t start;
    uint32_t end;
};

static int compare_addresses(const void *left, const void *right)
{
    uint32_t a = *(const uint32_t *)left;
    uint32_t b = *(const uint32_t *)right;
    return (a > b) - (a < b);
}

static void sort_uniquely(struct addresses *addresses)
{
    uint32_t *items = addresses->list.items;
    if (!items)
        return;
    qsort(items, addresses->list.count, sizeof *items, compare_addresses);
    size_t kept = 0;
    for (size_t i = 0; i < addresses->list.count; i++)
        if (kept == 0 || items[i] != items[kept - 1])
            items[kept++] = items[i];
    addresses->list.count = kept;
}

static void add_target(const struct code *code, struct addresses *targets, uint32_t pointer)
{
    if (code_holds(code, code_address_of(pointer)))
        ARRAY_PUSH(targets->list, code_address_of(pointer));
}

/* A guessed function could be one of a jump's own cases, so only sure ones bound it. */
static struct range function_around(const struct code *code, uint32_t address)
{
    struct range range = {address, address + 2};
    while (range.start > code->start && !code_has_mark(code, range.start, MARK_SURE_ENTRY))
        range.start -= 2;
    while (range.end < code->end && !code_has_mark(code, range.end, MARK_SURE_ENTRY))
        range.end += 2;
    return range;
}

static bool is_inside(struct range function, uint32_t pointer)
{
    return code_address_of(pointer) > function.start && pointer < function.end;
}

static bool is_function(const struct code *code, uint32_t pointer)
{
    uint32_t address = code_address_of(pointer);
    bool has_thumb_bit = code->graph->board == BOARD_STM32L552;
    if (pointer % 2 != has_thumb_bit)
        return false;
    if (code_has_mark(code, address, MARK_SURE_ENTRY))
        return true;
    const struct symbol *holder = image_symbol_at(code->graph->image, address);
    return !(holder && holder->size) && code->dialect->could_be_function(code, pointer);
}

static void add_pointers(const struct code *code, const struct instruction *transfer,
                         const struct addresses *pointers, struct addresses *targets)
{
    struct range own = {0};
    if (transfer->flow != FLOW_CALL)
        own = function_around(code, transfer->address);
    for (size_t i = 0; i < pointers->list.count; i++) {
        uint32_t pointer = pointers->list.items[i];
        if (is_function(code, pointer) ||
            (is_inside(own, pointer) && code->dialect->could_be_label(code, pointer)))
            add_target(code, targets, pointer);
    }
}

static void find_pointers_in_data(const struct code *code, struct range data,
                                  struct addresses *pointers)
{
    uint32_t step = code->dialect->word_bytes;
    for (uint32_t at = data.start - data.start % step; at < MIN(data.end, code->end); at += step) {
        uint32_t word = code_word(code, at);
        if (!code_has_mark(code, at, MARK_EXPLAINED) && code_holds(code, code_address_of(word)))
            ARRAY_PUSH(pointers->list, word);
    }
}

static void find_pointers(const struct code *code, struct addresses *pointers)
{
    find_pointers_in_data(code, (struct range){code->data_start, code->end}, pointers);
    for (size_t i = 0; i < code->graph->instructions.count; i++) {
        const struct instruction *instruction =
            code_instruction(code, code->graph->instructions.items[i]);
        if (!instruction->takes_address)
            continue;
        struct value value = code_evaluate(code, instruction);
        if (!value.is_indexed && code_holds(code, code_address_of(value.constant)))
            ARRAY_PUSH(pointers->list, value.constant);
    }
    sort_uniquely(pointers);
}

static const struct symbol *object_at(const struct code *code, uint32_t address)
{
    const struct symbol *symbol = image_symbol_at(code->graph->image, address);
    return symbol && symbol->size && !symbol->is_function ? symbol : NULL;
}

/* A compiler folds the 1 of table[i - 1] into the address, so unless that is the start of an array
 * it may belong to any later object too. And an array's start may stand for the end of the one
 * before it, as in end[-1 - i]. */
static void read_pointer_table(const struct code *code, const struct instruction *transfer,
                               uint32_t table, struct addresses *targets)
{
    const struct symbol *object = object_at(code, table);
    if (!object || !code_holds(code, table))
        return;
    bool starts_array = object->address == table && object->size > code->dialect->word_bytes;
    const struct symbol *before = object_at(code, table - 1);
    struct range data = {(before ? before : object)->address,
                         starts_array ? table + object->size : code->end};
    struct addresses pointers = {0};
    find_pointers_in_data(code, data, &pointers);
    add_pointers(code, transfer, &pointers, targets);
    free(pointers.list.items);
}

/* A switch's table is as long as its range check says, or else while it leads into the function.
 * False if it is no such table. */
static bool read_jump_table(struct code *code, const struct instruction *jump, uint32_t table,
                            struct addresses *targets)
{
    if (jump->flow == FLOW_CALL || !code->dialect->count_cases || table < code->start ||
        object_at(code, table))
        return false;
    uint32_t step = code->dialect->word_bytes;
    uint32_t cases = code->dialect->count_cases(code, jump);
    code_explain(code, table, cases * step);
    if (cases == 0) {
        struct range own = function_around(code, jump->address);
        while (is_inside(own, code_word(code, table + cases * step)))
            cases++;
    }
    for (uint32_t i = 0; i < cases; i++)
        add_target(code, targets, code_word(code, table + i * step));
    return cases > 0;
}

/* False if the targets depend on which addresses the program takes. */
static bool find_exact_targets(struct code *code, const struct instruction *transfer,
                               struct value value, struct addresses *targets)
{
    if (transfer->has_inline_table)
        code->dialect->read_inline_table(code, transfer, targets);
    else if (!value.is_indexed)
        add_target(code, targets, value.constant);
    else
        return value.is_loaded && read_jump_table(code, transfer, value.constant, targets);
    return true;
}

static void set_targets(struct resolver *resolver, struct instruction *transfer,
                        struct addresses targets, bool is_indirect)
{
    sort_uniquely(&targets);
    size_t count = targets.list.count;
    resolver->changed |=
        transfer->is_indirect != is_indirect || count != transfer->targets.list.count ||
        (count &&
         memcmp(targets.list.items, transfer->targets.list.items, count * sizeof(uint32_t)) != 0);
    resolver->target_count += count;
    free(transfer->targets.list.items);
    transfer->targets = targets;
    transfer->is_indirect = is_indirect;
}

static void resolve_by_pointers(struct resolver *resolver, struct instruction *transfer)
{
    struct addresses targets = {0};
    struct value value = code_evaluate(resolver->code, transfer);
    if (value.is_loaded)
        read_pointer_table(resolver->code, transfer, value.constant, &targets);
    if (targets.list.count == 0)
        add_pointers(resolver->code, transfer, &resolver->pointers, &targets);
    set_targets(resolver, transfer, targets, true);
}

bool code_resolve_targets(struct code *code, bool *changed)
{
    struct resolver resolver = {.code = code};
    struct addresses left = {0};
    for (size_t i = 0; i < code->graph->blocks.count && resolver.target_count < MOST_TARGETS; i++) {
        struct instruction *last = code_instruction(code, code->graph->blocks.items[i].last);
        if (last->flow < FLOW_JUMP || last->flow > FLOW_CALL)
            continue;
        struct addresses targets = {0};
        struct value value = code_evaluate(code, last);
        if (find_exact_targets(code, last, value, &targets))
            set_targets(&resolver, last, targets, value.is_indexed);
        else
            ARRAY_PUSH(left.list, last->address);
    }

    /* Only now are the jump tables known, whose entries are no pointers. */
    if (left.list.count)
        find_pointers(code, &resolver.pointers);
    for (size_t i = 0; i < left.list.count && resolver.target_count < MOST_TARGETS; i++)
        resolve_by_pointers(&resolver, code_instruction(code, left.list.items[i]));
    free(left.list.items);
    free(resolver.pointers.list.items);
    *changed = resolver.changed;
    return resolver.target_count < MOST_TARGETS;
}
