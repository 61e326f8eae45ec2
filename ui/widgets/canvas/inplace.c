/* The small editor that opens on a name, a value or a note. */
#include <glib/gi18n.h>

#include "analysis/net/edit.h"
#include "ui/document/pending.h"
#include "ui/widgets/canvas/private.h"
#include "ui/widgets/panels/widgets.h"

#define MARGIN 6
#define MIN_NOTE_WIDTH 260 /* pixels */
#define MAX_NOTE_WIDTH 520
#define MIN_CHARACTERS 12 /* the width of the entry */
#define MAX_CHARACTERS 40

struct PlInPlace {
    PlCanvas *canvas;
    GtkWidget *card, *caption, *entry, *text_view, *reason;
    GtkWidget *servers, *one_server, *infinite_servers,
        *other_servers; /* shown with a timed transition's value */
    gboolean open;
    PlId id; /* PL_NO_ID for a note that is not yet there */
    PlAttribute attribute;
    const char *undo_label;
    PlBox over; /* what it is opened on */
};

gboolean pl_in_place_is_open(const PlInPlace *editor)
{
    return editor && editor->open;
}

const char *pl_in_place_hint(const PlInPlace *editor)
{
    if (editor->attribute == PL_ATTRIBUTE_TEXT)
        return _("Enter applies, and Escape cancels. Shift+Enter starts a new line.");
    if (editor->attribute == PL_ATTRIBUTE_NAME)
        return _("Enter applies, and Escape cancels. Tab goes on to the value.");
    return pl_net_node(pl_canvas_net(editor->canvas), editor->id)
               ? _("Type a number or an expression. Enter applies, and Escape cancels. Tab goes on to the "
                   "name.")
               : _("Type a number or an expression. Enter applies, and Escape cancels.");
}

static GtkWidget *field_of(const PlInPlace *editor)
{
    return editor->attribute == PL_ATTRIBUTE_TEXT ? editor->text_view : editor->entry;
}

static GtkTextBuffer *buffer_of(const PlInPlace *editor)
{
    return gtk_text_view_get_buffer(GTK_TEXT_VIEW(editor->text_view));
}

static char *typed_text(const PlInPlace *editor)
{
    char *text;
    g_object_get(editor->attribute == PL_ATTRIBUTE_TEXT ? G_OBJECT(buffer_of(editor))
                                                        : G_OBJECT(editor->entry),
                 "text", &text, NULL);
    return g_strstrip(text);
}

static char *transition_caption(const PlNode *node, const char **undo_label)
{
    switch (node->timing) {
    case PL_GENERAL:
        *undo_label = _("Change mean time");
        return g_strdup_printf(_("Mean time of %s"), node->name);
    case PL_UNTIMED:
    case PL_EXPONENTIAL:
        *undo_label = node->value_is_mean ? _("Change mean time") : _("Change rate");
        return g_strdup_printf(node->value_is_mean ? _("Mean time of %s") : _("Rate of %s"), node->name);
    case PL_IMMEDIATE:
        *undo_label = _("Change weight");
        return g_strdup_printf(_("Weight of %s"), node->name);
    case PL_DETERMINISTIC:
        *undo_label = _("Change delay");
        return g_strdup_printf(_("Delay of %s"), node->name);
    }
    g_return_val_if_reached(NULL);
}

/* Names what is edited, and sets the label of the undo step. */
static char *make_caption(PlInPlace *editor)
{
    const PlNode *node = pl_net_node(pl_canvas_net(editor->canvas), editor->id);
    if (editor->attribute == PL_ATTRIBUTE_NAME) {
        editor->undo_label = _("Change name");
        return g_strdup(_("Name"));
    }
    if (editor->attribute == PL_ATTRIBUTE_TEXT) {
        editor->undo_label = editor->id == PL_NO_ID ? _("Add note") : _("Change note");
        return g_strdup(_("Note"));
    }
    if (!node) {
        editor->undo_label = _("Change weight");
        return g_strdup(_("Weight"));
    }
    if (editor->attribute == PL_ATTRIBUTE_SERVERS) {
        editor->undo_label = _("Change servers");
        return g_strdup_printf(_("Servers of %s"), node->name);
    }
    if (editor->attribute == PL_ATTRIBUTE_TOKENS) {
        editor->undo_label = _("Change tokens");
        return g_strdup_printf(_("Tokens of %s"), node->name);
    }
    return transition_caption(node, &editor->undo_label);
}

