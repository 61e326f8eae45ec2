#include "ui/widgets/panels/field.h"

#include <glib/gi18n.h>
#include <math.h>

#include "analysis/base/text.h"
#include "analysis/net/colours.h"
#include "analysis/system/checked-edit.h"
#include "ui/document/edits/repeat.h"
#include "ui/document/pending.h"
#include "ui/widgets/panels/widgets.h"

#define DECADE_TOLERANCE 1e-9 /* so that stepping down from 0.1 goes by 0.01, and up by 0.1 */
#define CHECK_DELAY_MS 500    /* a pause in typing, after which an impossible time is pointed out */
#define STEPPED_DIGITS 12     /* few enough to hide the rounding of repeated steps */

struct _PlField {
    GtkEntry parent;
    PlDocument *document;
    GArray *ids;
    PlAttribute attribute;
    char *name, *by_default;
    GtkWidget *decrease, *increase; /* its siblings, or NULL */
    gboolean clicked;               /* since it got the focus */
    guint check;                    /* the timeout of that check */
    char *shown;                    /* the document's text, as last put into the entry */
};

G_DEFINE_FINAL_TYPE(PlField, pl_field, GTK_TYPE_ENTRY)

static gboolean is_typed_in(PlField *self)
{
    return g_strcmp0(gtk_editable_get_text(GTK_EDITABLE(self)), self->shown) != 0;
}

static void refuse(PlField *self, const char *reason)
{
    if (reason || gtk_widget_has_css_class(GTK_WIDGET(self), "error"))
        g_signal_emit_by_name(self, "refused", reason);
    pl_set_class(self, "error", reason != NULL);
}

/* The text that all the elements have, or NULL. */
static char *common_text(PlField *self)
{
    const PlNet *net = pl_document_committed(self->document);
    g_autoptr(PlCopies) copies = pl_copies_new(net);
    g_autofree char *text =
        pl_shown_attribute(net, copies, g_array_index(self->ids, PlId, 0), self->attribute);
    for (guint i = 1; i < self->ids->len; i++) {
        g_autofree char *other =
            pl_shown_attribute(net, copies, g_array_index(self->ids, PlId, i), self->attribute);
        if (!g_str_equal(text, other))
            return NULL;
    }
    return g_steal_pointer(&text);
}

static void revert(PlField *self)
{
    char *text = common_text(self);
    gtk_entry_set_placeholder_text(GTK_ENTRY(self), text ? self->by_default : _("various"));
    g_free(self->shown);
    self->shown = text ? text : g_strdup("");
    if (is_typed_in(self)) {
        gtk_editable_set_text(GTK_EDITABLE(self), self->shown);
        /* A long text shows its start, unless the user is editing it. */
        const gboolean focused =
            (gtk_widget_get_state_flags(GTK_WIDGET(self)) & GTK_STATE_FLAG_FOCUS_WITHIN) != 0;
        gtk_editable_set_position(GTK_EDITABLE(self), focused ? -1 : 0);
    }
    pl_document_withdraw_pending(self->document, self);
    refuse(self, NULL);
}

static void follow_document(PlField *self)
{
    g_autofree char *text = common_text(self);
    if (is_typed_in(self) && g_strcmp0(text ? text : "", self->shown) == 0)
        return;
    pl_document_drop_pending(self->document, self);
    revert(self);
}

static gboolean commit_net(PlField *self, const PlNet *edited, const GError *error, gboolean repeats)
{
    g_autoptr(PlField) alive = g_object_ref(self); /* the commit may take it out of its panel */
    g_autofree char *text =
        error ? pl_sentence_about(edited, error->message) : g_strdup_printf(_("Change %s"), self->name);
    if (error) {
        refuse(alive, text);
        return FALSE;
    }
    g_free(self->shown);
    self->shown = g_strdup(gtk_editable_get_text(GTK_EDITABLE(self)));
    pl_document_withdraw_pending(self->document, self);
    if (repeats)
        pl_document_commit_repeat(self->document, edited, text);
    else
        pl_document_commit(self->document, edited, text);
    revert(alive);
    return TRUE;
}

/* FALSE when it is refused. */
static gboolean commit_typing(PlField *self)
{
    if (!self->document || !is_typed_in(self))
        return TRUE;
    g_autoptr(PlNet) net = pl_net_copy(pl_document_committed(self->document));
    g_autoptr(GError) error = NULL;
    pl_type_attribute(net, (const PlId *)self->ids->data, self->ids->len, self->attribute,
                      gtk_editable_get_text(GTK_EDITABLE(self)), &error);
    return commit_net(self, net, error, FALSE);
}

static void commit_pending(gpointer self)
{
    commit_typing(self);
}

static gboolean check_typing(gpointer data)
{
    PlField *self = data;
    g_autoptr(PlNet) net = pl_net_copy(pl_document_committed(self->document));
    g_autoptr(GError) error = NULL;
    if (is_typed_in(self))
        pl_type_attribute(net, (const PlId *)self->ids->data, self->ids->len, self->attribute,
                          gtk_editable_get_text(GTK_EDITABLE(self)), &error);
    g_autofree char *reason = error ? pl_sentence_about(net, error->message) : NULL;
    refuse(self, reason);
    self->check = 0;
    return G_SOURCE_REMOVE;
}

