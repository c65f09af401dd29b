/* What the SAU, the IDAU and the MPUs say of an address. */
#pragma once

#include "emu/armv8m/armv8m.h"

#define PRIVATE_BUS_START 0xe0000000U
#define PRIVATE_BUS_END 0xe0100000U

enum { NO_REGION = -1, MANY_REGIONS = -2 };
enum { MAY_READ = 1, MAY_WRITE = 2, MAY_EXECUTE = 4 };

/* The addresses that get the same answers. A look-up narrows it. */
struct span {
    uint32_t first, last;
};

#define WHOLE_SPAN ((struct span){0, UINT32_MAX})

struct attribution {
    enum armv8m_security security;
    int sau_region;
    int idau_region;
    const char *reason; /* why it is not Non-secure */
};

struct permission {
    unsigned rights;
    int region;
};

/* `secure` is the state that asks: the core's own registers belong to whichever does. */
struct attribution protection_attribute(const struct armv8m *cpu, uint32_t address, bool secure,
                                        struct span *span);
struct permission protection_permit(const struct armv8m *cpu, uint32_t address, unsigned mode,
                                    struct span *span);

enum { REFUSAL_SIZE = 96 };
/* Why protection_permit() does not grant that right. */
void protection_explain(const struct armv8m *cpu, uint32_t address, unsigned mode, unsigned right,
                        char text[REFUSAL_SIZE]);

/* Whether the default memory map has devices there. */
bool protection_is_device(uint32_t address);

/* The result of TT. */
uint32_t protection_test(const struct armv8m *cpu, uint32_t address, bool alternate,
                         bool unprivileged);
