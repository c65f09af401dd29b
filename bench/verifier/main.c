/* How fast the verifier judges a path, and what a count costs it. The logs are those of the six
 * applications, in 256-byte slices and without sub-paths, so that every transfer is walked. */
#include <malloc.h>
#include <stdlib.h>
#include <time.h>

#include "cfa/session/session.h"
#include "cfa/verifier/bare_log.h"
#include "cfa/verifier/path.h"
#include "speccfa/entry.h"
#include "speccfa/select/select.h"

enum { TARGET_MILLIONS = 20, TRANSFERS_EACH = 10000000 };

static struct error error;

static void insist(bool holds)
{
    if (holds)
        return;
    fprintf(stderr, "%s\n", error.message);
    exit(EXIT_FAILURE);
}

static double cpu_seconds(void)
{
    struct timespec now;
    clock_gettime(CLOCK_THREAD_CPUTIME_ID, &now);
    return (double)now.tv_sec + (double)now.tv_nsec / 1e9;
}

static void keep_slice(void *log, const uint32_t *entries, size_t count)
{
    cflog_add_slice(log, entries, count);
}

/* The session holds the image. */
static struct session *run(enum board_id board, const char *application, struct cflog *log)
{
    struct run_spec *spec = run_spec_create();
    insist(run_spec_add_application(spec, board, application, NULL, &error));
    struct session *session = session_create(spec, &error);
    insist(session);
    *log = (struct cflog){.board = board};
    struct observer observer = {.context = log, .slice = keep_slice};
    session_observe(session, &observer);
    session_run(session, NEVER);
    session_forget(session, &observer);
    run_spec_destroy(spec);
    return session;
}

static struct path *open_path(const struct session *session)
{
    struct path_config config = {.board = session_spec(session)->board,
                                 .image = session_image(session)};
    struct path *path = path_create(&config, &error);
    insist(path);
    return path;
}

static bool hear(void *path, const struct report *report, struct rejection *rejection)
{
    return path_judge(path, report, rejection);
}

static uint64_t judge(struct path *path, const struct cflog *log, const struct subpaths *subpaths)
{
    struct peer_config config = {
        .board = log->board, .subpaths = subpaths, .context = path, .report = hear};
    struct peer_result result;
    insist(verifier_check_log(&config, log, &result, &error));
    insist(result.verdict == VERDICT_ACCEPTED || error_set(&error, "%s", result.rejection.reason));
    return path_position(path).transfers;
}

static double measure_speed(enum board_id board, const char *application)
{
    struct cflog log;
    struct session *session = run(board, application, &log);
    double start = cpu_seconds();
    struct path *path = open_path(session);
    double graph_seconds = cpu_seconds() - start;

    struct state_map map = {0};
    path_map_state(path, &map);
    void *fresh = snapshot_take(&map);
    double seconds = 0;
    uint64_t transfers = 0;
    while (transfers < TRANSFERS_EACH) {
        snapshot_restore(&map, fresh);
        start = cpu_seconds();
        transfers += judge(path, &log, NULL);
        seconds += cpu_seconds() - start;
    }
    double millions = (double)transfers / seconds / 1e6;
    printf("%-10s %-12s %7.2f ms %14.0f\n", board_name(board), application, graph_seconds * 1e3,
           millions);
    free(fresh);
    path_destroy(path);
    cflog_free(&log);
    session_destroy(session);
    return millions;
}

static size_t heap_bytes(void)
{
    struct mallinfo2 heap = mallinfo2();
    return heap.uordblks + heap.hblkhd;
}

/* Changes the first count in the ranger's log, which is that of a loop that waits. */
static void measure_counts(void)
{
    struct cflog log;
    struct session *session = run(BOARD_ACFA, "ultrasonic", &log);
    struct recording recording = {0};
    struct selection selection = selection_defaults(POLICY_BEST, 1);
    static struct subpaths subpaths;
    insist(recording_from_log(&recording, &log, &error) &&
           select_subpaths(&selection, &recording, 1, &subpaths, &error));
    compress_apply(&recording, &subpaths, &selection.rules, &log);
    size_t at = 1;
    while (at < log.entries.count &&
           !(entry_is_id(log.entries.items[at - 1]) && entry_source(log.entries.items[at]) == 0))
        at++;
    insist(at < log.entries.count || error_set(&error, "the log has no count"));

    printf("\n%10s %14s %10s %16s\n", "count", "transfers", "time", "verifier's heap");
    const uint32_t counts[] = {2, 4000000000};
    for (size_t i = 0; i < COUNT_OF(counts); i++) {
        log.entries.items[at] = counts[i];
        struct path *path = open_path(session);
        double start = cpu_seconds();
        uint64_t transfers = judge(path, &log, &subpaths);
        double seconds = cpu_seconds() - start;
        size_t with_path = heap_bytes();
        path_destroy(path);
        printf("%10u %14llu %7.0f us %13zu kB\n", counts[i], (unsigned long long)transfers,
               seconds * 1e6, (with_path - heap_bytes()) / 1024);
    }
    recording_free(&recording);
    cflog_free(&log);
    session_destroy(session);
}

int main(void)
{
    printf("Judging a path, in CPU time\n");
    printf("%-10s %-12s %10s %14s\n", "board", "application", "graph", "M transfers/s");
    double slowest = 1e9;
    for (enum board_id board = BOARD_ACFA; board <= BOARD_STM32L552; board++) {
        for (const char *const *name = application_names; *name; name++) {
            double millions = measure_speed(board, *name);
            slowest = MIN(slowest, millions);
        }
    }
    printf("The slowest is %.0f M transfers/s; the target is %d.\n", slowest, TARGET_MILLIONS);
    measure_counts();
    return 0;
}
