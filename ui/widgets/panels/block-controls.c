/* The blocks that are used: buttons, and the controls of a lens's settings. */
#include <math.h>

#include "ui/widgets/panels/block.h"

static void set_value(const PlBlockSlot *slot, const char *value)
{
    if (slot->updating || g_str_equal(value, pl_slot_block(slot)->value))
        return;
    g_autoptr(PlAction) action = pl_action_set(pl_slot_block(slot)->key, value);
    pl_slot_perform(slot, action);
}

static const char *option_part(const PlBlock *block, guint option, gboolean label)
{
    return block->cells->pdata[2 * option + (label ? 1 : 0)];
}

static guint position_of(gpointer widget)
{
    return GPOINTER_TO_UINT(g_object_get_data(widget, "position"));
}

/* The button at a position of a box, made if the box is shorter. */
static gpointer button_at(PlBlockSlot *slot, GtkBox *box, guint position, GType type, GCallback clicked,
                          const char *label)
{
    GtkWidget *button = gtk_widget_get_first_child(GTK_WIDGET(box));
    while (button && position_of(button) != position)
        button = gtk_widget_get_next_sibling(button);
    if (!button) {
        GtkLabel *text = pl_label_new(NULL, NULL);
        g_object_set(text, "xalign", 0.5, "justify", GTK_JUSTIFY_CENTER, "wrap-mode", PANGO_WRAP_WORD, NULL);
        button = pl_append(box, g_object_new(type, "child", text, "hexpand", TRUE, NULL));
        g_object_set_data(G_OBJECT(button), "position", GUINT_TO_POINTER(position));
        g_signal_connect(button, "clicked", clicked, slot);
    }
    gtk_label_set_label(GTK_LABEL(gtk_button_get_child(GTK_BUTTON(button))), label);
    pl_set_accessible_name(button, label);
    return button;
}

static void keep_buttons(GtkBox *box, guint count)
{
    for (GtkWidget *last; (last = gtk_widget_get_last_child(GTK_WIDGET(box))) && position_of(last) >= count;)
        gtk_box_remove(box, last);
}

static gpointer create_buttons(PlBlockSlot *slot G_GNUC_UNUSED)
{
    return pl_row_new(6);
}

static void press(GtkButton *button, const PlBlockSlot *slot)
{
    const PlBlock *block = slot->view->blocks->pdata[slot->index + position_of(button)];
    pl_slot_perform(slot, block->action);
}

static void update_buttons(PlBlockSlot *slot, const PlBlock *first G_GNUC_UNUSED)
{
    guint count = 0;
    for (; slot->index + count < slot->view->blocks->len; count++) {
        const PlBlock *block = slot->view->blocks->pdata[slot->index + count];
        if (block->kind != PL_BLOCK_BUTTON)
            break;
        button_at(slot, GTK_BOX(slot->widget), count, GTK_TYPE_BUTTON, G_CALLBACK(press), block->text);
    }
    keep_buttons(GTK_BOX(slot->widget), count);
    gtk_orientable_set_orientation(GTK_ORIENTABLE(slot->widget),
                                   count > 3 ? GTK_ORIENTATION_VERTICAL : GTK_ORIENTATION_HORIZONTAL);
}

const PlBlockWidget pl_block_buttons = {create_buttons, update_buttons};

static gpointer create_tabs(PlBlockSlot *slot G_GNUC_UNUSED)
{
    GtkBox *tabs = pl_row_new(0);
    pl_add_classes(tabs, "linked tabs");
    return tabs;
}

static void choose_tab(GtkToggleButton *tab, const PlBlockSlot *slot)
{
    gtk_toggle_button_set_active(tab, TRUE);
    set_value(slot, option_part(pl_slot_block(slot), position_of(tab), FALSE));
}

static void update_tabs(PlBlockSlot *slot, const PlBlock *block)
{
    const guint count = block->cells->len / 2;
    for (guint i = 0; i < count; i++) {
        GtkToggleButton *tab = button_at(slot, GTK_BOX(slot->widget), i, GTK_TYPE_TOGGLE_BUTTON,
                                         G_CALLBACK(choose_tab), option_part(block, i, TRUE));
        gtk_toggle_button_set_active(tab, g_str_equal(option_part(block, i, FALSE), block->value));
    }
    keep_buttons(GTK_BOX(slot->widget), count);
}

const PlBlockWidget pl_block_tabs = {create_tabs, update_tabs};

