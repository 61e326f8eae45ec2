#include "analysis/formats/greatspn/greatspn.h"

#include <glib/gi18n.h>
#include <math.h>
#include <string.h>

#include "analysis/base/text.h"

#include "analysis/formats/extended-arcs.h"
#include "analysis/formats/greatspn/density.h"
#include "analysis/formats/greatspn/meaning.h"
#include "analysis/formats/reader.h"
#include "analysis/formats/source.h"
#include "analysis/system/timing.h"

static void take_text(char **slot, char *text)
{
    pl_set_text(slot, text);
    g_free(text);
}

/* The arcs between one place and one transition. */
typedef struct {
    PlArc *of_kind[PL_ARC_INHIBITOR + 1];
} Link;

static char *joint_weight(PlArcKind kind, const char *first, const char *second)
{
    double a = 0, b = 0;
    first = first ? first : "1";
    second = second ? second : "1";
    if (pl_parse_number(first, &a) && pl_parse_number(second, &b))
        return g_strdup(pl_number_exact(kind == PL_ARC_INHIBITOR ? MIN(a, b) : a + b).text);
    return kind == PL_ARC_INHIBITOR ? g_strdup_printf("min((%s), (%s))", first, second)
                                    : g_strdup_printf("(%s) + (%s)", first, second);
}

static Link *link_of(GHashTable *links, const PlArc *arc)
{
    /* g_int64_hash() may look at the low half alone, so the place is mixed into it. */
    guint64 key = (guint64)arc->place << 32 | (arc->transition ^ arc->place * 0x9E3779B1U);
    Link *link = g_hash_table_lookup(links, &key);
    if (!link) {
        link = g_new0(Link, 1);
        g_hash_table_insert(links, g_memdup2(&key, sizeof key), link);
    }
    return link;
}

/* Leaves each arc that remains in `links`. */
static void merge_parallel_arcs(PlNet *net, GHashTable *links)
{
    g_autoptr(GArray) merged = g_array_new(FALSE, FALSE, sizeof(PlId));
    for (guint i = 0; i < pl_net_count(net, PL_ARC); i++) {
        PlArc *arc = pl_net_edit_arc(net, pl_net_at(net, PL_ARC, i)->id);
        PlArc **first = &link_of(links, arc)->of_kind[arc->kind];
        if (*first && *first != arc) {
            take_text(&(*first)->weight, joint_weight(arc->kind, (*first)->weight, arc->weight));
            g_array_append_val(merged, arc->element.id);
        } else {
            *first = arc;
        }
    }
    pl_net_remove(net, (const PlId *)merged->data, merged->len);
}

/* Where a weight depends on the marking, the capacity becomes a guard. */
static gboolean guard_varying_capacity(PlGreatspn *restated, const PlNode *place, const PlArc *output,
                                       const PlArc *input)
{
    if (!pl_reads_marking(output->weight) && !(input && pl_reads_marking(input->weight)))
        return FALSE;
    g_autofree char *tokens = pl_tokens_of(place);
    g_autofree char *fits = g_strdup_printf("%s + (%s) <= (%s) + (%s)", tokens,
                                            output->weight ? output->weight : "1", place->capacity,
                                            !input          ? "0"
                                            : input->weight ? input->weight
                                                            : "1");
    pl_require(pl_net_edit_node(restated->net, output->transition), fits);
    return TRUE;
}

