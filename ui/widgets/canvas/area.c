/* The canvas with its palette, zoom controls, find bar, legend and hints. */
#include "ui/widgets/canvas/area.h"

#include <glib/gi18n.h>

#include "analysis/net/aliases.h"

#define ZOOM_CONTROLS_WIDTH 145
#define MARGIN 10
#define PRESENTED_LEGEND_SCALE 1.6

static const char style[] =
    ".canvas-card { background: @popover_bg_color; color: @popover_fg_color; padding: 6px;"
    "  border-radius: 9px; box-shadow: 0 0 0 1px alpha(@window_fg_color, 0.18); }"
    ".canvas-zoom { padding: 2px; }"
    ".canvas-zoom button { min-height: 24px; min-width: 24px; padding: 2px; font-weight: normal; }"
    ".canvas-note, .canvas-note text { background: none; }"
    ".canvas-palette { padding: 5px; }"
    ".canvas-palette separator { margin: 3px; }"
    ".canvas-palette button { padding: 6px; }"
    ".canvas-palette button:checked { background: @accent_bg_color; color: @accent_fg_color; }"
    ".canvas-palette button:checked:disabled { background: none; color: inherit; }"
    "canvas:focus:focus-visible { outline: 1px solid alpha(@accent_color, 0.5); outline-offset: -1px; }"
    ".canvas-servers button { min-height: 24px; padding: 0 10px; }"
    ".canvas-hint { padding: 4px 10px; }";

static void install_style(void)
{
    static gboolean installed;
    if (installed)
        return;
    g_autoptr(GtkCssProvider) provider = gtk_css_provider_new();
    gtk_css_provider_load_from_data(provider, style, -1);
    gtk_style_context_add_provider_for_display(gdk_display_get_default(), GTK_STYLE_PROVIDER(provider),
                                               GTK_STYLE_PROVIDER_PRIORITY_APPLICATION);
    installed = TRUE;
}

/* Calls `update` on the widget and the canvas, now and at each of the canvas's signals. */
static GtkWidget *follow(PlCanvas *canvas, const char *signal, GtkWidget *widget,
                         void (*update)(PlCanvas *, GtkWidget *))
{
    g_signal_connect_object(canvas, signal, G_CALLBACK(update), widget, 0);
    update(canvas, widget);
    return widget;
}

static void update_zoom(PlCanvas *canvas, GParamSpec *spec G_GNUC_UNUSED, GtkWidget *label)
{
    g_autofree char *text = g_strdup_printf("%d%%", (int)MAX(1, round(100 * canvas->view.zoom)));
    gtk_label_set_text(GTK_LABEL(label), text);
}

static GtkButton *add_zoom_button(GtkWidget *box, const char *icon, const char *title, const char *action)
{
    GtkButton *button = pl_append(GTK_BOX(box), pl_icon_button_new(icon, title));
    g_object_set(button, "action-name", action, "focus-on-click", FALSE, NULL);
    return button;
}

static GtkWidget *zoom_controls_new(PlCanvas *canvas)
{
    GtkWidget *box = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 0);
    GtkWidget *label = g_object_new(GTK_TYPE_LABEL, "width-chars", 5, NULL);
    g_signal_connect_object(canvas, "notify::zoom", G_CALLBACK(update_zoom), label, 0);
    update_zoom(canvas, NULL, label);
    gtk_widget_add_css_class(box, "canvas-card");
    gtk_widget_add_css_class(box, "canvas-zoom");
    add_zoom_button(box, "list-remove-symbolic", _("Zoom out"), "canvas.zoom-out");
    gtk_button_set_child(
        add_zoom_button(box, "zoom-original-symbolic", _("Actual size"), "canvas.zoom-reset"), label);
    add_zoom_button(box, "list-add-symbolic", _("Zoom in"), "canvas.zoom-in");
    add_zoom_button(box, "zoom-fit-best-symbolic", _("Fit the net"), "canvas.fit");
    return box;
}

/* The legend runs along the foot of the canvas, where a fitted net leaves room, up to the zoom buttons. */
static double legend_room(const PlCanvas *canvas)
{
    if (canvas->presenting)
        return (canvas->view.width - 3 * MARGIN) / PRESENTED_LEGEND_SCALE;
    return canvas->view.width - ZOOM_CONTROLS_WIDTH - 3 * MARGIN;
}

static double legend_scale(const PlCanvas *canvas)
{
    return canvas->presenting ? PRESENTED_LEGEND_SCALE : 1;
}

static void draw_legend(GtkDrawingArea *area G_GNUC_UNUSED, cairo_t *cr, int width G_GNUC_UNUSED,
                        int height G_GNUC_UNUSED, gpointer data)
{
    PlCanvas *canvas = data;
    cairo_scale(cr, legend_scale(canvas), legend_scale(canvas));
    if (canvas->overlay)
        pl_legend_paint(canvas->overlay, cr, canvas->theme, (PlPoint){1, 1}, legend_room(canvas));
}

static void update_legend(PlCanvas *canvas, GtkWidget *legend)
{
    PlPoint size = pl_legend_size(canvas->overlay, legend_room(canvas));
    g_autoptr(GString) text = g_string_new(_("Legend"));
    for (guint i = 0; canvas->overlay && i < canvas->overlay->legend->len; i++)
        g_string_append_printf(text, "%s %s", i ? ";" : ":",
                               g_array_index(canvas->overlay->legend, PlLegendEntry, i).text);
    pl_set_accessible_name(legend, text->str);
    g_object_set(legend, "content-width", (int)ceil((size.x + 2) * legend_scale(canvas)), "content-height",
                 (int)ceil((size.y + 2) * legend_scale(canvas)), "visible", size.x > 0, NULL);
    gtk_widget_queue_draw(legend);
}

