#include "ui/widgets/panels/inspector.h"

#include <glib/gi18n.h>

#include "analysis/net/aliases.h"
#include "analysis/net/family.h"
#include "analysis/system/checked-edit.h"
#include "analysis/system/timing.h"
#include "ui/document/edits/repeat.h"
#include "ui/document/edits/sketch.h"
#include "ui/draw/plot/density.h"
#include "ui/view/routing.h"
#include "ui/widgets/panels/definitions.h"
#include "ui/widgets/panels/field.h"
#include "ui/widgets/panels/timing-choices.h"
#include "ui/widgets/panels/widgets.h"

#define MAX_HEIGHT 224
#define MAX_HEIGHT_OF_DEFINITIONS 160 /* they are in sight under every lens, whose plots need the room */
#define VARIOUS G_MAXUINT

/* An arc is repeated when both its ends are in one part, and otherwise as its place is. */
typedef enum { PLAIN_NET, SHARED, REPEATED, COLOURED } Colouring;

/* What decides which fields there are. While it stays, the fields stay and follow the document themselves. */
typedef struct {
    guint kind;      /* PlKind, or PL_N_KINDS for the net itself */
    guint variant;   /* the choice of timing or the PlArcKind, or VARIOUS */
    guint is_mean;   /* a rate is entered as a mean, or a distribution is scaled to one; or VARIOUS */
    guint resumes;   /* or VARIOUS */
    guint colouring; /* or VARIOUS */
    guint target;    /* the PlCopyTarget of an arc or a marking, or VARIOUS */
    guint has_several_nodes;
} Form;

struct _PlInspector {
    GtkBox parent;
    PlScheduler *scheduler;
    PlDocument *document;
    GtkLabel *title, *error_label, *routing;
    GtkExpander *fold;
    GtkScrolledWindow *scroller;
    GtkGrid *grid;
    GtkWidget *density;
    int n_rows;
    GArray *ids; /* the selected elements of the form's kind */
    Form form;
    guint idle;
};

G_DEFINE_FINAL_TYPE(PlInspector, pl_inspector, GTK_TYPE_BOX)

static Form form_of(const PlNet *net, const PlElement *element)
{
    const PlNode *node = pl_net_node(net, element->id);
    const PlArc *arc = pl_net_arc(net, element->id);
    if (element->kind != PL_TRANSITION)
        return (Form){.kind = element->kind, .variant = arc ? arc->kind : 0};
    const gboolean is_scaled =
        node->timing == PL_GENERAL && (node->value || !pl_family_has_scale(node->family));
    return (Form){.kind = PL_TRANSITION,
                  .variant = pl_timing_choice_of(node),
                  .is_mean = node->value_is_mean || is_scaled,
                  .resumes = node->age_memory != FALSE};
}

static void add_colouring(Form *form, const PlNet *net, const PlCopies *copies, PlId id)
{
    const PlArc *arc = pl_net_arc(net, id);
    const PlRepeatedPart *part = pl_copies_part_of(copies, arc ? arc->place : id);
    form->target = arc                      ? pl_copies_read_arc(copies, arc, NULL)
                   : form->kind == PL_PLACE ? pl_copies_read_marking(copies, pl_net_node(net, id), NULL)
                                            : PL_COPY_ALL;
    if (part && form->target != PL_COPY_UNKNOWN)
        form->colouring = !arc || pl_copies_part_of(copies, arc->transition) == part ? REPEATED : SHARED;
    else
        form->colouring = pl_copies_is_coloured(copies, arc ? arc->place : id) ? COLOURED
                          : copies                                             ? SHARED
                                                                               : PLAIN_NET;
}

static guint common(guint a, guint b)
{
    return a == b ? a : VARIOUS;
}

