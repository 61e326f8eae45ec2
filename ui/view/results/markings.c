#include "ui/view/results/markings.h"

#include <glib/gi18n.h>

#include "analysis/base/text.h"

#define MAX_TRAP_NAMES 6

char *pl_firings_text(const PlSystem *system, const guint32 *transitions, guint count, guint most)
{
    g_autoptr(GString) text = g_string_new(NULL);
    for (guint i = 0; i < MIN(count, most); i++)
        g_string_append_printf(text, "%s%s", i ? ", " : "", system->transitions[transitions[i]].name);
    if (count <= most)
        return g_strdup(text->str);
    return g_strdup_printf(ngettext("%s and %s more", "%s and %s more", count - most), text->str,
                           pl_count(count - most).text);
}

GStrv pl_behaviour_warnings(const PlSystem *system, const PlBehaviour *behaviour)
{
    g_autoptr(GStrvBuilder) warnings = g_strv_builder_new();
    if (behaviour->timeless_trap_length > 0) {
        g_autofree char *names = pl_system_list_names(system, PL_TRANSITION, behaviour->timeless_trap,
                                                      behaviour->timeless_trap_length, MAX_TRAP_NAMES);
        g_autofree char *warning = g_strdup_printf(
            _("the net has a timeless trap: %s can fire for ever while no time passes"), names);
        g_strv_builder_add(warnings, warning);
    }
    if (behaviour->ignores_delays)
        g_strv_builder_add(warnings,
                           _("deterministic delays are left aside, and may rule out some of these markings"));
    return g_strv_builder_end(warnings);
}

char *pl_recurrent_classes_text(const PlSolution *solution)
{
    const guint count = solution->n_recurrent_classes;
    if (count <= 1)
        return NULL;
    return g_strdup_printf(
        ngettext("The net has %s recurrent class, weighed by the probability of reaching it.",
                 "The net has %s recurrent classes, each weighed by the probability of reaching it.", count),
        pl_count(count).text);
}