static PlTypedText as_edit(const PlInPlace *editor, const char *text)
{
    return (PlTypedText){.ids = &editor->id,
                         .count = editor->id == PL_NO_ID ? 0 : 1,
                         .attribute = editor->attribute,
                         .text = text,
                         .at = {editor->over.left, editor->over.top},
                         .blank_removes = editor->attribute == PL_ATTRIBUTE_TEXT};
}

static gboolean apply(PlInPlace *editor, GError **error)
{
    g_autofree char *text = typed_text(editor);
    g_autoptr(PlNet) net = pl_net_copy(pl_canvas_net(editor->canvas));
    const PlTypedText typed = as_edit(editor, text);
    PlId added = PL_NO_ID;
    if (!pl_apply_typed_text(net, &typed, &added, error))
        return FALSE;
    pl_document_withdraw_pending(editor->canvas->document, editor);
    pl_canvas_commit(editor->canvas, net, editor->undo_label);
    if (added != PL_NO_ID)
        pl_canvas_select_one(editor->canvas, added);
    return TRUE;
}

static void show_reason(PlInPlace *editor, const GError *error)
{
    g_autofree char *sentence =
        error ? pl_sentence_about(pl_canvas_net(editor->canvas), error->message) : NULL;
    gtk_label_set_text(GTK_LABEL(editor->reason), sentence);
    gtk_widget_set_visible(editor->reason, error != NULL);
    pl_set_class(editor->entry, "error", error != NULL);
    gtk_accessible_update_property(GTK_ACCESSIBLE(editor->entry), GTK_ACCESSIBLE_PROPERTY_DESCRIPTION,
                                   error ? sentence : "", -1);
}

/* Applies the text, or else stays open with the reason. */
static gboolean try_apply(PlInPlace *editor)
{
    g_autoptr(GError) error = NULL;
    gboolean applied = apply(editor, &error);
    show_reason(editor, error);
    return applied;
}

static void hide(PlInPlace *editor, gboolean apply_text)
{
    editor->open = FALSE;
    if (apply_text)
        apply(editor, NULL);
    pl_document_drop_pending(editor->canvas->document, editor);
    gtk_widget_set_visible(editor->card, FALSE);
    pl_canvas_state_changed(editor->canvas);
}

void pl_in_place_close(PlInPlace *editor, gboolean apply_text)
{
    if (!pl_in_place_is_open(editor))
        return;
    editor->open = FALSE;
    if (gtk_widget_get_focus_child(editor->card))
        gtk_widget_grab_focus(GTK_WIDGET(editor->canvas));
    hide(editor, apply_text);
}

static void show_servers(PlInPlace *editor)
{
    const PlNode *node = pl_net_node(pl_canvas_net(editor->canvas), editor->id);
    const gboolean shown = node && editor->attribute == PL_ATTRIBUTE_VALUE && node->timing != PL_IMMEDIATE;
    gtk_widget_set_visible(editor->servers, shown);
    if (!shown)
        return;
    GtkWidget *chosen = !node->servers                    ? editor->infinite_servers
                        : g_str_equal(node->servers, "1") ? editor->one_server
                                                          : editor->other_servers;
    gtk_toggle_button_set_active(GTK_TOGGLE_BUTTON(chosen), TRUE);
}

