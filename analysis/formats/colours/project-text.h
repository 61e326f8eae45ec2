/* From the text of a coloured net to the part of that syntax which GreatSPN's editor reads alike. Each
 * function returns NULL for a text that has no such form. */
#pragma once

#include "analysis/formats/greatspn/greatspn.h"
#include "analysis/formats/name-set.h"

typedef struct {
    const PlNet *net;     /* as drawn */
    PlNames constants;    /* of that net */
    PlGreatspn *restated; /* collects the integer parameters and the warnings */
    GHashTable *names;    /* of a symbol, a subclass or a listed colour → its name in the project */
    GHashTable *prefixes; /* of a range → its prefix in the project */
    PlNameSet *taken;     /* all names in the project */
} PlProjectText;

typedef enum { PL_PROJECT_CONDITION, PL_PROJECT_INTEGER, PL_PROJECT_REAL } PlProjectType;

char *pl_project_number(PlProjectText *work, const char *text, PlProjectType type);

/* A plain number is that many of each colour of a domain with `n_positions` classes. */
char *pl_project_multiset(PlProjectText *work, const char *text, guint n_positions);

/* A class that is no product. Enters the names of its subclasses and listed colours. */
char *pl_project_class(PlProjectText *work, const PlDefinition *class);

/* Enters a name, changed if it must be, and returns what it becomes. */
const char *pl_project_name(PlProjectText *work, const char *name);
