/* A scenario, played to its end. */
#pragma once

#include "cfa/scenario/attack.h"
#include "tests/support/test.h"

struct game_options {
    const char *disabled_rules[2];
    bool mend_errata;
    bool without_loop_bounds;
};

struct game {
    struct scenario *scenario;
    struct session *session;
    struct attack *attack;
    const struct attack_outcome *outcome;
    const struct run_result *result;

    ARRAY(uint32_t) ran;      /* the transfers before the first violation */
    ARRAY(uint32_t) reported; /* the entries of all authentic reports */
    ARRAY(uint8_t) evidence;
    size_t last_report_at; /* in the evidence */
    size_t last_report_size;
    enum report_cause last_cause;
    bool has_violation;
};

/* A bundled scenario's name, or a path. */
struct game *game_play(const char *name, enum board_id board, struct game_options options);
/* The lines that follow 'boards'. */
struct game *game_play_text(const char *lines, enum board_id board);
void game_free(struct game *game);

void game_require_detected_by(const struct game *game, const char *mechanism);
void game_require_accepted(const struct game *game);
uint32_t game_address(const struct game *game, const char *symbol);
uint16_t game_word(const struct game *game, uint32_t address);

/* As peer_config.report. */
bool game_accept_any_path(void *context, const struct report *report, struct rejection *rejection);
