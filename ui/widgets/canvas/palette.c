/* The column of tools. Each icon is drawn in the style of what the tool makes, in a square of 24 units. */
#include <glib/gi18n.h>

#include "ui/widgets/canvas/area.h"

#define ICON 24

static void trace(cairo_t *cr, const double *coordinates, guint count)
{
    cairo_new_sub_path(cr);
    for (guint i = 0; i < count; i += 2)
        cairo_line_to(cr, coordinates[i], coordinates[i + 1]);
}

#define TRACE(cr, ...) trace(cr, (const double[]){__VA_ARGS__}, G_N_ELEMENTS(((const double[]){__VA_ARGS__})))

/* Fills the solid parts, and leaves the lines as the path. */
static void draw_tool(cairo_t *cr, PlTool tool)
{
    switch (tool) {
    case PL_TOOL_SELECT:
        TRACE(cr, 7, 3, 7, 19, 11, 15.5, 13.5, 21, 16, 20, 13.5, 14.5, 19, 14.5);
        cairo_fill(cr);
        break;
    case PL_TOOL_PLACE:
        cairo_arc(cr, 12, 12, 8.5, 0, 2 * G_PI);
        break;
    case PL_TOOL_EXPONENTIAL:
        cairo_rectangle(cr, 7.75, 3.75, 8.5, 16.5);
        break;
    case PL_TOOL_IMMEDIATE:
        cairo_rectangle(cr, 10.5, 3, 3, 18);
        cairo_fill(cr);
        break;
    case PL_TOOL_DETERMINISTIC:
        cairo_rectangle(cr, 7, 3, 10, 18);
        cairo_fill(cr);
        break;
    case PL_TOOL_ARC:
        TRACE(cr, 21, 3, 17.5, 12.5, 11.5, 6.5);
        cairo_fill(cr);
        TRACE(cr, 4, 20, 16, 8);
        break;
    case PL_TOOL_INHIBITOR:
        cairo_arc(cr, 17, 7, 3.75, 0, 2 * G_PI);
        TRACE(cr, 4, 20, 14.2, 9.8);
        break;
    case PL_TOOL_NOTE:
        TRACE(cr, 19.25, 14.25, 19.25, 4.75, 4.75, 4.75, 4.75, 19.25, 14.25, 19.25, 19.25, 14.25, 14.25,
              14.25, 14.25, 19.25);
        TRACE(cr, 8, 8.75, 16, 8.75);
        TRACE(cr, 8, 12.25, 12, 12.25);
        break;
    case PL_TOOL_KNIFE:
    case PL_N_TOOLS:
        TRACE(cr, 2, 22, 13, 8.5, 16.5, 12, 11, 18.5);
        cairo_fill(cr);
        cairo_set_line_width(cr, 3.5);
        TRACE(cr, 17, 8, 20.5, 3.75);
    }
}

static void draw_icon(GtkDrawingArea *area, cairo_t *cr, int width, int height, gpointer tool)
{
    GdkRGBA color;
    gtk_style_context_get_color(gtk_widget_get_style_context(GTK_WIDGET(area)), &color);
    gdk_cairo_set_source_rgba(cr, &color);
    cairo_translate(cr, floor((width - ICON) / 2.0), floor((height - ICON) / 2.0));
    cairo_set_line_width(cr, 1.5);
    cairo_set_line_cap(cr, CAIRO_LINE_CAP_ROUND);
    cairo_set_line_join(cr, CAIRO_LINE_JOIN_ROUND);
    draw_tool(cr, GPOINTER_TO_UINT(tool));
    cairo_stroke(cr);
}

static GtkWidget *tool_button_new(PlTool tool)
{
    const PlToolInfo *info = &pl_tools[tool];
    GtkWidget *icon = g_object_new(GTK_TYPE_DRAWING_AREA, "content-width", ICON, "content-height", ICON,
                                   "accessible-role", GTK_ACCESSIBLE_ROLE_PRESENTATION, NULL);
    gtk_drawing_area_set_draw_func(GTK_DRAWING_AREA(icon), draw_icon, GUINT_TO_POINTER(tool), NULL);
    g_autofree char *tip = g_strdup_printf("%s (%c)", _(info->title), g_ascii_toupper(*info->key));
    GtkWidget *button = g_object_new(GTK_TYPE_TOGGLE_BUTTON, "child", icon, "has-frame", FALSE,
                                     "focus-on-click", FALSE, "tooltip-text", tip, NULL);
    gtk_actionable_set_action_target(GTK_ACTIONABLE(button), "s", info->name);
    gtk_actionable_set_action_name(GTK_ACTIONABLE(button), "canvas.tool");
    gtk_accessible_update_property(GTK_ACCESSIBLE(button), GTK_ACCESSIBLE_PROPERTY_LABEL, _(info->title),
                                   GTK_ACCESSIBLE_PROPERTY_KEY_SHORTCUTS, info->key, -1);
    return button;
}

static GtkWidget *blocks_button_new(void)
{
    g_autoptr(GMenuModel) menu = pl_canvas_blocks_menu_new();
    GtkWidget *button =
        g_object_new(GTK_TYPE_MENU_BUTTON, "menu-model", menu, "direction", GTK_ARROW_RIGHT, "icon-name",
                     "list-add-symbolic", "has-frame", FALSE, "focus-on-click", FALSE, NULL);
    gtk_widget_set_tooltip_text(gtk_widget_get_first_child(button), _("Insert a Building Block"));
    pl_set_accessible_name(gtk_widget_get_first_child(button), _("Insert a Building Block"));
    return button;
}

GtkWidget *pl_palette_new(PlCanvas *canvas)
{
    GtkWidget *palette = g_object_new(GTK_TYPE_BOX, "orientation", GTK_ORIENTATION_VERTICAL, "spacing", 2,
                                      "accessible-role", GTK_ACCESSIBLE_ROLE_TOOLBAR, NULL);
    gtk_widget_add_css_class(palette, "canvas-palette");
    pl_set_accessible_name(palette, _("Tools"));
    for (PlTool tool = 0; tool < PL_N_TOOLS; tool++) {
        if (tool == PL_TOOL_PLACE || tool == PL_TOOL_ARC || tool == PL_TOOL_NOTE)
            gtk_box_append(GTK_BOX(palette), gtk_separator_new(GTK_ORIENTATION_HORIZONTAL));
        GtkWidget *button = tool_button_new(tool);
        if (tool == PL_TOOL_KNIFE)
            g_object_bind_property(canvas, "has-knife", button, "visible", G_BINDING_SYNC_CREATE);
        gtk_box_append(GTK_BOX(palette), button);
    }
    gtk_box_append(GTK_BOX(palette), gtk_separator_new(GTK_ORIENTATION_HORIZONTAL));
    gtk_box_append(GTK_BOX(palette), blocks_button_new());
    return palette;
}
