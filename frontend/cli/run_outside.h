/* The outside programs that `run` can serve: a debugger, and whatever is on the UART. */
#pragma once

#include "frontend/cli/run_driver.h"

struct outside_flags {
    uint64_t gdb_port; /* or FLAG_UNSET */
    const char *serial;
};

#define GDB_FLAG(at)                                                                               \
    {                                                                                              \
        "--gdb", "PORT", "Wait for GDB on this loopback port; 0 picks a free one", FLAG_NUMBER,    \
            at, .most = UINT16_MAX                                                                 \
    }

extern const struct flag outside_flag_table[];

bool outside_flags_apply(const struct outside_flags *flags, struct run_spec *spec,
                         struct error *error);

/* As run_driver_run(). Where to connect is said on standard error. */
enum exit_status run_outside_run(struct session *session, const struct outside_flags *flags,
                                 const struct output_flags *output, struct error *error);