/* Of a mixed selection, the transitions are shown, or else the places, the arcs or the notes. */
static GArray *choose_elements(PlInspector *self, Form *form)
{
    static const PlKind preferred[] = {PL_TRANSITION, PL_PLACE, PL_ARC, PL_NOTE};
    const PlNet *net = pl_document_committed(self->document);
    guint count;
    const PlId *drawn = pl_document_selection(self->document, &count);
    g_autoptr(GArray) selection = pl_net_resolve_all(net, drawn, count);
    GArray *ids = g_array_new(FALSE, FALSE, sizeof(PlId));
    g_autoptr(PlCopies) copies = pl_copies_new(net);
    *form = (Form){.kind = PL_N_KINDS};
    for (gsize k = 0; k < G_N_ELEMENTS(preferred) && ids->len == 0; k++) {
        for (guint i = 0; i < selection->len; i++) {
            const PlElement *element = pl_net_element(net, g_array_index(selection, PlId, i));
            if (!element || element->kind != preferred[k])
                continue;
            Form own = form_of(net, element);
            add_colouring(&own, net, copies, element->id);
            *form = ids->len == 0 ? own
                                  : (Form){own.kind,
                                           common(own.variant, form->variant),
                                           common(own.is_mean, form->is_mean),
                                           common(own.resumes, form->resumes),
                                           common(own.colouring, form->colouring),
                                           common(own.target, form->target),
                                           FALSE};

            g_array_append_val(ids, element->id);
        }
    }
    form->has_several_nodes = form->kind <= PL_TRANSITION && count > 1;
    return ids;
}

static void add_row(PlInspector *self, gpointer label, gpointer control)
{
    gtk_grid_attach(self->grid, label, 0, self->n_rows, 1, 1);
    gtk_grid_attach(self->grid, control, 1, self->n_rows++, 1, 1);
}

static GtkWidget *caption_new(const char *text)
{
    return g_object_new(GTK_TYPE_LABEL, "label", text, "xalign", 0.0, "width-chars", 9, "css-classes",
                        (const char *[]){"muted", NULL}, NULL);
}

static PlField *field_new(PlInspector *self, PlAttribute attribute, const char *name, const char *by_default,
                          const char *help)
{
    PlField *field = pl_field_new(self->document, self->ids, attribute, name, by_default);
    pl_field_report_to(field, self->error_label);
    gtk_widget_set_tooltip_text(GTK_WIDGET(field), help);
    return field;
}

/* `name` is the label as it stands within a sentence. */
static void add_field(PlInspector *self, const char *label, const char *name, PlAttribute attribute,
                      const char *by_default, const char *help)
{
    PlField *field = field_new(self, attribute, name, by_default, help);
    const gboolean steps =
        self->form.colouring != COLOURED &&
        (attribute == PL_ATTRIBUTE_TOKENS || (attribute == PL_ATTRIBUTE_VALUE && self->form.kind == PL_ARC));
    add_row(self, caption_new(label), steps ? pl_field_with_steppers(field) : GTK_WIDGET(field));
}

typedef gboolean (*ChooseFunc)(PlNet *net, PlId id, guint choice, GError **error);

typedef struct {
    PlInspector *inspector;
    ChooseFunc choose;
    const char *label;
    guint shown; /* the choice that the document has */
} Chooser;

static void apply_choice(GtkDropDown *drop_down, GParamSpec *property G_GNUC_UNUSED, const Chooser *chooser)
{
    PlInspector *self = chooser->inspector;
    g_autoptr(PlNet) net = pl_net_copy(pl_document_committed(self->document));
    g_autoptr(GError) error = NULL;
    const guint choice = gtk_drop_down_get_selected(drop_down);
    if (choice == chooser->shown)
        return;
    for (guint i = 0; i < self->ids->len && !error; i++)
        chooser->choose(net, g_array_index(self->ids, PlId, i), choice, &error);
    g_autofree char *reason =
        error ? pl_sentence_about(pl_document_committed(self->document), error->message) : NULL;
    if (error)
        gtk_drop_down_set_selected(drop_down, chooser->shown);
    else
        pl_document_commit(self->document, net, chooser->label);
    pl_label_show(self->error_label, reason);
}

