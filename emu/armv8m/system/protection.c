#include "emu/armv8m/system/protection.h"

#include <stdio.h>

#include "emu/armv8m/system/mode.h"
#include "emu/core/memory.h"

enum { CONTROL_ENABLE = 1, SAU_ALLNS = 2, MPU_HFNMIENA = 2, MPU_PRIVDEFENA = 4 };
enum { LIMIT_ENABLE = 1, LIMIT_CALLABLE = 2 };
enum { BASE_NEVER_EXECUTE = 1, BASE_UNPRIVILEGED = 2, BASE_READ_ONLY = 4 };

static void narrow(struct span *span, uint32_t first, uint32_t last)
{
    span->first = MAX(span->first, first);
    span->last = MIN(span->last, last);
}

static int find_region(const struct armv8m_regions *regions, uint32_t address, struct span *span)
{
    int found = NO_REGION;
    for (int i = 0; i < PROTECTION_REGIONS; i++) {
        uint32_t first = regions->base[i] & ~(REGION_GRAIN - 1U);
        uint32_t last = regions->limit[i] | (REGION_GRAIN - 1);
        if (!(regions->limit[i] & LIMIT_ENABLE))
            continue;
        if (address < first) {
            narrow(span, 0, first - 1);
        } else if (address > last) {
            narrow(span, last + 1, UINT32_MAX);
        } else {
            narrow(span, first, last);
            found = found == NO_REGION ? i : MANY_REGIONS;
        }
    }
    return found;
}

/* ITM, DWT and FPB; the System Control Space and its alias; TPIU and ETM; the ROM table. */
static bool is_exempt(uint32_t address)
{
    uint32_t page = address >> 12;
    return (page >= 0xe0000 && page <= 0xe0002) || page == 0xe000e || page == 0xe002e ||
           page == 0xe0040 || page == 0xe0041 || page == 0xe00ff;
}

static struct attribution ask_sau(const struct armv8m_regions *sau, uint32_t address,
                                  struct span *span)
{
    struct attribution answer = {SECURITY_SECURE, NO_REGION, NO_REGION, "the SAU is off"};
    if (!(sau->control & CONTROL_ENABLE)) {
        answer.security = sau->control & SAU_ALLNS ? SECURITY_NONSECURE : SECURITY_SECURE;
        return answer;
    }
    int region = find_region(sau, address, span);
    if (region < 0) {
        answer.reason =
            region == NO_REGION ? "no SAU region covers it" : "SAU regions overlap there";
        return answer;
    }
    answer.sau_region = region;
    answer.security = sau->limit[region] & LIMIT_CALLABLE ? SECURITY_CALLABLE : SECURITY_NONSECURE;
    answer.reason = "its SAU region is only Non-secure-callable";
    return answer;
}

struct attribution protection_attribute(const struct armv8m *cpu, uint32_t address, bool secure,
                                        struct span *span)
{
    narrow(span, address & ~(IDAU_GRAIN - 1U), address | (IDAU_GRAIN - 1));
    if (is_exempt(address))
        return (struct attribution){secure ? SECURITY_SECURE : SECURITY_NONSECURE, NO_REGION,
                                    NO_REGION, ""};
    struct attribution answer = ask_sau(&cpu->state.sau, address, span);
    struct armv8m_idau idau = cpu->bus.idau(address);
    answer.idau_region = idau.region;
    if (idau.security > answer.security) {
        answer.security = idau.security;
        answer.reason = "the IDAU overrules the SAU there";
    }
    return answer;
}

bool protection_is_device(uint32_t address)
{
    return address >> 29 == 2 || address >> 29 >= 5;
}

static unsigned region_rights(uint32_t base, uint32_t address, bool privileged)
{
    if (!privileged && !(base & BASE_UNPRIVILEGED))
        return 0;
    return MAY_READ | flag_if(!(base & BASE_READ_ONLY), MAY_WRITE) |
           flag_if(!(base & BASE_NEVER_EXECUTE) && address < PRIVATE_BUS_START, MAY_EXECUTE);
}

struct permission protection_permit(const struct armv8m *cpu, uint32_t address, unsigned mode,
                                    struct span *span)
{
    const struct armv8m_regions *mpu = &cpu->state.bank[mode & MODE_SECURE].mpu;
    bool privileged = mode & MODE_PRIVILEGED;
    struct permission by_default = {
        MAY_READ | MAY_WRITE | flag_if(!protection_is_device(address), MAY_EXECUTE), NO_REGION};
    if (!(mpu->control & CONTROL_ENABLE) || bit(cpu->disabled_rules, RULE_MPU) ||
        (mode & MODE_URGENT && !(mpu->control & MPU_HFNMIENA)) ||
        (address >= PRIVATE_BUS_START && address < PRIVATE_BUS_END))
        return by_default;
    int region = find_region(mpu, address, span);
    if (region >= 0)
        return (struct permission){region_rights(mpu->base[region], address, privileged), region};
    if (region == NO_REGION && privileged && mpu->control & MPU_PRIVDEFENA)
        return by_default;
    return (struct permission){0, region};
}

void protection_explain(const struct armv8m *cpu, uint32_t address, unsigned mode, unsigned right,
                        char text[REFUSAL_SIZE])
{
    struct permission permission = protection_permit(cpu, address, mode, &WHOLE_SPAN);
    const char *world = mode_world_name(mode & MODE_SECURE);
    if (permission.region >= 0)
        snprintf(text, REFUSAL_SIZE, "region %d of the %s MPU is %s", permission.region, world,
                 !permission.rights   ? "for privileged code only"
                 : right == MAY_WRITE ? "read-only"
                                      : "execute-never");
    else if (permission.rights)
        snprintf(text, REFUSAL_SIZE, "the default memory map makes it execute-never");
    else
        snprintf(text, REFUSAL_SIZE, "%s region of the %s MPU covers it",
                 permission.region == NO_REGION ? "no" : "more than one", world);
}

static uint32_t region_field(int region, unsigned position, unsigned valid_bit)
{
    return region < 0 ? 0 : (uint32_t)region << position | 1U << valid_bit;
}

uint32_t protection_test(const struct armv8m *cpu, uint32_t address, bool alternate,
                         bool unprivileged)
{
    enum { MREGION = 0, SREGION = 8, MRVALID = 16, SRVALID, R, RW, NSR, NSRW, S, IRVALID, IREGION };
    const struct armv8m_state *state = &cpu->state;
    bool secure = state->secure && !alternate;
    uint32_t result = 0, rights = 0;
    if (alternate || mode_is_privileged(state)) {
        bool privileged = !unprivileged && mode_is_privileged_in(state, secure);
        struct permission permission =
            protection_permit(cpu, address, mode_for(state, secure, privileged), &WHOLE_SPAN);
        rights = permission.rights & (MAY_READ | MAY_WRITE);
        result = region_field(permission.region, MREGION, MRVALID) | rights << R;
    }
    if (!state->secure)
        return result;
    struct attribution attribution = protection_attribute(cpu, address, secure, &WHOLE_SPAN);
    return result | region_field(attribution.sau_region, SREGION, SRVALID) |
           region_field(attribution.idau_region, IREGION, IRVALID) |
           (attribution.security == SECURITY_NONSECURE ? rights << NSR : 1U << S);
}
