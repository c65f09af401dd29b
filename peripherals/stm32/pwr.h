/* Power control. It keeps its settings, and the regulator is always ready; nothing depends on the
 * voltage, and the modes below Sleep are not modelled. */
#pragma once

#include "peripherals/stm32/access.h"

struct pwr {
    uint32_t cr[4];
    uint32_t seccfgr, privcfgr;
};

void pwr_reset(struct pwr *pwr);
void pwr_access(struct pwr *pwr, struct register_access *access);
