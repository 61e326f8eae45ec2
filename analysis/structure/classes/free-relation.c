#include "analysis/structure/classes/free-relation.h"

#include "analysis/base/union-find.h"
#include "analysis/structure/classes/conflicts.h"

/* By transition: the semiflows that hold it. */
static PlNodes *list_holders(const PlSystem *system, const PlSemiflows *semiflows)
{
    PlNodes *holders = g_new0(PlNodes, system->n_transitions + 1);
    for (guint32 k = 0; k < semiflows->n; k++)
        for (guint i = 0; i < semiflows->at[k].n; i++)
            pl_nodes_add(&holders[semiflows->at[k].at[i].node], k);
    return holders;
}

/* Once two members of a choice are in semiflows, all the semiflows that pass through it are related. Returns
 * one of them, or PL_NONE when the choice connects none. */
static guint32 join_at_choice(PlNodes members, const PlNodes *holders, guint32 *sets)
{
    guint used = 0;
    guint32 first = PL_NONE;
    for (guint i = 0; i < members.n; i++) {
        if (holders[members.at[i]].n > 0) {
            used++;
            first = holders[members.at[i]].at[0];
        }
    }
    gboolean connects = FALSE;
    for (guint i = 0; used > 1 && i < members.n; i++) {
        for (guint j = 0; j < holders[members.at[i]].n; j++) {
            pl_sets_join(sets, first, holders[members.at[i]].at[j]);
            connects |= holders[members.at[i]].at[j] != first;
        }
    }
    return connects ? first : PL_NONE;
}

PlFreeRelation *pl_free_relation_new(const PlSystem *system, PlJob *job, GError **error)
{
    const PlSemiflows *semiflows = pl_semiflows(system, PL_TRANSITION, job, error);
    if (!semiflows)
        return NULL;
    const PlConflicts *choices = pl_input_conflicts(system);
    g_autofree PlNodes *holders = list_holders(system, semiflows);
    g_autofree guint32 *sets = pl_sets_new(semiflows->n + 1), *joined = g_new(guint32, choices->n_sets + 1);
    for (guint32 set = 0; set < choices->n_sets; set++)
        joined[set] = join_at_choice(pl_conflict_members(choices, set), holders, sets);

    PlFreeRelation *self = g_new(PlFreeRelation, 1);
    *self = (PlFreeRelation){semiflows, g_new0(PlFreeClass, semiflows->n + 1), 0};
    g_autofree guint32 *class_of = g_new0(guint32, semiflows->n + 1);
    for (guint32 k = 0; k < semiflows->n; k++) {
        const guint32 first = pl_sets_find(sets, k);
        class_of[k] = first == k ? self->n++ : class_of[first];
        pl_nodes_add(&self->at[class_of[k]].semiflows, k);
    }
    for (guint32 t = 0; t < system->n_transitions; t++) {
        for (guint i = 0; i < holders[t].n; i++) {
            PlNodes *own = &self->at[class_of[holders[t].at[i]]].transitions;
            if (own->n == 0 || own->at[own->n - 1] != t)
                pl_nodes_add(own, t);
        }
        pl_nodes_clear(&holders[t]);
    }
    for (guint32 set = 0; set < choices->n_sets; set++)
        if (joined[set] != PL_NONE)
            pl_nodes_add_row(&self->at[class_of[joined[set]]].places,
                             system->transitions[pl_conflict_members(choices, set).at[0]].inputs);
    for (guint i = 0; i < self->n; i++)
        pl_nodes_sort(&self->at[i].places);
    return self;
}

void pl_free_relation_free(PlFreeRelation *relation)
{
    for (guint i = 0; i < relation->n; i++) {
        pl_nodes_clear(&relation->at[i].semiflows);
        pl_nodes_clear(&relation->at[i].transitions);
        pl_nodes_clear(&relation->at[i].places);
    }
    g_free(relation->at);
    g_free(relation);
}