static GtkWidget *chooser_new(PlInspector *self, const char *name, const char *const *labels, guint chosen,
                              Chooser chooser)
{
    g_autoptr(GStrvBuilder) builder = g_strv_builder_new();
    guint count = 0;
    for (; labels[count]; count++)
        g_strv_builder_add(builder, labels[count]);
    if (chosen == VARIOUS)
        g_strv_builder_add(builder, _("Various"));
    g_auto(GStrv) choices = g_strv_builder_end(builder);
    GtkWidget *drop_down = gtk_drop_down_new_from_strings((const char *const *)choices);
    gtk_drop_down_set_selected(GTK_DROP_DOWN(drop_down), MIN(chosen, count));
    pl_set_accessible_name(drop_down, name);
    chooser.inspector = self;
    chooser.shown = MIN(chosen, count);
    Chooser *kept = g_memdup2(&chooser, sizeof chooser);
    g_object_set_data_full(G_OBJECT(drop_down), "chooser", kept, g_free);
    g_signal_connect(drop_down, "notify::selected", G_CALLBACK(apply_choice), kept);
    return drop_down;
}

static gboolean choose_timing(PlNet *net, PlId id, guint choice, GError **error G_GNUC_UNUSED)
{
    pl_timing_choose(net, id, choice);
    return TRUE;
}

static gboolean choose_memory(PlNet *net, PlId id, guint choice, GError **error G_GNUC_UNUSED)
{
    if (choice <= 1)
        pl_net_edit_node(net, id)->age_memory = choice == 1;
    return TRUE;
}

static gboolean choose_mean(PlNet *net, PlId id, guint choice, GError **error)
{
    return choice > 1 || pl_net_set_value_is_mean(net, id, choice == 1, error);
}

static gboolean choose_arc_kind(PlNet *net, PlId id, guint choice, GError **error)
{
    return (choice == 1) == (pl_net_arc(net, id)->kind == PL_ARC_INHIBITOR) ||
           pl_sketch_toggle_inhibitor(net, &id, 1, error);
}

static gboolean choose_copy(PlNet *net, PlId id, guint choice, GError **error)
{
    return choice >= PL_COPY_UNKNOWN || pl_repeat_send(net, &id, 1, (PlCopyTarget)choice, error);
}

static gboolean choose_marked_copies(PlNet *net, PlId id, guint choice, GError **error G_GNUC_UNUSED)
{
    if (choice <= 1)
        pl_repeat_mark(net, id, choice == 1 ? PL_COPY_FIRST : PL_COPY_ALL);
    return TRUE;
}

/* Where the arguments fix the mean, it has a field only while a value overrides them. */
static void add_distribution_fields(PlInspector *self, PlFamily family)
{
    const PlFamilyInfo *info = pl_family_info(family);
    if (!pl_family_has_scale(family))
        add_field(self, _("Mean time"), _("mean time"), PL_ATTRIBUTE_VALUE, "1", _("Of one server."));
    for (guint i = 0; i < info->n_arguments; i++) {
        const PlArgumentInfo *argument = &info->arguments[i];
        add_field(self, _(argument->label), _(argument->label), PL_ATTRIBUTE_ARGUMENT_1 + i,
                  argument->by_default ? argument->by_default : _("automatic"), _(argument->help));
    }
    if (pl_family_has_scale(family) && self->form.is_mean)
        add_field(self, _("Scaled to"), _("mean time"), PL_ATTRIBUTE_VALUE, "",
                  _("All the times are scaled to this mean. Clear it to take them as they are."));
}

