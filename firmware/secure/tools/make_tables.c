/* Writes, as assembly, the tables of firmware/secure/keys.h. */
#include <stdlib.h>

#include "emu/core/file.h"
#include "emu/core/memory.h"
#include "firmware/crypto/p256.h"
#include "firmware/protocol/demo_keys.h"

static void print_number(FILE *stream, const struct p256_number *number)
{
    for (int i = 0; i < P256_WORDS; i++)
        fprintf(stream, "%s0x%08x", i ? ", " : "\t.word\t", number->words[i]);
    fputc('\n', stream);
}

static void print_table(FILE *stream, const char *name, const uint8_t *point)
{
    struct p256_table *table = memory_new(1, sizeof *table);
    p256_table_build(table, point);
    fprintf(stream, "\t.section .rodata.%s, \"a\"\n\t.p2align 3\n", name);
    fprintf(stream, "\t.global %s\n\t.type %s, %%object\n%s:\n", name, name, name);
    for (int window = 0; window < P256_WINDOWS; window++) {
        for (int i = 0; i < P256_MULTIPLES; i++) {
            print_number(stream, &table->multiples[window][i].x);
            print_number(stream, &table->multiples[window][i].y);
        }
    }
    fprintf(stream, "\t.size %s, . - %s\n", name, name);
    free(table);
}

int main(int count, char **arguments)
{
    static const uint8_t verifier_key[2 * P256_BYTES] = DEMO_VERIFIER_PUBLIC_KEY;
    struct error error = {"usage: make_tables OUTPUT.s"};
    struct output_file output;
    if (count == 2 && output_open(&output, arguments[1], &error)) {
        print_table(output.stream, "generator_table", p256_generator);
        print_table(output.stream, "verifier_key_table", verifier_key);
        if (output_commit(&output, &error))
            return 0;
    }
    fprintf(stderr, "%s\n", error.message);
    return 1;
}
