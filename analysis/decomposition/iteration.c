#include "analysis/decomposition/iteration.h"

#include <math.h>

#include "analysis/base/text.h"
#include "analysis/decomposition/mismatch.h"
#include "analysis/decomposition/model.h"
#include "analysis/decomposition/rates.h"
#include "analysis/system/timing.h"
#include <glib/gi18n.h>

/* The papers' criterion: throughputs within 0.1% of each other and of the round before. */
#define TOLERANCE 1e-3
#define MAX_ROUNDS 30

typedef struct {
    guint32 reference; /* a transition that all its parts have */
    PlPartSolver skeleton;
    gboolean divided, converged;
    double throughput; /* of the reference, in the latest step */
    double low, high;  /* over this round */
    double change;     /* the greatest of a side since the round before, relative */
} Component;

typedef struct {
    const PlSystem *system;
    const PlDecomposition *decomposition;
    PlJob *job;
    Component *components;
    PlPartSolver *subsystems; /* one that needs no solving has no space */
    PlIterationStep *steps;   /* by side, the latest */
    double *unscaled;         /* by aggregate */
    double *rates;
} Iteration;

static Iteration iteration_new(const PlSystem *system, const PlDecomposition *decomposition, PlJob *job)
{
    const Iteration iteration = {
        .system = system,
        .decomposition = decomposition,
        .job = job,
        .components = g_new0(Component, decomposition->n_components),
        .subsystems = g_new0(PlPartSolver, decomposition->n_sides),
        .steps = g_new0(PlIterationStep, decomposition->n_sides),
        .unscaled = g_new(double, decomposition->n_aggregates),
        .rates = g_new(double, decomposition->n_aggregates),
    };
    for (guint s = 0; s < decomposition->n_aggregates; s++)
        iteration.unscaled[s] = iteration.rates[s] = decomposition->aggregates[s].first_rate;
    for (guint side = 0; side < decomposition->n_sides; side++)
        iteration.steps[side].scale = 1;
    for (guint i = 0; i < decomposition->n_skeletons; i++)
        iteration.components[decomposition->skeletons[i].component].divided = TRUE;
    for (guint32 t = system->n_transitions; t-- > 0;) {
        Component *component =
            &iteration.components[decomposition->subsystems[decomposition->transition_side[t]].component];
        if (decomposition->interface[t] || !component->divided)
            component->reference = t;
    }
    return iteration;
}

static void iteration_clear(Iteration *iteration)
{
    for (guint c = 0; c < iteration->decomposition->n_components; c++)
        pl_part_solver_clear(&iteration->components[c].skeleton);
    for (guint side = 0; side < iteration->decomposition->n_sides; side++)
        pl_part_solver_clear(&iteration->subsystems[side]);
    g_free(iteration->components);
    g_free(iteration->subsystems);
    g_free(iteration->steps);
    g_free(iteration->unscaled);
    g_free(iteration->rates);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Iteration, iteration_clear)

static Component *component_of(const Iteration *iteration, guint side)
{
    return &iteration->components[iteration->decomposition->subsystems[side].component];
}

static gboolean takes_time(const PlSystem *system)
{
    for (guint32 t = 0; t < system->n_transitions; t++)
        if (pl_is_timed(&system->transitions[t]))
            return TRUE;
    return FALSE;
}

/* With plenty of tokens from upstream, a component of immediates has no limit, and a lone transition has all
 * its servers busy. NaN for any other part. */
static double evident_throughput(const PlSystem *system, const PlCutPart *part)
{
    if (!takes_time(part->system))
        return INFINITY;
    if (part->system->n_places > 0)
        return NAN;
    const PlTransition *lone = &system->transitions[pl_part_origin(part, PL_TRANSITION, 0)];
    if (lone->inputs.n == 0)
        return lone->rate;
    return lone->servers == PL_INFINITE ? INFINITY : lone->rate * lone->servers;
}

