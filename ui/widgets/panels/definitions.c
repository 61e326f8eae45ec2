#include "ui/widgets/panels/definitions.h"

#include <glib/gi18n.h>

#include "analysis/markov/exact.h"
#include "analysis/net/colours.h"
#include "analysis/net/edit.h"
#include "analysis/simulation/estimation/estimation.h"
#include "ui/document/edits/repeat.h"
#include "ui/view/state-space.h"
#include "ui/widgets/panels/field.h"
#include "ui/widgets/panels/widgets.h"

/* An imported net can have thousands; they are shown this many at a time. */
#define PAGE_SIZE 40

struct _PlDefinitions {
    GtkBox parent;
    PlScheduler *scheduler;
    PlDocument *document;
    GtkLabel *error_label;
    GtkBox *rows;
    GtkWidget *more, *add_parameter;
    GArray *ids; /* of the rows */
    guint max_rows;
};

G_DEFINE_FINAL_TYPE(PlDefinitions, pl_definitions, GTK_TYPE_BOX)

static void remove_definition(GObject *button, PlDefinitions *self)
{
    const PlId id = GPOINTER_TO_UINT(g_object_get_data(button, "id"));
    g_autoptr(PlNet) net = pl_net_copy(pl_document_committed(self->document));
    g_autofree char *name = pl_net_attribute(net, id, PL_ATTRIBUTE_NAME);
    const gboolean is_symbol = pl_kind_is_symbol(pl_net_element(net, id)->kind);
    pl_net_remove(net, &id, 1);
    const gboolean in_use = is_symbol && pl_net_uses_parameter(net, name);
    g_autofree char *text = g_strdup_printf(in_use ? _("“%s” is still in use.") : _("Remove %s"), name);
    pl_label_show(self->error_label, in_use ? text : NULL);
    if (!in_use)
        pl_document_commit(self->document, net, text);
}

static PlField *field_for(PlDefinitions *self, const PlDefinition *definition, PlAttribute attribute)
{
    const gboolean is_formula = definition->element.kind == PL_MEASURE && attribute == PL_ATTRIBUTE_VALUE;
    g_autoptr(GArray) ids =
        g_array_append_val(g_array_new(FALSE, FALSE, sizeof(PlId)), definition->element.id);
    PlField *field =
        pl_field_new(self->document, ids, attribute, "", is_formula ? "E{#p1}, P{#p1 > 0}, X{t1}" : "");
    pl_field_report_to(field, self->error_label);
    return field;
}

static GtkWidget *row_new(PlDefinitions *self, const PlDefinition *definition)
{
    GtkBox *row = pl_row_new(6);
    PlField *name = pl_append(row, field_for(self, definition, PL_ATTRIBUTE_NAME));
    g_object_set(name, "hexpand", FALSE, "width-chars", 8, NULL);
    const PlKind kind = definition->element.kind;
    if (kind == PL_MULTISET) {
        pl_append(row, gtk_label_new(":"));
        g_object_set_data(G_OBJECT(row), "domain",
                          pl_append(row, field_for(self, definition, PL_ATTRIBUTE_DOMAIN)));
    }
    pl_append(row, gtk_label_new(kind == PL_VARIABLE ? "∈" : "="));
    PlField *value =
        field_for(self, definition, kind == PL_VARIABLE ? PL_ATTRIBUTE_DOMAIN : PL_ATTRIBUTE_VALUE);
    if (kind == PL_CLASS)
        gtk_widget_set_tooltip_text(
            GTK_WIDGET(value), _("A colour class, such as {gold, basic}, circular s{1..N} or Job * Cpu."));
    g_object_set_data(G_OBJECT(row), "value", value);
    pl_append(row,
              definition->element.kind == PL_PARAMETER ? pl_field_with_steppers(value) : GTK_WIDGET(value));
    GtkWidget *remove = pl_append(row, pl_icon_button_new("user-trash-symbolic", NULL));
    g_object_set_data(G_OBJECT(remove), "id", GUINT_TO_POINTER(definition->element.id));
    g_signal_connect(remove, "clicked", G_CALLBACK(remove_definition), self);
    GtkBox *lines = pl_column_new(2);
    pl_append(lines, row);
    if (definition->element.kind == PL_MEASURE) {
        GtkLabel *reading = pl_append(lines, pl_line_new(NULL, "caption numeric"));
        g_object_set(reading, "xalign", 1.0, "margin-end", 42, "visible", FALSE, NULL);
    }
    return GTK_WIDGET(lines);
}

