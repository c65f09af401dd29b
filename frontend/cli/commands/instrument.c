#include "cfa/instrument/instrument.h"
#include "frontend/cli/command.h"

struct settings {
    const char *out;
};

static const struct flag flags[] = {
    {.name = "--out",
     .value = "FILE",
     .help = "Write here instead of to standard output",
     .kind = FLAG_TEXT,
     .offset = offsetof(struct settings, out)},
    {0},
};

static enum exit_status instrument(void *untyped, const struct word_list *operands,
                                   struct error *error)
{
    const struct settings *settings = untyped;
    return instrument_file(operands->words[0], settings->out, error) ? EXIT_OK : EXIT_BAD_INPUT;
}

const struct command command_instrument = {
    .name = "instrument",
    .operands = "FILE.s",
    .summary = "Add gateway calls to Cortex-M33 assembly",
    .example = "cfasim instrument pump.s --out pump-attested.s",
    .groups = {{flags, 0}},
    .least_operands = 1,
    .most_operands = 1,
    .defaults = &(const struct settings){.out = "-"},
    .settings_size = sizeof(struct settings),
    .run = instrument,
};
