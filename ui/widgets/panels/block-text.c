/* The blocks that are only read: text and headline figures. */
#include "ui/view/prose.h"
#include "ui/widgets/panels/block.h"

static void set_names_apart(gpointer label, const PlBlock *block)
{
    g_autoptr(PangoAttrList) attributes = pl_names_in_italics(block->names);
    gtk_label_set_attributes(label, attributes);
}

static gpointer create_text(PlBlockSlot *slot G_GNUC_UNUSED)
{
    return pl_label_new(NULL, NULL);
}

static void update_text(PlBlockSlot *slot, const PlBlock *block)
{
    static const char *classes[][3] = {
        [PL_TEXT_BODY] = {NULL},
        [PL_TEXT_HEADING] = {"heading", "section"},
        [PL_TEXT_NOTE] = {"caption", "muted"},
        [PL_TEXT_HINT] = {"caption", "muted"},
        [PL_TEXT_FORMULA] = {"formula"},
        [PL_TEXT_WARNING] = {"remark", "mild"},
        [PL_TEXT_FAULT] = {"remark", "grave"},
    };
    gtk_widget_set_css_classes(slot->widget, classes[block->style]);
    gtk_label_set_label(GTK_LABEL(slot->widget), block->text);
    set_names_apart(slot->widget, block);
}

const PlBlockWidget pl_block_text = {create_text, update_text};

static gpointer create_figure(PlBlockSlot *slot)
{
    GtkBox *figure = pl_column_new(0);
    slot->parts[0] = pl_append(figure, pl_label_new(NULL, "caption muted"));
    GtkBox *line = pl_append(figure, pl_row_new(8));
    slot->parts[1] = pl_append(line, pl_label_new(NULL, "figure numeric"));
    slot->parts[2] = pl_append(line, gtk_label_new(NULL));
    gtk_widget_set_valign(slot->parts[2], GTK_ALIGN_CENTER);
    return figure;
}

static void update_figure(PlBlockSlot *slot, const PlBlock *block)
{
    static const char *const classes[] = {
        [PL_EXACT] = "exact", [PL_BOUND] = "bound", [PL_ESTIMATE] = "estimate", [PL_UNLABELLED] = NULL};
    const char *quality = pl_quality_name(block->quality);
    pl_label_show(slot->parts[0], block->text);
    set_names_apart(slot->parts[0], block);
    pl_label_show(slot->parts[1], block->value);
    pl_label_show(slot->parts[2], quality);
    gtk_widget_set_css_classes(slot->parts[2], (const char *[]){"quality", classes[block->quality], NULL});
}

const PlBlockWidget pl_block_figure = {create_figure, update_figure};
