#include "analysis/study/sweep-family.h"

#include <glib/gi18n.h>

#include "analysis/base/csv.h"
#include "analysis/base/text.h"

/* Turns the progress of one member into that of the family. */
typedef struct {
    PlJob *job;
    const PlSweepFamily *family;
} Progress;

static void relay(const char *text, double fraction, gpointer data)
{
    const Progress *progress = data;
    const PlSweepFamily *family = progress->family;
    const guint done = family->sweeps->len;
    pl_job_report(progress->job, (done + MAX(fraction, 0)) / family->values->len, "%s = %s: %s", family->name,
                  pl_number(g_array_index(family->values, double, done)).text, text);
}

void pl_sweep_family_free(PlSweepFamily *family)
{
    g_free(family->name);
    g_array_unref(family->values);
    g_ptr_array_unref(family->sweeps);
    g_free(family);
}

PlSweepFamily *pl_sweep_family_run(const PlNet *net, const PlSweepRequest *request, const char *name,
                                   const GArray *values, PlJob *job, GError **error)
{
    if (g_str_equal(name, request->name)) {
        pl_fail(error, PL_ERROR_USAGE, _("“%s” is varied twice"), name);
        return NULL;
    }
    if (values->len > PL_MAX_FAMILY) {
        pl_fail(error, PL_ERROR_USAGE, _("the second variable takes at most %s values, one for each curve"),
                pl_count(PL_MAX_FAMILY).text);
        return NULL;
    }
    g_autoptr(PlSweepFamily) family = g_new(PlSweepFamily, 1);
    *family = (PlSweepFamily){
        g_strdup(name),
        g_array_append_vals(g_array_new(FALSE, FALSE, sizeof(double)), values->data, values->len),
        g_ptr_array_new_with_free_func((GDestroyNotify)pl_sweep_unref)};
    Progress progress = {job, family};
    PlJob relayed = *job;
    relayed.progress = relay;
    relayed.progress_data = &progress;
    for (guint i = 0; i < values->len; i++) {
        g_autoptr(PlScenario) scenario = pl_scenario_new();
        pl_scenario_assign_number(scenario, name, g_array_index(values, double, i));
        g_autoptr(PlNet) member = pl_scenario_apply(scenario, net, error);
        PlSweep *sweep = member ? pl_sweep_run(member, request, &relayed, error) : NULL;
        if (!sweep)
            return NULL;
        g_ptr_array_add(family->sweeps, sweep);
    }
    return g_steal_pointer(&family);
}

/* The length of a row with its line feed. A quoted cell may hold others. */
static gsize row_length(const char *row)
{
    gsize length = 0;
    for (gboolean quoted = FALSE; quoted || row[length] != '\n'; length++)
        quoted ^= row[length] == '"';
    return length + 1;
}

char *pl_sweep_family_csv(const PlSweepFamily *family, gboolean cycle_time)
{
    GString *csv = g_string_new(NULL);
    for (guint i = 0; i < family->sweeps->len; i++) {
        g_autofree char *rows = pl_sweep_csv(family->sweeps->pdata[i], cycle_time);
        for (const char *row = i == 0 ? rows : rows + row_length(rows); *row; row += row_length(row)) {
            if (row == rows)
                pl_csv_text(csv, family->name);
            else
                pl_csv_number(csv, g_array_index(family->values, double, i));
            g_string_append_c(csv, ',');
            g_string_append_len(csv, row, (gssize)row_length(row));
        }
    }
    return g_string_free(csv, FALSE);
}
