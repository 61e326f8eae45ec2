#include "ui/widgets/play/play.h"

#include <glib/gi18n.h>

#include "analysis/base/text.h"
#include "analysis/system/origins.h"
#include "ui/widgets/canvas/private.h"
#include "ui/widgets/panels/widgets.h"
#include "ui/widgets/play/laws.h"

/* The slider holds the logarithm of the firings a second. */
#define SLOWEST (-0.5)
#define USUAL_SPEED 0.2
#define FASTEST 4.0

#define MAX_BINDINGS 200 /* in the menu; Step reaches the others */
#define HISTORY_WHILE_RUNNING 12

struct _PlPlayPanel {
    GtkBox parent_instance;

    PlCanvas *canvas;
    PlPlayer *player;  /* NULL when there is no game */
    guint32 reference; /* an instance of the transition whose throughput is observed */
    char *reference_name;

    GtkButton *run;
    GtkRange *speed;
    GtkBox *figures;
    GtkLabel *flow, *status, *clock, *observed, *observation, *history;
    PlPlayLaws *laws;
};

G_DEFINE_FINAL_TYPE(PlPlayPanel, pl_play_panel, GTK_TYPE_BOX)

G_GNUC_PRINTF(2, 3) static void print_to(GtkLabel *label, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *text = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    gtk_label_set_text(label, text);
}

static void update_buttons(PlPlayPanel *self)
{
    const PlRunState *state = self->player ? pl_game_state(pl_player_game(self->player)) : NULL;
    const gboolean running = state && pl_player_is_running(self->player),
                   alive = state && state->next != PL_NONE;
    GtkWidget *widget = GTK_WIDGET(self);
    gtk_widget_action_set_enabled(widget, "play.reset", state && (state->firings > 0 || state->now > 0));
    gtk_widget_action_set_enabled(widget, "play.back", state && state->firings > 0);
    gtk_widget_action_set_enabled(widget, "play.step", alive);
    gtk_widget_action_set_enabled(widget, "play.run", alive);
    gtk_button_set_label(self->run, running ? _("Pause") : _("Run"));
}

static void update_status(PlPlayPanel *self, PlGame *game, const GError *error)
{
    const PlRunState *state = pl_game_state(game);
    const guint script = pl_player_script_length(self->player);
    g_autofree char *status = !error ? pl_play_status(game)
                              : error->code == PL_ERROR_USAGE
                                  ? g_strdup(error->message)
                                  : pl_sentence_about(pl_canvas_net(self->canvas), error->message);
    if (!error && state->firings < script)
        print_to(self->status,
                 ngettext("Replaying a sequence: %s of %s firing made.",
                          "Replaying a sequence: %s of %s firings made.", script),
                 pl_count(state->firings).text, pl_count(script).text);
    else if (pl_player_is_running(self->player) && !pl_play_is_stuck(game))
        gtk_label_set_text(self->status, _("Transitions fire at random, each at its own time."));
    else
        gtk_label_set_text(self->status, status);
    pl_set_class(self->status, "warning", error || pl_play_is_stuck(game));
    print_to(self->clock, ngettext("Time %s · %s firing", "Time %s · %s firings", (gulong)state->firings),
             pl_number_digits(state->now, 5).text, pl_count(state->firings).text);
}

static void update_throughput(PlPlayPanel *self, const PlGame *game)
{
    const PlSystem *system = pl_game_system(game);
    const gboolean has_reference = self->reference < system->n_transitions;
    const PlInstances instances =
        has_reference ? pl_siblings(system, PL_TRANSITION, &self->reference) : (PlInstances){0};
    double throughput = has_reference ? 0 : NAN;
    for (guint i = 0; i < instances.n; i++)
        throughput += pl_game_throughput(game, instances.at[i]);
    if (!has_reference)
        gtk_label_set_text(self->observed, _("Throughput: not yet seen"));
    else if (isnan(throughput))
        print_to(self->observed, _("Throughput of %s: not yet seen"), self->reference_name);
    else
        print_to(self->observed, _("Throughput of %s: %s"), self->reference_name, pl_number(throughput).text);
    if (isnan(throughput))
        gtk_label_set_text(self->observation, _("Step and Run let time pass; a click does not."));
    else
        print_to(self->observation, _("An estimate, over the last %s time units."),
                 pl_number(pl_game_observed_time(game)).text);
    g_signal_emit_by_name(self, "observed", throughput);
}

