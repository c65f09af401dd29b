/* A log without its reports, as a probe or a testbench saves it. Nothing authenticates it. */
#pragma once

#include "cfa/log/cflog.h"
#include "cfa/verifier/peer.h"

/* Gives each slice to config->report as a report of the same number, the last as REPORT_DONE, until
 * one is rejected. Besides that hook only the board, the sub-paths and the slice size (0 if it is
 * not known) are taken from `config`. False if the log cannot have been made with those. */
bool verifier_check_log(const struct peer_config *config, const struct cflog *log,
                        struct peer_result *result, struct error *error);
