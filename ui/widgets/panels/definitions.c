#include "ui/widgets/panels/definitions.h"

#include <glib/gi18n.h>

#include "analysis/markov/exact.h"
#include "analysis/net/edit.h"
#include "analysis/simulation/estimation/estimation.h"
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
    const gboolean is_parameter = pl_net_element(net, id)->kind == PL_PARAMETER;
    pl_net_remove(net, &id, 1);
    const gboolean in_use = is_parameter && pl_net_uses_parameter(net, name);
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
    pl_append(row, gtk_label_new("="));
    PlField *value = field_for(self, definition, PL_ATTRIBUTE_VALUE);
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
    const PlSystem *system = pl_scheduler_system(self->scheduler);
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

static void name_row(GtkWidget *row, const PlDefinition *definition)
{
    g_autofree char *name = g_strdup_printf(_("name of %s"), definition->name);
    g_autofree char *value = g_strdup_printf(
        definition->element.kind == PL_MEASURE ? _("formula of %s") : _("value of %s"), definition->name);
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
    for (PlKind kind = PL_PARAMETER; kind <= PL_MEASURE; kind++)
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

static void add_definition(PlDefinitions *self, PlKind kind)
{
    g_autoptr(PlNet) net = pl_net_copy(pl_document_committed(self->document));
    const gboolean is_parameter = kind == PL_PARAMETER;
    g_autofree char *name = is_parameter && !pl_net_find_parameter(net, "N")
                                ? g_strdup("N")
                                : pl_net_fresh_name(net, is_parameter ? "N" : "M");
    pl_net_add_definition(net, kind, name, is_parameter ? "1" : NULL);
    const guint position =
        pl_net_count(net, PL_PARAMETER) + (is_parameter ? 0 : pl_net_count(net, PL_MEASURE)) - 1;
    self->max_rows = MAX(self->max_rows, position + 1);
    pl_document_commit(self->document, net, is_parameter ? _("Add parameter") : _("Add measure"));
    GtkWidget *row = gtk_widget_get_first_child(GTK_WIDGET(self->rows));
    for (guint i = 0; i < position; i++)
        row = gtk_widget_get_next_sibling(row);
    gtk_widget_grab_focus(gtk_widget_get_first_child(gtk_widget_get_first_child(row)));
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
}

GtkWidget *pl_definitions_new(PlScheduler *scheduler, GtkLabel *error_label)
{
    PlDefinitions *self = g_object_new(PL_TYPE_DEFINITIONS, NULL);
    self->scheduler = g_object_ref(scheduler);
    self->document = pl_scheduler_document(scheduler);
    self->error_label = error_label;
    g_signal_connect_object(scheduler, "summarised", G_CALLBACK(show_readings), self, G_CONNECT_SWAPPED);
    g_signal_connect_object(self->document, "file-changed", G_CALLBACK(follow_document), self,
                            G_CONNECT_SWAPPED);
    follow_document(self);
    return GTK_WIDGET(self);
}
