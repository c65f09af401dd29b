#include "frontend/vcd/signals.h"

#include <math.h>
#include <stdlib.h>

#include "frontend/vcd/writer.h"
#include "speccfa/entry.h"

enum { NANOSECONDS_PER_SECOND = 1000000000 };

struct detector_wires {
    unsigned state;
    unsigned block_ptr;
};

struct signal_recorder {
    struct machine *machine;
    struct session *session;
    struct observer observer;
    bool follow_trusted;
    bool has_hardware_log;
    bool was_trusted;
    bool in_reset;
    uint64_t matches;

    unsigned pc, trusted, reset, hw_en, src, dest, log_ptr, detect_any, repeat_count;
    unsigned triggers[TRIGGER_KINDS];
    unsigned detector_count;
    struct detector_wires detectors[SUBPATHS_MAX];
    struct vcd_writer writer;
    struct log_view view;
};

/* The clock may change, so a cycle is timed from the present one. */
static uint64_t time_of(const struct signal_recorder *recorder, uint64_t cycle)
{
    struct machine_status status = recorder->machine->ops->status(recorder->machine);
    double away = ((double)cycle - (double)status.cycles) / recorder->machine->ops->clock_hz;
    return (uint64_t)llround(fmax(status.seconds + away, 0) * NANOSECONDS_PER_SECOND);
}

static uint64_t present_cycle(const struct signal_recorder *recorder)
{
    return recorder->machine->ops->status(recorder->machine).cycles;
}

static void set(struct signal_recorder *recorder, unsigned wire, uint32_t value, uint64_t cycle)
{
    vcd_set(&recorder->writer, wire, value, time_of(recorder, cycle));
}

static void pulse(struct signal_recorder *recorder, unsigned wire, uint64_t cycle)
{
    set(recorder, wire, 1, cycle);
    set(recorder, wire, 0, cycle + 1);
}

/* As in the paper's state machine, Detect lasts one cycle, with block_ptr back at 0. */
static void sample_log(struct signal_recorder *recorder, uint64_t cycle)
{
    const struct log_view *view = &recorder->view;
    recorder->machine->ops->view_log(recorder->machine, &recorder->view);
    bool matched = view->matches != recorder->matches;
    recorder->matches = view->matches;
    set(recorder, recorder->log_ptr, view->count, cycle);
    set(recorder, recorder->repeat_count, view->repeat_count, cycle);
    if (matched)
        pulse(recorder, recorder->detect_any, cycle);

    for (uint32_t i = 0; i < recorder->detector_count; i++) {
        const struct detector_wires *wires = &recorder->detectors[i];
        enum detector_state state =
            i < view->blockmem.count ? view->detectors[i].state : DETECTOR_IDLE;
        bool monitors = state == DETECTOR_MONITOR;
        set(recorder, wires->block_ptr, monitors ? view->detectors[i].progress : 0, cycle);
        set(recorder, wires->state, monitors || matched ? state : DETECTOR_IDLE, cycle);
        if (state == DETECTOR_DETECT)
            set(recorder, wires->state, DETECTOR_IDLE, cycle + 1);
    }
}

static void on_instruction(void *context, uint32_t address)
{
    struct signal_recorder *recorder = context;
    struct machine_status status = recorder->machine->ops->status(recorder->machine);
    if (recorder->in_reset)
        set(recorder, recorder->reset, 0, status.cycles);
    recorder->in_reset = false;
    if (!status.trusted || !recorder->was_trusted || recorder->follow_trusted)
        set(recorder, recorder->pc, address, status.cycles);
    if (status.trusted == recorder->was_trusted)
        return;
    recorder->was_trusted = status.trusted;
    set(recorder, recorder->trusted, status.trusted, status.cycles);
    if (!status.trusted)
        sample_log(recorder, status.cycles + recorder->has_hardware_log);
}

static void on_log_write(void *context, uint32_t entry, uint64_t cycle)
{
    struct signal_recorder *recorder = context;
    set(recorder, recorder->src, entry_source(entry), cycle);
    set(recorder, recorder->dest, entry_destination(entry), cycle);
    pulse(recorder, recorder->hw_en, cycle);
    sample_log(recorder, cycle + 1);
}

static void on_trigger(void *context, enum tcb_trigger trigger, uint64_t cycle)
{
    struct signal_recorder *recorder = context;
    pulse(recorder, recorder->triggers[trigger], cycle);
}

