#include "frontend/cli/recording/recorder.h"

#include <openssl/evp.h>
#include <stdlib.h>
#include <string.h>

struct recorder {
    struct session *session;
    struct observer observer;
    struct run_recording recording;
    EVP_MD_CTX *digest;
};

static void digest_bytes(struct recorder *recorder, const void *bytes, uint64_t size)
{
    EVP_DigestUpdate(recorder->digest, &size, sizeof size);
    EVP_DigestUpdate(recorder->digest, bytes, size);
}

static void digest_slice(void *context, const uint32_t *entries, size_t count)
{
    digest_bytes(context, entries, count * sizeof *entries);
}

static void digest_message(void *context, bool from_device, const uint8_t *bytes, size_t size)
{
    (void)from_device;
    digest_bytes(context, bytes, size);
}

static void digest_violation(void *context, const struct violation *violation)
{
    digest_bytes(context, &violation->cycle, sizeof violation->cycle);
    digest_bytes(context, violation->rule, strlen(violation->rule));
}

static void keep_input(void *context, const uint8_t *bytes, size_t size)
{
    struct recorder *recorder = context;
    const struct machine *machine = session_machine(recorder->session);
    uint64_t cycle = machine->ops->status(machine).cycles;
    for (size_t i = 0; i < size; i++)
        ARRAY_PUSH(recorder->recording.outside_input, (struct timed_byte){cycle, bytes[i]});
}

struct recorder *recorder_create(struct session *session, const struct scenario *scenario)
{
    struct recorder *recorder = memory_new(1, sizeof *recorder);
    recorder->session = session;
    recorder->recording.spec = run_spec_copy(session_spec(session));
    struct error was_parsed_before;
    if (scenario)
        recorder->recording.scenario =
            scenario_parse(scenario->source.name, scenario->source.bytes, scenario->source.size,
                           scenario->board, &was_parsed_before);
    recorder->digest = EVP_MD_CTX_new();
    if (!recorder->digest || !EVP_DigestInit(recorder->digest, EVP_sha256()))
        abort();

    recorder->observer = (struct observer){
        .context = recorder,
        .slice = digest_slice,
        .message = digest_message,
        .violation = digest_violation,
        .outside_input = keep_input,
    };
    session_observe(session, &recorder->observer);
    return recorder;
}

const struct run_recording *recorder_finish(struct recorder *recorder)
{
    const struct machine *machine = session_machine(recorder->session);
    for (unsigned i = 0; machine->ops->registers[i]; i++)
        digest_bytes(recorder, &(uint32_t){machine->ops->read_register(machine, i)},
                     sizeof(uint32_t));

    const struct run_result *result = session_result(recorder->session);
    struct recorded_end *end = &recorder->recording.end;
    *end = (struct recorded_end){
        .was_interrupted = result->end == RUN_GOING,
        .cycles = result->status.cycles,
        .instructions = result->status.instructions,
        .slices = result->slices,
    };
    uint8_t digest[RECORDING_DIGEST_BYTES];
    EVP_DigestFinal(recorder->digest, digest, NULL);
    for (size_t i = 0; i < sizeof digest; i++)
        sprintf(end->digest + 2 * i, "%02x", digest[i]);
    return &recorder->recording;
}

void recorder_destroy(struct recorder *recorder)
{
    if (!recorder)
        return;
    session_forget(recorder->session, &recorder->observer);
    run_recording_free(&recorder->recording);
    EVP_MD_CTX_free(recorder->digest);
    free(recorder);
}
