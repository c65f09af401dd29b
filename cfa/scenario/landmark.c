#include "cfa/scenario/landmark.h"

#include "emu/core/names.h"
#include "firmware/protocol/protocol.h"
#include "speccfa/software_log.h"

enum { CFLOG, BLOCKMEM, KEY, TIMER, REPORT_LOG, REQUEST_SUBPATHS };
static const char *const names[] = {
    "cflog", "blockmem", "key", "timer", "report_log", "request_subpaths", NULL,
};

/* An offset from a symbol, or from 0. */
struct landmark {
    const char *symbol;
    uint32_t offset;
};

static const struct {
    struct landmark acfa;
    struct landmark stm32l552;
} landmarks[] = {
    [CFLOG] = {{NULL, 0x01b0}, {"secure_log", offsetof(struct software_log, entries)}},
    [BLOCKMEM] = {{NULL, 0x0400}, {"secure_log", offsetof(struct software_log, subpath_entries)}},
    [KEY] = {{NULL, 0x6a00}, {"device_private_key", 0}},
    [TIMER] = {{NULL, 0x0160}, {NULL, 0xe000e010}}, /* TACTL; SYST_CSR */
    [REPORT_LOG] = {{NULL, sizeof(struct wire_report)}, {NULL, sizeof(struct wire_report)}},
    [REQUEST_SUBPATHS] = {{NULL, sizeof(struct wire_request)}, {NULL, sizeof(struct wire_request)}},
};

bool landmark_find(enum board_id board, const struct image *image, const char *name,
                   uint32_t *value, struct error *error)
{
    size_t index;
    if (!names_find(names, name, "landmark", &index, error))
        return false;
    const struct landmark *landmark =
        board == BOARD_ACFA ? &landmarks[index].acfa : &landmarks[index].stm32l552;
    *value = landmark->offset;
    if (!landmark->symbol)
        return true;
    const struct symbol *symbol = image_find_symbol(image, landmark->symbol);
    if (!symbol)
        return error_set(error, "@%s needs the symbol '%s' of the bundled Secure world", name,
                         landmark->symbol);
    *value += symbol->address;
    return true;
}
