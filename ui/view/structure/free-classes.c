#include "ui/view/structure/free-classes.h"

#include <glib/gi18n.h>

#include "analysis/structure/classes/free-relation.h"
#include "ui/view/marks.h"

enum { MAX_CLASSES = 12, SEMIFLOWS_IN_ROW = 4, TERMS_IN_ROW = 6 };

static char *list_semiflows(const PlSystem *system, const PlFreeRelation *relation, const PlFreeClass *class)
{
    GString *text = g_string_new(NULL);
    for (guint i = 0; i < MIN(class->semiflows.n, SEMIFLOWS_IN_ROW); i++) {
        g_autofree char *sum = pl_semiflow_describe(
            system, PL_TRANSITION, relation->semiflows->at[class->semiflows.at[i]], TERMS_IN_ROW);
        g_string_append_printf(text, "%s%s", i ? "\n" : "", sum);
    }
    if (class->semiflows.n > SEMIFLOWS_IN_ROW)
        g_string_append(text, "\n…");
    return g_string_free(text, FALSE);
}

static void show_class(const PlFreeRelation *relation, guint index, PlView *view)
{
    const PlSystem *system = view->system;
    const PlFreeClass *class = &relation->at[index];
    const PlRole role = (PlRole)(PL_ROLE_SERIES + index);
    pl_light_subnet(view->overlay, system, role, PL_TRANSITION, class->transitions);
    pl_ring_nodes(view->overlay, system, PL_ROLE_PLAIN, PL_PLACE, class->places);
    g_autofree char *names = pl_nodes_names(system, PL_PLACE, class->places);
    pl_view_row(
        view, (PlListRow){.title = class->places.n > 0
                                       ? g_strdup_printf(_("Class %u, connected at %s"), index + 1, names)
                                       : g_strdup_printf(_("Class %u"), index + 1),
                          .subtitle = list_semiflows(system, relation, class),
                          .has_swatch = TRUE,
                          .role = role,
                          .highlight = pl_subnet_highlight(system, role, PL_TRANSITION, class->transitions)});
}

gboolean pl_view_free_classes(const PlLensCall *call, gboolean is_frt, PlView *view, GError **error)
{
    g_autoptr(PlFreeRelation) relation = pl_free_relation_new(call->system, call->job, error);
    if (!relation)
        return FALSE;
    pl_show_count(view, _("Classes of freely related T-semiflows"), relation->n,
                  relation->semiflows->complete);
    pl_view_text(
        view, PL_TEXT_NOTE,
        _("Two T-semiflows are freely connected when they take different branches of a free choice, whose "
          "weights then fix their proportion. An FRT-net has a single class."));
    if (relation->semiflows->complete && is_frt != (relation->n == 1))
        pl_view_text(
            view, PL_TEXT_WARNING,
            _("The verdict on FRT also needs a conservative and consistent net, and rests on the rank "
              "condition. That need not match the classes unless the net is structurally live."));
    gboolean connected = FALSE;
    for (guint i = 0; i < MIN(relation->n, MAX_CLASSES); i++) {
        show_class(relation, i, view);
        connected |= relation->at[i].places.n > 0;
    }
    if (relation->n > MAX_CLASSES)
        pl_view_text(view, PL_TEXT_NOTE,
                     ngettext("And %u more class.", "And %u more classes.", relation->n - MAX_CLASSES),
                     relation->n - MAX_CLASSES);
    if (relation->n > 0)
        pl_overlay_legend(view->overlay, PL_SWATCH_BAND, PL_ROLE_SERIES, _("A class, each in its colour"));
    if (connected)
        pl_overlay_legend(view->overlay, PL_SWATCH_RING, PL_ROLE_PLAIN,
                          _("A free choice that connects T-semiflows"));
    return TRUE;
}
