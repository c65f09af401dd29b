/* Overhears a device and a verifier outside the emulator, so that the run still has its slices and
 * its audit. It never speaks, and the verdict stays VERDICT_NONE: that is the other verifier's. */
#pragma once

#include "cfa/verifier/peer.h"

/* config.report gets each authentic report once, with the sub-paths that were really sent. */
struct peer *listener_create(const struct peer_config *config) NEVER_NULL;
/* What the other verifier has sent. */
void listener_overhear(struct peer *listener, const uint8_t *bytes, size_t size);
