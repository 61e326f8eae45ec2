/* From a derived system back to a net that can be drawn and edited. */
#include <math.h>

#include "analysis/base/text.h"
#include "analysis/net/colours.h"
#include "analysis/net/edit.h"
#include "analysis/system/builder.h"
#include "analysis/system/features.h"
#include "analysis/system/origins.h"
#include "analysis/system/time-edit.h"
#include "analysis/system/timing.h"
#include "analysis/system/unfolding/unfolding.h"

#define SPACING 56.0 /* the least distance between the centres of a new node and any other */
#define GRID 8.0
#define GOLDEN_ANGLE 2.4 /* radians; successive points of a spiral at this angle cover the plane evenly */

/* Numbers are written to this many digits, which hides rounding error, and compared to match. */
#define DIGITS 12
#define RELATIVE_TOLERANCE 1e-12

typedef struct {
    const PlSystem *system;
    const PlNet *original;
    PlNet *net;
    PlNode **nodes;   /* the places, then the transitions */
    gboolean *placed; /* likewise */
} Drawing;

/* Keeps the user's expression when it already gives the number. */
static void set_number(const PlNet *net, char **slot, double value, double by_default)
{
    double present = by_default;
    if (!*slot || pl_net_evaluate(net, *slot, &present, NULL))
        if (fabs(present - value) <= RELATIVE_TOLERANCE * fabs(value))
            return;
    pl_set_text(slot, value == by_default ? NULL : pl_number_digits(value, DIGITS).text);
}

static PlNode *add_node(Drawing *drawing, guint index, PlKind kind, const char *name, PlId id)
{
    const PlNode *model = drawing->original ? pl_net_node(drawing->original, id) : NULL;
    drawing->placed[index] = model && model->element.kind == kind;
    PlNode *node = drawing->placed[index] ? (PlNode *)pl_net_add_copy(drawing->net, &model->element)
                                          : pl_net_add_node(drawing->net, kind, name, (PlPoint){0, 0});
    g_free(node->name);
    node->name = g_strdup(name);
    node->place_in_cut = FALSE;
    return drawing->nodes[index] = node;
}

static void add_place(Drawing *drawing, guint32 p)
{
    const PlPlace *place = &drawing->system->places[p];
    PlNode *node = add_node(drawing, p, PL_PLACE, place->name, pl_origin(drawing->system, PL_PLACE, p).id);
    set_number(drawing->net, &node->tokens, place->tokens, 0);
    set_number(drawing->net, &node->capacity, place->capacity == PL_INFINITE ? 0 : place->capacity, 0);
}

/* Keeps the user's arguments when the original has them. */
static void set_distribution(const PlNet *net, PlNode *node, const PlTransition *transition)
{
    if (!transition->distribution) {
        for (guint i = 0; i < PL_MAX_ARGUMENTS; i++)
            pl_set_text(&node->arguments[i], NULL);
        return;
    }
    if (node->timing != PL_GENERAL || node->family != transition->distribution->family)
        pl_node_set_distribution(node, transition->distribution);
    set_number(net, &node->value, pl_mean_time(transition), transition->distribution->mean);
}

static void add_transition(Drawing *drawing, guint32 t)
{
    const PlTransition *transition = &drawing->system->transitions[t];
    PlNode *node = add_node(drawing, drawing->system->n_places + t, PL_TRANSITION, transition->name,
                            pl_origin(drawing->system, PL_TRANSITION, t).id);
    set_distribution(drawing->net, node, transition);
    node->timing = transition->timing;
    node->age_memory = transition->age_memory;
    node->value_is_mean = node->value_is_mean && pl_timing_info(transition->timing)->value == PL_VALUE_RATE &&
                          transition->rate > 0;
    node->priority = transition->timing == PL_IMMEDIATE ? transition->priority : 1;
    const gboolean is_time = pl_value_kind(node) == PL_VALUE_TIME;
    if (!transition->rate_expr && !transition->distribution)
        set_number(drawing->net, &node->value, is_time ? pl_mean_time(transition) : transition->rate, 1);
    const gboolean unlimited = transition->servers == PL_INFINITE || transition->timing == PL_IMMEDIATE;
    set_number(drawing->net, &node->servers, unlimited ? 0 : transition->servers, 0);
    if (!transition->guard)
        pl_set_text(&node->guard, NULL);
}

