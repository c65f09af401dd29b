/* The slice that the log panel shows, the entries selected in it, and the sub-path they make. */
#pragma once

#include "cfa/log/cflog.h"
#include "frontend/gui/model/run.h"
#include "frontend/gui/ui/action.h"

struct selection {
    int64_t slice; /* among the deliveries, or LIVE_SLICE */
    bool active;
    size_t anchor, reach; /* its two ends, in either order */
};

struct slice selection_slice(const struct selection *selection, const struct run *run);
size_t selection_count(const struct selection *selection);
bool selection_holds(const struct selection *selection, size_t index);

/* The index of the first transfer that the verifier rejected, if it is in this slice, or SIZE_MAX.
 */
size_t selection_bad_entry(const struct selection *selection, const struct run *run);

enum entry_kind { KIND_TRANSFER, KIND_ID, KIND_COUNT, KIND_RECORD };

enum entry_kind entry_kind_at(enum board_id board, struct slice slice, size_t index);
/* How often the ID at an index stands for its sub-path. */
uint32_t entry_times_at(enum board_id board, struct slice slice, size_t index);

/* Appends the transfers that the selected entries stand for, if the board could match them. */
bool selection_add_subpath(const struct selection *selection, const struct run *run,
                           struct subpaths *subpaths, struct error *error);
