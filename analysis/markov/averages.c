#include "analysis/markov/averages.h"

#include <math.h>

#include "analysis/states/graph.h"
#include "analysis/system/features.h"
#include "analysis/system/firing.h"

/* A probability found by subtraction from 1 is good enough above this. */
#define SAFE_DIFFERENCE 1e-3

typedef struct {
    const PlSpace *space;
    PlFigures *figures;
    double *by_label; /* the occupancy of the states that each label leaves */
    guint *room;      /* by place: the length of its distribution */
    GArray *terms;    /* PlTerm: those of all the measures, in order */
    double *term_means;
} Sums;

static void sums_clear(Sums *sums)
{
    g_free(sums->by_label);
    g_free(sums->room);
    g_array_unref(sums->terms);
    g_free(sums->term_means);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Sums, sums_clear)

static gboolean add_level(Sums *sums, guint32 p, guint tokens, GError **error)
{
    PlFigures *figures = sums->figures;
    figures->n_levels[p] = tokens + 1;
    if (tokens >= PL_MAX_LEVELS) {
        g_clear_pointer(&figures->distribution[p], g_free);
    } else if (tokens >= sums->room[p]) {
        const guint room = 2 * tokens;
        if (!pl_block_resize(&figures->distribution[p], room, sizeof(double), error))
            return FALSE;
        memset(figures->distribution[p] + sums->room[p], 0, (room - sums->room[p]) * sizeof(double));
        sums->room[p] = room;
    }
    return TRUE;
}

static gboolean add_marking(Sums *sums, guint32 state, const PlUnpacked *marking, double probability,
                            GError **error)
{
    const PlSpace *space = sums->space;
    const PlSystem *system = space->system;
    PlFigures *figures = sums->figures;
    for (guint i = 0; i < marking->n_marked; i++) {
        const guint32 p = marking->marked[i];
        const guint tokens = (guint)marking->tokens[p];
        if (tokens >= figures->n_levels[p] && !add_level(sums, p, tokens, error))
            return FALSE;
        if (figures->distribution[p])
            figures->distribution[p][tokens] += probability;
        figures->mean_marking[p] += probability * tokens;
    }
    for (guint32 arc = space->start[state]; arc < space->start[state + 1]; arc++) {
        const guint32 t = pl_graph_transition(space, arc);
        if (arc > space->start[state] && pl_graph_transition(space, arc - 1) == t)
            continue;
        figures->utilisation[t] += probability;
        figures->mean_enabling[t] +=
            probability * pl_enabling_degree(system, &system->transitions[t], marking->tokens);
    }
    for (guint i = 0; probability > 0 && i < sums->terms->len; i++) {
        const PlExpr *reward = g_array_index(sums->terms, PlTerm, i).reward;
        sums->term_means[i] += reward ? probability * pl_expr_eval(reward, marking->tokens) : 0;
    }
    return TRUE;
}

static void finish_transitions(const Sums *sums, const double *rates)
{
    const PlSpace *space = sums->space;
    for (guint32 i = 0; i < space->n_labels; i++) {
        const guint32 t = space->labels[i].transition;
        if (pl_graph_label_fires(space, i))
            sums->figures->throughput[t] += sums->by_label[i] * pl_graph_label_rate(space, rates, i);
    }
}

/* Adds up, by place, the tokens that varying input arcs take in unit time. NaN where a transition has clocks,
 * since the occupancies do not tell in which markings it fires. */
static gboolean sum_varying_inputs(const PlSpace *space, const double *occupancy, const double *rates,
                                   double *taken, const PlJob *job, GError **error)
{
    g_auto(PlUnpacked) marking = pl_unpacked_new(space->system->n_places);
    for (guint32 i = 0; i < space->n_states; i++) {
        pl_unpack(space->packing, pl_graph_words(space, i), &marking);
        for (guint32 arc = space->start[i]; arc < space->start[i + 1]; arc++) {
            const PlTransition *transition = &space->system->transitions[pl_graph_transition(space, arc)];
            const double flow =
                pl_timing_info(transition->timing)->needs_clocks
                    ? NAN
                    : occupancy[i] * pl_graph_label_rate(space, rates, pl_graph_label(space, arc));
            for (guint k = 0; k < transition->n_varying; k++)
                if (transition->varying[k].kind == PL_ARC_INPUT)
                    taken[transition->varying[k].place] +=
                        flow * pl_varying_weight(&transition->varying[k], marking.tokens);
        }
        if (!pl_pass_continues(job, i, error))
            return FALSE;
    }
    return TRUE;
}

/* The probability that a place is empty, summed state by state. It ends early when the job is cancelled. */
static double sum_empty(const PlSpace *space, const double *occupancy, guint32 p, const PlJob *job)
{
    double sum = 0;
    for (guint32 i = 0; i < space->n_states && pl_pass_continues(job, i, NULL); i++)
        if (pl_field_read(space->packing->fields[p], pl_graph_words(space, i)) == 0 &&
            pl_graph_is_tangible(space, i))
            sum += occupancy[i];
    return sum;
}

