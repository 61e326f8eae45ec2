/* First every node's instances are counted, so that a net past the limit is refused before anything is built.
 */
#include "analysis/system/unfolding/unfolding.h"

#include <glib/gi18n.h>
#include <string.h>

#include "analysis/base/text.h"
#include "analysis/system/unfolding/weights.h"

static const PlAttribute TIMING[] = {PL_ATTRIBUTE_VALUE, PL_ATTRIBUTE_SERVERS, PL_ATTRIBUTE_ARGUMENT_1,
                                     PL_ATTRIBUTE_ARGUMENT_2, PL_ATTRIBUTE_ARGUMENT_3};

/* An arc of the instance being made, whose weight is an expression. */
typedef struct {
    const PlArc *drawn;
    guint32 place;
    const char *weight;
} TextArc;

typedef struct {
    const PlNet *net;
    PlNames names;
    PlColours colours;
    PlWeigher weigher;
    PlUnfolding *out;
    GHashTable *taken; /* the names of nodes */
    GArray *text_arcs;
    GString *text;
    guint n_nodes;
    gint64 trials;
    GError **error;
} Unfolder;

static void unfolder_clear(Unfolder *self)
{
    for (PlId id = 0; id < pl_net_id_limit(self->net); id++) {
        PlCopies *copies = self->weigher.copies[id];
        if (copies) {
            g_clear_pointer(&copies->bindings, g_array_unref);
            pl_parsed_clear(&copies->guard);
        }
        g_free(copies);
    }
    g_free(self->weigher.copies);
    g_array_unref(self->weigher.weights);
    g_string_chunk_free(self->weigher.factors);
    g_hash_table_unref(self->taken);
    g_array_unref(self->text_arcs);
    g_string_free(self->text, TRUE);
    pl_colours_clear(&self->colours);
    pl_names_clear(&self->names);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Unfolder, unfolder_clear)

/* `format` has the element's name and the limit. */
#define REFUSE(self, culprit, format, name, limit)                                                           \
    (pl_fail_because((self)->error, PL_ERROR_LIMIT, "unfolding-too-large", format, name,                     \
                     pl_count(limit).text),                                                                  \
     pl_error_blame((self)->error, (culprit)->id), pl_error_set_line((self)->error, (culprit)->line), FALSE)

static gboolean within_arc_limit(const Unfolder *self, const PlElement *element, const char *name)
{
    return self->weigher.budget >= 0 ||
           REFUSE(self, element,
                  _("“%s” takes the unfolded net past the limit of %s arcs; use smaller classes"), name,
                  PL_MAX_UNFOLDED_ARCS);
}

static gboolean count_instances(Unfolder *self, const PlNode *node)
{
    PlCopies *copies = self->weigher.copies[node->element.id] = g_new0(PlCopies, 1);
    if (!pl_parse_signature(&self->colours, node, &copies->signature, self->error))
        return FALSE;
    const guint room = PL_MAX_UNFOLDED_NODES - MIN(self->n_nodes, PL_MAX_UNFOLDED_NODES);
    PlBindingsOutcome outcome = PL_BINDINGS_TOO_MANY;
    if (node->element.kind == PL_TRANSITION) {
        if (!pl_parse_attribute(&self->colours, &node->element, PL_ATTRIBUTE_GUARD, &copies->signature,
                                &copies->guard, self->error))
            return FALSE;
        copies->bindings = g_array_new(FALSE, FALSE, sizeof(gint32));
        outcome = pl_bindings_list(&copies->signature, &copies->guard.guard, room, &self->trials,
                                   copies->bindings, &copies->count);
    } else if (pl_domain_size(&copies->signature.domain) <= room) {
        outcome = PL_BINDINGS_LISTED;
        copies->count = (guint)pl_domain_size(&copies->signature.domain);
    }
    self->n_nodes += copies->count;
    if (outcome == PL_BINDINGS_TOO_SLOW)
        return REFUSE(self, &node->element,
                      _("the guard of “%s” takes more than %s trials to solve; use smaller classes, or "
                        "equations such as y == x++"),
                      node->name, PL_MAX_GUARD_TRIALS);
    return outcome == PL_BINDINGS_LISTED ||
           REFUSE(self, &node->element,
                  _("“%s” takes the unfolded net past the limit of %s nodes; use smaller classes"),
                  node->name, PL_MAX_UNFOLDED_NODES);
}

