#include "app/cli/aim-options.h"

#include <string.h>

gboolean pl_call_aim(const PlCall *call, const char **formula, gboolean *minimise, GError **error)
{
    static const char *const OPTIONS[] = {"maximise", "minimise", "measure"};
    *formula = NULL;
    *minimise = pl_call_option(call, "minimise") != NULL;
    for (gsize i = 0; i < G_N_ELEMENTS(OPTIONS); i++) {
        const char *const *given = pl_call_options(call, OPTIONS[i]);
        if (given && (*formula || given[1]))
            return pl_fail(error, PL_ERROR_USAGE, _("give one aim: --maximise or --minimise, once"));
        *formula = given ? given[0] : *formula;
    }
    return TRUE;
}

gboolean pl_call_experiment_options(const PlCall *call, PlExperimentOptions *options, GError **error)
{
    *options = (PlExperimentOptions){0};
    return pl_call_methods(call, &options->methods, error) && pl_call_seed(call, &options->seed, error);
}

const PlNode *pl_call_drawn_reference(const PlCall *call, GError **error)
{
    const char *name = pl_call_option(call, "transition");
    if (pl_net_count(call->net, PL_TRANSITION) == 0) {
        pl_fail(error, PL_ERROR_NOT_APPLICABLE, _("the net has no transition to measure; add one"));
        return NULL;
    }
    const PlNode *node = name ? pl_net_find_node(call->net, name) : pl_net_transition_at(call->net, 0);
    if (node && node->element.kind == PL_TRANSITION)
        return node;
    pl_fail(error, PL_ERROR_USAGE, _("the net has no transition named “%s”"), name);
    return NULL;
}

char *pl_split_variable(const char *text, const char **values, GError **error)
{
    const char *sign = text ? strrchr(text, '=') : NULL;
    if (!sign) {
        pl_fail(error, PL_ERROR_USAGE, _("say what to vary, like this: --vary N=1..15"));
        return NULL;
    }
    *values = sign + 1;
    return g_strndup(text, (gsize)(sign - text));
}
