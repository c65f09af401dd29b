/* Firmware to judge, and its logs. */
#pragma once

#include "cfa/log/compress.h"
#include "cfa/session/session.h"
#include "cfa/verifier/path.h"
#include "tests/support/test.h"

struct subject {
    const char *name;
    struct run_spec *spec;
    struct image image;
};

extern const char *const levels[3];

const char *program_path(enum board_id board, const char *name, const char *level);

/* A bundled application, or one of tests/graph/programs. On acfa it gets a ROM that only sets the
 * region and returns: the hardware logs as ever, and no time goes on hashing. */
struct subject subject_open(enum board_id board, const char *name, const char *level);
void subject_close(struct subject *subject);

/* Runs its spec, and replaces the log. True if the audit is complete. */
bool subject_run(const struct subject *subject, struct cflog *log);
uint32_t subject_address(const struct subject *subject, const char *symbol);

struct judgement {
    struct peer_result result;
    struct path_position position;
    size_t slice; /* the last that was judged */
};

/* With the spec's sub-paths, slice size and errata; `config` may be NULL. */
struct judgement subject_judge(const struct subject *subject, const struct cflog *log,
                               const struct path_config *config);
/* The same by a path that is in its first state, and is left in that. */
struct judgement subject_judge_by(const struct subject *subject, const struct cflog *log,
                                  struct path *path);

#define assert_accepted(subject, judgement)                                                        \
    require((judgement).result.verdict == VERDICT_ACCEPTED, "%s, %u sub-paths: %s",                \
            (subject).name, (subject).spec->subpaths.count, (judgement).result.rejection.reason)

void assert_rejected(struct judgement judgement, const char *check, const char *words);
