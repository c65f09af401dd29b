#include <stdlib.h>
#include <string.h>

#include "cfa/acfa/memory_map.h"
#include "cfa/session/parts.h"
#include "emu/boards/acfa/acfa.h"
#include "emu/boards/stm32l552/stm32l552.h"
#include "emu/core/names.h"
#include "emu/image/bundle.h"

/* An exported smem.mem has no symbols to tell by. */
static bool has_bundled_rom(const struct image *image)
{
    enum { ROM_BYTES = ACFA_PROGRAM_START - ACFA_TCB_ENTRY };
    const struct bundle_file *file = bundle_find("acfa/tcb.elf");
    struct image tcb = {0};
    struct error error;
    uint8_t *roms = memory_new(2, ROM_BYTES);
    bool is_same = file && image_load_bytes(&tcb, file->name, file->bytes, file->size, &error) &&
                   image_read(&tcb, ACFA_TCB_ENTRY, roms, ROM_BYTES) &&
                   image_read(image, ACFA_TCB_ENTRY, roms + ROM_BYTES, ROM_BYTES) &&
                   memcmp(roms, roms + ROM_BYTES, ROM_BYTES) == 0;
    free(roms);
    image_free(&tcb);
    return is_same;
}

static bool has_our_trusted_firmware(const struct image *image)
{
    if (image->board != BOARD_ACFA)
        return image_find_symbol(image, "secure_log");
    return image_find_symbol(image, "exchange_slice") || has_bundled_rom(image);
}

static bool load_stimulus(struct world *world, const struct input_file *file, struct error *error)
{
    struct text text;
    if (!text_from_bytes(&text, file->name, file->bytes, file->size, error))
        return false;
    bool parsed = world_parse_stimulus(world, &text, error);
    text_close(&text);
    return parsed;
}

static bool make_world(struct session *session, struct error *error)
{
    const struct run_spec *spec = session->spec;
    session->world = world_create(spec->board, spec->application, error);
    if (!session->world)
        return false;
    for (size_t i = 0; i < spec->stimuli.count; i++)
        if (!load_stimulus(session->world, &spec->stimuli.items[i], error))
            return false;
    for (size_t i = 0; i < spec->assignments.count; i++)
        if (!world_assign(session->world, spec->assignments.items[i], error))
            return false;
    return true;
}

static bool check_settings(const struct session *session, struct error *error)
{
    const struct run_spec *spec = session->spec;
    if (session->protocol == PROTOCOL_OUTSIDE && spec->subpaths.count)
        return error_set(error, "sub-paths reach the device in the verifier's request, so give "
                                "them to the outside verifier");
    if (spec->board != BOARD_ACFA)
        return !spec->mend_errata || error_set(error, "only the acfa board has errata to mend");
    if (spec->lockstep)
        return error_set(error, "lock-step is for the stm32l552 board");
    if (session->protocol == PROTOCOL_PROTOTYPE)
        return error_set(error, "the prototype's protocol is for the stm32l552 board");
    if (spec->detectors == 0 || spec->detectors > SUBPATHS_MAX)
        return error_set(error, "the board can have 1 to %d detectors", SUBPATHS_MAX);
    if (spec->subpaths.count > spec->detectors)
        return error_set(error,
                         "%u sub-paths need as many detectors, and the board has %u; use "
                         "--first %u, or --detectors %u",
                         spec->subpaths.count, spec->detectors, spec->detectors,
                         spec->subpaths.count);
    return true;
}

static struct machine *create_board(enum board_id board, const struct machine_config *config,
                                    struct error *error)
{
    return board == BOARD_ACFA ? acfa_create(config, error) : stm32l552_create(config, error);
}

/* The rules have their names from the board, so one that disables any is made a second time. */
static bool make_machine(struct session *session, struct error *error)
{
    const struct run_spec *spec = session->spec;
    bool probes = session->protocol == PROTOCOL_NONE && spec->has_subpaths;
    struct machine_config config = {
        .image = &session->image,
        .pins = world_pins(session->world),
        .hold_world =
            !spec->live_world && (spec->application || has_our_trusted_firmware(&session->image)),
        .slice_bytes = spec->slice_bytes,
        .probe_subpaths = probes ? &spec->subpaths : NULL,
        .detectors = spec->detectors,
        .repeat_rule = spec->repeat_rule,
        .mend_errata = spec->mend_errata,
        .lockstep = spec->lockstep,
    };
    session->machine = create_board(spec->board, &config, error);
    if (!session->machine || spec->disabled_rules.count == 0)
        return session->machine;

    for (size_t i = 0, rule; i < spec->disabled_rules.count; i++) {
        if (!names_find(session->machine->ops->rules, spec->disabled_rules.items[i], "rule", &rule,
                        error))
            return false;
        config.disabled_rules |= 1U << rule;
    }
    session->machine->ops->destroy(session->machine);
    session->machine = create_board(spec->board, &config, error);
    return session->machine;
}

static bool assemble(struct session *session, struct error *error)
{
    if (!run_spec_complete(session->spec, error) ||
        !run_spec_load_image(session->spec, &session->image, error))
        return false;
    session->protocol = session->spec->protocol;
    if (session->protocol == PROTOCOL_AUTO)
        session->protocol =
            has_our_trusted_firmware(&session->image) ? PROTOCOL_CFASIM : PROTOCOL_NONE;
    if (session->protocol == PROTOCOL_OUTSIDE && !has_our_trusted_firmware(&session->image))
        session->protocol = PROTOCOL_NONE;
    return check_settings(session, error) && make_world(session, error) &&
           make_machine(session, error) && link_open(session, error);
}

struct session *session_create(const struct run_spec *spec, struct error *error)
{
    struct session *session = memory_new(1, sizeof *session);
    session->spec = run_spec_copy(spec);
    if (!assemble(session, error)) {
        session_destroy(session);
        return NULL;
    }
    session_set_hooks(session);
    return session;
}

void session_destroy(struct session *session)
{
    if (!session)
        return;
    if (session->verifier)
        session->verifier->destroy(session->verifier);
    path_destroy(session->path);
    if (session->machine)
        session->machine->ops->destroy(session->machine);
    if (session->world)
        world_destroy(session->world);
    image_free(&session->image);
    run_spec_destroy(session->spec);
    free(session);
}
