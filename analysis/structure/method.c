#include "analysis/structure/method.h"

#include <glib/gi18n.h>

const PlMethod pl_method_structure = {
    N_("structural analysis"), PL_FEATURES_DSPN | PL_FEATURES_GENERAL_TIMES | PL_FEATURE_UNTIMED, NULL};

gconstpointer pl_structure_result(const PlSystem *system, const PlAnalysis *analysis, guint64 argument,
                                  PlJob *job, GError **error)
{
    if (!pl_method_check(&pl_method_structure, system, error))
        return NULL;
    return pl_system_result(system, analysis, argument, job, error);
}
