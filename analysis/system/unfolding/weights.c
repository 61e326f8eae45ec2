#include "analysis/system/unfolding/weights.h"

#include <glib/gi18n.h>
#include <math.h>

#include "analysis/base/text.h"
#include "analysis/system/system.h"

/* A coefficient such as 0.1 * 30 may miss its whole number by rounding error. */
#define COEFFICIENT_TOLERANCE 1e-9

static void append_name(const PlWeigher *weigher, const PlNode *drawn, guint32 instance, GString *out)
{
    const guint32 index = weigher->copies[drawn->element.id]->first + instance;
    g_autofree char *name =
        pl_expr_quote(((const PlNode *)pl_net_at(weigher->unfolded, drawn->element.kind, index))->name);
    g_string_append(out, name);
}

static gint compare_weights(gconstpointer first, gconstpointer second)
{
    const PlWeight *a = first, *b = second;
    return (a->colour > b->colour) - (a->colour < b->colour);
}

typedef struct {
    PlWeigher *weigher;
    GArray *weights;
    const PlSummand *summand; /* or NULL */
    double coefficient;
    const char *factor;
} Collector;

static void append_factor(PlWeigher *weigher, const PlScalar *formula, gboolean is_condition,
                          const PlBinding *binding, GString *out)
{
    g_string_append(out, out->len > 0 ? " * " : "");
    g_string_append(out, is_condition ? "if(" : "(");
    pl_weigher_spell(weigher, formula, binding, out);
    g_string_append(out, is_condition ? ", 1, 0)" : ")");
}

/* The summand's factor, with what its filter and its place add for one colour. */
static const char *factor_of(const Collector *self, guint32 index, const PlBinding *binding)
{
    const PlSummand *summand = self->summand;
    const gboolean filter_varies = summand && summand->filter && !summand->filter->number;
    if (!summand || (!summand->place && !filter_varies))
        return self->factor;
    g_autoptr(GString) text = g_string_new(self->factor);
    if (filter_varies)
        append_factor(self->weigher, summand->filter, TRUE, binding, text);
    if (summand->place)
        append_name(self->weigher, summand->place, index,
                    g_string_append(text, text->len > 0 ? " * #" : "#"));
    return g_string_chunk_insert(self->weigher->factors, text->str);
}

static gboolean collect(guint32 index, gint32 sign, const PlBinding *binding, gpointer data)
{
    const Collector *self = data;
    const PlScalar *filter = self->summand ? self->summand->filter : NULL;
    if (!filter || !filter->number || pl_scalar_value(filter, binding) != 0) {
        const PlWeight weight = {index, sign * self->coefficient, factor_of(self, index, binding)};
        g_array_append_val(self->weights, weight);
    }
    return --self->weigher->budget >= 0;
}

/* The sum of the weights of one colour, some of which have factors. */
static const char *join_factors(PlWeigher *weigher, const PlWeight *weights, guint count)
{
    g_autoptr(GString) text = g_string_new(NULL);
    gboolean subtracts = FALSE;
    for (guint i = 0; i < count; i++) {
        const double size = fabs(weights[i].weight);
        subtracts = subtracts || weights[i].weight < 0;
        g_string_append(text, weights[i].weight < 0 ? " - " : i > 0 ? " + " : "");
        if (!weights[i].factor || size != 1)
            g_string_append(g_string_append(text, pl_number_exact(size).text),
                            weights[i].factor ? " * " : "");
        g_string_append(text, weights[i].factor ? weights[i].factor : "");
    }
    if (subtracts)
        g_string_append_c(g_string_prepend(text, "max(0, "), ')');
    return g_string_chunk_insert(weigher->factors, text->str);
}

static void merge(PlWeigher *weigher, GArray *weights)
{
    if (weights->len > 1)
        g_array_sort(weights, compare_weights);
    PlWeight *all = (PlWeight *)weights->data;
    guint kept = 0;
    for (guint first = 0, end = 0; first < weights->len; first = end) {
        PlWeight sum = {all[first].colour, 0, NULL};
        gboolean varies = FALSE;
        for (; end < weights->len && all[end].colour == sum.colour; end++) {
            sum.weight += all[end].weight;
            varies = varies || all[end].factor;
        }
        if (varies)
            sum = (PlWeight){sum.colour, 1, join_factors(weigher, all + first, end - first)};
        if (sum.weight > 0)
            all[kept++] = sum;
    }
    g_array_set_size(weights, kept);
}

