/* What the writer and the reader of recordings agree on. */
#pragma once

#define RECORDING_FORMAT "cfasim recording"
enum { RECORDING_VERSION = 1 };
