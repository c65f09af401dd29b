#include "frontend/gdb/monitor.h"

#include <inttypes.h>
#include <string.h>

#include "cfa/log/listing.h"
#include "emu/core/names.h"

struct request {
    struct monitor *monitor;
    struct session *session;
    struct machine *machine;
    const char *argument; /* "" for none */
    FILE *out;
    struct error error;
};

void monitor_init(struct monitor *monitor, struct debugger *debugger)
{
    monitor->debugger = debugger;
    monitor->goal = GOAL_BREAKPOINT;
    source_lines_load(&monitor->lines, session_image(debugger_session(debugger)));
}

void monitor_free(struct monitor *monitor)
{
    source_lines_free(&monitor->lines);
}

static const struct log_view *view_log(struct request *request)
{
    request->machine->ops->view_log(request->machine, &request->monitor->view);
    return &request->monitor->view;
}

static struct listing listing_for(struct request *request)
{
    struct monitor *monitor = request->monitor;
    return (struct listing){request->machine->board, &monitor->lines, &monitor->view.blockmem,
                            request->out};
}

static bool show_log(struct request *request)
{
    const struct log_view *view = view_log(request);
    fprintf(request->out, "CFLog: %u of %u entries\n", view->count, view->capacity);
    struct listing listing = listing_for(request);
    listing_print_slice(&listing,
                        (struct slice){view->entries, MIN(view->count, LOG_VIEW_MAX_ENTRIES)});
    return true;
}

static bool show_blockmem(struct request *request)
{
    static const char *const states[] = {"Idle", "Monitor", "Detect"};
    const struct log_view *view = view_log(request);
    struct listing listing = listing_for(request);
    fprintf(request->out, "BlockMem: %u sub-paths, %" PRIu64 " matches, repeat count %u\n",
            view->blockmem.count, view->matches, view->repeat_count);
    for (uint32_t i = 0; i < view->blockmem.count; i++) {
        const struct subpath *subpath = &view->blockmem.paths[i];
        fprintf(request->out, "sub-path %u: %s, %u of %u\n", i + 1,
                states[view->detectors[i].state], view->detectors[i].progress, subpath->length);
        listing_print_subpath(&listing, i);
    }
    return true;
}

static void print_verdict(const struct run_result *result, FILE *out)
{
    const struct peer_result *verifier = &result->verifier;
    if (verifier->verdict == VERDICT_REJECTED)
        fprintf(out, "verdict       rejected (%s): %s\n", verifier->rejection.check,
                verifier->rejection.reason);
    else
        fprintf(out, "verdict       %s\n", verifier->verdict ? "accepted" : "none");
    for (size_t i = 0; i < MIN(result->violation_count, RUN_KEPT_VIOLATIONS); i++)
        fprintf(out, "violation     %s at cycle %" PRIu64 ": %s\n", result->violations[i].rule,
                result->violations[i].cycle, result->violations[i].explanation);
}

static bool show_status(struct request *request)
{
    static const char *const places[2][2] = {{"Non-secure world", "Secure world"},
                                             {"application", "TCB"}};
    const struct run_result *result = session_result(request->session);
    const struct machine_status *status = &result->status;
    fprintf(request->out,
            "cycles        %" PRIu64 "\ninstructions  %" PRIu64 "\nexecuting     %s\n"
            "slices        %" PRIu64 "\nlog bytes     %" PRIu64 "\n",
            status->cycles, status->instructions,
            places[request->machine->board == BOARD_ACFA][status->trusted], result->slices,
            result->log_bytes);
    print_verdict(result, request->out);
    return true;
}

void monitor_explain_end(struct monitor *monitor, FILE *out)
{
    const struct run_result *result = session_result(debugger_session(monitor->debugger));
    if (result->end == RUN_FINISHED)
        fputs("The run has finished.\n", out);
    else
        fprintf(out, "The run did not finish: %s\n", result->why_unfinished.message);
    print_verdict(result, out);
    fputs("Go back from here, or continue to exit.\n", out);
}

static bool stop_at(struct request *request)
{
    static const char *const names[] = {"none", "application", "transfer", "match", "slice", NULL};
    static const enum goal goals[] = {GOAL_BREAKPOINT, GOAL_APPLICATION, GOAL_TRANSFER, GOAL_MATCH,
                                      GOAL_SLICE};
    size_t index;
    if (!names_find(names, request->argument, "event", &index, &request->error))
        return false;
    request->monitor->goal = goals[index];
    return true;
}

