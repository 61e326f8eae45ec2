#include "analysis/system/unfolding/symmetry.h"

#include "analysis/system/distribution.h"
#include "analysis/system/features.h"

static guint count_of(const PlSystem *system, PlKind kind)
{
    return kind == PL_PLACE ? system->n_places : system->n_transitions;
}

gboolean pl_system_has_copies(const PlSystem *system)
{
    for (PlKind kind = PL_PLACE; kind <= PL_TRANSITION; kind++)
        for (guint32 i = 0; i < count_of(system, kind); i++)
            if (pl_siblings(system, kind, &i).n > 1)
                return TRUE;
    return FALSE;
}

static guint32 *rotation(const PlSystem *system, PlKind kind, guint n)
{
    guint32 *image = g_new(guint32, count_of(system, kind) + 1);
    for (guint32 i = 0; i < count_of(system, kind); i++) {
        const PlInstances siblings = pl_siblings(system, kind, &i);
        if (siblings.n != n)
            image[i] = i;
        for (guint k = 0; siblings.n == n && siblings.at[0] == i && k < n; k++)
            image[siblings.at[k]] = siblings.at[(k + 1) % n];
    }
    return image;
}

static gboolean row_maps_to(PlRow row, PlRow image, const guint32 *places)
{
    for (guint i = 0; i < row.n; i++)
        if (pl_row_weight(image, places[row.at[i].node]) != row.at[i].weight)
            return FALSE;
    return row.n == image.n;
}

static gboolean expression_maps_to(const PlExpr *expr, const PlExpr *image, const guint32 *places)
{
    g_autoptr(PlExpr) mapped = expr ? pl_expr_remap(expr, places) : NULL;
    return pl_expr_equal(mapped, image);
}

static gboolean same_distribution(const PlDistribution *a, const PlDistribution *b)
{
    if (!a || !b)
        return a == b;
    for (guint i = 0; i < PL_MAX_ARGUMENTS; i++) {
        if (a->arguments[i].n != b->arguments[i].n)
            return FALSE;
        for (guint k = 0; k < a->arguments[i].n; k++)
            if (a->arguments[i].at[k] != b->arguments[i].at[k])
                return FALSE;
    }
    return a->family == b->family;
}

static gboolean transition_maps_to(const PlTransition *a, const PlTransition *b, const guint32 *places)
{
    for (PlArcKind kind = PL_ARC_INPUT; kind <= PL_ARC_INHIBITOR; kind++)
        if (!row_maps_to(pl_transition_arcs(a, kind), pl_transition_arcs(b, kind), places))
            return FALSE;
    return a->timing == b->timing && a->rate == b->rate && a->servers == b->servers &&
           a->priority == b->priority && !a->age_memory == !b->age_memory &&
           same_distribution(a->distribution, b->distribution) &&
           expression_maps_to(a->rate_expr, b->rate_expr, places) &&
           expression_maps_to(a->guard, b->guard, places);
}

gboolean pl_system_is_rotational(const PlSystem *system, guint n)
{
    if (system->features & PL_FEATURE_VARYING_ARC)
        return FALSE;
    g_autofree guint32 *places = rotation(system, PL_PLACE, n),
                       *transitions = rotation(system, PL_TRANSITION, n);
    for (guint32 p = 0; p < system->n_places; p++)
        if (system->marking[p] != system->marking[places[p]] ||
            system->places[p].capacity != system->places[places[p]].capacity)
            return FALSE;
    for (guint32 t = 0; t < system->n_transitions; t++)
        if (!transition_maps_to(&system->transitions[t], &system->transitions[transitions[t]], places))
            return FALSE;
    return TRUE;
}
