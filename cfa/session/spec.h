/* Everything that decides a run, with no reference to the file system: equal specs give equal
 * runs. It owns all that it points to.
 *
 *     struct run_spec *spec = run_spec_create();
 *     run_spec_add_application(spec, BOARD_ACFA, "geiger", NULL, &error);
 *     run_spec_use_bundled_subpaths(spec, 4, &error);
 *     struct session *session = session_create(spec, &error);
 */
#pragma once

#include "emu/core/memory.h"
#include "speccfa/repeat_rule.h"
#include "speccfa/subpaths.h"

#define RUN_DEFAULT_MAX_CYCLES UINT64_C(20000000000)
#define RUN_MOST_CYCLES UINT64_C(1000000000000000)

enum { RUN_DEFAULT_SLICE_BYTES = 256, RUN_DEFAULT_DETECTORS = 8 };

/* Who is at the other end of the UART. */
enum link_protocol {
    PROTOCOL_AUTO, /* ours if the trusted firmware is ours, else nobody */
    PROTOCOL_CFASIM,
    PROTOCOL_PROTOTYPE, /* that of the authors' Secure world */
    PROTOCOL_NONE,
    PROTOCOL_OUTSIDE, /* a program outside the emulator; if it speaks ours, it is overheard */
};

/* By enum link_protocol and enum repeat_rule; they end in NULL. */
extern const char *const link_protocol_names[];
extern const char *const repeat_rule_names[];

/* A file's content, and the name that messages call it by. */
struct input_file {
    char *name;
    uint8_t *bytes;
    size_t size;
};

struct run_spec {
    enum board_id board; /* set by the first image that says */
    char *application;   /* whose sensor is wired up, or NULL */
    ARRAY(struct input_file) images;
    ARRAY(struct input_file) stimuli;
    ARRAY(char *) assignments;    /* NAME=VALUE, for the sensor's inputs */
    ARRAY(char *) disabled_rules; /* by name */
    ARRAY(char *) loop_bounds;    /* as the path verifier reads them */
    struct subpaths subpaths;
    bool has_subpaths; /* even if none: the probe then rewrites BlockMem */

    enum link_protocol protocol;
    enum repeat_rule repeat_rule;
    uint32_t slice_bytes;
    uint32_t detectors;
    uint64_t deadline_cycles; /* 0 for the verifier's default */
    uint64_t max_cycles;
    uint64_t seed;   /* of the verifier's challenges */
    bool live_world; /* the outside world goes on while trusted code runs */
    bool mend_errata;
    bool lockstep;
};

struct run_spec *run_spec_create(void) NEVER_NULL;
struct run_spec *run_spec_copy(const struct run_spec *spec) NEVER_NULL;
void run_spec_destroy(struct run_spec *spec);

/* Each is laid over those before it. An image for another board than the spec's is an error. */
bool run_spec_add_image(struct run_spec *spec, const char *path, struct error *error);
bool run_spec_add_image_bytes(struct run_spec *spec, const char *name, const uint8_t *bytes,
                              size_t size, struct error *error);

/* Wires up an application's sensor, without its firmware. */
bool run_spec_set_sensor(struct run_spec *spec, const char *application, struct error *error);
/* A bundled application and its sensor. `level` is "0", "2", "s", or NULL for the usual build. */
bool run_spec_add_application(struct run_spec *spec, enum board_id board, const char *application,
                              const char *level, struct error *error);

/* Once the images are in, decides the board (acfa if none said) and puts the bundled trusted
 * firmware first if they bring none. session_create() does it too. */
bool run_spec_complete(struct run_spec *spec, struct error *error);

/* After the images. `first` may be SUBPATHS_ALL. */
bool run_spec_load_subpaths(struct run_spec *spec, const char *path, uint32_t first,
                            struct error *error);
bool run_spec_use_bundled_subpaths(struct run_spec *spec, uint32_t first, struct error *error);

bool run_spec_add_stimulus(struct run_spec *spec, const char *path, struct error *error);
void run_spec_add_stimulus_bytes(struct run_spec *spec, const char *name, const uint8_t *bytes,
                                 size_t size);

struct image;
/* Lays the spec's images into an empty image, which the caller frees either way. */
bool run_spec_load_image(const struct run_spec *spec, struct image *image, struct error *error);