static GtkWidget *legend_new(PlCanvas *canvas)
{
    GtkWidget *legend = g_object_new(GTK_TYPE_DRAWING_AREA, "can-target", FALSE, "accessible-role",
                                     GTK_ACCESSIBLE_ROLE_IMG, NULL);
    gtk_drawing_area_set_draw_func(GTK_DRAWING_AREA(legend), draw_legend, canvas, NULL);
    return follow(canvas, "legend-changed", legend, update_legend);
}

static void update_welcome(PlCanvas *canvas, GtkWidget *welcome)
{
    gtk_widget_set_visible(welcome, pl_box_is_empty(pl_scene_bounds(canvas->scene)) && !canvas->playing &&
                                        !pl_in_place_is_open(canvas->in_place));
}

static GtkWidget *welcome_new(PlCanvas *canvas)
{
    g_autofree char *heading =
        g_markup_printf_escaped("<span size='x-large' weight='bold'>%s</span>", _("Draw a net"));
    g_autofree char *text = g_strconcat(
        heading, "\n\n",
        _("Press <b>P</b> and click to add a place.\n"
          "Drag from it to add a transition, and from that to add the next place.\n"
          "Drag onto a node to join the two. Double-click to set tokens and rates.\n"
          "Or insert a ready-made queue with the + button on the left. <b>F1</b> opens the guide."),
        NULL);
    GtkWidget *label = g_object_new(GTK_TYPE_LABEL, "use-markup", TRUE, "justify", GTK_JUSTIFY_CENTER, "wrap",
                                    TRUE, "can-target", FALSE, "label", text, NULL);
    gtk_widget_add_css_class(label, "dim-label");
    return follow(canvas, "state-changed", label, update_welcome);
}

/* In the token game, why the transition that is pointed at or selected cannot fire; or NULL. */
static char *refusal(PlCanvas *canvas)
{
    const PlId pointed = canvas->pointer.hovered.hit.id;
    const PlId id = pointed != PL_NO_ID ? pointed : pl_canvas_sole_selection(canvas);
    return canvas->playing ? pl_overlay_hover_text(canvas->overlay, pl_net_resolve(pl_canvas_net(canvas), id))
                           : NULL;
}

static void update_hint(PlCanvas *canvas, GtkWidget *hint)
{
    g_autofree char *reason = refusal(canvas);
    const char *text = reason ? reason : pl_canvas_hint(canvas);
    if (g_strcmp0(gtk_inscription_get_text(GTK_INSCRIPTION(hint)), text) != 0) {
        gtk_inscription_set_text(GTK_INSCRIPTION(hint), text);
        pl_set_accessible_name(hint, text);
    }
}

/* An inscription keeps its size whatever its text, so a new hint never lays the window out again. */
static GtkWidget *hint_new(PlCanvas *canvas)
{
    GtkWidget *hint =
        g_object_new(GTK_TYPE_INSCRIPTION, "text-overflow", GTK_INSCRIPTION_OVERFLOW_ELLIPSIZE_END, NULL);
    gtk_widget_add_css_class(hint, "canvas-hint");
    gtk_widget_add_css_class(hint, "caption");
    follow(canvas, "legend-changed", hint, update_hint);
    return follow(canvas, "state-changed", hint, update_hint);
}

static void update_control(PlCanvas *canvas, GtkWidget *control)
{
    gtk_widget_set_visible(control, !canvas->presenting);
}

static GtkWidget *unless_presenting(PlCanvas *canvas, GtkWidget *control)
{
    return follow(canvas, "legend-changed", control, update_control);
}

static void float_over(GtkWidget *overlay, GtkWidget *child, GtkAlign across, GtkAlign down)
{
    g_object_set(child, "halign", across, "valign", down, "margin-start", MARGIN, "margin-end", MARGIN,
                 "margin-top", MARGIN, "margin-bottom", MARGIN, NULL);
    gtk_overlay_add_overlay(GTK_OVERLAY(overlay), child);
    gtk_overlay_set_clip_overlay(GTK_OVERLAY(overlay), child, TRUE);
}

GtkWidget *pl_canvas_area_new(PlCanvas *canvas)
{
    install_style();
    GtkWidget *overlay = g_object_new(GTK_TYPE_OVERLAY, "child", canvas, NULL);
    float_over(overlay, welcome_new(canvas), GTK_ALIGN_CENTER, GTK_ALIGN_CENTER);
    float_over(overlay, legend_new(canvas), GTK_ALIGN_START, GTK_ALIGN_END);
    float_over(overlay, unless_presenting(canvas, zoom_controls_new(canvas)), GTK_ALIGN_END, GTK_ALIGN_END);
    float_over(overlay, pl_find_bar_new(canvas), GTK_ALIGN_END, GTK_ALIGN_START);

    GtkWidget *column = gtk_box_new(GTK_ORIENTATION_VERTICAL, 0);
    gtk_box_append(GTK_BOX(column), overlay);
    gtk_box_append(GTK_BOX(column), gtk_separator_new(GTK_ORIENTATION_HORIZONTAL));
    gtk_box_append(GTK_BOX(column), unless_presenting(canvas, hint_new(canvas)));

    GtkWidget *area = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 0);
    gtk_widget_insert_action_group(area, "canvas", pl_canvas_actions(canvas));
    gtk_box_append(GTK_BOX(area), unless_presenting(canvas, pl_palette_new(canvas)));
    gtk_box_append(GTK_BOX(area), gtk_separator_new(GTK_ORIENTATION_VERTICAL));
    gtk_box_append(GTK_BOX(area), column);
    return area;
}
