#include "ui/document/pending.h"

#include <glib/gi18n.h>

#include "analysis/base/unconst.h"
#include "ui/document/document-private.h"
#include "ui/document/edits/arrange.h"
#include "ui/document/edits/clipboard.h"

/* Of the notes that quote invalid text, which stand in a row above the net. */
#define NOTE_WIDTH (32 * PL_GRID)
#define NOTE_RISE (16 * PL_GRID)

typedef struct {
    gpointer entry;
    PlCommitFunc commit;
    char *field;
    PlTypedText typed; /* owns its ids and text */
} Pending;

static void free_pending(gpointer data)
{
    Pending *pending = data;
    g_free(pending->field);
    g_free(pl_unconst(pending->typed.ids));
    g_free(pl_unconst(pending->typed.text));
    g_free(pending);
}

GPtrArray *pl_pending_list_new(void)
{
    return g_ptr_array_new_with_free_func(free_pending);
}

static Pending *find(PlDocument *self, gpointer entry)
{
    for (guint i = 0; i < self->pending->len; i++)
        if (((Pending *)self->pending->pdata[i])->entry == entry)
            return self->pending->pdata[i];
    return NULL;
}

void pl_document_set_pending(PlDocument *self, gpointer entry, PlCommitFunc commit, const char *field,
                             const PlTypedText *typed)
{
    Pending *pending = g_new(Pending, 1);
    *pending = (Pending){entry, commit, g_strdup(field), *typed};
    pending->typed.ids = g_memdup2(typed->ids, typed->count * sizeof(PlId));
    pending->typed.text = g_strdup(typed->text);
    g_ptr_array_remove(self->pending, find(self, entry));
    g_ptr_array_add(self->pending, pending);
    g_signal_emit_by_name(self, "pending-changed");
}

void pl_document_withdraw_pending(PlDocument *self, gpointer entry)
{
    if (g_ptr_array_remove(self->pending, find(self, entry)))
        g_signal_emit_by_name(self, "pending-changed");
}

/* A copy of `net` with the text applied; or NULL, and a sentence in `refusal`. */
static PlNet *try_on(const PlNet *net, const Pending *pending, char **refusal)
{
    g_autoptr(PlNet) edited = pl_net_copy(net);
    g_autoptr(GError) error = NULL;
    if (pl_apply_typed_text(edited, &pending->typed, NULL, &error))
        return g_steal_pointer(&edited);
    /* Translators: the typed text, the name of the field, and the reason. */
    *refusal = g_strdup_printf(_("“%s” was not applied to the field “%s”: %s."), pending->typed.text,
                               pending->field, error->message);
    return NULL;
}

void pl_document_drop_pending(PlDocument *self, gpointer entry)
{
    const Pending *pending = find(self, entry);
    if (!pending)
        return;
    g_autofree char *sentence = NULL;
    g_autoptr(PlNet) edited = try_on(self->net, pending, &sentence);
    if (edited)
        sentence = g_strdup_printf(_("“%s” was not applied to the field “%s”."), pending->typed.text,
                                   pending->field);
    pl_document_withdraw_pending(self, entry);
    g_signal_emit_by_name(self, "edit-dropped", sentence);
}

void pl_document_commit_pending(PlDocument *self)
{
    /* A commit may withdraw or destroy any of the entries. */
    g_autoptr(GPtrArray) entries = g_ptr_array_new();
    for (guint i = 0; i < self->pending->len; i++)
        g_ptr_array_add(entries, ((const Pending *)self->pending->pdata[i])->entry);
    for (guint i = 0; i < entries->len; i++) {
        const Pending *pending = find(self, entries->pdata[i]);
        if (pending)
            pending->commit(pending->entry);
    }
}

/* The net with the valid texts applied. Adds a sentence to `refusals` for each of the others. */
static PlNet *apply_valid(PlDocument *self, GPtrArray *refusals)
{
    PlNet *net = pl_net_copy(self->net);
    for (guint i = 0; i < self->pending->len; i++) {
        char *refusal = NULL;
        PlNet *edited = try_on(net, self->pending->pdata[i], &refusal);
        if (edited) {
            pl_net_unref(net);
            net = edited;
        } else {
            g_ptr_array_add(refusals, refusal);
        }
    }
    return net;
}

GPtrArray *pl_document_invalid_pending(PlDocument *self)
{
    GPtrArray *refusals = g_ptr_array_new_with_free_func(g_free);
    pl_net_unref(apply_valid(self, refusals));
    return refusals;
}

static void add_notes(PlNet *net, const GPtrArray *sentences)
{
    g_autoptr(GArray) drawn = pl_drawn_ids(net);
    const PlBox box = pl_positions_box(net, (const PlId *)drawn->data, drawn->len);
    PlPoint at = pl_box_is_empty(box) ? (PlPoint){0, 0} : (PlPoint){box.left, box.top - NOTE_RISE};
    for (guint i = 0; i < sentences->len; i++) {
        pl_net_add_note(net, sentences->pdata[i], at)->width = NOTE_WIDTH;
        at.x += NOTE_WIDTH + 2 * PL_GRID;
    }
}

PlNet *pl_document_with_pending(PlDocument *self)
{
    if (self->pending->len == 0)
        return pl_net_ref(self->net);
    g_autoptr(GPtrArray) refusals = g_ptr_array_new_with_free_func(g_free);
    PlNet *net = apply_valid(self, refusals);
    add_notes(net, refusals);
    return net;
}

void pl_document_keep_pending(PlDocument *self)
{
    g_autoptr(PlNet) net = pl_document_with_pending(self);
    g_ptr_array_set_size(self->pending, 0);
    pl_document_commit(self, net, _("Keep typed text"));
    g_signal_emit_by_name(self, "pending-changed");
}