static char *read_measure(const PlSystem *system, const char *name)
{
    const PlSolution *solution = system ? pl_exact_solution_peek(system, system) : NULL;
    const PlSimulation *simulation = system ? pl_estimation_peek(system) : NULL;
    for (guint m = 0; (solution || simulation) && m < system->n_measures; m++) {
        if (g_str_equal(system->measures[m].name, name)) {
            g_autofree char *value = solution ? pl_measure_text(solution->figures.measures[m])
                                              : pl_estimate_text(simulation->measures[m]);
            return g_strdup_printf(
                solution ? _("%s in the long run (exact)") : _("%s in the long run (estimate)"), value);
        }
    }
    return NULL;
}

/* An old value stays, dimmed, for as long as a new one may come. */
static void show_readings(PlDefinitions *self)
{
    const PlNet *net = pl_document_committed(self->document);
    const PlSystem *system =
        pl_scheduler_hides_results(self->scheduler) ? NULL : pl_scheduler_system(self->scheduler);
    GtkWidget *row = gtk_widget_get_first_child(GTK_WIDGET(self->rows));
    for (guint i = 0; i < self->ids->len; i++, row = gtk_widget_get_next_sibling(row)) {
        const PlDefinition *measure = pl_net_definition(net, g_array_index(self->ids, PlId, i));
        if (!measure || measure->element.kind != PL_MEASURE)
            continue;
        GtkWidget *reading = gtk_widget_get_last_child(row);
        g_autofree char *text = read_measure(system, measure->name);
        pl_set_class(reading, "stale", text == NULL);
        if (text || !system || pl_scheduler_is_summarised(self->scheduler))
            pl_label_show(GTK_LABEL(reading), text);
    }
}

static void withdraw_hidden(PlDefinitions *self)
{
    if (pl_scheduler_hides_results(self->scheduler))
        show_readings(self);
}

static void name_row(GtkWidget *row, const PlDefinition *definition)
{
    g_autofree char *name = g_strdup_printf(_("name of %s"), definition->name);
    const PlKind kind = definition->element.kind;
    g_autofree char *value = g_strdup_printf(kind == PL_MEASURE    ? _("formula of %s")
                                             : kind == PL_CLASS    ? _("colours of %s")
                                             : kind == PL_VARIABLE ? _("class of %s")
                                                                   : _("value of %s"),
                                             definition->name);
    g_autofree char *domain = g_strdup_printf(_("domain of %s"), definition->name);
    if (kind == PL_MULTISET)
        pl_field_set_name(g_object_get_data(G_OBJECT(row), "domain"), domain);
    g_autofree char *remove = g_strdup_printf(_("Remove %s"), definition->name);
    pl_field_set_name(PL_FIELD(gtk_widget_get_first_child(row)), name);
    pl_field_set_name(g_object_get_data(G_OBJECT(row), "value"), value);
    gtk_widget_set_tooltip_text(gtk_widget_get_last_child(row), remove);
    pl_set_accessible_name(gtk_widget_get_last_child(row), remove);
}

