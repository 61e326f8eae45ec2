#include "ui/view/throughput/patches.h"

#include <glib/gi18n.h>

#include "analysis/base/text.h"
#include "analysis/system/node-set.h"
#include "ui/view/marks.h"

enum { MAX_TINTED = 4, MAX_BORDERS_LISTED = 3, NAMES_IN_ROW = 4 };

static PlRole role_of(guint tinted)
{
    return (PlRole)(PL_ROLE_SERIES + tinted);
}

static gboolean is_within(PlRow arcs, PlNodes places)
{
    for (guint i = 0; i < arcs.n; i++)
        if (pl_nodes_position(places, arcs.at[i].node) == PL_NONE)
            return FALSE;
    return TRUE;
}

/* A patch's places, with the transitions that have all their inputs among them. */
static GArray *patch_ids(const PlSystem *system, PlNodes places)
{
    g_auto(PlNodes) next = pl_nodes_next_to(system, places), own = {0};
    for (guint i = 0; i < next.n; i++)
        if (is_within(system->transitions[next.at[i]].inputs, places))
            pl_nodes_add(&own, next.at[i]);
    return pl_witness_ids(system, &(PlWitness){.places = places, .transitions = own});
}

static const PlPatchBorder *costliest_border(const PlPatchCover *cover)
{
    return cover->n_borders > 0 && cover->borders[0].share > 0 ? &cover->borders[0] : NULL;
}

static guint chosen_patch(const PlLensCall *call, const PlPatchCover *cover)
{
    const double number = pl_lens_number(call, "patch", 0);
    if (number >= 1 && number <= cover->n_patches)
        return (guint)number - 1;
    return costliest_border(cover) ? costliest_border(cover)->patch : 0;
}

/* The patch with the most places that are not `covered`, or PL_NONE when all are. */
static guint next_patch(const PlPatchCover *cover, const guint8 *covered)
{
    guint best = PL_NONE, most = 0;
    for (guint k = 0; k < cover->n_patches; k++) {
        guint gain = 0;
        for (guint i = 0; i < cover->patches[k].places.n; i++)
            gain += !covered[cover->patches[k].places.at[i]];
        if (gain > most) {
            best = k;
            most = gain;
        }
    }
    return best;
}

static PlNumber percent(double share)
{
    return pl_number_digits(100 * share, share < 0.995 ? 2 : 3);
}

static void draw_borders(const PlSystem *system, const PlPatchCover *cover, PlOverlay *overlay)
{
    const PlPatchBorder *costliest = costliest_border(cover);
    if (!costliest)
        return;
    g_autofree double *shares = g_new0(double, system->n_transitions);
    for (guint i = 0; i < cover->n_borders; i++)
        shares[cover->borders[i].transition] += cover->borders[i].share;
    for (guint32 t = 0; t < system->n_transitions; t++)
        if (shares[t] > 0)
            pl_project_hover(overlay, system, PL_TRANSITION, t, _("Its borders cost about %s%% of the width"),
                             percent(shares[t]).text);
    const PlId id = pl_project_node(system, PL_TRANSITION, costliest->transition);
    pl_overlay_ring(overlay, id, PL_ROLE_FAULT);
    pl_overlay_badge(overlay, id, PL_ROLE_FAULT, "%s%%", percent(costliest->share).text);
    pl_overlay_legend(overlay, PL_SWATCH_RING, PL_ROLE_FAULT, _("The border that costs most of the width"));
}

void pl_draw_patches(const PlLensCall *call, const PlPatchCover *cover, PlOverlay *overlay)
{
    const PlSystem *system = call->system;
    g_autofree guint8 *covered = g_new0(guint8, system->n_places + 1);
    guint tinted = 0;
    for (guint k = chosen_patch(call, cover); k < cover->n_patches && tinted < MAX_TINTED;
         k = next_patch(cover, covered)) {
        const PlNodes places = cover->patches[k].places;
        g_autoptr(GArray) ids = patch_ids(system, places);
        g_autofree char *title = g_strdup_printf(_("Patch %u"), k + 1);
        pl_overlay_region(overlay, role_of(tinted++), title, (const PlId *)ids->data, ids->len);
        for (guint i = 0; i < places.n; i++)
            covered[places.at[i]] = TRUE;
    }
    pl_overlay_legend(overlay, PL_SWATCH_REGION, role_of(0),
                      ngettext("%u of %u patch", "%u of %u overlapping patches", cover->n_patches), tinted,
                      cover->n_patches);
    draw_borders(system, cover, overlay);
}

void pl_explain_costliest_border(const PlPatchCover *cover, PlView *view)
{
    const PlPatchBorder *border = costliest_border(cover);
    if (border)
        pl_view_text(
            view, PL_TEXT_BODY,
            _("The costliest border is at %s: patch %u cannot tell when it fires, which leaves about "
              "%s%% of the width."),
            view->system->transitions[border->transition].name, border->patch + 1,
            percent(border->share).text);
}

typedef struct {
    const PlSystem *system;
    const PlPatchCover *cover;
    guint chosen;
} List;

static void point_at_patch(const List *list, guint patch, PlListRow *row)
{
    g_autoptr(GArray) ids = patch_ids(list->system, list->cover->patches[patch].places);
    row->highlight = pl_overlay_new();
    pl_overlay_band(row->highlight, PL_ROLE_SECOND, (const PlId *)ids->data, ids->len);
    row->action = pl_action_set_number("patch", patch + 1);
}

static void fill_patch(gpointer data, guint index, PlListRow *row)
{
    const List *list = data;
    const PlPatchSummary *patch = &list->cover->patches[index];
    row->title = g_strdup_printf(_("Patch %u"), index + 1);
    row->subtitle =
        pl_system_list_names(list->system, PL_PLACE, patch->places.at, patch->places.n, NAMES_IN_ROW);
    row->value =
        g_strdup_printf(ngettext("%s state", "%s states", patch->states), pl_count(patch->states).text);
    row->chosen = index == list->chosen;
    point_at_patch(list, index, row);
}

void pl_list_patches(const PlLensCall *call, const PlPatchCover *cover, PlView *view)
{
    const List list = {call->system, cover, chosen_patch(call, cover)};
    if (costliest_border(cover))
        pl_view_text(view, PL_TEXT_HEADING, _("Estimated shares of the width"));
    for (guint i = 0; i < MIN(cover->n_borders, MAX_BORDERS_LISTED) && cover->borders[i].share > 0; i++) {
        PlPatchBorder border = cover->borders[i];
        PlListRow row = {.title = g_strdup_printf(_("%s, on the border of patch %u"),
                                                  call->system->transitions[border.transition].name,
                                                  border.patch + 1),
                         .value = g_strdup_printf("%s%%", percent(border.share).text)};
        point_at_patch(&list, border.patch, &row);
        pl_ring_nodes(row.highlight, call->system, PL_ROLE_FAULT, PL_TRANSITION,
                      (PlNodes){&border.transition, 1});
        pl_view_row(view, row);
    }
    if (call->on_paper)
        return;
    pl_view_text(view, PL_TEXT_HEADING, _("Patches"));
    pl_view_list(view, _("Patches"), cover->n_patches, fill_patch, g_memdup2(&list, sizeof list), g_free);
}
