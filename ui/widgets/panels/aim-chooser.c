#include "ui/widgets/panels/aim-chooser.h"

#include <glib/gi18n.h>

#include "analysis/net/aim.h"

/* In pixels. A longer name is cut short, and leaves the room to the number line. */
#define WIDEST_NAME 150

/* The rows of the first drop-down; the net's measures follow. */
enum { THROUGHPUT, CYCLE_TIME, FIRST_MEASURE };
enum { MORE_IS_BETTER, LESS_IS_BETTER };

struct _PlAimChooser {
    GtkBox parent;
    PlScheduler *scheduler;
    GtkDropDown *quantity, *transition, *direction;
    GtkBox *of_transition;
    gboolean updating;
};

G_DEFINE_FINAL_TYPE(PlAimChooser, pl_aim_chooser, GTK_TYPE_BOX)

static void fill_quantities(PlAimChooser *self, const PlLensCall *question)
{
    const guint count = pl_net_count(question->net, PL_MEASURE);
    g_autofree const char **names = g_new0(const char *, FIRST_MEASURE + count + 1);
    guint chosen = question->as_cycle_time ? CYCLE_TIME : THROUGHPUT;
    names[THROUGHPUT] = _("Throughput");
    names[CYCLE_TIME] = _("Cycle time");
    for (guint m = 0; m < count; m++) {
        names[FIRST_MEASURE + m] = pl_net_measure_at(question->net, m)->name;
        if (pl_net_measure_at(question->net, m) == pl_net_aim(question->net))
            chosen = FIRST_MEASURE + m;
    }
    pl_drop_down_fill(self->quantity, names, chosen);
}

static void fill_transitions(PlAimChooser *self, const PlLensCall *question)
{
    const guint count = question->reference == PL_NONE ? 0 : pl_net_count(question->net, PL_TRANSITION);
    g_autofree const char **names = g_new0(const char *, count + 1);
    guint chosen = 0;
    for (guint t = 0; t < count; t++) {
        const PlNode *transition = pl_net_transition_at(question->net, t);
        names[t] = transition->name;
        if (transition->element.id == pl_lens_aim(question).transition)
            chosen = t;
    }
    pl_drop_down_fill(self->transition, count ? names : (const char *[]){_("no transition"), NULL}, chosen);
    gtk_widget_set_sensitive(GTK_WIDGET(self->transition), count > 0);
    gtk_widget_set_visible(GTK_WIDGET(self->of_transition), question->measure == NULL);
}

static void follow_question(PlAimChooser *self)
{
    const PlLensCall question = pl_scheduler_question(self->scheduler);
    self->updating = TRUE;
    fill_quantities(self, &question);
    fill_transitions(self, &question);
    gtk_drop_down_set_selected(self->direction, !question.minimise == !pl_lens_aim_is_inverted(&question)
                                                    ? MORE_IS_BETTER
                                                    : LESS_IS_BETTER);
    self->updating = FALSE;
}

static void choose_quantity(PlAimChooser *self)
{
    if (self->updating)
        return;
    const PlLensCall question = pl_scheduler_question(self->scheduler);
    const guint row = gtk_drop_down_get_selected(self->quantity);
    if (row < FIRST_MEASURE) {
        pl_scheduler_set_aim(self->scheduler, PL_NO_ID, !question.measure && question.minimise);
        pl_scheduler_set_as_cycle_time(self->scheduler, row == CYCLE_TIME);
    } else if (row - FIRST_MEASURE < pl_net_count(question.net, PL_MEASURE)) {
        const PlDefinition *measure = pl_net_measure_at(question.net, row - FIRST_MEASURE);
        pl_scheduler_set_aim(self->scheduler, measure->element.id, measure->less_is_better);
    }
}

static void choose_transition(PlAimChooser *self)
{
    if (self->updating)
        return;
    const PlNet *net = pl_scheduler_question(self->scheduler).net;
    const guint t = gtk_drop_down_get_selected(self->transition);
    if (t < pl_net_count(net, PL_TRANSITION))
        pl_scheduler_set_reference(self->scheduler, pl_net_transition_at(net, t)->element.id);
}

static void choose_direction(PlAimChooser *self)
{
    if (self->updating)
        return;
    const PlLensCall question = pl_scheduler_question(self->scheduler);
    const PlDefinition *measure = pl_net_aim(question.net);
    const gboolean less = gtk_drop_down_get_selected(self->direction) == LESS_IS_BETTER;
    pl_scheduler_set_aim(self->scheduler, measure ? measure->element.id : PL_NO_ID,
                         less != pl_lens_aim_is_inverted(&question));
}

static void dispose(GObject *object)
{
    PlAimChooser *self = PL_AIM_CHOOSER(object);
    self->updating = TRUE;
    if (self->scheduler)
        g_signal_handlers_disconnect_by_data(self->scheduler, self);
    g_clear_object(&self->scheduler);
    G_OBJECT_CLASS(pl_aim_chooser_parent_class)->dispose(object);
}

static void pl_aim_chooser_class_init(PlAimChooserClass *class)
{
    G_OBJECT_CLASS(class)->dispose = dispose;
}

static GtkDropDown *add_names(GtkBox *box)
{
    GtkDropDown *names = pl_drop_down_new();
    pl_append(box, g_object_new(ADW_TYPE_CLAMP, "child", names, "maximum-size", WIDEST_NAME,
                                "tightening-threshold", WIDEST_NAME, NULL));
    return names;
}

static void pl_aim_chooser_init(PlAimChooser *self)
{
    g_object_set(self, "spacing", 6, "valign", GTK_ALIGN_CENTER, "hexpand", FALSE, NULL);
    self->quantity = add_names(GTK_BOX(self));
    self->of_transition = pl_append(GTK_BOX(self), pl_row_new(6));
    pl_append(self->of_transition, gtk_label_new(C_("between “Throughput” and a transition", "of")));
    self->transition = add_names(self->of_transition);
    self->direction = pl_append(GTK_BOX(self), gtk_drop_down_new_from_strings((const char *[]){
                                                   _("More is better"), _("Less is better"), NULL}));
    pl_add_classes(self->direction, "direction");
    gtk_widget_set_tooltip_text(
        GTK_WIDGET(self->quantity),
        _("Firings for each unit of time (X), the mean time between firings (Γ), or one of "
          "the net's measures"));
    pl_set_accessible_name(self->quantity, _("Throughput, cycle time or measure"));
    pl_set_accessible_name(self->transition, _("Reference transition"));
    pl_set_accessible_name(self->direction, _("Which way is better"));
    g_signal_connect_swapped(self->quantity, "notify::selected", G_CALLBACK(choose_quantity), self);
    g_signal_connect_swapped(self->transition, "notify::selected", G_CALLBACK(choose_transition), self);
    g_signal_connect_swapped(self->direction, "notify::selected", G_CALLBACK(choose_direction), self);
}

GtkWidget *pl_aim_chooser_new(PlScheduler *scheduler)
{
    PlAimChooser *self = g_object_new(PL_TYPE_AIM_CHOOSER, NULL);
    self->scheduler = g_object_ref(scheduler);
    g_signal_connect_swapped(scheduler, "question-changed", G_CALLBACK(follow_question), self);
    follow_question(self);
    return GTK_WIDGET(self);
}
