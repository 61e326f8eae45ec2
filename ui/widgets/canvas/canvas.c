#include <adwaita.h>
#include <glib/gi18n.h>

#include "analysis/net/aliases.h"
#include "ui/document/edits/navigate.h"
#include "ui/widgets/canvas/commands.h"
#include "ui/widgets/panels/widgets.h"

G_DEFINE_FINAL_TYPE(PlCanvas, pl_canvas, GTK_TYPE_WIDGET)

enum { PROP_ZOOM = 1, PROP_PLAYING, PROP_HAS_KNIFE, N_PROPERTIES };

static GParamSpec *properties[N_PROPERTIES];

void pl_canvas_state_changed(PlCanvas *self)
{
    gtk_widget_queue_draw(GTK_WIDGET(self));
    g_signal_emit_by_name(self, "state-changed");
}

void pl_canvas_commit(PlCanvas *self, const PlNet *edited, const char *label)
{
    self->editing = TRUE;
    pl_document_commit(self->document, edited, label);
    self->editing = FALSE;
}

void pl_canvas_say(PlCanvas *self, const char *text)
{
    g_autofree char *sentence = pl_sentence_about(pl_canvas_net(self), text);
    g_signal_emit_by_name(self, "message", sentence);
}

void pl_canvas_select_one(PlCanvas *self, PlId id)
{
    pl_document_select(self->document, &id, id != PL_NO_ID);
}

GArray *pl_canvas_copy_selection(PlCanvas *self)
{
    guint count;
    const PlId *ids = pl_document_selection(self->document, &count);
    return g_array_append_vals(g_array_new(FALSE, FALSE, sizeof(PlId)), ids, count);
}

void pl_canvas_select_also(PlCanvas *self, PlId id)
{
    g_autoptr(GArray) ids = pl_canvas_copy_selection(self);
    g_array_append_val(ids, id);
    pl_document_select(self->document, (const PlId *)ids->data, ids->len);
    if (!pl_net_arc(pl_canvas_net(self), id))
        self->cursor = id;
}

PlId pl_canvas_sole_selection(PlCanvas *self)
{
    guint count;
    const PlId *ids = pl_document_selection(self->document, &count);
    return count == 1 ? ids[0] : PL_NO_ID;
}

static void describe_selection(PlCanvas *self)
{
    guint count;
    const PlId *ids = pl_document_selection(self->document, &count);
    const PlNet *net = pl_canvas_net(self);
    g_autofree char *text = NULL;
    if (count == 1 && pl_net_element(net, ids[0]))
        text = pl_describe(net, ids[0]);
    else if (count > 1)
        text = g_strdup_printf(ngettext("%u element selected", "%u elements selected", count), count);
    else
        text = g_strdup_printf(_("Places: %u, transitions: %u, arcs: %u"), pl_net_count(net, PL_PLACE),
                               pl_net_count(net, PL_TRANSITION), pl_net_count(net, PL_ARC));
    gtk_accessible_update_property(GTK_ACCESSIBLE(self), GTK_ACCESSIBLE_PROPERTY_DESCRIPTION, text, -1);
}

static void on_selection_changed(PlCanvas *self)
{
    guint count;
    const PlId *ids = pl_document_selection(self->document, &count);
    if (count == 1 && !pl_net_arc(pl_canvas_net(self), ids[0]))
        self->cursor = ids[0];
    pl_canvas_outline(self, ids, count);
    pl_canvas_update_commands(self);
    describe_selection(self);
    pl_canvas_state_changed(self);
}

static void update_scene(PlCanvas *self)
{
    const PlDamage damage = pl_scene_update(self->scene, pl_canvas_net(self), self->overlay);
    pl_canvas_invalidate(self, damage.boxes, damage.count);
}

static void on_net_changed(PlCanvas *self)
{
    update_scene(self);
    self->keeps_fit = FALSE;
    if (!self->editing) {
        self->gesture.previewing = FALSE;
        pl_gesture_end(self);
        pl_in_place_close(self->in_place, FALSE);
    }
    if (!self->gesture.kind) {
        pl_canvas_follow_pointer(self);
        pl_canvas_update_commands(self);
        describe_selection(self);
    }
    pl_canvas_state_changed(self);
}

static void on_style_changed(PlCanvas *self)
{
    self->theme = pl_theme(adw_style_manager_get_dark(adw_style_manager_get_default()));
    pl_canvas_invalidate(self, &PL_WHOLE_PLANE, 1);
    g_signal_emit_by_name(self, "legend-changed");
}

static void replace_overlay(PlOverlay **slot, const PlOverlay *overlay)
{
    PlOverlay *old = *slot;
    *slot = overlay ? pl_overlay_ref(overlay) : NULL;
    g_clear_pointer(&old, pl_overlay_unref);
}

