/* The flags that say how a board would log, for commands that work on recorded logs. */
#pragma once

#include "cfa/log/compress.h"
#include "frontend/cli/command.h"

struct log_rule_settings {
    uint64_t slice_bytes;
    unsigned repeat_rule;
    bool mend_errata;
};

#define LOG_RULE_DEFAULTS                                                                          \
    {                                                                                              \
        .slice_bytes = 256                                                                         \
    }

extern const struct flag log_rule_flags[];

struct log_rules log_rules_from_settings(const struct log_rule_settings *settings);