static void on_game_changed(gpointer data, const GError *error)
{
    PlPlayPanel *self = data;
    PlGame *game = pl_player_game(self->player);
    g_autofree char *history =
        pl_play_history(game, pl_player_is_running(self->player) ? HISTORY_WHILE_RUNNING : PL_GAME_MEMORY);
    gtk_label_set_text(self->history, *history ? history : _("Nothing has fired yet."));
    update_buttons(self);
    update_status(self, game, error);
    update_throughput(self, game);
    pl_play_laws_update(self->laws);
}

static void on_speed_changed(PlPlayPanel *self)
{
    if (!self->player)
        return;
    const double flow = pl_player_set_speed(self->player, pow(10, gtk_range_get_value(self->speed)));
    print_to(self->flow, _("%s time units a second"),
             flow < 100 ? pl_number_digits(flow, 2).text : pl_number_digits(round(flow), 7).text);
}

static void fire_binding(PlPlayPanel *self, GVariant *instance)
{
    if (self->player)
        pl_player_choose(self->player, g_variant_get_uint32(instance));
}

static void offer_bindings(PlPlayPanel *self, PlNodes bindings)
{
    pl_player_set_running(self->player, FALSE);
    g_autoptr(GMenu) menu = g_menu_new();
    for (guint i = 0; i < MIN(bindings.n, MAX_BINDINGS); i++) {
        const char *label =
            pl_instance_label(pl_game_system(pl_player_game(self->player)), PL_TRANSITION, bindings.at[i]);
        g_autoptr(GString) title = g_string_new(label);
        g_string_replace(title, "_", "__", 0); /* or it would be a mnemonic */
        g_autofree char *action = g_strdup_printf("binding.fire(uint32 %u)", bindings.at[i]);
        g_menu_append(menu, title->str, action);
    }
    const PlId node =
        pl_origin(pl_game_system(pl_player_game(self->player)), PL_TRANSITION, bindings.at[0]).id;
    const PlBox box = pl_scene_box(pl_canvas_scene(self->canvas), node);
    const PlPoint at = pl_viewport_to_widget(&self->canvas->view, (PlPoint){box.right, box.top});
    g_clear_pointer(&self->canvas->menu, gtk_widget_unparent);
    self->canvas->menu = g_object_new(
        GTK_TYPE_POPOVER_MENU, "menu-model", menu, "position", GTK_POS_RIGHT, "pointing-to",
        &(GdkRectangle){(int)at.x, (int)at.y, 1, (int)(pl_box_height(box) * self->canvas->view.zoom)}, NULL);
    gtk_widget_set_parent(self->canvas->menu, GTK_WIDGET(self->canvas));
    gtk_popover_popup(GTK_POPOVER(self->canvas->menu));
}

static void on_node_activated(PlPlayPanel *self, PlId node)
{
    if (!self->player)
        return;
    const PlSystem *system = pl_game_system(pl_player_game(self->player));
    const guint32 transition = pl_first_instance(system, PL_TRANSITION, node),
                  place = pl_first_instance(system, PL_PLACE, node);
    g_auto(PlNodes) bindings = pl_play_bindings(pl_player_game(self->player), node);
    if (bindings.n > 1)
        offer_bindings(self, bindings);
    else if (transition != PL_NONE)
        pl_player_choose(self->player, bindings.n == 1 ? bindings.at[0] : transition);
    else if (place != PL_NONE)
        pl_play_laws_set_place(self->laws, place);
}

static void end_game(PlPlayPanel *self)
{
    if (self->player)
        pl_play_laws_set_player(self->laws, NULL);
    g_clear_pointer(&self->player, pl_player_free);
}

void pl_play_panel_start(PlPlayPanel *self, const PlNet *net, const PlSystem *system, PlId reference)
{
    pl_play_panel_stop(self);
    pl_canvas_set_playing(self->canvas, TRUE);
    g_autoptr(GError) error = NULL;
    PlGame *game = system ? pl_game_new(system, g_random_int(), &error) : NULL;
    gtk_widget_set_visible(GTK_WIDGET(self->figures), game != NULL);
    if (!game) {
        g_autofree char *why = pl_sentence_about(
            net, error ? error->message : _("the net is unfinished; go back to Edit to see what is missing"));
        gtk_label_set_text(self->status, why);
        pl_set_class(self->status, "warning", TRUE);
        return;
    }
    self->player = pl_player_new(self->canvas, net, game, on_game_changed, self);
    pl_play_laws_set_player(self->laws, self->player);
    on_speed_changed(self);
    pl_play_panel_set_reference(self, reference);
    pl_player_reset(self->player);
}