/* A firing that adds d tokens stays within capacity c exactly when the place holds fewer than c - d + 1. */
static gboolean guard_capacity(PlGreatspn *restated, PlNames *constants, const Link *link, GError **error)
{
    const PlArc *output = link->of_kind[PL_ARC_OUTPUT], *input = link->of_kind[PL_ARC_INPUT];
    const PlNode *place = pl_net_node(restated->net, output->place);
    gint32 capacity = pl_constant_count(constants, place->capacity, 0);
    if (capacity > 0 && guard_varying_capacity(restated, place, output, input))
        return TRUE;
    gint32 given = pl_constant_count(constants, output->weight, 1);
    gint32 taken = input ? pl_constant_count(constants, input->weight, 1) : 0;
    if (capacity != 0 && (capacity < 0 || given < 0 || taken < 0))
        return pl_fail_at(error, place->element.line,
                          _("GreatSPN has no capacities, and that of %s or a weight beside it is not a whole "
                            "number; correct it, or give its parameters values"),
                          place->name);
    if (capacity == 0 || given <= taken)
        return TRUE;
    gint32 threshold = capacity - (given - taken) + 1;
    if (threshold < 1)
        pl_set_text(&pl_net_edit_node(restated->net, output->transition)->guard, "0 > 1");
    else
        pl_set_text(
            &pl_net_add_arc(restated->net, PL_ARC_INHIBITOR, output->place, output->transition)->weight,
            pl_number_exact(threshold).text);
    return TRUE;
}

/* They have no effect for us, while GreatSPN takes an inhibitor of weight 0 to block for ever. */
static void remove_weightless_arcs(PlNet *net, PlNames *constants)
{
    g_autoptr(GArray) weightless = g_array_new(FALSE, FALSE, sizeof(PlId));
    for (guint i = 0; i < pl_net_count(net, PL_ARC); i++)
        if (pl_constant_count(constants, pl_net_arc_at(net, i)->weight, 1) == 0)
            g_array_append_vals(weightless, &pl_net_arc_at(net, i)->element.id, 1);
    pl_net_remove(net, (const PlId *)weightless->data, weightless->len);
}

/* A transition with such an arc has one server, which GreatSPN must be told. */
static void restate_varying_arcs(PlGreatspn *restated)
{
    for (guint i = 0; i < pl_net_count(restated->net, PL_ARC); i++) {
        const PlArc *arc = pl_net_arc_at(restated->net, i);
        if (!pl_reads_marking(arc->weight))
            continue;
        PlNode *transition = pl_net_edit_node(restated->net, arc->transition);
        pl_set_text(&transition->servers, "1");
        pl_notices_add(restated->notices,
                       _("GreatSPN's classic solver does not take marking-dependent arc weights"),
                       transition->name);
        if (arc->kind == PL_ARC_INHIBITOR)
            pl_notices_add(restated->notices, PL_WARNING_VARYING_INHIBITOR, transition->name);
    }
}

static gboolean restate_arcs(PlGreatspn *restated, GError **error)
{
    PlNet *net = restated->net;
    g_auto(PlNames) constants = {.net = net};
    g_autoptr(GHashTable) links = g_hash_table_new_full(g_int64_hash, g_int64_equal, g_free, g_free);
    restate_varying_arcs(restated);
    remove_weightless_arcs(net, &constants);
    merge_parallel_arcs(net, links);
    guint n_arcs = pl_net_count(net, PL_ARC);
    for (guint i = 0; i < n_arcs; i++) {
        const PlArc *arc = pl_net_arc_at(net, i);
        if (arc->kind == PL_ARC_OUTPUT && !guard_capacity(restated, &constants, link_of(links, arc), error))
            return FALSE;
    }
    if (pl_net_count(net, PL_ARC) > n_arcs)
        merge_parallel_arcs(net, links);
    for (guint i = 0; i < pl_net_count(net, PL_PLACE); i++) {
        PlNode *place = pl_net_edit_node(net, pl_net_at(net, PL_PLACE, i)->id);
        gint32 capacity = pl_constant_count(&constants, place->capacity, 0);
        if (capacity != 0) {
            pl_notices_add(restated->notices, _("capacities become inhibitor arcs"), place->name);
            pl_set_text(&place->capacity, pl_number_exact(capacity).text);
        } else {
            pl_set_text(&place->capacity, NULL);
        }
        if (place->place_in_cut)
            pl_notices_add(restated->notices, _("the decomposition cut is dropped"), NULL);
    }
    return TRUE;
}

