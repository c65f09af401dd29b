/* The keys, by names such as "t", "shift+t" and "space". One table binds them and lists them. */
#pragma once

#include "frontend/gui/ui/ui.h"

/* False if the key does nothing on that page. */
bool keys_find(const char *name, bool in_picker, struct action *action);

/* Over everything else. */
void keys_draw(struct ui *ui, struct rect window);
