#include "frontend/cli/run_driver.h"

#include "cfa/log/writer.h"
#include "emu/core/file.h"
#include "frontend/cli/recording/recorder.h"
#include "frontend/cli/trace.h"
#include "frontend/vcd/signals.h"

#define AT(member) .offset = offsetof(struct output_flags, member)

const struct flag output_flag_table[] = {
    {"--out", "DIR", "Write the slices here, as 0.cflog, 1.cflog, ...", FLAG_TEXT, AT(out)},
    {"--trace", "FILE", "Write a line for each instruction", FLAG_TEXT, AT(trace)},
    {"--evidence", "FILE", "Save the requests and reports, for 'cfasim verify'", FLAG_TEXT,
     AT(evidence)},
    {"--vcd", "FILE", "Write the attestation signals, for a waveform viewer", FLAG_TEXT, AT(vcd)},
    {"--vcd-trusted", NULL, "In that file, follow PC through trusted code too", FLAG_SWITCH,
     AT(vcd_trusted)},
    {"--record", "FILE", "Save all that 'cfasim replay' needs to repeat the run", FLAG_TEXT,
     AT(record)},
    {"--json", NULL, "Print the summary as one JSON object", FLAG_SWITCH, AT(json)},
    {0},
};

struct driver {
    struct session *session;
    struct observer observer;
    struct slice_writer slices;
    struct output_file trace;
    struct output_file evidence;
    struct output_file vcd;
    struct output_file recording;
    bool failed;
    struct error *error;
};

static volatile sig_atomic_t interrupted;

static void note_signal(int number)
{
    interrupted = number;
}

static void write_slice(void *context, const uint32_t *entries, size_t count)
{
    struct driver *driver = context;
    if (driver->failed || slice_writer_add(&driver->slices, entries, count, driver->error))
        return;
    driver->failed = true;
    session_pause(driver->session);
}

static void write_trace(void *context, uint32_t address)
{
    (void)address;
    struct driver *driver = context;
    trace_print_line(session_machine(driver->session), driver->trace.stream);
}

static void write_evidence(void *context, bool from_device, const uint8_t *bytes, size_t size)
{
    (void)from_device;
    fwrite(bytes, 1, size, ((struct driver *)context)->evidence.stream);
}

static bool open_outputs(struct driver *driver, const struct output_flags *flags)
{
    struct error *error = driver->error;
    if (flags->evidence && !session_has_verifier(driver->session))
        return error_set(error, "--evidence saves what a verifier gets, and this run has none");
    if (flags->vcd_trusted && !flags->vcd)
        return error_set(error, "--vcd-trusted needs --vcd");
    if ((flags->trace && !output_open(&driver->trace, flags->trace, error)) ||
        (flags->evidence && !output_open(&driver->evidence, flags->evidence, error)) ||
        (flags->vcd && !output_open(&driver->vcd, flags->vcd, error)) ||
        (flags->record && !output_open(&driver->recording, flags->record, error)) ||
        (flags->out && !slice_writer_open(&driver->slices, flags->out,
                                          session_spec(driver->session)->board, error)))
        return false;
    if (driver->slices.set_aside[0])
        fprintf(stderr, "cfasim: the slices that were in %s are now in %s/%s\n", flags->out,
                flags->out, driver->slices.set_aside);
    driver->observer = (struct observer){
        .context = driver,
        .slice = flags->out ? write_slice : NULL,
        .instruction = flags->trace ? write_trace : NULL,
        .message = flags->evidence ? write_evidence : NULL,
    };
    return true;
}

static bool is_broken(const struct output_file *output)
{
    return output->stream && ferror(output->stream);
}

static void close_output(struct driver *driver, struct output_file *output, bool keep)
{
    struct error error;
    if (!output->stream)
        return;
    if (!keep) {
        output_discard(output);
    } else if (!output_commit(output, &error) && !driver->failed) {
        *driver->error = error;
        driver->failed = true;
    }
}

static void run_to_end(struct driver *driver, const struct output_flags *flags,
                       const struct run_pilot *pilot)
{
    struct sigaction action = {.sa_handler = note_signal};
    struct sigaction before[2];
    interrupted = 0;
    sigaction(SIGINT, &action, &before[0]);
    sigaction(SIGTERM, &action, &before[1]);

    struct session *session = driver->session;
    if (pilot->prepare)
        pilot->prepare(pilot->context, &interrupted);
    session_observe(session, &driver->observer);
    struct signal_recorder *signals =
        flags->vcd ? signal_recorder_start(session, driver->vcd.stream, flags->vcd_trusted) : NULL;
    struct recorder *recorder = flags->record ? recorder_create(session, flags->scenario) : NULL;
    while (!interrupted && !driver->failed && !is_broken(&driver->trace) &&
           !is_broken(&driver->evidence) && !is_broken(&driver->vcd) &&
           session_result(session)->end == RUN_GOING)
        if (!pilot->advance(pilot->context, driver->error))
            driver->failed = true;
    if (recorder)
        run_recording_write(recorder_finish(recorder), driver->recording.stream);
    recorder_destroy(recorder);
    signal_recorder_finish(signals);
    session_forget(session, &driver->observer);

    sigaction(SIGINT, &before[0], NULL);
    sigaction(SIGTERM, &before[1], NULL);
}

enum exit_status run_driver_pilot(struct session *session, const struct output_flags *flags,
                                  const struct run_pilot *pilot, struct error *error)
{
    struct driver driver = {.session = session, .error = error};
    bool opened = open_outputs(&driver, flags);
    if (opened)
        run_to_end(&driver, flags, pilot);
    close_output(&driver, &driver.trace, opened);
    close_output(&driver, &driver.evidence, opened);
    close_output(&driver, &driver.vcd, opened);
    close_output(&driver, &driver.recording, opened);
    if (!opened)
        return EXIT_BAD_INPUT;

    const struct run_result *result = session_result(session);
    if (driver.failed)
        return EXIT_UNFINISHED;
    if (result->end == RUN_GOING)
        error_format(error, "interrupted");
    else
        *error = result->why_unfinished;
    return result->end == RUN_FINISHED ? EXIT_OK : EXIT_UNFINISHED;
}

static bool run_stretch(void *session, struct error *error)
{
    (void)error;
    session_run(session, session_result(session)->status.cycles + RUN_STRETCH_CYCLES);
    return true;
}

enum exit_status run_driver_run(struct session *session, const struct output_flags *flags,
                                struct error *error)
{
    return run_driver_pilot(session, flags, &(struct run_pilot){session, .advance = run_stretch},
                            error);
}
