#include "analysis/structure/classes/visit-ratios.h"

#include <float.h>
#include <math.h>

#include "analysis/structure/classes/flow-balance.h"
#include "analysis/structure/method.h"
#include "analysis/structure/semiflows/cover.h"
#include "analysis/structure/semiflows/echelon.h"
#include <glib/gi18n.h>

/* A ratio is shown as a fraction if it is below MAX_FRACTION, and equals one with a denominator up to
 * MAX_DENOMINATOR within ten times the error of the ratios. */
#define MAX_FRACTION 1e6
#define MAX_DENOMINATOR 1000
#define FRACTION_TOLERANCE 1e-13

static gboolean is_filled(const PlPlace *place, const double *weight)
{
    for (guint i = 0; i < place->change.n; i++)
        if (place->change.at[i].weight > 0 && weight[place->change.at[i].node] > 0)
            return TRUE;
    return FALSE;
}

/* Gives weight 0 to a set, and notes the places that may have lost their last input transition. */
static void stop_set(const PlSystem *system, const PlConflicts *conflicts, guint32 set, double *weight,
                     PlNodes *unchecked)
{
    for (guint32 k = conflicts->first[set]; k < conflicts->first[set + 1]; k++) {
        weight[conflicts->members[k]] = 0;
        pl_nodes_add_row(unchecked, system->transitions[conflicts->members[k]].change);
    }
}

/* The routing weights, with 0 for a transition that has rate 0 or drains a place that nothing refills. */
static double *long_run_weights(const PlSystem *system, const PlConflicts *conflicts)
{
    double *weight = g_new(double, system->n_transitions);
    for (guint32 t = 0; t < system->n_transitions; t++) {
        const double rate = system->transitions[t].rate;
        weight[t] = pl_conflict_size(conflicts, conflicts->set_of[t]) > 1 ? rate : rate > 0;
    }
    g_auto(PlNodes) unchecked = {0};
    for (guint32 p = 0; p < system->n_places; p++)
        pl_nodes_add(&unchecked, p);
    while (unchecked.n) {
        const PlPlace *place = &system->places[unchecked.at[--unchecked.n]];
        if (is_filled(place, weight))
            continue;
        for (guint i = 0; i < place->change.n; i++)
            if (weight[place->change.at[i].node] > 0)
                stop_set(system, conflicts, conflicts->set_of[place->change.at[i].node], weight, &unchecked);
    }
    return weight;
}

static gboolean fail_undetermined(const PlSystem *system, const PlConflicts *conflicts, GError **error)
{
    g_auto(PlWitness) why = {0};
    pl_blame_choices(system, conflicts, &why);
    g_autofree char *names = pl_nodes_names(system, PL_PLACE, why.places);
    if (why.places.n)
        pl_witness_explain(
            &why, "visit-ratios-depend-on-timing",
            _("the structure does not fix the visit ratios: the marking or the timing can decide "
              "who takes the tokens of %s"),
            names);
    else
        pl_witness_explain(&why, "independent-subnets",
                           _("the structure does not fix the visit ratios: parts of the net run "
                             "independently of each other"));
    return pl_witness_fail(&why, system, error);
}

/* Whether a capacity or inhibitor arcs stop everything that adds to the place. */
static gboolean is_limited(const PlPlace *place, const double *weight)
{
    for (guint i = 0; place->capacity == PL_INFINITE && i < place->change.n; i++) {
        const PlEntry change = place->change.at[i];
        if (change.weight > 0 && weight[change.node] > 0 && !pl_row_weight(place->inhibited, change.node))
            return FALSE;
    }
    return TRUE;
}

/* Throughputs always satisfy C·X ≥ 0. This checks that no place can make it strict. */
static gboolean check_no_growth(const PlSystem *system, const double *weight, PlJob *job, GError **error)
{
    const PlCover *bounded = pl_quick_cover(system, PL_COVER_BOUNDED, job, error);
    if (!bounded)
        return FALSE;
    g_auto(PlWitness) why = {0};
    for (guint i = 0; i < bounded->uncovered.n; i++)
        if (!is_limited(&system->places[bounded->uncovered.at[i]], weight))
            pl_nodes_add(&why.places, bounded->uncovered.at[i]);
    if (why.places.n == 0)
        return TRUE;
    g_autofree char *names = pl_nodes_names(system, PL_PLACE, why.places);
    pl_witness_explain(&why, "not-structurally-bounded",
                       _("the structure does not fix the visit ratios: tokens may pile up in %s"), names);
    return pl_witness_fail(&why, system, error);
}

static void visit_ratios_free(gpointer data)
{
    PlVisitRatios *visits = data;
    g_free(visits->ratio);
    g_free(visits);
}

