#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <sys/stat.h>

#include "cfa/acfa/logger.h"
#include "cfa/verifier/bare_log.h"
#include "cfa/verifier/path.h"
#include "cfa/verifier/protocol/verifier.h"
#include "emu/core/file.h"
#include "frontend/cli/json_text.h"
#include "frontend/cli/run_flags.h"

struct settings {
    struct run_flags firmware;
    bool accept_resets;
    bool json;
};

/* Saved evidence if it has bytes, and otherwise a log. */
struct subject {
    const char *name;
    enum board_id board;
    uint8_t *bytes;
    size_t size;
    struct cflog log;
};

struct findings {
    struct path *path;
    struct peer_result result;
    size_t reports;
};

static bool load_subject(struct subject *subject, const struct run_flags *flags,
                         struct error *error)
{
    struct stat status;
    const char *suffix = strrchr(subject->name, '.');
    if ((stat(subject->name, &status) == 0 && S_ISDIR(status.st_mode)) ||
        (suffix && strcasecmp(suffix, ".cflog") == 0)) {
        if (!cflog_load(&subject->log, subject->name, error))
            return false;
        subject->board = subject->log.board;
    } else {
        if (!file_read(subject->name, FILE_MAX_BYTES, &subject->bytes, &subject->size, error))
            return false;
        subject->board = verifier_evidence_board(subject->bytes, subject->size);
        if (subject->board == BOARD_UNKNOWN)
            return error_set(error,
                             "%s is neither evidence from 'cfasim run --evidence' nor a "
                             "folder of .cflog files; one of those comes first, then the firmware",
                             subject->name);
        if (flags->subpaths || flags->first != FLAG_UNSET || flags->slice_bytes != FLAG_UNSET)
            return error_set(error, "evidence holds its own sub-paths and slice size; --subpaths, "
                                    "--first and --slice-bytes are for a folder of .cflog files");
    }
    return true;
}

static bool judge_report(void *context, const struct report *report, struct rejection *rejection)
{
    struct findings *findings = context;
    findings->reports++;
    return path_judge(findings->path, report, rejection);
}

static bool judge(const struct subject *subject, const struct run_spec *spec,
                  const struct image *image, struct findings *findings, struct error *error)
{
    struct peer_config config = {.board = spec->board,
                                 .image = image,
                                 .subpaths = &spec->subpaths,
                                 .slice_bytes = spec->slice_bytes,
                                 .context = findings,
                                 .report = judge_report};
    bool ok = subject->bytes ? verifier_check_evidence(&config, subject->bytes, subject->size,
                                                       &findings->result, error)
                             : verifier_check_log(&config, &subject->log, &findings->result, error);
    return ok || error_prefix(error, "%s", subject->name);
}

static void print_text(const struct subject *subject, const struct findings *findings)
{
    const struct peer_result *result = &findings->result;
    printf("board         %s\n", board_name(path_graph(findings->path)->board));
    printf("%-13s %zu, %s\n", subject->bytes ? "reports" : "slices", findings->reports,
           subject->bytes ? "authentic and in order" : "which nothing authenticates");
    printf("transfers     %" PRIu64 " legal\n", path_position(findings->path).transfers);
    printf("verdict       %s", verdict_name(result->verdict));
    if (result->verdict == VERDICT_REJECTED)
        printf(" (%s): %s", result->rejection.check, result->rejection.reason);
    putchar('\n');
}

static json_t *address_json(const struct path *path, uint32_t address)
{
    const struct symbol *symbol = image_symbol_at(path_graph(path)->image, address);
    const struct source_line *line = source_lines_at(path_lines(path), address);
    return json_pack("{s:I, s:o*, s:o*, s:o*}", "address", (json_int_t)address, "function",
                     symbol ? json_text(symbol->name) : NULL, "file",
                     line ? json_text(line->path) : NULL, "line",
                     line ? json_integer(line->number) : NULL);
}

static json_t *rejection_json(const struct findings *findings)
{
    const struct path *path = findings->path;
    const struct rejection *rejection = &findings->result.rejection;
    json_t *json =
        json_pack("{s:s, s:o}", "check", rejection->check, "reason", json_text(rejection->reason));
    struct path_position at = path_position(path);
    if (!at.has_bad_transfer)
        return json;
    json_t *callers = json_array();
    for (size_t level = 0; level < at.depth; level++)
        json_array_append_new(callers, address_json(path, path_caller(path, level)));
    json_object_update_new(
        json, json_pack("{s:I, s:I, s:o, s:o, s:o}", "report", (json_int_t)findings->reports - 1,
                        "entry", (json_int_t)at.entry + 1, "source", address_json(path, at.source),
                        "destination", address_json(path, at.destination), "callers", callers));
    return json;
}