/* A label, in parts[0], and a control, in parts[1]. */
static gpointer labelled(PlBlockSlot *slot, gpointer control)
{
    GtkBox *row = pl_row_new(8);
    slot->parts[0] = pl_append(row, pl_label_new(NULL, NULL));
    slot->parts[1] = pl_append(row, control);
    /* Not "width-chars": GTK 4.8 measures a label that wraps wrongly with it. */
    g_object_set(slot->parts[0], "width-request", 80, "max-width-chars", 18, "wrap-mode", PANGO_WRAP_WORD,
                 NULL);
    g_object_set(control, "hexpand", TRUE, "valign", GTK_ALIGN_CENTER, NULL);
    return row;
}

static void update_label(const PlBlockSlot *slot, const PlBlock *block)
{
    pl_label_show(slot->parts[0], block->text);
    pl_set_accessible_name(slot->parts[1], block->text ? block->text : block->key);
}

static void choose_option(const PlBlockSlot *slot)
{
    const guint chosen = gtk_drop_down_get_selected(slot->parts[1]);
    if (!slot->updating && chosen < pl_slot_block(slot)->cells->len / 2)
        set_value(slot, option_part(pl_slot_block(slot), chosen, FALSE));
}

static gpointer create_drop_down(PlBlockSlot *slot)
{
    GtkDropDown *drop_down = pl_drop_down_new();
    g_signal_connect_swapped(drop_down, "notify::selected", G_CALLBACK(choose_option), slot);
    return labelled(slot, drop_down);
}

static void update_drop_down(PlBlockSlot *slot, const PlBlock *block)
{
    const guint count = block->cells->len / 2;
    g_autofree const char **labels = g_new0(const char *, count + 1);
    guint chosen = 0;
    for (guint i = 0; i < count; i++) {
        labels[i] = option_part(block, i, TRUE);
        chosen = g_str_equal(option_part(block, i, FALSE), block->value) ? i : chosen;
    }
    update_label(slot, block);
    pl_drop_down_fill(slot->parts[1], labels, chosen);
}

const PlBlockWidget pl_block_drop_down = {create_drop_down, update_drop_down};

static void take_entry(const PlBlockSlot *slot)
{
    if (!slot->updating)
        set_value(slot, gtk_editable_get_text(slot->parts[1]));
}

static gpointer create_entry(PlBlockSlot *slot)
{
    GtkWidget *entry = g_object_new(GTK_TYPE_ENTRY, "width-chars", 6, NULL);
    GtkEventController *focus = gtk_event_controller_focus_new();
    /* The focus stays: the lens may yet refuse the text, and a key meant to mend it must not edit the net. */
    g_signal_connect_swapped(entry, "activate", G_CALLBACK(take_entry), slot);
    g_signal_connect_swapped(focus, "leave", G_CALLBACK(take_entry), slot);
    gtk_widget_add_controller(entry, focus);
    return labelled(slot, entry);
}

static void update_entry(PlBlockSlot *slot, const PlBlock *block)
{
    /* What is being typed stays, unless the lens has changed the value. */
    const char *shown = g_object_get_data(slot->parts[1], "value");
    const gboolean is_typing =
        (gtk_widget_get_state_flags(slot->parts[1]) & GTK_STATE_FLAG_FOCUS_WITHIN) != 0;
    if (!g_str_equal(gtk_editable_get_text(slot->parts[1]), block->value) &&
        (!is_typing || g_strcmp0(shown, block->value) != 0))
        gtk_editable_set_text(slot->parts[1], block->value);
    g_object_set_data_full(slot->parts[1], "value", g_strdup(block->value), g_free);
    update_label(slot, block);
}

const PlBlockWidget pl_block_entry = {create_entry, update_entry};

static void slide(const PlBlockSlot *slot)
{
    g_autoptr(PlAction) action =
        slot->updating
            ? NULL
            : pl_action_set_number(pl_slot_block(slot)->key, round(gtk_range_get_value(slot->parts[1])));
    pl_slot_perform(slot, action);
}

static gpointer create_slider(PlBlockSlot *slot)
{
    GtkWidget *scale = gtk_scale_new_with_range(GTK_ORIENTATION_HORIZONTAL, 0, 1, 1);
    g_object_set(scale, "draw-value", TRUE, "value-pos", GTK_POS_RIGHT, "round-digits", 0, NULL);
    gtk_range_set_increments(GTK_RANGE(scale), 1, 1);
    g_signal_connect_swapped(scale, "value-changed", G_CALLBACK(slide), slot);
    return labelled(slot, scale);
}

static void update_slider(PlBlockSlot *slot, const PlBlock *block)
{
    update_label(slot, block);
    gtk_range_set_range(slot->parts[1], block->least, MAX(block->least, block->most));
    gtk_range_set_value(slot->parts[1], block->number);
}

const PlBlockWidget pl_block_slider = {create_slider, update_slider};
