#include <inttypes.h>
#include <string.h>

#include "frontend/cli/attack_summary.h"
#include "frontend/cli/recording/player.h"
#include "frontend/cli/recording/recorder.h"
#include "frontend/cli/run_summary.h"

static void print_end(const char *which, const struct recorded_end *end)
{
    fprintf(stderr,
            "  %s: %" PRIu64 " cycles, %" PRIu64 " instructions, %" PRIu64
            " slices, digest %.16s\n",
            which, end->cycles, end->instructions, end->slices, end->digest);
}

/* This goes to standard error, so that standard output is that of the recorded command. */
static bool compare_ends(const struct recorded_end *then, const struct recorded_end *now)
{
    if (then->cycles == now->cycles && then->instructions == now->instructions &&
        then->slices == now->slices && strcmp(then->digest, now->digest) == 0) {
        fputs("cfasim: the run was repeated exactly\n", stderr);
        return true;
    }
    fputs("cfasim: the run DIFFERS from its recording, which was edited or is another version's\n",
          stderr);
    print_end("recorded", then);
    print_end("replayed", now);
    return false;
}

static enum exit_status replay(const struct run_recording *recording, struct session *session,
                               struct attack *attack, struct output_flags output,
                               struct error *error)
{
    struct recorder *recorder = recorder_create(session, NULL);
    output.scenario = recording->scenario;
    enum exit_status run_status = player_run(recording, session, &output, error);
    struct recorded_end end = recorder_finish(recorder)->end;
    recorder_destroy(recorder);

    enum exit_status status = attack ? attack_summary_conclude(recording->scenario, attack, session,
                                                               run_status, output.json, error)
                                     : run_summary_conclude(session, run_status, output.json);
    bool was_cut_short = end.was_interrupted &&
                         (!recording->end.was_interrupted || end.cycles < recording->end.cycles);
    fflush(stdout);
    if (run_status == EXIT_BAD_INPUT || was_cut_short || compare_ends(&recording->end, &end))
        return status;
    return EXIT_NEGATIVE;
}

static enum exit_status run(void *untyped, const struct word_list *operands, struct error *error)
{
    const struct output_flags *output = untyped;
    const char *path = operands->words[0];
    struct run_recording recording;
    enum exit_status status = EXIT_BAD_INPUT;
    if (run_recording_read(&recording, path, error)) {
        struct session *session = session_create(recording.spec, error);
        struct attack *attack = session && recording.scenario
                                    ? attack_create(recording.scenario, session, error)
                                    : NULL;
        if (session && (attack || !recording.scenario))
            status = replay(&recording, session, attack, *output, error);
        else
            error_add_context(error, "%s", path);
        attack_destroy(attack);
        session_destroy(session);
    }
    run_recording_free(&recording);
    return status;
}

const struct command command_replay = {
    .name = "replay",
    .operands = "FILE",
    .summary = "Repeat a run that --record saved, and check that it is the same",
    .example = "cfasim replay geiger.recording --out logs",
    .groups = {{output_flag_table, 0}},
    .least_operands = 1,
    .most_operands = 1,
    .settings_size = sizeof(struct output_flags),
    .run = run,
};
