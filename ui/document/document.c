#include "ui/document/document-private.h"

/* Snapshots share their elements, so a step costs 16 bytes an element. The oldest steps go beyond this many
 * elements or steps, but MIN_STEPS always stay. */
#define MAX_ELEMENTS_IN_HISTORY 30000000
#define MAX_STEPS 10000
#define MIN_STEPS 50

typedef struct {
    PlNet *net; /* the snapshot that undoing or redoing the step restores */
    char *label;
} Step;

G_DEFINE_FINAL_TYPE(PlDocument, pl_document, G_TYPE_OBJECT)

static void free_step(gpointer data)
{
    Step *step = data;
    pl_net_unref(step->net);
    g_free(step->label);
    g_free(step);
}

static void finalize(GObject *object)
{
    PlDocument *self = PL_DOCUMENT(object);
    pl_net_unref(self->net);
    g_clear_pointer(&self->preview, pl_net_unref);
    g_clear_pointer(&self->saved, pl_net_unref);
    g_queue_clear_full(&self->undo, free_step);
    g_queue_clear_full(&self->redo, free_step);
    g_array_unref(self->selection);
    g_free(self->source);
    g_free(self->title);
    g_free(self->version);
    g_free(self->imported);
    g_free(self->checked_status);
    g_free(self->checked_digest);
    g_ptr_array_unref(self->pending);
    G_OBJECT_CLASS(pl_document_parent_class)->finalize(object);
}

static void pl_document_class_init(PlDocumentClass *class)
{
    static const char *const signals[] = {"changed", "selection-changed", "file-changed", "pending-changed"};
    G_OBJECT_CLASS(class)->finalize = finalize;
    for (gsize i = 0; i < G_N_ELEMENTS(signals); i++)
        g_signal_new(signals[i], PL_TYPE_DOCUMENT, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 0);
    g_signal_new("edit-dropped", PL_TYPE_DOCUMENT, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 1,
                 G_TYPE_STRING);
}

static void pl_document_init(PlDocument *self)
{
    self->selection = g_array_new(FALSE, FALSE, sizeof(PlId));
    self->pending = pl_pending_list_new();
}

PlDocument *pl_document_new(const PlNet *net)
{
    PlDocument *self = g_object_new(PL_TYPE_DOCUMENT, NULL);
    self->net = net ? pl_net_ref(net) : pl_net_new();
    self->saved = pl_net_ref(self->net);
    return self;
}

const PlNet *pl_document_net(PlDocument *self)
{
    return self->preview ? self->preview : self->net;
}

const PlNet *pl_document_committed(PlDocument *self)
{
    return self->net;
}

static void set_net(PlNet **slot, const PlNet *net)
{
    g_autoptr(PlNet) old = *slot;
    *slot = net ? pl_net_ref(net) : NULL;
}

/* Keeps the ids that the net has, and says whether that changed the selection. */
static gboolean set_selection(PlDocument *self, const PlId *ids, guint count)
{
    g_autoptr(GArray) old = self->selection;
    self->selection = g_array_sized_new(FALSE, FALSE, sizeof(PlId), count);
    for (guint i = 0; i < count; i++)
        if (pl_net_element(pl_document_net(self), ids[i]))
            g_array_append_val(self->selection, ids[i]);
    pl_ids_sort(self->selection);
    return !pl_ids_equal(old, self->selection);
}

static void announce(PlDocument *self, gboolean committed)
{
    const gboolean deselected =
        set_selection(self, (const PlId *)self->selection->data, self->selection->len);
    g_signal_emit_by_name(self, "changed");
    if (deselected)
        g_signal_emit_by_name(self, "selection-changed");
    if (committed)
        g_signal_emit_by_name(self, "file-changed");
}

static void push_step(GQueue *steps, const PlNet *net, const char *label)
{
    const Step step = {pl_net_ref(net), g_strdup(label)};
    g_queue_push_head(steps, g_memdup2(&step, sizeof step));
    const guint limit = CLAMP(MAX_ELEMENTS_IN_HISTORY / pl_net_id_limit(net), MIN_STEPS, MAX_STEPS);
    while (steps->length > limit)
        free_step(g_queue_pop_tail(steps));
}

static gboolean commit(PlDocument *self, const PlNet *edited, const char *label, gboolean repeats)
{
    if (pl_net_equal(edited, self->net)) {
        pl_document_cancel_preview(self);
        return FALSE;
    }
    const Step *last = g_queue_peek_head(&self->undo);
    const gboolean joins = repeats && self->may_repeat && last && g_str_equal(last->label, label);
    self->may_repeat = repeats;
    if (!joins) {
        push_step(&self->undo, self->net, label);
    } else if (pl_net_equal(edited, last->net)) {
        free_step(g_queue_pop_head(&self->undo));
        self->may_repeat = FALSE;
    }
    g_queue_clear_full(&self->redo, free_step);
    set_net(&self->net, edited);
    set_net(&self->preview, NULL);
    announce(self, TRUE);
    return TRUE;
}

gboolean pl_document_commit(PlDocument *self, const PlNet *edited, const char *label)
{
    return commit(self, edited, label, FALSE);
}

gboolean pl_document_commit_repeat(PlDocument *self, const PlNet *edited, const char *label)
{
    return commit(self, edited, label, TRUE);
}

void pl_document_preview(PlDocument *self, const PlNet *edited)
{
    set_net(&self->preview, edited);
    announce(self, FALSE);
}

void pl_document_cancel_preview(PlDocument *self)
{
    if (self->preview)
        pl_document_preview(self, NULL);
}

static const char *next_label(GQueue *steps)
{
    const Step *step = g_queue_peek_head(steps);
    return step ? step->label : NULL;
}

const char *pl_document_undo_label(PlDocument *self)
{
    return next_label(&self->undo);
}

const char *pl_document_redo_label(PlDocument *self)
{
    return next_label(&self->redo);
}

static void restore_step(PlDocument *self, GQueue *from, GQueue *to)
{
    Step *step = g_queue_pop_head(from);
    if (!step) {
        pl_document_cancel_preview(self);
        return;
    }
    PlNet *left = self->net;
    self->net = step->net;
    step->net = left;
    g_queue_push_head(to, step);
    self->may_repeat = FALSE;
    set_net(&self->preview, NULL);
    announce(self, TRUE);
}

void pl_document_undo(PlDocument *self)
{
    restore_step(self, &self->undo, &self->redo);
}

void pl_document_redo(PlDocument *self)
{
    restore_step(self, &self->redo, &self->undo);
}

const PlId *pl_document_selection(PlDocument *self, guint *count)
{
    *count = self->selection->len;
    return (const PlId *)self->selection->data;
}

gboolean pl_document_is_selected(PlDocument *self, PlId id)
{
    return pl_ids_contain((const PlId *)self->selection->data, self->selection->len, id);
}

void pl_document_select(PlDocument *self, const PlId *ids, guint count)
{
    if (set_selection(self, ids, count)) {
        self->may_repeat = FALSE;
        g_signal_emit_by_name(self, "selection-changed");
    }
}

gboolean pl_document_is_modified(PlDocument *self)
{
    return !self->saved || self->source_is_gone || self->pending->len > 0 ||
           (self->saved != self->net && !pl_net_equal(self->saved, self->net));
}

void pl_document_accept(PlDocument *self)
{
    set_net(&self->saved, self->net);
    self->may_repeat = FALSE;
    g_signal_emit_by_name(self, "file-changed");
}
