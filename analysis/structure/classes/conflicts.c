#include "analysis/structure/classes/conflicts.h"

#include <glib/gi18n.h>

#include "analysis/base/counting-sort.h"
#include "analysis/system/features.h"
#include "analysis/system/timing.h"

/* The next entry of a transition's change that adds to a place with a capacity, or NULL. */
static const PlEntry *next_limited_gain(const PlSystem *system, PlRow change, guint *position)
{
    while (*position < change.n) {
        const PlEntry *entry = &change.at[(*position)++];
        if (entry->weight > 0 && system->places[entry->node].capacity != PL_INFINITE)
            return entry;
    }
    return NULL;
}

static gboolean same_limited_gains(const PlSystem *system, PlRow a, PlRow b)
{
    for (guint i = 0, j = 0;;) {
        const PlEntry *x = next_limited_gain(system, a, &i), *y = next_limited_gain(system, b, &j);
        if (!x || !y)
            return !x && !y;
        if (x->node != y->node || x->weight != y->weight)
            return FALSE;
    }
}

static gboolean has_fixed_share(const PlTransition *transition)
{
    return pl_transition_uses_only(transition, PL_FEATURES_GSPN_TIMINGS | PL_FEATURES_CONDITIONS);
}

/* For two transitions with the same inputs. */
static gboolean are_enabled_together(const PlSystem *system, const PlTransition *a, const PlTransition *b)
{
    return a->timing == b->timing && a->priority == b->priority && a->servers == b->servers &&
           pl_row_equal(a->inhibitors, b->inhibitors) && pl_expr_equal(a->guard, b->guard) &&
           same_limited_gains(system, a->change, b->change);
}

static guint hash_row(guint hash, PlRow row)
{
    for (guint i = 0; i < row.n; i++)
        hash = (hash * 1000003U + row.at[i].node) * 31U + (guint)row.at[i].weight;
    return hash;
}

/* By transition, the number of its set. */
static guint32 *number_sets(const PlSystem *system, gboolean timed, guint *n_sets)
{
    const guint n = system->n_transitions, n_slots = 2 * n + 1;
    g_autofree guint32 *slots = g_new0(guint32, n_slots); /* an open hash table of first members, from 1 */
    guint32 *set_of = g_new(guint32, n);
    *n_sets = 0;
    for (guint32 t = 0; t < n; t++) {
        const PlTransition *transition = &system->transitions[t];
        if (timed ? !has_fixed_share(transition) : transition->inputs.n == 0) {
            set_of[t] = (*n_sets)++;
            continue;
        }
        guint hash = hash_row(0, transition->inputs);
        if (timed)
            hash = hash_row(hash, transition->inhibitors);
        guint slot = hash * 2654435761U % n_slots;
        for (; slots[slot]; slot = (slot + 1) % n_slots) {
            const PlTransition *other = &system->transitions[slots[slot] - 1];
            if (pl_row_equal(transition->inputs, other->inputs) &&
                (!timed || are_enabled_together(system, transition, other)))
                break;
        }
        set_of[t] = slots[slot] ? set_of[slots[slot] - 1] : (*n_sets)++;
        if (!slots[slot])
            slots[slot] = t + 1;
    }
    return set_of;
}

static void set_shares(const PlSystem *system, PlConflicts *conflicts, guint32 set, gboolean timed)
{
    const guint32 *members = &conflicts->members[conflicts->first[set]];
    const guint size = pl_conflict_size(conflicts, set);
    long double sum = 0;
    for (guint i = 0; i < size; i++)
        sum += system->transitions[members[i]].rate;
    for (guint i = 0; i < size; i++)
        conflicts->share[members[i]] =
            timed && size > 1 ? (double)(system->transitions[members[i]].rate / sum) : 1.0 / size;
}

static gpointer find_conflicts(const PlSystem *system, guint64 argument, G_GNUC_UNUSED PlJob *job,
                               G_GNUC_UNUSED GError **error)
{
    const gboolean timed = argument != 0;
    const guint n = system->n_transitions;
    PlConflicts *conflicts = g_new(PlConflicts, 1);
    conflicts->set_of = number_sets(system, timed, &conflicts->n_sets);

    conflicts->first = g_new(guint32, conflicts->n_sets + 1);
    conflicts->members = g_new(guint32, n);
    pl_counting_sort(conflicts->set_of, sizeof(guint32), n, conflicts->n_sets, conflicts->first,
                     conflicts->members);

    conflicts->share = g_new(double, n);
    for (guint32 set = 0; set < conflicts->n_sets; set++)
        set_shares(system, conflicts, set, timed);
    return conflicts;
}

