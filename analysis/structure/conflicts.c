#include "analysis/structure/conflicts.h"

#include "analysis/net/builder.h"
#include "analysis/structure/graph.h"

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
    return transition->timing != PL_DETERMINISTIC && !transition->rate_expr && transition->rate > 0;
}

/* For two transitions with the same inputs. */
static gboolean race_alike(const PlSystem *system, const PlTransition *a, const PlTransition *b)
{
    return a->timing == b->timing && a->priority == b->priority && a->servers == b->servers &&
           pl_row_equal(a->inhibitors, b->inhibitors) && pl_expr_equal(a->guard, b->guard) &&
           same_limited_gains(system, a->change, b->change);
}

static guint mix_row(guint hash, PlRow row)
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
        guint hash = mix_row(0, transition->inputs);
        if (timed)
            hash = mix_row(hash, transition->inhibitors);
        guint slot = hash * 2654435761U % n_slots;
        for (; slots[slot]; slot = (slot + 1) % n_slots) {
            const PlTransition *other = &system->transitions[slots[slot] - 1];
            if (pl_row_equal(transition->inputs, other->inputs) &&
                (!timed || race_alike(system, transition, other)))
                break;
        }
        set_of[t] = slots[slot] ? set_of[slots[slot] - 1] : (*n_sets)++;
        if (!slots[slot])
            slots[slot] = t + 1;
    }
    return set_of;
}

static void share_out(const PlSystem *system, PlConflicts *conflicts, guint32 set, gboolean timed)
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

    g_autofree PlEdge *membership = g_new(PlEdge, n);
    for (guint32 t = 0; t < n; t++)
        membership[t] = (PlEdge){conflicts->set_of[t], t};
    g_autoptr(PlGraph) grouped = pl_graph_new(conflicts->n_sets, membership, n);
    conflicts->first = g_steal_pointer(&grouped->first);
    conflicts->members = g_steal_pointer(&grouped->head);

    conflicts->share = g_new(double, n);
    for (guint32 set = 0; set < conflicts->n_sets; set++)
        share_out(system, conflicts, set, timed);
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

static const PlTransition *first_member(const PlSystem *system, const PlConflicts *conflicts, guint32 set)
{
    return &system->transitions[conflicts->members[conflicts->first[set]]];
}

/* By set: whether the normal form rewrites it. NULL when it rewrites none. */
static guint8 *choose_races(const PlSystem *system, const PlConflicts *conflicts)
{
    g_autofree guint8 *watched = g_new0(guint8, system->n_places); /* by a deterministic transition */
    for (guint32 t = 0; t < system->n_transitions; t++) {
        const PlTransition *transition = &system->transitions[t];
        if (transition->priority == G_MAXINT32)
            return NULL;
        if (transition->timing != PL_DETERMINISTIC)
            continue;
        if (transition->guard)
            return NULL;
        for (guint i = 0; i < transition->inputs.n; i++)
            watched[transition->inputs.at[i].node] = TRUE;
    }

    g_autofree guint8 *chosen = g_new0(guint8, conflicts->n_sets);
    gboolean any = FALSE;
    for (guint32 set = 0; set < conflicts->n_sets; set++) {
        const PlTransition *first = first_member(system, conflicts, set);
        chosen[set] = first->timing == PL_EXPONENTIAL && pl_conflict_size(conflicts, set) > 1;
        for (guint i = 0; i < first->inputs.n && chosen[set]; i++)
            chosen[set] = !watched[first->inputs.at[i].node];
        any |= chosen[set];
    }
    return any ? g_steal_pointer(&chosen) : NULL;
}

static void add_arcs(PlBuilder *builder, PlArcKind kind, PlRow row, guint32 transition)
{
    for (guint i = 0; i < row.n; i++)
        pl_builder_add_arc(builder, kind, row.at[i].node, transition, row.at[i].weight);
}

/* Adds the outputs that a capacity can block, which the summed transition takes over, or else the rest. */
static void add_outputs(PlBuilder *builder, const PlSystem *system, const PlTransition *member,
                        gboolean blocking, guint32 transition)
{
    for (guint i = 0; i < member->outputs.n; i++) {
        const PlEntry output = member->outputs.at[i];
        if (blocking == (system->places[output.node].capacity != PL_INFINITE &&
                         pl_row_weight(member->change, output.node) > 0))
            pl_builder_add_arc(builder, PL_ARC_OUTPUT, output.node, transition, output.weight);
    }
}

