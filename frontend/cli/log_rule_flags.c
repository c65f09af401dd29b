#include "frontend/cli/log_rule_flags.h"

#include "cfa/session/spec.h"

const struct flag log_rule_flags[] = {
    {"--slice-bytes", "N", "The size of the CFLog (256)", FLAG_NUMBER,
     .offset = offsetof(struct log_rule_settings, slice_bytes), .most = UINT32_MAX},
    {"--repeat-rule", "RULE", "acfa: what the repeat unit remembers (rtl)", FLAG_CHOICE,
     .offset = offsetof(struct log_rule_settings, repeat_rule), .choices = repeat_rule_names},
    {"--mend-errata", NULL, "acfa: hardware that loses no evidence", FLAG_SWITCH,
     .offset = offsetof(struct log_rule_settings, mend_errata)},
    {0},
};

struct log_rules log_rules_from_settings(const struct log_rule_settings *settings)
{
    return (struct log_rules){.slice_bytes = (uint32_t)settings->slice_bytes,
                              .repeat_rule = (enum repeat_rule)settings->repeat_rule,
                              .mend_errata = settings->mend_errata};
}
