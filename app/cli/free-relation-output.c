#include "app/cli/free-relation-output.h"

#include <glib/gi18n.h>

#include "app/cli/table.h"

static void write_class(const PlCall *call, const PlFreeClass *class)
{
    pl_json_object(call->json, NULL);
    pl_json_array(call->json, "t_semiflows");
    for (guint i = 0; i < class->semiflows.n; i++)
        pl_json_integer(call->json, NULL, class->semiflows.at[i]);
    pl_json_end(call->json);
    pl_json_names(call->json, "transitions", call->system, PL_TRANSITION, class->transitions);
    pl_json_names(call->json, "connected_at", call->system, PL_PLACE, class->places);
    pl_json_end(call->json);
}

static void print_class(const PlCall *call, const PlFreeRelation *relation, guint index)
{
    const PlFreeClass *class = &relation->at[index];
    g_autofree char *names = pl_nodes_names(call->system, PL_PLACE, class->places);
    if (class->places.n > 0)
        pl_print(_("  Class %u, connected at %s\n"), index + 1, names);
    else
        pl_print(_("  Class %u\n"), index + 1);
    for (guint i = 0; i < class->semiflows.n; i++) {
        g_autofree char *sum = pl_semiflow_describe(
            call->system, PL_TRANSITION, relation->semiflows->at[class->semiflows.at[i]], G_MAXUINT);
        pl_print("    %s\n", sum);
    }
}

void pl_output_free_relation(const PlCall *call, const PlFreeRelation *relation)
{
    if (!call->json) {
        pl_print(_("Classes of freely related T-semiflows: %u\n"), relation->n);
        for (guint i = 0; i < relation->n; i++)
            print_class(call, relation, i);
        return;
    }
    pl_json_array(call->json, "t_semiflow_classes");
    for (guint i = 0; i < relation->n; i++)
        write_class(call, &relation->at[i]);
    pl_json_end(call->json);
}