static gboolean explore(Iteration *iteration, PlApproximation *result, GError **error)
{
    const PlDecomposition *decomposition = iteration->decomposition;
    for (guint i = 0; i < decomposition->n_skeletons; i++) {
        Component *component = &iteration->components[decomposition->skeletons[i].component];
        if (!takes_time(decomposition->skeletons[i].system))
            continue;
        if (!pl_part_solver_open(&component->skeleton, &decomposition->skeletons[i], component->reference,
                                 PL_NONE, iteration->job, error))
            return FALSE;
        result->skeleton_states[i] = pl_space_n_tangible(component->skeleton.space);
    }
    for (guint side = 0; side < decomposition->n_sides; side++) {
        const PlCutPart *part = &decomposition->subsystems[side];
        iteration->steps[side].throughput = evident_throughput(iteration->system, part);
        result->subsystem_states[side] = 1;
        if (!isnan(iteration->steps[side].throughput))
            continue;
        if (!pl_part_solver_open(&iteration->subsystems[side], part, component_of(iteration, side)->reference,
                                 side, iteration->job, error))
            return FALSE;
        result->subsystem_states[side] = pl_space_n_tangible(iteration->subsystems[side].space);
    }
    return TRUE;
}

/* Solves a subsystem, and fits its aggregates to the result. The solver's own reports would hide the round.
 */
static gboolean solve_side(Iteration *iteration, guint side, GError **error)
{
    const PlDecomposition *decomposition = iteration->decomposition;
    PlPartSolver *subsystem = &iteration->subsystems[side];
    PlPartSolver *skeleton = &component_of(iteration, side)->skeleton;
    PlIterationStep *step = &iteration->steps[side];
    PlJob quiet = *iteration->job;
    quiet.progress = NULL;

    if (!subsystem->space)
        return TRUE;
    if (!pl_part_solve(subsystem, iteration->rates, &step->throughput, &quiet, error))
        return FALSE;
    if (!skeleton->space)
        return TRUE;
    if (decomposition->method == PL_DECOMPOSE_MARKED_GRAPH &&
        !pl_measure_rates(iteration->system, decomposition, side, subsystem, step->throughput,
                          iteration->unscaled, &quiet, error))
        return FALSE;
    return pl_find_scale(decomposition, side, skeleton, iteration->unscaled, iteration->rates, step, &quiet,
                         error);
}

static gboolean run_round(Iteration *iteration, guint round, GError **error)
{
    const PlDecomposition *decomposition = iteration->decomposition;
    for (guint c = 0; c < decomposition->n_components; c++) {
        Component *component = &iteration->components[c];
        component->low = INFINITY;
        component->high = component->change = 0;
    }
    for (guint side = 0; side < decomposition->n_sides; side++) {
        Component *component = component_of(iteration, side);
        if (component->converged)
            continue;
        pl_job_report(iteration->job, -1, _("Round %u, subsystem %u of %u"), round + 1, side + 1,
                      decomposition->n_sides);
        const double before = iteration->steps[side].throughput;
        if (!solve_side(iteration, side, error))
            return FALSE;
        component->throughput = iteration->steps[side].throughput;
        component->low = MIN(component->low, component->throughput);
        component->high = MAX(component->high, component->throughput);
        component->change =
            MAX(component->change, round == 0 ? INFINITY : fabs(component->throughput / before - 1));
    }
    return TRUE;
}

/* Returns a component that needs another round, or NULL. */
static const Component *find_unconverged(const Iteration *iteration)
{
    const Component *unconverged = NULL;
    for (guint c = 0; c < iteration->decomposition->n_components; c++) {
        Component *component = &iteration->components[c];
        component->converged |=
            !component->skeleton.space ||
            (component->change <= TOLERANCE && component->high <= component->low * (1 + TOLERANCE));
        if (!component->converged)
            unconverged = component;
    }
    return unconverged;
}

