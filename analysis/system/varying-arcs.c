#include "analysis/system/varying-arcs.h"

#include <math.h>

#include "analysis/system/builder.h"
#include "analysis/system/features.h"

/* A weight such as 0.1 * #p may miss its whole number by rounding error. */
#define WEIGHT_TOLERANCE 1e-9

gint32 pl_varying_weight(const PlVaryingArc *arc, const gint32 *marking)
{
    const double value = pl_expr_eval(arc->weight, marking), whole = round(value);
    return fabs(value - whole) <= WEIGHT_TOLERANCE && whole >= 0 && whole <= PL_MAX_TOKENS ? (gint32)whole
                                                                                           : -1;
}

const PlVaryingArc *pl_find_invalid_weight(const PlTransition *transition, const gint32 *marking)
{
    for (guint i = 0; i < transition->n_varying; i++)
        if (pl_varying_weight(&transition->varying[i], marking) < 0)
            return &transition->varying[i];
    return NULL;
}

static gint32 clamped(gint64 tokens)
{
    return (gint32)CLAMP(tokens, -PL_MAX_TOKENS - 1, PL_MAX_TOKENS + 1);
}

static gint64 valid_weight(const PlVaryingArc *arc, const gint32 *marking)
{
    const gint32 weight = pl_varying_weight(arc, marking);
    return MAX(weight, 0);
}

gint32 pl_arc_weight(const PlTransition *transition, PlArcKind kind, guint32 place, const gint32 *marking)
{
    gint64 weight = pl_row_weight(pl_transition_arcs(transition, kind), place);
    for (guint i = 0; i < transition->n_varying && transition->varying[i].place <= place; i++)
        if (transition->varying[i].place == place && transition->varying[i].kind == kind)
            weight += valid_weight(&transition->varying[i], marking);
    return clamped(weight);
}

PlRow pl_firing_change(const PlTransition *transition, const gint32 *marking, PlEntry *room)
{
    const PlRow constant = transition->change;
    const PlVaryingArc *arc = transition->varying;
    guint count = 0;
    for (guint i = 0, k = 0; i < constant.n || k < transition->n_varying;) {
        const guint32 p = MIN(i < constant.n ? constant.at[i].node : G_MAXUINT32,
                              k < transition->n_varying ? arc[k].place : G_MAXUINT32);
        gint64 gain = i < constant.n && constant.at[i].node == p ? constant.at[i++].weight : 0;
        for (; k < transition->n_varying && arc[k].place == p; k++)
            if (arc[k].kind != PL_ARC_INHIBITOR)
                gain += (arc[k].kind == PL_ARC_INPUT ? -1 : 1) * valid_weight(&arc[k], marking);
        room[count++] = (PlEntry){p, clamped(gain)};
    }
    return (PlRow){room, count};
}

gboolean pl_fire_varying(const PlTransition *transition, gint32 *marking)
{
    g_autofree PlEntry *room = g_new(PlEntry, transition->change.n + transition->n_varying);
    const PlRow change = pl_firing_change(transition, marking, room);
    gboolean fits = TRUE;
    for (guint i = 0; i < change.n; i++) {
        marking[change.at[i].node] += change.at[i].weight;
        fits &= marking[change.at[i].node] <= PL_MAX_TOKENS;
    }
    return fits;
}

static void add_row(PlBuilder *builder, PlArcKind kind, PlRow row, guint32 transition)
{
    for (guint i = 0; i < row.n; i++)
        pl_builder_add_arc(builder, kind, row.at[i].node, transition, row.at[i].weight);
}

static gpointer relax(const PlSystem *system, G_GNUC_UNUSED guint64 argument, G_GNUC_UNUSED PlJob *job,
                      G_GNUC_UNUSED GError **error)
{
    g_autoptr(PlBuilder) builder = pl_builder_new();
    const guint n = system->n_transitions;
    for (guint32 t = 0; t < n + system->n_varying_terms; t++)
        pl_builder_add_transition(builder, &(PlTransition){.name = t < n ? system->transitions[t].name : NULL,
                                                           .timing = PL_EXPONENTIAL,
                                                           .rate = 1});
    for (guint32 t = 0; t < n; t++) {
        add_row(builder, PL_ARC_INPUT, system->transitions[t].inputs, t);
        add_row(builder, PL_ARC_OUTPUT, system->transitions[t].outputs, t);
    }
    for (guint32 p = 0; p < system->n_places; p++) {
        pl_builder_copy_place(builder, system, p);
        const PlRow terms = system->places[p].varying;
        for (guint i = 0; i < terms.n; i++)
            pl_builder_add_arc(builder, terms.at[i].weight < 0 ? PL_ARC_INPUT : PL_ARC_OUTPUT, p,
                               n + terms.at[i].node, ABS(terms.at[i].weight));
    }
    return pl_builder_finish(builder, NULL);
}

const PlSystem *pl_constant_relaxation(const PlSystem *system)
{
    static const PlAnalysis analysis = {PL_SCOPE_ALL, relax, (GDestroyNotify)pl_system_unref};
    if (!(system->features & PL_FEATURE_VARYING_ARC))
        return system;
    PlJob job = pl_job_default();
    return pl_system_result(system, &analysis, 0, &job, NULL);
}