static PlElement *add_copy(Unfolder *self, const PlElement *model)
{
    PlElement *copy = pl_net_add_copy(self->out->net, model);
    g_array_append_val(self->out->drawn, model->id);
    return copy;
}

static const char *label_of(Unfolder *self, const PlNode *drawn, const gint32 *colours)
{
    const PlVariables *signature = &self->weigher.copies[drawn->element.id]->signature;
    g_string_truncate(self->text, 0);
    for (guint i = 0; i < signature->domain.n; i++) {
        g_string_append(self->text, i > 0 ? ", " : "");
        if (drawn->element.kind == PL_TRANSITION)
            g_string_append_c(g_string_append(self->text, signature->names[i]), '=');
        pl_class_append_colour(signature->domain.at[i], colours[i], self->text);
    }
    return g_string_chunk_insert(self->out->labels, self->text->str);
}

/* `colours` is NULL for an instance that has none. */
static PlNode *add_instance(Unfolder *self, const PlNode *drawn, guint32 instance, const gint32 *colours)
{
    const PlDomain *domain = &self->weigher.copies[drawn->element.id]->signature.domain;
    PlNode *node = (PlNode *)add_copy(self, &drawn->element);
    PlUnfoldedNode origin = {drawn->element.id, instance, NULL};
    pl_set_text(&node->domain, NULL);
    if (colours && domain->n > 0) {
        origin.label = label_of(self, drawn, colours);
        g_string_assign(self->text, drawn->name);
        for (guint i = 0; i < domain->n; i++)
            pl_class_append_colour(domain->at[i], colours[i], g_string_append_c(self->text, '_'));
        while (g_hash_table_contains(self->taken, self->text->str))
            g_string_append_c(self->text, '_');
        pl_set_text(&node->name, self->text->str);
        g_hash_table_add(self->taken, node->name);
    }
    g_array_append_val(self->out->nodes[drawn->element.kind], origin);
    return node;
}

/* An attribute that is no formula stays as it is written. */
static void fill(Unfolder *self, PlId id, PlAttribute attribute, const PlScalar *formula,
                 const PlBinding *binding)
{
    if (!formula || formula->holes->len == 0)
        return;
    pl_weigher_spell(&self->weigher, formula, binding, g_string_truncate(self->text, 0));
    pl_net_put_attribute(self->out->net, id, attribute, self->text->str);
}

static void add_places(Unfolder *self, const PlNode *drawn)
{
    PlCopies *copies = self->weigher.copies[drawn->element.id];
    copies->first = pl_net_count(self->out->net, PL_PLACE);
    for (guint32 i = 0; i < copies->count; i++) {
        gint32 colours[PL_MAX_ARITY];
        pl_domain_tuple(&copies->signature.domain, i, colours);
        add_instance(self, drawn, i, colours);
    }
}

static PlId place_id(const Unfolder *self, guint32 index)
{
    return pl_net_at(self->out->net, PL_PLACE, index)->id;
}