/* The instances that a hole means. None when a successor leaves its class. */
static GArray *select_instances(PlWeigher *weigher, const PlHole *hole, const PlBinding *binding)
{
    GArray *selected = g_array_new(FALSE, FALSE, sizeof(PlWeight));
    const PlCopies *copies = weigher->copies[hole->node->element.id];
    if (hole->node->element.kind == PL_PLACE) {
        if (!pl_tuple_expand(hole->tuple, binding, collect,
                             &(Collector){weigher, selected, .coefficient = 1}))
            g_array_set_size(selected, 0);
        merge(weigher, selected);
        return selected;
    }
    const guint length = copies->signature.domain.n;
    for (guint32 i = 0; i < copies->count; i++)
        if (copies->bindings->len == 0 ||
            pl_tuple_holds(hole->tuple, &g_array_index(copies->bindings, gint32, (gsize)i * length)))
            g_array_append_vals(selected, &((PlWeight){i, 1, NULL}), 1);
    return selected;
}

static void spell_nodes(const PlHole *hole, const PlBinding *binding, GString *out, gpointer data)
{
    PlWeigher *weigher = data;
    g_autoptr(GArray) selected = select_instances(weigher, hole, binding);
    const guint count = hole->kind == PL_HOLE_CAPACITY ? MIN(selected->len, 1) : selected->len;
    const gboolean is_sum = hole->kind == PL_HOLE_TOKENS || hole->kind == PL_HOLE_THROUGHPUT;
    g_string_append(out, !is_sum || count == 1 ? "" : count == 0 ? "(0" : "(");
    for (guint i = 0; i < count; i++) {
        g_string_append(out, i == 0 ? "" : is_sum ? " + " : ", ");
        g_string_append(out, hole->kind == PL_HOLE_TOKENS ? "#" : is_sum ? "X{" : "");
        append_name(weigher, hole->node, g_array_index(selected, PlWeight, i).colour, out);
        g_string_append(out, hole->kind == PL_HOLE_THROUGHPUT ? "}" : "");
    }
    g_string_append(out, is_sum && count != 1 ? ")" : "");
}

void pl_weigher_spell(PlWeigher *weigher, const PlScalar *formula, const PlBinding *binding, GString *out)
{
    pl_scalar_spell(formula, binding, spell_nodes, weigher, out);
}

/* Multiplies the factors that the binding fixes into the coefficient, and spells the others. */
static gboolean apply_factors(Collector *collector, const PlBinding *binding, GError **error)
{
    const GPtrArray *conditions = collector->summand->conditions,
                    *coefficients = collector->summand->coefficients;
    g_autoptr(GString) text = NULL;
    for (guint i = 0; i < conditions->len + coefficients->len && collector->coefficient != 0; i++) {
        const gboolean is_condition = i < conditions->len;
        const PlScalar *formula =
            is_condition ? conditions->pdata[i] : coefficients->pdata[i - conditions->len];
        if (!formula->number) {
            text = text ? text : g_string_new(NULL);
            append_factor(collector->weigher, formula, is_condition, binding, text);
            continue;
        }
        const double value = pl_scalar_value(formula, binding);
        if (!is_condition &&
            !(fabs(value - round(value)) <= COEFFICIENT_TOLERANCE && value >= 0 && value <= PL_MAX_TOKENS))
            return pl_fail(error, PL_ERROR_INVALID, _("%s is not a whole number from %d to %s"),
                           pl_number_digits(value, 12).text, 0, pl_count(PL_MAX_TOKENS).text);
        collector->coefficient *= is_condition ? value != 0 : round(value);
    }
    collector->factor = text ? g_string_chunk_insert(collector->weigher->factors, text->str) : NULL;
    return TRUE;
}

PlWeighOutcome pl_weigh(PlWeigher *weigher, const GArray *multiset, const PlBinding *binding, GError **error)
{
    g_array_set_size(weigher->weights, 0);
    for (guint i = 0; i < multiset->len; i++) {
        const PlSummand *summand = &g_array_index(multiset, PlSummand, i);
        Collector collector = {weigher, weigher->weights, summand, summand->sign, NULL};
        if (!apply_factors(&collector, binding, error))
            return PL_WEIGH_FAILED;
        if (collector.coefficient != 0 && !pl_tuple_expand(summand->tuple, binding, collect, &collector))
            return PL_WEIGH_STOPPED;
    }
    merge(weigher, weigher->weights);
    return PL_WEIGHED;
}