static void make_rows(PlDefinitions *self, GArray *ids)
{
    const PlNet *net = pl_document_committed(self->document);
    if (gtk_widget_get_focus_child(GTK_WIDGET(self->rows)))
        gtk_widget_grab_focus(self->add_parameter);
    g_array_unref(self->ids);
    self->ids = g_array_ref(ids);
    pl_label_show(self->error_label, NULL);
    pl_box_empty(self->rows);
    for (guint i = 0; i < ids->len; i++)
        pl_append(self->rows, row_new(self, pl_net_definition(net, g_array_index(ids, PlId, i))));
}

static void follow_document(PlDefinitions *self)
{
    const PlNet *net = pl_document_committed(self->document);
    g_autoptr(GArray) ids = g_array_new(FALSE, FALSE, sizeof(PlId));
    for (PlKind kind = PL_PARAMETER; kind <= PL_MULTISET; kind++)
        for (guint i = 0; i < pl_net_count(net, kind); i++)
            g_array_append_val(ids, pl_net_at(net, kind, i)->id);
    gtk_widget_set_visible(self->more, ids->len > self->max_rows);
    g_array_set_size(ids, MIN(ids->len, self->max_rows));
    if (!pl_ids_equal(ids, self->ids))
        make_rows(self, ids);
    gtk_widget_set_visible(GTK_WIDGET(self->rows), ids->len > 0);
    GtkWidget *row = gtk_widget_get_first_child(GTK_WIDGET(self->rows));
    for (guint i = 0; i < ids->len; i++, row = gtk_widget_get_next_sibling(row))
        name_row(gtk_widget_get_first_child(row), pl_net_definition(net, g_array_index(ids, PlId, i)));
    show_readings(self);
}

/* Commits a net with one more definition of that kind, and gives its name the focus. */
static void commit_added(PlDefinitions *self, const PlNet *net, PlKind kind, const char *label)
{
    guint n_rows = 0;
    for (PlKind before = PL_PARAMETER; before <= kind; before++)
        n_rows += pl_net_count(net, before);
    self->max_rows = MAX(self->max_rows, n_rows);
    pl_document_commit(self->document, net, label);
    GtkWidget *row = gtk_widget_get_first_child(GTK_WIDGET(self->rows));
    for (guint i = 1; i < n_rows; i++)
        row = gtk_widget_get_next_sibling(row);
    gtk_widget_grab_focus(gtk_widget_get_first_child(gtk_widget_get_first_child(row)));
}

/* A variable or a multiset is over the last class, which is added if there is none. */
static void add_colours(GtkWidget *widget, const char *action G_GNUC_UNUSED, GVariant *parameter)
{
    PlDefinitions *self = PL_DEFINITIONS(widget);
    const PlKind kind = (PlKind)g_variant_get_int32(parameter);
    g_autoptr(PlNet) net = pl_net_copy(pl_document_committed(self->document));
    if (kind == PL_CLASS || pl_net_count(net, PL_CLASS) == 0)
        pl_add_class(net, FALSE, "2");
    const PlElement *last = pl_net_at(net, PL_CLASS, pl_net_count(net, PL_CLASS) - 1);
    g_autofree char *domain = pl_expr_quote(((const PlDefinition *)last)->name);
    const char *stem = kind == PL_VARIABLE ? "x" : "Set";
    g_autofree char *name = pl_net_find_symbol(net, stem) ? pl_net_fresh_name(net, stem) : g_strdup(stem);
    if (kind != PL_CLASS)
        pl_net_add_colour_definition(net, kind, name, domain, kind == PL_MULTISET ? "<All>" : NULL);
    commit_added(self, net, kind,
                 kind == PL_CLASS      ? _("Add colour class")
                 : kind == PL_VARIABLE ? _("Add variable")
                                       : _("Add multiset"));
}

static void add_definition(PlDefinitions *self, PlKind kind)
{
    g_autoptr(PlNet) net = pl_net_copy(pl_document_committed(self->document));
    const gboolean is_parameter = kind == PL_PARAMETER;
    g_autofree char *name = is_parameter && !pl_net_find_symbol(net, "N")
                                ? g_strdup("N")
                                : pl_net_fresh_name(net, is_parameter ? "N" : "M");
    pl_net_add_definition(net, kind, name, is_parameter ? "1" : NULL);
    commit_added(self, net, kind, is_parameter ? _("Add parameter") : _("Add measure"));
}