static gboolean mark_places(Unfolder *self, const PlNode *drawn)
{
    const PlCopies *copies = self->weigher.copies[drawn->element.id];
    const PlElement *element = &drawn->element;
    g_auto(PlParsed) tokens = {0}, capacity = {0};
    if (!pl_parse_attribute(&self->colours, element, PL_ATTRIBUTE_TOKENS, &copies->signature, &tokens,
                            self->error) ||
        !pl_parse_attribute(&self->colours, element, PL_ATTRIBUTE_CAPACITY, &copies->signature, &capacity,
                            self->error))
        return FALSE;
    PlBinding binding = {0};
    for (guint32 i = 0; i < copies->count; i++) {
        const PlId id = place_id(self, copies->first + i);
        pl_domain_tuple(&copies->signature.domain, i, binding.at + PL_MAX_ARITY);
        fill(self, id, PL_ATTRIBUTE_TOKENS, tokens.number, &binding);
        fill(self, id, PL_ATTRIBUTE_CAPACITY, capacity.number, &binding);
        if (tokens.multiset)
            pl_net_put_attribute(self->out->net, id, PL_ATTRIBUTE_TOKENS, NULL);
    }
    if (!tokens.multiset)
        return TRUE;
    const PlWeighOutcome outcome = pl_weigh(&self->weigher, tokens.multiset, &binding, self->error);
    if (!within_arc_limit(self, element, drawn->name))
        return FALSE;
    if (outcome == PL_WEIGH_STOPPED)
        pl_fail(self->error, PL_ERROR_INVALID, _("a successor leaves its class, which is not circular"));
    if (outcome != PL_WEIGHED)
        return pl_blame_attribute(self->error, self->net, element, PL_ATTRIBUTE_TOKENS);
    for (guint i = 0; i < self->weigher.weights->len; i++) {
        const PlWeight *weight = &g_array_index(self->weigher.weights, PlWeight, i);
        pl_net_put_attribute(self->out->net, place_id(self, copies->first + weight->colour),
                             PL_ATTRIBUTE_TOKENS,
                             weight->factor ? weight->factor : pl_number_exact(weight->weight).text);
    }
    return TRUE;
}

/* The arcs that a drawn one gives to the next transition. */
static PlWeighOutcome weigh_arc(Unfolder *self, const PlArc *arc, const PlParsed *parsed,
                                const PlBinding *binding)
{
    PlWeigher *weigher = &self->weigher;
    if (parsed->multiset) {
        const PlWeighOutcome outcome = pl_weigh(weigher, parsed->multiset, binding, self->error);
        if (outcome == PL_WEIGH_FAILED)
            pl_blame_attribute(self->error, self->net, &arc->element, PL_ATTRIBUTE_VALUE);
        if (outcome != PL_WEIGHED)
            return outcome;
    } else {
        PlWeight plain = {0, 1, arc->weight};
        if (parsed->number) {
            pl_weigher_spell(weigher, parsed->number, binding, g_string_truncate(self->text, 0));
            plain.factor = g_string_chunk_insert(weigher->factors, self->text->str);
        }
        g_array_append_vals(g_array_set_size(weigher->weights, 0), &plain, g_strcmp0(plain.factor, "0") != 0);
        weigher->budget--;
    }
    const guint32 first = weigher->copies[arc->place]->first;
    const guint32 transition = pl_net_count(self->out->net, PL_TRANSITION);
    for (guint i = 0; i < weigher->weights->len; i++) {
        PlWeight weight = g_array_index(weigher->weights, PlWeight, i);
        if (weight.weight > PL_MAX_TOKENS) /* the compiler says what is wrong with it */
            weight.factor = g_string_chunk_insert(weigher->factors, pl_number_exact(weight.weight).text);
        if (weight.factor)
            g_array_append_vals(self->text_arcs, &((TextArc){arc, first + weight.colour, weight.factor}), 1);
        else
            g_array_append_vals(
                self->out->arcs,
                &((PlUnfoldedArc){arc->kind, first + weight.colour, transition, (gint32)weight.weight}), 1);
    }
    return PL_WEIGHED;
}

static void fill_guard(Unfolder *self, PlNode *node, const GPtrArray *conjuncts, const PlBinding *binding)
{
    g_string_truncate(self->text, 0);
    for (guint i = 0; i < conjuncts->len; i++) {
        g_string_append(self->text, i > 0 ? " && (" : conjuncts->len > 1 ? "(" : "");
        pl_weigher_spell(&self->weigher, conjuncts->pdata[i], binding, self->text);
        g_string_append(self->text, conjuncts->len > 1 ? ")" : "");
    }
    pl_set_text(&node->guard, self->text->str);
}

