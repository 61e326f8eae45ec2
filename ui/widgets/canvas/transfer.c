/* The commands whose result comes later: from the clipboard, and from the automatic layout. */
#include <glib/gi18n.h>

#include "analysis/formats/layout/layout.h"
#include "ui/document/edits/arrange.h"
#include "ui/document/edits/blocks.h"
#include "ui/document/edits/clipboard.h"
#include "ui/document/edits/free-space.h"
#include "ui/document/edits/navigate.h"
#include "ui/widgets/canvas/commands.h"
#include "ui/widgets/panels/dialogs.h"

#define PASTE_OFFSET (5 * PL_GRID)
#define BLOCK_CLEARANCE 96.0 /* round a building block's nodes, for its bends and labels */
#define MAX_OFFSETS 20
#define MAX_PROBED 50 /* nodes of a clip that are checked against those already there */

static PlNet *clip_selection(PlCanvas *self)
{
    guint count;
    const PlId *ids = pl_document_selection(self->document, &count);
    return pl_clip_copy(pl_canvas_net(self), ids, count);
}

void pl_run_copy(PlCanvas *self, const PlCanvasCommand *command G_GNUC_UNUSED)
{
    g_autoptr(PlNet) clip = clip_selection(self);
    g_autoptr(GBytes) bytes = pl_write_native(clip);
    g_autofree char *text = g_strndup(g_bytes_get_data(bytes, NULL), g_bytes_get_size(bytes));
    gdk_clipboard_set_text(gtk_widget_get_clipboard(GTK_WIDGET(self)), text);
}

void pl_run_cut(PlCanvas *self, const PlCanvasCommand *command)
{
    pl_run_copy(self, command);
    pl_run_delete(self, command);
}

static gboolean would_cover(const PlNet *net, const PlNet *clip, PlPoint offset)
{
    for (guint i = 0; i < MIN(pl_net_n_nodes(clip), MAX_PROBED); i++) {
        PlPoint at = pl_net_node_at(clip, i)->at;
        if (pl_nearest_node(net, (PlPoint){at.x + offset.x, at.y + offset.y}, PL_PLACE_RADIUS) != PL_NO_ID)
            return TRUE;
    }
    return FALSE;
}

/* Pastes at an offset, or further down and to the right if nodes are in the way. */
static void insert(PlCanvas *self, const PlNet *clip, PlPoint offset, const char *label)
{
    g_autoptr(PlNet) net = pl_net_copy(pl_canvas_net(self));
    for (guint i = 0; i < MAX_OFFSETS && would_cover(net, clip, offset); i++)
        offset = (PlPoint){offset.x + PASTE_OFFSET, offset.y + PASTE_OFFSET};
    g_autoptr(GArray) ids = pl_clip_paste(net, clip, offset);
    pl_canvas_commit(self, net, label);
    pl_canvas_set_tool(self, PL_TOOL_SELECT);
    pl_document_select(self->document, (const PlId *)ids->data, ids->len);
    pl_canvas_reveal(self, (const PlId *)ids->data, ids->len);
}

void pl_run_duplicate(PlCanvas *self, const PlCanvasCommand *command)
{
    g_autoptr(PlNet) clip = clip_selection(self);
    insert(self, clip, pl_free_offset(pl_canvas_net(self), clip), _(command->label));
}

/* A block that would lie on the net goes under it. A net's first block is left unselected, since the lenses
 * list only what is selected. */
void pl_run_insert_block(PlCanvas *self, const PlCanvasCommand *command)
{
    g_autoptr(PlNet) block = pl_building_block((PlBuildingBlock)command->argument);
    g_autoptr(GArray) ids = pl_drawn_ids(block);
    const PlBox box =
        pl_box_grow(pl_positions_box(block, (const PlId *)ids->data, ids->len), BLOCK_CLEARANCE);
    const PlBox drawn = pl_scene_bounds(self->scene);
    const PlPoint at = pl_canvas_insertion_point(self), centre = pl_box_centre(box);
    PlPoint offset = {at.x - centre.x, at.y - centre.y};
    if (pl_box_meets(pl_box_shift(box, offset), drawn))
        offset = (PlPoint){pl_box_centre(drawn).x - centre.x, drawn.bottom - box.top};
    insert(self, block, pl_snap_to_grid(offset), _(command->label));
    if (pl_box_is_empty(drawn))
        pl_canvas_select_one(self, PL_NO_ID);
    if (pl_net_n_nodes(pl_canvas_net(self)) < PL_MANY_NODES && !self->menu)
        pl_canvas_fit(self);
    gtk_widget_grab_focus(GTK_WIDGET(self));
}

static gboolean can_edit(PlCanvas *self)
{
    return gtk_widget_get_root(GTK_WIDGET(self)) && !self->playing;
}

