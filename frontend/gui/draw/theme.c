#include "frontend/gui/draw/theme.h"

const struct theme theme_light = {
    .desk = 0xe4e8ef,
    .panel = 0xffffff,
    .raised = 0xf0f3f8,
    .border = 0xc9d0dc,
    .text = 0x161c28,
    .muted = 0x525d70,
    .faint = 0x8d98aa,
    .accent = {0x0b57c9, 0xdce9ff},
    .speculation = {0x7328c4, 0xefe2ff},
    .notice = {0x8a4b00, 0xffedc2},
    .good = {0x0c6b36, 0xd8f3e1},
    .bad = {0xb81a24, 0xffe1e1},
};

const struct theme theme_dark = {
    .desk = 0x0c1017,
    .panel = 0x171d28,
    .raised = 0x222a39,
    .border = 0x343e51,
    .text = 0xe9edf5,
    .muted = 0xa3aec2,
    .faint = 0x68758c,
    .accent = {0x7ab6ff, 0x1a3459},
    .speculation = {0xd0a8ff, 0x38275a},
    .notice = {0xffc65c, 0x45350f},
    .good = {0x6fdc98, 0x143b27},
    .bad = {0xff9494, 0x4f1d22},
};