void pl_canvas_set_overlay(PlCanvas *self, const PlOverlay *overlay, gboolean stale)
{
    if (overlay == self->overlay && stale == self->stale)
        return;
    pl_scene_set_provisional(self->scene, stale);
    update_scene(self); /* the net may have changed before the canvas has heard of it */
    const PlDamage damage = pl_scene_change_overlay(self->scene, overlay, stale != self->stale);
    for (guint i = 0; i < damage.count; i++)
        pl_tiles_invalidate(self->layers[PL_LAYER_NET], damage.boxes[i]);
    pl_tiles_invalidate(self->layers[PL_LAYER_HIGHLIGHT], PL_WHOLE_PLANE);
    self->stale = stale;
    replace_overlay(&self->overlay, overlay);
    g_signal_emit_by_name(self, "legend-changed");
}

void pl_canvas_set_highlight(PlCanvas *self, const PlOverlay *highlight)
{
    replace_overlay(&self->highlight, highlight);
    pl_tiles_invalidate(self->layers[PL_LAYER_HIGHLIGHT], PL_WHOLE_PLANE);
    gtk_widget_queue_draw(GTK_WIDGET(self));
}

void pl_canvas_set_has_knife(PlCanvas *self, gboolean has_knife)
{
    if (self->has_knife == has_knife)
        return;
    self->has_knife = has_knife;
    if (self->tool == PL_TOOL_KNIFE)
        pl_canvas_set_tool(self, PL_TOOL_SELECT);
    g_object_notify_by_pspec(G_OBJECT(self), properties[PROP_HAS_KNIFE]);
}

void pl_canvas_set_playing(PlCanvas *self, gboolean playing)
{
    if (self->playing == playing)
        return;
    pl_in_place_close(self->in_place, TRUE);
    g_cancellable_cancel(self->layout);
    self->playing = playing;
    pl_canvas_set_tool(self, PL_TOOL_SELECT);
    pl_canvas_update_commands(self);
    g_object_notify_by_pspec(G_OBJECT(self), properties[PROP_PLAYING]);
}

void pl_canvas_set_painter(PlCanvas *self, PlCanvasPaintFunc paint, gpointer data)
{
    self->painter = paint;
    self->painter_data = data;
    gtk_widget_queue_draw(GTK_WIDGET(self));
}

const PlScene *pl_canvas_scene(PlCanvas *self)
{
    return self->scene;
}

GActionGroup *pl_canvas_actions(PlCanvas *self)
{
    return G_ACTION_GROUP(self->actions);
}

static gboolean query_tooltip(GtkWidget *widget, int x, int y, gboolean by_keys, GtkTooltip *tooltip)
{
    PlCanvas *self = PL_CANVAS(widget);
    if (self->gesture.kind || pl_in_place_is_open(self->in_place))
        return FALSE;
    PlId id = by_keys ? pl_canvas_sole_selection(self) : self->pointer.hovered.hit.id;
    g_autofree char *text = pl_overlay_hover_text(self->overlay, pl_net_resolve(pl_canvas_net(self), id));
    gtk_tooltip_set_text(tooltip, text);
    if (!by_keys)
        gtk_tooltip_set_tip_area(tooltip, &(GdkRectangle){x - 16, y - 16, 32, 32});
    return text != NULL;
}

static void measure(GtkWidget *widget G_GNUC_UNUSED, GtkOrientation orientation G_GNUC_UNUSED,
                    int for_size G_GNUC_UNUSED, int *minimum, int *natural, int *minimum_baseline,
                    int *natural_baseline)
{
    *minimum = 200;
    *natural = 400;
    *minimum_baseline = *natural_baseline = -1;
}

static void size_allocate(GtkWidget *widget, int width, int height, int baseline G_GNUC_UNUSED)
{
    PlCanvas *self = PL_CANVAS(widget);
    pl_canvas_resize_view(self, width, height);
    pl_in_place_allocate(self->in_place);
    if (self->menu)
        gtk_popover_present(GTK_POPOVER(self->menu));
}

/* GTK itself redraws a widget only when the scale, rounded up, changes. */
static void realize(GtkWidget *widget)
{
    GTK_WIDGET_CLASS(pl_canvas_parent_class)->realize(widget);
    g_signal_connect_object(gtk_native_get_surface(gtk_widget_get_native(widget)), "notify::scale",
                            G_CALLBACK(gtk_widget_queue_draw), widget, G_CONNECT_SWAPPED);
}

static void unmap(GtkWidget *widget)
{
    pl_gesture_end(PL_CANVAS(widget));
    GTK_WIDGET_CLASS(pl_canvas_parent_class)->unmap(widget);
}

static void get_property(GObject *object, guint property, GValue *value, GParamSpec *spec G_GNUC_UNUSED)
{
    PlCanvas *self = PL_CANVAS(object);
    if (property == PROP_ZOOM)
        g_value_set_double(value, self->view.zoom);
    else
        g_value_set_boolean(value, property == PROP_PLAYING ? self->playing : self->has_knife);
}

static void set_property(GObject *object, guint property, const GValue *value, GParamSpec *spec G_GNUC_UNUSED)
{
    if (property == PROP_PLAYING)
        pl_canvas_set_playing(PL_CANVAS(object), g_value_get_boolean(value));
    else
        pl_canvas_set_has_knife(PL_CANVAS(object), g_value_get_boolean(value));
}