static void add_value_fields(PlInspector *self, const PlNode *transition)
{
    const Form form = self->form;
    switch (transition->timing) {
    case PL_EXPONENTIAL: {
        GtkWidget *unit = chooser_new(
            self, _("rate or mean time"), (const char *[]){_("Rate"), _("Mean time"), NULL}, form.is_mean,
            (Chooser){.choose = choose_mean, .label = _("Switch rate and mean time")});
        PlField *value = field_new(
            self, PL_ATTRIBUTE_VALUE, form.is_mean ? _("mean time") : _("rate"), "1",
            _("Of one server. With #place in it, it is the whole rate or time, such as 2 * min(#p1, 3)."));
        gtk_widget_set_sensitive(GTK_WIDGET(value), form.is_mean != VARIOUS);
        add_row(self, unit, value);
        break;
    }
    case PL_IMMEDIATE:
        add_field(self, _("Weight"), _("weight"), PL_ATTRIBUTE_VALUE, "1",
                  _("Immediates that are enabled together share the choice by weight."));
        add_field(self, _("Priority"), _("priority"), PL_ATTRIBUTE_PRIORITY, "1",
                  _("The highest fires first."));
        break;
    case PL_GENERAL:
        add_distribution_fields(self, transition->family);
        break;
    case PL_UNTIMED:
        break;
    case PL_DETERMINISTIC:
        add_field(self, _("Delay"), _("delay"), PL_ATTRIBUTE_VALUE, "1",
                  _("The time from enabling to firing."));
        break;
    }
}

static void add_transition_fields(PlInspector *self)
{
    const Form form = self->form;
    const PlNode *first =
        pl_net_node(pl_document_committed(self->document), g_array_index(self->ids, PlId, 0));
    g_auto(GStrv) timings = pl_timing_choices();
    add_row(self, caption_new(_("Timing")),
            chooser_new(self, _("timing"), (const char *const *)timings, form.variant,
                        (Chooser){.choose = choose_timing, .label = _("Change timing")}));
    if (form.variant != VARIOUS)
        add_value_fields(self, first);
    if (form.variant != VARIOUS && pl_timing_info(first->timing)->timed)
        add_field(self, _("Servers"), _("servers"), PL_ATTRIBUTE_SERVERS, "∞",
                  _("How many firings can be under way at once."));
    add_field(self, _("Guard"), _("guard"), PL_ATTRIBUTE_GUARD, _("always"),
              form.colouring == PLAIN_NET ? _("It fires only while this holds, such as #p1 < 3.")
                                          : _("It fires only while this holds, such as i != c1 or #p1[i] < "
                                              "3. #p1 alone counts all colours."));
    if (form.variant != VARIOUS && pl_timing_info(first->timing)->needs_clocks) {
        GtkWidget *memory =
            chooser_new(self, _("memory"), (const char *[]){_("Restarts"), _("Resumes"), NULL}, form.resumes,
                        (Chooser){.choose = choose_memory, .label = _("Change memory")});
        gtk_widget_set_tooltip_text(memory, _("A firing that is interrupted starts afresh (enabling memory), "
                                              "or goes on where it stopped (age memory)."));
        add_row(self, caption_new(_("Interrupted")), memory);
    }
}

/* The one selected transition, if it is general. */
static const PlNode *general_transition(PlInspector *self)
{
    const PlNode *node = self->ids && self->ids->len == 1 ? pl_net_node(pl_document_committed(self->document),
                                                                        g_array_index(self->ids, PlId, 0))
                                                          : NULL;
    return node && node->timing == PL_GENERAL ? node : NULL;
}

static void draw_density(GtkDrawingArea *area G_GNUC_UNUSED, cairo_t *cr, int width, int height,
                         gpointer data)
{
    PlInspector *self = data;
    if (general_transition(self))
        pl_density_paint(pl_document_committed(self->document), general_transition(self), cr, width, height,
                         pl_current_theme());
}

