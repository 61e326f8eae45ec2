#include "analysis/simulation/simulation.h"

#include <glib/gi18n.h>
#include <math.h>

#include "analysis/base/unconst.h"
#include "analysis/simulation/estimates.h"
#include "analysis/structure/liveness/enabling.h"

#define MARGIN 1.25    /* more work than the last round says is needed, so that the next seldom falls short */
#define MAX_GROWTH 64  /* from one round to the next, since a short round predicts a long one poorly */
#define MAX_ROUNDS 200 /* for runs that grow in time but not in firings */
#define MAX_RUNS_PER_GROUP (1 << 24) /* keeps the count of runs within 32 bits */

/* In firings. */
#define SHORTEST_RUN 2000
#define LONG_RUN 50000

const PlMethod pl_method_simulation = {
    N_("simulation"), PL_FEATURES_DSPN | PL_FEATURES_GENERAL_TIMES | PL_FEATURE_VARYING_ARC, NULL};

PlSimulationOptions pl_simulation_defaults(guint32 reference)
{
    return (PlSimulationOptions){
        .seed = 1, .reference = reference, .precision = 0.01, .confidence = 0.95, .max_events = 1000000000};
}

PlEstimate pl_simulation_target(const PlSimulation *simulation, const PlTarget *target)
{
    if (target->measure != PL_NONE)
        return simulation->measures[target->measure];
    PlEstimate sum = {0};
    for (guint i = 0; i < target->transitions.n; i++) {
        const PlEstimate one = simulation->throughput[target->transitions.at[i]];
        sum.mean += one.mean;
        sum.low += one.low;
        sum.high += one.high;
    }
    return sum;
}

void pl_simulation_free(PlSimulation *simulation)
{
    for (guint p = 0; p < simulation->n_places; p++)
        g_free(simulation->distribution[p]);
    g_free(simulation->distribution);
    g_free(simulation->n_levels);
    g_free(simulation->averages);
    g_free(simulation->utilisation);
    g_free(simulation->throughput);
    g_free(simulation->mean_marking);
    g_free(simulation->measures);
    g_free(simulation->growing);
    g_array_unref(simulation->slow);
    g_array_unref(simulation->unfired);
    g_array_unref(simulation->rare_measures);
    g_free(simulation);
}

/* The search for a round that has settled and is precise. */
typedef struct {
    const PlSystem *system;
    const PlSimulationOptions *options;
    PlRound *round; /* the latest */
    PlConvergence convergence;
    const double *place_bounds; /* structural; NULL until a place seems to grow */
    guint settled_rounds;       /* in a row */
    guint64 events;
    double spent; /* the work of all rounds */
} Search;

/* In firings. Starting and measuring a run costs about one for each node. */
static double work_of(const Search *search)
{
    const double nodes = search->system->n_places + search->system->n_transitions + 1.0;
    return (double)search->round->events + search->round->plan.runs * nodes;
}

static gboolean detection_is_over(const Search *search)
{
    return search->spent >= (double)pl_detection_events(search->options);
}

/* How many times the latest round's work is left. */
static double affordable(const Search *search)
{
    return ((double)search->options->max_events - search->spent) / work_of(search);
}

static gboolean seems_unbounded(const Search *search)
{
    return search->convergence.only_unlimited_rise && detection_is_over(search);
}

/* A slow transition is waited for only while that can be afforded. */
static gboolean has_settled(const Search *search)
{
    const PlConvergence *convergence = &search->convergence;
    return !convergence->drifts && (!convergence->rises || convergence->only_unlimited_rise) &&
           convergence->diffusing == PL_NONE &&
           (convergence->slowness <= 1 || convergence->slowness * MARGIN > affordable(search));
}

/* Whether longer runs may yet show the reference transition firing, or a place levelling off. */
static gboolean is_inconclusive(const Search *search)
{
    const PlConvergence *convergence = &search->convergence;
    return !detection_is_over(search) && !convergence->all_dead &&
           (convergence->silent || convergence->rises || (convergence->correlated && !convergence->disagree));
}

/* A drift too faint to see in one round would bias it, but has faded in a longer one: hence two rounds. */
static gboolean is_done(const Search *search)
{
    const gboolean precise =
        search->convergence.need <= 1 || (search->convergence.all_dead && detection_is_over(search));
    return search->settled_rounds >= 2 && precise && !is_inconclusive(search);
}

