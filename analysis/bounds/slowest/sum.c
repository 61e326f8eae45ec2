#include "analysis/bounds/slowest/sum.h"

#include <glib/gi18n.h>
#include <math.h>

#include "analysis/base/text.h"
#include "analysis/bounds/rounding.h"
#include "analysis/system/node-set.h"

/* For display, weights are scaled by up to this much, and shown as whole where they are but for rounding. */
#define MAX_MULTIPLIER 64
#define WHOLE_TOLERANCE 1e-10

PlBottleneck *pl_bottleneck_new(PlBottleneckKind kind)
{
    PlBottleneck *bottleneck = g_new0(PlBottleneck, 1);
    bottleneck->kind = kind;
    bottleneck->upper = kind == PL_BOTTLENECK_STOPS ? 0 : INFINITY;
    bottleneck->demands = g_array_new(FALSE, FALSE, sizeof(PlDemand));
    bottleneck->supplies = g_array_new(FALSE, FALSE, sizeof(PlSupply));
    return bottleneck;
}

void pl_bottleneck_free(PlBottleneck *bottleneck)
{
    if (!bottleneck)
        return;
    pl_witness_clear(&bottleneck->where);
    g_array_unref(bottleneck->demands);
    g_array_unref(bottleneck->supplies);
    g_free(bottleneck);
}

void pl_bottleneck_add_demand(PlBottleneck *bottleneck, PlDemand demand)
{
    if (demand.weight * demand.visits * demand.time > 0)
        g_array_append_val(bottleneck->demands, demand);
}

void pl_bottleneck_add_supply(PlBottleneck *bottleneck, PlSupply supply)
{
    g_array_append_val(bottleneck->supplies, supply);
}

static int compare_demands(gconstpointer first, gconstpointer second)
{
    const PlDemand *a = first, *b = second;
    return (a->transition > b->transition) - (a->transition < b->transition);
}

static int compare_supplies(gconstpointer first, gconstpointer second)
{
    const PlSupply *a = first, *b = second;
    return a->kind != b->kind ? (int)a->kind - (int)b->kind : (a->node > b->node) - (a->node < b->node);
}

static void merge_demands(GArray *demands)
{
    g_array_sort(demands, compare_demands);
    PlDemand *all = (PlDemand *)demands->data;
    guint kept = 0;
    for (guint i = 0; i < demands->len; i++)
        if (kept > 0 && all[kept - 1].transition == all[i].transition)
            all[kept - 1].weight += all[i].weight;
        else
            all[kept++] = all[i];
    g_array_set_size(demands, kept);
}

static void merge_supplies(GArray *supplies)
{
    g_array_sort(supplies, compare_supplies);
    PlSupply *all = (PlSupply *)supplies->data;
    guint kept = 0;
    for (guint i = 0; i < supplies->len; i++)
        if (kept > 0 && compare_supplies(&all[kept - 1], &all[i]) == 0)
            all[kept - 1].weight += all[i].weight;
        else
            all[kept++] = all[i];
    g_array_set_size(supplies, kept);
}

static gboolean nearly_whole(double value)
{
    return fabs(value - round(value)) <= WHOLE_TOLERANCE * value;
}

static double snap_to_whole(double value)
{
    return nearly_whole(value) ? round(value) : value;
}

/* The least factor that makes the weights whole, or else the one that makes the smallest 1. */
static double choose_scale(const GArray *supplies)
{
    double smallest = INFINITY;
    for (guint i = 0; i < supplies->len; i++)
        smallest = fmin(smallest, g_array_index(supplies, PlSupply, i).weight);
    for (guint multiplier = 1; multiplier <= MAX_MULTIPLIER; multiplier++) {
        guint i = 0;
        while (i < supplies->len &&
               nearly_whole(g_array_index(supplies, PlSupply, i).weight * multiplier / smallest))
            i++;
        if (i == supplies->len)
            return multiplier / smallest;
    }
    return 1 / smallest;
}

/* Supply over demand, from the weights as they were given. */
static double proven_quotient(const PlBottleneck *bottleneck)
{
    double supply = 0, demand = 0;
    for (guint i = 0; i < bottleneck->supplies->len; i++) {
        const PlSupply *term = &g_array_index(bottleneck->supplies, PlSupply, i);
        supply += term->weight * term->amount;
    }
    for (guint i = 0; i < bottleneck->demands->len; i++) {
        const PlDemand *term = &g_array_index(bottleneck->demands, PlDemand, i);
        demand += term->weight * term->visits * term->time;
    }
    return pl_above(supply / fmin(demand, DBL_MAX),
                    PL_VISITS_ERROR + pl_sum_error(MAX(bottleneck->supplies->len, bottleneck->demands->len)));
}

void pl_bottleneck_finish(PlBottleneck *bottleneck, const PlSystem *system)
{
    bottleneck->upper = proven_quotient(bottleneck);
    merge_demands(bottleneck->demands);
    merge_supplies(bottleneck->supplies);
    const double scale = choose_scale(bottleneck->supplies);
    for (guint i = 0; i < bottleneck->demands->len; i++) {
        PlDemand *demand = &g_array_index(bottleneck->demands, PlDemand, i);
        demand->weight = snap_to_whole(demand->weight * scale);
        bottleneck->demand += demand->weight * demand->visits * demand->time;
    }
    g_auto(PlNodes) busy = {0};
    PlWitness *where = &bottleneck->where;
    for (guint i = 0; i < bottleneck->supplies->len; i++) {
        PlSupply *supply = &g_array_index(bottleneck->supplies, PlSupply, i);
        supply->weight = snap_to_whole(supply->weight * scale);
        bottleneck->supply += supply->weight * supply->amount;
        if (supply->kind == PL_SUPPLY_SERVERS)
            pl_nodes_add(&busy, supply->node);
        else
            pl_nodes_add(&where->places, supply->node);
    }
    pl_nodes_sort(&where->places);
    g_auto(PlNodes) around = pl_nodes_next_to(system, where->places);
    where->transitions = pl_nodes_union(around, busy);
    bottleneck->kind = where->places.n > 0 ? PL_BOTTLENECK_SUBNET : PL_BOTTLENECK_SERVERS;
}

