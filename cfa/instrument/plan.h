/* Decides what to do at each statement, and refuses what cannot be instrumented. */
#pragma once

#include "cfa/instrument/form.h"

#define GATEWAY_BRANCH "SECURE_log_cond_br"
#define GATEWAY_CALL "SECURE_log_call"
#define GATEWAY_RETURN "SECURE_log_ret"
#define GATEWAY_OUTPUT "SECURE_record_output_data"

struct step {
    size_t function; /* the label of the function it is in, or NO_STATEMENT */

    /* Instructions */
    struct form form;
    size_t target;     /* the label in the same file that a branch goes to, or NO_STATEMENT */
    bool needs_own_it; /* its IT block is taken apart; an IT with this set is dropped */
    unsigned it_condition;
    bool is_far;        /* its literal may move out of reach */
    bool is_table_jump; /* a table follows */
    bool is_computed_goto;
    bool may_be_goto; /* only its target will tell */

    /* Labels */
    bool is_function;
    bool is_target;       /* of any branch */
    bool is_logged;       /* a conditional branch or a table leads here */
    bool is_landing;      /* its address is taken, for a computed goto */
    size_t first_landing; /* of a function; 0 if it has none */
    size_t last_landing;

    /* Directives */
    bool is_table_entry;
    bool ends_table;
};

/* One step for each statement; the caller frees them. NULL after a refusal. */
struct step *plan_make(const struct assembly *assembly, struct error *error);

/* Line and frame information, which takes no room among the instructions. */
bool statement_is_annotation(const struct statement *statement);
