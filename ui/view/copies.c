#include "ui/view/copies.h"

#include <glib/gi18n.h>
#include <string.h>

#include "analysis/base/text.h"
#include "analysis/system/node-set.h"
#include "analysis/system/origins.h"
#include "ui/view/projection.h"

#define MAX_OFFERED 1000 /* copies in the drop-down */
#define MAX_NAMED 8      /* copies in a sentence */

/* Of "c1, r2" or "x=c1, y=r2": c1 and r2. */
static GStrv colours_of(const PlSystem *system, PlKind kind, guint32 node)
{
    const char *label = pl_instance_label(system, kind, node);
    GStrv colours = g_strsplit(label ? label : "", ", ", -1);
    for (guint i = 0; kind == PL_TRANSITION && colours[i]; i++) {
        const char *equals = strchr(colours[i], '=');
        if (equals)
            memmove(colours[i], equals + 1, strlen(equals));
    }
    return colours;
}

/* Distinct colours, in the order in which they were met. */
typedef struct {
    GPtrArray *names;
    GHashTable *seen;
} Colours;

static Colours colours_new(void)
{
    return (Colours){g_ptr_array_new_with_free_func(g_free), g_hash_table_new(g_str_hash, g_str_equal)};
}

static void clear_colours(Colours *colours)
{
    g_hash_table_unref(colours->seen);
    g_ptr_array_unref(colours->names);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Colours, clear_colours)

static void add_colours(Colours *colours, const PlSystem *system, PlKind kind, PlNodes nodes)
{
    for (guint i = 0; i < nodes.n; i++) {
        g_auto(GStrv) own =
            pl_instance_label(system, kind, nodes.at[i]) ? colours_of(system, kind, nodes.at[i]) : NULL;
        for (guint j = 0; own && own[j]; j++) {
            if (g_hash_table_contains(colours->seen, own[j]))
                continue;
            g_ptr_array_add(colours->names, g_strdup(own[j]));
            g_hash_table_add(colours->seen, colours->names->pdata[colours->names->len - 1]);
        }
    }
}

static PlNodes all_nodes(const PlSystem *system, PlKind kind)
{
    return pl_nodes_all(kind == PL_PLACE ? system->n_places : system->n_transitions);
}

static Colours all_colours(const PlSystem *system)
{
    Colours colours = colours_new();
    for (PlKind kind = PL_PLACE; kind <= PL_TRANSITION; kind++) {
        g_auto(PlNodes) nodes = all_nodes(system, kind);
        add_colours(&colours, system, kind, nodes);
    }
    return colours;
}

const char *pl_view_copy_choice(PlView *view, const PlLensCall *call)
{
    g_auto(Colours) colours = all_colours(call->system);
    if (colours.names->len < 2)
        return NULL;
    const char *wanted = pl_lens_setting(call, "copy", "");
    const char *chosen = g_hash_table_contains(colours.seen, wanted) ? wanted : NULL;
    pl_view_choice(view, _("Copies"), "copy", chosen ? chosen : "");
    pl_view_option(view, "", _("All, summed"));
    for (guint i = 0; i < colours.names->len; i++)
        if (i < MAX_OFFERED || g_strcmp0(colours.names->pdata[i], chosen) == 0)
            pl_view_option(view, colours.names->pdata[i], colours.names->pdata[i]);
    return chosen;
}

PlNodes pl_copy_nodes(const PlSystem *system, PlKind kind, const char *colour)
{
    if (!colour)
        return all_nodes(system, kind);
    PlNodes nodes = {0};
    g_auto(PlProjection) drawn = pl_project_all(system, kind);
    for (guint i = 0; i < drawn.n; i++) {
        const PlNodes instances = drawn.at[i].instances;
        const guint before = nodes.n;
        for (guint j = 0; j < instances.n; j++) {
            g_auto(GStrv) own = colours_of(system, kind, instances.at[j]);
            if (g_strv_contains((const char *const *)own, colour))
                pl_nodes_add(&nodes, instances.at[j]);
        }
        const gboolean is_shared = nodes.n == before;
        for (guint j = 0; is_shared && j < instances.n; j++)
            pl_nodes_add(&nodes, instances.at[j]);
    }
    pl_nodes_sort(&nodes);
    return nodes;
}

char *pl_describe_copies(const PlSystem *system, const PlWitness *subnet)
{
    g_auto(Colours) all = all_colours(system);
    if (all.names->len < 2)
        return NULL;
    g_auto(Colours) own = colours_new();
    add_colours(&own, system, PL_PLACE, subnet->places);
    add_colours(&own, system, PL_TRANSITION, subnet->transitions);
    const guint count = own.names->len;
    if (count == 0)
        return g_strdup(_("It lies in the nodes that all copies share."));
    if (count == all.names->len)
        return g_strdup_printf(
            ngettext("It runs through all %s copy.", "It runs through all %s copies.", count),
            pl_count(count).text);
    g_autoptr(GString) names = g_string_new(NULL);
    for (guint i = 0, named = 0; i < all.names->len && named <= MAX_NAMED; i++) {
        const char *colour = all.names->pdata[i];
        if (!g_hash_table_contains(own.seen, colour))
            continue;
        g_string_append_printf(names, "%s%s", named > 0 ? ", " : "", named < MAX_NAMED ? colour : "…");
        named++;
    }
    return g_strdup_printf(ngettext("It runs through %s copy: %s.", "It runs through %s copies: %s.", count),
                           pl_count(count).text, names->str);
}

char *pl_describe_colours(const PlSystem *system, PlNodes places, const gint32 *marking, guint most)
{
    GString *text = g_string_new(NULL);
    for (guint i = 0, terms = 0; i < places.n; i++) {
        const char *label = pl_instance_label(system, PL_PLACE, places.at[i]);
        const gint32 tokens = marking[places.at[i]];
        if (!label || tokens == 0)
            continue;
        g_string_append(text, terms > 0 ? " + " : "");
        if (terms++ == most) {
            g_string_append(text, "…");
            break;
        }
        if (tokens > 1)
            g_string_append_printf(text, "%d×", tokens);
        g_string_append_printf(text, strchr(label, ',') ? "<%s>" : "%s", label);
    }
    return g_string_free(text, text->len == 0);
}
