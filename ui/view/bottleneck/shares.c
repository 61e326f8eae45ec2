#include "ui/view/bottleneck/shares.h"

#include <glib/gi18n.h>
#include <math.h>

#include "ui/view/figure-text.h"

/* Enough to rank the transitions that matter, at a sixth of the cost of the default. */
#define PRECISION 0.05

/* A share below this part of the greatest gets no badge, and no row in a short list. */
#define MINOR_SHARE 0.1

/* An exact elasticity below this is the solver's error. */
#define NEGLIGIBLE 1e-7

const PlSensitivity *pl_find_shares(const PlLensCall *call, PlSensitivityFunc on_progress, gpointer data,
                                    GError **error)
{
    const PlSensitivityRequest request = {.quantity = pl_lens_aim(call),
                                          .budget = &pl_budget_strip,
                                          .precision = PRECISION,
                                          .on_progress = on_progress,
                                          .data = data};
    return pl_sensitivity(call->net, call->system, &request, call->job, error);
}

static gboolean is_clear(const PlElasticity *share)
{
    return share->elasticity.low > NEGLIGIBLE || share->elasticity.high < -NEGLIGIBLE;
}

static gboolean faster_helps(gboolean minimise, const PlElasticity *share)
{
    return (share->elasticity.value > 0) != (minimise != FALSE);
}

static PlRole role_of(gboolean minimise, const PlElasticity *share)
{
    return faster_helps(minimise, share) ? PL_ROLE_FAULT : PL_ROLE_GOOD;
}

/* One whose interval holds 0 ranks below every clear one, however great its estimate. */
static int greater_first(gconstpointer left, gconstpointer right)
{
    const double a = fabs(((const PlElasticity *)left)->elasticity.value),
                 b = fabs(((const PlElasticity *)right)->elasticity.value);
    const int clearer = is_clear(right) - is_clear(left);
    return clearer ? clearer : (a < b) - (a > b);
}

/* An array of PlElasticity. */
static GArray *rank(const PlSensitivity *shares, gboolean timed)
{
    GArray *ranked = g_array_new(FALSE, FALSE, sizeof(PlElasticity));
    for (guint i = 0; i < shares->n_elasticities; i++)
        if (!shares->elasticities[i].timed == !timed && isfinite(shares->elasticities[i].elasticity.value))
            g_array_append_val(ranked, shares->elasticities[i]);
    g_array_sort(ranked, greater_first);
    return ranked;
}

/* How many of the first matter. */
static guint count_major(const GArray *ranked, guint most)
{
    const PlElasticity *all = (const PlElasticity *)(gconstpointer)ranked->data;
    guint count = 0;
    while (count < MIN(ranked->len, most) && is_clear(&all[count]) &&
           fabs(all[count].elasticity.value) >= MINOR_SHARE * fabs(all[0].elasticity.value))
        count++;
    return count;
}

/* "42%" or "−1.9", and with `in_full` "42% ± 3" or "−1.9 ± 0.1". */
static char *share_text(const PlElasticity *share, gboolean as_percentage, gboolean in_full)
{
    const PlFigure *figure = &share->elasticity;
    const double scale = as_percentage ? 100 : 1, half_width = scale * (figure->high - figure->low) / 2;
    const double size = fabs(figure->value) < NEGLIGIBLE ? 0 : scale * fabs(figure->value);
    const char *sign = size == 0 ? "" : figure->value < 0 ? "−" : as_percentage ? "" : "+";
    const int digits = (in_full && half_width == 0) || size >= 100 ? 3 : 2;
    g_autofree char *text =
        g_strconcat(sign, pl_number_digits(size, digits).text, as_percentage ? "%" : "", NULL);
    return in_full && half_width > 0 ? g_strdup_printf("%s ± %s", text, pl_number_above(half_width, 2).text)
                                     : g_steal_pointer(&text);
}

