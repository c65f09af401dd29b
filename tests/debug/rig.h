/* A bundled application under the debugger, and what a test compares of its state. */
#pragma once

#include "cfa/debugger/debugger.h"
#include "cfa/log/digest.h"
#include "tests/support/test.h"

#define RIG_APPLICATION "ultrasonic"

enum { RIG_SUBPATHS = 3 };

struct rig {
    struct session *session;
    struct machine *machine;
    struct debugger *debugger;
    struct observer observer;
    struct digest slices; /* all so far */
};

struct fingerprint {
    uint64_t cycles;
    uint64_t instructions;
    struct digest registers;
    struct digest memory;
    struct digest log; /* with the detectors */
    struct digest slices;
    uint64_t link_bytes;
};

/* It has no debugger until rig_debug(). */
struct rig *rig_create(enum board_id board) NEVER_NULL;
/* With one of traces/rtl-vectors in place of the application. */
struct rig *rig_create_vector(const char *name) NEVER_NULL;
struct debugger *rig_debug(struct rig *rig, size_t history_bytes) NEVER_NULL;
void rig_destroy(struct rig *rig);

struct machine_status rig_status(const struct rig *rig);
uint32_t rig_symbol(const struct rig *rig, const char *name);
uint32_t rig_register(const struct rig *rig, const char *name);
struct fingerprint rig_fingerprint(const struct rig *rig);
void assert_same_state(struct fingerprint one, struct fingerprint other);

/* A test that runs once for each board, and takes it from `board`. */
#define BOARD_TEST(name)                                                                           \
    static void name(enum board_id board);                                                         \
    TEST(name##_on_acfa)                                                                           \
    {                                                                                              \
        name(BOARD_ACFA);                                                                          \
    }                                                                                              \
    TEST(name##_on_stm32l552)                                                                      \
    {                                                                                              \
        name(BOARD_STM32L552);                                                                     \
    }                                                                                              \
    static void name(enum board_id board)

#define ON_EACH_BOARD(name) cmocka_unit_test(name##_on_acfa), cmocka_unit_test(name##_on_stm32l552)