/* A log in software has no such signals, so they stand for what the Secure world does. */
static void on_transfer(void *context, uint32_t entry)
{
    struct signal_recorder *recorder = context;
    set(recorder, recorder->dest, entry, present_cycle(recorder));
    pulse(recorder, recorder->hw_en, present_cycle(recorder));
}

static void on_report(void *context, const struct report *report, bool accepted)
{
    (void)accepted;
    static const enum tcb_trigger triggers[] = {
        [REPORT_BOOT] = TRIGGER_BOOT,
        [REPORT_FULL] = TRIGGER_LOG_FULL,
        [REPORT_DONE] = TRIGGER_REGION_DONE,
        [REPORT_DEADLINE] = TRIGGER_DEADLINE,
    };
    if (report->cause != REPORT_FAULT)
        on_trigger(context, triggers[report->cause], present_cycle(context));
}

static void on_violation(void *context, const struct violation *violation)
{
    struct signal_recorder *recorder = context;
    if (recorder->has_hardware_log)
        set(recorder, recorder->reset, 1, violation->cycle + 1);
    else
        pulse(recorder, recorder->reset, violation->cycle);
    recorder->in_reset = recorder->has_hardware_log;
}

static void add_wires(struct signal_recorder *recorder)
{
    static const char *const trigger_names[TRIGGER_KINDS] = {
        [TRIGGER_BOOT] = "trigger_boot",
        [TRIGGER_LOG_FULL] = "trigger_log_full",
        [TRIGGER_REGION_DONE] = "trigger_region_done",
        [TRIGGER_DEADLINE] = "trigger_deadline",
    };
    struct vcd_writer *writer = &recorder->writer;
    bool is_acfa = recorder->has_hardware_log;
    unsigned address_bits = is_acfa ? 16 : 32;
    recorder->pc = vcd_add_wire(writer, "pc", address_bits);
    recorder->trusted = vcd_add_wire(writer, "trusted", 1);
    recorder->hw_en = vcd_add_wire(writer, "hw_en", 1);
    if (is_acfa)
        recorder->src = vcd_add_wire(writer, "src", address_bits);
    recorder->dest = vcd_add_wire(writer, "dest", address_bits);
    recorder->log_ptr = vcd_add_wire(writer, "log_ptr", 16);
    recorder->detect_any = vcd_add_wire(writer, "detect_any", 1);
    recorder->repeat_count = vcd_add_wire(writer, "repeat_count", 32);
    for (size_t i = 0; i < TRIGGER_KINDS; i++)
        recorder->triggers[i] = vcd_add_wire(writer, trigger_names[i], 1);
    recorder->reset = vcd_add_wire(writer, is_acfa ? "reset" : "fault", 1);

    for (unsigned i = 0; i < recorder->detector_count; i++) {
        char name[32];
        snprintf(name, sizeof name, "detector_%u", i + 1);
        vcd_enter_scope(writer, name);
        recorder->detectors[i].state = vcd_add_wire(writer, "state", 2);
        recorder->detectors[i].block_ptr = vcd_add_wire(writer, "block_ptr", 8);
        vcd_leave_scope(writer);
    }
}

struct signal_recorder *signal_recorder_start(struct session *session, FILE *stream,
                                              bool follow_trusted)
{
    const struct run_spec *spec = session_spec(session);
    bool is_acfa = spec->board == BOARD_ACFA;
    struct signal_recorder *recorder = memory_new(1, sizeof *recorder);
    recorder->session = session;
    recorder->machine = session_machine(session);
    recorder->follow_trusted = follow_trusted;
    recorder->has_hardware_log = is_acfa;
    recorder->detector_count = MIN(MAX(spec->detectors, spec->subpaths.count), SUBPATHS_MAX);
    recorder->observer = (struct observer){
        .context = recorder,
        .instruction = on_instruction,
        .skims_trusted = !follow_trusted,
        .violation = on_violation,
        .log_write = on_log_write,
        .trigger = on_trigger,
        .transfer = is_acfa ? NULL : on_transfer,
        .report = is_acfa ? NULL : on_report,
    };
    vcd_start(&recorder->writer, stream, board_name(spec->board), "1 ns");
    add_wires(recorder);
    vcd_begin(&recorder->writer);
    session_observe(session, &recorder->observer);
    return recorder;
}

void signal_recorder_finish(struct signal_recorder *recorder)
{
    if (!recorder)
        return;
    session_forget(recorder->session, &recorder->observer);
    vcd_finish(&recorder->writer, time_of(recorder, present_cycle(recorder)));
    free(recorder);
}
