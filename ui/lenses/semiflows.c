/* The minimal semiflows, one lit at a time. */
#include "analysis/base/text.h"
#include "analysis/structure/liveness/siphons.h"
#include "analysis/structure/semiflows/cover.h"
#include "ui/lenses/lenses.h"
#include "ui/view/marks.h"
#include <glib/gi18n.h>

enum {
    TERMS_IN_ROW = 8,
    TERMS_IN_FORMULA = 24,
    TERMS_ON_PAPER = 80,
    MAX_BADGES = 500,
    MAX_DIGITS_IN_BADGE = 9
};

typedef struct {
    const PlSystem *system;
    const PlSemiflows *semiflows;
    PlNodes kept; /* indices of those that pass the filter */
    guint32 lit;  /* one of them, or PL_NONE */
    guint most_terms;
} List;

static void list_free(gpointer data)
{
    List *list = data;
    pl_nodes_clear(&list->kept);
    g_free(list);
}

static void fill_row(gpointer data, guint index, PlListRow *row)
{
    const List *list = data;
    const PlKind kind = list->semiflows->kind;
    const PlSemiflow semiflow = list->semiflows->at[list->kept.at[index]];
    g_auto(PlNodes) nodes = {0};
    pl_semiflow_nodes(semiflow, &nodes);
    row->title = pl_semiflow_describe(list->system, kind, semiflow, list->most_terms);
    row->chosen = list->kept.at[index] == list->lit;
    row->highlight = pl_subnet_highlight(list->system, PL_ROLE_SECOND, kind, nodes);
    row->action = pl_action_set_number("semiflow", pl_nodes_key(list->system, kind, nodes));
    if (kind == PL_PLACE && !pl_places_marked(list->system, nodes))
        row->subtitle = g_strdup(_("Holds no token"));
}

static List *make_list(const PlLensCall *call, const PlSemiflows *semiflows, const PlFilter *filter)
{
    const double wanted = pl_lens_number(call, "semiflow", -1);
    List *list = g_new(List, 1);
    *list = (List){call->system, semiflows, {0}, PL_NONE, call->on_paper ? TERMS_ON_PAPER : TERMS_IN_ROW};
    g_auto(PlNodes) nodes = {0};
    for (guint32 k = 0; k < semiflows->n; k++) {
        pl_semiflow_nodes(semiflows->at[k], &nodes);
        if (!pl_filter_keeps(filter, nodes))
            continue;
        pl_nodes_add(&list->kept, k);
        if (list->lit == PL_NONE || pl_nodes_key(call->system, semiflows->kind, nodes) == wanted)
            list->lit = k;
    }
    return list;
}

/* Where the instances of a drawn node differ in weight, its badge gives the greatest, after "≤". */
static void badge_weights(PlView *view, PlKind kind, PlSemiflow semiflow, PlNodes nodes)
{
    g_auto(PlProjection) drawn = pl_project(view->system, kind, nodes);
    g_autoptr(GString) digits = g_string_new(NULL);
    for (guint i = 0; i < drawn.n; i++) {
        const PlNodes instances = drawn.at[i].instances;
        PlInteger greatest = pl_semiflow_weight(semiflow, instances.at[0]);
        gboolean differ = FALSE;
        for (guint j = 1; j < instances.n; j++) {
            const PlInteger weight = pl_semiflow_weight(semiflow, instances.at[j]);
            differ |= pl_integer_to_double(weight) != pl_integer_to_double(greatest);
            if (pl_integer_to_double(weight) > pl_integer_to_double(greatest))
                greatest = weight;
        }
        if (drawn.n > MAX_BADGES && greatest == 1)
            continue;
        pl_integer_append(g_string_truncate(digits, 0), greatest);
        pl_overlay_badge(view->overlay, drawn.at[i].id, PL_ROLE_FOCUS, "%s×%s", differ ? "≤ " : "",
                         digits->len > MAX_DIGITS_IN_BADGE ? pl_number(pl_integer_to_double(greatest)).text
                                                           : digits->str);
    }
}