/* How many times the latest round's work the next should do. */
static double wanted_growth(const Search *search, gboolean more_runs)
{
    const PlConvergence *convergence = &search->convergence;
    if (more_runs)
        return convergence->need * MARGIN;
    if (search->settled_rounds == 0 || is_inconclusive(search))
        return MAX(convergence->slowness * MARGIN, 3);
    return convergence->disagree || convergence->all_dead ? 2 : MAX(convergence->need * MARGIN, 2);
}

/* A round may take all that is left, when it would otherwise leave too little for a longer one. */
static double max_growth(const Search *search)
{
    return affordable(search) < MAX_GROWTH * (1 + MARGIN) ? affordable(search) : MAX_GROWTH;
}

/* Longer runs lessen the bias as well as the variance, so runs that are long already become fewer. Only more
 * runs lessen the variance between runs that end in different classes. FALSE when no round worth making can
 * be afforded. */
static gboolean plan_next(const Search *search, PlPlan *plan)
{
    const PlConvergence *convergence = &search->convergence;
    const gboolean runs_end_apart = convergence->disagree || convergence->all_dead;
    const gboolean more_runs = search->settled_rounds >= 2 && convergence->need > 1 && runs_end_apart;
    const double growth = fmin(wanted_growth(search, more_runs), max_growth(search));
    if (growth < MARGIN)
        return FALSE;

    plan->number++;
    const guint runs = plan->runs;
    if (more_runs)
        plan->runs = PL_RUN_GROUPS * (guint)MIN(ceil(runs * growth / PL_RUN_GROUPS), MAX_RUNS_PER_GROUP);
    else if (work_of(search) > LONG_RUN * (double)runs && search->settled_rounds == 0)
        plan->runs = PL_RUN_GROUPS * MAX(runs / PL_RUN_GROUPS / 2, 1);
    plan->length *= more_runs ? 1 : growth * runs / plan->runs;
    return isfinite(plan->length * 2);
}

/* Small nets get more runs, to meet the rarer recurrent classes, and large nets longer ones. */
static gboolean plan_first(const PlSystem *system, const PlSimulationOptions *options, PlJob *job,
                           PlPlan *plan, GError **error)
{
    plan->number = 1;
    plan->runs = PL_RUN_GROUPS * CLAMP(256 / MAX(system->n_transitions, 1), 1, 4);
    const guint64 firings =
        MIN(MAX(16 * (guint64)system->n_transitions, SHORTEST_RUN), options->max_events / plan->runs / 4);
    return pl_time_scale(system, options, MAX(firings, 1), job, &plan->length, error);
}

static PlOutput output_of(const Search *search)
{
    return pl_output_of(search->system, search->options, search->round, search->place_bounds);
}

static PlConvergence assess(const Search *search, const PlRound *previous)
{
    const PlOutput output = output_of(search);
    return pl_output_assess(&output, search->options->reference, previous, search->convergence.diffusing);
}

/* Makes `round` the latest, and takes it over. The structural bounds may cost linear programs, so they are
 * found only when a place seems to grow. Without them the result is still valid, so this fails only when
 * cancelled. */
static gboolean add_round(Search *search, PlRound *round, PlJob *job, GError **error)
{
    g_autoptr(PlRound) previous = search->round;
    search->round = round;
    if (!search->place_bounds && assess(search, previous).only_unlimited_rise)
        search->place_bounds = pl_place_bounds(search->system, job, NULL);
    search->convergence = assess(search, previous);
    search->events += round->events;
    search->spent += work_of(search);
    search->settled_rounds = has_settled(search) ? search->settled_rounds + 1 : 0;
    return pl_job_continues(job, error);
}

static gboolean run_rounds(Search *search, PlJob *job, GError **error)
{
    PlPlan plan;
    if (!plan_first(search->system, search->options, job, &plan, error))
        return FALSE;
    do {
        g_autoptr(GError) failure = NULL;
        PlRound *round = pl_round_run(search->system, search->options, plan, job, &failure);
        if (!round && search->round && failure->code == PL_ERROR_LIMIT)
            return TRUE;
        if (!round) {
            g_propagate_error(error, g_steal_pointer(&failure));
            return FALSE;
        }
        if (!add_round(search, round, job, error))
            return FALSE;
        /* Throughputs that grow with the tokens never settle. */
        if (search->convergence.drifts && seems_unbounded(search))
            return TRUE;
    } while (!is_done(search) && plan.number < MAX_ROUNDS && plan_next(search, &plan));
    return TRUE;
}

