/* Short-circuits a net that ends (van der Aalst 1997): an immediate for each way in which one case ends. */
#include <math.h>

#include "analysis/net/edit.h"
#include "analysis/passage/ending.h"
#include "analysis/system/origins.h"

#define SPACING 70.0 /* between the drawing and each new transition under it */

static gint32 common_divisor(gint32 a, gint32 b)
{
    while (b > 0) {
        const gint32 rest = a % b;
        a = b;
        b = rest;
    }
    return a;
}

/* The places that every final marking has emptied hold the cases at the start. */
static PlNodes find_starts(const PlSystem *system, const PlEnding *ending)
{
    PlNodes starts = {0};
    for (guint32 p = 0; p < system->n_places; p++) {
        gboolean emptied = system->marking[p] > 0;
        for (guint i = 0; i < ending->finals->len; i++)
            emptied &= ((const gint32 *)ending->finals->pdata[i])[p] == 0;
        if (emptied)
            pl_nodes_add(&starts, p);
    }
    return starts;
}

/* Whether all the cases ended alike, and left tokens that tell when one has. */
static gboolean ends_alike(const PlSystem *system, const gint32 *final, gint32 cases)
{
    gboolean gains = FALSE;
    for (guint32 p = 0; p < system->n_places; p++) {
        if ((final[p] - system->marking[p]) % cases != 0 ||
            (final[p] > system->marking[p] && system->marking[p] > 0))
            return FALSE;
        gains |= final[p] > system->marking[p];
    }
    return gains;
}

static PlId drawn_place(const PlSystem *system, guint32 place)
{
    return pl_origin(system, PL_PLACE, place).id;
}

static void add_restart(PlNet *net, const PlSystem *system, const gint32 *final, gint32 cases, PlPoint at)
{
    g_autofree char *name = pl_net_find_node(net, "restart") ? pl_net_fresh_name(net, "restart") : NULL;
    PlNode *restart = pl_net_add_node(net, PL_TRANSITION, name ? name : "restart", at);
    restart->timing = PL_IMMEDIATE;
    const PlId id = restart->element.id;
    for (guint32 p = 0; p < system->n_places; p++) {
        const gint32 gain = (final[p] - system->marking[p]) / cases;
        if (gain == 0)
            continue;
        const PlPoint bend = {pl_net_node(net, drawn_place(system, p))->at.x, at.y};
        PlArc *arc = pl_net_add_arc(net, gain > 0 ? PL_ARC_INPUT : PL_ARC_OUTPUT, drawn_place(system, p), id);
        arc->weight = ABS(gain) > 1 ? g_strdup_printf("%d", ABS(gain)) : NULL;
        pl_arc_set_bends(arc, &bend, fabs(bend.x - at.x) > SPACING);
    }
}

/* Under the middle of the drawing. */
static PlPoint below(const PlNet *net)
{
    double left = INFINITY, right = -INFINITY, bottom = -INFINITY;
    for (guint i = 0; i < pl_net_n_nodes(net); i++) {
        const PlPoint at = pl_net_node_at(net, i)->at;
        left = fmin(left, at.x);
        right = fmax(right, at.x);
        bottom = fmax(bottom, at.y);
    }
    return (PlPoint){round((left + right) / 2), bottom + SPACING};
}

static void add_cases(PlNet *net, const PlSystem *system, PlNodes starts, gint32 cases)
{
    g_autofree char *name = g_strdup("N"), *value = g_strdup_printf("%d", cases);
    for (guint i = 2; pl_net_find_parameter(net, name) || pl_net_find_node(net, name); i++) {
        g_free(name);
        name = g_strdup_printf("N%u", i);
    }
    pl_net_add_definition(net, PL_PARAMETER, name, value);
    for (guint i = 0; i < starts.n; i++) {
        const gint32 each = system->marking[starts.at[i]] / cases;
        g_autofree char *tokens = each > 1 ? g_strdup_printf("%d*%s", each, name) : g_strdup(name);
        pl_net_put_attribute(net, drawn_place(system, starts.at[i]), PL_ATTRIBUTE_TOKENS, tokens);
    }
}

PlNet *pl_close_loop(const PlNet *net, const PlSystem *system, const PlEnding *ending)
{
    for (guint32 p = 0; p < system->n_places; p++)
        if (pl_instances(system, PL_PLACE, drawn_place(system, p)).n != 1)
            return NULL;
    g_auto(PlNodes) starts = find_starts(system, ending);
    gint32 cases = 0;
    for (guint i = 0; i < starts.n; i++)
        cases = common_divisor(cases, system->marking[starts.at[i]]);
    if (cases == 0)
        return NULL;
    g_autoptr(PlNet) closed = pl_net_copy(net);
    for (guint i = 0; i < ending->finals->len; i++)
        if (ends_alike(system, ending->finals->pdata[i], cases))
            add_restart(closed, system, ending->finals->pdata[i], cases, below(closed));
    if (pl_net_n_nodes(closed) == pl_net_n_nodes(net))
        return NULL;
    add_cases(closed, system, starts, cases);
    return g_steal_pointer(&closed);
}