static void show_density(PlInspector *self)
{
    const PlNode *transition = general_transition(self);
    g_autofree char *summary =
        transition ? pl_density_summary(pl_document_committed(self->document), transition) : NULL;
    gtk_widget_set_visible(self->density, summary != NULL);
    if (!summary)
        return;
    g_autofree char *name = g_strdup_printf(_("Density of the firing time: %s"), summary);
    pl_set_accessible_name(self->density, name);
    gtk_widget_queue_draw(self->density);
}

static void add_place_fields(PlInspector *self)
{
    const Form form = self->form;
    add_field(self, _("Tokens"), _("tokens"), PL_ATTRIBUTE_TOKENS, "0",
              form.colouring == COLOURED
                  ? _("A multiset such as 2<c1> + <c2> or <All>, or a number of each colour.")
                  : _("A number, or an expression of parameters."));
    if (form.colouring == REPEATED)
        add_row(self, caption_new(_("Tokens in")),
                chooser_new(self, _("marked copies"), (const char *[]){_("Each copy"), _("First copy"), NULL},
                            form.target == VARIOUS ? VARIOUS : form.target == PL_COPY_FIRST,
                            (Chooser){.choose = choose_marked_copies, .label = _("Change tokens")}));
    add_field(self, _("Capacity"), _("capacity"), PL_ATTRIBUTE_CAPACITY, "∞",
              _("A firing that would exceed it is disabled."));
    if (form.colouring != PLAIN_NET)
        add_field(self, _("Domain"), _("domain"), PL_ATTRIBUTE_DOMAIN, _("plain tokens"),
                  _("The colours of its tokens: a class, or a product such as Job * Cpu."));
}

static void add_arc_fields(PlInspector *self)
{
    const Form form = self->form;
    if (form.colouring == COLOURED)
        add_field(self, _("Function"), _("arc function"), PL_ATTRIBUTE_VALUE, "",
                  _("The tokens that it carries, such as <x>, 2<x, y++> or <All - x>."));
    else
        add_field(self, _("Weight"), _("weight"), PL_ATTRIBUTE_VALUE, "1",
                  form.variant == PL_ARC_INHIBITOR
                      ? _("An inhibitor arc disables at this many tokens or more.")
                      : _("A number, or an expression such as min(#p1, 3). Type “all” for all tokens of the "
                          "input place."));
    if (form.colouring == REPEATED)
        add_row(self, caption_new(form.variant == PL_ARC_OUTPUT ? _("Goes to") : _("Comes from")),
                chooser_new(self, _("copy"),
                            (const char *[]){_("Own copy"), _("Next copy"), _("Previous copy"),
                                             _("Own and next copy"), _("Other copies"), _("All copies"),
                                             _("First copy"), NULL},
                            form.target,
                            (Chooser){.choose = choose_copy, .label = _("Send to another copy")}));
    if (form.variant == PL_ARC_INPUT || form.variant == PL_ARC_INHIBITOR)
        add_row(self, caption_new(_("Kind")),
                chooser_new(self, _("kind"), (const char *[]){_("Input"), _("Inhibitor"), NULL},
                            form.variant == PL_ARC_INHIBITOR,
                            (Chooser){.choose = choose_arc_kind, .label = _("Change kind of arc")}));
}

/* One node of a net without colours has Repeat only in its menu. */
static void add_repeat_buttons(PlInspector *self)
{
    const Form form = self->form;
    if (form.kind > PL_TRANSITION || form.colouring == COLOURED ||
        (form.colouring == PLAIN_NET && !form.has_several_nodes))
        return;
    GtkBox *row = pl_row_new(6);
    pl_append(row,
              g_object_new(GTK_TYPE_BUTTON, "label", form.colouring == REPEATED ? _("Count…") : _("Repeat…"),
                           "action-name", "canvas.repeat", "hexpand", TRUE, NULL));
    if (form.colouring == REPEATED)
        pl_append(row, g_object_new(GTK_TYPE_BUTTON, "label", _("Stop Repeating"), "action-name",
                                    "canvas.unrepeat", NULL));
    add_row(self, caption_new(_("Copies")), row);
}

