/* The board only watches the gateways. It takes what a call should log from the registers that
 * the application passed, so that the audit owes nothing to the Secure world's own code. */
#include <string.h>

#include "emu/boards/stm32l552/board.h"
#include "speccfa/software_log.h"

enum { CALLEE_REGISTER = 10, BL_BYTES = 4 };

static uint32_t address_of(const struct image *image, const char *name)
{
    const struct symbol *symbol = image_find_symbol(image, name);
    return symbol ? symbol->address & ~1U : 0;
}

void stm32_find_gateways(struct stm32l552 *board)
{
    const struct image *image = board->config.image;
    board->gateways[STM32_LOG_BRANCH] = address_of(image, "SECURE_log_cond_br");
    board->gateways[STM32_LOG_CALL] = address_of(image, "SECURE_log_call");
    board->gateways[STM32_LOG_RETURN] = address_of(image, "SECURE_log_ret");
    board->log_address = address_of(image, "secure_log");
}

void stm32_enter_gateway(void *context, uint32_t address)
{
    struct stm32l552 *board = context;
    struct stm32_state *state = &board->state;
    const uint32_t *r = board->cpu.state.r;
    state->in_gateway = true;
    if (address == board->gateways[STM32_LOG_BRANCH])
        state->gateway_entry = (r[REG_LR] & ~1U) - BL_BYTES;
    else if (address == board->gateways[STM32_LOG_CALL])
        state->gateway_entry = r[CALLEE_REGISTER] & ~1U;
    else if (address == board->gateways[STM32_LOG_RETURN])
        state->gateway_entry = r[REG_LR] & ~1U;
    else
        state->in_gateway = false;
}

/* The transfer counts only now: a slice that the gateway sent on the way was without it. */
void stm32_leave_gateway(void *context)
{
    struct stm32l552 *board = context;
    const struct machine_hooks *hooks = &board->machine.hooks;
    if (!board->state.in_gateway)
        return;
    board->state.in_gateway = false;
    audit_transfer(&board->state.audit, board->state.gateway_entry);
    if (hooks->transfer)
        hooks->transfer(hooks->context, board->state.gateway_entry);
}

static void view_subpath(const struct software_log *log, uint32_t index, struct log_view *view)
{
    const struct software_subpath *subpath = &log->subpaths[index];
    struct subpath *copy = &view->blockmem.paths[index];
    uint32_t start = MIN(subpath->start, COUNT_OF(log->subpath_entries));
    copy->length = MIN(subpath->length, (uint32_t)COUNT_OF(log->subpath_entries) - start);
    memcpy(copy->entries, &log->subpath_entries[start], copy->length * sizeof *copy->entries);

    bool has_matched = log->repeat_count && log->run_subpath == index &&
                       log->run_end == log->count && !log->in_progress;
    view->detectors[index].state = has_matched         ? DETECTOR_DETECT
                                   : subpath->progress ? DETECTOR_MONITOR
                                                       : DETECTOR_IDLE;
    view->detectors[index].progress =
        MIN(has_matched ? UINT8_MAX : subpath->progress, copy->length);
}

/* The structure lies in the device's RAM, where it may have been overwritten with anything. */
void stm32_view_log(struct machine *machine, struct log_view *view)
{
    struct stm32l552 *board = stm32_of(machine);
    struct software_log log;
    uint32_t offset = stm32_sram_offset(board->log_address);
    if (offset <= SRAM_BYTES - sizeof log)
        memcpy(&log, &board->state.sram[offset], sizeof log);
    else
        memset(&log, 0, sizeof log);

    view->capacity = MIN(log.capacity, COUNT_OF(log.entries));
    view->count = MIN(log.count, view->capacity);
    memcpy(view->entries, log.entries, view->count * sizeof *log.entries);
    view->matches = log.matches;
    view->repeat_count = log.repeat_count;
    view->blockmem.count = MIN(log.subpath_count, SOFTWARE_LOG_MAX_SUBPATHS);
    for (uint32_t i = 0; i < view->blockmem.count; i++)
        view_subpath(&log, i, view);
}
