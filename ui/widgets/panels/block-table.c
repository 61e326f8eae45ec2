/* Tables, whose rows may light their nodes and be clicked. */
#include "ui/widgets/panels/block.h"

#define MIN_NAME_CHARS 7

/* parts[0] is the grid, and parts[1] the row that is pointed at, where the headings are row 0 and mean none.
 */

static guint row_at(const PlBlockSlot *slot, double y)
{
    const PlBlock *block = pl_slot_block(slot);
    for (guint row = 0; block->fill_row && row < block->cells->len / block->count; row++) {
        graphene_rect_t box;
        if (gtk_widget_compute_bounds(gtk_grid_get_child_at(slot->parts[0], 0, (int)row), slot->parts[0],
                                      &box) &&
            y <= box.origin.y + box.size.height + 1)
            return row;
    }
    return 0;
}

static void mark_row(const PlBlockSlot *slot, guint row, gboolean pointed_at)
{
    GtkWidget *cell;
    for (int column = 0; row > 0 && (cell = gtk_grid_get_child_at(slot->parts[0], column, (int)row));
         column++)
        pl_set_class(cell, "pointed-at", pointed_at);
}

static void point_at_row(PlBlockSlot *slot, guint row)
{
    const guint before = GPOINTER_TO_UINT(slot->parts[1]);
    if (row == before)
        return;
    slot->parts[1] = GUINT_TO_POINTER(row);
    mark_row(slot, before, FALSE);
    mark_row(slot, row, TRUE);
    g_auto(PlListRow) content = {0};
    if (row > 0)
        pl_slot_block(slot)->fill_row(pl_slot_block(slot)->data, row - 1, &content);
    slot->host->highlight(slot->host->data, content.highlight);
}

static void point_at(PlBlockSlot *slot, double x G_GNUC_UNUSED, double y)
{
    point_at_row(slot, row_at(slot, y));
}

static void point_away(PlBlockSlot *slot)
{
    point_at_row(slot, 0);
}

static void click(PlBlockSlot *slot, int presses G_GNUC_UNUSED, double x G_GNUC_UNUSED, double y)
{
    const guint row = row_at(slot, y);
    g_auto(PlListRow) content = {0};
    if (row > 0)
        pl_slot_block(slot)->fill_row(pl_slot_block(slot)->data, row - 1, &content);
    pl_slot_perform(slot, content.action);
}

static gpointer create_table(PlBlockSlot *slot)
{
    GtkWidget *grid = g_object_new(GTK_TYPE_GRID, "column-spacing", 10, "row-spacing", 2, NULL);
    GtkEventController *motion = gtk_event_controller_motion_new();
    GtkGesture *clicks = gtk_gesture_click_new();
    slot->parts[0] = grid;
    pl_add_classes(grid, "table");
    g_signal_connect_swapped(motion, "motion", G_CALLBACK(point_at), slot);
    g_signal_connect_swapped(motion, "leave", G_CALLBACK(point_away), slot);
    g_signal_connect_swapped(grid, "unmap", G_CALLBACK(point_away), slot);
    g_signal_connect_swapped(clicks, "released", G_CALLBACK(click), slot);
    gtk_widget_add_controller(grid, motion);
    gtk_widget_add_controller(grid, GTK_EVENT_CONTROLLER(clicks));
    return g_object_new(GTK_TYPE_SCROLLED_WINDOW, "vscrollbar-policy", GTK_POLICY_NEVER, "child", grid, NULL);
}

static GtkLabel *add_cell(GtkGrid *grid, guint column, guint row)
{
    GtkLabel *cell = pl_line_new(NULL, row == 0 ? "caption-heading muted" : "numeric");
    gtk_widget_set_hexpand(GTK_WIDGET(cell), TRUE);
    if (column > 0) /* a figure is never shortened */
        g_object_set(cell, "xalign", 1.0, "ellipsize", PANGO_ELLIPSIZE_NONE, NULL);
    gtk_grid_attach(grid, GTK_WIDGET(cell), (int)column, (int)row, 1, 1);
    return cell;
}

/* The labels stay while the table keeps its shape, since it is filled again after every edit. */
static void update_table(PlBlockSlot *slot, const PlBlock *block)
{
    GtkGrid *grid = slot->parts[0];
    point_away(slot);
    guint n_cells = 0;
    for (GtkWidget *cell = gtk_widget_get_first_child(GTK_WIDGET(grid)); cell;
         cell = gtk_widget_get_next_sibling(cell))
        n_cells++;
    if (n_cells != block->cells->len || GPOINTER_TO_UINT(slot->parts[2]) != block->count)
        for (GtkWidget *cell; (cell = gtk_widget_get_last_child(GTK_WIDGET(grid)));)
            gtk_grid_remove(grid, cell);
    slot->parts[2] = GUINT_TO_POINTER(block->count);
    GtkWidget *kept = gtk_widget_get_first_child(GTK_WIDGET(grid));
    for (guint i = 0; i < block->cells->len; i++) {
        const char *text = block->cells->pdata[i];
        GtkLabel *cell = kept ? GTK_LABEL(kept) : add_cell(grid, i % block->count, i / block->count);
        kept = kept ? gtk_widget_get_next_sibling(kept) : NULL;
        gtk_label_set_label(cell, text);
        if (i % block->count == 0)
            g_object_set(cell, "width-chars", (int)MIN(g_utf8_strlen(text, -1), MIN_NAME_CHARS),
                         "tooltip-text", text, NULL);
    }
}

const PlBlockWidget pl_block_table = {create_table, update_table};