static void light(PlView *view, PlKind kind, PlSemiflow semiflow, guint most_terms)
{
    const PlSystem *system = view->system;
    g_auto(PlNodes) nodes = {0};
    pl_semiflow_nodes(semiflow, &nodes);
    pl_light_subnet(view->overlay, system, PL_ROLE_FOCUS, kind, nodes);
    badge_weights(view, kind, semiflow, nodes);
    pl_overlay_legend(view->overlay, PL_SWATCH_BAND, PL_ROLE_FOCUS, "%s",
                      kind == PL_PLACE ? _("P-semiflow, with its weights")
                                       : _("T-semiflow, with its weights"));

    g_autofree char *formula = pl_semiflow_describe(system, kind, semiflow, most_terms);
    pl_view_text(view, PL_TEXT_FORMULA, "%s", formula);
    pl_view_text(view, PL_TEXT_NOTE, "%s",
                 kind == PL_PLACE ? _("This sum of tokens is the same in every reachable marking.")
                                  : _("These firings together leave the marking as it was."));
}

static void show_uncovered(PlView *view, PlKind kind, const PlCover *cover)
{

    if (cover->uncovered.n == 0) {
        pl_view_text(view, PL_TEXT_BODY, "%s",
                     kind == PL_PLACE ? _("They cover every place, so the net is conservative and bounded.")
                                      : _("They cover every transition, so the net is consistent."));
    } else if (cover->complete) {
        g_autofree char *names = pl_nodes_names(view->system, kind, cover->uncovered);
        pl_view_text(view, PL_TEXT_WARNING,
                     kind == PL_PLACE ? _("No P-semiflow covers %s.") : _("No T-semiflow covers %s."), names);
        pl_ring_nodes(view->overlay, view->system, PL_ROLE_FAULT, kind, cover->uncovered);
        pl_overlay_legend(view->overlay, PL_SWATCH_RING, PL_ROLE_FAULT, "%s",
                          kind == PL_PLACE ? _("In no P-semiflow") : _("In no T-semiflow"));
    }
}

static void describe(const PlLensCall *call, PlView *view, const PlSemiflows *semiflows, const PlCover *cover,
                     gboolean searching)
{
    const PlKind kind = semiflows->kind;
    const char *title = kind == PL_PLACE ? _("Minimal P-semiflows") : _("Minimal T-semiflows");
    pl_view_choice(view, NULL, "kind", kind == PL_PLACE ? "places" : "transitions");
    pl_view_option(view, "places", _("P-semiflows"));
    pl_view_option(view, "transitions", _("T-semiflows"));
    if (searching)
        pl_view_figure(view, title, PL_UNLABELLED, _("%s so far"), pl_count(semiflows->n).text);
    else
        pl_show_count(view, title, semiflows->n, semiflows->complete);
    show_uncovered(view, kind, cover);

    g_auto(PlFilter) filter = pl_filter_new(call, kind);
    List *list = make_list(call, semiflows, &filter);
    if (list->lit != PL_NONE)
        light(view, kind, semiflows->at[list->lit], MAX(list->most_terms, TERMS_IN_FORMULA));
    pl_filter_explain(&filter, view, list->kept.n, semiflows->n);
    pl_view_list(view, title, list->kept.n, fill_row, list, list_free);
}

static gboolean show(const PlLensCall *call, PlView *view, GError **error)
{
    const PlKind kind =
        g_str_equal(pl_lens_setting(call, "kind", ""), "transitions") ? PL_TRANSITION : PL_PLACE;
    const PlCover *cover = pl_quick_cover(
        call->system, kind == PL_PLACE ? PL_COVER_CONSERVATIVE : PL_COVER_CONSISTENT, call->job, error);
    const PlSemiflows *few = cover ? pl_few_semiflows(call->system, kind, call->job, error) : NULL;
    if (!few)
        return FALSE;
    if (!few->complete && !pl_semiflows_peek(call->system, kind, call->job)) {
        g_autoptr(PlView) early = pl_view_new(call->net, call->system);
        describe(call, early, few, cover, TRUE);
        pl_lens_publish(call, early);
    }
    const PlSemiflows *all = pl_semiflows(call->system, kind, call->job, error);
    if (all)
        describe(call, view, all, cover, FALSE);
    return all != NULL;
}

const PlLens pl_lens_semiflows = {
    .id = "semiflows",
    .title = N_("Semiflows"),
    .about = N_("A P-semiflow is a weighted sum of tokens that no firing changes. A T-semiflow is a set of "
                "firings that brings the marking back."),
    .show = show,
};
