#include "tests/debug/rig.h"

#include "emu/core/bytes.h"

enum { STACK_BYTES_COMPARED = 256 };

static void add_slice(void *context, const uint32_t *entries, size_t count)
{
    struct rig *rig = context;
    digest_add(&rig->slices, (uint32_t)count);
    digest_add_repeated(&rig->slices, entries, count, 1);
}

static void map_state(void *context, struct state_map *map)
{
    struct rig *rig = context;
    state_map_add(map, &rig->slices, sizeof rig->slices);
}

static struct rig *rig_from(struct run_spec *spec)
{
    struct error error;
    struct rig *rig = memory_new(1, sizeof *rig);
    assert_ok(rig->session = session_create(spec, &error), error);
    run_spec_destroy(spec);
    rig->machine = session_machine(rig->session);
    rig->observer = (struct observer){.context = rig, .slice = add_slice, .map_state = map_state};
    session_observe(rig->session, &rig->observer);
    return rig;
}

struct rig *rig_create(enum board_id board)
{
    struct error error;
    struct run_spec *spec = run_spec_create();
    assert_ok(run_spec_add_application(spec, board, RIG_APPLICATION, NULL, &error), error);
    assert_ok(run_spec_use_bundled_subpaths(spec, RIG_SUBPATHS, &error), error);
    return rig_from(spec);
}

struct rig *rig_create_vector(const char *name)
{
    struct error error;
    struct run_spec *spec = run_spec_create();
    const char *folder = format(SOURCE_DIR "/traces/rtl-vectors/%s", name);
    const char *flags = read_text(format("%s/args", folder));
    spec->slice_bytes = (uint32_t)strtoul(flags + strlen("--slice-bytes"), NULL, 10);
    assert_ok(run_spec_add_image(spec, format("%s/image.hex", folder), &error), error);
    if (strstr(flags, "--stimulus"))
        assert_ok(run_spec_add_stimulus(spec, format("%s/stimulus.txt", folder), &error), error);
    if (strstr(flags, "--subpaths"))
        assert_ok(
            run_spec_load_subpaths(spec, format("%s/subpaths.txt", folder), SUBPATHS_ALL, &error),
            error);
    return rig_from(spec);
}

struct debugger *rig_debug(struct rig *rig, size_t history_bytes)
{
    return rig->debugger = debugger_create(rig->session, history_bytes);
}

void rig_destroy(struct rig *rig)
{
    debugger_destroy(rig->debugger);
    session_destroy(rig->session);
    free(rig);
}

struct machine_status rig_status(const struct rig *rig)
{
    return rig->machine->ops->status(rig->machine);
}

uint32_t rig_symbol(const struct rig *rig, const char *name)
{
    const struct symbol *symbol = image_find_symbol(session_image(rig->session), name);
    require(symbol, "no symbol %s", name);
    return symbol->address;
}

uint32_t rig_register(const struct rig *rig, const char *name)
{
    const struct machine_ops *ops = rig->machine->ops;
    unsigned index = 0;
    while (strcmp(ops->registers[index], name) != 0)
        index++;
    return ops->read_register(rig->machine, index);
}

static struct digest digest_stack(const struct rig *rig)
{
    struct digest digest = {0};
    uint32_t start = rig_register(rig, "sp") - STACK_BYTES_COMPARED / 2;
    uint8_t word[4];
    for (uint32_t at = 0; at < STACK_BYTES_COMPARED; at += sizeof word)
        if (rig->machine->ops->peek(rig->machine, start + at, word, sizeof word))
            digest_add(&digest, load_le32(word));
    return digest;
}

static struct digest digest_log(const struct rig *rig)
{
    static struct log_view view;
    struct digest digest = {0};
    rig->machine->ops->view_log(rig->machine, &view);
    digest_add_repeated(&digest, view.entries, view.count, 1);
    digest_add(&digest, (uint32_t)view.matches);
    digest_add(&digest, view.repeat_count);
    for (uint32_t i = 0; i < view.blockmem.count; i++)
        digest_add(&digest, view.detectors[i].progress);
    return digest;
}

struct fingerprint rig_fingerprint(const struct rig *rig)
{
    const struct run_result *result = session_result(rig->session);
    struct fingerprint print = {
        .cycles = result->status.cycles,
        .instructions = result->status.instructions,
        .memory = digest_stack(rig),
        .log = digest_log(rig),
        .slices = rig->slices,
        .link_bytes = result->verifier.bytes_received + result->verifier.bytes_sent,
    };
    for (unsigned i = 0; rig->machine->ops->registers[i]; i++)
        digest_add(&print.registers, rig->machine->ops->read_register(rig->machine, i));
    return print;
}

void assert_same_state(struct fingerprint one, struct fingerprint other)
{
    assert_int_equal(one.cycles, other.cycles);
    assert_int_equal(one.instructions, other.instructions);
    assert_true(digest_equal(one.registers, other.registers));
    assert_true(digest_equal(one.memory, other.memory));
    assert_true(digest_equal(one.log, other.log));
    assert_true(digest_equal(one.slices, other.slices));
    assert_int_equal(one.link_bytes, other.link_bytes);
}
