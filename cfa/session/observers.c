#include <assert.h>

#include "cfa/session/parts.h"

void session_deliver_slice(void *context, const uint32_t *entries, size_t count)
{
    struct session *session = context;
    session->state.result.slices++;
    session->state.result.log_bytes += count * sizeof *entries;
    EACH_OBSERVER (session, observer, slice)
        observer->slice(observer->context, entries, count);
}

static void on_violation(void *context, const struct violation *violation)
{
    struct session *session = context;
    struct run_result *result = &session->state.result;
    if (result->violation_count < RUN_KEPT_VIOLATIONS)
        result->violations[result->violation_count] = *violation;
    if (++result->violation_count == RUN_MAX_VIOLATIONS)
        session->machine->ops->pause(session->machine);
    EACH_OBSERVER (session, observer, violation)
        observer->violation(observer->context, violation);
}

static void on_warning(void *context, const char *message)
{
    struct session *session = context;
    struct run_result *result = &session->state.result;
    if (result->warning_count < RUN_KEPT_WARNINGS)
        snprintf(result->warnings[result->warning_count], sizeof result->warnings[0], "%s",
                 message);
    result->warning_count++;
    EACH_OBSERVER (session, observer, warning)
        observer->warning(observer->context, message);
}

static bool on_instruction(void *context, uint32_t address)
{
    struct session *session = context;
    bool agreed = true;
    EACH_OBSERVER (session, observer, may_execute)
        agreed &= observer->may_execute(observer->context, address);
    if (!agreed)
        return false;
    EACH_OBSERVER (session, observer, instruction)
        observer->instruction(observer->context, address);
    return true;
}

static void on_access(void *context, uint32_t address, uint32_t size, bool is_write)
{
    EACH_OBSERVER ((struct session *)context, observer, access)
        observer->access(observer->context, address, size, is_write);
}

static void on_transfer(void *context, uint32_t entry)
{
    EACH_OBSERVER ((struct session *)context, observer, transfer)
        observer->transfer(observer->context, entry);
}

static void on_log_write(void *context, uint32_t entry, uint64_t cycle)
{
    EACH_OBSERVER ((struct session *)context, observer, log_write)
        observer->log_write(observer->context, entry, cycle);
}

static void on_trigger(void *context, enum tcb_trigger trigger, uint64_t cycle)
{
    EACH_OBSERVER ((struct session *)context, observer, trigger)
        observer->trigger(observer->context, trigger, cycle);
}

void session_set_hooks(struct session *session)
{
    struct machine_hooks hooks = {
        .context = session,
        .serial_out = link_from_device,
        .slice = session_deliver_slice,
        .violation = on_violation,
        .warning = on_warning,
        .skims_trusted = true,
    };
    EACH_OBSERVER (session, observer, may_execute) {
        hooks.instruction = on_instruction;
        hooks.skims_trusted &= observer->skims_trusted;
    }
    EACH_OBSERVER (session, observer, instruction) {
        hooks.instruction = on_instruction;
        hooks.skims_trusted &= observer->skims_trusted;
    }
    EACH_OBSERVER (session, observer, access)
        hooks.access = on_access;
    EACH_OBSERVER (session, observer, transfer)
        hooks.transfer = on_transfer;
    EACH_OBSERVER (session, observer, log_write)
        hooks.log_write = on_log_write;
    EACH_OBSERVER (session, observer, trigger)
        hooks.trigger = on_trigger;
    session->machine->hooks = hooks;
}

static const struct observer **place_of(struct session *session, const struct observer *observer)
{
    for (size_t i = 0; i < SESSION_MAX_OBSERVERS; i++)
        if (session->observers[i] == observer)
            return &session->observers[i];
    return NULL;
}

void session_observe(struct session *session, const struct observer *observer)
{
    if (!place_of(session, observer)) {
        const struct observer **gap = place_of(session, NULL);
        assert(gap);
        *gap = observer;
    }
    session_set_hooks(session);
}

void session_forget(struct session *session, const struct observer *observer)
{
    const struct observer **place = place_of(session, observer);
    if (place)
        *place = NULL;
    session_set_hooks(session);
}
