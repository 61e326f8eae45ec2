/* The distribution of a response time, of the time until a condition holds, or of the completion time. */
#include <glib/gi18n.h>

#include "analysis/passage/ending.h"
#include "ui/lenses/lenses.h"
#include "ui/view/marks.h"
#include "ui/view/passage-view.h"
#include "ui/view/projection.h"

enum { MAX_SUGGESTIONS = 6 };

/* The selected places, or else those of the first response time among the measures. */
static PlNodes choose_region(const PlLensCall *call)
{
    PlNodes places = pl_lens_selection(call, PL_PLACE);
    for (guint m = 0; places.n == 0 && m < call->system->n_measures; m++) {
        guint n_terms, n_places = 0;
        const PlTerm *terms = pl_expr_terms(call->system->measures[m].expr, &n_terms);
        const guint32 *own = NULL;
        for (guint i = 0; i < n_terms && !own; i++)
            own = terms[i].region ? pl_expr_places(terms[i].region, &n_places) : NULL;
        for (guint i = 0; i < n_places; i++)
            pl_nodes_add(&places, own[i]);
    }
    return places;
}

static void show_through(const PlLensCall *call, PlView *view)
{
    g_auto(PlNodes) places = choose_region(call);
    if (places.n == 0) {
        pl_view_text(
            view, PL_TEXT_BODY,
            _("Select the places that a token passes through, such as a queue and its service, to see "
              "how long it takes."));
        return;
    }
    PlPassageRequest request = pl_unasked_passage(PL_PASSAGE_THROUGH);
    request.places = places;
    if (!pl_view_passage(call, view, request, _("Mean response time")))
        return;
    g_auto(PlRegion) region = {0};
    g_auto(PlNodes) transitions = {0};
    const gboolean is_region = pl_region_init(&region, call->system, places, NULL);
    for (guint32 t = 0; is_region && t < call->system->n_transitions; t++)
        if (region.moves[t].from != PL_NONE || region.moves[t].to != PL_NONE)
            pl_nodes_add(&transitions, t);
    pl_light_witness(view->overlay, call->system, PL_ROLE_SECOND,
                     &(PlWitness){.places = places, .transitions = transitions});
    pl_overlay_legend(view->overlay, PL_SWATCH_BAND, PL_ROLE_SECOND, _("The way of the token"));
}

/* A measure P{c} offers c, or its negation where c holds at the start. */
static void suggest_conditions(const PlLensCall *call, PlView *view)
{
    for (guint m = 0, count = 0; m < pl_net_count(call->net, PL_MEASURE) && count < MAX_SUGGESTIONS; m++) {
        const PlDefinition *measure = pl_net_measure_at(call->net, m);
        const char *text = measure->expression;
        if (!text || !g_str_has_prefix(text, "P{") || !g_str_has_suffix(text, "}"))
            continue;
        g_autofree char *inner = g_strndup(text + 2, strlen(text) - 3);
        g_autoptr(PlExpr) condition = pl_passage_condition(call->net, call->system, inner, NULL);
        if (!condition)
            continue;
        const gboolean holds = pl_expr_eval(condition, call->system->marking) != 0;
        char *until = holds ? g_strdup_printf("!(%s)", inner) : g_strdup(inner);
        pl_view_row(view, (PlListRow){.title = g_strdup_printf(
                                          holds ? _("Until %s fails") : _("Until %s holds"), measure->name),
                                      .subtitle = until,
                                      .action = pl_action_set("until", until)});
        count++;
    }
}

static void show_until(const PlLensCall *call, PlView *view)
{
    const char *text = pl_lens_setting(call, "until", "");
    pl_view_entry(view, _("Condition"), "until", text);
    if (!*text) {
        pl_view_text(view, PL_TEXT_BODY,
                     _("Type a condition on the marking, such as #up < 3, to see how long it takes to hold: "
                       "a time to failure, say."));
        suggest_conditions(call, view);
        return;
    }
    g_autoptr(GError) error = NULL;
    g_autoptr(PlExpr) condition = pl_passage_condition(call->net, call->system, text, &error);
    if (!condition) {
        pl_view_error(view, error);
        return;
    }
    PlPassageRequest request = pl_unasked_passage(PL_PASSAGE_UNTIL);
    request.condition = condition;
    pl_view_passage(call, view, request, _("Mean time until it holds"));
}

static gboolean show(const PlLensCall *call, PlView *view, GError **error)
{
    const PlEnding *ending = pl_ending(call->system, call->job, error);
    if (!ending)
        return FALSE;
    /* No token passes in the long run of a net that ends, so its completion time takes that page. */
    const gboolean ends = ending->ends != PL_ENDS_NEVER;
    const char *first = ends ? "completion" : "through";
    const char *tab = pl_lens_setting(call, "tab", *pl_lens_setting(call, "until", "") ? "until" : first);
    const gboolean until = g_str_equal(tab, "until");
    pl_view_choice(view, NULL, "tab", until ? tab : first);
    pl_view_option(view, first, ends ? _("Completion") : _("Through Places"));
    pl_view_option(view, "until", _("Until…"));
    if (until)
        show_until(call, view);
    else if (!pl_view_completion(call, view))
        show_through(call, view);
    return TRUE;
}

const PlLens pl_lens_passage = {
    .id = "passage",
    .title = N_("Response time"),
    .about = N_("How long a token takes through the selected places, or the net until a condition holds. "
                "The percentiles show the slow cases that a mean hides."),
    .show = show,
};
