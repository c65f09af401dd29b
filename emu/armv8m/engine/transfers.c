/* The handlers of loads and stores. */
#include "emu/armv8m/engine/step.h"
#include "emu/armv8m/execute/transfer.h"

// clang-format off
#define ADDRESSINGS(X, kind, width) \
    X(kind, width, LSL) X(kind, width, IMMEDIATE) \
    X(kind, width, PRE_INDEX) X(kind, width, POST_INDEX)
#define UNSIGNED(X, kind) \
    ADDRESSINGS(X, kind, BYTE) ADDRESSINGS(X, kind, HALF) ADDRESSINGS(X, kind, WORD)
#define LOADS(X) UNSIGNED(X, load) ADDRESSINGS(X, load, SIGNED_BYTE) ADDRESSINGS(X, load, SIGNED_HALF)
#define STORES(X) UNSIGNED(X, store)
// clang-format on

#define DEFINE_TRANSFER(kind, width, form)                                                         \
    HANDLER(kind##_##width##_##form)                                                               \
    {                                                                                              \
        go_on_if(execute_##kind(cpu, &step->in, WIDTH_##width, FORM_##form, true), cpu, step);     \
    }
#define LIST_TRANSFER(kind, width, form) [WIDTH_##width][FORM_##form] = kind##_##width##_##form,

LOADS(DEFINE_TRANSFER)
STORES(DEFINE_TRANSFER)

static step_handler *const loads[][FORM_POST_INDEX + 1] = {LOADS(LIST_TRANSFER)};
static step_handler *const stores[][FORM_POST_INDEX + 1] = {STORES(LIST_TRANSFER)};

#define WORD_FORMS(X) X(IMMEDIATE) X(PRE_INDEX) X(POST_INDEX) X(INCREMENT) X(DECREMENT)

#define DEFINE_WORDS(form)                                                                         \
    HANDLER(load_words_##form)                                                                     \
    {                                                                                              \
        go_on_if(execute_load_words(cpu, &step->in, FORM_##form, NULL), cpu, step);                \
    }                                                                                              \
    HANDLER(store_words_##form)                                                                    \
    {                                                                                              \
        go_on_if(execute_store_words(cpu, &step->in, FORM_##form, NULL), cpu, step);               \
    }
#define LIST_WORDS(form) [FORM_##form] = {load_words_##form, store_words_##form},

WORD_FORMS(DEFINE_WORDS)

static const struct {
    step_handler *load, *store;
} words[] = {WORD_FORMS(LIST_WORDS)};

step_handler *handler_of_transfer(const struct instruction *in)
{
    if (in->d == REG_SP)
        return NULL;
    switch (in->op) {
    case OP_LOAD: return loads[in->variant][in->form];
    case OP_STORE: return stores[in->variant][in->form];
    case OP_LOAD_PAIR:
    case OP_LOAD_MULTIPLE: return words[in->form].load;
    case OP_STORE_PAIR:
    case OP_STORE_MULTIPLE: return words[in->form].store;
    default: return NULL;
    }
}
