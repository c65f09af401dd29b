/* An attack scenario, as read from its text for one board. docs/attacks.md has the format.
 *
 *     struct scenario *scenario = scenario_open("rop-chain", BOARD_ACFA, &error);
 *     struct run_spec *spec = run_spec_create();
 *     scenario_configure(scenario, spec, &error);
 *     struct session *session = session_create(spec, &error);
 *     struct attack *attack = attack_create(scenario, session, &error);
 *     session_run(session, NEVER);
 *     const struct attack_outcome *outcome = attack_outcome(attack);
 */
#pragma once

#include "cfa/session/spec.h"

struct scenario_line {
    unsigned number;
    char *text; /* without its comment and board prefix */
};

struct scenario {
    struct input_file source;
    char *name;        /* the file's, without folder and extension */
    char *description; /* one line */
    char *story;       /* lines that explain the attack; may be empty */
    enum board_id board;
    ARRAY(struct scenario_line) settings;
    ARRAY(struct scenario_line) steps;
    ARRAY(struct scenario_line) goals;
};

/* A bundled scenario's name, or a path. BOARD_UNKNOWN takes the first board that it is for. */
struct scenario *scenario_open(const char *name_or_path, enum board_id board, struct error *error);
struct scenario *scenario_parse(const char *path, const uint8_t *bytes, size_t size,
                                enum board_id board, struct error *error);
void scenario_destroy(struct scenario *scenario);

/* The bundled scenarios that are for a board, in order of name. NULL past the last. */
struct scenario *scenario_open_bundled(enum board_id board, size_t index);

/* Puts its board, firmware and settings into a spec, and completes that. If the spec has images
 * already, they take the place of the scenario's firmware. */
bool scenario_configure(const struct scenario *scenario, struct run_spec *spec,
                        struct error *error);