static void dispose(GObject *object)
{
    PlCanvas *self = PL_CANVAS(object);
    g_signal_handlers_disconnect_by_data(self->document, self);
    g_cancellable_cancel(self->layout);
    g_clear_handle_id(&self->zoom_timeout, g_source_remove);
    g_clear_pointer(&self->in_place, pl_in_place_free);
    g_clear_pointer(&self->menu, gtk_widget_unparent);
    G_OBJECT_CLASS(pl_canvas_parent_class)->dispose(object);
}

static void finalize(GObject *object)
{
    PlCanvas *self = PL_CANVAS(object);
    for (PlLayer layer = 0; layer < PL_N_LAYERS; layer++)
        pl_tiles_free(self->layers[layer]);
    pl_scene_free(self->scene);
    replace_overlay(&self->overlay, NULL);
    replace_overlay(&self->highlight, NULL);
    g_array_unref(self->outlined);
    g_clear_pointer(&self->lettering.infinite_servers, g_array_unref);
    g_clear_object(&self->layout);
    g_object_unref(self->actions);
    g_object_unref(self->document);
    G_OBJECT_CLASS(pl_canvas_parent_class)->finalize(object);
}

static void add_signal(const char *name, guint n_arguments, GType first, GType second)
{
    g_signal_newv(name, PL_TYPE_CANVAS, G_SIGNAL_RUN_LAST, NULL, NULL, NULL, NULL, G_TYPE_NONE, n_arguments,
                  (GType[]){first, second});
}

static void pl_canvas_class_init(PlCanvasClass *class)
{
    GObjectClass *object_class = G_OBJECT_CLASS(class);
    object_class->get_property = get_property;
    object_class->set_property = set_property;
    object_class->dispose = dispose;
    object_class->finalize = finalize;

    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
    widget_class->measure = measure;
    widget_class->size_allocate = size_allocate;
    widget_class->snapshot = pl_canvas_snapshot;
    widget_class->query_tooltip = query_tooltip;
    widget_class->realize = realize;
    widget_class->unmap = unmap;
    gtk_widget_class_set_css_name(widget_class, "canvas");
    gtk_widget_class_set_accessible_role(widget_class, GTK_ACCESSIBLE_ROLE_GROUP);

    GParamFlags flags = G_PARAM_READWRITE | G_PARAM_EXPLICIT_NOTIFY;
    properties[PROP_ZOOM] = g_param_spec_double("zoom", NULL, NULL, 0, G_MAXDOUBLE, 1, G_PARAM_READABLE);
    properties[PROP_PLAYING] = g_param_spec_boolean("playing", NULL, NULL, FALSE, flags);
    properties[PROP_HAS_KNIFE] = g_param_spec_boolean("has-knife", NULL, NULL, FALSE, flags);
    g_object_class_install_properties(object_class, N_PROPERTIES, properties);

    add_signal("cut", 2, G_TYPE_POINTER, G_TYPE_UINT);
    add_signal("cut-node", 1, G_TYPE_UINT, G_TYPE_NONE);
    add_signal("node-activated", 1, G_TYPE_UINT, G_TYPE_NONE);
    add_signal("message", 1, G_TYPE_STRING, G_TYPE_NONE);
    add_signal("state-changed", 0, G_TYPE_NONE, G_TYPE_NONE);
    add_signal("legend-changed", 0, G_TYPE_NONE, G_TYPE_NONE);
    add_signal("find", 0, G_TYPE_NONE, G_TYPE_NONE);
}

static void pl_canvas_init(PlCanvas *self)
{
    self->view.zoom = 1;
    self->keeps_fit = TRUE;
    self->snaps = TRUE;
    self->outlined = g_array_new(FALSE, FALSE, sizeof(PlId));
    g_object_set(self, "focusable", TRUE, "hexpand", TRUE, "vexpand", TRUE, "has-tooltip", TRUE, "overflow",
                 GTK_OVERFLOW_HIDDEN, NULL);
    pl_set_accessible_name(self, _("Canvas"));
    pl_canvas_create_layers(self);
    pl_canvas_add_commands(self);
    pl_canvas_add_view_controllers(self);
    pl_canvas_add_pointer_controllers(self);
    self->in_place = pl_in_place_new(self);
}

PlCanvas *pl_canvas_new(PlDocument *document)
{
    PlCanvas *self = g_object_new(PL_TYPE_CANVAS, NULL);
    self->document = g_object_ref(document);
    self->scene = pl_scene_new(pl_document_net(document), NULL);
    g_signal_connect_swapped(document, "changed", G_CALLBACK(on_net_changed), self);
    g_signal_connect_swapped(document, "selection-changed", G_CALLBACK(on_selection_changed), self);
    g_signal_connect_object(adw_style_manager_get_default(), "notify::dark", G_CALLBACK(on_style_changed),
                            self, G_CONNECT_SWAPPED);
    on_style_changed(self);
    on_selection_changed(self);
    return self;
}
