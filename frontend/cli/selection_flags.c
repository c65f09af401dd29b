#include "frontend/cli/selection_flags.h"

const struct flag selection_flags[] = {
    {"--count", "N", "At most N sub-paths (8)", FLAG_NUMBER,
     .offset = offsetof(struct selection_settings, count), .most = SUBPATHS_MAX},
    {"--blockmem-bytes", "N", "The BlockMem budget (128 for select, otherwise all of it)",
     FLAG_NUMBER, .offset = offsetof(struct selection_settings, blockmem_bytes), .least = 6,
     .most = UINT16_MAX},
    {"--max-length", "N", "The most entries in a sub-path", FLAG_NUMBER,
     .offset = offsetof(struct selection_settings, max_length), .least = 1,
     .most = SUBPATH_MAX_LENGTH},
    {"--threshold", "PERCENT", "minimize: how much more of the log a longer one must cover (5)",
     FLAG_NUMBER, .offset = offsetof(struct selection_settings, threshold), .most = 100},
    {"--effort", "PERCENT", "best: how long to search (100)", FLAG_NUMBER,
     .offset = offsetof(struct selection_settings, effort), .most = 100000},
    {0},
};

struct selection selection_from_settings(const struct selection_settings *settings)
{
    return (struct selection){.count = (uint32_t)settings->count,
                              .blockmem_bytes = (uint32_t)settings->blockmem_bytes,
                              .max_length = (uint32_t)settings->max_length,
                              .threshold = (uint32_t)settings->threshold,
                              .effort = (uint32_t)settings->effort};
}