static void print_json(const struct subject *subject, const struct findings *findings)
{
    enum verdict verdict = findings->result.verdict;
    json_print(json_pack(
        "{s:s, s:b, s:I, s:I, s:s, s:o*}", "board", board_name(path_graph(findings->path)->board),
        "authenticated", subject->bytes != NULL, "reports", (json_int_t)findings->reports,
        "transfers", (json_int_t)MIN(path_position(findings->path).transfers, INT64_MAX), "verdict",
        verdict_name(verdict), "rejection",
        verdict == VERDICT_REJECTED ? rejection_json(findings) : NULL));
}

static enum exit_status verify(const struct settings *settings, const struct subject *subject,
                               const struct run_spec *spec, const struct image *image,
                               struct error *error)
{
    struct path_config config = {
        .board = spec->board,
        .image = image,
        .bounds = settings->firmware.loop_bounds.words,
        .bound_count = settings->firmware.loop_bounds.count,
        .accept_resets = settings->accept_resets,
        .mend_errata = spec->mend_errata,
    };
    struct findings findings = {.path = path_create(&config, error)};
    bool judged = findings.path && judge(subject, spec, image, &findings, error);
    if (judged)
        (settings->json ? print_json : print_text)(subject, &findings);
    path_destroy(findings.path);
    if (!judged)
        return EXIT_BAD_INPUT;
    if (findings.result.verdict != VERDICT_NONE)
        return findings.result.verdict == VERDICT_ACCEPTED ? EXIT_OK : EXIT_NEGATIVE;
    error_format(error, "%s stops before the run's last report; nothing in it is wrong",
                 subject->name);
    return EXIT_UNFINISHED;
}

static bool load_firmware(const struct run_flags *flags, const struct word_list *operands,
                          const struct subject *subject, struct run_spec *spec, struct image *image,
                          struct error *error)
{
    struct word_list images = {.count = operands->count - 1};
    memcpy(images.words, operands->words + 1, images.count * sizeof *images.words);
    if (images.count == 0 && !flags->application)
        return error_set(error, "name the firmware after %s, or an application with --app",
                         subject->name);
    spec->board = subject->board;
    return run_flags_apply(flags, &images, spec, error) && run_spec_load_image(spec, image, error);
}

static enum exit_status run(void *untyped, const struct word_list *operands, struct error *error)
{
    const struct settings *settings = untyped;
    struct subject subject = {.name = operands->words[0]};
    struct run_spec *spec = run_spec_create();
    struct image image = {0};
    enum exit_status status = EXIT_BAD_INPUT;
    spec->slice_bytes = 0; /* unknown, unless the flag gives it */
    if (load_subject(&subject, &settings->firmware, error) &&
        load_firmware(&settings->firmware, operands, &subject, spec, &image, error))
        status = verify(settings, &subject, spec, &image, error);
    image_free(&image);
    run_spec_destroy(spec);
    cflog_free(&subject.log);
    free(subject.bytes);
    return status;
}

#define AT(member) .offset = offsetof(struct settings, member)

static const struct flag flags[] = {
    {"--app", "NAME", "The firmware is this bundled application", FLAG_TEXT,
     AT(firmware.application)},
    {"-O", "LEVEL", "Its build: 0, 2 or s (the default)", FLAG_TEXT, AT(firmware.level)},
    {"--subpaths", "FILE", "The sub-paths that a folder was logged with", FLAG_TEXT,
     AT(firmware.subpaths)},
    {"--first", "N", "Use the first N sub-paths; with --app alone, of the bundled ones",
     FLAG_NUMBER, AT(firmware.first), .most = SUBPATHS_MAX},
    {"--slice-bytes", "N", "acfa: a folder's CFLog size, to tell where erratum E1 struck",
     FLAG_NUMBER, AT(firmware.slice_bytes), .least = LOGGER_MIN_BYTES, .most = LOGGER_MAX_BYTES},
    {"--mend-errata", NULL, "acfa: the hardware loses no evidence", FLAG_SWITCH,
     AT(firmware.mend_errata)},
    {"--loop-bound", "PLACE=N", "Reject a loop that repeats over N times", FLAG_LIST,
     AT(firmware.loop_bounds)},
    {"--accept-resets", NULL, "After a reset, judge the path from the start again", FLAG_SWITCH,
     AT(accept_resets)},
    {"--json", NULL, "Print the verdict as one JSON object", FLAG_SWITCH, AT(json)},
    {0},
};

const struct command command_verify = {
    .name = "verify",
    .operands = "EVIDENCE|LOGDIR [IMAGE...]",
    .summary = "Judge saved evidence, or a folder of slices, against its firmware",
    .example = "cfasim verify logs pump.elf --subpaths paths.txt --loop-bound dispense=400",
    .groups = {{flags, 0}},
    .least_operands = 1,
    .most_operands = WORD_LIST_MAX,
    .defaults = &(const struct settings){.firmware = RUN_FLAGS_DEFAULTS},
    .settings_size = sizeof(struct settings),
    .run = run,
};
