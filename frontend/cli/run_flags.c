#include "frontend/cli/run_flags.h"

#include "cfa/acfa/logger.h"

#define AT(member) .offset = offsetof(struct run_flags, member)

const struct flag run_flag_table[] = {
    {"--app", "NAME", "Run a bundled application with its sensor", FLAG_TEXT, AT(application)},
    {"-O", "LEVEL", "Its build: 0, 2 or s (the default)", FLAG_TEXT, AT(level)},
    {"--board", "BOARD", "acfa or stm32l552; by default the image's, or else acfa", FLAG_BOARD,
     AT(board)},
    {"--subpaths", "FILE", "Sub-paths to speculate on", FLAG_TEXT, AT(subpaths)},
    {"--first", "N", "Use the first N sub-paths; with --app alone, of the bundled ones",
     FLAG_NUMBER, AT(first), .most = SUBPATHS_MAX},
    {"--slice-bytes", "N", "Size of the CFLog; 256 by default", FLAG_NUMBER, AT(slice_bytes),
     .least = LOGGER_MIN_BYTES, .most = LOGGER_MAX_BYTES},
    {"--detectors", "N", "acfa: block detectors; 8 by default, as on the FPGA", FLAG_NUMBER,
     AT(detectors), .least = 1, .most = SUBPATHS_MAX},
    {"--repeat-rule", "RULE", "acfa: rtl (the default) or eager", FLAG_CHOICE, AT(repeat_rule),
     .choices = repeat_rule_names},
    {"--mend-errata", NULL, "acfa: hardware that loses no evidence", FLAG_SWITCH, AT(mend_errata)},
    {"--disable", "RULE", "Turn a protection off", FLAG_LIST, AT(disabled_rules)},
    {"--sensor", "NAME", "Wire an application's sensor to your own image", FLAG_TEXT, AT(sensor)},
    {"--set", "NAME=VALUE", "Set one of the sensor's inputs", FLAG_LIST, AT(assignments)},
    {"--stimulus", "FILE", "Pin, serial and sensor input", FLAG_LIST, AT(stimuli)},
    {"--live-world", NULL, "Let the outside world go on while trusted code runs", FLAG_SWITCH,
     AT(live_world)},
    {"--protocol", "NAME", "The verifier's: auto, cfasim, prototype, none or outside", FLAG_CHOICE,
     AT(protocol), .choices = link_protocol_names},
    {"--loop-bound", "PLACE=N", "Have the verifier reject a loop that repeats over N times",
     FLAG_LIST, AT(loop_bounds)},
    {"--deadline", "CYCLES", "Application time after which a report is due", FLAG_NUMBER,
     AT(deadline_cycles), .least = 1, .most = UINT32_MAX},
    {"--seed", "N", "Of the verifier's challenges", FLAG_NUMBER, AT(seed), .most = FLAG_UNSET - 1},
    {"--max-cycles", "N", "Stop a run that does not end; 20 billion by default", FLAG_NUMBER,
     AT(max_cycles), .least = 1, .most = RUN_MOST_CYCLES},
    {"--lockstep", NULL, "stm32l552: check each instruction against Unicorn", FLAG_SWITCH,
     AT(lockstep)},
    {0},
};

static bool add_images(const struct run_flags *flags, const struct word_list *images,
                       struct run_spec *spec, struct error *error)
{
    if (spec->board == BOARD_UNKNOWN)
        spec->board = flags->board;
    if (flags->level && !flags->application)
        return error_set(error, "-O chooses a build of a bundled application, so it needs --app");
    if (flags->application &&
        !run_spec_add_application(spec, spec->board, flags->application, flags->level, error))
        return false;
    for (size_t i = 0; i < images->count; i++)
        if (!run_spec_add_image(spec, images->words[i], error))
            return false;
    return run_spec_complete(spec, error);
}

static bool add_subpaths(const struct run_flags *flags, struct run_spec *spec, struct error *error)
{
    uint32_t first = flags->first == FLAG_UNSET ? SUBPATHS_ALL : (uint32_t)flags->first;
    if (flags->subpaths)
        return run_spec_load_subpaths(spec, flags->subpaths, first, error);
    if (first == 0)
        spec->subpaths.count = 0;
    if (first == 0 || first == SUBPATHS_ALL)
        return true;
    if (flags->level && flags->level[0] != 's')
        return error_set(error,
                         "the bundled sub-paths are for -Os; choose some for -O%s with "
                         "'cfasim select'",
                         flags->level);
    return run_spec_use_bundled_subpaths(spec, first, error);
}

static bool add_world(const struct run_flags *flags, struct run_spec *spec, struct error *error)
{
    for (size_t i = 0; i < flags->assignments.count; i++)
        ARRAY_PUSH(spec->assignments, memory_printf("%s", flags->assignments.words[i]));
    for (size_t i = 0; i < flags->stimuli.count; i++)
        if (!run_spec_add_stimulus(spec, flags->stimuli.words[i], error))
            return false;
    return !flags->sensor || run_spec_set_sensor(spec, flags->sensor, error);
}

static uint64_t given_or(uint64_t flag, uint64_t otherwise)
{
    return flag == FLAG_UNSET ? otherwise : flag;
}

static void add_settings(const struct run_flags *flags, struct run_spec *spec)
{
    for (size_t i = 0; i < flags->disabled_rules.count; i++)
        ARRAY_PUSH(spec->disabled_rules, memory_printf("%s", flags->disabled_rules.words[i]));
    for (size_t i = 0; i < flags->loop_bounds.count; i++)
        ARRAY_PUSH(spec->loop_bounds, memory_printf("%s", flags->loop_bounds.words[i]));
    spec->slice_bytes = (uint32_t)given_or(flags->slice_bytes, spec->slice_bytes);
    spec->detectors = (uint32_t)given_or(flags->detectors, spec->detectors);
    spec->deadline_cycles = given_or(flags->deadline_cycles, spec->deadline_cycles);
    spec->max_cycles = given_or(flags->max_cycles, spec->max_cycles);
    spec->seed = given_or(flags->seed, spec->seed);
    if (flags->repeat_rule != REPEAT_RTL)
        spec->repeat_rule = flags->repeat_rule;
    if (flags->protocol != PROTOCOL_AUTO)
        spec->protocol = flags->protocol;
    spec->live_world |= flags->live_world;
    spec->mend_errata |= flags->mend_errata;
    spec->lockstep |= flags->lockstep;
}

bool run_flags_apply(const struct run_flags *flags, const struct word_list *images,
                     struct run_spec *spec, struct error *error)
{
    add_settings(flags, spec);
    return add_images(flags, images, spec, error) && add_subpaths(flags, spec, error) &&
           add_world(flags, spec, error);
}
