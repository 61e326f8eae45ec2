#include "ui/widgets/panels/block.h"

#define MAX_ROWS_IN_PLACE 24
#define MAX_TABS 4

void pl_slot_perform(const PlBlockSlot *slot, const PlAction *action)
{
    /* The action may replace the view that owns it, and the slot too. */
    g_autoptr(PlView) view = pl_view_ref(slot->view);
    g_autoptr(PlAction) copy = pl_action_borrow(action);
    if (copy && !slot->updating)
        slot->host->perform(slot->host->data, view, copy);
}

static const PlBlockWidget *widget_for(const PlBlock *block)
{
    switch (block->kind) {
    case PL_BLOCK_FIGURE:
        return &pl_block_figure;
    case PL_BLOCK_LIST:
        return block->count > MAX_ROWS_IN_PLACE ? &pl_block_long_list : &pl_block_short_list;
    case PL_BLOCK_TABLE:
        return &pl_block_table;
    case PL_BLOCK_PICTURE:
        return &pl_block_picture;
    case PL_BLOCK_BUTTON:
        return &pl_block_buttons;
    case PL_BLOCK_CHOICE:
        return (!block->text || !*block->text) && block->cells->len <= 2 * MAX_TABS ? &pl_block_tabs
                                                                                    : &pl_block_drop_down;
    case PL_BLOCK_ENTRY:
        return &pl_block_entry;
    case PL_BLOCK_SLIDER:
        return &pl_block_slider;
    default:
        return &pl_block_text;
    }
}

typedef struct {
    PlBlockSlot slot;
    const PlBlockWidget *kind;
    char *key;
} Holder;

static void free_holder(gpointer data)
{
    Holder *holder = data;
    pl_view_unref(holder->slot.view);
    g_free(holder->key);
    g_free(holder);
}

static Holder *holder_of(GtkWidget *widget)
{
    return g_object_get_data(G_OBJECT(widget), "holder");
}

/* The first widget after `previous` that can show the block. */
static Holder *find_spare(GtkBox *column, GtkWidget *previous, const PlBlock *block)
{
    GtkWidget *child =
        previous ? gtk_widget_get_next_sibling(previous) : gtk_widget_get_first_child(GTK_WIDGET(column));
    for (; child; child = gtk_widget_get_next_sibling(child))
        if (holder_of(child)->kind == widget_for(block) && g_strcmp0(holder_of(child)->key, block->key) == 0)
            return holder_of(child);
    return NULL;
}

static Holder *add_holder(GtkBox *column, const PlHost *host, const PlBlock *block)
{
    Holder *holder = g_new0(Holder, 1);
    holder->kind = widget_for(block);
    holder->key = g_strdup(block->key);
    holder->slot.host = host;
    holder->slot.widget = pl_append(column, holder->kind->create(&holder->slot));
    g_object_set_data_full(G_OBJECT(holder->slot.widget), "holder", holder, free_holder);
    return holder;
}

void pl_blocks_show(GtkBox *column, const PlHost *host, const PlView *view)
{
    GtkWidget *previous = NULL;
    for (guint i = 0; view && i < view->blocks->len; i++) {
        const PlBlock *block = view->blocks->pdata[i];
        if (block->kind == PL_BLOCK_BUTTON && i > 0 &&
            ((const PlBlock *)view->blocks->pdata[i - 1])->kind == PL_BLOCK_BUTTON)
            continue;
        Holder *holder = find_spare(column, previous, block);
        if (!holder)
            holder = add_holder(column, host, block);
        PlBlockSlot *slot = &holder->slot;
        g_autoptr(PlView) old = slot->view;
        slot->view = pl_view_ref(view);
        slot->index = i;
        slot->updating = TRUE;
        holder->kind->update(slot, block);
        slot->updating = FALSE;
        gtk_box_reorder_child_after(column, slot->widget, previous);
        previous = slot->widget;
    }
    for (GtkWidget *last; (last = gtk_widget_get_last_child(GTK_WIDGET(column))) != previous;) {
        holder_of(last)->slot.updating = TRUE;
        gtk_box_remove(column, last);
    }
}
