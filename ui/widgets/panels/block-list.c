/* Lists: a short one stands in the panel whole, and a long one scrolls and makes only the rows in sight. */
#include "ui/widgets/panels/block.h"

#define LONG_LIST_HEIGHT 300

/* A model of so many items that hold nothing: a row finds its content by its position. */
G_DECLARE_FINAL_TYPE(PlPositions, pl_positions, PL, POSITIONS, GObject)

struct _PlPositions {
    GObject parent;
    guint count;
};

static GType item_type(GListModel *model G_GNUC_UNUSED)
{
    return G_TYPE_OBJECT;
}

static guint count_items(GListModel *model)
{
    return PL_POSITIONS(model)->count;
}

static gpointer make_item(GListModel *model, guint position)
{
    return position < count_items(model) ? g_object_new(G_TYPE_OBJECT, NULL) : NULL;
}

static void list_model_init(GListModelInterface *interface)
{
    interface->get_item_type = item_type;
    interface->get_n_items = count_items;
    interface->get_item = make_item;
}

G_DEFINE_FINAL_TYPE_WITH_CODE(PlPositions, pl_positions, G_TYPE_OBJECT,
                              G_IMPLEMENT_INTERFACE(G_TYPE_LIST_MODEL, list_model_init))

static void pl_positions_class_init(PlPositionsClass *class G_GNUC_UNUSED)
{
}

static void pl_positions_init(PlPositions *self G_GNUC_UNUSED)
{
}

typedef struct {
    const PlBlockSlot *slot;
    guint position;
    PlListRow content;
    gboolean pointed_at;
    GtkWidget *widget, *swatch;
    GtkLabel *title, *subtitle, *value;
    GtkButton *button;
} Row;

static void free_row(gpointer data)
{
    pl_list_row_clear(&((Row *)data)->content);
    g_free(data);
}

static Row *row_of(GtkWidget *widget)
{
    return widget ? g_object_get_data(G_OBJECT(widget), "row") : NULL;
}

static void point_at(Row *row)
{
    row->pointed_at = TRUE;
    row->slot->host->highlight(row->slot->host->data, row->content.highlight);
}

static void point_away(Row *row)
{
    if (row->pointed_at)
        row->slot->host->highlight(row->slot->host->data, NULL);
    row->pointed_at = FALSE;
}

static void press_button(const Row *row)
{
    pl_slot_perform(row->slot, row->content.button_action);
}

static void draw_swatch(GtkDrawingArea *area G_GNUC_UNUSED, cairo_t *cr, int width, int height, gpointer data)
{
    pl_set_color(cr, pl_theme_role(pl_current_theme(), ((const Row *)data)->content.role), 1);
    cairo_set_line_width(cr, width);
    cairo_set_line_cap(cr, CAIRO_LINE_CAP_ROUND);
    cairo_move_to(cr, width / 2.0, width / 2.0);
    cairo_line_to(cr, width / 2.0, height - width / 2.0);
    cairo_stroke(cr);
}

static GtkWidget *row_new(const PlBlockSlot *slot)
{
    Row *row = g_new0(Row, 1);
    GtkBox *box = pl_row_new(8);
    row->slot = slot;
    row->widget = GTK_WIDGET(box);
    row->swatch = pl_append(box, pl_drawing_new(draw_swatch, row));
    GtkBox *texts = pl_append(box, pl_column_new(0));
    row->title = pl_append(texts, pl_label_new(NULL, NULL));
    row->subtitle = pl_append(texts, pl_label_new(NULL, "caption muted"));
    row->value = pl_append(box, gtk_label_new(NULL));
    row->button = pl_append(box, gtk_button_new());

    gtk_widget_set_size_request(row->swatch, 6, -1);
    g_object_set(texts, "hexpand", TRUE, "valign", GTK_ALIGN_CENTER, NULL);
    g_object_set(row->title, "lines", 4, "ellipsize", PANGO_ELLIPSIZE_END, NULL);
    gtk_widget_set_valign(GTK_WIDGET(row->button), GTK_ALIGN_CENTER);
    pl_add_classes(row->value, "numeric");
    pl_add_classes(box, "result");
    g_signal_connect_swapped(row->button, "clicked", G_CALLBACK(press_button), row);
    g_signal_connect_swapped(box, "unmap", G_CALLBACK(point_away), row);
    pl_on_hover(box, G_CALLBACK(point_at), G_CALLBACK(point_away), row);
    g_object_set_data_full(G_OBJECT(box), "row", row, free_row);
    return row->widget;
}