static void present(PlInPlace *editor, PlId id, PlAttribute attribute, PlBox over)
{
    const PlNet *net = pl_canvas_net(editor->canvas);
    editor->open = FALSE;
    pl_document_drop_pending(editor->canvas->document, editor);
    editor->id = id;
    editor->attribute = attribute;
    editor->over = over;
    g_autofree char *text = pl_field_text(net, id, attribute);
    g_autofree char *caption = make_caption(editor);
    gboolean is_note = attribute == PL_ATTRIBUTE_TEXT;
    gtk_label_set_text(GTK_LABEL(editor->caption), caption);
    pl_set_accessible_name(field_of(editor), caption);
    gtk_widget_set_visible(editor->entry, !is_note);
    gtk_widget_set_visible(editor->text_view, is_note);
    gtk_entry_set_placeholder_text(GTK_ENTRY(editor->entry), attribute == PL_ATTRIBUTE_TOKENS  ? "0"
                                                             : attribute == PL_ATTRIBUTE_VALUE ? "1"
                                                                                               : NULL);
    if (is_note) {
        gtk_text_buffer_set_text(buffer_of(editor), text, -1);
    } else {
        gtk_editable_set_text(GTK_EDITABLE(editor->entry), text);
        gtk_editable_set_width_chars(GTK_EDITABLE(editor->entry),
                                     (int)CLAMP(g_utf8_strlen(text, -1) + 2, MIN_CHARACTERS, MAX_CHARACTERS));
    }
    show_reason(editor, NULL);
    show_servers(editor);
    gtk_widget_set_visible(editor->card, TRUE);
    gtk_widget_grab_focus(field_of(editor));
    editor->open = TRUE;
    gtk_widget_queue_allocate(GTK_WIDGET(editor->canvas));
    pl_canvas_state_changed(editor->canvas);
}

static gboolean refuses_notes(PlCanvas *canvas)
{
    if (canvas->lettering.hides_notes)
        pl_canvas_say(canvas, _("Notes are hidden; turn them on under Show in the main menu"));
    return canvas->lettering.hides_notes;
}

void pl_in_place_open(PlInPlace *editor, PlId id, gboolean name)
{
    static const PlAttribute values[] = {[PL_PLACE] = PL_ATTRIBUTE_TOKENS,
                                         [PL_TRANSITION] = PL_ATTRIBUTE_VALUE,
                                         [PL_ARC] = PL_ATTRIBUTE_VALUE,
                                         [PL_NOTE] = PL_ATTRIBUTE_TEXT};
    PlCanvas *canvas = editor->canvas;
    PlKind kind = pl_net_element(pl_canvas_net(canvas), id)->kind;
    PlBox over = kind == PL_ARC ? pl_box_around(pl_scene_arc_point(canvas->scene, id, 0.5), PL_GRID, PL_GRID)
                                : pl_scene_box(canvas->scene, id);
    if (kind == PL_NOTE && refuses_notes(canvas))
        return;
    pl_canvas_select_one(canvas, id);
    if (!pl_box_meets(over, pl_viewport_box(&canvas->view)))
        pl_canvas_reveal(canvas, &id, 1);
    present(editor, id, name ? PL_ATTRIBUTE_NAME : values[kind], over);
}

void pl_in_place_open_new_note(PlInPlace *editor, PlPoint at)
{
    if (!refuses_notes(editor->canvas))
        present(editor, PL_NO_ID, PL_ATTRIBUTE_TEXT, pl_box_between(at, at));
}

