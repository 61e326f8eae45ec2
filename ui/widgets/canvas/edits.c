/* The commands that change the selected elements. */
#include <glib/gi18n.h>

#include "analysis/net/aliases.h"
#include "analysis/net/edit.h"
#include "analysis/system/checked-edit.h"
#include "ui/document/edits/arrange.h"
#include "ui/document/edits/repeat.h"
#include "ui/widgets/canvas/commands.h"

#define NAME_GAP 4.0

/* An edit in the making. */
typedef struct {
    PlCanvas *canvas;
    PlNet *net;
    const PlId *ids;
    guint count;
    GError *error;
} Edit;

static Edit begin(PlCanvas *self)
{
    Edit edit = {.canvas = self, .net = pl_net_copy(pl_canvas_net(self))};
    edit.ids = pl_document_selection(self->document, &edit.count);
    return edit;
}

/* Commits the edit or says why it failed. With `repeats`, a run of like edits is one undo step. */
static void commit_edit(Edit *edit, const char *label, gboolean repeats)
{
    if (edit->error)
        pl_canvas_say(edit->canvas, edit->error->message);
    else if (repeats)
        pl_document_commit_repeat(edit->canvas->document, edit->net, label);
    else
        pl_canvas_commit(edit->canvas, edit->net, label);
    g_clear_error(&edit->error);
    pl_net_unref(edit->net);
}

static void finish(Edit *edit, const PlCanvasCommand *command)
{
    commit_edit(edit, _(command->label), FALSE);
}

void pl_run_delete(PlCanvas *self, const PlCanvasCommand *command)
{
    Edit edit = begin(self);
    g_autoptr(PlCopies) copies = pl_copies_new(edit.net);
    const guint moved = pl_net_erase(edit.net, edit.ids, edit.count);
    pl_repeat_keep(edit.net, copies);
    finish(&edit, command);
    if (moved > 0)
        pl_canvas_say(self, ngettext("The place stays, where its alias was.",
                                     "The places stay, where their aliases were.", moved));
}

void pl_run_add_alias(PlCanvas *self, const PlCanvasCommand *command)
{
    Edit edit = begin(self);
    g_autoptr(GArray) made = pl_sketch_aliases(edit.net, edit.ids, edit.count);
    finish(&edit, command);
    pl_canvas_set_tool(self, PL_TOOL_SELECT);
    pl_document_select(self->document, (const PlId *)made->data, made->len);
    pl_canvas_reveal(self, (const PlId *)made->data, made->len);
}

void pl_canvas_count(PlCanvas *self, const PlId *ids, guint count, gint32 change)
{
    if (change == 0)
        return;
    Edit edit = begin(self);
    pl_sketch_count(edit.net, ids, count, change, &edit.error);
    commit_edit(&edit, pl_net_arc(edit.net, ids[0]) ? _("Change weight") : _("Change tokens"), TRUE);
}

/* Weights change only when no place is selected, since a rubber band catches arcs along with places. */
void pl_run_count(PlCanvas *self, const PlCanvasCommand *command)
{
    g_autoptr(GArray) selection = pl_canvas_copy_selection(self);
    g_autoptr(GArray) places = g_array_new(FALSE, FALSE, sizeof(PlId));
    for (guint i = 0; i < selection->len; i++) {
        const PlElement *element = pl_net_element(pl_canvas_net(self), g_array_index(selection, PlId, i));
        if (element->kind == PL_PLACE)
            g_array_append_val(places, element->id);
    }
    const GArray *ids = places->len ? places : selection;
    pl_canvas_count(self, (const PlId *)ids->data, ids->len, command->argument);
}

void pl_canvas_nudge(PlCanvas *self, PlPoint by)
{
    Edit edit = begin(self);
    pl_arrange_move(edit.net, edit.ids, edit.count, by);
    commit_edit(&edit, _("Move"), TRUE);
    PlId id = pl_canvas_sole_selection(self);
    pl_canvas_reveal(self, &id, 1);
}

void pl_run_rotate(PlCanvas *self, const PlCanvasCommand *command)
{
    Edit edit = begin(self);
    pl_arrange_rotate(edit.net, edit.ids, edit.count, command->argument);
    finish(&edit, command);
}

void pl_run_set_timing(PlCanvas *self, const PlCanvasCommand *command)
{
    gboolean dropped = FALSE;
    Edit edit = begin(self);
    for (guint i = 0; i < edit.count; i++)
        if (pl_net_element(edit.net, edit.ids[i])->kind == PL_TRANSITION)
            dropped |= pl_net_set_timing(edit.net, edit.ids[i], (PlTiming)command->argument);
    finish(&edit, command);
    if (dropped)
        pl_canvas_say(self, _("Values that do not suit the new timing were cleared. Undo brings them back."));
}

