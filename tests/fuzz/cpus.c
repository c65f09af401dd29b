/* Any bytes as code. They must not harm the host, and must run the same at full speed as one
 * instruction at a time. */
#include <stdlib.h>

#include "tests/fuzz/targets.h"

enum { RUN_CYCLES = 6000, MOST_CODE_BYTES = 4096 };

static void watch(void *context, uint32_t address)
{
    (void)context;
    (void)address;
}

static void add_slice(void *digest, const uint32_t *entries, size_t count)
{
    digest_add_all(digest, entries, count);
}

static struct digest run(const struct run_spec *spec, bool stepping)
{
    struct error error;
    struct digest digest = {0};
    struct session *session = session_create(spec, &error);
    fuzz_insist(session, error.message);
    struct observer observer = {
        .context = &digest, .slice = add_slice, .instruction = stepping ? watch : NULL};
    session_observe(session, &observer);
    session_run(session, NEVER);

    const struct machine *machine = session_machine(session);
    for (unsigned i = 0; machine->ops->registers[i]; i++)
        digest_add(&digest, machine->ops->read_register(machine, i));
    digest_add(&digest, (uint32_t)session_result(session)->status.cycles);
    digest_add(&digest, (uint32_t)session_result(session)->status.instructions);
    session_destroy(session);
    return digest;
}

/* `frame` is TI-TXT that ends at the address where the code goes. */
static void run_both_ways(struct run_spec *spec, const char *frame, const uint8_t *code,
                          size_t size)
{
    char *text;
    size_t text_size;
    FILE *stream = open_memstream(&text, &text_size);
    fputs(frame, stream);
    for (size_t i = 0; i < MIN(size, MOST_CODE_BYTES); i++)
        fprintf(stream, " %x", code[i]);
    fputs(" q", stream);
    fclose(stream);

    struct error error;
    spec->protocol = PROTOCOL_NONE;
    spec->max_cycles = RUN_CYCLES;
    fuzz_insist(run_spec_add_image_bytes(spec, "code", (uint8_t *)text, text_size, &error),
                error.message);
    fuzz_insist(digest_equal(run(spec, false), run(spec, true)), "stepping changes nothing");
    run_spec_destroy(spec);
    free(text);
}

/* The ROM attests e000 to e200. With no rule in force, the code can fill BlockMem itself. */
void fuzz_msp430(const uint8_t *data, size_t size)
{
    static const char *const rules[] = {"blockmem", "metadata", "timer", "program-memory"};
    struct run_spec *spec = run_spec_create();
    spec->board = BOARD_ACFA;
    spec->slice_bytes = 32;
    for (size_t i = 0; size % 2 && i < COUNT_OF(rules); i++)
        ARRAY_PUSH(spec->disabled_rules, memory_printf("%s", rules[i]));
    run_both_ways(spec,
                  "@a000 b2 40 00 e0 a0 01 b2 40 00 e2 a2 01 30 40 fe df @dffe 00 13 "
                  "@e000 31 40 00 60 30 40 3e e0 @e03e 03 43 "
                  "@ffe0 50 e0 50 e0 50 e0 50 e0 50 e0 50 e0 50 e0 50 e0 50 e0 50 e0 50 e0 50 e0 "
                  "50 e0 00 a0 50 e0 00 e0 @e040",
                  data, size);
}

#define SKIPPER " 41 00 00 0c"

/* The code runs Secure with the FPU on. A fault's handler skips two bytes and goes on. */
void fuzz_armv8m(const uint8_t *data, size_t size)
{
    struct run_spec *spec = run_spec_create();
    spec->board = BOARD_STM32L552;
    run_both_ways(spec,
                  "@c000000 00 00 01 30 49 00 00 0c" SKIPPER SKIPPER SKIPPER SKIPPER SKIPPER SKIPPER
                      SKIPPER SKIPPER SKIPPER SKIPPER SKIPPER SKIPPER SKIPPER SKIPPER
                  /* ldr r0, [sp, #24]; adds r0, #2; str r0, [sp, #24]; bx lr */
                  " 06 98 02 30 06 90 70 47"
                  /* r0 = CPACR; r1 = 0xf00000; str r1, [r0]; r2 = RAM; r3 = the peripherals */
                  " 4e f6 88 50 ce f2 00 00 4f f4 70 01 01 60 4f f0 40 52 4f f0 a0 43",
                  data, size);
}