PlSimulation *pl_simulation_run(const PlSystem *system, const PlSimulationOptions *options, PlJob *job,
                                GError **error)
{
    Search search = {.system = system, .options = options};
    const gboolean ran = run_rounds(&search, job, error);
    g_autoptr(PlRound) round = search.round;
    if (!ran)
        return NULL;
    const PlConvergence *convergence = &search.convergence;
    PlSimulation *result = g_new0(PlSimulation, 1);
    result->options = *options;
    result->events = search.events;
    result->settled = search.settled_rounds > 0 && convergence->slowness <= 1;
    result->precise = result->settled && (convergence->need <= 1 || convergence->all_dead);
    result->runs_disagree = convergence->disagree && search.settled_rounds > 0;
    const PlOutput output = output_of(&search);
    pl_estimates_fill(&output, convergence->only_unlimited_rise, result);
    return result;
}

/* A system's results under all options. They do not fit the one number by which a system keeps results. */
typedef struct {
    GMutex lock;
    GPtrArray *results; /* the latest to be asked for is the last */
} Cache;

static gpointer new_cache(G_GNUC_UNUSED const PlSystem *system, G_GNUC_UNUSED guint64 argument,
                          G_GNUC_UNUSED PlJob *job, G_GNUC_UNUSED GError **error)
{
    Cache *cache = g_new(Cache, 1);
    g_mutex_init(&cache->lock);
    cache->results = g_ptr_array_new_with_free_func((GDestroyNotify)pl_simulation_free);
    return cache;
}

static void free_cache(gpointer data)
{
    Cache *cache = data;
    g_mutex_clear(&cache->lock);
    g_ptr_array_unref(cache->results);
    g_free(cache);
}

static const PlAnalysis cache_analysis = {PL_SCOPE_ALL, new_cache, free_cache};

static gboolean has_options(gconstpointer result, gconstpointer options)
{
    const PlSimulationOptions *a = &((const PlSimulation *)result)->options, *b = options;
    return a->seed == b->seed && a->reference == b->reference && a->precision == b->precision &&
           a->confidence == b->confidence && a->max_events == b->max_events;
}

/* Puts the result with these options last. That is `fresh`, which may be NULL, if there is none yet. */
static const PlSimulation *find_or_insert(Cache *cache, const PlSimulationOptions *options,
                                          PlSimulation *fresh)
{
    g_autoptr(GMutexLocker) locker G_GNUC_UNUSED = g_mutex_locker_new(&cache->lock);
    PlSimulation *result = fresh;
    guint index;
    if (g_ptr_array_find_with_equal_func(cache->results, options, has_options, &index)) {
        g_clear_pointer(&fresh, pl_simulation_free);
        result = g_ptr_array_steal_index(cache->results, index);
    }
    if (result)
        g_ptr_array_add(cache->results, result);
    return result;
}

gboolean pl_simulation_check(const PlSystem *system, const PlSimulationOptions *options, GError **error)
{
    if (!pl_method_check(&pl_method_simulation, system, error))
        return FALSE;
    if (system->n_transitions > 0 && options->reference >= system->n_transitions)
        return pl_fail(error, PL_ERROR_USAGE, _("choose a reference transition to simulate for"));
    if (!(options->precision > 0 && options->precision < 1))
        return pl_fail(error, PL_ERROR_USAGE,
                       _("the precision must lie between 0 and 1, such as 0.01 for 1%%"));
    if (!(options->confidence > 0 && options->confidence < 1))
        return pl_fail(error, PL_ERROR_USAGE, _("the confidence must lie between 0 and 1, such as 0.95"));
    return TRUE;
}

const PlSimulation *pl_simulate(const PlSystem *system, const PlSimulationOptions *options, PlJob *job,
                                GError **error)
{
    if (!pl_simulation_check(system, options, error))
        return NULL;
    Cache *cache = pl_unconst(pl_system_result(system, &cache_analysis, 0, job, error));
    if (!cache)
        return NULL;
    const PlSimulation *known = find_or_insert(cache, options, NULL);
    if (known)
        return known;
    PlSimulation *fresh = pl_simulation_run(system, options, job, error);
    return fresh ? find_or_insert(cache, options, fresh) : NULL;
}

const PlSimulation *pl_simulation_peek(const PlSystem *system)
{
    Cache *cache = pl_unconst(pl_system_peek(system, &cache_analysis, 0));
    if (!cache)
        return NULL;
    g_autoptr(GMutexLocker) locker G_GNUC_UNUSED = g_mutex_locker_new(&cache->lock);
    return cache->results->len ? cache->results->pdata[cache->results->len - 1] : NULL;
}
