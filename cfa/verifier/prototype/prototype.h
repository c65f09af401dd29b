/* A verifier for the wire protocol of the SpecCFA authors' TrustZone prototype, so that their
 * firmware runs unchanged.
 *
 * It authenticates nothing. The prototype leaves a report's last entry, its challenge and its
 * number unsigned, so no report verifies as sent, and it never enforces the verifier's signature.
 * A verdict therefore speaks of the logged path alone. Sub-paths are compiled into that firmware:
 * config.subpaths is not sent, and only says how to expand the log. Its messages are no evidence,
 * so config.message is not called. */
#pragma once

#include "cfa/verifier/peer.h"

struct peer *prototype_verifier_create(const struct peer_config *config, struct error *error);