/* `leaving` is the flow along its varying input arcs. */
static void finish_place(const Sums *sums, const double *occupancy, guint32 p, double leaving,
                         const PlJob *job)
{
    PlFigures *figures = sums->figures;
    const PlRow consumers = sums->space->system->places[p].consumers;
    for (guint i = 0; i < consumers.n; i++)
        leaving += consumers.at[i].weight * figures->throughput[consumers.at[i].node];
    if (leaving > 0 || isnan(leaving))
        figures->residence_time[p] = figures->mean_marking[p] / leaving;
    else
        figures->residence_time[p] = figures->mean_marking[p] > 0 ? INFINITY : NAN;
    if (!figures->distribution[p])
        return;
    double empty = 1;
    for (guint tokens = 1; tokens < figures->n_levels[p]; tokens++)
        empty -= figures->distribution[p][tokens];
    figures->distribution[p][0] = empty > SAFE_DIFFERENCE ? empty : sum_empty(sums->space, occupancy, p, job);
}

static void finish_measures(const Sums *sums)
{
    const PlSystem *system = sums->space->system;
    for (guint i = 0; i < sums->terms->len; i++) {
        const PlTerm term = g_array_index(sums->terms, PlTerm, i);
        if (!term.reward)
            sums->term_means[i] = sums->figures->throughput[term.transition];
    }
    for (guint m = 0, first = 0, count; m < system->n_measures; m++, first += count) {
        pl_expr_terms(system->measures[m].expr, &count);
        sums->figures->measures[m] = pl_expr_combine(system->measures[m].expr, sums->term_means + first);
    }
}

void pl_figures_allocate(PlFigures *figures, const PlSystem *system)
{
    *figures = (PlFigures){
        .throughput = g_new0(double, system->n_transitions),
        .utilisation = g_new0(double, system->n_transitions),
        .mean_enabling = g_new0(double, system->n_transitions),
        .n_places = system->n_places,
        .mean_marking = g_new0(double, system->n_places),
        .residence_time = g_new0(double, system->n_places),
        .n_levels = g_new(guint, system->n_places),
        .distribution = g_new(double *, system->n_places),
        .measures = g_new0(double, system->n_measures),
    };
    for (guint p = 0; p < system->n_places; p++) {
        figures->n_levels[p] = 1;
        figures->distribution[p] = g_new0(double, 1);
    }
}

static Sums begin(PlFigures *figures, const PlSpace *space)
{
    const PlSystem *system = space->system;
    pl_figures_allocate(figures, system);
    Sums sums = {
        space, figures, NULL, g_new(guint, system->n_places), g_array_new(FALSE, FALSE, sizeof(PlTerm)),
        NULL};
    for (guint p = 0; p < system->n_places; p++)
        sums.room[p] = 1;
    for (guint m = 0, count; m < system->n_measures; m++) {
        const PlTerm *terms = pl_expr_terms(system->measures[m].expr, &count);
        g_array_append_vals(sums.terms, terms, count);
    }
    sums.term_means = g_new0(double, sums.terms->len + 1);
    return sums;
}

gboolean pl_figures_init(PlFigures *figures, const PlSpace *space, const double *occupancy,
                         const double *rates, const PlJob *job, GError **error)
{
    g_auto(Sums) sums = begin(figures, space);
    g_auto(PlUnpacked) marking = pl_unpacked_new(space->system->n_places);
    if (!pl_block_resize(&sums.by_label, space->n_labels, sizeof(double), error))
        return FALSE;
    memset(sums.by_label, 0, space->n_labels * sizeof(double));
    for (guint32 i = 0; i < space->n_states; i++) {
        for (guint32 arc = space->start[i]; arc < space->start[i + 1]; arc++)
            sums.by_label[pl_graph_label(space, arc)] += occupancy[i];
        if (pl_graph_is_tangible(space, i)) {
            pl_unpack(space->packing, pl_graph_words(space, i), &marking);
            if (!add_marking(&sums, i, &marking, occupancy[i], error))
                return FALSE;
        }
        if (!pl_pass_continues(job, i, error))
            return FALSE;
    }
    finish_transitions(&sums, rates);
    g_autofree double *taken = g_new0(double, space->system->n_places);
    if ((space->system->features & PL_FEATURE_VARYING_ARC) &&
        !sum_varying_inputs(space, occupancy, rates, taken, job, error))
        return FALSE;
    for (guint p = 0; p < space->system->n_places; p++)
        finish_place(&sums, occupancy, p, taken[p], job);
    finish_measures(&sums);
    return pl_job_continues(job, error);
}

void pl_figures_clear(PlFigures *figures)
{
    for (guint p = 0; p < figures->n_places; p++)
        g_free(figures->distribution[p]);
    g_free(figures->distribution);
    g_free(figures->n_levels);
    g_free(figures->throughput);
    g_free(figures->utilisation);
    g_free(figures->mean_enabling);
    g_free(figures->mean_marking);
    g_free(figures->residence_time);
    g_free(figures->measures);
}
