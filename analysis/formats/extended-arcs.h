/* Read, equal and reset arcs, restated with the arcs and guards that PetriLens has; and expressions in which
 * a place's name stands for its tokens. */
#pragma once

#include "analysis/formats/reader.h"

typedef enum {
    PL_EXTENDED_READ,  /* needs its weight in tokens, and takes none */
    PL_EXTENDED_EQUAL, /* needs exactly that many */
    PL_EXTENDED_RESET, /* empties the place, before the outputs arrive */
} PlExtendedKind;

/* Notes that an input arc of the net being read is of that kind. */
void pl_reader_extend_arc(PlReader *reader, const PlArc *arc, PlExtendedKind kind);

/* Restates the arcs so noted. Call it when all arcs and guards are there. Linear time. */
gboolean pl_reader_restate_arcs(PlReader *reader, GError **error);

/* "#p", with quotes where the name needs them. */
char *pl_tokens_of(const PlNode *place);

/* `text` with # before each word that names a place in `nodes` (name → PlNode) and calls no function. NULL
 * for NULL. */
char *pl_mark_place_names(const char *text, GHashTable *nodes);

/* Adds a condition to a transition's guard. */
void pl_require(PlNode *transition, const char *condition);
