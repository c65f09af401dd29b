#include "tests/tcb/rig.h"

#include "emu/boards/acfa/acfa.h"
#include "emu/core/bytes.h"
#include "emu/image/bundle.h"
#include "tests/support/unconnected.h"

enum { MAX_CYCLES = 1000000000, STEP_CYCLES = 50, DETECTORS = 8 };

static void from_device(void *context, uint8_t byte, uint64_t cycle)
{
    struct rig *rig = context;
    (void)cycle;
    ARRAY_PUSH(rig->serial, byte);
    rig->verifier->receive(rig->verifier, byte);
}

static void to_device(void *context, const uint8_t *bytes, size_t size)
{
    struct rig *rig = context;
    struct request_message request = {.size = size};
    memcpy(request.bytes, bytes, size);
    unsigned index = rig->requests++;
    if (rig->meddle && !rig->meddle(rig, index, &request))
        return;
    for (size_t i = 0; i < request.size; i++)
        assert_true(rig->machine->ops->serial_in(rig->machine, request.bytes[i], 0));
}

static bool take_report(void *context, const struct report *report, struct rejection *rejection)
{
    struct rig *rig = context;
    assert_in_range(rig->reports, 0, RIG_MAX_REPORTS - 1);
    rig->causes[rig->reports++] = report->cause;
    for (size_t i = 0; i < report->count; i++)
        ARRAY_PUSH(rig->reported, report->entries[i]);
    *rejection = (struct rejection){.check = "test"};
    return !rig->refused_report || report->number != rig->refused_report;
}

static void take_slice(void *context, const uint32_t *entries, size_t count)
{
    struct rig *rig = context;
    for (size_t i = 0; i < count; i++)
        ARRAY_PUSH(rig->probed, entries[i]);
}

static void count_reset(void *context, const struct violation *violation)
{
    print_message("reset: %s\n", violation->explanation);
    ((struct rig *)context)->resets++;
}

static void count_warning(void *context, const char *message)
{
    print_message("warning: %s\n", message);
    ((struct rig *)context)->warnings++;
}

const char *rig_build(const char *arguments)
{
    static unsigned builds;
    const char *path = scratch_path(format("firmware-%u.elf", builds++));
    shell_ok("cd '%s' && cfasim build -I . --out '%s' %s", SOURCE_DIR, path, arguments);
    return path;
}

struct rig *rig_new(const char *application)
{
    struct rig *rig = memory_new(1, sizeof *rig);
    const struct bundle_file *tcb = bundle_find("acfa/tcb.elf");
    struct error error;
    assert_ok(image_load_bytes(&rig->image, tcb->name, tcb->bytes, tcb->size, &error), error);
    assert_ok(image_load(&rig->image, application, &error), error);
    return rig;
}

void rig_start(struct rig *rig)
{
    struct error error;
    struct machine_config board = {
        .image = &rig->image,
        .pins = pins_unconnected(),
        .slice_bytes = rig->slice_bytes ? rig->slice_bytes : 256,
        .detectors = DETECTORS,
    };
    rig->machine = acfa_create(&board, &error);
    assert_ok(rig->machine, error);
    rig->machine->hooks = (struct machine_hooks){
        .context = rig,
        .serial_out = from_device,
        .slice = take_slice,
        .violation = count_reset,
        .warning = count_warning,
    };

    struct peer_config host = {
        .board = BOARD_ACFA,
        .image = &rig->image,
        .subpaths = &rig->subpaths,
        .slice_bytes = board.slice_bytes,
        .deadline_cycles = rig->deadline_cycles,
        .context = rig,
        .send = to_device,
        .report = take_report,
    };
    rig->verifier = verifier_create(&host, &error);
    assert_ok(rig->verifier, error);
}

void rig_free(struct rig *rig)
{
    rig->verifier->destroy(rig->verifier);
    rig->machine->ops->destroy(rig->machine);
    image_free(&rig->image);
    free(rig->reported.items);
    free(rig->probed.items);
    free(rig->serial.items);
    free(rig);
}

void rig_finish(struct rig *rig)
{
    enum machine_stop stop = rig->machine->ops->run(rig->machine, MAX_CYCLES);
    require(stop == MACHINE_HALTED, "it stopped with %d at %04x after %u reports: %s %s", stop,
            rig->machine->ops->status(rig->machine).pc, rig->reports, rig->machine->failure.message,
            rig->verifier->result.rejection.reason);
}

void rig_finish_accepted(struct rig *rig)
{
    rig_finish(rig);
    const struct peer_result *result = &rig->verifier->result;
    require(result->verdict == VERDICT_ACCEPTED, "not accepted: %s", result->rejection.reason);
    assert_int_equal(rig->resets, 0);
    assert_int_equal(rig->warnings, 0);
    assert_int_equal(rig->reported.count, rig->probed.count);
    assert_memory_equal(rig->reported.items, rig->probed.items,
                        rig->probed.count * sizeof(uint32_t));
}

void rig_run_to_report(struct rig *rig, unsigned reports)
{
    const struct machine_ops *ops = rig->machine->ops;
    for (struct machine_status status = ops->status(rig->machine);
         rig->reports < reports || status.trusted; status = ops->status(rig->machine)) {
        assert_in_range(status.cycles, 0, MAX_CYCLES);
        assert_int_equal(ops->run(rig->machine, status.cycles + STEP_CYCLES), MACHINE_PAUSED);
    }
}

uint32_t rig_address(const struct rig *rig, const char *symbol)
{
    const struct symbol *found = image_find_symbol(&rig->image, symbol);
    require(found, "the firmware has no symbol '%s'", symbol);
    return found->address;
}

uint16_t rig_word(const struct rig *rig, uint32_t address)
{
    uint8_t bytes[2];
    assert_true(rig->machine->ops->peek(rig->machine, address, bytes, sizeof bytes));
    return load_le16(bytes);
}
