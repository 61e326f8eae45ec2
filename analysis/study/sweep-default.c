#include "analysis/study/sweep-default.h"

#include <math.h>

#include "analysis/base/text.h"
#include "analysis/study/scenario.h"
#include "analysis/system/origins.h"
#include "analysis/system/time-edit.h"

enum {
    MAX_COUNT = 15, /* small whole numbers go from 1 to here */
    N_STEPS = 10,   /* other values go in this many steps */
    MAX_TRIED = 3,  /* names of each kind; trying one compiles the net for each of its values */
};

/* The multiples of `step` from `first` to `last`. */
typedef struct {
    double step;
    guint first, last;
} Range;

static PlNumber multiple(Range range, guint index)
{
    return pl_number_digits(index * range.step, 12);
}

/* Counts start at 1, and other values go from a fifth to twice what they are. */
static Range usual_range(const PlNet *net, const char *name)
{
    const PlDefinition *parameter = pl_net_find_parameter(net, name);
    const PlNode *node = parameter ? NULL : pl_net_find_node(net, name);
    const gboolean is_transition = node && node->element.kind == PL_TRANSITION;
    const char *text = parameter ? parameter->expression : is_transition ? node->value : node->tokens;
    double value;
    if (!text || !pl_parse_number(text, &value) || value < 1e-100 || value > 1e100)
        value = 1;
    if (is_transition && node->timing == PL_GENERAL && isnormal(pl_net_mean_time(net, node)))
        pl_parse_number(pl_number_digits(pl_net_mean_time(net, node), 2).text, &value);
    const gboolean counts = !is_transition && value == floor(value);
    if (counts && value <= MAX_COUNT)
        return (Range){1, 1, MAX_COUNT};
    double step = counts ? round(value / 5) : value / 5;
    pl_parse_number(pl_number_digits(step, 10).text, &step);
    return (Range){step, 1, N_STEPS};
}

static gboolean is_valid_value(const PlNet *net, const char *name, PlNumber number)
{
    g_autoptr(PlScenario) scenario = pl_scenario_new();
    pl_scenario_assign(scenario, name, number.text);
    g_autoptr(PlSystem) system = pl_scenario_compile(scenario, net, NULL, NULL);
    return system != NULL;
}

/* Cuts the range to its longest stretch that the net can take. Zero joins a lone first value. */
static gboolean cut_to_fit(const PlNet *net, const char *name, Range *range)
{
    guint longest = 0, end = 0;
    for (guint i = range->first, length = 0; i <= range->last; i++) {
        length = is_valid_value(net, name, multiple(*range, i)) ? length + 1 : 0;
        if (length > longest) {
            longest = length;
            end = i;
        }
    }
    if (end == 1 && is_valid_value(net, name, multiple(*range, 0)))
        longest++;
    if (longest >= 2)
        *range = (Range){range->step, end + 1 - longest, end};
    return longest >= 2;
}

char *pl_sweep_suggest_values(const PlNet *net, const char *name)
{
    Range range = usual_range(net, name);
    cut_to_fit(net, name, &range);
    return g_strdup_printf("%s..%s%s%s", multiple(range, range.first).text, multiple(range, range.last).text,
                           range.step == 1 ? "" : ":", range.step == 1 ? "" : multiple(range, 1).text);
}

static gboolean can_vary(const PlNet *net, const char *name)
{
    Range range = usual_range(net, name);
    return cut_to_fit(net, name, &range);
}

static gboolean is_marked(const PlSystem *system, const PlNode *place)
{
    const PlInstances instances = pl_instances(system, PL_PLACE, place->element.id);
    for (guint i = 0; i < instances.n; i++)
        if (system->marking[instances.at[i]] > 0)
            return TRUE;
    return FALSE;
}

const char *pl_sweep_suggest_name(const PlNet *net, const PlSystem *system)
{
    for (guint i = 0; i < MIN(pl_net_count(net, PL_PARAMETER), MAX_TRIED); i++)
        if (can_vary(net, pl_net_parameter_at(net, i)->name))
            return pl_net_parameter_at(net, i)->name;
    const guint n_places = pl_net_count(net, PL_PLACE);
    for (guint p = 0, tried = 0; p < n_places && tried < MAX_TRIED; p++) {
        const PlNode *place = pl_net_place_at(net, p);
        const gboolean marked = is_marked(system, place);
        if (marked && can_vary(net, place->name))
            return place->name;
        tried += marked ? 1 : 0;
    }
    if (n_places > 0 && can_vary(net, pl_net_place_at(net, 0)->name))
        return pl_net_place_at(net, 0)->name;
    return pl_net_transition_at(net, 0)->name;
}
