#include "analysis/decomposition/iteration.h"

#include <math.h>

#include "analysis/base/text.h"
#include "analysis/decomposition/model.h"
#include "analysis/decomposition/tuning.h"

/* The papers' criterion: throughputs within 0.1% of each other and of the round before. */
#define TOLERANCE 1e-3
#define MAX_ROUNDS 30

typedef struct {
    guint32 gauge; /* a transition that all its parts have */
    PlPartSolver skeleton;
    gboolean divided, settled;
    double throughput; /* of the gauge, in the latest step */
    double low, high;  /* over this round */
    double change;     /* the greatest of a side since the round before, relative */
} Component;

typedef struct {
    const PlSystem *system;
    const PlDecomposition *decomposition;
    PlJob *job;
    Component *components;
    PlPartSolver *subsystems; /* one that needs no solving has no space */
    PlTurn *steps;            /* by side, the latest */
    double *unscaled;         /* by stand-in */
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
        .steps = g_new0(PlTurn, decomposition->n_sides),
        .unscaled = g_new(double, decomposition->n_stand_ins),
        .rates = g_new(double, decomposition->n_stand_ins),
    };
    for (guint s = 0; s < decomposition->n_stand_ins; s++)
        iteration.unscaled[s] = iteration.rates[s] = decomposition->stand_ins[s].first_rate;
    for (guint side = 0; side < decomposition->n_sides; side++)
        iteration.steps[side].scale = 1;
    for (guint i = 0; i < decomposition->n_skeletons; i++)
        iteration.components[decomposition->skeletons[i].component].divided = TRUE;
    for (guint32 t = system->n_transitions; t-- > 0;) {
        Component *component =
            &iteration.components[decomposition->subsystems[decomposition->transition_side[t]].component];
        if (decomposition->interface[t] || !component->divided)
            component->gauge = t;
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
        if (system->transitions[t].timing != PL_IMMEDIATE)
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
    const PlTransition *lone = &system->transitions[part->origin[0]];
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
        if (!pl_part_solver_open(&component->skeleton, &decomposition->skeletons[i], component->gauge,
                                 "the skeleton", iteration->job, error))
            return FALSE;
        result->skeleton_states[i] = pl_space_n_tangible(component->skeleton.space);
    }
    for (guint side = 0; side < decomposition->n_sides; side++) {
        const PlCutPart *part = &decomposition->subsystems[side];
        g_autofree char *title = g_strdup_printf("subsystem %u", side + 1);
        iteration->steps[side].throughput = evident_throughput(iteration->system, part);
        result->subsystem_states[side] = 1;
        if (!isnan(iteration->steps[side].throughput))
            continue;
        if (!pl_part_solver_open(&iteration->subsystems[side], part, component_of(iteration, side)->gauge,
                                 title, iteration->job, error))
            return FALSE;
        result->subsystem_states[side] = pl_space_n_tangible(iteration->subsystems[side].space);
    }
    return TRUE;
}

/* Solves a subsystem, and fits its stand-ins to the result. The solver's own reports would hide the round. */
static gboolean take_turn(Iteration *iteration, guint side, GError **error)
{
    const PlDecomposition *decomposition = iteration->decomposition;
    PlPartSolver *subsystem = &iteration->subsystems[side];
    PlPartSolver *skeleton = &component_of(iteration, side)->skeleton;
    PlTurn *step = &iteration->steps[side];
    PlJob quiet = *iteration->job;
    quiet.progress = NULL;

    if (!subsystem->space)
        return TRUE;
    if (!pl_part_solve(subsystem, iteration->rates, &step->throughput, &quiet, error))
        return FALSE;
    if (!skeleton->space)
        return TRUE;
    if (decomposition->method == PL_DECOMPOSE_MARKED_GRAPH)
        pl_read_rates(iteration->system, decomposition, side, subsystem, step->throughput,
                      iteration->unscaled);
    return pl_find_scale(decomposition, side, skeleton, iteration->unscaled, iteration->rates, step, &quiet,
                         error);
}

