#include "app/cli/bottleneck-output.h"

#include "analysis/base/text.h"
#include "app/cli/table.h"

#define MAX_TERMS 12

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
    pl_json_array(json, "places");
    for (guint i = 0; i < where->places.n; i++)
        pl_json_string(json, NULL, system->places[where->places.at[i]].name);
    pl_json_end(json);
    pl_json_array(json, "transitions");
    for (guint i = 0; i < where->transitions.n; i++)
        pl_json_string(json, NULL, system->transitions[where->transitions.at[i]].name);
    pl_json_end(json);
    g_autofree char *sum = where->text ? NULL : pl_bottleneck_sum(bottleneck, MAX_TERMS);
    pl_json_string(json, "sum", sum);
    pl_json_string(json, "reason", where->text);
    pl_json_end(json);
}

void pl_print_bottleneck(const PlSystem *system, guint32 reference, const PlBottleneck *bottleneck)
{
    const char *name = system->transitions[reference].name;
    if (bottleneck->where.text) {
        pl_print(bottleneck->kind == PL_BOTTLENECK_STOPS ? "%s stops for good: %s.\n"
                                                         : "The linear program finds no limit on %s: %s.\n",
                 name, bottleneck->where.text);
        return;
    }
    g_autofree char *limit = pl_bottleneck_name(system, bottleneck);
    g_autofree char *sum = pl_bottleneck_sum(bottleneck, MAX_TERMS);
    pl_print("%s: %s\n", bottleneck->kind == PL_BOTTLENECK_SUBNET ? "Slowest subnet" : "Bottleneck", limit);
    pl_print("Time between firings of %s ≥ %s = %s\n", name, sum, pl_number(1 / bottleneck->upper).text);
}
