#include "analysis/study/advice/candidates.h"

#include <glib/gi18n.h>
#include <math.h>

#include "analysis/bounds/overload.h"
#include "analysis/net/edit.h"
#include "analysis/structure/semiflows/semiflows.h"
#include "analysis/system/timing.h"

#define MAX_TERMS 4 /* of an invariant in a sentence */

/* The tokens of a P-semiflow whose weights are all 1, or -1 for any other. */
static gint64 tokens_of(PlSemiflow semiflow, const PlSystem *system)
{
    gint64 tokens = 0;
    for (guint i = 0; i < semiflow.n; i++) {
        if (pl_integer_to_double(semiflow.at[i].weight) != 1)
            return -1;
        tokens += system->marking[semiflow.at[i].node];
    }
    return tokens;
}

/* By place, the most tokens that such semiflows and the capacities allow. */
static double *token_limits(const PlSystem *system, const PlSemiflows *semiflows)
{
    double *limits = g_new(double, system->n_places + 1);
    for (guint p = 0; p < system->n_places; p++)
        limits[p] = system->places[p].capacity;
    for (guint s = 0; semiflows && s < semiflows->n; s++) {
        const PlSemiflow semiflow = semiflows->at[s];
        const gint64 tokens = tokens_of(semiflow, system);
        for (guint i = 0; tokens >= 0 && i < semiflow.n; i++)
            limits[semiflow.at[i].node] = fmin(limits[semiflow.at[i].node], (double)tokens);
    }
    return limits;
}

static gboolean can_lack_servers(const PlTransition *transition, const double *limits)
{
    for (guint i = 0; i < transition->inputs.n; i++)
        if (limits[transition->inputs.at[i].node] <= transition->servers)
            return FALSE;
    return transition->servers != PL_INFINITE;
}

/* Whether a parameter stands for the attribute: nothing else reads it, or a measure does, which would not
 * follow a change of the attribute alone. */
static gboolean is_parameter(const PlNet *net, const char *attribute)
{
    const PlDefinition *parameter = attribute ? pl_net_find_parameter(net, attribute) : NULL;
    for (guint m = 0; parameter && m < pl_net_count(net, PL_MEASURE); m++)
        if (pl_mentions_parameter(pl_net_measure_at(net, m)->expression, parameter->name))
            return TRUE;
    return pl_net_private_parameter(net, attribute) != NULL;
}

static void add(GArray *candidates, PlNetChangeKind kind, PlId id)
{
    const PlNetChange change = {kind, id};
    g_array_append_val(candidates, change);
}

static void add_for_place(GArray *candidates, const PlNet *net, const PlSystem *system, const PlNode *node)
{
    const PlInstances instances = pl_instances(system, PL_PLACE, node->element.id);
    gboolean has_tokens = FALSE, has_capacity = FALSE;
    for (guint i = 0; i < instances.n; i++) {
        const PlPlace *place = &system->places[instances.at[i]];
        has_tokens |= place->tokens > 0 && place->tokens < place->capacity;
        has_capacity |= place->capacity != PL_INFINITE;
    }
    if (has_tokens && !is_parameter(net, node->tokens))
        add(candidates, PL_NET_CHANGE_TOKEN, node->element.id);
    if (has_capacity && !is_parameter(net, node->capacity))
        add(candidates, PL_NET_CHANGE_CAPACITY, node->element.id);
}

static void add_for_transition(GArray *candidates, const PlNet *net, const PlSystem *system,
                               const PlNode *node, const double *limits)
{
    if (!pl_timing_info(node->timing)->timed)
        return;
    const PlInstances instances = pl_instances(system, PL_TRANSITION, node->element.id);
    gboolean lacks_servers = FALSE;
    for (guint i = 0; i < instances.n; i++)
        lacks_servers |= can_lack_servers(&system->transitions[instances.at[i]], limits);
    if (lacks_servers && !is_parameter(net, node->servers))
        add(candidates, PL_NET_CHANGE_SERVER, node->element.id);
    add(candidates, PL_NET_CHANGE_FASTER, node->element.id);
    add(candidates, PL_NET_CHANGE_SLOWER, node->element.id);
}

/* Adding one is out of scale for a fraction, and the changes of speed cover the value of a single transition.
 */