static gboolean play_round(Iteration *iteration, guint round, GError **error)
{
    const PlDecomposition *decomposition = iteration->decomposition;
    for (guint c = 0; c < decomposition->n_components; c++) {
        Component *component = &iteration->components[c];
        component->low = INFINITY;
        component->high = component->change = 0;
    }
    for (guint side = 0; side < decomposition->n_sides; side++) {
        Component *component = component_of(iteration, side);
        if (component->settled)
            continue;
        pl_job_report(iteration->job, -1, "Round %u, subsystem %u of %u", round + 1, side + 1,
                      decomposition->n_sides);
        const double before = iteration->steps[side].throughput;
        if (!take_turn(iteration, side, error))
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
static const Component *settle(const Iteration *iteration)
{
    const Component *restless = NULL;
    for (guint c = 0; c < iteration->decomposition->n_components; c++) {
        Component *component = &iteration->components[c];
        component->settled |=
            !component->skeleton.space ||
            (component->change <= TOLERANCE && component->high <= component->low * (1 + TOLERANCE));
        if (!component->settled)
            restless = component;
    }
    return restless;
}

static gboolean fail_to_converge(const Iteration *iteration, const Component *component, GError **error)
{
    gboolean out_of_reach = FALSE;
    for (guint side = 0; side < iteration->decomposition->n_sides; side++)
        out_of_reach |= iteration->steps[side].out_of_reach;
    return pl_fail(
        error, PL_ERROR_NUMERIC,
        "the iteration does not converge: after %d rounds the subsystems give %s throughputs from %s to "
        "%s%s; choose another cut, or use " PL_OTHER_METHODS,
        MAX_ROUNDS, iteration->system->transitions[component->gauge].name, pl_number(component->low).text,
        pl_number(component->high).text,
        out_of_reach ? ", and the skeleton cannot match one of them at any scale" : "");
}

static gboolean converge(Iteration *iteration, PlApproximation *result, GError **error)
{
    const guint n_sides = iteration->decomposition->n_sides,
                n_stand_ins = iteration->decomposition->n_stand_ins;
    for (;;) {
        const guint round = result->n_rounds++;
        if (!play_round(iteration, round, error))
            return FALSE;
        result->steps = g_renew(PlTurn, result->steps, (gsize)result->n_rounds * n_sides);
        result->rates = g_renew(double, result->rates, (gsize)result->n_rounds *n_stand_ins);
        for (guint side = 0; side < n_sides; side++)
            result->steps[round * n_sides + side] = iteration->steps[side];
        for (guint s = 0; s < n_stand_ins; s++)
            result->rates[round * n_stand_ins + s] = iteration->unscaled[s];

        const Component *restless = settle(iteration);
        if (!restless)
            return TRUE;
        if (result->n_rounds == MAX_ROUNDS)
            return fail_to_converge(iteration, restless, error);
    }
}

/* A subsystem keeps the visit ratios of its side, which are all 1 in a marked graph. */
static void read_visits(const Iteration *iteration, double *visits)
{
    const PlDecomposition *decomposition = iteration->decomposition;
    for (guint side = 0; side < decomposition->n_sides; side++) {
        const PlCutPart *part = &decomposition->subsystems[side];
        const PlSolution *solution = iteration->subsystems[side].solution;
        for (guint32 t = 0; t < part->system->n_transitions; t++)
            if (part->origin[t] != PL_NONE && decomposition->transition_side[part->origin[t]] == side)
                visits[part->origin[t]] =
                    decomposition->method == PL_DECOMPOSE_DSSP && solution
                        ? solution->figures.throughput[t] / iteration->steps[side].throughput
                        : 1;
    }
}

/* A component runs no faster than any upstream. */
static void hold_back(const Iteration *iteration, gboolean *held_back)
{
    const PlDecomposition *decomposition = iteration->decomposition;
    for (gboolean changed = TRUE; changed;) {
        changed = FALSE;
        for (guint32 p = 0; p < iteration->system->n_places; p++) {
            const Component *from =
                component_of(iteration, decomposition->transition_side[pl_producer(iteration->system, p)]);
            Component *to =
                component_of(iteration, decomposition->transition_side[pl_consumer(iteration->system, p)]);
            if (from->throughput < to->throughput) {
                to->throughput = from->throughput;
                changed = held_back[to - iteration->components] = TRUE;
            }
        }
    }
}

static gboolean read_throughputs(const Iteration *iteration, PlApproximation *result, GError **error)
{
    const PlSystem *system = iteration->system;
    read_visits(iteration, result->visits);
    hold_back(iteration, result->held_back);
    for (guint32 t = 0; t < system->n_transitions; t++) {
        result->throughput[t] =
            result->visits[t] *
            component_of(iteration, iteration->decomposition->transition_side[t])->throughput;
        if (isinf(result->throughput[t])) {
            pl_fail(error, PL_ERROR_NOT_APPLICABLE,
                    "%s fires without end while no time passes; make a transition before it timed",
                    system->transitions[t].name);
            pl_error_blame(error, system->transitions[t].id);
            return FALSE;
        }
    }
    return TRUE;
}

PlApproximation *pl_iterate(const PlSystem *system, const PlDecomposition *decomposition, PlJob *job,
                            GError **error)
{
    g_autoptr(PlApproximation) result = g_new(PlApproximation, 1);
    *result = (PlApproximation){
        .decomposition = decomposition,
        .throughput = g_new(double, system->n_transitions),
        .visits = g_new(double, system->n_transitions),
        .held_back = g_new0(gboolean, decomposition->n_components),
        .subsystem_states = g_new0(guint64, decomposition->n_sides),
        .skeleton_states = g_new0(guint64, decomposition->n_skeletons),
    };
    g_auto(Iteration) iteration = iteration_new(system, decomposition, job);
    if (!explore(&iteration, result, error) || !converge(&iteration, result, error) ||
        !read_throughputs(&iteration, result, error))
        return NULL;
    return g_steal_pointer(&result);
}

void pl_approximation_free(PlApproximation *approximation)
{
    g_free(approximation->throughput);
    g_free(approximation->visits);
    g_free(approximation->held_back);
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

double pl_stand_in_rate(const PlApproximation *approximation, guint stand_in)
{
    const PlDecomposition *decomposition = approximation->decomposition;
    const guint last = approximation->n_rounds - 1;
    return approximation->rates[last * decomposition->n_stand_ins + stand_in] *
           approximation->steps[last * decomposition->n_sides + decomposition->stand_ins[stand_in].side]
               .scale;
}