static void conflicts_free(gpointer data)
{
    PlConflicts *conflicts = data;
    g_free(conflicts->set_of);
    g_free(conflicts->first);
    g_free(conflicts->members);
    g_free(conflicts->share);
    g_free(conflicts);
}

const PlConflicts *pl_equal_conflicts(const PlSystem *system)
{
    static const PlAnalysis analysis = {PL_SCOPE_ALL, find_conflicts, conflicts_free};
    PlJob job = pl_job_default();
    return pl_system_result(system, &analysis, TRUE, &job, NULL);
}

const PlConflicts *pl_input_conflicts(const PlSystem *system)
{
    static const PlAnalysis analysis = {PL_SCOPE_ARCS, find_conflicts, conflicts_free};
    PlJob job = pl_job_default();
    return pl_system_result(system, &analysis, FALSE, &job, NULL);
}

gboolean pl_choice_is_equal(const PlConflicts *conflicts, const PlPlace *place)
{
    for (guint i = 1; i < place->consumers.n; i++)
        if (conflicts->set_of[place->consumers.at[i].node] != conflicts->set_of[place->consumers.at[0].node])
            return FALSE;
    return TRUE;
}

void pl_blame_choices(const PlSystem *system, const PlConflicts *conflicts, PlWitness *why)
{
    for (guint32 p = 0; p < system->n_places; p++) {
        const PlPlace *place = &system->places[p];
        if (conflicts ? !pl_choice_is_equal(conflicts, place) : place->consumers.n > 1) {
            pl_nodes_add(&why->places, p);
            pl_nodes_add_row(&why->transitions, place->consumers);
        }
    }
    pl_nodes_sort(&why->transitions);
}

/* For two transitions with the same inputs that are not in one equal conflict. */
static void explain_difference(const PlTransition *a, const PlTransition *b, PlWitness *why)
{
    if (!pl_expr_equal(a->guard, b->guard))
        pl_witness_explain(why, "choice-by-guard", _("a guard has a say in the choice between %s and %s"),
                           a->name, b->name);
    else if (!pl_row_equal(a->inhibitors, b->inhibitors))
        pl_witness_explain(why, "choice-by-inhibitor",
                           _("an inhibitor arc has a say in the choice between %s and %s"), a->name, b->name);
    else if (a->timing != b->timing || !pl_timing_info(a->timing)->memoryless)
        pl_witness_explain(why, "choice-by-timing",
                           _("their timing has a say in the choice between %s and %s"), a->name, b->name);
    else if (a->priority != b->priority)
        pl_witness_explain(why, "choice-by-priority", _("priority has a say in the choice between %s and %s"),
                           a->name, b->name);
    else if (a->rate_expr || b->rate_expr)
        pl_witness_explain(why, "choice-by-marking",
                           _("the marking has a say in the choice between %s and %s"), a->name, b->name);
    else if ((a->rate == 0 || b->rate == 0) && pl_is_timed(a))
        pl_witness_explain(why, "zero-rate", _("a rate of 0 has a say in the choice between %s and %s"),
                           a->name, b->name);
    else if (a->rate == 0 || b->rate == 0)
        pl_witness_explain(why, "zero-rate", _("a weight of 0 has a say in the choice between %s and %s"),
                           a->name, b->name);
    else if (a->servers != b->servers)
        pl_witness_explain(why, "choice-by-servers",
                           _("the number of servers has a say in the choice between %s and %s"), a->name,
                           b->name);
    else
        pl_witness_explain(why, "choice-by-capacity",
                           _("a capacity has a say in the choice between %s and %s"), a->name, b->name);
}

gboolean pl_choices_are_by_weight(const PlSystem *system, PlWitness *why)
{
    const PlConflicts *by_arcs = pl_input_conflicts(system), *equal = pl_equal_conflicts(system);
    for (guint32 t = 0; t < system->n_transitions; t++) {
        const guint32 first = pl_conflict_members(by_arcs, by_arcs->set_of[t]).at[0];
        if (equal->set_of[t] == equal->set_of[first])
            continue;
        const PlTransition *a = &system->transitions[first], *b = &system->transitions[t];
        pl_nodes_add_row(&why->places, a->inputs);
        pl_nodes_add(&why->transitions, first);
        pl_nodes_add(&why->transitions, t);
        explain_difference(a, b, why);
        return FALSE;
    }
    return TRUE;
}
