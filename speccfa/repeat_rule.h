#pragma once

/* What the repeat unit remembers when another sub-path lands right after a counter. */
enum repeat_rule {
    REPEAT_RTL,   /* the old ID and position, as today's RTL does (erratum E3) */
    REPEAT_EAGER, /* the new ones, as the build behind the published GPS logs did */
};