/* On a note, or else just under what it edits, which stays in sight; always within the canvas. */
void pl_in_place_allocate(PlInPlace *editor)
{
    if (!gtk_widget_get_visible(editor->card))
        return;
    const PlViewport *view = &editor->canvas->view;
    PlPoint top = pl_viewport_to_widget(view, (PlPoint){editor->over.left, editor->over.top});
    PlPoint bottom =
        pl_viewport_to_widget(view, (PlPoint){pl_box_centre(editor->over).x, editor->over.bottom});
    int least, width, height;
    gtk_widget_measure(editor->card, GTK_ORIENTATION_HORIZONTAL, -1, &least, &width, NULL, NULL);
    if (editor->attribute == PL_ATTRIBUTE_TEXT)
        width = (int)CLAMP(pl_box_width(editor->over) * view->zoom, MIN_NOTE_WIDTH, MAX_NOTE_WIDTH);
    width = MAX(least, MIN(width, (int)view->width - 2 * MARGIN));
    gtk_widget_measure(editor->card, GTK_ORIENTATION_VERTICAL, width, NULL, &height, NULL, NULL);

    PlPoint at = top;
    if (editor->attribute != PL_ATTRIBUTE_TEXT) {
        at = (PlPoint){bottom.x - width / 2.0, bottom.y + 2 * MARGIN};
        if (at.y + height > view->height - MARGIN)
            at.y = top.y - 2 * MARGIN - height;
    }
    GtkAllocation box = {(int)MAX(MARGIN, MIN(at.x, view->width - width - MARGIN)),
                         (int)MAX(MARGIN, MIN(at.y, view->height - height - MARGIN)), width, height};
    gtk_widget_size_allocate(editor->card, &box, -1);
}

static void on_activate(gpointer editor)
{
    if (try_apply(editor))
        pl_in_place_close(editor, FALSE);
}

static void on_text_changed(PlInPlace *editor)
{
    if (!editor->open)
        return;
    PlDocument *document = editor->canvas->document;
    g_autofree char *text = typed_text(editor);
    g_autofree char *committed =
        pl_field_text(pl_document_committed(document), editor->id, editor->attribute);
    const PlTypedText typed = as_edit(editor, text);
    show_reason(editor, NULL);
    if (g_str_equal(text, g_strstrip(committed)))
        pl_document_withdraw_pending(document, editor);
    else
        pl_document_set_pending(document, editor, on_activate, gtk_label_get_text(GTK_LABEL(editor->caption)),
                                &typed);
}

static gboolean on_key_pressed(PlInPlace *editor, guint key, guint code G_GNUC_UNUSED, GdkModifierType held)
{
    gboolean tab = key == GDK_KEY_Tab || key == GDK_KEY_ISO_Left_Tab;
    gboolean enter = key == GDK_KEY_Return || key == GDK_KEY_KP_Enter;
    if (key == GDK_KEY_Escape) {
        pl_document_withdraw_pending(editor->canvas->document, editor);
        pl_in_place_close(editor, FALSE);
    } else if (tab && pl_net_node(pl_canvas_net(editor->canvas), editor->id)) {
        if (try_apply(editor))
            pl_in_place_open(editor, editor->id, editor->attribute != PL_ATTRIBUTE_NAME);
    } else if (tab || (enter && editor->attribute == PL_ATTRIBUTE_TEXT && !(held & GDK_SHIFT_MASK))) {
        on_activate(editor);
    } else {
        return editor->attribute != PL_ATTRIBUTE_TEXT && (key == GDK_KEY_Up || key == GDK_KEY_Down);
    }
    return TRUE;
}

/* Going to another window leaves the editor as it is. */
static void on_focus_left(PlInPlace *editor)
{
    GtkRoot *root = gtk_widget_get_root(editor->card);
    if (editor->open && GTK_IS_WINDOW(root) && gtk_window_is_active(GTK_WINDOW(root)))
        hide(editor, TRUE);
}

static GtkWidget *add_child(PlInPlace *editor, gpointer child, const char *style)
{
    gtk_widget_add_css_class(child, style);
    gtk_box_append(GTK_BOX(editor->card), child);
    return child;
}

/* The value typed so far is applied too, and the editor stays open. */
static void choose_servers(PlInPlace *editor, GtkWidget *button)
{
    const gboolean applied = editor->open && try_apply(editor);
    if (applied && button == editor->other_servers) {
        present(editor, editor->id, PL_ATTRIBUTE_SERVERS, editor->over);
        return;
    }
    g_autoptr(PlNet) net = pl_net_copy(pl_canvas_net(editor->canvas));
    if (applied && pl_type_attribute(net, &editor->id, 1, PL_ATTRIBUTE_SERVERS,
                                     button == editor->one_server ? "1" : "", NULL))
        pl_canvas_commit(editor->canvas, net, _("Change servers"));
    show_servers(editor);
}