static void add_fields(PlInspector *self)
{
    const guint kind = self->form.kind;
    if (self->ids->len == 1 && kind <= PL_TRANSITION)
        add_field(self, _("Name"), _("name"), PL_ATTRIBUTE_NAME, "", NULL);
    if (kind == PL_PLACE) {
        add_place_fields(self);
    } else if (kind == PL_TRANSITION) {
        add_transition_fields(self);
    } else if (kind == PL_ARC) {
        add_arc_fields(self);
    } else if (kind == PL_NOTE) {
        add_field(self, _("Text"), _("text"), PL_ATTRIBUTE_TEXT, "",
                  _("Double-click the note to write several lines."));
    } else {
        gtk_grid_attach(self->grid, pl_definitions_new(self->scheduler, self->error_label), 0, self->n_rows++,
                        2, 1);
    }
    add_repeat_buttons(self);
}

static char *title_of_one(const PlNet *net, PlId id)
{
    const PlArc *arc = pl_net_arc(net, id);
    const PlNode *node = pl_net_node(net, id);
    if (arc)
        return g_strdup_printf(_("Arc %s → %s"), pl_net_node(net, pl_arc_tail(arc))->name,
                               pl_net_node(net, pl_arc_head(arc))->name);
    if (node)
        return g_strdup_printf(node->element.kind == PL_PLACE ? _("Place %s") : _("Transition %s"),
                               node->name);
    return g_strdup(_("Note"));
}

static char *title_of_several(guint kind, guint count)
{
    switch (kind) {
    case PL_PLACE:
        return g_strdup_printf(ngettext("%u place", "%u places", count), count);
    case PL_TRANSITION:
        return g_strdup_printf(ngettext("%u transition", "%u transitions", count), count);
    case PL_ARC:
        return g_strdup_printf(ngettext("%u arc", "%u arcs", count), count);
    case PL_NOTE:
        return g_strdup_printf(ngettext("%u note", "%u notes", count), count);
    default:
        return g_strdup(_("Parameters and measures"));
    }
}

static void show_texts(PlInspector *self)
{
    const PlNet *net = pl_document_committed(self->document);
    const PlSystem *system = pl_scheduler_system(self->scheduler);
    const PlId id = self->ids->len == 1 ? g_array_index(self->ids, PlId, 0) : PL_NO_ID;
    g_autofree char *title =
        id != PL_NO_ID ? title_of_one(net, id) : title_of_several(self->form.kind, self->ids->len);
    gtk_label_set_label(self->title, title);
    g_autofree char *routing = system ? pl_routing_describe(system, id) : NULL;
    g_autofree char *line = routing ? g_strdup_printf(_("Routing: %s"), routing) : NULL;
    pl_label_show(self->routing, line);
}

static gboolean rebuild(gpointer data)
{
    PlInspector *self = data;
    Form form;
    g_autoptr(GArray) ids = choose_elements(self, &form);
    if (!self->grid || memcmp(&form, &self->form, sizeof form) != 0 || !pl_ids_equal(ids, self->ids)) {
        const gboolean had_focus = gtk_widget_get_focus_child(GTK_WIDGET(self)) != NULL;
        GtkWidget *focused =
            had_focus && self->grid ? gtk_widget_get_focus_child(GTK_WIDGET(self->grid)) : NULL;
        int column = 1, row = 0;
        if (focused && pl_ids_equal(ids, self->ids))
            gtk_grid_query_child(self->grid, focused, &column, &row, NULL, NULL);
        pl_field_commit_focused(GTK_WIDGET(self));
        g_array_unref(self->ids);
        self->ids = g_array_ref(ids);
        self->form = form;
        self->grid = g_object_new(GTK_TYPE_GRID, "row-spacing", 4, "column-spacing", 8, NULL);
        self->n_rows = 0;
        add_fields(self);
        gtk_viewport_set_child(GTK_VIEWPORT(gtk_scrolled_window_get_child(self->scroller)),
                               GTK_WIDGET(self->grid));
        gtk_scrolled_window_set_max_content_height(self->scroller,
                                                   ids->len > 0 ? MAX_HEIGHT : MAX_HEIGHT_OF_DEFINITIONS);
        pl_label_show(self->error_label, NULL);
        GtkWidget *successor = gtk_grid_get_child_at(self->grid, column, row);
        if (had_focus && !(successor && gtk_widget_child_focus(successor, GTK_DIR_TAB_FORWARD)))
            gtk_widget_child_focus(GTK_WIDGET(self->grid), GTK_DIR_TAB_FORWARD);
    }
    show_density(self);
    show_texts(self);
    self->idle = 0;
    return G_SOURCE_REMOVE;
}

