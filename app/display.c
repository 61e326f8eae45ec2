#include "app/display.h"

#define STATE_KEY "display"

typedef struct {
    GtkWidget *header;
    PlDisplay editing, presenting;
    PlDisplay *current;
} State;

/* Each action's state is whether its part is shown. */
static const struct {
    const char *action;
    glong hides; /* the offset of a gboolean in PlDisplay */
} parts[] = {
    {"show-panel", G_STRUCT_OFFSET(PlDisplay, hides_panel)},
    {"show-strip", G_STRUCT_OFFSET(PlDisplay, hides_strip)},
    {"show-rates", G_STRUCT_OFFSET(PlDisplay, lettering.hides_rates)},
    {"show-notes", G_STRUCT_OFFSET(PlDisplay, lettering.hides_notes)},
};

static State *state_of(gpointer window)
{
    return g_object_get_data(window, STATE_KEY);
}

const PlDisplay *pl_window_display(PlWindow *window)
{
    return state_of(window)->current;
}

static void show_state(PlWindow *window, const char *name, GVariant *value)
{
    GSimpleAction *action = G_SIMPLE_ACTION(g_action_map_lookup_action(G_ACTION_MAP(window), name));
    g_simple_action_set_state(action, value);
    g_simple_action_set_enabled(action, !pl_window_shows_gallery(window));
}

static void choose_display(PlWindow *window, gboolean presenting)
{
    State *state = state_of(window);
    if (presenting == state->current->presenting)
        return;
    state->current = presenting ? &state->presenting : &state->editing;
    gtk_widget_set_visible(state->header, !presenting);
    g_object_set(window, "fullscreened", presenting, NULL);
}

void pl_window_update_display(PlWindow *window)
{
    if (pl_window_shows_gallery(window))
        choose_display(window, FALSE);
    const PlDisplay *display = pl_window_display(window);
    show_state(window, "present", g_variant_new_boolean(display->presenting));
    show_state(window, "label-size", g_variant_new_string(pl_label_size_name(display->lettering.scale)));
    for (gsize i = 0; i < G_N_ELEMENTS(parts); i++)
        show_state(window, parts[i].action,
                   g_variant_new_boolean(
                       !*(const gboolean *)(gconstpointer)((const char *)display + parts[i].hides)));
    if (pl_window_workspace(window))
        pl_workspace_set_display(pl_window_workspace(window), display);
}

static void change_presenting(GSimpleAction *action G_GNUC_UNUSED, GVariant *value, gpointer window)
{
    choose_display(window, g_variant_get_boolean(value));
    pl_window_update_display(window);
    pl_focus_canvas(window);
}

static void change_part(GSimpleAction *action, GVariant *shown, gpointer window)
{
    for (gsize i = 0; i < G_N_ELEMENTS(parts); i++)
        if (g_str_equal(parts[i].action, g_action_get_name(G_ACTION(action))))
            G_STRUCT_MEMBER(gboolean, state_of(window)->current, parts[i].hides) =
                !g_variant_get_boolean(shown);
    pl_window_update_display(window);
    pl_focus_canvas(window);
}

static void change_label_size(GSimpleAction *action G_GNUC_UNUSED, GVariant *name, gpointer window)
{
    pl_label_size_parse(g_variant_get_string(name, NULL), &state_of(window)->current->lettering.scale);
    pl_window_update_display(window);
}

static void next_label_size(GSimpleAction *action G_GNUC_UNUSED, GVariant *parameter G_GNUC_UNUSED,
                            gpointer window)
{
    double *scale = &state_of(window)->current->lettering.scale;
    *scale = *scale < PL_LABELS_LARGE ? PL_LABELS_LARGE : *scale < PL_LABELS_LARGEST ? PL_LABELS_LARGEST : 1;
    pl_window_update_display(window);
}

/* A field, a menu or a slider needs the keys for itself. */
static gboolean focus_takes_keys(PlWindow *window)
{
    GtkWidget *focus = gtk_window_get_focus(GTK_WINDOW(window));
    return focus && (GTK_IS_EDITABLE(focus) || GTK_IS_TEXT_VIEW(focus) || GTK_IS_RANGE(focus) ||
                     gtk_widget_get_ancestor(focus, GTK_TYPE_POPOVER));
}

/* Clickers send Page Down and Page Up, or else the arrows, which the token game keeps. */
static gboolean on_key(PlWindow *window, guint key, guint code G_GNUC_UNUSED, GdkModifierType held)
{
    if (!pl_window_display(window)->presenting || held & gtk_accelerator_get_default_mod_mask() ||
        focus_takes_keys(window))
        return FALSE;
    PlWorkspace *workspace = pl_window_workspace(window);
    const gboolean arrows = !pl_workspace_is_playing(workspace);
    const gboolean forwards =
        key == GDK_KEY_Page_Down || (arrows && (key == GDK_KEY_Right || key == GDK_KEY_Down));
    const gboolean backwards =
        key == GDK_KEY_Page_Up || (arrows && (key == GDK_KEY_Left || key == GDK_KEY_Up));
    if (key == GDK_KEY_Escape)
        g_action_group_activate_action(G_ACTION_GROUP(window), "present", NULL);
    else if (!forwards && !backwards)
        return FALSE;
    else if (!pl_workspace_step_lesson(workspace, forwards))
        g_action_group_activate_action(G_ACTION_GROUP(window), forwards ? "next-lens" : "previous-lens",
                                       NULL);
    return TRUE;
}

void pl_window_add_display(PlWindow *window, GtkWidget *header)
{
    static const GActionEntry entries[] = {
        {.name = "present", .state = "false", .change_state = change_presenting},
        {.name = "next-label-size", .activate = next_label_size},
        {.name = "label-size", .parameter_type = "s", .state = "'normal'", .change_state = change_label_size},
    };
    State *state = g_new0(State, 1);
    state->header = header;
    state->presenting = (PlDisplay){.presenting = TRUE,
                                    .hides_panel = TRUE,
                                    .hides_strip = TRUE,
                                    .lettering = {.scale = PL_LABELS_LARGE, .hides_notes = TRUE}};
    state->current = &state->editing;
    g_object_set_data_full(G_OBJECT(window), STATE_KEY, state, g_free);
    g_action_map_add_action_entries(G_ACTION_MAP(window), entries, G_N_ELEMENTS(entries), window);
    for (gsize i = 0; i < G_N_ELEMENTS(parts); i++) {
        const GActionEntry entry = {.name = parts[i].action, .state = "true", .change_state = change_part};
        g_action_map_add_action_entries(G_ACTION_MAP(window), &entry, 1, window);
    }
    GtkEventController *keys = gtk_event_controller_key_new();
    gtk_event_controller_set_propagation_phase(keys, GTK_PHASE_CAPTURE);
    g_signal_connect_swapped(keys, "key-pressed", G_CALLBACK(on_key), window);
    gtk_widget_add_controller(GTK_WIDGET(window), keys);
}