static GtkWidget *add_servers_button(PlInPlace *editor, GtkBox *row, const char *label)
{
    GtkWidget *button =
        pl_append(row, g_object_new(GTK_TYPE_TOGGLE_BUTTON, "label", label, "group", editor->one_server,
                                    "focus-on-click", FALSE, "hexpand", TRUE, NULL));
    g_signal_connect_swapped(button, "clicked", G_CALLBACK(choose_servers), editor);
    return button;
}

static void add_servers(PlInPlace *editor)
{
    GtkBox *servers = pl_column_new(4);
    pl_append(servers, pl_line_new(_("Servers"), "caption"));
    GtkBox *row = pl_append(servers, pl_row_new(0));
    pl_add_classes(row, "linked");
    editor->one_server = add_servers_button(editor, row, "1");
    editor->infinite_servers = add_servers_button(editor, row, "∞");
    editor->other_servers = add_servers_button(editor, row, C_("number of servers", "Other…"));
    pl_append(servers,
              pl_label_new(_("1: one token at a time, as in a queue.\n∞: all at once, each at this rate."),
                           "caption dim-label"));
    editor->servers = add_child(editor, servers, "canvas-servers");
}

PlInPlace *pl_in_place_new(PlCanvas *canvas)
{
    PlInPlace *editor = g_new0(PlInPlace, 1);
    editor->canvas = canvas;
    editor->card = g_object_new(GTK_TYPE_BOX, "orientation", GTK_ORIENTATION_VERTICAL, "spacing", 4,
                                "visible", FALSE, NULL);
    gtk_widget_add_css_class(editor->card, "canvas-card");
    gtk_widget_set_cursor_from_name(editor->card, "default");
    gtk_widget_set_parent(editor->card, GTK_WIDGET(canvas));
    editor->caption = add_child(editor,
                                g_object_new(GTK_TYPE_LABEL, "xalign", 0.0, "ellipsize", PANGO_ELLIPSIZE_END,
                                             "max-width-chars", 30, NULL),
                                "caption");
    editor->entry = add_child(editor, gtk_entry_new(), "numeric");
    editor->text_view = add_child(
        editor, g_object_new(GTK_TYPE_TEXT_VIEW, "wrap-mode", GTK_WRAP_WORD_CHAR, "height-request", 72, NULL),
        "canvas-note");
    editor->reason = add_child(editor,
                               g_object_new(GTK_TYPE_LABEL, "xalign", 0.0, "wrap", TRUE, "wrap-mode",
                                            PANGO_WRAP_WORD_CHAR, "max-width-chars", 34, NULL),
                               "error");
    add_servers(editor);
    g_signal_connect_swapped(editor->entry, "activate", G_CALLBACK(on_activate), editor);
    g_signal_connect_swapped(editor->entry, "changed", G_CALLBACK(on_text_changed), editor);
    g_signal_connect_swapped(buffer_of(editor), "changed", G_CALLBACK(on_text_changed), editor);

    GtkEventController *keys = gtk_event_controller_key_new();
    gtk_event_controller_set_propagation_phase(keys, GTK_PHASE_CAPTURE);
    g_signal_connect_swapped(keys, "key-pressed", G_CALLBACK(on_key_pressed), editor);
    gtk_widget_add_controller(editor->card, keys);
    GtkEventController *focus = gtk_event_controller_focus_new();
    g_signal_connect_swapped(focus, "leave", G_CALLBACK(on_focus_left), editor);
    gtk_widget_add_controller(editor->card, focus);
    return editor;
}

void pl_in_place_free(PlInPlace *editor)
{
    editor->open = FALSE;
    pl_document_withdraw_pending(editor->canvas->document, editor);
    g_signal_handlers_disconnect_by_data(editor->entry, editor);
    g_signal_handlers_disconnect_by_data(buffer_of(editor), editor);
    gtk_widget_unparent(editor->card);
    g_free(editor);
}
