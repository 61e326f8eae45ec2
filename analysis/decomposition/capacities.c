#include "analysis/decomposition/capacities.h"

#include <glib/gi18n.h>

#include "analysis/structure/liveness/enabling.h"
#include "analysis/system/builder.h"

static void complemented_free(gpointer data)
{
    PlComplemented *self = data;
    g_clear_pointer(&self->system, pl_system_unref);
    pl_nodes_clear(&self->complemented);
    g_free(self);
}
G_DEFINE_AUTOPTR_CLEANUP_FUNC(PlComplemented, complemented_free)

static PlSystem *without_capacities(const PlSystem *system)
{
    g_autoptr(PlBuilder) builder = pl_builder_new_from(system);
    for (guint32 p = 0; p < system->n_places; p++)
        pl_builder_place(builder, p)->capacity = PL_INFINITE;
    return pl_builder_finish(builder, NULL);
}

static gboolean check_servers(const PlSystem *system, guint32 p, const double *enabling, GError **error)
{
    const PlRow change = system->places[p].change;
    for (guint i = 0; i < change.n; i++) {
        const guint32 t = change.at[i].node;
        if (change.at[i].weight < 0 || system->transitions[t].servers == 1 || enabling[t] <= 1)
            continue;
        g_auto(PlWitness) why = {0};
        pl_nodes_add(&why.places, p);
        pl_nodes_add(&why.transitions, t);
        pl_witness_explain(&why, "capacity",
                           _("a complementary place for the capacity of %s would also limit the busy servers "
                             "of %s; give that transition one server, or use the bounds or the simulation"),
                           system->places[p].name, system->transitions[t].name);
        return pl_witness_fail(&why, system, error);
    }
    return TRUE;
}

static void add_complement(PlBuilder *builder, const PlSystem *system, guint32 p)
{
    const PlPlace *place = &system->places[p];
    g_autoptr(GString) name = g_string_new(place->name);
    g_string_append(name, "_free");
    while (pl_system_find_place(system, name->str) != PL_NONE ||
           pl_system_find_transition(system, name->str) != PL_NONE)
        g_string_append_c(name, '_');
    const guint32 added = pl_builder_add_place(
        builder, &(PlPlace){.name = name->str, .tokens = place->capacity - place->tokens});
    for (guint i = 0; i < place->change.n; i++) {
        const PlEntry change = place->change.at[i];
        pl_builder_add_arc(builder, change.weight > 0 ? PL_ARC_INPUT : PL_ARC_OUTPUT, added, change.node,
                           ABS(change.weight));
    }
}

static gpointer compute(const PlSystem *system, guint64 argument G_GNUC_UNUSED, PlJob *job, GError **error)
{
    g_autoptr(PlSystem) unlimited = without_capacities(system);
    const double *most = pl_place_bounds(unlimited, job, error);
    const double *enabling = most ? pl_enabling_bounds(system, job, error) : NULL;
    if (!enabling)
        return NULL;
    g_autoptr(PlComplemented) self = g_new0(PlComplemented, 1);
    g_autoptr(PlBuilder) builder = pl_builder_new_from(unlimited);
    for (guint32 p = 0; p < system->n_places; p++) {
        if (system->places[p].capacity == PL_INFINITE || most[p] <= system->places[p].capacity)
            continue;
        if (!check_servers(system, p, enabling, error))
            return NULL;
        add_complement(builder, system, p);
        pl_nodes_add(&self->complemented, p);
    }
    self->system = pl_builder_finish(builder, NULL);
    return g_steal_pointer(&self);
}

const PlComplemented *pl_complement_capacities(const PlSystem *system, PlJob *job, GError **error)
{
    static const PlAnalysis analysis = {PL_SCOPE_ALL, compute, complemented_free};
    return pl_system_result(system, &analysis, 0, job, error);
}
