#include "analysis/markov/averages.h"

#include <math.h>

#include "analysis/states/graph.h"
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
} Tally;

static void tally_clear(Tally *tally)
{
    g_free(tally->by_label);
    g_free(tally->room);
    g_array_unref(tally->terms);
    g_free(tally->term_means);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Tally, tally_clear)

static void add_level(Tally *tally, guint32 p, guint tokens)
{
    PlFigures *figures = tally->figures;
    figures->n_levels[p] = tokens + 1;
    if (tokens >= PL_MAX_LEVELS) {
        g_clear_pointer(&figures->distribution[p], g_free);
    } else if (tokens >= tally->room[p]) {
        const guint room = 2 * tokens;
        figures->distribution[p] = g_renew(double, figures->distribution[p], room);
        memset(figures->distribution[p] + tally->room[p], 0, (room - tally->room[p]) * sizeof(double));
        tally->room[p] = room;
    }
}

static void add_marking(Tally *tally, guint32 state, const PlUnpacked *marking, double probability)
{
    const PlSpace *space = tally->space;
    const PlSystem *system = space->system;
    PlFigures *figures = tally->figures;
    for (guint i = 0; i < marking->n_marked; i++) {
        const guint32 p = marking->marked[i];
        const guint tokens = (guint)marking->tokens[p];
        if (tokens >= figures->n_levels[p])
            add_level(tally, p, tokens);
        if (figures->distribution[p])
            figures->distribution[p][tokens] += probability;
        figures->mean_marking[p] += probability * tokens;
    }
    for (guint32 arc = space->start[state]; arc < space->start[state + 1]; arc++) {
        const guint32 t = pl_graph_transition(space, arc);
        figures->mean_enabling[t] +=
            probability * pl_enabling_degree(system, &system->transitions[t], marking->tokens);
    }
    for (guint i = 0; probability > 0 && i < tally->terms->len; i++) {
        const PlExpr *reward = g_array_index(tally->terms, PlTerm, i).reward;
        tally->term_means[i] += reward ? probability * pl_expr_eval(reward, marking->tokens) : 0;
    }
}

static void finish_transitions(const Tally *tally, const double *rates)
{
    const PlSpace *space = tally->space;
    for (guint32 i = 0; i < space->n_labels; i++) {
        const guint32 t = space->labels[i].transition;
        tally->figures->throughput[t] += tally->by_label[i] * pl_graph_label_rate(space, rates, i);
        if (space->system->transitions[t].timing != PL_IMMEDIATE)
            tally->figures->utilisation[t] += tally->by_label[i];
    }
}

/* The probability that a place is empty, summed state by state. */
static double sum_empty(const PlSpace *space, const double *occupancy, guint32 p)
{
    double sum = 0;
    for (guint32 i = 0; i < space->n_states; i++)
        if (pl_field_read(space->packing->fields[p], pl_graph_words(space, i)) == 0 &&
            pl_graph_is_tangible(space, i))
            sum += occupancy[i];
    return sum;
}

static void finish_place(const Tally *tally, const double *occupancy, guint32 p)
{
    PlFigures *figures = tally->figures;
    const PlRow consumers = tally->space->system->places[p].consumers;
    double leaving = 0;
    for (guint i = 0; i < consumers.n; i++)
        leaving += consumers.at[i].weight * figures->throughput[consumers.at[i].node];
    figures->residence_time[p] = leaving > 0                    ? figures->mean_marking[p] / leaving
                                 : figures->mean_marking[p] > 0 ? INFINITY
                                                                : NAN;
    if (!figures->distribution[p])
        return;
    double empty = 1;
    for (guint tokens = 1; tokens < figures->n_levels[p]; tokens++)
        empty -= figures->distribution[p][tokens];
    figures->distribution[p][0] = empty > SAFE_DIFFERENCE ? empty : sum_empty(tally->space, occupancy, p);
}

static void finish_measures(const Tally *tally)
{
    const PlSystem *system = tally->space->system;
    for (guint i = 0; i < tally->terms->len; i++) {
        const PlTerm term = g_array_index(tally->terms, PlTerm, i);
        if (!term.reward)
            tally->term_means[i] = tally->figures->throughput[term.transition];
    }
    for (guint m = 0, first = 0, count; m < system->n_measures; m++, first += count) {
        pl_expr_terms(system->measures[m].expr, &count);
        tally->figures->measures[m] = pl_expr_combine(system->measures[m].expr, tally->term_means + first);
    }
}

static Tally begin(PlFigures *figures, const PlSpace *space)
{
    const PlSystem *system = space->system;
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
    Tally tally = {space,
                   figures,
                   g_new0(double, space->n_labels),
                   g_new(guint, system->n_places),
                   g_array_new(FALSE, FALSE, sizeof(PlTerm)),
                   NULL};
    for (guint p = 0; p < system->n_places; p++) {
        figures->n_levels[p] = tally.room[p] = 1;
        figures->distribution[p] = g_new0(double, 1);
    }
    for (guint m = 0, count; m < system->n_measures; m++) {
        const PlTerm *terms = pl_expr_terms(system->measures[m].expr, &count);
        g_array_append_vals(tally.terms, terms, count);
    }
    tally.term_means = g_new0(double, tally.terms->len + 1);
    return tally;
}

gboolean pl_figures_init(PlFigures *figures, const PlSpace *space, const double *occupancy,
                         const double *rates, const PlJob *job, GError **error)
{
    g_auto(Tally) tally = begin(figures, space);
    g_auto(PlUnpacked) marking = pl_unpacked_new(space->system->n_places);
    for (guint32 i = 0; i < space->n_states; i++) {
        for (guint32 arc = space->start[i]; arc < space->start[i + 1]; arc++)
            tally.by_label[pl_graph_label(space, arc)] += occupancy[i];
        if (pl_graph_is_tangible(space, i)) {
            pl_unpack(space->packing, pl_graph_words(space, i), &marking);
            add_marking(&tally, i, &marking, occupancy[i]);
        }
        if (!pl_pass_continues(job, i, error))
            return FALSE;
    }
    finish_transitions(&tally, rates);
    for (guint p = 0; p < space->system->n_places; p++)
        finish_place(&tally, occupancy, p);
    finish_measures(&tally);
    return TRUE;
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