static gboolean fail_to_converge(const Iteration *iteration, const Component *component, GError **error)
{
    gboolean out_of_reach = FALSE;
    for (guint side = 0; side < iteration->decomposition->n_sides; side++)
        out_of_reach |= iteration->steps[side].out_of_reach;
    return pl_fail_because(
        error, PL_ERROR_NUMERIC, "no-convergence",
        out_of_reach
            ? _("the iteration does not converge: after %d rounds the subsystems give %s throughputs from %s "
                "to %s, and the skeleton cannot match one of them at any scale; choose another cut, or use "
                "the bounds or the simulation")
            : _("the iteration does not converge: after %d rounds the subsystems give %s throughputs from %s "
                "to %s; choose another cut, or use the bounds or the simulation"),
        MAX_ROUNDS, iteration->system->transitions[component->reference].name, pl_number(component->low).text,
        pl_number(component->high).text);
}

static gboolean converge(Iteration *iteration, PlApproximation *result, GError **error)
{
    const guint n_sides = iteration->decomposition->n_sides,
                n_aggregates = iteration->decomposition->n_aggregates;
    for (;;) {
        const guint round = result->n_rounds++;
        if (!run_round(iteration, round, error))
            return FALSE;
        result->steps = g_renew(PlIterationStep, result->steps, (gsize)result->n_rounds * n_sides);
        result->rates = g_renew(double, result->rates, (gsize)result->n_rounds *n_aggregates);
        for (guint side = 0; side < n_sides; side++)
            result->steps[round * n_sides + side] = iteration->steps[side];
        for (guint s = 0; s < n_aggregates; s++)
            result->rates[round * n_aggregates + s] = iteration->unscaled[s];

        const Component *unconverged = find_unconverged(iteration);
        if (!unconverged)
            return TRUE;
        if (result->n_rounds == MAX_ROUNDS)
            return fail_to_converge(iteration, unconverged, error);
    }
}

/* A subsystem keeps the visit ratios of its side, which are all 1 in a marked graph. */
static void read_visits(const Iteration *iteration, double *visits)
{
    const PlDecomposition *decomposition = iteration->decomposition;
    for (guint side = 0; side < decomposition->n_sides; side++) {
        const PlCutPart *part = &decomposition->subsystems[side];
        const PlSolution *solution = iteration->subsystems[side].solution;
        for (guint32 t = 0; t < part->system->n_transitions; t++) {
            const guint32 origin = pl_part_origin(part, PL_TRANSITION, t);
            if (origin != PL_NONE && decomposition->transition_side[origin] == side)
                visits[origin] = decomposition->method == PL_DECOMPOSE_DSSP && solution
                                     ? solution->figures.throughput[t] / iteration->steps[side].throughput
                                     : 1;
        }
    }
}

/* A component runs no faster than any upstream. */
static void limit_by_upstream(const Iteration *iteration, gboolean *limited_upstream)
{
    const PlDecomposition *decomposition = iteration->decomposition;
    for (gboolean changed = TRUE; changed && pl_job_continues(iteration->job, NULL);) {
        changed = FALSE;
        for (guint32 p = 0; p < iteration->system->n_places; p++) {
            const Component *from =
                component_of(iteration, decomposition->transition_side[pl_producer(iteration->system, p)]);
            Component *to =
                component_of(iteration, decomposition->transition_side[pl_consumer(iteration->system, p)]);
            if (from->throughput < to->throughput) {
                to->throughput = from->throughput;
                changed = limited_upstream[to - iteration->components] = TRUE;
            }
        }
    }
}

static gboolean read_throughputs(const Iteration *iteration, PlApproximation *result, GError **error)
{
    const PlSystem *system = iteration->system;
    read_visits(iteration, result->visits);
    limit_by_upstream(iteration, result->limited_upstream);
    if (!pl_job_continues(iteration->job, error))
        return FALSE;
    for (guint32 t = 0; t < system->n_transitions; t++) {
        result->throughput[t] =
            result->visits[t] *
            component_of(iteration, iteration->decomposition->transition_side[t])->throughput;
        if (isinf(result->throughput[t])) {
            pl_fail_because(error, PL_ERROR_NOT_APPLICABLE, "timeless-trap",
                            _("%s fires without end while no time passes; make a transition before it timed"),
                            system->transitions[t].name);
            pl_error_blame_node(error, system, PL_TRANSITION, t);
            return FALSE;
        }
    }
    return TRUE;
}