static void fill_row(Row *row, guint position)
{
    const PlBlock *block = pl_slot_block(row->slot);
    const PlListRow *content = &row->content;
    pl_list_row_clear(&row->content);
    row->position = position;
    if (position < block->count)
        pl_block_row(block, position, &row->content);
    pl_label_show(row->title, content->title);
    pl_label_show(row->subtitle, content->subtitle);
    pl_label_show(row->value, content->value);
    gtk_button_set_label(row->button, content->button ? content->button : "");
    gtk_widget_set_visible(GTK_WIDGET(row->button), content->button != NULL);
    gtk_widget_set_visible(row->swatch, content->has_swatch);
    gtk_widget_queue_draw(row->swatch);
    pl_set_class(row->widget, "chosen", content->chosen);
    if (row->pointed_at)
        point_at(row);
}

static void activate_position(const PlBlockSlot *slot, guint position)
{
    g_auto(PlListRow) content = {0};
    pl_block_row(pl_slot_block(slot), position, &content);
    pl_slot_perform(slot, content.action);
}

static void activate_row(const PlBlockSlot *slot, GtkListBoxRow *row)
{
    activate_position(slot, (guint)gtk_list_box_row_get_index(row));
}

static gpointer create_short(PlBlockSlot *slot)
{
    GtkWidget *list = g_object_new(GTK_TYPE_LIST_BOX, "selection-mode", GTK_SELECTION_NONE, "overflow",
                                   GTK_OVERFLOW_HIDDEN, NULL);
    pl_add_classes(list, "results");
    g_signal_connect_swapped(list, "row-activated", G_CALLBACK(activate_row), slot);
    return list;
}

static void update_short(PlBlockSlot *slot, const PlBlock *block)
{
    GtkListBox *list = GTK_LIST_BOX(slot->widget);
    for (GtkListBoxRow *extra; (extra = gtk_list_box_get_row_at_index(list, (int)block->count));)
        gtk_list_box_remove(list, GTK_WIDGET(extra));
    for (guint i = 0; i < block->count; i++) {
        if (!gtk_list_box_get_row_at_index(list, (int)i))
            gtk_list_box_append(list, row_new(slot));
        GtkListBoxRow *frame = gtk_list_box_get_row_at_index(list, (int)i);
        Row *row = row_of(gtk_list_box_row_get_child(frame));
        fill_row(row, i);
        gtk_list_box_row_set_activatable(frame, row->content.action != NULL);
        pl_set_accessible_name(frame, row->content.title);
    }
    pl_set_accessible_name(list, block->text);
    gtk_widget_set_visible(slot->widget, block->count > 0);
}

const PlBlockWidget pl_block_short_list = {create_short, update_short};

static void set_up_item(const PlBlockSlot *slot, GtkListItem *item)
{
    gtk_list_item_set_child(item, row_new(slot));
}

static void bind_item(GtkListItemFactory *factory G_GNUC_UNUSED, GtkListItem *item)
{
    fill_row(row_of(gtk_list_item_get_child(item)), gtk_list_item_get_position(item));
}

static gpointer create_long(PlBlockSlot *slot)
{
    GtkListItemFactory *factory = gtk_signal_list_item_factory_new();
    g_signal_connect_swapped(factory, "setup", G_CALLBACK(set_up_item), slot);
    g_signal_connect(factory, "bind", G_CALLBACK(bind_item), NULL);
    slot->parts[0] = g_object_new(pl_positions_get_type(), NULL);
    slot->parts[1] = gtk_list_view_new(GTK_SELECTION_MODEL(gtk_no_selection_new(slot->parts[0])), factory);
    gtk_list_view_set_single_click_activate(slot->parts[1], TRUE);
    g_signal_connect_swapped(slot->parts[1], "activate", G_CALLBACK(activate_position), slot);

    GtkScrolledWindow *scroller = pl_scroller_new(slot->parts[1]);
    g_object_set(scroller, "min-content-height", LONG_LIST_HEIGHT, "overflow", GTK_OVERFLOW_HIDDEN, NULL);
    pl_add_classes(scroller, "results");
    return scroller;
}

static void update_long(PlBlockSlot *slot, const PlBlock *block)
{
    PlPositions *positions = slot->parts[0];
    const guint old_count = positions->count;
    positions->count = block->count;
    if (old_count != block->count)
        g_list_model_items_changed(G_LIST_MODEL(positions), 0, old_count, block->count);
    /* The rows that stay must let go of the old view. */
    for (GtkWidget *item = gtk_widget_get_first_child(slot->parts[1]); item;
         item = gtk_widget_get_next_sibling(item)) {
        Row *row = row_of(gtk_widget_get_first_child(item));
        if (row)
            fill_row(row, row->position);
    }
    pl_set_accessible_name(slot->parts[1], block->text);
}

const PlBlockWidget pl_block_long_list = {create_long, update_long};