void pl_play_panel_set_reference(PlPlayPanel *self, PlId reference)
{
    if (!self->player)
        return;
    const PlGame *game = pl_player_game(self->player);
    const guint32 index = pl_first_instance(pl_game_system(game), PL_TRANSITION, reference);
    self->reference = index == PL_NONE ? 0 : index;
    const PlId drawn = pl_game_system(game)->n_transitions > 0
                           ? pl_origin(pl_game_system(game), PL_TRANSITION, self->reference).id
                           : PL_NO_ID;
    const PlNode *node = pl_net_node(pl_canvas_net(self->canvas), drawn);
    g_free(self->reference_name);
    self->reference_name = g_strdup(node ? node->name : "");
    update_throughput(self, game);
}

void pl_play_panel_stop(PlPlayPanel *self)
{
    end_game(self);
    update_buttons(self);
    pl_canvas_set_overlay(self->canvas, NULL, FALSE);
    pl_canvas_set_playing(self->canvas, FALSE);
    g_signal_emit_by_name(self, "observed", (double)NAN);
}

void pl_play_panel_replay(PlPlayPanel *self, const PlId *transitions, const guint32 *instances, guint count)
{
    if (!self->player)
        return;
    GArray *script = g_array_new(FALSE, FALSE, sizeof(guint32));
    for (guint i = 0; i < count; i++) {
        const PlInstances all =
            pl_instances(pl_game_system(pl_player_game(self->player)), PL_TRANSITION, transitions[i]);
        if (instances[i] >= all.n)
            break;
        g_array_append_vals(script, &all.at[instances[i]], 1);
    }
    pl_player_follow(self->player, script);
}

static void toggle_running(PlPlayer *player)
{
    pl_player_set_running(player, !pl_player_is_running(player));
}

static const struct {
    const char *action, *label, *key, *tooltip;
    void (*perform)(PlPlayer *player);
} commands[] = {
    {"play.reset", N_("Reset"), "Home", N_("Go back to the initial marking (Home)"), pl_player_reset},
    {"play.back", N_("Back"), "comma", N_("Take back the last firing (comma)"), pl_player_back},
    {"play.step", N_("Step"), "period", N_("Make the next firing (full stop)"), pl_player_step},
    {"play.run", N_("Run"), "space", N_("Let time run, or pause it (Space)"), toggle_running},
};

static void on_action(GtkWidget *widget, const char *action, G_GNUC_UNUSED GVariant *parameter)
{
    for (guint i = 0; i < G_N_ELEMENTS(commands); i++)
        if (g_str_equal(action, commands[i].action))
            commands[i].perform(PL_PLAY_PANEL(widget)->player);
}

static gboolean on_key(GtkWidget *panel, G_GNUC_UNUSED GVariant *arguments, gpointer command)
{
    GtkWidget *focus = gtk_root_get_focus(gtk_widget_get_root(panel));
    if (focus && (GTK_IS_EDITABLE(focus) || gtk_widget_get_native(focus) != gtk_widget_get_native(panel)))
        return FALSE;
    return gtk_widget_activate_action(panel, commands[GPOINTER_TO_UINT(command)].action, NULL);
}

/* While the panel is shown its keys come before those of the focus, unless that is in a text or a menu. */
static void add_buttons(PlPlayPanel *self, GtkBox *column)
{
    GtkBox *row = pl_append(column, pl_row_new(0));
    GtkShortcutController *keys = GTK_SHORTCUT_CONTROLLER(gtk_shortcut_controller_new());
    gtk_shortcut_controller_set_scope(keys, GTK_SHORTCUT_SCOPE_GLOBAL);
    gtk_event_controller_set_propagation_phase(GTK_EVENT_CONTROLLER(keys), GTK_PHASE_CAPTURE);
    gtk_widget_add_controller(GTK_WIDGET(self), GTK_EVENT_CONTROLLER(keys));
    gtk_box_set_homogeneous(row, TRUE);
    pl_add_classes(row, "linked");
    for (guint i = 0; i < G_N_ELEMENTS(commands); i++) {
        GtkWidget *button = pl_append(row, gtk_button_new_with_label(_(commands[i].label)));
        gtk_actionable_set_action_name(GTK_ACTIONABLE(button), commands[i].action);
        gtk_widget_set_tooltip_text(button, _(commands[i].tooltip));
        gtk_widget_set_focus_on_click(button, FALSE);
        gtk_shortcut_controller_add_shortcut(
            keys, gtk_shortcut_new(gtk_shortcut_trigger_parse_string(commands[i].key),
                                   gtk_callback_action_new(on_key, GUINT_TO_POINTER(i), NULL)));
    }
    self->run = GTK_BUTTON(gtk_widget_get_last_child(GTK_WIDGET(row)));
    pl_add_classes(self->run, "suggested-action");
}

