/* bench-structure FILE ANALYSIS: prints the milliseconds of CPU time that one analysis takes from cold. */
#include <stdio.h>
#include <time.h>

#include "analysis/formats/formats.h"
#include "analysis/structure/classes/classes.h"
#include "analysis/structure/classes/visit-ratios.h"
#include "analysis/structure/liveness/enabling.h"
#include "ui/view/health.h"

static gboolean analyse(const PlSystem *system, const char *name, GError **error)
{
    PlJob job = pl_job_default();
    if (g_str_equal(name, "visit-ratios"))
        return pl_visit_ratios(system, &job, error) != NULL;
    if (g_str_equal(name, "bounds"))
        return pl_enabling_bounds(system, &job, error) && pl_place_bounds(system, &job, error);
    if (g_str_equal(name, "health")) {
        pl_health_free(pl_health(system, &job));
        return TRUE;
    }
    for (PlClass class = 0; class < PL_N_CLASSES; class ++)
        if (!pl_class_membership(system, class, &job, error))
            return FALSE;
    return TRUE;
}

int main(int argc, char **argv)
{
    if (argc != 3) {
        g_printerr("Usage: %s FILE visit-ratios|bounds|health|classes\n", argv[0]);
        return 2;
    }
    g_autoptr(GError) error = NULL;
    g_autoptr(PlImport) import = pl_read_file(argv[1], NULL, &error);
    g_autoptr(PlSystem) system = import ? pl_system_compile(import->net, NULL, &error) : NULL;
    const clock_t start = clock();
    if (!system || !analyse(system, argv[2], &error)) {
        g_printerr("%s\n", error->message);
        return 1;
    }
    printf("%.3f\n", 1000.0 * (double)(clock() - start) / CLOCKS_PER_SEC);
    return 0;
}