/* Numbers are judged before Enter, and so are the texts of a coloured net, whose types are easy to get wrong.
 * Another expression is not, since it is wrong until it is finished. */
static void schedule_check(PlField *self)
{
    const char *text = gtk_editable_get_text(GTK_EDITABLE(self));
    g_clear_handle_id(&self->check, g_source_remove);
    const gboolean is_number =
        (self->attribute == PL_ATTRIBUTE_VALUE || pl_attribute_is_argument(self->attribute)) &&
        g_regex_match_simple("^[-0-9.,; ]*[0-9]$", text, 0, 0);
    if (is_typed_in(self) && (is_number || pl_net_is_coloured(pl_document_committed(self->document))))
        self->check = g_timeout_add(CHECK_DELAY_MS, check_typing, self);
}

static void report_pending(PlField *self)
{
    if (!self->document)
        return;
    schedule_check(self);
    const PlTypedText typed = {.ids = (const PlId *)self->ids->data,
                               .count = self->ids->len,
                               .attribute = self->attribute,
                               .text = gtk_editable_get_text(GTK_EDITABLE(self))};
    if (is_typed_in(self))
        pl_document_set_pending(self->document, self, commit_pending, self->name, &typed);
    else
        pl_document_withdraw_pending(self->document, self);
}

/* Steps a number by one, or by at most a tenth when it is not whole. An attribute that is just a
 * parameter's name steps the parameter. */
static gboolean step_element(PlField *self, PlNet *net, PlId id, int direction, GHashTable *done,
                             GError **error)
{
    g_autofree char *text = pl_field_text(net, id, self->attribute);
    const PlDefinition *parameter = pl_net_find_parameter(net, text);
    const char *number = parameter ? parameter->expression : *text ? text : self->by_default;
    double value = 0;
    id = parameter ? parameter->element.id : id;
    if (!g_hash_table_add(done, GUINT_TO_POINTER(id)))
        return TRUE;
    if (number && !pl_means_infinite(number) && *number && !pl_parse_number(number, &value))
        return pl_fail(error, PL_ERROR_INVALID, _("only a number can be stepped"));
    const double leading_digit = pow(10, floor(log10(fabs(value) * (1 + direction * DECADE_TOLERANCE))));
    const double stepped = value + direction * (value == round(value) ? 1 : MIN(leading_digit, 0.1));
    return (value >= 0 && stepped < 0) ||
           pl_type_attribute(net, &id, 1, parameter ? PL_ATTRIBUTE_VALUE : self->attribute,
                             pl_number_digits(stepped, STEPPED_DIGITS).text, error);
}

static void step(PlField *self, int direction)
{
    if (!commit_typing(self))
        return;
    g_autoptr(PlNet) net = pl_net_copy(pl_document_committed(self->document));
    g_autoptr(GHashTable) done = g_hash_table_new(NULL, NULL);
    g_autoptr(GError) error = NULL;
    for (guint i = 0; i < self->ids->len && !error; i++)
        step_element(self, net, g_array_index(self->ids, PlId, i), direction, done, &error);
    commit_net(self, net, error, TRUE);
}

static void step_up(PlField *self)
{
    step(self, 1);
}

static void step_down(PlField *self)
{
    step(self, -1);
}

static gboolean press_key(PlField *self, guint key, guint code G_GNUC_UNUSED, GdkModifierType state)
{
    const gboolean control = (state & GDK_CONTROL_MASK) != 0, undoes = control && key == GDK_KEY_z;
    const gboolean is_number = self->attribute != PL_ATTRIBUTE_NAME &&
                               self->attribute != PL_ATTRIBUTE_GUARD &&
                               self->attribute != PL_ATTRIBUTE_DOMAIN;
    if (is_typed_in(self) && (key == GDK_KEY_Escape || undoes))
        revert(self);
    else if (undoes)
        pl_document_undo(self->document);
    else if (control && (key == GDK_KEY_Z || key == GDK_KEY_y))
        pl_document_redo(self->document);
    else if (is_number && (key == GDK_KEY_Up || key == GDK_KEY_Down))
        step(self, key == GDK_KEY_Up ? 1 : -1);
    else
        return FALSE;
    return TRUE;
}

static void note_click(PlField *self)
{
    self->clicked = TRUE;
}

static void leave(PlField *self)
{
    self->clicked = FALSE;
    commit_typing(self);
}

/* After Enter, a field that was clicked returns the focus to the canvas. One reached by Tab keeps it. */
static void enter(PlField *self)
{
    g_autoptr(PlField) alive = g_object_ref(self);
    if (commit_typing(alive) && alive->clicked)
        pl_focus_canvas(alive);
}

