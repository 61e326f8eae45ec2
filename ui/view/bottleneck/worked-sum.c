#include "ui/view/bottleneck/worked-sum.h"

#include <glib/gi18n.h>
#include <math.h>

#include "analysis/bounds/overload.h"
#include "analysis/system/timing.h"
#include "ui/view/figure-text.h"
#include "ui/view/first-steps.h"
#include "ui/view/marks.h"
#include "ui/view/ranges.h"

#define SUPPLY_DIGITS 10
#define MAX_TERMS 8
#define MAX_TABLE_ROWS 10
#define MAX_BADGES 200
#define MAX_OVERLOADS_DESCRIBED 3

/* The number that chooses the plural form of a supply, which need not be whole. */
static gulong plural_of(double supply)
{
    return supply == floor(supply) && supply < G_MAXINT32 ? (gulong)supply : 2;
}

static double work_of(const PlDemand *demand)
{
    return demand->weight * demand->visits * demand->time;
}

/* A drawn transition gets the work of all its instances. */
static void badge_work(PlView *view, const PlBottleneck *slowest)
{
    g_autofree double *work = g_new0(double, view->system->n_transitions);
    g_auto(PlNodes) working = {0};
    for (guint i = 0; i < slowest->demands->len; i++) {
        const PlDemand *demand = &g_array_index(slowest->demands, PlDemand, i);
        work[demand->transition] += work_of(demand);
        pl_nodes_add(&working, demand->transition);
    }
    g_auto(PlProjection) drawn = pl_project(view->system, PL_TRANSITION, working);
    const guint count = MIN(drawn.n, MAX_BADGES);
    for (guint i = 0; i < count; i++) {
        const double sum = pl_drawn_sum(drawn.at[i], work);
        pl_overlay_badge(view->overlay, drawn.at[i].id, PL_ROLE_FOCUS, "%s", pl_number(sum).text);
        pl_overlay_hover(view->overlay, drawn.at[i].id, _("%s%% of the work"),
                         pl_percentage(sum / slowest->demand).text);
    }
}

/* A drawn place gets the greatest weight of its instances. */
static void badge_weights(PlView *view, const PlBottleneck *slowest)
{
    g_autofree double *weights = g_new0(double, view->system->n_places);
    g_auto(PlNodes) weighted = {0};
    for (guint i = 0; i < slowest->supplies->len; i++) {
        const PlSupply *supply = &g_array_index(slowest->supplies, PlSupply, i);
        if (supply->kind != PL_SUPPLY_SERVERS && supply->weight != 1) {
            weights[supply->node] = fmax(weights[supply->node], supply->weight);
            pl_nodes_add(&weighted, supply->node);
        }
    }
    g_auto(PlProjection) drawn = pl_project(view->system, PL_PLACE, weighted);
    for (guint i = 0; i < MIN(drawn.n, MAX_BADGES); i++)
        pl_overlay_badge(view->overlay, drawn.at[i].id, PL_ROLE_SECOND, "×%s",
                         pl_number(pl_drawn_maximum(drawn.at[i], weights)).text);
    if (drawn.n > 0)
        pl_overlay_legend(view->overlay, PL_SWATCH_BADGE, PL_ROLE_SECOND, _("What a token counts for"));
}

static void light_subnet(PlView *view, const PlBottleneck *slowest, const char *reference)
{
    const PlSystem *system = view->system;
    PlOverlay *overlay = view->overlay;
    const gboolean servers = slowest->kind == PL_BOTTLENECK_SERVERS;
    pl_light_witness(overlay, system, PL_ROLE_FOCUS, &slowest->where);
    pl_overlay_legend(overlay, PL_SWATCH_BAND, PL_ROLE_FOCUS, "%s",
                      pl_bottleneck_is_a_rate(system, slowest) ? _("Limited by its own rate")
                      : servers                                ? _("Bottleneck")
                                                               : _("Slowest subnet"));
    pl_overlay_legend(overlay, PL_SWATCH_BADGE, PL_ROLE_FOCUS, _("Work for each firing of %s"), reference);
    badge_work(view, slowest);
    badge_weights(view, slowest);
}

/* "p1 and p2 hold 3 tokens." */
static char *describe_tokens(const PlBottleneck *slowest, const char *name, gboolean weighted)
{
    const gulong n = plural_of(slowest->supply);
    const PlNumber supply = pl_number_digits(slowest->supply, SUPPLY_DIGITS);
    g_autofree char *tokens =
        g_strdup_printf(weighted ? ngettext("%s token, counted by weight", "%s tokens, counted by weight", n)
                                 : ngettext("%s token", "%s tokens", n),
                        supply.text);
    /* Translators: a list of places, then a number of tokens. The plural follows the places. */
    return g_strdup_printf(ngettext("%s holds %s.", "%s hold %s.", slowest->where.places.n), name, tokens);
}