static gboolean fail_no_cycle(GError **error)
{
    return pl_fail_because(
        error, PL_ERROR_NOT_APPLICABLE, "no-visit-ratios",
        _("there are no visit ratios: no firings in the proportions of the routing bring the net "
          "back to a marking, so it ends dead"));
}

static PlVisitRatios *normalise(const PlSystem *system, const long double *solution, GError **error)
{
    g_autofree double *ratio = g_new0(double, system->n_transitions);
    long double unit = 0;
    gboolean all_positive = TRUE;
    for (guint32 t = 0; t < system->n_transitions; t++) {
        if (solution && solution[t] == 0) {
            all_positive = FALSE;
            continue;
        }
        if (solution && unit == 0)
            unit = solution[t];
        const long double value = solution ? solution[t] / unit : 0;
        if (value < 0) {
            fail_no_cycle(error);
            return NULL;
        }
        if (!(value >= DBL_MIN && value <= DBL_MAX)) {
            pl_fail_because(
                error, PL_ERROR_NOT_APPLICABLE, "visit-ratios-out-of-range",
                _("the visit ratios are too far apart for floating point; use less extreme weights"));
            return NULL;
        }
        ratio[t] = (double)value;
    }
    return g_memdup2(&(PlVisitRatios){g_steal_pointer(&ratio), all_positive}, sizeof(PlVisitRatios));
}

static gpointer find_visit_ratios(const PlSystem *system, G_GNUC_UNUSED guint64 argument, PlJob *job,
                                  GError **error)
{
    if (system->n_transitions == 0) {
        pl_fail_because(error, PL_ERROR_NOT_APPLICABLE, "no-transition",
                        _("the net has no transition, so it has no visit ratios"));
        return NULL;
    }
    const PlConflicts *conflicts = pl_equal_conflicts(system);
    g_autofree double *weight = long_run_weights(system, conflicts);
    g_auto(PlBalance) balance = {0};
    if (!pl_balance_solve(&balance, system, conflicts, weight, job, error))
        return NULL;
    if (balance.dimension > 1) {
        fail_undetermined(system, conflicts, error);
        return NULL;
    }
    const gboolean forced =
        pl_balance_is_positive(&balance, system, weight) && pl_balance_is_forced(system, conflicts, weight);
    if (!forced && !check_no_growth(system, weight, job, error))
        return NULL;
    if (balance.dimension == 0) {
        fail_no_cycle(error);
        return NULL;
    }
    return normalise(system, balance.solution, error);
}

const PlVisitRatios *pl_visit_ratios(const PlSystem *system, PlJob *job, GError **error)
{
    static const PlAnalysis analysis = {PL_SCOPE_ALL, find_visit_ratios, visit_ratios_free};
    return pl_structure_result(system, &analysis, 0, job, error);
}

PlNumber pl_ratio_text(double ratio)
{
    /* The convergents of the continued fraction. */
    double numerator = 1, denominator = 0, earlier_numerator = 0, earlier_denominator = 1, rest = ratio;
    while (ratio < MAX_FRACTION) {
        const double whole = floor(rest);
        const double next_numerator = whole * numerator + earlier_numerator,
                     next_denominator = whole * denominator + earlier_denominator;
        if (!(next_denominator <= MAX_DENOMINATOR))
            break;
        earlier_numerator = numerator;
        earlier_denominator = denominator;
        numerator = next_numerator;
        denominator = next_denominator;
        if (fabs(numerator / denominator - ratio) <= FRACTION_TOLERANCE * ratio) {
            PlNumber number;
            g_snprintf(number.text, sizeof number.text, denominator > 1 ? "%.0f/%.0f" : "%.0f", numerator,
                       denominator);
            return number;
        }
        rest = 1 / (rest - whole);
    }
    return pl_number(ratio);
}

static gpointer find_rank(const PlSystem *system, G_GNUC_UNUSED guint64 argument, PlJob *job, GError **error)
{
    g_autoptr(PlEchelon) echelon = pl_echelon_new(system->n_places, system->n_transitions, 0);
    for (guint32 p = 0; p < system->n_places; p++) {
        const PlRow change = system->places[p].change;
        for (guint i = 0; i < change.n; i++)
            pl_echelon_add(echelon, p, change.at[i].node, change.at[i].weight, 1);
    }
    if (!pl_echelon_reduce(echelon, job, error))
        return NULL;
    const guint rank = pl_echelon_rank(echelon), n_sets = pl_input_conflicts(system)->n_sets;
    const PlRankCondition condition = {rank, system->n_transitions, system->n_transitions - n_sets,
                                       rank + 1 == n_sets};
    return g_memdup2(&condition, sizeof condition);
}

const PlRankCondition *pl_rank_condition(const PlSystem *system, PlJob *job, GError **error)
{
    static const PlAnalysis analysis = {PL_SCOPE_ARCS, find_rank, g_free};
    return pl_structure_result(system, &analysis, 0, job, error);
}
