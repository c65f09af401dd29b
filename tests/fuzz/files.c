#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

#include "cfa/instrument/instrument.h"
#include "cfa/log/compress.h"
#include "cfa/scenario/attack.h"
#include "cfa/verifier/bare_log.h"
#include "cfa/verifier/path.h"
#include "frontend/cli/command.h"
#include "frontend/cli/recording/recording.h"
#include "tests/fuzz/targets.h"

enum { SHORT_RUN_CYCLES = 3000 };

/* With the graph and the source lines that are made from it. */
void fuzz_image(const uint8_t *data, size_t size)
{
    const char *const names[] = {"image", "pmem.mem"};
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        struct error error;
        struct image image = {0};
        if (image_load_bytes(&image, names[i], data, size, &error) && i == 0) {
            enum board_id board = image.board == BOARD_UNKNOWN ? BOARD_ACFA : image.board;
            path_destroy(
                path_create(&(struct path_config){.board = board, .image = &image}, &error));
        }
        image_free(&image);
    }
}

static bool parse_subpaths(struct subpaths *subpaths, enum board_id board, const void *data,
                           size_t size)
{
    struct error error;
    struct text text;
    bool parsed = text_from_bytes(&text, "sub-paths", data, size, &error) &&
                  subpaths_parse(subpaths, &text, board, SUBPATHS_ALL, &error);
    text_close(&text);
    return parsed;
}

void fuzz_subpaths(const uint8_t *data, size_t size)
{
    static struct subpaths read;
    static struct subpaths again;
    for (enum board_id board = BOARD_ACFA; board <= BOARD_STM32L552; board++) {
        if (!parse_subpaths(&read, board, data, size))
            continue;
        char *printed;
        size_t printed_size;
        FILE *stream = open_memstream(&printed, &printed_size);
        subpaths_print(&read, board, stream);
        fclose(stream);
        fuzz_insist(parse_subpaths(&again, board, printed, printed_size) &&
                        memcmp(&read, &again, sizeof read) == 0,
                    "sub-paths read back as they were printed");
        free(printed);
    }
}

static bool judge_path(void *path, const struct report *report, struct rejection *rejection)
{
    return path_judge(path, report, rejection);
}

static void use_log(const struct cflog *log)
{
    struct error error;
    const struct session *example = fuzz_example(log->board);
    const struct subpaths *subpaths = &session_spec(example)->subpaths;
    struct path_config config = {
        .board = log->board, .image = session_image(example), .accept_resets = true};
    struct path *path = path_create(&config, &error);
    struct peer_result result;
    verifier_check_log(
        &(struct peer_config){
            .board = log->board, .subpaths = subpaths, .context = path, .report = judge_path},
        log, &result, &error);
    path_destroy(path);

    struct recording recording;
    if (recording_from_log(&recording, log, &error)) {
        struct cflog smaller = {0};
        compress_apply(&recording, subpaths, &(struct log_rules){.slice_bytes = 32}, &smaller);
        compress_check(&recording, subpaths, &smaller, &error);
        cflog_free(&smaller);
    }
    recording_free(&recording);
}

/* Slices are parted by '='. */
void fuzz_log(const uint8_t *data, size_t size)
{
    struct cflog log = {0};
    bool parsed = true;
    for (size_t start = 0, end = 0; parsed && start < size; start = ++end) {
        while (end < size && data[end] != '=')
            end++;
        struct error error;
        struct text text;
        parsed = text_from_bytes(&text, "slice", data + start, end - start, &error) &&
                 cflog_parse_slice(&log, &text, &error);
        text_close(&text);
    }
    if (parsed && log.board != BOARD_UNKNOWN)
        use_log(&log);
    cflog_free(&log);
}

static void wiggle(struct world *world)
{
    struct pins pins = world_pins(world);
    for (uint64_t time = 0, step = 0; time != NEVER && step < 200; step++) {
        unsigned port = (unsigned)(step % 3);
        pins.drive(pins.context, port, (uint16_t)(step * 0x9e37), UINT16_MAX, time);
        pins.read(pins.context, port, time);
        uint64_t next = pins.next_change(pins.context, port, UINT16_MAX, time);
        fuzz_insist(next > time, "a pin's next change is in the future");
        time = next > RUN_MOST_CYCLES ? time + 1000 : next;
    }
}

void fuzz_stimulus(const uint8_t *data, size_t size)
{
    for (size_t i = 0; i == 0 || application_names[i - 1]; i++) {
        struct error error;
        struct text text;
        struct world *world = world_create(fuzz_board(size + i), application_names[i], &error);
        if (text_from_bytes(&text, "stimulus", data, size, &error) &&
            world_parse_stimulus(world, &text, &error))
            wiggle(world);
        text_close(&text);
        world_destroy(world);
    }
}

static void play(const struct run_spec *spec, const struct scenario *scenario)
{
    struct error error;
    struct session *session = session_create(spec, &error);
    struct attack *attack = session && scenario ? attack_create(scenario, session, &error) : NULL;
    if (session)
        session_run(session, SHORT_RUN_CYCLES);
    if (attack) {
        attack_outcome(attack);
        attack_destroy(attack);
    }
    session_destroy(session);
}

void fuzz_scenario(const uint8_t *data, size_t size)
{
    struct error error;
    struct scenario *scenario = scenario_parse("scenario", data, size, fuzz_board(size), &error);
    if (!scenario)
        return;
    struct run_spec *spec = run_spec_create();
    if (scenario_configure(scenario, spec, &error))
        play(spec, scenario);
    run_spec_destroy(spec);
    scenario_destroy(scenario);
}

void fuzz_recording(const uint8_t *data, size_t size)
{
    int file = memfd_create("recording", 0);
    fuzz_insist(file >= 0 && write(file, data, size) == (ssize_t)size, "a file in memory");
    char *path = memory_printf("/proc/self/fd/%d", file);
    struct error error;
    struct run_recording recording;
    if (run_recording_read(&recording, path, &error))
        play(recording.spec, recording.scenario);
    run_recording_free(&recording);
    free(path);
    close(file);
}

void fuzz_assembly(const uint8_t *data, size_t size)
{
    struct error error;
    struct text text;
    if (text_from_bytes(&text, "assembly", data, size, &error))
        free(instrument_text(&text, &error));
    text_close(&text);
}

/* One argument a line. No command is run, but each argument is also read as the values that are
 * parsed later. */
void fuzz_arguments(const uint8_t *data, size_t size)
{
    struct error error;
    char *line = memory_printf("%.*s", (int)size, (const char *)data);
    struct world *world = world_create(BOARD_ACFA, "gps", &error);
    ARRAY(char *) words = {0};
    for (char *rest = line, *word; (word = strsep(&rest, "\n"));) {
        ARRAY_PUSH(words, word);
        loop_bound_parse(word, &(struct loop_bound){0}, &error);
        world_assign(world, word, &error);
    }

    const struct command *command = words.count ? command_find(words.items[0], &error) : NULL;
    if (command) {
        void *settings = memory_new(1, command->settings_size);
        command_parse(command, (int)words.count - 1, words.items + 1, settings,
                      &(struct word_list){0}, &error);
        free(settings);
    }
    world_destroy(world);
    free(words.items);
    free(line);
}