static gint64 arc_key(PlArcKind kind, PlId place, PlId transition)
{
    return (gint64)((guint64)kind << 62 | (guint64)place << 31 | transition);
}

static GHashTable *index_arcs(const PlNet *net)
{
    GHashTable *arcs = g_hash_table_new_full(g_int64_hash, g_int64_equal, g_free, NULL);
    for (guint i = 0; net && i < pl_net_count(net, PL_ARC); i++) {
        const PlArc *arc = pl_net_arc_at(net, i);
        const gint64 key = arc_key(arc->kind, arc->place, arc->transition);
        g_hash_table_insert(arcs, g_memdup2(&key, sizeof key), GUINT_TO_POINTER(arc->element.id));
    }
    return arcs;
}

static void add_arcs(Drawing *drawing, GHashTable *originals, guint32 t, PlArcKind kind)
{
    const PlSystem *system = drawing->system;
    const PlRow row = pl_transition_arcs(&system->transitions[t], kind);
    for (guint i = 0; i < row.n; i++) {
        PlArc *arc = pl_net_add_arc(drawing->net, kind, drawing->nodes[row.at[i].node]->element.id,
                                    drawing->nodes[system->n_places + t]->element.id);
        const gint64 key = arc_key(kind, pl_origin(system, PL_PLACE, row.at[i].node).id,
                                   pl_origin(system, PL_TRANSITION, t).id);
        const PlId id = GPOINTER_TO_UINT(g_hash_table_lookup(originals, &key));
        if (id != PL_NO_ID) {
            const PlArc *model = pl_net_arc(drawing->original, id);
            pl_arc_set_bends(arc, model->bends, model->alias == PL_NO_ID ? model->n_bends : 0);
            pl_set_text(&arc->weight, model->weight);
        }
        set_number(drawing->net, &arc->weight, row.at[i].weight, 1);
    }
}

/* A varying weight has its text only in the original, so those arcs are copied from there. */
static void add_varying_arcs(Drawing *drawing)
{
    const PlSystem *system = drawing->system;
    if (!drawing->original || !(system->features & PL_FEATURE_VARYING_ARC))
        return;
    for (guint i = 0; i < pl_net_count(drawing->original, PL_ARC); i++) {
        const PlArc *model = pl_net_arc_at(drawing->original, i);
        const guint32 p = pl_first_instance(system, PL_PLACE, model->place);
        const guint32 t = pl_first_instance(system, PL_TRANSITION, model->transition);
        gboolean varies = FALSE;
        if (p == PL_NONE || t == PL_NONE || !model->weight ||
            !pl_expr_check(model->weight, PL_EXPR_MARKING, &varies, NULL) || !varies)
            continue;
        PlArc *arc = pl_net_add_arc(drawing->net, model->kind, drawing->nodes[p]->element.id,
                                    drawing->nodes[system->n_places + t]->element.id);
        pl_arc_set_bends(arc, model->bends, model->alias == PL_NO_ID ? model->n_bends : 0);
        pl_set_text(&arc->weight, model->weight);
    }
}

/* The mean position of a node's placed neighbours. FALSE when it has none. */
static gboolean centre_of_neighbours(const Drawing *drawing, guint index, PlPoint *centre)
{
    const PlSystem *system = drawing->system;
    const gboolean is_place = index < system->n_places;
    const PlRow rows[] = {
        is_place ? system->places[index].producers : system->transitions[index - system->n_places].inputs,
        is_place ? system->places[index].consumers : system->transitions[index - system->n_places].outputs};
    PlPoint sum = {0, 0};
    guint count = 0;
    for (gsize r = 0; r < G_N_ELEMENTS(rows); r++) {
        for (guint i = 0; i < rows[r].n; i++) {
            const guint other = rows[r].at[i].node + (is_place ? system->n_places : 0);
            if (drawing->placed[other]) {
                sum = (PlPoint){sum.x + drawing->nodes[other]->at.x, sum.y + drawing->nodes[other]->at.y};
                count++;
            }
        }
    }
    *centre = count ? (PlPoint){sum.x / count, sum.y / count} : sum;
    return count > 0;
}

