/* The widgets that show the blocks of a view. A widget stays while views come and go, so that its focus, its
 * scroll position and a drag on it survive. */
#pragma once

#include "ui/widgets/panels/widgets.h"

/* Belongs to its widget, and goes with it. */
typedef struct {
    const PlHost *host;
    PlView *view;
    guint index; /* of the block in the view */
    GtkWidget *widget;
    gpointer parts[3]; /* whatever its kind needs to find again */
    gboolean updating; /* the widget is being set, not used */
} PlBlockSlot;

typedef struct {
    gpointer (*create)(PlBlockSlot *slot); /* returns the widget */
    void (*update)(PlBlockSlot *slot, const PlBlock *block);
} PlBlockWidget;

static inline const PlBlock *pl_slot_block(const PlBlockSlot *slot)
{
    return slot->view->blocks->pdata[slot->index];
}

/* Hands an action, which may be NULL, to the host. */
void pl_slot_perform(const PlBlockSlot *slot, const PlAction *action);

extern const PlBlockWidget pl_block_text, pl_block_figure;          /* block-text.c */
extern const PlBlockWidget pl_block_table;                          /* block-table.c */
extern const PlBlockWidget pl_block_short_list, pl_block_long_list; /* block-list.c */
extern const PlBlockWidget pl_block_picture;                        /* block-picture.c */
extern const PlBlockWidget pl_block_buttons, pl_block_tabs, pl_block_drop_down, pl_block_entry,
    pl_block_slider; /* block-controls.c */

/* Makes a column's children show the view, which may be NULL. */
void pl_blocks_show(GtkBox *column, const PlHost *host, const PlView *view);
