#include "tests/graph/subject.h"

#include "cfa/verifier/bare_log.h"
#include "emu/core/names.h"

const char *const levels[3] = {"0", "2", "s"};

static struct error error;

const char *program_path(enum board_id board, const char *name, const char *level)
{
    return format(PROGRAMS_DIR "/%s/%s-O%s.elf", board_name(board), name, level);
}

uint32_t subject_address(const struct subject *subject, const char *symbol)
{
    const struct symbol *found = image_find_symbol(&subject->image, symbol);
    require(found, "%s has no %s", subject->name, symbol);
    return found->address;
}

static void add_bare_rom(struct subject *subject)
{
    uint32_t start = subject_address(subject, "attested_start");
    uint32_t end = subject_address(subject, "attested_end");
    const char *rom = format("@A000\n"
                             "B2 40 %02X %02X A0 01\n" /* mov #start, &ER_min */
                             "B2 40 %02X %02X A2 01\n" /* mov #end, &ER_max */
                             "30 40 FE DF\n"           /* br #0xdffe */
                             "@DFFE\n00 13\nq\n",      /* reti */
                             start & 0xff, start >> 8, end & 0xff, end >> 8);
    assert_ok(run_spec_add_image_bytes(subject->spec, "rom.txt", (const uint8_t *)rom, strlen(rom),
                                       &error),
              error);
}

struct subject subject_open(enum board_id board, const char *name, const char *level)
{
    struct subject subject = {.name = format("%s -O%s on %s", name, level, board_name(board)),
                              .spec = run_spec_create()};
    size_t index;
    if (names_find(application_names, name, "application", &index, &error))
        assert_ok(run_spec_add_application(subject.spec, board, name, level, &error), error);
    else
        assert_ok(run_spec_add_image(subject.spec, program_path(board, name, level), &error),
                  error);
    assert_ok(run_spec_load_image(subject.spec, &subject.image, &error), error);
    if (board == BOARD_ACFA)
        add_bare_rom(&subject);
    subject.spec->has_subpaths = true;
    return subject;
}

void subject_close(struct subject *subject)
{
    image_free(&subject->image);
    run_spec_destroy(subject->spec);
}

static void keep_slice(void *log, const uint32_t *entries, size_t count)
{
    cflog_add_slice(log, entries, count);
}

bool subject_run(const struct subject *subject, struct cflog *log)
{
    cflog_free(log);
    *log = (struct cflog){.board = subject->spec->board};
    struct session *session = session_create(subject->spec, &error);
    assert_ok(session, error);
    struct observer observer = {.context = log, .slice = keep_slice};
    session_observe(session, &observer);
    session_run(session, NEVER);
    const struct run_result *result = session_result(session);
    require(result->end == RUN_FINISHED, "%s: %s", subject->name, result->why_unfinished.message);
    require(!session_has_verifier(session) || result->verifier.verdict == VERDICT_ACCEPTED,
            "%s: %s", subject->name, result->verifier.rejection.reason);
    bool is_complete = audit_is_complete(&result->audit);
    session_destroy(session);
    return is_complete;
}

struct hearing {
    struct path *path;
    size_t slice;
};

static bool hear(void *context, const struct report *report, struct rejection *rejection)
{
    struct hearing *hearing = context;
    hearing->slice = report->number;
    return path_judge(hearing->path, report, rejection);
}

struct judgement subject_judge_by(const struct subject *subject, const struct cflog *log,
                                  struct path *path)
{
    struct state_map map = {0};
    path_map_state(path, &map);
    void *fresh = snapshot_take(&map);

    struct hearing hearing = {path, 0};
    struct peer_config config = {.board = log->board,
                                 .subpaths = &subject->spec->subpaths,
                                 .slice_bytes = subject->spec->slice_bytes,
                                 .context = &hearing,
                                 .report = hear};
    struct judgement judgement;
    assert_ok(verifier_check_log(&config, log, &judgement.result, &error), error);
    judgement.position = path_position(path);
    judgement.slice = hearing.slice;

    snapshot_restore(&map, fresh);
    free(fresh);
    return judgement;
}

struct judgement subject_judge(const struct subject *subject, const struct cflog *log,
                               const struct path_config *config)
{
    struct path_config whole = config ? *config : (struct path_config){0};
    whole.board = subject->spec->board;
    whole.image = &subject->image;
    whole.mend_errata = subject->spec->mend_errata;
    struct path *path = path_create(&whole, &error);
    assert_ok(path, error);
    struct judgement judgement = subject_judge_by(subject, log, path);
    path_destroy(path);
    return judgement;
}

void assert_rejected(struct judgement judgement, const char *check, const char *words)
{
    const struct rejection *rejection = &judgement.result.rejection;
    require(judgement.result.verdict == VERDICT_REJECTED, "accepted, though %s should reject",
            check);
    require(strcmp(rejection->check, check) == 0, "%s, not %s: %s", rejection->check, check,
            rejection->reason);
    assert_contains(rejection->reason, words);
}