static gboolean measure_component(Iteration *iteration, Component *component, double *worst)
{
    PlJob quiet = *iteration->job;
    quiet.progress = NULL;
    const double throughput = component->skeleton.solution->figures.throughput[component->skeleton.reference];
    PlMismatch mismatch = {0};
    for (guint side = 0; side < iteration->decomposition->n_sides; side++)
        if (component_of(iteration, side) == component && iteration->subsystems[side].space &&
            !pl_mismatch_add_side(&mismatch, iteration->decomposition, side, &iteration->subsystems[side],
                                  &component->skeleton, iteration->rates, &iteration->steps[side], throughput,
                                  &quiet, NULL))
            return FALSE;
    *worst = MAX(*worst, pl_mismatch(mismatch));
    return TRUE;
}

/* It overwrites the solutions, so it comes last. A chain that cannot be solved near the fixed point does not
 * cost the estimate, but makes the mismatch infinite. */
static gboolean measure_mismatch(Iteration *iteration, PlApproximation *result, GError **error)
{
    pl_job_report(iteration->job, -1, "%s", _("Checking the cut"));
    for (guint c = 0; c < iteration->decomposition->n_components; c++) {
        Component *component = &iteration->components[c];
        if (component->skeleton.solution && !measure_component(iteration, component, &result->mismatch))
            result->mismatch = INFINITY;
    }
    return pl_job_continues(iteration->job, error);
}

PlApproximation *pl_iterate(const PlSystem *system, const PlDecomposition *decomposition, PlJob *job,
                            GError **error)
{
    g_autoptr(PlApproximation) result = g_new(PlApproximation, 1);
    *result = (PlApproximation){
        .decomposition = decomposition,
        .throughput = g_new(double, system->n_transitions),
        .visits = g_new(double, system->n_transitions),
        .limited_upstream = g_new0(gboolean, decomposition->n_components),
        .subsystem_states = g_new0(guint64, decomposition->n_sides),
        .skeleton_states = g_new0(guint64, decomposition->n_skeletons),
    };
    g_auto(Iteration) iteration = iteration_new(system, decomposition, job);
    if (!explore(&iteration, result, error) || !converge(&iteration, result, error) ||
        !read_throughputs(&iteration, result, error) || !measure_mismatch(&iteration, result, error))
        return NULL;
    return g_steal_pointer(&result);
}

void pl_approximation_free(PlApproximation *approximation)
{
    g_free(approximation->throughput);
    g_free(approximation->visits);
    g_free(approximation->limited_upstream);
    g_free(approximation->subsystem_states);
    g_free(approximation->skeleton_states);
    g_free(approximation->steps);
    g_free(approximation->rates);
    g_free(approximation);
}

double pl_step_throughput(const PlApproximation *approximation, guint round, guint side, guint32 reference)
{
    const PlDecomposition *decomposition = approximation->decomposition;
    const PlCutPart *subsystems = decomposition->subsystems;
    const double throughput = approximation->steps[round * decomposition->n_sides + side].throughput;
    return subsystems[decomposition->transition_side[reference]].component == subsystems[side].component
               ? throughput * approximation->visits[reference]
               : throughput;
}

double pl_aggregate_rate(const PlApproximation *approximation, guint aggregate)
{
    const PlDecomposition *decomposition = approximation->decomposition;
    const guint last = approximation->n_rounds - 1;
    return approximation->rates[last * decomposition->n_aggregates + aggregate] *
           approximation->steps[last * decomposition->n_sides + decomposition->aggregates[aggregate].side]
               .scale;
}
