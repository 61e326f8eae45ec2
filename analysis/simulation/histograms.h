/* The time that each place spends with each number of tokens. */
#pragma once

#include <glib.h>

/* A place that reaches so many tokens has no histogram: every run would hold an array of that length. */
#define PL_MAX_SIMULATED_LEVELS 10000

typedef struct {
    double *time; /* by number of tokens */
    guint n_levels, room;
    gboolean overflowed;
    double since; /* when the place last changed */
} PlHistogram;

typedef struct {
    guint n_places;
    PlHistogram at[];
} PlHistograms;

PlHistograms *pl_histograms_new(guint n_places);
void pl_histograms_free(PlHistograms *histograms);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(PlHistograms, pl_histograms_free)

/* Adds the times of `other`, which has the same places. */
void pl_histograms_merge(PlHistograms *histograms, const PlHistograms *other);

/* Makes room for a number of tokens. FALSE when it is past PL_MAX_SIMULATED_LEVELS. */
gboolean pl_histogram_extend(PlHistogram *histogram, guint tokens);

/* Notes that the place has held `tokens` from its last change until `now`. */
static inline void pl_histogram_add(PlHistogram *histogram, guint tokens, double now)
{
    if (G_LIKELY(tokens < histogram->n_levels) ||
        (now > histogram->since && pl_histogram_extend(histogram, tokens)))
        histogram->time[tokens] += now - histogram->since;
    histogram->since = now;
}

/* A new array of `n_levels` probabilities; NULL when the place overflowed or no time was recorded. */
double *pl_histogram_distribution(const PlHistogram *histogram);
