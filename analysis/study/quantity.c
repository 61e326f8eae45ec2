#include "analysis/study/quantity.h"

#include <glib/gi18n.h>
#include <string.h>

static guint32 find_measure(const PlSystem *system, const char *name)
{
    for (guint32 m = 0; m < system->n_measures; m++)
        if (g_str_equal(system->measures[m].name, name))
            return m;
    return PL_NONE;
}

/* Each term of a formula, E{}, P{} or X{}, has a brace or a letter and a bracket. Other text is taken for a
 * mistyped name. */
static gboolean is_formula(const char *text)
{
    return strchr(text, '{') || g_regex_match_simple("\\b[EPX]\\s*[[(]", text, 0, 0);
}

/* The new measure has the formula as its name. */
static PlSystem *compile_with_formula(const PlNet *net, const PlSystem *system, const char *formula,
                                      GError **error)
{
    g_autoptr(PlNet) copy = pl_net_copy(net);
    pl_net_add_definition(copy, PL_MEASURE, formula, formula);
    g_autoptr(GError) fault = NULL;
    PlSystem *extended = pl_system_compile(copy, system, &fault);
    if (!extended)
        pl_fail(error, PL_ERROR_USAGE, "%s", fault->message);
    return extended;
}

gboolean pl_quantity_compile(const PlQuantity *quantity, const PlNet *net, const PlSystem *system,
                             PlCompiledQuantity *compiled, GError **error)
{
    const char *measure = quantity->measure;
    *compiled = (PlCompiledQuantity){.transitions = pl_instances(system, PL_TRANSITION, quantity->transition),
                                     .measure = PL_NONE};
    if (compiled->transitions.n == 0)
        return pl_fail(error, PL_ERROR_USAGE, _("choose a transition to measure"));
    if (!measure || find_measure(system, measure) != PL_NONE)
        compiled->system = pl_system_ref(system);
    else if (is_formula(measure))
        compiled->system = compile_with_formula(net, system, measure, error);
    else
        pl_fail(error, PL_ERROR_USAGE, _("the net has no measure named “%s”"), measure);
    if (compiled->system && measure)
        compiled->measure = find_measure(compiled->system, measure);
    return compiled->system != NULL;
}

void pl_compiled_quantity_clear(PlCompiledQuantity *compiled)
{
    g_clear_pointer(&compiled->system, pl_system_unref);
}