static gboolean is_free(const Drawing *drawing, guint n_nodes, PlPoint at)
{
    for (guint i = 0; i < n_nodes; i++)
        if (drawing->placed[i] && fabs(drawing->nodes[i]->at.x - at.x) < SPACING &&
            fabs(drawing->nodes[i]->at.y - at.y) < SPACING)
            return FALSE;
    return TRUE;
}

/* The first free spot on a spiral from `near`. */
static void place_near(Drawing *drawing, guint n_nodes, guint index, PlPoint near)
{
    for (guint step = 0; !drawing->placed[index]; step++) {
        const double radius = SPACING / 2 * sqrt(step), angle = GOLDEN_ANGLE * step;
        const PlPoint at = {GRID * round((near.x + radius * sin(angle)) / GRID),
                            GRID * round((near.y + radius * cos(angle)) / GRID)};
        drawing->nodes[index]->at = at;
        drawing->placed[index] = is_free(drawing, n_nodes, at);
    }
}

static void place_new_nodes(Drawing *drawing, guint n_nodes)
{
    for (guint first = 0; first < n_nodes; first++) {
        while (!drawing->placed[first]) {
            gboolean progress = FALSE;
            PlPoint near = {0, 0};
            for (guint i = first; i < n_nodes; i++) {
                if (!drawing->placed[i] && centre_of_neighbours(drawing, i, &near)) {
                    place_near(drawing, n_nodes, i, near);
                    progress = TRUE;
                }
            }
            if (!progress)
                place_near(drawing, n_nodes, first, (PlPoint){0, 0});
        }
    }
}

/* Each instance takes after its own node in the drawing of the unfolding. */
static PlNet *draw_on_unfolding(const PlSystem *system, const PlNet *coloured)
{
    g_autoptr(PlSystem) whole = pl_system_compile(coloured, NULL, NULL);
    g_autoptr(PlNet) unfolded = whole ? pl_net_unfold(coloured, NULL) : NULL;
    g_autoptr(PlBuilder) builder = pl_builder_new_from(system);
    for (PlKind kind = PL_PLACE; unfolded && kind <= PL_TRANSITION; kind++) {
        for (guint32 i = 0; i < (kind == PL_PLACE ? system->n_places : system->n_transitions); i++) {
            const PlOrigin origin = pl_origin(system, kind, i);
            const PlInstances all = pl_instances(whole, kind, origin.id);
            const PlId id =
                origin.instance < all.n ? pl_net_at(unfolded, kind, all.at[origin.instance])->id : PL_NO_ID;
            pl_builder_set_drawn(builder, kind, i, id, 0);
        }
    }
    g_autoptr(PlSystem) plain = pl_builder_finish(builder, NULL);
    return pl_system_to_net(plain, unfolded);
}

PlNet *pl_system_to_net(const PlSystem *system, const PlNet *original)
{
    if (original && pl_net_is_coloured(original))
        return draw_on_unfolding(system, original);
    const guint n_nodes = system->n_places + system->n_transitions;
    g_autofree PlNode **nodes = g_new0(PlNode *, n_nodes);
    g_autofree gboolean *placed = g_new0(gboolean, n_nodes);
    g_autoptr(GHashTable) original_arcs = index_arcs(original);
    Drawing drawing = {system, original, pl_net_new(), nodes, placed};
    for (guint i = 0; original && i < pl_net_count(original, PL_PARAMETER); i++)
        pl_net_add_copy(drawing.net, pl_net_at(original, PL_PARAMETER, i));
    for (guint32 p = 0; p < system->n_places; p++)
        add_place(&drawing, p);
    for (guint32 t = 0; t < system->n_transitions; t++)
        add_transition(&drawing, t);
    for (guint32 t = 0; t < system->n_transitions; t++)
        for (PlArcKind kind = PL_ARC_INPUT; kind <= PL_ARC_INHIBITOR; kind++)
            add_arcs(&drawing, original_arcs, t, kind);
    add_varying_arcs(&drawing);
    place_new_nodes(&drawing, n_nodes);
    return drawing.net;
}
