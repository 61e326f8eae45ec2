#include "app/cli/bottleneck-output.h"

#include <glib/gi18n.h>

#include "analysis/base/text.h"
#include "app/cli/output.h"

#define MAX_TERMS 12 /* of the sum, so that it fits a line or two */

void pl_json_bottleneck(PlJson *json, const char *key, const PlSystem *system, const PlBottleneck *bottleneck)
{
    static const char *const kinds[] = {[PL_BOTTLENECK_SUBNET] = "subnet",
                                        [PL_BOTTLENECK_SERVERS] = "servers",
                                        [PL_BOTTLENECK_STOPS] = "stops",
                                        [PL_BOTTLENECK_NONE] = "none"};
    const PlWitness *where = &bottleneck->where;
    pl_json_object(json, key);
    pl_json_string(json, "kind", kinds[bottleneck->kind]);
    pl_json_number(json, "upper", bottleneck->upper);
    pl_json_witness(json, system, where);
    g_autofree char *sum = where->text ? NULL : pl_bottleneck_sum(bottleneck, MAX_TERMS);
    pl_json_string(json, "sum", sum);
    pl_json_end(json);
}

void pl_print_bottleneck(const PlSystem *system, guint32 reference, const PlBottleneck *bottleneck)
{
    const char *name = system->transitions[reference].name;
    if (bottleneck->where.text) {
        pl_print(bottleneck->kind == PL_BOTTLENECK_STOPS
                     ? _("%s stops for good: %s.\n")
                     : _("The linear program finds no limit on %s: %s.\n"),
                 name, bottleneck->where.text);
        return;
    }
    g_autofree char *slowest = pl_bottleneck_name(system, bottleneck);
    g_autofree char *sum = pl_bottleneck_sum(bottleneck, MAX_TERMS);
    pl_print(bottleneck->kind == PL_BOTTLENECK_SUBNET ? _("Slowest subnet: %s\n") : _("Bottleneck: %s\n"),
             slowest);
    pl_print(_("Time between firings of %s ≥ %s = %s\n"), name, sum, pl_number(1 / bottleneck->upper).text);
}
