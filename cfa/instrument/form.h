/* What one Thumb instruction, as text, does to the flow of control or needs of the layout. */
#pragma once

#include "cfa/instrument/assembly.h"

enum { REGISTER_R10 = 10, REGISTER_IP = 12, REGISTER_SP, REGISTER_LR, REGISTER_PC, NO_REGISTER };

/* Conditions are numbered as in the encoding, so flipping bit 0 gives the opposite. */
enum { CONDITION_ALWAYS = 14 };

enum form_kind {
    FORM_PLAIN,
    FORM_IT,
    FORM_LITERAL, /* adr, or a load from a label */

    FORM_BRANCH,         /* b symbol */
    FORM_BRANCH_ZERO,    /* cbz */
    FORM_BRANCH_NONZERO, /* cbnz */
    FORM_CALL,           /* bl symbol */
    FORM_CALL_REGISTER,  /* blx */
    FORM_JUMP_REGISTER,  /* bx or mov pc, other than from lr */
    FORM_JUMP_LOAD,      /* ldr pc, other than off the stack */
    FORM_OFFSET_TABLE,   /* tbb or tbh */
    FORM_RETURN,         /* bx lr or mov pc, lr */
    FORM_RETURN_POP,     /* pop, ldm or ldr from the stack, with pc */
};

struct form {
    enum form_kind kind;
    unsigned condition;
    unsigned reg;       /* the one that is jumped to, tested, loaded, or that indexes a table */
    unsigned registers; /* FORM_RETURN_POP: one bit each */
    unsigned it_length;
    uint32_t reach;       /* FORM_LITERAL: how far away its label may be */
    const char *mnemonic; /* FORM_LITERAL: without suffixes */
    const char *operand;  /* the symbol or address, which ends the statement */
};

/* False, with the cause alone, for what cannot be instrumented. */
bool form_decode(const struct statement *instruction, struct form *form, struct error *error);

static inline bool form_is_transfer(const struct form *form)
{
    return form->kind >= FORM_BRANCH;
}

unsigned register_number(struct span word);
const char *register_name(unsigned reg);
const char *condition_name(unsigned condition);
/* Of instruction `position` in the block that an IT opens. */
unsigned it_condition(const struct statement *it, unsigned position);
