#include "ui/draw/overlay.h"

#include <glib/gi18n.h>

#define MAX_HOVER_TEXTS 16 /* a node may have one for each of hundreds of instances */

#include "analysis/base/unconst.h"

static void clear_group(gpointer data)
{
    PlGroup *group = data;
    g_free(group->title);
    g_free(group->ids);
}

static void clear_tag(gpointer data)
{
    g_free(((PlTag *)data)->text);
}

static void clear_ghost(gpointer data)
{
    g_free(((PlGhost *)data)->name);
}

static void clear_legend_entry(gpointer data)
{
    g_free(((PlLegendEntry *)data)->text);
}

static GArray *new_array(guint size, GDestroyNotify clear)
{
    GArray *array = g_array_new(FALSE, FALSE, size);
    g_array_set_clear_func(array, clear);
    return array;
}

PlOverlay *pl_overlay_new(void)
{
    PlOverlay *overlay = g_atomic_rc_box_new0(PlOverlay);
    overlay->bands = new_array(sizeof(PlGroup), clear_group);
    overlay->regions = new_array(sizeof(PlGroup), clear_group);
    GArray **tags[] = {&overlay->badges, &overlay->rings, &overlay->hovers,
                       &overlay->shades, &overlay->flows, &overlay->marking};
    for (guint i = 0; i < G_N_ELEMENTS(tags); i++)
        *tags[i] = new_array(sizeof(PlTag), clear_tag);
    overlay->cut = new_array(sizeof(PlId), NULL);
    overlay->ghosts = new_array(sizeof(PlGhost), clear_ghost);
    overlay->ghost_arcs = new_array(sizeof(PlGhostArc), NULL);
    overlay->legend = new_array(sizeof(PlLegendEntry), clear_legend_entry);
    return overlay;
}

PlOverlay *pl_overlay_ref(const PlOverlay *overlay)
{
    return g_atomic_rc_box_acquire(pl_unconst(overlay));
}

static void clear_overlay(gpointer data)
{
    PlOverlay *overlay = data;
    GArray *arrays[] = {overlay->bands,  overlay->regions, overlay->badges,     overlay->rings,
                        overlay->hovers, overlay->shades,  overlay->flows,      overlay->marking,
                        overlay->cut,    overlay->ghosts,  overlay->ghost_arcs, overlay->legend};
    for (guint i = 0; i < G_N_ELEMENTS(arrays); i++)
        g_array_unref(arrays[i]);
}

void pl_overlay_unref(PlOverlay *overlay)
{
    g_atomic_rc_box_release_full(overlay, clear_overlay);
}

static void add_group(GArray *groups, PlRole role, const char *title, const PlId *ids, guint count)
{
    if (count == 0)
        return;
    PlGroup group = {role, g_strdup(title), g_memdup2(ids, count * sizeof *ids), count};
    g_array_append_val(groups, group);
}

static void add_tag(GArray *tags, PlTag tag)
{
    g_array_append_val(tags, tag);
}

/* NaN counts as 0. */
static double unit_interval(double value)
{
    return value > 0 ? MIN(value, 1) : 0;
}

void pl_overlay_band(PlOverlay *overlay, PlRole role, const PlId *ids, guint count)
{
    add_group(overlay->bands, role, NULL, ids, count);
}

void pl_overlay_badge(PlOverlay *overlay, PlId node, PlRole role, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    add_tag(overlay->badges, (PlTag){.id = node, .role = role, .text = g_strdup_vprintf(format, arguments)});
    va_end(arguments);
}

void pl_overlay_ring(PlOverlay *overlay, PlId node, PlRole role)
{
    add_tag(overlay->rings, (PlTag){.id = node, .role = role});
}

void pl_overlay_hover(PlOverlay *overlay, PlId id, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    add_tag(overlay->hovers, (PlTag){.id = id, .text = g_strdup_vprintf(format, arguments)});
    va_end(arguments);
}

void pl_overlay_shade(PlOverlay *overlay, PlId node, PlRole role, double fraction)
{
    add_tag(overlay->shades, (PlTag){.id = node, .role = role, .value = unit_interval(fraction)});
}

void pl_overlay_flow(PlOverlay *overlay, PlId arc, double fraction)
{
    add_tag(overlay->flows, (PlTag){.id = arc, .role = PL_ROLE_SECOND, .value = unit_interval(fraction)});
}

void pl_overlay_region(PlOverlay *overlay, PlRole role, const char *title, const PlId *ids, guint count)
{
    add_group(overlay->regions, role, title, ids, count);
}

void pl_overlay_cut(PlOverlay *overlay, const PlId *places, guint count)
{
    g_array_append_vals(overlay->cut, places, count);
}

guint pl_overlay_ghost(PlOverlay *overlay, PlRole role, const char *name, gint32 tokens)
{
    PlGhost ghost = {role, g_strdup(name), tokens};
    g_array_append_val(overlay->ghosts, ghost);
    return overlay->ghosts->len - 1;
}

void pl_overlay_ghost_arc(PlOverlay *overlay, guint ghost, PlArcKind kind, PlId transition, gint32 weight)
{
    g_return_if_fail(ghost < overlay->ghosts->len);
    PlGhostArc arc = {ghost, kind, transition, weight};
    g_array_append_val(overlay->ghost_arcs, arc);
}

void pl_overlay_tokens(PlOverlay *overlay, PlId place, gint32 tokens)
{
    add_tag(overlay->marking, (PlTag){.id = place, .value = tokens});
}

void pl_overlay_legend(PlOverlay *overlay, PlSwatch swatch, PlRole role, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    PlLegendEntry entry = {swatch, role, g_strdup_vprintf(format, arguments)};
    va_end(arguments);
    g_array_append_val(overlay->legend, entry);
}

char *pl_overlay_hover_text(const PlOverlay *overlay, PlId id)
{
    GString *lines = NULL;
    guint count = 0;
    for (guint i = 0; overlay && i < overlay->hovers->len; i++) {
        const PlTag *hover = &g_array_index(overlay->hovers, PlTag, i);
        if (hover->id == id && count++ < MAX_HOVER_TEXTS)
            lines = lines ? g_string_append(g_string_append_c(lines, '\n'), hover->text)
                          : g_string_new(hover->text);
    }
    if (count > MAX_HOVER_TEXTS)
        g_string_append_printf(g_string_append_c(lines, '\n'),
                               ngettext("and %u more", "and %u more", count - MAX_HOVER_TEXTS),
                               count - MAX_HOVER_TEXTS);
    return lines ? g_string_free(lines, FALSE) : NULL;
}