/* `parsed` has the attributes of TIMING, then the weights of the arcs. */
static PlWeighOutcome add_transition(Unfolder *self, const PlNode *drawn, const GArray *parsed,
                                     const PlBinding *binding)
{
    const PlCopies *copies = self->weigher.copies[drawn->element.id];
    const GPtrArray *arcs = pl_colours_arcs(&self->colours, drawn->element.id);
    const guint n_arcs = self->out->arcs->len;
    g_array_set_size(self->text_arcs, 0);
    for (guint i = 0; i < arcs->len; i++) {
        const PlWeighOutcome outcome = weigh_arc(
            self, arcs->pdata[i], &g_array_index(parsed, PlParsed, G_N_ELEMENTS(TIMING) + i), binding);
        if (outcome != PL_WEIGHED) {
            g_array_set_size(self->out->arcs, n_arcs);
            return outcome;
        }
    }
    PlNode *node =
        add_instance(self, drawn, pl_net_count(self->out->net, PL_TRANSITION) - copies->first, binding->at);
    for (guint i = 0; i < G_N_ELEMENTS(TIMING); i++)
        fill(self, node->element.id, TIMING[i], g_array_index(parsed, PlParsed, i).number, binding);
    fill_guard(self, node, copies->guard.guard.on_marking, binding);
    for (guint i = 0; i < self->text_arcs->len; i++) {
        const TextArc *arc = &g_array_index(self->text_arcs, TextArc, i);
        pl_net_add_arc(self->out->net, arc->drawn->kind, place_id(self, arc->place), node->element.id)
            ->weight = g_strdup(arc->weight);
        g_array_append_val(self->out->drawn, arc->drawn->element.id);
    }
    return PL_WEIGHED;
}

static GArray *parse_transition(Unfolder *self, const PlNode *drawn)
{
    const GPtrArray *arcs = pl_colours_arcs(&self->colours, drawn->element.id);
    g_autoptr(GArray) parsed = g_array_new(FALSE, TRUE, sizeof(PlParsed));
    g_array_set_clear_func(parsed, (GDestroyNotify)pl_parsed_clear);
    g_array_set_size(parsed, (guint)G_N_ELEMENTS(TIMING) + arcs->len);
    for (guint i = 0; i < parsed->len; i++) {
        const gboolean is_arc = i >= G_N_ELEMENTS(TIMING);
        if (!pl_parse_attribute(
                &self->colours, is_arc ? arcs->pdata[i - G_N_ELEMENTS(TIMING)] : &drawn->element,
                is_arc ? PL_ATTRIBUTE_VALUE : TIMING[i], &self->weigher.copies[drawn->element.id]->signature,
                &g_array_index(parsed, PlParsed, i), self->error))
            return NULL;
    }
    return g_steal_pointer(&parsed);
}

/* So that every drawn transition has a result. */
static void add_dead_instance(Unfolder *self, const PlNode *drawn)
{
    PlNode *node = add_instance(self, drawn, 0, NULL);
    for (guint i = 0; i < G_N_ELEMENTS(TIMING); i++)
        pl_net_put_attribute(self->out->net, node->element.id, TIMING[i], NULL);
    node->timing = node->timing == PL_IMMEDIATE ? PL_IMMEDIATE : PL_EXPONENTIAL;
    pl_set_text(&node->guard, "false");
}

static gboolean add_transitions(Unfolder *self, const PlNode *drawn)
{
    PlCopies *copies = self->weigher.copies[drawn->element.id];
    g_autoptr(GArray) parsed = parse_transition(self, drawn);
    g_autoptr(GArray) listed = copies->bindings;
    const guint length = copies->signature.domain.n;
    copies->bindings = g_array_new(FALSE, FALSE, sizeof(gint32));
    copies->first = pl_net_count(self->out->net, PL_TRANSITION);
    if (!parsed)
        return FALSE;
    PlBinding binding = {0};
    for (guint i = 0; i < copies->count; i++) {
        for (guint v = 0; v < length; v++)
            binding.at[v] = g_array_index(listed, gint32, (gsize)i * length + v);
        const PlWeighOutcome outcome = add_transition(self, drawn, parsed, &binding);
        if (outcome == PL_WEIGH_FAILED || !within_arc_limit(self, &drawn->element, drawn->name))
            return FALSE;
        if (outcome == PL_WEIGHED)
            g_array_append_vals(copies->bindings, binding.at, length);
    }
    if (pl_net_count(self->out->net, PL_TRANSITION) == copies->first)
        add_dead_instance(self, drawn);
    copies->count = pl_net_count(self->out->net, PL_TRANSITION) - copies->first;
    return TRUE;
}