static void print_quantity(FILE *out, const char *kind, const struct quantity *quantity,
                           int32_t value)
{
    char text[QUANTITY_TEXT_BYTES];
    fprintf(out, "%-7s %s = %s%s%s\n", kind, quantity->name, quantity_format(quantity, value, text),
            *quantity->unit ? " " : "", quantity->unit);
}

static bool show_sensor(struct request *request)
{
    const struct world *world = session_world(request->session);
    const struct quantity *inputs = world_inputs(world);
    const struct quantity *outputs = world_outputs(world);
    if (!inputs->name)
        return error_set(&request->error, "no sensor is wired up");
    for (size_t i = 0; inputs[i].name; i++)
        print_quantity(request->out, "input", &inputs[i], world_input(world, i));
    int32_t value;
    for (size_t i = 0; outputs[i].name; i++)
        if (world_output(world, i, &value))
            print_quantity(request->out, "output", &outputs[i], value);
    return true;
}

static bool set_input(struct request *request)
{
    const char *equals = strchr(request->argument, '=');
    if (!equals)
        return error_set(&request->error, "write it as NAME=VALUE");
    char name[64];
    snprintf(name, sizeof name, "%.*s", (int)(equals - request->argument), request->argument);

    const struct quantity *inputs = world_inputs(session_world(request->session));
    size_t index;
    int32_t value;
    if (!quantities_find(inputs, name, "input", &index, &request->error) ||
        !quantity_parse(&inputs[index], equals + 1, &value, &request->error))
        return false;
    debugger_set_input(request->monitor->debugger, index, value);
    return true;
}

static bool seek(struct request *request)
{
    uint64_t cycle;
    if (!text_parse_number(request->argument, &cycle))
        return error_set(&request->error, "'%s' is not a number of cycles", request->argument);
    debugger_seek(request->monitor->debugger,
                  MIN(cycle, debugger_frontier(request->monitor->debugger).cycles));
    fprintf(request->out, "At cycle %" PRIu64 ". Tell GDB: maintenance flush register-cache\n",
            debugger_now(request->monitor->debugger).cycles);
    return true;
}

static bool reset(struct request *request)
{
    request->argument = "0";
    return seek(request);
}

static bool show_help(struct request *request);

static const struct {
    const char *name;
    const char *argument;
    const char *help;
    bool (*run)(struct request *request);
} verbs[] = {
    {"log", "", "The CFLog as it stands, with symbols", show_log},
    {"blockmem", "", "The sub-paths, and each detector's state", show_blockmem},
    {"status", "", "Cycles, slices, violations and the verdict", show_status},
    {"stop-at", "EVENT", "Also stop at each transfer, match, slice; application; none", stop_at},
    {"sensor", "", "The sensor's inputs and outputs", show_sensor},
    {"set", "NAME=VALUE", "Change an input of the sensor", set_input},
    {"seek", "CYCLE", "Go to a cycle that the run has reached", seek},
    {"reset", "", "Go back to power-on", reset},
    {"help", "", "This list", show_help},
};

static bool show_help(struct request *request)
{
    for (size_t i = 0; i < COUNT_OF(verbs); i++)
        fprintf(request->out, "%-8s %-11s %s\n", verbs[i].name, verbs[i].argument, verbs[i].help);
    return true;
}

static bool dispatch(struct request *request, char *line)
{
    const char *names[COUNT_OF(verbs) + 1] = {0};
    for (size_t i = 0; i < COUNT_OF(verbs); i++)
        names[i] = verbs[i].name;
    const char *name = text_next_word(&line);
    size_t index;
    if (!names_find(names, name ? name : "help", "monitor command", &index, &request->error))
        return false;

    const char *argument = text_next_word(&line);
    if (!argument != !*verbs[index].argument || text_next_word(&line))
        return error_set(&request->error, "usage: monitor %s %s", names[index],
                         verbs[index].argument);
    request->argument = argument ? argument : "";
    return verbs[index].run(request);
}

bool monitor_run(struct monitor *monitor, char *line, FILE *out)
{
    struct session *session = debugger_session(monitor->debugger);
    struct request request = {monitor, session, session_machine(session), .out = out};
    bool ok = dispatch(&request, line);
    if (!ok)
        fprintf(out, "%s\n", request.error.message);
    return ok;
}
