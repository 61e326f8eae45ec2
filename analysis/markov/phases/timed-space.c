#include "analysis/markov/phases/timed-space.h"

#include <glib/gi18n.h>

#include "analysis/markov/phases/expansion.h"
#include "analysis/markov/phases/overlap.h"
#include "analysis/states/graph.h"

/* A regenerative solution takes as long as this many of a chain, and one more for so many uniformization
 * steps. */
#define REGENERATIVE_EFFORT 6
#define STEPS_PER_EFFORT 10

const PlMethod pl_method_phase_type = {N_("Markov chain analysis"),
                                       PL_FEATURES_GSPN | PL_FEATURE_PHASE_TYPE | PL_FEATURE_AGE_MEMORY |
                                           PL_FEATURE_VARYING_ARC,
                                       N_("simulate it instead")};

const PlMethod pl_method_steady_state = {N_("the exact solution"),
                                         PL_FEATURES_DSPN | PL_FEATURE_PHASE_TYPE | PL_FEATURE_GENERAL |
                                             PL_FEATURE_AGE_MEMORY | PL_FEATURE_VARYING_ARC,
                                         NULL};

gboolean pl_check_solvable(const PlSystem *system, GError **error)
{
    return pl_method_check(&pl_method_steady_state, system, error) && pl_probe_clocks(system, error);
}

static gpointer expand(const PlSystem *system, G_GNUC_UNUSED guint64 argument, PlJob *job, GError **error)
{
    const PlSpace *markings = pl_check_solvable(system, error) ? pl_state_space(system, job, error) : NULL;
    return markings ? pl_space_expand(markings, job, error) : NULL;
}

const PlSpace *pl_timed_space(const PlSystem *system, PlJob *job, GError **error)
{
    static const PlAnalysis analysis = {PL_SCOPE_ALL, expand, (GDestroyNotify)pl_space_free};
    if (!pl_method_check(&pl_method_steady_state, system, error))
        return NULL;
    return system->features & (PL_FEATURE_PHASE_TYPE | PL_FEATURE_DETERMINISTIC | PL_FEATURE_GENERAL)
               ? pl_system_result(system, &analysis, 0, job, error)
               : pl_state_space(system, job, error);
}

double pl_timed_space_effort(const PlSpace *space)
{
    if (!space->clock)
        return space->n_tangible;
    double steps = 0;
    for (guint32 i = 0; i < space->n_states; i++) {
        if (space->clock[i] == PL_NONE || !pl_graph_is_tangible(space, i))
            continue;
        double rate = 0;
        for (guint32 arc = space->start[i]; arc < space->start[i + 1]; arc++)
            rate += pl_graph_label_rate(space, NULL, pl_graph_label(space, arc));
        steps = MAX(steps, rate * pl_mean_time(&space->system->transitions[space->clock[i]]));
    }
    return space->n_tangible * (REGENERATIVE_EFFORT + steps / STEPS_PER_EFFORT);
}

const PlSpace *pl_markov_space(const PlSystem *system, PlJob *job, GError **error)
{
    return pl_method_check(&pl_method_phase_type, system, error) ? pl_timed_space(system, job, error) : NULL;
}