static void say_supply(PlView *view, const PlBottleneck *slowest, const char *reference)
{
    g_autofree char *name = pl_bottleneck_name(view->system, slowest);
    gboolean tokens_only = TRUE, weighted = FALSE;
    for (guint i = 0; i < slowest->supplies->len; i++) {
        const PlSupply *supply = &g_array_index(slowest->supplies, PlSupply, i);
        tokens_only &= supply->kind == PL_SUPPLY_TOKENS;
        weighted |= supply->weight != 1;
    }
    const PlNumber supply = pl_number_digits(slowest->supply, SUPPLY_DIGITS);
    const gulong n = plural_of(slowest->supply);
    g_autofree char *tokens = describe_tokens(slowest, name, weighted);
    const PlNodes busy = slowest->where.transitions;
    if (pl_bottleneck_is_a_rate(view->system, slowest) && busy.n == 1 &&
        g_str_equal(view->system->transitions[busy.at[0]].name, reference))
        pl_view_text(view, PL_TEXT_BODY, _("The limit is %s's own rate. Each firing takes this time:"),
                     reference);
    else if (pl_bottleneck_is_a_rate(view->system, slowest))
        pl_view_text(view, PL_TEXT_BODY, _("The limit is %s. Between firings of %s, this work is done:"),
                     name, reference);
    else if (slowest->kind == PL_BOTTLENECK_SERVERS)
        pl_view_text(view, PL_TEXT_BODY,
                     ngettext("The limit is %s. Between firings of %s, it does this work:",
                              "The limit is %s. Between firings of %s, they share this work:", n),
                     name, reference);
    else if (tokens_only)
        pl_view_text(view, PL_TEXT_BODY,
                     /* Translators: the first %s is a sentence that says how many tokens there are. */
                     ngettext("%s Between firings of %s, it does this work:",
                              "%s Between firings of %s, they share this work:", n),
                     tokens, reference);
    else
        pl_view_text(view, PL_TEXT_BODY,
                     _("The tokens, free room and servers at %s come to %s. Between firings of %s, they "
                       "share this work:"),
                     name, supply.text, reference);
}

static void tabulate_work(PlView *view, const PlBottleneck *slowest)
{
    gboolean weighted = FALSE;
    for (guint i = 0; i < slowest->demands->len; i++)
        weighted |= g_array_index(slowest->demands, PlDemand, i).weight != 1;
    pl_view_table(view, _("Transition"), weighted ? _("Tokens × visits") : _("Visits"), _("Time"), _("Work"),
                  NULL);
    double rest = slowest->demand;
    const guint shown = slowest->demands->len > MAX_TABLE_ROWS ? MAX_TABLE_ROWS - 1 : slowest->demands->len;
    for (guint i = 0; i < shown; i++) {
        const PlDemand *demand = &g_array_index(slowest->demands, PlDemand, i);
        pl_view_cell(view, "%s", view->system->transitions[demand->transition].name);
        pl_view_cell(view, "%s%s%s", weighted ? pl_number(demand->weight).text : "", weighted ? " × " : "",
                     pl_number(demand->visits).text);
        pl_view_cell(view, "%s", pl_number(demand->time).text);
        pl_view_cell(view, "%s", pl_number(work_of(demand)).text);
        rest -= work_of(demand);
    }
    if (shown == slowest->demands->len)
        return;
    pl_view_cell(view, ngettext("%u more", "%u more", slowest->demands->len - shown),
                 slowest->demands->len - shown);
    pl_view_cell(view, "…");
    pl_view_cell(view, "…");
    pl_view_cell(view, "%s", pl_number(rest).text);
}

static void note_races(PlView *view, const PlBottleneck *slowest)
{
    const PlSystem *system = view->system;
    for (guint i = 0; i < slowest->where.places.n; i++) {
        const PlPlace *place = &system->places[slowest->where.places.at[i]];
        guint timed = 0;
        for (guint j = 0; j < place->consumers.n; j++)
            timed += pl_is_timed(&system->transitions[place->consumers.at[j].node]) ? 1 : 0;
        if (timed > 1) {
            pl_view_text(view, PL_TEXT_NOTE,
                         _("Transitions that race, as for %s, work on the same tokens at once: only one of "
                           "them counts."),
                         place->name);
            return;
        }
    }
}