void pl_draw_shares(PlView *view, const PlLensCall *call, const PlSensitivity *shares, guint max_badges)
{
    g_autoptr(GArray) ranked = rank(shares, TRUE);
    const guint n_badges = count_major(ranked, max_badges);
    gboolean has_role[2] = {FALSE, FALSE};
    for (guint i = 0; i < ranked->len && is_clear(&g_array_index(ranked, PlElasticity, i)); i++) {
        const PlElasticity *share = &g_array_index(ranked, PlElasticity, i);
        const PlRole role = role_of(call->minimise, share);
        const double heat =
            fabs(share->elasticity.value / g_array_index(ranked, PlElasticity, 0).elasticity.value);
        g_autofree char *text = share_text(share, !call->measure, FALSE),
                        *full = share_text(share, !call->measure, TRUE);
        pl_overlay_shade(view->overlay, share->transition, role, heat);
        pl_overlay_hover(view->overlay, share->transition,
                         call->measure ? _("Elasticity %s") : _("Share of the blame %s"), full);
        if (i < n_badges) {
            pl_overlay_badge(view->overlay, share->transition, role, "%s", text);
            /* A shade shows neither on a filled box nor from afar. */
            pl_overlay_ring(view->overlay, share->transition, role);
        }
        has_role[role == PL_ROLE_GOOD] |= heat >= MINOR_SHARE;
    }
    if (has_role[0])
        pl_overlay_legend(view->overlay, PL_SWATCH_SHADE, PL_ROLE_FAULT, "%s",
                          call->measure || call->minimise ? _("Faster would help") : _("Share of the blame"));
    if (has_role[1])
        pl_overlay_legend(view->overlay, PL_SWATCH_SHADE, PL_ROLE_GOOD, _("Slower would help"));
}

typedef struct {
    const PlNet *net; /* the view's */
    GArray *ranked;
    gboolean of_measure, minimise;
} List;

static void free_list(gpointer list)
{
    g_array_unref(((List *)list)->ranked);
    g_free(list);
}

static const char *direction_of(const List *list, const PlElasticity *share)
{
    const gboolean more = faster_helps(list->minimise, share);
    if (!is_clear(share))
        return share->elasticity.quality == PL_EXACT ? NULL : _("No clear effect");
    if (!share->timed)
        return more ? _("More weight would help") : _("Less weight would help");
    if (!more)
        return _("Slower would help");
    return list->of_measure || list->minimise ? _("Faster would help") : NULL;
}

static void fill_row(gpointer data, guint index, PlListRow *row)
{
    const List *list = data;
    const PlElasticity *share = &g_array_index(list->ranked, PlElasticity, index);
    row->title = g_strdup(pl_net_node(list->net, share->transition)->name);
    row->subtitle = g_strdup(direction_of(list, share));
    row->value = share_text(share, share->timed && !list->of_measure, TRUE);
    row->has_swatch = TRUE;
    row->role = is_clear(share) ? role_of(list->minimise, share) : PL_ROLE_PLAIN;
    row->highlight = pl_overlay_new();
    pl_overlay_ring(row->highlight, share->transition, row->role);
    row->action = pl_action_select(&share->transition, 1);
}

guint pl_list_shares(PlView *view, const PlLensCall *call, const PlSensitivity *shares, gboolean timed,
                     guint most)
{
    const List list = {view->net, rank(shares, timed), call->measure != NULL, call->minimise};
    const guint count = most == G_MAXUINT ? list.ranked->len : count_major(list.ranked, most);
    pl_view_list(view, timed ? _("Sensitivity to speeds") : _("Sensitivity to weights"), count, fill_row,
                 g_memdup2(&list, sizeof list), free_list);
    return count;
}

void pl_explain_shares(PlView *view, const PlLensCall *call, const PlSensitivity *shares)
{
    const gboolean exact = shares->figure.quality == PL_EXACT;
    if (call->measure)
        pl_view_text(view, PL_TEXT_NOTE,
                     exact ? _("The exact change in %s, in percent, when a transition is 1%% faster.")
                           : _("The estimated change in %s, in percent, when a transition is 1%% faster."),
                     call->measure);
    else
        pl_view_text(
            view, PL_TEXT_NOTE, "%s",
            exact ? _("Exact shares: the part of a small gain in a transition's speed that reaches the "
                      "throughput.")
                  : _("Estimated shares: the part of a small gain in a transition's speed that reaches the "
                      "throughput."));
}

PlEstimate pl_share_within(const PlSensitivity *shares, const PlId *ids, guint count)
{
    PlEstimate sum = {0};
    for (guint i = 0; i < shares->n_elasticities; i++) {
        const PlElasticity *share = &shares->elasticities[i];
        if (share->timed && pl_ids_contain(ids, count, share->transition)) {
            sum.mean += share->elasticity.value;
            sum.low += share->elasticity.low;
            sum.high += share->elasticity.high;
        }
    }
    return sum;
}

const PlElasticity *pl_greatest_share(const PlSensitivity *shares)
{
    const PlElasticity *greatest = NULL;
    for (guint i = 0; i < shares->n_elasticities; i++) {
        const PlElasticity *share = &shares->elasticities[i];
        if (share->timed && is_clear(share) &&
            (!greatest || share->elasticity.value > greatest->elasticity.value))
            greatest = share;
    }
    return greatest;
}
