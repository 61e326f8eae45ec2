#include "analysis/passage/run-terms.h"

#include <math.h>

#include "analysis/passage/samples.h"
#include "analysis/passage/token-follower.h"

typedef struct {
    const PlTerm *term;
    guint index; /* among the run's averages */
    PlNodes places;
    PlRegion region;
    PlTokenFollower follower;
    PlSampleGroup times;
} Observed;

struct PlRunTerms {
    GPtrArray *observed;
};

static void observed_free(gpointer data)
{
    Observed *observed = data;
    pl_token_follower_clear(&observed->follower);
    pl_region_clear(&observed->region);
    pl_nodes_clear(&observed->places);
    g_array_unref(observed->times.times);
    g_free(observed);
}

static gboolean observe(PlRunTerms *self, const PlSystem *system, const PlTerm *term, guint index,
                        PlRandom random, GError **error)
{
    Observed *observed = g_new(Observed, 1);
    *observed =
        (Observed){.term = term, .index = index, .times.times = g_array_new(FALSE, FALSE, sizeof(double))};
    g_ptr_array_add(self->observed, observed);
    guint count;
    const guint32 *places = pl_expr_places(term->region, &count);
    for (guint i = 0; i < count; i++)
        pl_nodes_add(&observed->places, places[i]);
    return pl_region_init(&observed->region, system, observed->places, error) &&
           pl_token_follower_init(&observed->follower, system, &observed->region, random, error);
}

PlRunTerms *pl_run_terms_new(const PlSystem *system, PlRandom random, GError **error)
{
    g_autoptr(PlRunTerms) self = g_new(PlRunTerms, 1);
    self->observed = g_ptr_array_new_with_free_func(observed_free);
    for (guint m = 0, index = pl_averages_of(system).terms, count; m < system->n_measures; m++) {
        const PlTerm *terms = pl_expr_terms(system->measures[m].expr, &count);
        for (guint i = 0; i < count; i++, index++)
            if (terms[i].region && !observe(self, system, &terms[i], index, random, error))
                return NULL;
    }
    return g_steal_pointer(&self);
}

void pl_run_terms_free(PlRunTerms *self)
{
    g_ptr_array_unref(self->observed);
    g_free(self);
}

gboolean pl_run_terms_advance(PlRunTerms *self, PlTrajectory *run, double until, guint64 most, GError **error)
{
    const PlRunState *state = pl_trajectory_state(run);
    for (; self->observed->len > 0 && most > 0 && state->next != PL_NONE && state->next_time <= until;
         most--) {
        for (guint i = 0; i < self->observed->len; i++) {
            Observed *observed = self->observed->pdata[i];
            const double time = pl_token_follower_step(&observed->follower, run);
            if (!isnan(time))
                pl_sample_group_add(&observed->times, time, &observed->follower.random);
            if (!pl_token_follower_check(&observed->follower, error))
                return FALSE;
        }
        if (!pl_trajectory_advance(run, INFINITY, 1, error))
            return FALSE;
    }
    return most == 0 || pl_trajectory_advance(run, until, most, error);
}

void pl_run_terms_measure(PlRunTerms *self)
{
    for (guint i = 0; i < self->observed->len; i++)
        pl_sample_group_reset(&((Observed *)self->observed->pdata[i])->times);
}

static double value_of(const PlTerm *term, const GArray *sorted)
{
    if (sorted->len == 0)
        return NAN;
    if (term->is_quantile)
        return g_array_index(sorted, double, MIN((guint)(term->argument * sorted->len), sorted->len - 1));
    guint in_time = 0;
    while (in_time < sorted->len && g_array_index(sorted, double, in_time) <= term->argument)
        in_time++;
    return (double)in_time / sorted->len;
}

void pl_run_terms_fill(PlRunTerms *self, double *averages)
{
    for (guint i = 0; i < self->observed->len; i++) {
        Observed *observed = self->observed->pdata[i];
        pl_sample_group_sort(&observed->times);
        averages[observed->index] = value_of(observed->term, observed->times.times);
    }
}