/* Later, so that no field is destroyed inside its own handler; and once, however many changes come. */
static void schedule(PlInspector *self)
{
    if (!self->idle)
        self->idle = g_idle_add_full(G_PRIORITY_HIGH, rebuild, self, NULL);
}

void pl_inspector_focus(PlInspector *self)
{
    gtk_expander_set_expanded(self->fold, TRUE);
    gtk_root_set_focus(gtk_widget_get_root(GTK_WIDGET(self)), NULL);
    gtk_widget_child_focus(GTK_WIDGET(self->grid), GTK_DIR_TAB_FORWARD);
}

static void dispose(GObject *object)
{
    PlInspector *self = PL_INSPECTOR(object);
    if (self->scheduler)
        g_signal_handlers_disconnect_by_data(self->document, self);
    g_clear_handle_id(&self->idle, g_source_remove);
    g_clear_object(&self->scheduler);
    g_clear_pointer(&self->ids, g_array_unref);
    G_OBJECT_CLASS(pl_inspector_parent_class)->dispose(object);
}

static void pl_inspector_class_init(PlInspectorClass *class)
{
    G_OBJECT_CLASS(class)->dispose = dispose;
}

static void pl_inspector_init(PlInspector *self)
{
    g_object_set(self, "orientation", GTK_ORIENTATION_VERTICAL, "spacing", 6, "vexpand", FALSE, NULL);
    pl_on_escape(self, "win.focus-canvas");
    pl_add_classes(self, "inspector");
    self->ids = g_array_new(FALSE, FALSE, sizeof(PlId));
    GtkBox *content = pl_column_new(6);
    gtk_widget_set_margin_top(GTK_WIDGET(content), 6);
    self->title = pl_line_new(NULL, "heading");
    self->fold = pl_append(GTK_BOX(self), g_object_new(GTK_TYPE_EXPANDER, "label-widget", self->title,
                                                       "child", content, "expanded", TRUE, NULL));
    pl_set_accessible_name(self->fold, _("Inspector"));
    self->error_label = pl_append(content, pl_label_new(NULL, "caption remark grave"));
    self->scroller = pl_append(content, pl_scroller_new(gtk_viewport_new(NULL, NULL)));
    self->density = pl_append(content, pl_drawing_new(draw_density, self));
    gtk_drawing_area_set_content_height(GTK_DRAWING_AREA(self->density), PL_DENSITY_HEIGHT);
    self->routing = pl_append(content, pl_label_new(NULL, "caption"));
    g_object_set(self->scroller, "propagate-natural-height", TRUE, NULL);
}

GtkWidget *pl_inspector_new(PlScheduler *scheduler)
{
    PlInspector *self = g_object_new(PL_TYPE_INSPECTOR, NULL);
    self->scheduler = g_object_ref(scheduler);
    self->document = pl_scheduler_document(scheduler);
    g_signal_connect_swapped(self->document, "file-changed", G_CALLBACK(schedule), self);
    g_signal_connect_swapped(self->document, "selection-changed", G_CALLBACK(schedule), self);
    rebuild(self);
    return GTK_WIDGET(self);
}
