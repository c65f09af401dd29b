/* Works out, from the core's status registers, why the application reached the HardFault. */
#pragma once

#include "firmware/protocol/protocol.h"
#include "firmware/secure/fault_code.h"

/* The instruction and the address are 0 where the core does not tell them. */
struct wire_fault fault_diagnose(uint32_t exception_return);
