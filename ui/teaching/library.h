/* The examples, lessons and exercises that are built into the editor. */
#pragma once

#include <gio/gio.h>

#include "analysis/net/net.h"

#define PL_RESOURCES "/org/petrilens/PetriLens"

/* The example that a first look should fall on. */
#define PL_FIRST_EXAMPLE "three-machines"

/* GFile *: the examples, the first one first, and the lessons and exercises in the order of their names. */
GPtrArray *pl_library_examples(void);
GPtrArray *pl_library_lessons(void);
GPtrArray *pl_library_exercises(void);

/* An example by its name without the extension. It may not exist. */
GFile *pl_library_example(const char *name);

/* The net in a resource or a file. */
PlNet *pl_library_read_net(GFile *file, GError **error);
