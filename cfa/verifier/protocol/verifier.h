/* The verifier's side of firmware/protocol/protocol.h, for both boards. It checks that reports are
 * authentic, fresh, in order and from the expected program, and leaves their entries to
 * peer_config.report. That hook also decides what a reset (a later REPORT_BOOT) means.
 *
 * Entries are those of a .cflog file: on acfa the TCB-entry record is left out. Report 0 is the
 * empty boot report on both boards. After a rejection the verifier answers every report with the
 * order to halt, so keep the device running until it has.
 *
 * The checks, as named in struct rejection:
 *     framing          a report's header is damaged, or is for another version or board
 *     authentication   its tag is wrong
 *     replay           it was seen before, or answers another run's challenge
 *     order            it is early or late
 *     resend           a later attempt differs from the first
 *     settings         the region, slice size or deadline is not the one ordered
 *     sub-paths        nor are the sub-paths
 *     program-memory   the device holds another program; the hook still gets the entries
 *     fault            trusted code stopped the application; likewise */
#pragma once

#include "cfa/verifier/peer.h"

/* On acfa the image names its region by the symbols attested_start and attested_end; without
 * symbols it must have been built with the bundled runtime. */
struct peer *verifier_create(const struct peer_config *config, struct error *error);

/* Makes the same checks on evidence: all that peer_config.message was given, end to end. Only the
 * board, image and report hook are taken from `config`; the rest comes from the saved requests,
 * which are authenticated too. Evidence that stops early leaves VERDICT_NONE. False if the bytes
 * are not evidence for the image's board. */
bool verifier_check_evidence(const struct peer_config *config, const uint8_t *bytes, size_t size,
                             struct peer_result *result, struct error *error);
/* BOARD_UNKNOWN if the bytes are not evidence. */
enum board_id verifier_evidence_board(const uint8_t *bytes, size_t size);