static void add_parameter(PlDefinitions *self)
{
    add_definition(self, PL_PARAMETER);
}

static void add_measure(PlDefinitions *self)
{
    add_definition(self, PL_MEASURE);
}

static void show_more(PlDefinitions *self)
{
    self->max_rows += PAGE_SIZE;
    follow_document(self);
}

static void finalize(GObject *object)
{
    g_object_unref(PL_DEFINITIONS(object)->scheduler);
    g_array_unref(PL_DEFINITIONS(object)->ids);
    G_OBJECT_CLASS(pl_definitions_parent_class)->finalize(object);
}

static void pl_definitions_class_init(PlDefinitionsClass *class)
{
    G_OBJECT_CLASS(class)->finalize = finalize;
    gtk_widget_class_install_action(GTK_WIDGET_CLASS(class), "definitions.add-colours", "i", add_colours);
}

static GtkWidget *colours_menu_new(void)
{
    static const char *const titles[] = {N_("Add Colour Class"), N_("Add Variable"), N_("Add Multiset")};
    g_autoptr(GMenu) menu = g_menu_new();
    for (PlKind kind = PL_CLASS; kind <= PL_MULTISET; kind++) {
        g_autofree char *action = g_strdup_printf("definitions.add-colours(%d)", kind);
        g_menu_append(menu, _(titles[kind - PL_CLASS]), action);
    }
    GtkWidget *button =
        g_object_new(GTK_TYPE_MENU_BUTTON, "menu-model", menu, "icon-name", "view-more-symbolic",
                     "tooltip-text", _("Add Colours"), "direction", GTK_ARROW_UP, NULL);
    pl_set_accessible_name(button, _("Add Colours"));
    return button;
}

static GtkWidget *add_button(PlDefinitions *self, GtkBox *box, const char *label, GCallback clicked)
{
    GtkWidget *button = pl_append(box, g_object_new(GTK_TYPE_BUTTON, "label", label, "hexpand", TRUE, NULL));
    g_signal_connect_swapped(button, "clicked", clicked, self);
    return button;
}

static void pl_definitions_init(PlDefinitions *self)
{
    g_object_set(self, "orientation", GTK_ORIENTATION_VERTICAL, "spacing", 6, NULL);
    self->ids = g_array_new(FALSE, FALSE, sizeof(PlId));
    self->max_rows = PAGE_SIZE;
    self->rows = pl_append(GTK_BOX(self), pl_column_new(4));
    self->more = add_button(self, GTK_BOX(self), _("Show More"), G_CALLBACK(show_more));
    GtkBox *adders = pl_append(GTK_BOX(self), pl_row_new(6));
    self->add_parameter = add_button(self, adders, _("Add Parameter"), G_CALLBACK(add_parameter));
    add_button(self, adders, _("Add Measure"), G_CALLBACK(add_measure));
    pl_append(adders, colours_menu_new());
}

GtkWidget *pl_definitions_new(PlScheduler *scheduler, GtkLabel *error_label)
{
    PlDefinitions *self = g_object_new(PL_TYPE_DEFINITIONS, NULL);
    self->scheduler = g_object_ref(scheduler);
    self->document = pl_scheduler_document(scheduler);
    self->error_label = error_label;
    g_signal_connect_object(scheduler, "question-changed", G_CALLBACK(withdraw_hidden), self,
                            G_CONNECT_SWAPPED);
    g_signal_connect_object(scheduler, "summarised", G_CALLBACK(show_readings), self, G_CONNECT_SWAPPED);
    g_signal_connect_object(self->document, "file-changed", G_CALLBACK(follow_document), self,
                            G_CONNECT_SWAPPED);
    follow_document(self);
    return GTK_WIDGET(self);
}
