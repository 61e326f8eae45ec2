#include "ui/widgets/play/laws.h"

#include <glib/gi18n.h>

#include "analysis/base/text.h"
#include "analysis/base/unconst.h"
#include "analysis/study/budgets.h"
#include "analysis/system/timing.h"
#include "ui/widgets/panels/widgets.h"

#define MAX_TERMS 12

struct _PlPlayLaws {
    GtkBox parent_instance;

    PlPlayer *player;
    const PlSemiflows *semiflows; /* NULL until they are found */
    GCancellable *search;
    gboolean filling;

    GtkDropDown *semiflow, *place;
    GtkLabel *sum, *product, *tokens;
};

G_DEFINE_FINAL_TYPE(PlPlayLaws, pl_play_laws, GTK_TYPE_BOX)

static const PlSystem *system_of(PlPlayLaws *self)
{
    return pl_game_system(pl_player_game(self->player));
}

/* The first choice is none. */
static PlSemiflow chosen_semiflow(PlPlayLaws *self)
{
    const guint chosen = gtk_drop_down_get_selected(self->semiflow);
    return self->semiflows && chosen >= 1 && chosen <= self->semiflows->n ? self->semiflows->at[chosen - 1]
                                                                          : (PlSemiflow){0};
}

static void update_sum(PlPlayLaws *self)
{
    const PlSemiflow semiflow = chosen_semiflow(self);
    g_autofree char *sum = semiflow.n ? pl_play_sum(pl_player_game(self->player), semiflow, MAX_TERMS) : NULL;
    const gboolean has_none = self->semiflows && self->semiflows->n == 0;
    pl_label_show(self->sum, has_none ? _("No sum of tokens is known to stay constant.") : sum);
    gtk_widget_set_visible(GTK_WIDGET(self->semiflow), !has_none);
}

static void update_little(PlPlayLaws *self)
{
    const guint place = gtk_drop_down_get_selected(self->place);
    const PlLittle little = place < system_of(self)->n_places
                                ? pl_game_little(pl_player_game(self->player), place)
                                : (PlLittle){NAN, NAN, NAN};
    if (isnan(little.tokens)) {
        gtk_label_set_text(self->product, _("Arrivals × mean stay: no time has passed yet"));
    } else if (isnan(little.stay)) {
        gtk_label_set_text(self->product, _("Arrivals × mean stay: no token has left yet"));
    } else {
        g_autofree char *product = g_strdup_printf(
            _("Arrivals %s × mean stay %s = %s"), pl_number_digits(little.arrivals, 3).text,
            pl_number_digits(little.stay, 3).text, pl_number_digits(little.arrivals * little.stay, 3).text);
        gtk_label_set_text(self->product, product);
    }
    g_autofree char *tokens =
        isnan(little.tokens) ? g_strdup(_("Mean tokens: no time has passed yet"))
                             : g_strdup_printf(_("Mean tokens: %s"), pl_number_digits(little.tokens, 3).text);
    gtk_label_set_text(self->tokens, tokens);
}

void pl_play_laws_update(PlPlayLaws *self)
{
    if (!self->player || self->filling)
        return;
    update_sum(self);
    update_little(self);
}

static void on_semiflow_chosen(PlPlayLaws *self)
{
    if (self->player && !self->filling)
        pl_player_set_semiflow(self->player, chosen_semiflow(self));
}

static void fill(PlPlayLaws *self, GtkDropDown *drop_down, GPtrArray *labels, guint chosen)
{
    g_ptr_array_add(labels, NULL);
    self->filling = TRUE;
    pl_drop_down_fill(drop_down, (const char *const *)labels->pdata, chosen);
    self->filling = FALSE;
}

static void list_semiflows(PlPlayLaws *self)
{
    const guint count = self->semiflows ? MIN(self->semiflows->n, PL_BUDGET_PLAY_SEMIFLOWS) : 0;
    g_autoptr(GPtrArray) labels = g_ptr_array_new_with_free_func(g_free);
    g_ptr_array_add(labels, g_strdup(_("None")));
    for (guint i = 0; i < count; i++)
        g_ptr_array_add(labels,
                        pl_semiflow_describe(system_of(self), PL_PLACE, self->semiflows->at[i], MAX_TERMS));
    fill(self, self->semiflow, labels, MIN(count, 1));
}

