/* Writes the assembly out again with the gateway patterns of docs/secure-world.md. */
#pragma once

#include "cfa/instrument/plan.h"

/* The caller frees the text. */
char *rewrite_assembly(const struct assembly *assembly, const struct step *plan);