static gboolean is_worth_raising(const PlNet *net, const PlDefinition *parameter)
{
    double value;
    if (!parameter->expression || !pl_net_evaluate(net, parameter->expression, &value, NULL) ||
        (value < 1 && value != 0) || !pl_net_uses_parameter(net, parameter->name))
        return FALSE;
    for (guint t = 0; t < pl_net_count(net, PL_TRANSITION); t++) {
        const PlNode *node = pl_net_transition_at(net, t);
        if (pl_timing_info(node->timing)->timed && g_strcmp0(node->value, parameter->name) == 0)
            return pl_net_private_parameter(net, node->value) == NULL;
    }
    return TRUE;
}

GArray *pl_candidates(const PlNet *net, const PlSystem *system, PlJob *job, GError **error)
{
    g_autoptr(GArray) candidates = g_array_new(FALSE, FALSE, sizeof(PlNetChange));
    g_autofree double *limits = token_limits(system, pl_few_semiflows(system, PL_PLACE, job, NULL));
    for (guint i = 0; i < pl_net_count(net, PL_PARAMETER) && pl_job_continues(job, NULL); i++)
        if (is_worth_raising(net, pl_net_parameter_at(net, i)))
            add(candidates, PL_NET_CHANGE_PARAMETER, pl_net_parameter_at(net, i)->element.id);
    for (guint i = 0; i < pl_net_n_nodes(net) && pl_job_continues(job, NULL); i++) {
        const PlNode *node = pl_net_node_at(net, i);
        if (node->element.kind == PL_PLACE)
            add_for_place(candidates, net, system, node);
        else
            add_for_transition(candidates, net, system, node, limits);
    }
    return pl_job_continues(job, error) ? g_steal_pointer(&candidates) : NULL;
}

/* Screening. */

static double blame_of_row(const PlSystem *system, PlRow row, const PlFigure *const *by_id)
{
    double sum = 0;
    for (guint i = 0; i < row.n; i++) {
        const PlFigure *elasticity = by_id[pl_origin(system, PL_TRANSITION, row.at[i].node).id];
        sum += elasticity ? fabs(elasticity->value) : 0;
    }
    return sum;
}

/* By drawn id, the elasticities of the transitions that a token of a place passes through, for each token
 * that shares them; or those of the place's neighbours, if they are more. */
static double *promise_of_places(const PlNet *net, const PlSystem *system, const PlFigure *const *by_id,
                                 PlJob *job)
{
    double *promise = g_new0(double, pl_net_id_limit(net));
    const PlSemiflows *semiflows = pl_few_semiflows(system, PL_PLACE, job, NULL);
    for (guint s = 0; semiflows && s < semiflows->n; s++) {
        const PlSemiflow semiflow = semiflows->at[s];
        double blame = 0, tokens = 0;
        for (guint i = 0; i < semiflow.n; i++) {
            blame += blame_of_row(system, system->places[semiflow.at[i].node].consumers, by_id);
            tokens += system->marking[semiflow.at[i].node];
        }
        for (guint i = 0; i < semiflow.n; i++) {
            const PlId id = pl_origin(system, PL_PLACE, semiflow.at[i].node).id;
            promise[id] = fmax(promise[id], blame / fmax(tokens, 1));
        }
    }
    for (guint p = 0; p < system->n_places; p++) {
        const PlPlace *place = &system->places[p];
        const PlId id = pl_origin(system, PL_PLACE, p).id;
        promise[id] = fmax(promise[id], blame_of_row(system, place->consumers, by_id) +
                                            blame_of_row(system, place->producers, by_id));
    }
    return promise;
}

typedef struct {
    PlNetChange change;
    double promise;
    gboolean hurts;
} Screened;

static Screened screen(PlNetChange change, const PlFigure *elasticity, const double *of_places, double sign)
{
    if (change.kind == PL_NET_CHANGE_TOKEN || change.kind == PL_NET_CHANGE_CAPACITY)
        return (Screened){change, of_places[change.id], FALSE};
    if (change.kind == PL_NET_CHANGE_PARAMETER)
        return (Screened){change, INFINITY, FALSE};
    if (!elasticity)
        return (Screened){change, 0, FALSE};
    const double way = change.kind == PL_NET_CHANGE_SLOWER ? -sign : sign;
    return (Screened){change, way * elasticity->value,
                      fmax(way * elasticity->low, way * elasticity->high) < 0};
}