void pl_run_reverse(PlCanvas *self, const PlCanvasCommand *command)
{
    Edit edit = begin(self);
    pl_sketch_reverse(edit.net, edit.ids, edit.count, &edit.error);
    finish(&edit, command);
}

void pl_run_toggle_inhibitor(PlCanvas *self, const PlCanvasCommand *command)
{
    Edit edit = begin(self);
    pl_sketch_toggle_inhibitor(edit.net, edit.ids, edit.count, &edit.error);
    finish(&edit, command);
}

/* The bend goes in the last stretch of the arc, a little to its side. */
void pl_run_add_bend(PlCanvas *self, const PlCanvasCommand *command)
{
    Edit edit = begin(self);
    const PlArc *arc = pl_net_arc(edit.net, edit.ids[0]);
    PlPoint from = pl_bend_neighbour(edit.net, arc, arc->n_bends, FALSE);
    PlPoint to = pl_bend_neighbour(edit.net, arc, arc->n_bends, TRUE);
    PlPoint middle = pl_point_mix(from, to, 0.5);
    PlPoint side = {middle.x + to.y - from.y, middle.y - to.x + from.x};
    PlPoint at = pl_snap_to_grid(pl_point_towards(middle, side, 3 * PL_GRID));
    pl_arrange_splice_bend(edit.net, edit.ids[0], arc->n_bends, 0, &at);
    finish(&edit, command);
}

void pl_run_straighten(PlCanvas *self, const PlCanvasCommand *command)
{
    Edit edit = begin(self);
    pl_arrange_straighten(edit.net, edit.ids, edit.count);
    finish(&edit, command);
}

/* Each name goes on to the next side of its node, clockwise. */
void pl_run_move_name(PlCanvas *self, const PlCanvasCommand *command)
{
    Edit edit = begin(self);
    for (guint i = 0; i < edit.count; i++) {
        const PlNode *node = pl_net_node(edit.net, edit.ids[i]);
        PlBox name = pl_scene_label_box(self->scene, edit.ids[i], PL_PART_NAME);
        if (!node || pl_box_is_empty(name))
            continue;
        PlBox outline = pl_box_grow(pl_node_box(node), NAME_GAP);
        PlPoint reach = {(pl_box_width(outline) + pl_box_width(name)) / 2,
                         (pl_box_height(outline) + pl_box_height(name)) / 2};
        PlPoint now = pl_box_centre(name);
        double quarters =
            round(atan2((now.y - node->at.y) / reach.y, (now.x - node->at.x) / reach.x) / G_PI_2) + 1;
        pl_arrange_move_label(edit.net, edit.ids[i],
                              (PlPoint){node->at.x + reach.x * cos(quarters * G_PI_2),
                                        node->at.y + reach.y * sin(quarters * G_PI_2)});
    }
    finish(&edit, command);
}

void pl_run_reset_names(PlCanvas *self, const PlCanvasCommand *command)
{
    Edit edit = begin(self);
    pl_arrange_reset_labels(edit.net, edit.ids, edit.count);
    finish(&edit, command);
}

/* The argument is 3 times the axis, plus 0 for the least coordinate, 1 for the middle or 2 for the greatest.
 */
void pl_run_align(PlCanvas *self, const PlCanvasCommand *command)
{
    Edit edit = begin(self);
    pl_arrange_align(edit.net, edit.ids, edit.count, (PlAxis)(command->argument / 3),
                     command->argument % 3 * 0.5);
    pl_arrange_check_apart(edit.net, edit.ids, edit.count, &edit.error);
    finish(&edit, command);
}

void pl_run_distribute(PlCanvas *self, const PlCanvasCommand *command)
{
    Edit edit = begin(self);
    pl_arrange_distribute(edit.net, edit.ids, edit.count, (PlAxis)command->argument);
    finish(&edit, command);
}

void pl_run_flip(PlCanvas *self, const PlCanvasCommand *command)
{
    Edit edit = begin(self);
    pl_arrange_flip(edit.net, edit.ids, edit.count, (PlAxis)command->argument);
    finish(&edit, command);
}

void pl_run_quarter_turn(PlCanvas *self, const PlCanvasCommand *command)
{
    Edit edit = begin(self);
    pl_arrange_quarter_turn(edit.net, edit.ids, edit.count);
    finish(&edit, command);
}
