#include "cfa/instrument/instrument.h"

#include <stdlib.h>
#include <string.h>

#include "cfa/instrument/plan.h"
#include "cfa/instrument/rewrite.h"
#include "emu/core/file.h"

char *instrument_text(struct text *source, struct error *error)
{
    struct assembly assembly = {0};
    char *output = NULL;
    if (assembly_parse(&assembly, source, error)) {
        struct step *plan = plan_make(&assembly, error);
        if (plan)
            output = rewrite_assembly(&assembly, plan);
        free(plan);
    }
    assembly_free(&assembly);
    return output;
}

bool instrument_file(const char *source_path, const char *output_path, struct error *error)
{
    struct text source;
    if (!text_open(&source, source_path, INSTRUMENT_MAX_BYTES, error))
        return false;
    char *output = instrument_text(&source, error);
    text_close(&source);
    bool written = output && file_write(output_path, output, strlen(output), error);
    free(output);
    return written;
}