static gint by_promise(gconstpointer left, gconstpointer right)
{
    const Screened *a = left, *b = right;
    return a->hurts != b->hurts ? a->hurts - b->hurts : (a->promise < b->promise) - (a->promise > b->promise);
}

void pl_candidates_screen(GArray *candidates, const PlNet *net, const PlSystem *system,
                          const PlSensitivity *sensitivity, double sign, guint least, PlJob *job)
{
    g_autofree const PlFigure **by_id = g_new0(const PlFigure *, pl_net_id_limit(net));
    for (guint i = 0; i < sensitivity->n_elasticities; i++) {
        const PlElasticity *each = &sensitivity->elasticities[i];
        if (each->timed && isfinite(each->elasticity.value))
            by_id[each->transition] = &each->elasticity;
    }
    g_autofree double *of_places = promise_of_places(net, system, by_id, job);
    g_autoptr(GArray) all = g_array_new(FALSE, FALSE, sizeof(Screened));
    for (guint i = 0; i < candidates->len; i++) {
        const PlNetChange change = g_array_index(candidates, PlNetChange, i);
        const Screened screened = screen(change, by_id[change.id], of_places, sign);
        g_array_append_val(all, screened);
    }
    g_array_sort(all, by_promise);
    g_array_set_size(candidates, 0);
    for (guint i = 0; i < all->len; i++)
        if (i < least || !g_array_index(all, Screened, i).hurts)
            g_array_append_val(candidates, g_array_index(all, Screened, i).change);
}

/* Caveats. */

const char *pl_caveat_name(PlCaveat caveat)
{
    return caveat == PL_CAVEAT_SECOND_TOKEN ? "second-token"
           : caveat == PL_CAVEAT_OVERLOAD   ? "overload"
                                            : NULL;
}

/* The structure cannot tell a mutex or a machine's state from a pool of one, so the sentence names all three.
 */
static char *describe_second_token(const PlSystem *system, const PlSystem *changed, PlJob *job)
{
    const PlSemiflows *semiflows =
        changed->n_places == system->n_places ? pl_few_semiflows(system, PL_PLACE, job, NULL) : NULL;
    const PlSemiflow *shortest = NULL;
    for (guint s = 0; semiflows && s < semiflows->n; s++) {
        const PlSemiflow *each = &semiflows->at[s];
        if (tokens_of(*each, system) == 1 && tokens_of(*each, changed) > 1 &&
            (!shortest || each->n < shortest->n))
            shortest = each;
    }
    if (!shortest)
        return NULL;
    g_autofree char *invariant = pl_semiflow_describe(system, PL_PLACE, *shortest, MAX_TERMS);
    return g_strdup_printf(
        _("Breaks %s: right for a second unit of a resource, wrong for a mutex or a machine's state."),
        invariant);
}

static gboolean is_overloaded(const GArray *overloads, guint32 place)
{
    for (guint i = 0; i < overloads->len; i++)
        if (g_array_index(overloads, PlOverload, i).place == place)
            return TRUE;
    return FALSE;
}

static char *describe_overload(const PlSystem *system, const PlSystem *changed, PlJob *job)
{
    const GArray *before = pl_overloads(system, job, NULL);
    const GArray *after = before ? pl_overloads(changed, job, NULL) : NULL;
    for (guint i = 0; after && i < after->len; i++) {
        const guint32 place = g_array_index(after, PlOverload, i).place;
        if (!is_overloaded(before, place))
            return g_strdup_printf(_("Then %s grows without limit."), changed->places[place].name);
    }
    return NULL;
}

PlCaveat pl_find_caveat(const PlSystem *system, const PlNet *changed, char **text, PlJob *job)
{
    g_autoptr(PlSystem) after = pl_system_compile(changed, system, NULL);
    *text = after ? describe_overload(system, after, job) : NULL;
    if (*text)
        return PL_CAVEAT_OVERLOAD;
    *text = after ? describe_second_token(system, after, job) : NULL;
    return *text ? PL_CAVEAT_SECOND_TOKEN : PL_CAVEAT_NONE;
}
