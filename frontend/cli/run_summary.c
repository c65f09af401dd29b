#include "frontend/cli/run_summary.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "frontend/cli/json_text.h"

static const char *audit_name(const struct run_result *result)
{
    return audit_covers_all(&result->audit) ? "complete" : "incomplete";
}

static void print_outputs(const struct world *world, FILE *stream)
{
    const struct quantity *outputs = world_outputs(world);
    const char *separator = "result        ";
    for (size_t i = 0; outputs[i].name; i++) {
        int32_t value;
        char text[QUANTITY_TEXT_BYTES];
        if (!world_output(world, i, &value))
            continue;
        fprintf(stream, "%s%s %s%s%s", separator, outputs[i].name,
                quantity_format(&outputs[i], value, text), outputs[i].unit[0] ? " " : "",
                outputs[i].unit);
        separator = ", ";
    }
    if (separator[0] == ',')
        fputc('\n', stream);
}

static void print_events(const struct run_result *result, enum board_id board, FILE *stream)
{
    size_t shown = 0;
    for (size_t i = 0; i < MIN(result->violation_count, RUN_KEPT_VIOLATIONS); i++) {
        const struct violation *violation = &result->violations[i];
        if (i > 0 && strcmp(violation->explanation, violation[-1].explanation) == 0)
            continue;
        shown++;
        fprintf(stream, "%-13s %s, in cycle %" PRIu64 ": %s\n",
                board == BOARD_ACFA ? "reset" : "fault", violation->rule, violation->cycle,
                violation->explanation);
    }
    if (result->violation_count > shown)
        fprintf(stream, "              and %" PRIu64 " more\n", result->violation_count - shown);
    for (size_t i = 0; i < MIN(result->warning_count, RUN_KEPT_WARNINGS); i++)
        fprintf(stream, "warning       %s\n", result->warnings[i]);
    if (result->warning_count > RUN_KEPT_WARNINGS)
        fprintf(stream, "              and %" PRIu64 " more\n",
                result->warning_count - RUN_KEPT_WARNINGS);
}

void run_summary_print(struct session *session, FILE *stream)
{
    const struct run_result *result = session_result(session);
    const struct run_spec *spec = session_spec(session);
    const struct machine_status *status = &result->status;
    fprintf(stream, "board         %s\n", board_name(spec->board));
    fprintf(stream, "instructions  %" PRIu64 "\n", status->instructions);
    if (spec->lockstep)
        fprintf(stream, "lock-step     %" PRIu64 " of them compared with Unicorn\n",
                status->compared);
    fprintf(stream, "cycles        %" PRIu64 " (%.3f s), %" PRIu64 " of them in the %s\n",
            status->cycles, status->seconds, status->trusted_cycles,
            spec->board == BOARD_ACFA ? "TCB" : "Secure world");
    fprintf(stream, "log           %" PRIu64 " bytes in %" PRIu64 " slice%s, with %u sub-path%s\n",
            result->log_bytes, result->slices, result->slices == 1 ? "" : "s", spec->subpaths.count,
            spec->subpaths.count == 1 ? "" : "s");
    print_outputs(session_world(session), stream);
    print_events(result, spec->board, stream);

    fprintf(stream, "verdict       %s", verdict_name(result->verifier.verdict));
    if (result->verifier.verdict == VERDICT_REJECTED)
        fprintf(stream, " (%s): %s", result->verifier.rejection.check,
                result->verifier.rejection.reason);
    fprintf(stream, "\naudit         %s", audit_name(result));
    if (!audit_is_complete(&result->audit))
        fprintf(stream, ": %s", result->audit.first_fault);
    fputc('\n', stream);
}

static json_t *resets_json(const struct run_result *result)
{
    json_t *list = json_array();
    for (size_t i = 0; i < MIN(result->violation_count, RUN_KEPT_VIOLATIONS); i++) {
        const struct violation *violation = &result->violations[i];
        json_array_append_new(list,
                              json_pack("{s:s, s:I, s:I, s:I, s:b, s:o}", "rule", violation->rule,
                                        "cycle", (json_int_t)violation->cycle, "instruction",
                                        (json_int_t)violation->instruction, "address",
                                        (json_int_t)violation->address, "by_dma", violation->by_dma,
                                        "explanation", json_text(violation->explanation)));
    }
    return list;
}

static json_t *outputs_json(const struct world *world)
{
    const struct quantity *outputs = world_outputs(world);
    json_t *object = json_object();
    for (size_t i = 0; outputs[i].name; i++) {
        int32_t value;
        char text[QUANTITY_TEXT_BYTES];
        if (world_output(world, i, &value))
            json_object_set_new(
                object, outputs[i].name,
                outputs[i].decimals
                    ? json_real(strtod(quantity_format(&outputs[i], value, text), NULL))
                    : json_integer(value));
    }
    return object;
}

static void set_count(json_t *object, const char *key, uint64_t count)
{
    json_object_set_new(object, key, json_integer((json_int_t)count));
}

json_t *run_summary_json(struct session *session)
{
    const struct run_result *result = session_result(session);
    const struct run_spec *spec = session_spec(session);
    json_t *summary = json_pack("{s:s, s:b}", "board", board_name(spec->board), "finished",
                                result->end == RUN_FINISHED);
    set_count(summary, "instructions", result->status.instructions);
    if (spec->lockstep)
        set_count(summary, "compared", result->status.compared);
    set_count(summary, "cycles", result->status.cycles);
    set_count(summary, "trusted_cycles", result->status.trusted_cycles);
    json_object_set_new(summary, "seconds", json_real(result->status.seconds));
    set_count(summary, "subpaths", spec->subpaths.count);
    set_count(summary, "slices", result->slices);
    set_count(summary, "log_bytes", result->log_bytes);
    set_count(summary, "transfers", result->audit.transfers);
    json_object_set_new(summary, "outputs", outputs_json(session_world(session)));
    set_count(summary, "reset_count", result->violation_count);
    json_object_set_new(summary, "resets", resets_json(result));

    json_t *warnings = json_array();
    for (size_t i = 0; i < MIN(result->warning_count, RUN_KEPT_WARNINGS); i++)
        json_array_append_new(warnings, json_text(result->warnings[i]));
    json_object_set_new(summary, "warnings", warnings);

    json_object_set_new(summary, "verdict", json_string(verdict_name(result->verifier.verdict)));
    if (result->verifier.verdict == VERDICT_REJECTED)
        json_object_set_new(summary, "rejection",
                            json_pack("{s:s, s:o}", "check", result->verifier.rejection.check,
                                      "reason", json_text(result->verifier.rejection.reason)));
    json_object_set_new(summary, "audit", json_string(audit_name(result)));
    if (!audit_is_complete(&result->audit))
        json_object_set_new(summary, "audit_fault", json_text(result->audit.first_fault));
    return summary;
}

enum exit_status run_summary_conclude(struct session *session, enum exit_status run_status,
                                      bool as_json)
{
    if (run_status == EXIT_BAD_INPUT)
        return run_status;
    if (as_json)
        json_print(run_summary_json(session));
    else
        run_summary_print(session, stdout);
    bool rejected = session_result(session)->verifier.verdict == VERDICT_REJECTED;
    return run_status == EXIT_OK && rejected ? EXIT_NEGATIVE : run_status;
}
