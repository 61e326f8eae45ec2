/* The P-components, several lit at once, slowest first. */
#include "analysis/structure/semiflows/components.h"

#include <math.h>

#include "analysis/base/text.h"
#include "analysis/structure/liveness/enabling.h"
#include "ui/lenses/lenses.h"
#include "ui/view/component-net.h"
#include "ui/view/marks.h"
#include <glib/gi18n.h>

enum { ALL_LIT_UP_TO = 5, LIT_AT_FIRST = 3, MAX_LIT = 12 };

typedef struct {
    const PlNet *net;
    const PlSystem *system;
    const PlTimedComponents *components;
    const double *enabling; /* NULL in the early view, whose rows cannot be opened yet */
    const PlService *services;
    gboolean as_cycle_time;
    PlNodes kept;          /* indices of those that pass the filter */
    PlNodes lit, lit_keys; /* some of them */
} List;

static void list_free(gpointer data)
{
    List *list = data;
    pl_nodes_clear(&list->kept);
    pl_nodes_clear(&list->lit);
    pl_nodes_clear(&list->lit_keys);
    g_free(list);
}

static gboolean has(PlNodes numbers, guint32 number)
{
    for (guint i = 0; i < numbers.n; i++)
        if (numbers.at[i] == number)
            return TRUE;
    return FALSE;
}

static PlRole role_of(guint32 component)
{
    return (PlRole)(PL_ROLE_SERIES + component);
}

/* The setting "lit" lists keys. It starts with a dash, so that an empty list is not a missing one. */
static PlAction *toggle(const List *list, guint32 key)
{
    g_autoptr(GString) keys = g_string_new("-");
    if (!has(list->lit_keys, key))
        g_string_append_printf(keys, " %u", key);
    for (guint i = 0; i < MIN(list->lit_keys.n, MAX_LIT - 1); i++)
        if (list->lit_keys.at[i] != key)
            g_string_append_printf(keys, " %u", list->lit_keys.at[i]);
    return pl_action_set("lit", keys->str);
}

static char *summarise(const List *list, const PlTimedComponent *component)
{
    const gulong n = (gulong)component->tokens;
    const PlNumber tokens = pl_count(n), cycle_time = pl_number(component->cycle_time);
    if (isnan(component->cycle_time))
        return g_strdup_printf(ngettext("%s token", "%s tokens", n), tokens.text);
    const PlNumber throughput = pl_number(1 / component->cycle_time);
    if (!list->as_cycle_time && (list->components->common_reference || n == 0))
        return g_strdup_printf(ngettext("%s token, throughput %s", "%s tokens, throughput %s", n),
                               tokens.text, throughput.text);
    if (!list->as_cycle_time)
        return g_strdup_printf(
            ngettext("%s token, throughput %s for %s", "%s tokens, throughput %s for %s", n), tokens.text,
            throughput.text, list->system->transitions[component->transition].name);
    if (list->components->common_reference || n == 0)
        return g_strdup_printf(ngettext("%s token, cycle time %s", "%s tokens, cycle time %s", n),
                               tokens.text, cycle_time.text);
    return g_strdup_printf(ngettext("%s token, cycle time %s for %s", "%s tokens, cycle time %s for %s", n),
                           tokens.text, cycle_time.text,
                           list->system->transitions[component->transition].name);
}

static void fill_row(gpointer data, guint position, PlListRow *row)
{
    const List *list = data;
    const guint32 index = list->kept.at[position];
    const PlTimedComponent *component = &list->components->at[index];
    g_auto(PlNodes) places = {0};
    pl_semiflow_nodes(component->places, &places);
    g_autofree char *names = pl_nodes_names(list->system, PL_PLACE, places);
    const gboolean lit = has(list->lit, index);
    *row = (PlListRow){.title = g_strdup_printf("C%u: %s", index + 1, names),
                       .subtitle = summarise(list, component),
                       .has_swatch = TRUE,
                       .role = lit ? role_of(index) : PL_ROLE_PLAIN,
                       .chosen = lit,
                       .highlight = pl_subnet_highlight(list->system, role_of(index), PL_PLACE, places),
                       .action = toggle(list, pl_nodes_key(list->system, PL_PLACE, places))};
    if (!list->enabling)
        return;
    g_autoptr(PlNet) alone =
        pl_component_net(list->net, list->system, component, index + 1, list->enabling, list->services);
    row->button = g_strdup(_("Open"));
    row->button_action = pl_action_open(alone);
}

static void light(List *list, PlView *view, guint32 index)
{
    const PlTimedComponent *component = &list->components->at[index];
    g_auto(PlNodes) places = {0};
    pl_semiflow_nodes(component->places, &places);
    pl_nodes_add(&list->lit, index);
    pl_nodes_add(&list->lit_keys, pl_nodes_key(list->system, PL_PLACE, places));
    pl_light_subnet(view->overlay, list->system, role_of(index), PL_PLACE, places);
    g_autofree char *summary = summarise(list, component);
    pl_overlay_legend(view->overlay, PL_SWATCH_BAND, role_of(index), "C%u: %s", index + 1, summary);
    for (guint i = 0; i < places.n; i++)
        pl_project_hover(view->overlay, list->system, PL_PLACE, places.at[i], _("In component C%u: %s"),
                         index + 1, summary);
}