static void add_speed(PlPlayPanel *self)
{
    GtkBox *row = pl_append(self->figures, pl_row_new(12));
    pl_append(row, pl_label_new(_("Speed"), "heading"));
    self->flow = pl_append(row, pl_line_new("", "caption dim-label numeric"));
    gtk_widget_set_hexpand(GTK_WIDGET(self->flow), TRUE);
    gtk_label_set_xalign(self->flow, 1);
    self->speed =
        pl_append(self->figures, gtk_scale_new_with_range(GTK_ORIENTATION_HORIZONTAL, SLOWEST, FASTEST, 0.1));
    gtk_range_set_value(self->speed, USUAL_SPEED);
    pl_set_accessible_name(self->speed, _("Speed"));
    g_signal_connect_swapped(self->speed, "value-changed", G_CALLBACK(on_speed_changed), self);
}

static void add_history(PlPlayPanel *self)
{
    GtkBox *row = pl_append(self->figures, pl_row_new(12));
    gtk_widget_set_margin_top(GTK_WIDGET(row), 6);
    pl_append(row, pl_label_new(_("History"), "heading"));
    self->clock = pl_append(row, pl_line_new("", "numeric"));
    gtk_widget_set_hexpand(GTK_WIDGET(self->clock), TRUE);
    gtk_label_set_xalign(self->clock, 1);
    self->history = pl_append(self->figures, pl_line_new("", "numeric"));
    gtk_label_set_single_line_mode(self->history, FALSE);
    PangoTabArray *tabs =
        pango_tab_array_new_with_positions(2, TRUE, PANGO_TAB_LEFT, 72, PANGO_TAB_RIGHT, 308);
    gtk_label_set_tabs(self->history, tabs);
    pango_tab_array_free(tabs);
}

static GtkBox *new_padded_column(int top)
{
    return g_object_new(GTK_TYPE_BOX, "orientation", GTK_ORIENTATION_VERTICAL, "spacing", 6, "margin-start",
                        12, "margin-end", 12, "margin-top", top, "margin-bottom", 6, NULL);
}

static void pl_play_panel_init(PlPlayPanel *self)
{
    GtkBox *head = pl_append(GTK_BOX(self), new_padded_column(12));
    add_buttons(self, head);
    self->status = pl_append(head, pl_label_new("", NULL));
    gtk_widget_set_size_request(GTK_WIDGET(self->status), -1, 40);

    self->figures = new_padded_column(0);
    gtk_widget_set_vexpand(pl_append(GTK_BOX(self), pl_scroller_new(self->figures)), TRUE);
    add_speed(self);
    self->observed = pl_append(self->figures, pl_label_new("", "heading numeric"));
    self->observation = pl_append(self->figures, pl_label_new("", "caption dim-label numeric"));
    self->laws = pl_append(self->figures, pl_play_laws_new());
    add_history(self);
    gtk_widget_set_hexpand(GTK_WIDGET(self), FALSE);
    update_buttons(self);
}

static void dispose(GObject *object)
{
    PlPlayPanel *self = PL_PLAY_PANEL(object);
    end_game(self);
    g_clear_pointer(&self->reference_name, g_free);
    g_clear_object(&self->canvas);
    G_OBJECT_CLASS(pl_play_panel_parent_class)->dispose(object);
}

static void pl_play_panel_class_init(PlPlayPanelClass *class)
{
    G_OBJECT_CLASS(class)->dispose = dispose;
    for (guint i = 0; i < G_N_ELEMENTS(commands); i++)
        gtk_widget_class_install_action(GTK_WIDGET_CLASS(class), commands[i].action, NULL, on_action);
    g_signal_new("observed", PL_TYPE_PLAY_PANEL, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 1,
                 G_TYPE_DOUBLE);
}

PlPlayPanel *pl_play_panel_new(PlCanvas *canvas)
{
    PlPlayPanel *self = g_object_new(PL_TYPE_PLAY_PANEL, "orientation", GTK_ORIENTATION_VERTICAL, NULL);
    self->canvas = g_object_ref(canvas);
    g_signal_connect_object(canvas, "node-activated", G_CALLBACK(on_node_activated), self, G_CONNECT_SWAPPED);
    g_autoptr(GSimpleActionGroup) actions = g_simple_action_group_new();
    g_autoptr(GSimpleAction) fire = g_simple_action_new("fire", G_VARIANT_TYPE_UINT32);
    g_signal_connect_object(fire, "activate", G_CALLBACK(fire_binding), self, G_CONNECT_SWAPPED);
    g_action_map_add_action(G_ACTION_MAP(actions), G_ACTION(fire));
    gtk_widget_insert_action_group(GTK_WIDGET(canvas), "binding", G_ACTION_GROUP(actions));
    return self;
}
