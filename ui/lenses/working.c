/* The mathematics behind the results, a page at a time. */
#include <glib/gi18n.h>

#include "analysis/structure/semiflows/components.h"
#include "ui/lenses/lenses.h"
#include "ui/view/marks.h"
#include "ui/view/working/pages.h"
#include "ui/view/working/panel.h"

#define MAX_COMPONENTS 100 /* in the drop-down: the slowest */

static PlWorkingPage choose_page(const PlLensCall *call, PlView *view)
{
    PlWorkingPage chosen = PL_WORKING_MATRICES;
    for (PlWorkingPage page = 0; page < PL_N_WORKING_PAGES; page++)
        if (g_str_equal(pl_working_keys[page], pl_lens_setting(call, "page", "")))
            chosen = page;
    pl_view_choice(view, _("Page"), "page", pl_working_keys[chosen]);
    for (PlWorkingPage page = 0; page < PL_N_WORKING_PAGES; page++)
        pl_view_option(view, pl_working_keys[page], pl_working_title(page));
    return chosen;
}

/* Offers the components, and lights the chosen one. Where there are none, the page says why. */
static guint choose_component(const PlLensCall *call, PlView *view)
{
    const PlSystem *system = call->system;
    const PlTimedComponents *all = system->n_places + system->n_transitions <= PL_WORKING_MAX_NODES
                                       ? pl_timed_components(system, call->reference, call->job, NULL)
                                       : NULL;
    if (!all || all->n == 0)
        return 0;
    const guint count = MIN(all->n, MAX_COMPONENTS);
    const double wanted = pl_lens_number(call, "component", 1);
    const guint chosen = wanted >= 1 && wanted <= count ? (guint)wanted - 1 : 0;
    pl_view_choice(view, _("Component"), "component", pl_number_exact(chosen + 1).text);
    g_auto(PlNodes) places = {0};
    for (guint i = 0; i < count; i++) {
        pl_semiflow_nodes(all->at[i].places, &places);
        g_autofree char *names = pl_system_list_names(system, PL_PLACE, places.at, places.n, 2);
        g_autofree char *label = g_strdup_printf("C%u: %s", i + 1, names);
        pl_view_option(view, pl_number_exact(i + 1).text, label);
        if (i == chosen) {
            pl_light_subnet(view->overlay, system, PL_ROLE_SERIES, PL_PLACE, places);
            pl_overlay_legend(view->overlay, PL_SWATCH_BAND, PL_ROLE_SERIES, "%s", label);
        }
    }
    return chosen;
}

static gboolean show(const PlLensCall *call, PlView *view, GError **error)
{
    PlWorkingRequest request = {choose_page(call, view), call->reference, 0};
    if (request.page == PL_WORKING_NETWORK)
        request.component = choose_component(call, view);
    const PlSheet *sheet = pl_working(call->system, request, call->job, error);
    if (sheet)
        pl_view_sheet(view, call, sheet);
    return sheet != NULL;
}

const PlLens pl_lens_working = {
    .id = "working",
    .title = N_("Working"),
    .about = N_("The matrices, equations and programs behind the results, line by line. Point at a row or a "
                "cell to light its nodes."),
    .show = show,
};