static void on_clipboard_read(GObject *clipboard, GAsyncResult *result, gpointer data)
{
    g_autoptr(PlCanvas) self = data;
    g_autofree char *text = gdk_clipboard_read_text_finish(GDK_CLIPBOARD(clipboard), result, NULL);
    if (!can_edit(self))
        return;
    g_autoptr(GBytes) bytes = text ? g_bytes_new_static(text, strlen(text)) : NULL;
    g_autoptr(GError) error = NULL;
    g_autoptr(PlImport) import = bytes ? pl_read_bytes(bytes, NULL, &error) : NULL;
    g_autoptr(GArray) ids = import ? pl_drawn_ids(import->net) : NULL;
    if (!ids || ids->len == 0) {
        if (error && (strstr(text, "<pnml") || strstr(text, "<project")))
            pl_show_error(self, _("Cannot Paste the Net"), NULL, error);
        else
            pl_canvas_say(self, _("The clipboard holds no net"));
        return;
    }
    PlPoint centre = pl_box_centre(pl_positions_box(import->net, (const PlId *)ids->data, ids->len));
    pl_gesture_end(self);
    pl_in_place_close(self->in_place, TRUE);
    insert(self, import->net,
           pl_snap_to_grid((PlPoint){self->paste_at.x - centre.x, self->paste_at.y - centre.y}), _("Paste"));
    if (import->needs_layout && pl_net_n_nodes(import->net) > 1)
        pl_run_layout(self, NULL);
    if (import->warnings->len > 0)
        pl_show_list(self, _("Assumed or Dropped"), import->warnings);
}

void pl_run_paste(PlCanvas *self, const PlCanvasCommand *command G_GNUC_UNUSED)
{
    self->paste_at = pl_canvas_insertion_point(self);
    gdk_clipboard_read_text_async(gtk_widget_get_clipboard(GTK_WIDGET(self)), NULL, on_clipboard_read,
                                  g_object_ref(self));
}

typedef struct {
    PlNet *net;
    GArray *nodes; /* empty for all */
    GPtrArray *warnings;
    gboolean of_import;
} Layout;

static void free_layout(gpointer data)
{
    Layout *layout = data;
    pl_net_unref(layout->net);
    g_array_unref(layout->nodes);
    g_ptr_array_unref(layout->warnings);
    g_free(layout);
}

static void lay_out(GTask *task, gpointer source G_GNUC_UNUSED, gpointer data, GCancellable *cancellable)
{
    Layout *layout = data;
    PlJob job = pl_job_default();
    job.cancellable = cancellable;
    PlNet *net = pl_layout(layout->net, (const PlId *)layout->nodes->data, layout->nodes->len, &job,
                           layout->warnings, NULL);
    g_task_return_pointer(task, net, net ? (GDestroyNotify)pl_net_unref : NULL);
}

static void on_laid_out(GObject *source G_GNUC_UNUSED, GAsyncResult *result, gpointer data)
{
    g_autoptr(PlCanvas) self = data;
    const Layout *layout = g_task_get_task_data(G_TASK(result));
    g_autoptr(PlNet) laid_out = g_task_propagate_pointer(G_TASK(result), NULL);
    if (self->layout != g_task_get_cancellable(G_TASK(result)))
        return;
    g_clear_object(&self->layout);
    pl_canvas_state_changed(self);
    if (!laid_out || !can_edit(self))
        return;
    pl_gesture_end(self);
    pl_in_place_close(self->in_place, TRUE);
    g_autoptr(PlNet) net = pl_net_copy(pl_canvas_net(self));
    pl_arrange_adopt(net, layout->net, laid_out);
    const gboolean is_as_read =
        layout->of_import && !pl_document_is_modified(self->document) && !pl_document_path(self->document);
    pl_canvas_commit(self, net, _("Lay out"));
    if (is_as_read)
        pl_document_accept(self->document);
    if (layout->nodes->len)
        pl_canvas_reveal(self, (const PlId *)layout->nodes->data, layout->nodes->len);
    else
        pl_canvas_fit(self);
    for (guint i = 0; i < layout->warnings->len; i++)
        pl_canvas_say(self, layout->warnings->pdata[i]);
}

/* Lays out the selected nodes if there are several, and else the whole net. */
static void start_layout(PlCanvas *self, gboolean of_import)
{
    Layout *layout = g_new(Layout, 1);
    *layout = (Layout){pl_net_ref(pl_canvas_net(self)), g_array_new(FALSE, FALSE, sizeof(PlId)),
                       g_ptr_array_new_with_free_func(g_free), of_import};
    guint count;
    const PlId *ids = pl_document_selection(self->document, &count);
    for (guint i = 0; i < count; i++)
        if (pl_net_node(layout->net, ids[i]))
            g_array_append_val(layout->nodes, ids[i]);
    if (layout->nodes->len == 1)
        g_array_set_size(layout->nodes, 0);

    g_cancellable_cancel(self->layout);
    g_clear_object(&self->layout);
    self->layout = g_cancellable_new();
    /* The task has no source object, which it might be the last to release, on its own thread. */
    g_autoptr(GTask) task = g_task_new(NULL, self->layout, on_laid_out, g_object_ref(self));
    g_task_set_task_data(task, layout, free_layout);
    g_task_run_in_thread(task, lay_out);
    pl_canvas_state_changed(self);
}

void pl_run_layout(PlCanvas *self, const PlCanvasCommand *command G_GNUC_UNUSED)
{
    start_layout(self, FALSE);
}

void pl_canvas_lay_out_import(PlCanvas *self)
{
    start_layout(self, TRUE);
}
