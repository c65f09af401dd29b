/* SpecCFA's repeat unit: a sub-path that matches again right after its own ID gets a count
 * instead of a second ID. All it knows of the log is one remembered ID and position. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

#include "speccfa/entry.h"
#include "speccfa/repeat_rule.h"

struct repeat_detector {
    enum repeat_rule rule;
    uint32_t count;   /* matches in a row; 0 and 1 both mean that no count is logged yet */
    uint32_t next_at; /* the index that follows the remembered ID or its count */
    uint8_t id;
    bool from_earlier_slice; /* the hardware cannot tell: erratum E2 */
};

struct log_write {
    uint32_t index;
    uint32_t entry;
    bool is_count;
};

/* What to write for a match of sub-path `id` whose first entry lay at index `at`. */
static inline struct log_write repeat_detect_match(struct repeat_detector *repeat, uint8_t id,
                                                   uint32_t at)
{
    bool adjacent = at == repeat->next_at;
    bool counting = repeat->count > 1;
    if (adjacent && id == repeat->id) {
        repeat->count = counting ? repeat->count + 1 : 2;
        repeat->next_at = counting ? at : at + 1;
        return (struct log_write){repeat->next_at - 1, repeat->count, true};
    }
    if (!(adjacent && counting && repeat->rule == REPEAT_RTL)) {
        repeat->next_at = at + 1;
        repeat->id = id;
        repeat->from_earlier_slice = false;
    }
    repeat->count = 1;
    return (struct log_write){at, ENTRY_ID | id, false};
}
