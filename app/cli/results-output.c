#include "app/cli/results-output.h"

#include <glib/gi18n.h>

#include "analysis/net/aim.h"
#include "analysis/study/quantity.h"
#include "app/cli/table.h"
#include "ui/view/results/table-text.h"

PlSystem *pl_call_results_system(const PlCall *call, GError **error)
{
    if (call->json && pl_call_option(call, "csv")) {
        pl_fail(error, PL_ERROR_USAGE, _("give only one of --csv and --json"));
        return NULL;
    }
    g_autoptr(PlNet) net = pl_net_copy(call->net);
    g_autoptr(PlSystem) system = pl_system_ref(call->system);
    const PlId any = pl_net_count(net, PL_TRANSITION) > 0 ? pl_net_at(net, PL_TRANSITION, 0)->id : PL_NO_ID;
    for (const char *const *formula = pl_call_options(call, "measure"); formula && *formula; formula++) {
        g_auto(PlCompiledQuantity) compiled = {0};
        if (!pl_quantity_compile(&(PlQuantity){any, *formula}, net, system, &compiled, error))
            return NULL;
        if (!pl_net_measure_named(net, *formula))
            pl_net_add_definition(net, PL_MEASURE, *formula, *formula);
        pl_system_unref(system);
        system = g_steal_pointer(&compiled.system);
    }
    return g_steal_pointer(&system);
}

void pl_print_results(const PlCall *call, const PlLongRun *run)
{
    g_autoptr(GPtrArray) tables = pl_result_tables(run, FALSE, call->job);
    if (pl_call_option(call, "distribution"))
        g_ptr_array_add(tables, pl_distributions_table(run, (PlNodes){0}));
    if (pl_call_option(call, "csv")) {
        g_autofree char *csv = pl_result_csv(tables, ',');
        pl_print("%s", csv);
        return;
    }
    for (guint i = 0; i < tables->len; i++) {
        g_auto(PlGrid) grid = pl_result_grid(tables->pdata[i], PL_CELLS_FULL);
        g_autoptr(PlTable) table = pl_table_new_from(&grid);
        pl_print("\n");
        pl_table_print(table);
    }
}