static void show_sum(const PlLensCall *call, PlView *view, const PlBottleneck *slowest)
{
    const char *reference = call->system->transitions[call->reference].name;
    light_subnet(view, slowest, reference);
    say_supply(view, slowest, reference);
    g_autofree char *sum = pl_bottleneck_sum(slowest, MAX_TERMS);
    const PlNumber cycle = pl_number(1 / slowest->upper);
    const PlNumber upper = pl_number_above(slowest->upper, PL_RANGE_DIGITS);
    const char *relation = g_str_equal(upper.text, pl_number(slowest->upper).text) ? "=" : "≤";
    if (call->as_cycle_time)
        pl_view_text(view, PL_TEXT_FORMULA, "%s = %s\nΓ(%s) ≥ %s", sum, cycle.text, reference,
                     pl_number_below(1 / slowest->upper, PL_RANGE_DIGITS).text);
    else
        pl_view_text(view, PL_TEXT_FORMULA, "%s = %s\nX(%s) ≤ 1 / %s %s %s", sum, cycle.text, reference,
                     cycle.text, relation, upper.text);
    tabulate_work(view, slowest);
    note_races(view, slowest);
    pl_view_text(view, PL_TEXT_NOTE, "%s",
                 slowest->fixed_ratios
                     ? _("Little's law, for any distribution of times (Campos & Silva 1991, theorem 2.1).")
                     : _("Little's law, for any distribution of times. The structure does not fix the visits "
                         "here, so these are the most favourable ones."));
}

static void show_fault(const PlLensCall *call, PlView *view, const PlBottleneck *slowest)
{
    const char *reference = call->system->transitions[call->reference].name;
    const gboolean stops = slowest->kind == PL_BOTTLENECK_STOPS;
    const char *lack = pl_still_to_draw(call->system);
    const PlRole role = lack ? PL_ROLE_PLAIN : PL_ROLE_FAULT;
    if (lack) {
        pl_view_text(view, PL_TEXT_BODY, "%s", lack);
        view->overlay->keeps_rest = TRUE;
    }
    pl_light_witness(view->overlay, call->system, role, &slowest->where);
    pl_overlay_legend(view->overlay, PL_SWATCH_BAND, role,
                      stops ? _("Why %s stops") : _("Why %s has no bound"), reference);
    pl_view_text(view,
                 lack    ? PL_TEXT_NOTE
                 : stops ? PL_TEXT_FAULT
                         : PL_TEXT_WARNING,
                 stops ? _("%s stops for good: %s.") : _("No subnet limits %s: %s."), reference,
                 slowest->where.text);
    if (stops)
        pl_view_text(view, PL_TEXT_NOTE,
                     _("To go on for ever, every token that is used must come round again, and every circuit "
                       "needs one to start with."));
    else
        pl_view_text(view, PL_TEXT_NOTE,
                     _("A bound needs a timed transition that has a limited number of servers or tokens."));
}

void pl_view_overloads(PlView *view, const PlLensCall *call, const GArray *overloads)
{
    const PlSystem *system = call->system;
    guint32 behind = PL_NONE;
    g_auto(PlWitness) overloaded = {0};
    for (guint i = 0; i < overloads->len; i++) {
        const PlOverload *overload = &g_array_index(overloads, PlOverload, i);
        g_autofree char *text = pl_overload_describe(system, overload);
        if (i < MAX_OVERLOADS_DESCRIBED)
            pl_view_text(view, overload->behind.n ? PL_TEXT_FAULT : PL_TEXT_NOTE, "%s.", text);
        pl_nodes_add(&overloaded.places, overload->place);
        for (guint j = 0; j < overload->behind.n; j++)
            pl_nodes_add(&overloaded.transitions, overload->behind.at[j]);
        if (behind == PL_NONE && overload->behind.n > 0)
            behind = overload->behind.at[0];
    }
    pl_badge_nodes(view->overlay, system, pl_still_to_draw(system) ? PL_ROLE_PLAIN : PL_ROLE_FAULT, PL_PLACE,
                   overloaded.places, _("grows"));
    pl_ring_nodes(view->overlay, system, PL_ROLE_FAULT, PL_TRANSITION, overloaded.transitions);
    if (behind == PL_NONE)
        return;
    pl_overlay_legend(view->overlay, PL_SWATCH_RING, PL_ROLE_FAULT, _("Cannot keep up"));
    if (behind != call->reference)
        pl_view_text(
            view, PL_TEXT_NOTE,
            _("What follows is about %s alone. Choose %s in the strip to see what would help it keep up."),
            system->transitions[call->reference].name, system->transitions[behind].name);
}

void pl_view_bottleneck(PlView *view, const PlLensCall *call, const PlBottleneck *slowest)
{
    if (slowest->kind == PL_BOTTLENECK_STOPS || slowest->kind == PL_BOTTLENECK_NONE)
        show_fault(call, view, slowest);
    else
        show_sum(call, view, slowest);
}
