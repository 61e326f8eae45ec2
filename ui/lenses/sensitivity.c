/* The sensitivity of the aim to every transition, as heat on the drawing and as a ranked list. */
#include <glib/gi18n.h>

#include "ui/lenses/lenses.h"
#include "ui/view/bottleneck/shares.h"
#include "ui/view/results/headline.h"

#define MAX_BADGES 12

typedef struct {
    const PlLensCall *call;
    PlHeadline headline;
} Progress;

static gboolean has_weights(const PlSensitivity *shares)
{
    for (guint i = 0; i < shares->n_elasticities; i++)
        if (!shares->elasticities[i].timed && shares->elasticities[i].elasticity.value != 0)
            return TRUE;
    return FALSE;
}

static void fill_view(const PlLensCall *call, PlView *view, const PlSensitivity *shares)
{
    const gboolean weights = has_weights(shares) && g_str_equal(pl_lens_setting(call, "tab", ""), "weights");
    pl_draw_shares(view, call, shares, MAX_BADGES);
    if (has_weights(shares)) {
        pl_view_choice(view, NULL, "tab", weights ? "weights" : "speeds");
        pl_view_option(view, "speeds", _("Speeds"));
        pl_view_option(view, "weights", _("Weights"));
    }
    if (weights)
        pl_view_text(
            view, PL_TEXT_NOTE, "%s",
            _("Elasticities: the relative change in the quantity for a small relative rise in an immediate's "
              "weight."));
    else
        pl_explain_shares(view, call, shares);
    pl_list_shares(view, call, shares, !weights, G_MAXUINT);
}

static void publish_shares(const PlSensitivity *so_far, gpointer data)
{
    const Progress *progress = data;
    g_autoptr(PlView) view = pl_view_new(progress->call->net, progress->call->system);
    pl_view_headline(view, progress->call, &progress->headline);
    fill_view(progress->call, view, so_far);
    pl_lens_publish(progress->call, view);
}

static gboolean show(const PlLensCall *call, PlView *view, GError **error)
{
    g_autoptr(PlEvaluation) evaluation = pl_evaluate_aim(call, PL_AIM_FIGURE, NULL, NULL, error);
    if (!evaluation)
        return FALSE;
    Progress progress = {call, pl_headline_of(call, evaluation, FALSE)};
    pl_view_headline(view, call, &progress.headline);
    if (evaluation->simulation && !evaluation->simulation->settled && !evaluation->solution) {
        pl_view_text(view, PL_TEXT_WARNING,
                     _("The simulation does not settle, so it gives no sensitivities."));
        return TRUE;
    }
    const PlSensitivity *shares =
        pl_find_shares(call, call->publish ? publish_shares : NULL, &progress, error);
    if (shares)
        fill_view(call, view, shares);
    return shares != NULL;
}

const PlLens pl_lens_sensitivity = {
    .id = "sensitivity",
    .title = N_("Sensitivity"),
    .about = N_(
        "The hotter a transition, the more the result changes when it gets a little faster. For a throughput "
        "the shares add up to the whole, since speeding everything up speeds it up alike."),
    .show = show,
};