static void dispose(GObject *object)
{
    PlField *self = PL_FIELD(object);
    if (self->document) {
        g_signal_handlers_disconnect_by_data(self->document, self);
        pl_document_drop_pending(self->document, self);
    }
    g_clear_handle_id(&self->check, g_source_remove);
    g_clear_object(&self->document);
    G_OBJECT_CLASS(pl_field_parent_class)->dispose(object);
}

static void finalize(GObject *object)
{
    PlField *self = PL_FIELD(object);
    g_array_unref(self->ids);
    g_free(self->name);
    g_free(self->by_default);
    g_free(self->shown);
    G_OBJECT_CLASS(pl_field_parent_class)->finalize(object);
}

static void pl_field_class_init(PlFieldClass *class)
{
    G_OBJECT_CLASS(class)->dispose = dispose;
    G_OBJECT_CLASS(class)->finalize = finalize;
    g_signal_new("refused", PL_TYPE_FIELD, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 1,
                 G_TYPE_STRING);
}

static void pl_field_init(PlField *self)
{
    GtkEventController *keys = gtk_event_controller_key_new(), *focus = gtk_event_controller_focus_new();
    gtk_event_controller_set_propagation_phase(keys, GTK_PHASE_CAPTURE);
    g_signal_connect_swapped(keys, "key-pressed", G_CALLBACK(press_key), self);
    g_signal_connect_swapped(focus, "leave", G_CALLBACK(leave), self);
    g_signal_connect(self, "activate", G_CALLBACK(enter), NULL);
    g_signal_connect(self, "changed", G_CALLBACK(report_pending), NULL);
    GtkEventController *clicks = GTK_EVENT_CONTROLLER(gtk_gesture_click_new());
    gtk_event_controller_set_propagation_phase(clicks, GTK_PHASE_CAPTURE);
    g_signal_connect_swapped(clicks, "pressed", G_CALLBACK(note_click), self);
    gtk_widget_add_controller(GTK_WIDGET(self), clicks);
    gtk_widget_add_controller(GTK_WIDGET(self), keys);
    gtk_widget_add_controller(GTK_WIDGET(self), focus);
    g_object_set(self, "width-chars", 3, "max-width-chars", 8, "hexpand", TRUE, NULL);
}

static void name_button(GtkWidget *button, gboolean increases, const char *name)
{
    if (!button)
        return;
    /* Translators: %s names a field, such as "tokens". */
    g_autofree char *text = g_strdup_printf(increases ? _("Increase %s") : _("Decrease %s"), name);
    gtk_widget_set_tooltip_text(button, text);
    pl_set_accessible_name(button, text);
}

void pl_field_set_name(PlField *self, const char *name)
{
    g_autofree char *old = self->name;
    self->name = g_strdup(name);
    pl_set_accessible_name(self, self->name);
    name_button(self->decrease, FALSE, self->name);
    name_button(self->increase, TRUE, self->name);
}

PlField *pl_field_new(PlDocument *document, const GArray *ids, PlAttribute attribute, const char *name,
                      const char *by_default)
{
    PlField *self = g_object_new(PL_TYPE_FIELD, NULL);
    self->document = g_object_ref(document);
    self->ids = g_array_append_vals(g_array_new(FALSE, FALSE, sizeof(PlId)), ids->data, ids->len);
    self->attribute = attribute;
    self->by_default = g_strdup(by_default);
    pl_field_set_name(self, name);
    g_signal_connect_swapped(document, "file-changed", G_CALLBACK(follow_document), self);
    revert(self);
    return self;
}

static GtkWidget *add_stepper(PlField *self, GtkBox *box, const char *icon, GCallback stepped)
{
    GtkWidget *button = pl_append(box, pl_icon_button_new(icon, NULL));
    g_object_set(button, "has-frame", TRUE, "focusable", FALSE, "valign", GTK_ALIGN_FILL, NULL);
    g_signal_connect_swapped(button, "clicked", stepped, self);
    return button;
}

GtkWidget *pl_field_with_steppers(PlField *self)
{
    GtkBox *box = pl_row_new(0);
    pl_add_classes(box, "linked");
    pl_append(box, self);
    self->decrease = add_stepper(self, box, "list-remove-symbolic", G_CALLBACK(step_down));
    self->increase = add_stepper(self, box, "list-add-symbolic", G_CALLBACK(step_up));
    pl_field_set_name(self, self->name);
    return GTK_WIDGET(box);
}

void pl_field_report_to(PlField *self, GtkLabel *label)
{
    g_signal_connect_object(self, "refused", G_CALLBACK(pl_label_show), label, G_CONNECT_SWAPPED);
}

gboolean pl_field_commit_focused(GtkWidget *widget)
{
    GtkRoot *root = gtk_widget_get_root(widget);
    GtkWidget *focus = root ? gtk_root_get_focus(root) : NULL;
    GtkWidget *field = focus ? gtk_widget_get_ancestor(focus, PL_TYPE_FIELD) : NULL;
    return !field || commit_typing(PL_FIELD(field));
}
