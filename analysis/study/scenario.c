#include "analysis/study/scenario.h"

#include <glib/gi18n.h>

#include "analysis/base/text.h"
#include "analysis/net/edit.h"

typedef struct {
    char *name, *expression;
} Assignment;

struct PlScenario {
    GArray *assignments;
};

static void clear_assignment(gpointer data)
{
    const Assignment *assignment = data;
    g_free(assignment->name);
    g_free(assignment->expression);
}

PlScenario *pl_scenario_new(void)
{
    PlScenario *scenario = g_new(PlScenario, 1);
    scenario->assignments = g_array_new(FALSE, FALSE, sizeof(Assignment));
    g_array_set_clear_func(scenario->assignments, clear_assignment);
    return scenario;
}

void pl_scenario_free(PlScenario *scenario)
{
    g_array_unref(scenario->assignments);
    g_free(scenario);
}

void pl_scenario_assign(PlScenario *scenario, const char *name, const char *expression)
{
    const Assignment assignment = {g_strdup(name), g_strdup(expression)};
    g_array_append_val(scenario->assignments, assignment);
}

void pl_scenario_assign_number(PlScenario *scenario, const char *name, double value)
{
    pl_scenario_assign(scenario, name, pl_number_exact(value).text);
}

PlNet *pl_scenario_apply(const PlScenario *scenario, const PlNet *net, GError **error)
{
    g_autoptr(PlNet) copy = pl_net_copy(net);
    for (guint i = 0; i < scenario->assignments->len; i++) {
        const Assignment *assignment = &g_array_index(scenario->assignments, Assignment, i);
        if (!pl_net_assign(copy, assignment->name, assignment->expression, error))
            return NULL;
    }
    return g_steal_pointer(&copy);
}

/* "N = 3, mu = 0.5". */
static char *describe(const PlScenario *scenario)
{
    GString *text = g_string_new(NULL);
    for (guint i = 0; i < scenario->assignments->len; i++) {
        const Assignment *assignment = &g_array_index(scenario->assignments, Assignment, i);
        g_string_append_printf(text, "%s%s = %s", i > 0 ? ", " : "", assignment->name,
                               assignment->expression);
    }
    return g_string_free(text, FALSE);
}

PlSystem *pl_scenario_compile(const PlScenario *scenario, const PlNet *net, PlNet **applied, GError **error)
{
    g_autoptr(PlNet) changed = pl_scenario_apply(scenario, net, error);
    if (!changed)
        return NULL;
    PlSystem *system = pl_system_compile(changed, NULL, error);
    if (!system) {
        g_autofree char *assignments = describe(scenario);
        /* Translators: comes before an error's message, as in "with N = 1.5, the tokens of p…". */
        g_prefix_error(error, _("with %s, "), assignments);
    } else if (applied) {
        *applied = g_steal_pointer(&changed);
    }
    return system;
}