static void rewrite_race(PlBuilder *builder, const PlSystem *system, const PlConflicts *conflicts,
                         guint32 set, gint32 priority)
{
    const guint32 *members = &conflicts->members[conflicts->first[set]];
    const guint size = pl_conflict_size(conflicts, set);
    const PlTransition *first = first_member(system, conflicts, set);
    g_autofree char *names = pl_system_list_names(system, PL_TRANSITION, members, size, 3);
    g_autofree char *race_name = g_strconcat("race of ", names, NULL);
    g_autofree char *choice_name = g_strconcat("choice of ", names, NULL);

    PlTransition race = *first;
    race.name = race_name;
    race.id = PL_NO_ID;
    race.rate = 0;
    for (guint i = 0; i < size; i++)
        race.rate += system->transitions[members[i]].rate;
    const guint32 summed = pl_builder_add_transition(builder, &race);
    const guint32 choice = pl_builder_add_place(builder, &(PlPlace){.name = choice_name});
    add_arcs(builder, PL_ARC_INPUT, first->inputs, summed);
    add_arcs(builder, PL_ARC_INHIBITOR, first->inhibitors, summed);
    add_outputs(builder, system, first, TRUE, summed);
    pl_builder_add_arc(builder, PL_ARC_OUTPUT, choice, summed, 1);

    for (guint i = 0; i < size; i++) {
        PlTransition *member = pl_builder_transition(builder, members[i]);
        member->timing = PL_IMMEDIATE;
        member->priority = priority;
        member->servers = 1;
        pl_builder_add_arc(builder, PL_ARC_INPUT, choice, members[i], 1);
        add_outputs(builder, system, &system->transitions[members[i]], FALSE, members[i]);
    }
}

/* A result cannot be NULL, nor hold its own system. */
typedef struct {
    PlSystem *rewritten;
} NormalForm;

static gpointer find_normal_form(const PlSystem *system, G_GNUC_UNUSED guint64 argument,
                                 G_GNUC_UNUSED PlJob *job, G_GNUC_UNUSED GError **error)
{
    const PlConflicts *conflicts = pl_equal_conflicts(system);
    g_autofree guint8 *chosen = choose_races(system, conflicts);
    NormalForm *form = g_new0(NormalForm, 1);
    if (!chosen)
        return form;

    g_autoptr(PlBuilder) builder = pl_builder_new();
    gint32 top_priority = 0;
    for (guint32 p = 0; p < system->n_places; p++)
        pl_builder_add_place(builder, &system->places[p]);
    for (guint32 t = 0; t < system->n_transitions; t++) {
        PlTransition model = system->transitions[t];
        const gboolean rewritten = chosen[conflicts->set_of[t]];
        top_priority = MAX(top_priority, model.priority);
        if (rewritten)
            model.guard = NULL;
        pl_builder_add_transition(builder, &model);
        if (!rewritten) {
            add_arcs(builder, PL_ARC_INPUT, model.inputs, t);
            add_arcs(builder, PL_ARC_OUTPUT, model.outputs, t);
            add_arcs(builder, PL_ARC_INHIBITOR, model.inhibitors, t);
        }
    }
    for (guint32 set = 0; set < conflicts->n_sets; set++)
        if (chosen[set])
            rewrite_race(builder, system, conflicts, set, top_priority + 1);
    form->rewritten = pl_builder_finish(builder, NULL);
    return form;
}

static void normal_form_free(gpointer data)
{
    NormalForm *form = data;
    g_clear_pointer(&form->rewritten, pl_system_unref);
    g_free(form);
}

const PlSystem *pl_normal_form(const PlSystem *system)
{
    static const PlAnalysis analysis = {PL_SCOPE_ALL, find_normal_form, normal_form_free};
    PlJob job = pl_job_default();
    const NormalForm *form = pl_system_result(system, &analysis, 0, &job, NULL);
    return form->rewritten ? form->rewritten : system;
}
