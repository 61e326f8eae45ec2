/* The part of the Sweep lens that shows a family of curves. */
#pragma once

#include "analysis/study/sweep-family.h"
#include "ui/view/lens-call.h"

typedef struct {
    const PlSweepRequest *request;
    const char *second;
    const GArray *values; /* of the second variable */
    const char *key;      /* spells out the request */
} PlFamilyQuestion;

/* Appends the plot and its buttons to the controls in `view`, which stay on screen while it works. */
gboolean pl_show_sweep_family(const PlLensCall *call, PlView *view, const PlFamilyQuestion *question,
                              GError **error);

/* A few values for a second variable: the present one and its neighbours. */
char *pl_sweep_family_suggest_values(const PlNet *net, const char *name);
