#include "frontend/gui/model/run.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "speccfa/entry.h"

struct run *run_create(const struct run_spec *spec, const struct scenario *scenario,
                       struct error *error)
{
    struct run *run = memory_new(1, sizeof *run);
    run->scenario = scenario;
    run->session = session_create(spec, error);
    if (!run->session ||
        (scenario && !(run->attack = attack_create(scenario, run->session, error)))) {
        run_destroy(run);
        return NULL;
    }
    run->spec = session_spec(run->session);
    const struct image *image = session_image(run->session);
    source_lines_load(&run->lines, image);
    run->graph = graph_create(image, run->spec->board, &run->no_graph);
    if (run->graph)
        trail_start(&run->trail, run->graph, run->session);
    inbox_start(&run->inbox, run->session);
    if (run->spec->subpaths.count && !scenario)
        baseline_start(&run->baseline, run->spec);
    run->debugger = debugger_create(run->session, DEBUGGER_DEFAULT_HISTORY_BYTES);
    run->disassembler = disassembler_create(session_machine(run->session));

    /* r0 to r15, and on Arm xPSR. */
    run->register_count = run->spec->board == BOARD_ACFA ? 16 : 17;
    run_refresh(run);
    memcpy(run->registers_before, run->registers, sizeof run->registers);
    return run;
}

void run_destroy(struct run *run)
{
    if (!run)
        return;
    if (run->debugger) {
        disassembler_destroy(run->disassembler);
        debugger_destroy(run->debugger);
    }
    if (run->attack)
        attack_destroy(run->attack);
    if (run->graph)
        graph_destroy(run->graph);
    source_lines_free(&run->lines);
    if (run->session)
        session_destroy(run->session);
    baseline_free(&run->baseline);
    inbox_free(&run->inbox);
    trail_free(&run->trail);
    source_files_free(&run->sources);
    free(run);
}

void run_refresh(struct run *run)
{
    struct machine *machine = session_machine(run->session);
    uint64_t instructions_before = run->result.status.instructions;
    run->result = *session_result(run->session);
    machine->ops->view_log(machine, &run->log);
    if (run->result.status.instructions != instructions_before)
        memcpy(run->registers_before, run->registers, sizeof run->registers);
    for (unsigned i = 0; i < run->register_count; i++)
        run->registers[i] = machine->ops->read_register(machine, i);
    if (run->graph)
        trail_show(&run->trail, run->result.status.pc);
}

void run_set_input(struct run *run, size_t index, int32_t value)
{
    debugger_set_input(run->debugger, index, value);
    run_refresh(run);
    baseline_change_input(&run->baseline,
                          (struct input_change){run->result.status.world_time, index, value});
}

unsigned run_subpath_id(const struct run *run, size_t index)
{
    return (unsigned)index + (run->spec->board == BOARD_ACFA);
}

const struct subpath *run_subpath_of(const struct run *run, uint32_t entry)
{
    uint32_t index = entry - ENTRY_ID - run_subpath_id(run, 0);
    return index < run->spec->subpaths.count ? &run->spec->subpaths.paths[index] : NULL;
}

struct address_text run_symbol_at(const struct run *run, uint32_t address)
{
    struct address_text place = source_lines_describe(&run->lines, address);
    char *file = strstr(place.text, " (");
    if (file)
        *file = '\0';
    return place;
}
