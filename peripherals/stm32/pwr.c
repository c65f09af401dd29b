#include "peripherals/stm32/pwr.h"

#include "emu/armv8m/bits.h"

enum { CR1 = 0x00, CR2 = 0x04, CR3 = 0x08, CR4 = 0x0c, SR1 = 0x10, SR2 = 0x14, SCR = 0x18 };
enum { FIRST_PULL = 0x20, LAST_PULL = 0x5c, SECCFGR = 0x78, PRIVCFGR = 0x80 };
enum { CR1_LPMS = 7, CR1_RANGE_2 = 2 << 9, SR1_SMPSHPRDY = 1 << 15 };
enum { LPMSEC = 1 << 8, VDMSEC = 1 << 9, SECCFGR_WRITABLE = 0xf1f };

void pwr_reset(struct pwr *pwr)
{
    *pwr = (struct pwr){.cr = {CR1_RANGE_2}};
}

void pwr_access(struct pwr *pwr, struct register_access *access)
{
    if (pwr->privcfgr && !access->privileged)
        return;
    switch (access->offset) {
    case CR1:
        register_shared(access, &pwr->cr[0], 0x4707, flag_if(pwr->seccfgr & LPMSEC, UINT32_MAX));
        if (register_ones(access) & CR1_LPMS)
            access->unmodelled = "a Stop, Standby or Shutdown mode";
        break;
    case CR2:
        register_shared(access, &pwr->cr[1], 0x06ff, flag_if(pwr->seccfgr & VDMSEC, UINT32_MAX));
        break;
    case CR3: register_plain(access, &pwr->cr[2], 0x6f1f); break;
    case CR4: register_plain(access, &pwr->cr[3], 0xf31f); break;
    case SR1: register_read_only(access, SR1_SMPSHPRDY); break;
    case SR2:
    case SCR: break; /* no flag is ever set */
    case SECCFGR: register_secure_setting(access, &pwr->seccfgr, SECCFGR_WRITABLE); break;
    case PRIVCFGR: register_plain(access, &pwr->privcfgr, access->privileged); break;
    default:
        register_unmodelled(access, NULL);
        if (access->offset >= FIRST_PULL && access->offset <= LAST_PULL)
            access->unmodelled = access->offset % 8 ? "PDCRx" : "PUCRx";
    }
}