static void restate_rate(PlGreatspn *restated, PlNode *transition, gboolean has_input)
{
    if (transition->value && transition->value_is_mean) {
        pl_notices_add(restated->notices, _("mean times become rates"), NULL);
        take_text(&transition->value, g_strdup_printf("1 / (%s)", transition->value));
    }
    /* Without an input arc GreatSPN has no enabling degree. */
    if (pl_reads_marking(transition->value) || (!has_input && !transition->servers))
        pl_set_text(&transition->servers, "1");
}

static void restate_timing(PlGreatspn *restated)
{
    PlNet *net = restated->net;
    g_autofree gboolean *has_input = pl_transitions_with_input(net);
    gint64 lowest = 1;
    for (guint i = 0; i < pl_net_count(net, PL_TRANSITION); i++)
        if (!pl_timing_info(pl_net_transition_at(net, i)->timing)->timed)
            lowest = MIN(lowest, pl_net_transition_at(net, i)->priority);
    for (guint i = 0; i < pl_net_count(net, PL_TRANSITION); i++) {
        PlNode *transition = pl_net_edit_node(net, pl_net_at(net, PL_TRANSITION, i)->id);
        if (pl_means_infinite(transition->servers))
            pl_set_text(&transition->servers, NULL);
        switch (transition->timing) {
        case PL_IMMEDIATE:
            if (pl_reads_marking(transition->value))
                pl_notices_add(restated->notices,
                               _("neither DSPN-Tool nor GreatSPN's classic solver takes marking-dependent "
                                 "weights, and the editor opens them only in a project"),
                               transition->name);
            transition->priority = (gint32)MIN((gint64)transition->priority + 1 - lowest, G_MAXINT32);
            pl_set_text(&transition->servers, NULL);
            break;
        case PL_EXPONENTIAL:
            restate_rate(restated, transition, has_input[transition->element.id]);
            break;
        case PL_UNTIMED:
            break;
        case PL_GENERAL:
        case PL_DETERMINISTIC:
            if (transition->age_memory)
                pl_notices_add(restated->notices,
                               _("age memory is dropped: in GreatSPN an interrupted firing restarts"),
                               transition->name);
            if (g_strcmp0(transition->servers, "1") != 0)
                pl_notices_add(restated->notices,
                               transition->timing == PL_GENERAL
                                   ? _("GreatSPN gives a general transition one server only")
                                   : _("GreatSPN gives a deterministic transition one server only"),
                               transition->name);
            pl_notices_add(
                restated->notices,
                transition->timing == PL_GENERAL
                    ? _("GreatSPN's classic solver does not solve general distributions; DSPN-Tool does if "
                        "at most one is enabled at a time, but gives wrong throughputs for them and for "
                        "immediates")
                    : _("GreatSPN's classic solver does not solve fixed delays; DSPN-Tool does if at most "
                        "one is "
                        "enabled at a time, but gives wrong throughputs for them and for immediates"),
                transition->name);
            break;
        }
    }
    if (lowest < 1)
        pl_notices_add(restated->notices, _("priorities are raised to start at 1"), NULL);
}

PlGreatspn *pl_greatspn_new(const PlNet *net, PlFormat format, GError **error)
{
    g_autoptr(PlGreatspn) restated = g_new0(PlGreatspn, 1);
    restated->net = pl_net_copy(net);
    restated->format = format;
    restated->notices = pl_notices_new();
    restated->integers = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    if (!pl_greatspn_restate_densities(restated, net, error) || !restate_arcs(restated, error))
        return NULL;
    restate_timing(restated);
    return pl_greatspn_restate_text(restated, net, error) ? g_steal_pointer(&restated) : NULL;
}

void pl_greatspn_free(PlGreatspn *restated)
{
    pl_net_unref(restated->net);
    pl_notices_free(restated->notices);
    g_hash_table_unref(restated->integers);
    g_free(restated);
}
