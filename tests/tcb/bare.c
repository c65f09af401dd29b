#include "tests/tcb/bare.h"

#include "emu/boards/acfa/acfa.h"
#include "tests/support/unconnected.h"
#include "tests/tcb/rig.h"

enum { MAX_JOB_CYCLES = 10000000 };

/* nop; br #0xdffe; and there reti. */
static const char rom[] = "@a000\n03 43 30 40 fe df\n@dffe\n00 13\nq\n";

static bool is_busy(void *context, uint32_t address)
{
    struct bare *bare = context;
    bare->has_left |= address != bare->job_done;
    return address != bare->job_done || !bare->has_left;
}

static uint64_t run_to_job_done(struct bare *bare)
{
    const struct machine_ops *ops = bare->machine->ops;
    uint64_t start = ops->status(bare->machine).cycles;
    bare->has_left = false;
    assert_int_equal(ops->run(bare->machine, start + MAX_JOB_CYCLES), MACHINE_PAUSED);
    assert_int_equal(ops->status(bare->machine).pc, bare->job_done);
    return ops->status(bare->machine).cycles - start;
}

void bare_start(struct bare *bare, const char *arguments)
{
    struct error error;
    *bare = (struct bare){0};
    assert_ok(image_load_bytes(&bare->image, "rom", (const uint8_t *)rom, strlen(rom), &error),
              error);
    assert_ok(image_load(&bare->image, rig_build(arguments), &error), error);
    bare->job = image_find_symbol(&bare->image, "job")->address;
    bare->job_done = image_find_symbol(&bare->image, "job_done")->address;

    struct machine_config config = {
        .image = &bare->image,
        .pins = pins_unconnected(),
        .slice_bytes = 256,
        .detectors = 8,
    };
    bare->machine = acfa_create(&config, &error);
    assert_ok(bare->machine, error);
    bare->machine->hooks = (struct machine_hooks){.context = bare, .instruction = is_busy};
    run_to_job_done(bare);
}

void bare_free(struct bare *bare)
{
    bare->machine->ops->destroy(bare->machine);
    image_free(&bare->image);
}

uint64_t bare_run(struct bare *bare, void *job, size_t size)
{
    assert_true(bare->machine->ops->poke(bare->machine, bare->job, job, size));
    uint64_t cycles = run_to_job_done(bare);
    assert_true(bare->machine->ops->peek(bare->machine, bare->job, job, size));
    return cycles;
}
