/* One run of a program under the debugger, and all that the panels show of its present moment. */
#pragma once

#include "cfa/debugger/debugger.h"
#include "cfa/debugger/disassembler.h"
#include "cfa/scenario/attack.h"
#include "frontend/gui/model/baseline.h"
#include "frontend/gui/model/inbox.h"
#include "frontend/gui/model/source_files.h"
#include "frontend/gui/model/trail.h"

enum { MAX_SHOWN_REGISTERS = 17 };

struct run {
    struct session *session;
    const struct run_spec *spec; /* the session's */
    struct debugger *debugger;
    struct disassembler *disassembler;
    const struct scenario *scenario; /* NULL unless it is an attack */
    struct attack *attack;
    struct source_lines lines;
    struct source_files sources;
    struct graph *graph; /* NULL if there is none, and then `no_graph` says why */
    struct error no_graph;
    struct trail trail;
    struct inbox inbox;
    struct baseline baseline;

    struct run_result result;
    struct log_view log;
    size_t register_count;
    uint32_t registers[MAX_SHOWN_REGISTERS];
    uint32_t registers_before[MAX_SHOWN_REGISTERS]; /* at the moment that was shown before */
};

/* The scenario, if any, must outlive the run. */
struct run *run_create(const struct run_spec *spec, const struct scenario *scenario,
                       struct error *error);
void run_destroy(struct run *run);

/* After the debugger has moved. */
void run_refresh(struct run *run);
void run_set_input(struct run *run, size_t index, int32_t value);

/* The sub-path that an ID entry names, or NULL. */
const struct subpath *run_subpath_of(const struct run *run, uint32_t entry);
/* The ID that the log gives the sub-path at an index. */
unsigned run_subpath_id(const struct run *run, size_t index);
/* "dispense+0x1c", or the address in hex. */
struct address_text run_symbol_at(const struct run *run, uint32_t address);