/* Lights those that the user chose, or else the slowest. */
static void choose(const PlLensCall *call, List *list, PlView *view, const PlFilter *filter)
{
    const char *setting = pl_lens_setting(call, "lit", NULL);
    g_auto(GStrv) words = g_strsplit(setting ? setting : "", " ", -1);
    g_auto(PlNodes) wanted = {0};
    for (guint i = 0; words[i]; i++)
        if (g_ascii_isdigit(words[i][0]))
            pl_nodes_add(&wanted, (guint32)g_ascii_strtoull(words[i], NULL, 10));

    g_auto(PlNodes) places = {0};
    for (guint32 k = 0; k < list->components->n; k++) {
        pl_semiflow_nodes(list->components->at[k].places, &places);
        if (!pl_filter_keeps(filter, places))
            continue;
        pl_nodes_add(&list->kept, k);
        if (wanted.n && has(wanted, pl_nodes_key(list->system, PL_PLACE, places)))
            light(list, view, k);
    }
    if (list->lit.n || (setting && wanted.n == 0))
        return;
    for (guint i = 0; i < (list->kept.n <= ALL_LIT_UP_TO ? list->kept.n : LIT_AT_FIRST); i++)
        light(list, view, list->kept.at[i]);
}

static void introduce(const PlLensCall *call, PlView *view, const PlTimedComponents *components)
{
    pl_show_count(view, _("P-components"), components->n, components->complete);
    if (components->n == 0) {
        pl_view_text(view, PL_TEXT_BODY, _("No P-semiflow of this net has the shape of a state machine."));
        pl_view_button(view, _("Show the semiflows"), pl_action_lens("semiflows"));
        return;
    }
    if (components->common_reference)
        pl_view_text(
            view, PL_TEXT_NOTE,
            !call->as_cycle_time
                ? _("Slowest first. A throughput is that of %s if the component never had to wait, not even "
                    "for a server.")
                : _("Slowest first. A cycle time is the mean time between firings of %s if the component "
                    "never had to wait, not even for a server."),
            call->system->transitions[call->reference].name);
    else
        pl_view_text(view, PL_TEXT_NOTE,
                     _("The net has no visit ratios to compare them by, so each figure follows the "
                       "component's own routing."));
    pl_view_text(view, PL_TEXT_HINT, _("Click a row to light it or put it out."));
}

static void show_uncovered(PlView *view, const PlTimedComponents *components)
{
    const PlSystem *system = view->system;
    g_autofree guint8 *covered = g_new0(guint8, system->n_places + 1);
    for (guint k = 0; k < components->n; k++)
        for (guint i = 0; i < components->at[k].places.n; i++)
            covered[components->at[k].places.at[i].node] = TRUE;
    g_auto(PlNodes) uncovered = pl_nodes_where(covered, system->n_places, FALSE);
    if (uncovered.n == 0 || components->n == 0 || !components->complete)
        return;
    g_autofree char *names = pl_nodes_names(system, PL_PLACE, uncovered);
    pl_view_text(view, PL_TEXT_BODY, _("No P-component covers %s."), names);
    pl_ring_nodes(view->overlay, system, PL_ROLE_PLAIN, PL_PLACE, uncovered);
    pl_overlay_legend(view->overlay, PL_SWATCH_RING, PL_ROLE_PLAIN, _("In no P-component"));
}

static void fill_view(const PlLensCall *call, PlView *view, List model)
{
    introduce(call, view, model.components);
    show_uncovered(view, model.components);
    List *list = g_memdup2(&model, sizeof model);
    g_auto(PlFilter) filter = pl_filter_new(call, PL_PLACE);
    choose(call, list, view, &filter);
    pl_filter_explain(&filter, view, list->kept.n, model.components->n);
    pl_view_list(view, _("P-components"), list->kept.n, fill_row, list, list_free);
}

static gboolean show(const PlLensCall *call, PlView *view, GError **error)
{
    const PlSystem *system = call->system;
    List list = {.net = view->net,
                 .system = system,
                 .as_cycle_time = call->as_cycle_time,
                 .components = pl_timed_components(system, call->reference, call->job, error)};
    if (!list.components)
        return FALSE;
    if (list.components->n > 0) {
        if (system->n_places + system->n_transitions > PL_EARLY_VIEW_NODES &&
            !pl_enabling_bounds_are_known(system)) {
            g_autoptr(PlView) early = pl_view_new(call->net, system);
            fill_view(call, early, list);
            pl_lens_publish(call, early);
        }
        if (!(list.services = pl_services(system, call->job, error)) ||
            !(list.enabling = pl_enabling_bounds(system, call->job, error)))
            return FALSE;
    }
    fill_view(call, view, list);
    return TRUE;
}

const PlLens pl_lens_components = {
    .id = "components",
    .title = N_("P-components"),
    .about = N_("A P-component is a part of the net in which a fixed number of tokens circulate, like the "
                "customers of a closed queueing network. If it routes them as the whole net does, the net is "
                "no faster than it."),
    .show = show,
};
