#include "analysis/simulation/histograms.h"

PlHistograms *pl_histograms_new(guint n_places)
{
    PlHistograms *histograms = g_malloc0(sizeof *histograms + n_places * sizeof(PlHistogram));
    histograms->n_places = n_places;
    return histograms;
}

void pl_histograms_free(PlHistograms *histograms)
{
    for (guint p = 0; p < histograms->n_places; p++)
        g_free(histograms->at[p].time);
    g_free(histograms);
}

gboolean pl_histogram_extend(PlHistogram *histogram, guint tokens)
{
    if (tokens >= PL_MAX_SIMULATED_LEVELS) {
        histogram->overflowed = TRUE;
        return FALSE;
    }
    if (tokens >= histogram->room) {
        histogram->room = 2 * tokens + 2;
        histogram->time = g_renew(double, histogram->time, histogram->room);
    }
    while (histogram->n_levels <= tokens)
        histogram->time[histogram->n_levels++] = 0;
    return TRUE;
}

void pl_histograms_merge(PlHistograms *histograms, const PlHistograms *other)
{
    for (guint p = 0; p < histograms->n_places; p++) {
        PlHistogram *to = &histograms->at[p];
        const PlHistogram *from = &other->at[p];
        to->overflowed |= from->overflowed;
        if (from->n_levels > 0)
            pl_histogram_extend(to, from->n_levels - 1);
        for (guint tokens = 0; tokens < from->n_levels; tokens++)
            to->time[tokens] += from->time[tokens];
    }
}

double *pl_histogram_distribution(const PlHistogram *histogram)
{
    double total = 0;
    for (guint tokens = 0; tokens < histogram->n_levels; tokens++)
        total += histogram->time[tokens];
    if (histogram->overflowed || !(total > 0))
        return NULL;
    double *distribution = g_new(double, histogram->n_levels);
    for (guint tokens = 0; tokens < histogram->n_levels; tokens++)
        distribution[tokens] = histogram->time[tokens] / total;
    return distribution;
}