static gboolean add_measure(Unfolder *self, const PlDefinition *measure)
{
    g_auto(PlParsed) parsed = {0};
    if (!pl_parse_attribute(&self->colours, &measure->element, PL_ATTRIBUTE_VALUE, NULL, &parsed,
                            self->error))
        return FALSE;
    fill(self, add_copy(self, &measure->element)->id, PL_ATTRIBUTE_VALUE, parsed.number, &(PlBinding){0});
    return within_arc_limit(self, &measure->element, measure->name);
}

static gboolean unfold(Unfolder *self)
{
    const PlNet *net = self->net;
    for (guint i = 0; i < pl_net_n_nodes(net); i++) {
        const PlNode *node = pl_net_node_at(net, i);
        if (!count_instances(self, node))
            return FALSE;
        g_hash_table_add(self->taken, node->name);
    }
    for (guint i = 0; i < pl_net_count(net, PL_PARAMETER); i++)
        add_copy(self, pl_net_at(net, PL_PARAMETER, i));
    for (guint i = 0; i < pl_net_count(net, PL_PLACE); i++)
        add_places(self, pl_net_place_at(net, i));
    for (guint i = 0; i < pl_net_count(net, PL_PLACE); i++)
        if (!mark_places(self, pl_net_place_at(net, i)))
            return FALSE;
    for (guint i = 0; i < pl_net_count(net, PL_TRANSITION); i++)
        if (!add_transitions(self, pl_net_transition_at(net, i)))
            return FALSE;
    for (guint i = 0; i < pl_net_count(net, PL_MEASURE); i++)
        if (!add_measure(self, pl_net_measure_at(net, i)))
            return FALSE;
    return TRUE;
}

PlUnfolding *pl_unfold(const PlNet *net, GError **error)
{
    enum { CHUNK_SIZE = 4096 };
    g_autoptr(PlUnfolding) out = g_new(PlUnfolding, 1);
    *out = (PlUnfolding){pl_net_new(),
                         g_array_new(FALSE, FALSE, sizeof(PlUnfoldedArc)),
                         {g_array_new(FALSE, FALSE, sizeof(PlUnfoldedNode)),
                          g_array_new(FALSE, FALSE, sizeof(PlUnfoldedNode))},
                         g_array_set_size(g_array_new(FALSE, TRUE, sizeof(PlId)), 1),
                         g_string_chunk_new(CHUNK_SIZE)};
    pl_net_set_name(out->net, pl_net_name(net));
    g_auto(Unfolder) self = {.net = net,
                             .names = {.net = net},
                             .weigher = {out->net, g_new0(PlCopies *, pl_net_id_limit(net)),
                                         PL_MAX_UNFOLDED_ARCS, g_array_new(FALSE, FALSE, sizeof(PlWeight)),
                                         g_string_chunk_new(CHUNK_SIZE)},
                             .out = out,
                             .taken = g_hash_table_new(g_str_hash, g_str_equal),
                             .text_arcs = g_array_new(FALSE, FALSE, sizeof(TextArc)),
                             .text = g_string_new(NULL),
                             .trials = PL_MAX_GUARD_TRIALS,
                             .error = error};
    self.colours.names = &self.names;
    return unfold(&self) ? g_steal_pointer(&out) : NULL;
}

void pl_unfolding_free(PlUnfolding *unfolding)
{
    pl_net_unref(unfolding->net);
    g_array_unref(unfolding->arcs);
    g_array_unref(unfolding->nodes[PL_PLACE]);
    g_array_unref(unfolding->nodes[PL_TRANSITION]);
    g_array_unref(unfolding->drawn);
    g_string_chunk_free(unfolding->labels);
    g_free(unfolding);
}
