/* Tables, whose rows or cells may light their nodes and be clicked. */
#include "ui/view/table-cells.h"
#include "ui/widgets/panels/block.h"

#define MIN_NAME_CHARS 7

/* parts[0] is the grid, parts[1] is 1 + the index of the cell that is pointed at, or 0, and parts[2] is the
 * number of columns. The headings are row 0. */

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

/* As parts[1]. In a table whose rows are pointed at whole, the first cell stands for its row. */
static guint target_at(const PlBlockSlot *slot, double x, double y)
{
    const PlBlock *block = pl_slot_block(slot);
    const guint row = row_at(slot, y);
    if (!pl_table_has_cells(block))
        return row > 0 ? row * block->count + 1 : 0;
    guint column = 0;
    for (graphene_rect_t box; column + 1 < block->count; column++)
        if (gtk_widget_compute_bounds(gtk_grid_get_child_at(slot->parts[0], (int)column, (int)row),
                                      slot->parts[0], &box) &&
            x <= box.origin.x + box.size.width + 1)
            break;
    return row * block->count + column + 1;
}

static void fill_target(const PlBlockSlot *slot, guint target, PlListRow *content)
{
    const PlBlock *block = pl_slot_block(slot);
    if (target > 0)
        block->fill_row(block->data, pl_table_has_cells(block) ? target - 1 : (target - 1) / block->count - 1,
                        content);
}

/* Marks the target's row, and the heading of its column. */
static void mark(const PlBlockSlot *slot, guint target, gboolean pointed_at)
{
    const guint count = GPOINTER_TO_UINT(slot->parts[2]);
    if (target == 0 || count == 0)
        return;
    const int row = (int)((target - 1) / count), column = (int)((target - 1) % count);
    for (int i = 0; row > 0 && i < (int)count; i++)
        pl_set_class(gtk_grid_get_child_at(slot->parts[0], i, row), "pointed-at", pointed_at);
    if (column > 0)
        pl_set_class(gtk_grid_get_child_at(slot->parts[0], column, 0), "pointed-at", pointed_at);
}

static void point_at_target(PlBlockSlot *slot, guint target)
{
    const guint before = GPOINTER_TO_UINT(slot->parts[1]);
    if (target == before)
        return;
    slot->parts[1] = GUINT_TO_POINTER(target);
    mark(slot, before, FALSE);
    mark(slot, target, TRUE);
    g_auto(PlListRow) content = {0};
    fill_target(slot, target, &content);
    slot->host->highlight(slot->host->data, content.highlight);
}

static void point_at(PlBlockSlot *slot, double x, double y)
{
    point_at_target(slot, target_at(slot, x, y));
}

static void point_away(PlBlockSlot *slot)
{
    point_at_target(slot, 0);
}

static void click(PlBlockSlot *slot, int presses G_GNUC_UNUSED, double x, double y)
{
    g_auto(PlListRow) content = {0};
    fill_target(slot, target_at(slot, x, y), &content);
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
                         "tooltip-text", text, "single-line-mode", !pl_table_has_cells(block), "ellipsize",
                         pl_table_has_cells(block) ? PANGO_ELLIPSIZE_NONE : PANGO_ELLIPSIZE_END, NULL);
    }
}

const PlBlockWidget pl_block_table = {create_table, update_table};
