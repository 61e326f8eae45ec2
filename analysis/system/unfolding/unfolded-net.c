/* The unfolding as a drawing. The n-th instances of all coloured nodes form one copy of the drawn part. */
#include <math.h>

#include "analysis/net/colours.h"
#include "analysis/system/unfolding/unfolding.h"

#define GAP 120.0        /* pixels between copies: room for two labels */
#define GRID 10.0        /* copies move by whole steps of the editor's grid */
#define ASPECT_RATIO 2.0 /* the width over the height of the grid of copies: about that of the canvas */

typedef struct {
    PlPoint least, most;
} Box;

static void include(Box *box, PlPoint at)
{
    *box = (Box){{fmin(box->least.x, at.x), fmin(box->least.y, at.y)},
                 {fmax(box->most.x, at.x), fmax(box->most.y, at.y)}};
}

static double snap(double length)
{
    return GRID * round(length / GRID);
}

static const PlUnfoldedNode *origin_at(const PlUnfolding *unfolding, guint node)
{
    const guint n_places = unfolding->nodes[PL_PLACE]->len;
    return node < n_places ? &g_array_index(unfolding->nodes[PL_PLACE], PlUnfoldedNode, node)
                           : &g_array_index(unfolding->nodes[PL_TRANSITION], PlUnfoldedNode, node - n_places);
}

static void lay_out(const PlUnfolding *unfolding)
{
    PlNet *net = unfolding->net;
    Box copy = {{INFINITY, INFINITY}, {-INFINITY, -INFINITY}}, shared = copy;
    guint32 n_copies = 1;
    for (guint i = 0; i < pl_net_n_nodes(net); i++) {
        include(origin_at(unfolding, i)->label ? &copy : &shared, pl_net_node_at(net, i)->at);
        n_copies = MAX(n_copies, origin_at(unfolding, i)->instance + 1);
    }
    for (guint i = 0; i < pl_net_count(net, PL_NOTE); i++)
        include(&shared, pl_net_note_at(net, i)->at);
    if (n_copies == 1)
        return;
    const PlPoint step = {snap(copy.most.x - copy.least.x + GAP), snap(copy.most.y - copy.least.y + GAP)};
    const guint32 columns =
        (guint32)fmin(n_copies, fmax(1, ceil(sqrt(ASPECT_RATIO * n_copies * step.y / step.x))));
    PlPoint offset = {0, 0};
    if (isfinite(shared.least.x))
        offset =
            (PlPoint){snap((shared.least.x + shared.most.x - (columns * step.x - GAP)) / 2 - copy.least.x),
                      snap(shared.most.y + GAP - copy.least.y)};
    for (guint i = 0; i < pl_net_n_nodes(net); i++) {
        const PlUnfoldedNode *origin = origin_at(unfolding, i);
        PlNode *node = pl_net_edit_node(net, pl_net_node_at(net, i)->element.id);
        const guint32 row = origin->instance / columns, column = origin->instance % columns;
        if (origin->label)
            node->at =
                (PlPoint){node->at.x + offset.x + column * step.x, node->at.y + offset.y + row * step.y};
    }
}

static gint64 ends_key(PlArcKind kind, PlId place, PlId transition)
{
    return (gint64)((guint64)kind << 62 | (guint64)place << 31 | transition);
}

/* An arc keeps its bends where its two ends moved alike. */
static void keep_bends(const PlUnfolding *unfolding, const PlNet *drawn, GHashTable *bent, PlArc *arc)
{
    const PlId *origins = (const PlId *)unfolding->drawn->data;
    const gint64 key = ends_key(arc->kind, origins[arc->place], origins[arc->transition]);
    const PlArc *model = pl_net_arc(drawn, GPOINTER_TO_UINT(g_hash_table_lookup(bent, &key)));
    if (!model)
        return;
    const PlPoint place = pl_net_node(unfolding->net, arc->place)->at,
                  was = pl_net_node(drawn, model->place)->at;
    const PlPoint transition = pl_net_node(unfolding->net, arc->transition)->at,
                  stood = pl_net_node(drawn, model->transition)->at;
    const PlPoint move = {place.x - was.x, place.y - was.y};
    if (hypot(transition.x - stood.x - move.x, transition.y - stood.y - move.y) >= 1)
        return;
    pl_arc_set_bends(arc, model->bends, model->n_bends);
    for (guint i = 0; i < arc->n_bends; i++)
        arc->bends[i] = (PlPoint){arc->bends[i].x + move.x, arc->bends[i].y + move.y};
}

static void bend_arcs(const PlUnfolding *unfolding, const PlNet *drawn)
{
    g_autoptr(GHashTable) bent = g_hash_table_new_full(g_int64_hash, g_int64_equal, g_free, NULL);
    for (guint i = 0; i < pl_net_count(drawn, PL_ARC); i++) {
        const PlArc *arc = pl_net_arc_at(drawn, i);
        const gint64 key = ends_key(arc->kind, arc->place, arc->transition);
        if (arc->n_bends > 0)
            g_hash_table_insert(bent, g_memdup2(&key, sizeof key), GUINT_TO_POINTER(arc->element.id));
    }
    for (guint i = 0; i < pl_net_count(unfolding->net, PL_ARC); i++)
        keep_bends(unfolding, drawn, bent,
                   pl_net_edit_arc(unfolding->net, pl_net_at(unfolding->net, PL_ARC, i)->id));
}

PlNet *pl_net_unfold(const PlNet *net, GError **error)
{
    if (!pl_net_is_coloured(net))
        return pl_net_copy(net);
    g_autoptr(PlUnfolding) unfolding = pl_unfold(net, error);
    if (!unfolding)
        return NULL;
    PlNet *out = unfolding->net;
    for (guint i = 0; i < unfolding->arcs->len; i++) {
        const PlUnfoldedArc *each = &g_array_index(unfolding->arcs, PlUnfoldedArc, i);
        PlArc *arc = pl_net_add_arc(out, each->kind, pl_net_at(out, PL_PLACE, each->place)->id,
                                    pl_net_at(out, PL_TRANSITION, each->transition)->id);
        arc->weight = each->weight == 1 ? NULL : g_strdup_printf("%d", each->weight);
    }
    for (guint i = 0; i < pl_net_count(net, PL_NOTE); i++)
        pl_net_add_copy(out, pl_net_at(net, PL_NOTE, i));
    lay_out(unfolding);
    bend_arcs(unfolding, net);
    return pl_net_ref(out);
}