/* Starts on a place where tokens wait for a timed transition, since they pass the others in no time. */
static void list_places(PlPlayLaws *self)
{
    const PlSystem *system = system_of(self);
    g_autoptr(GPtrArray) labels = g_ptr_array_new();
    guint32 chosen = PL_NONE;
    for (guint32 p = 0; p < system->n_places; p++) {
        const PlRow consumers = system->places[p].consumers;
        g_ptr_array_add(labels, pl_unconst(system->places[p].name));
        if (chosen == PL_NONE && consumers.n > 0 && pl_is_timed(&system->transitions[consumers.at[0].node]))
            chosen = p;
    }
    fill(self, self->place, labels, chosen == PL_NONE ? 0 : chosen);
}

static void find_semiflows(GTask *task, G_GNUC_UNUSED gpointer source, gpointer system,
                           GCancellable *cancellable)
{
    PlJob job = pl_job_default();
    job.cancellable = cancellable;
    g_task_return_pointer(task, pl_unconst(pl_few_semiflows(system, PL_PLACE, &job, NULL)), NULL);
}

/* A cancelled task gives NULL, so the panel is touched only while it still plays the same net. */
static void on_semiflows_found(G_GNUC_UNUSED GObject *source, GAsyncResult *result, gpointer data)
{
    const PlSemiflows *semiflows = g_task_propagate_pointer(G_TASK(result), NULL);
    if (!semiflows)
        return;
    PlPlayLaws *self = data;
    self->semiflows = semiflows;
    list_semiflows(self);
    on_semiflow_chosen(self);
}

void pl_play_laws_set_player(PlPlayLaws *self, PlPlayer *player)
{
    g_cancellable_cancel(self->search);
    g_clear_object(&self->search);
    self->semiflows = NULL;
    self->player = player;
    if (!player)
        return;
    list_semiflows(self);
    list_places(self);
    self->search = g_cancellable_new();
    g_autoptr(GTask) task = g_task_new(NULL, self->search, on_semiflows_found, self);
    g_task_set_task_data(task, pl_system_ref(system_of(self)), (GDestroyNotify)pl_system_unref);
    g_task_run_in_thread(task, find_semiflows);
}

void pl_play_laws_set_place(PlPlayLaws *self, guint32 place)
{
    gtk_drop_down_set_selected(self->place, place);
}

static GtkDropDown *add_choice(PlPlayLaws *self, const char *title, GCallback chosen)
{
    GtkBox *row = pl_append(GTK_BOX(self), pl_row_new(12));
    gtk_widget_set_margin_top(GTK_WIDGET(row), 6);
    gtk_label_set_wrap(pl_append(row, pl_label_new(title, "heading")), FALSE);
    GtkDropDown *drop_down = pl_append(row, pl_drop_down_new());
    gtk_widget_set_hexpand(GTK_WIDGET(drop_down), TRUE);
    pl_set_accessible_name(drop_down, title);
    g_signal_connect_swapped(drop_down, "notify::selected", chosen, self);
    return drop_down;
}

static void pl_play_laws_init(PlPlayLaws *self)
{
    GtkBox *box = GTK_BOX(self);
    self->semiflow = add_choice(self, _("Semiflow"), G_CALLBACK(on_semiflow_chosen));
    self->sum = pl_append(box, pl_label_new("", "numeric"));
    self->place = add_choice(self, _("Little’s law in"), G_CALLBACK(pl_play_laws_update));
    self->product = pl_append(box, pl_label_new("", "numeric"));
    self->tokens = pl_append(box, pl_label_new("", "numeric"));
    pl_append(box, pl_label_new(_("The two agree more closely as time goes by."), "caption dim-label"));
}

static void pl_play_laws_class_init(G_GNUC_UNUSED PlPlayLawsClass *class)
{
}

PlPlayLaws *pl_play_laws_new(void)
{
    return g_object_new(PL_TYPE_PLAY_LAWS, "orientation", GTK_ORIENTATION_VERTICAL, "spacing", 4, NULL);
}
