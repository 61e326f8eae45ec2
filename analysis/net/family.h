/* The families of distributions that a general transition can have, and the arguments of each.
 * docs/reference/model.md defines them.
 *
 * The transition's value is its mean time, to which the distribution is scaled. Without a value the arguments
 * fix the mean; it is 1 if they give only a shape. */
#pragma once

#include "analysis/net/net.h"

typedef struct {
    const char *key;        /* in files and lessons; never translated */
    const char *label;      /* marked with N_() */
    const char *help;       /* likewise */
    const char *by_default; /* what a blank stands for; NULL when it follows from the other arguments */
    int time_power;         /* 1 for a time, -1 for a rate, 0 for a pure number */
    gboolean is_list;       /* see pl_argument_split() */
} PlArgumentInfo;

typedef struct {
    const char *name;   /* in files, lessons and JSON; never translated */
    const char *label;  /* marked with N_() */
    const char *symbol; /* its short name in a drawing */
    guint n_arguments;
    PlArgumentInfo arguments[PL_MAX_ARGUMENTS];
} PlFamilyInfo;

const PlFamilyInfo *pl_family_info(PlFamily family);

/* The family of that name, in any case; or PL_N_FAMILIES. */
PlFamily pl_family_find(const char *name);

/* Whether the arguments fix the mean, and not only the shape. */
gboolean pl_family_has_scale(PlFamily family);

/* An argument of a general transition as typed, or its default, or NULL. */
const char *pl_argument_text(const PlNode *transition, guint index);

/* The expressions of a list. Semicolons separate them; between plain numbers blanks or commas do too. */
GStrv pl_argument_split(const char *list);

/* Makes a transition general, unchecked. `mean` and each argument may be NULL. */
void pl_node_set_general(PlNode *transition, PlFamily family, const char *mean, const char *first,
                         const char *second, const char *third);