gboolean pl_bottleneck_same(const PlBottleneck *a, const PlBottleneck *b)
{
    if (a->kind != b->kind || a->supplies->len != b->supplies->len)
        return FALSE;
    for (guint i = 0; i < a->supplies->len; i++)
        if (compare_supplies(&g_array_index(a->supplies, PlSupply, i),
                             &g_array_index(b->supplies, PlSupply, i)))
            return FALSE;
    return TRUE;
}

/* Appends a product, without its leading factors of 1, as one more term of a sum. */
static void append_term(GPtrArray *terms, double first, double second, double last)
{
    GString *term = g_string_new(NULL);
    for (guint i = 0; i < 2; i++) {
        const PlNumber factor = pl_number(i == 0 ? first : second);
        if (!g_str_equal(factor.text, "1"))
            g_string_append_printf(term, "%s×", factor.text);
    }
    g_string_append(term, pl_number(last).text);
    g_ptr_array_add(terms, g_string_free(term, FALSE));
}

static void append_sum(GString *text, const GPtrArray *terms, guint most, gboolean is_divisor)
{
    const gboolean brackets = terms->len > 1 || (is_divisor && terms->len && strstr(terms->pdata[0], "×"));
    g_string_append(text, brackets ? "(" : "");
    for (guint i = 0; i < MIN(terms->len, most); i++)
        g_string_append_printf(text, "%s%s", i > 0 ? " + " : "", (const char *)terms->pdata[i]);
    g_string_append(text, terms->len > most ? " + …" : "");
    g_string_append(text, brackets ? ")" : "");
}

char *pl_bottleneck_sum(const PlBottleneck *bottleneck, guint most)
{
    g_autoptr(GPtrArray) above = g_ptr_array_new_with_free_func(g_free);
    g_autoptr(GPtrArray) below = g_ptr_array_new_with_free_func(g_free);
    for (guint i = 0; i < bottleneck->demands->len && above->len <= most; i++) {
        const PlDemand *demand = &g_array_index(bottleneck->demands, PlDemand, i);
        append_term(above, demand->weight, demand->visits, demand->time);
    }
    for (guint i = 0; i < bottleneck->supplies->len && below->len <= most; i++) {
        const PlSupply *supply = &g_array_index(bottleneck->supplies, PlSupply, i);
        if (supply->amount > 0)
            append_term(below, supply->weight, 1, supply->amount);
    }
    GString *text = g_string_new(NULL);
    append_sum(text, above, most, FALSE);
    g_string_append(text, " / ");
    append_sum(text, below, most, TRUE);
    return g_string_free(text, FALSE);
}

gboolean pl_bottleneck_is_a_rate(const PlSystem *system, const PlBottleneck *bottleneck)
{
    const PlNodes busy = bottleneck->where.transitions;
    for (guint i = 0; i < busy.n; i++)
        if (system->transitions[busy.at[i]].inputs.n > 0 && !system->transitions[busy.at[i]].rate_expr)
            return FALSE;
    return bottleneck->kind == PL_BOTTLENECK_SERVERS;
}

char *pl_bottleneck_name(const PlSystem *system, const PlBottleneck *bottleneck)
{
    if (bottleneck->kind != PL_BOTTLENECK_SERVERS)
        return pl_nodes_names(system, PL_PLACE, bottleneck->where.places);
    g_autofree char *names = pl_nodes_names(system, PL_TRANSITION, bottleneck->where.transitions);
    if (pl_bottleneck_is_a_rate(system, bottleneck))
        return g_strdup_printf(ngettext("the rate of %s", "the rates of %s", bottleneck->where.transitions.n),
                               names);
    return g_strdup_printf(
        ngettext("the server of %s", "the servers of %s", (gulong)fmin(bottleneck->supply, G_MAXINT32)),
        names);
}

gboolean pl_bottleneck_ties(const PlBottleneck *bottleneck, double upper)
{
    return fabs(upper - bottleneck->upper) <= PL_BOUND_TIE * bottleneck->upper;
}

char *pl_bottleneck_slack(const PlBottleneck *bottleneck, double upper, gboolean as_cycle_time)
{
    const double percent = 100 * (upper / bottleneck->upper - 1);
    if (!isfinite(percent) || pl_bottleneck_ties(bottleneck, upper))
        return g_strdup(isfinite(percent) ? "0%" : "");
    if (as_cycle_time) {
        const double fall = 100 * (1 - bottleneck->upper / upper);
        return g_strdup_printf("−%s%%", pl_number_digits(fall, fall < 99 ? 2 : 6).text);
    }
    return g_strdup_printf(
        "+%s%%", (percent < 100 ? pl_number_digits(percent, 2) : pl_number_digits(round(percent), 6)).text);
}
