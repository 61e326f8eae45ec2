/* Which words a drawing shows beside its nodes, and how large. All zero is the usual choice. */
#pragma once

#include <glib.h>

/* The sizes on offer. Beyond the largest, labels find no room between nodes at the usual pitch. */
#define PL_LABELS_LARGE 1.4
#define PL_LABELS_LARGEST 1.8
#define PL_MIN_LABEL_SCALE 0.5
#define PL_MAX_LABEL_SCALE 3.0

typedef struct {
    double scale;         /* of names, rates, weights and badges against the nodes; 0 means 1 */
    gboolean hides_rates; /* with the servers, guards and all else under a transition's name */
    gboolean hides_notes;
    GArray *infinite_servers; /* PlId, ascending: the transitions that say "∞ servers"; may be NULL */
} PlLettering;

static inline double pl_lettering_scale(const PlLettering *lettering)
{
    return lettering->scale > 0 ? lettering->scale : 1;
}

/* "normal", "large" or "largest": the size on offer that a scale reaches. Never translated. */
const char *pl_label_size_name(double scale);

/* Reads such a name, or a number between the least and the greatest scale. FALSE leaves `scale` alone. */
gboolean pl_label_size_parse(const char *text, double *scale);

gboolean pl_lettering_equal(const PlLettering *a, const PlLettering *b);
