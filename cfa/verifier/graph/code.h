/* What the parts of the graph builder share: a program's bytes, and its instructions in a form
 * that is the same for both CPUs. The builder works in rounds. Each explores the code with the
 * indirect targets known so far, cuts it into blocks, and works those targets out again. */
#pragma once

#include "cfa/verifier/graph/graph.h"

enum { NO_REGISTER = 0xff, UNKNOWN_REGISTER = 0xfe };

/* base + index + constant, or the word in memory there. */
struct operand {
    uint8_t base;
    uint8_t index;
    bool is_loaded;
    uint32_t constant;
};

struct addresses {
    ARRAY(uint32_t) list;
};

struct instruction {
    uint32_t address;
    uint8_t size; /* 0 until it is decoded */
    uint8_t previous_size;
    uint8_t guarded;   /* how many of the next instructions it makes conditional */
    uint8_t assigned;  /* the register that gets `value`, or NO_REGISTER */
    uint16_t clobbers; /* a bit for each other register that it may change */
    enum flow flow;
    bool is_logged;        /* its transfer is */
    bool logs_itself;      /* a call of SECURE_log_cond_br */
    bool takes_address;    /* `value` could be kept as a pointer to code */
    bool reads_literal;    /* `value` is a word that is there for it alone */
    bool has_inline_table; /* its targets follow it */
    bool is_indirect;
    struct operand value; /* for a transfer, its target */
    struct addresses targets;
};

/* What this round knows of a halfword. */
enum mark {
    MARK_REACHED = 1,
    MARK_LEADER = 2,     /* a block starts here */
    MARK_ENTRY = 4,      /* and a function */
    MARK_SURE_ENTRY = 8, /* as a symbol, a vector or a direct call shows */
    MARK_HANDLER = 16,
    MARK_EXPLAINED = 32, /* code, a literal or a jump table, so no pointer that the program keeps */
};

struct code;

struct dialect {
    uint32_t start; /* of program memory */
    uint32_t end;
    uint32_t word_bytes;
    /* Sets `entry` and adds the roots. */
    bool (*open)(struct code *code, struct error *error);
    void (*close)(struct code *code);
    void (*decode)(struct code *code, struct instruction *instruction);
    void (*read_inline_table)(struct code *code, const struct instruction *jump,
                              struct addresses *targets);
    /* How many cases a jump's range check lets through, or 0. NULL if no table is among data. */
    uint32_t (*count_cases)(const struct code *code, const struct instruction *jump);
    /* Whether a pointer looks like one to a function that no symbol names, or to a goto's label. */
    bool (*could_be_function)(const struct code *code, uint32_t pointer);
    bool (*could_be_label)(const struct code *code, uint32_t pointer);
};

extern const struct dialect msp430_dialect;
extern const struct dialect thumb_dialect;

struct root {
    uint32_t address;
    uint8_t marks;
};

struct code {
    const struct dialect *dialect;
    void *decoder; /* the dialect's own */
    struct graph *graph;
    uint32_t start;
    uint32_t end;
    uint32_t data_start; /* pointers are looked for from here */
    uint32_t entry;
    uint8_t *bytes;
    bool *is_held;                    /* by halfword: the image has it */
    uint8_t *marks;                   /* likewise */
    struct instruction *instructions; /* likewise */
    ARRAY(struct root) roots;
    /* Block b is entered, other than by a call, from sources[first_source[b] .. [b + 1]). */
    uint32_t *first_source;
    uint32_t *sources;
};

static inline uint32_t code_slot(const struct code *code, uint32_t address)
{
    return (address - code->start) / 2;
}

/* Whether the image has a halfword there. */
static inline bool code_holds(const struct code *code, uint32_t address)
{
    return address >= code->start && address < code->end && address % 2 == 0 &&
           code->is_held[code_slot(code, address)];
}

static inline bool code_has_mark(const struct code *code, uint32_t address, enum mark mark)
{
    return code_holds(code, address) && code->marks[code_slot(code, address)] & mark;
}

static inline struct instruction *code_instruction(const struct code *code, uint32_t address)
{
    return &code->instructions[code_slot(code, address)];
}

/* Without the Thumb bit. */
static inline uint32_t code_address_of(uint32_t pointer)
{
    return pointer & ~1U;
}

static inline struct operand operand_constant(uint32_t constant)
{
    return (struct operand){NO_REGISTER, NO_REGISTER, false, constant};
}

static inline struct operand operand_register(uint8_t base)
{
    return (struct operand){base, NO_REGISTER, false, 0};
}

void code_load(struct code *code, const struct image *image);
void code_free(struct code *code);
/* 0 where the image has none. */
uint16_t code_halfword(const struct code *code, uint32_t address);
uint32_t code_word(const struct code *code, uint32_t address);
void code_explain(struct code *code, uint32_t address, uint32_t size);
void code_add_root(struct code *code, uint32_t address, uint8_t marks);
/* What runs just before an instruction, if there is only one way to it; otherwise NULL. */
const struct instruction *code_previous(const struct code *code, const struct instruction *after);

void code_explore(struct code *code);
void code_cut_blocks(struct code *code);
/* False if there are more targets than any real program has. */
bool code_resolve_targets(struct code *code, bool *changed);
void code_find_loops(const struct code *code);

/* constant, plus an unknown index if `is_indexed`; or the word there if `is_loaded`. */
struct value {
    uint32_t constant;
    bool is_indexed;
    bool is_loaded;
};

/* Of an instruction's `value`, on every path to it. */
struct value code_evaluate(const struct code *code, const struct instruction *instruction);
