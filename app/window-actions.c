#include "app/window-actions.h"

#include <glib/gi18n.h>

#include "analysis/net/colours.h"
#include "analysis/system/unfolding/unfolding.h"
#include "app/exports.h"
#include "app/help/help.h"
#include "app/opening.h"
#include "app/saving.h"
#include "app/shortcuts.h"
#include "ui/document/pending.h"
#include "ui/widgets/panels/dialogs.h"

static void new_net(PlWindow *window)
{
    g_autoptr(PlDocument) document = pl_document_new(NULL);
    pl_window_show_document(window, document);
}

static void close_window(PlWindow *window)
{
    gtk_window_close(GTK_WINDOW(window));
}

static void undo(PlWindow *window)
{
    pl_document_undo(pl_window_document(window));
}

static void redo(PlWindow *window)
{
    pl_document_redo(pl_window_document(window));
}

static void toggle_play(PlWindow *window)
{
    PlWorkspace *workspace = pl_window_workspace(window);
    pl_workspace_set_playing(workspace, !pl_workspace_is_playing(workspace));
}

static void step_lens(PlWindow *window, guint forwards)
{
    PlWorkspace *workspace = pl_window_workspace(window);
    const guint current = pl_lens_index(pl_scheduler_lens(pl_workspace_scheduler(workspace)));
    guint count = 1;
    while (pl_lens_at(count))
        count++;
    pl_workspace_show_lens(workspace, pl_lens_at((current + (forwards ? 1 : count - 1)) % count));
}

static void next_lens(PlWindow *window)
{
    step_lens(window, TRUE);
}

static void previous_lens(PlWindow *window)
{
    step_lens(window, FALSE);
}

static void focus_inspector(PlWindow *window)
{
    g_action_group_change_action_state(G_ACTION_GROUP(window), "show-panel", g_variant_new_boolean(TRUE));
    pl_workspace_focus_inspector(pl_window_workspace(window));
}

static void focus_canvas(PlWindow *window)
{
    gtk_widget_grab_focus(GTK_WIDGET(pl_workspace_canvas(pl_window_workspace(window))));
}

static void open_unfolded(PlWindow *window)
{
    const PlNet *net = pl_document_committed(pl_window_document(window));
    if (!pl_net_is_coloured(net)) {
        pl_window_toast(window, _("The net has no repeated part and no colours to unfold"));
        return;
    }
    g_autoptr(GError) error = NULL;
    g_autoptr(PlNet) unfolded = pl_net_unfold(net, &error);
    g_autoptr(PlDocument) document = unfolded ? pl_document_new(unfolded) : NULL;
    if (document)
        pl_window_show_document(NULL, document);
    else
        pl_show_error(window, _("Cannot Unfold the Net"), NULL, error);
}

/* The actions that take nothing and have no state. */
typedef struct {
    const char *name;
    void (*run)(PlWindow *window);
    gboolean needs_document;
} Command;

static const Command commands[] = {
    {"new", new_net, FALSE},
    {"open", pl_open_chosen, FALSE},
    {"close", close_window, FALSE},
    {"help", pl_show_help, FALSE},
    {"shortcuts", pl_show_shortcuts, FALSE},
    {"save", pl_save, TRUE},
    {"save-as", pl_save_as, TRUE},
    {"undo", undo, TRUE},
    {"redo", redo, TRUE},
    {"toggle-play", toggle_play, TRUE},
    {"next-lens", next_lens, TRUE},
    {"previous-lens", previous_lens, TRUE},
    {"focus-inspector", focus_inspector, TRUE},
    {"focus-canvas", focus_canvas, TRUE},
    {"open-unfolded", open_unfolded, TRUE},
    {"export-figure", pl_export_window_figure, TRUE},
    {"copy-image", pl_copy_window_figure, TRUE},
    {"export-report", pl_export_window_report, TRUE},
    {"export-net", pl_export_window_net, TRUE},
};

static void run_command(GAction *action, GVariant *parameter G_GNUC_UNUSED, PlWindow *window)
{
    if (pl_window_document(window))
        pl_document_commit_pending(pl_window_document(window));
    for (gsize i = 0; i < G_N_ELEMENTS(commands); i++)
        if (g_str_equal(commands[i].name, g_action_get_name(action)))
            commands[i].run(window);
}

static void open_uri(GSimpleAction *action G_GNUC_UNUSED, GVariant *uri, gpointer window)
{
    g_autoptr(GFile) file = g_file_new_for_commandline_arg(g_variant_get_string(uri, NULL));
    pl_open_file(window, file);
}

static void open_recent(GSimpleAction *action G_GNUC_UNUSED, GVariant *path, gpointer window)
{
    g_autoptr(GFile) file = g_file_new_for_path(g_variant_get_bytestring(path));
    pl_open_file(window, file);
}

static void change_gallery(GSimpleAction *action G_GNUC_UNUSED, GVariant *shown, gpointer window)
{
    pl_window_show_gallery(window, g_variant_get_boolean(shown));
}

static void change_lens(GSimpleAction *action G_GNUC_UNUSED, GVariant *id, gpointer window)
{
    const PlLens *lens = pl_lens_find(g_variant_get_string(id, NULL));
    if (lens && pl_window_workspace(window))
        pl_workspace_show_lens(pl_window_workspace(window), lens);
}

static void change_mode(GSimpleAction *action G_GNUC_UNUSED, GVariant *mode, gpointer window)
{
    if (pl_window_workspace(window))
        pl_workspace_set_playing(pl_window_workspace(window),
                                 g_str_equal(g_variant_get_string(mode, NULL), "play"));
}

void pl_window_add_actions(PlWindow *window)
{
    static const GActionEntry entries[] = {
        {.name = "open-file", .activate = open_uri, .parameter_type = "s"},
        {.name = "open-recent", .activate = open_recent, .parameter_type = "ay"},
        {.name = "gallery", .state = "false", .change_state = change_gallery},
        {.name = "lens", .parameter_type = "s", .state = "''", .change_state = change_lens},
        {.name = "mode", .parameter_type = "s", .state = "'edit'", .change_state = change_mode},
    };
    g_action_map_add_action_entries(G_ACTION_MAP(window), entries, G_N_ELEMENTS(entries), window);
    for (gsize i = 0; i < G_N_ELEMENTS(commands); i++) {
        g_autoptr(GSimpleAction) action = g_simple_action_new(commands[i].name, NULL);
        g_signal_connect(action, "activate", G_CALLBACK(run_command), window);
        g_action_map_add_action(G_ACTION_MAP(window), G_ACTION(action));
    }
    gtk_widget_add_controller(GTK_WIDGET(window), pl_shortcuts_new());
}

static GSimpleAction *action_named(PlWindow *window, const char *name)
{
    return G_SIMPLE_ACTION(g_action_map_lookup_action(G_ACTION_MAP(window), name));
}

void pl_window_update_actions(PlWindow *window)
{
    PlWorkspace *workspace = pl_window_shows_gallery(window) ? NULL : pl_window_workspace(window);
    const gboolean playing = workspace && pl_workspace_is_playing(workspace), editing = workspace && !playing;
    for (gsize i = 0; i < G_N_ELEMENTS(commands); i++)
        g_simple_action_set_enabled(action_named(window, commands[i].name),
                                    workspace || !commands[i].needs_document);
    g_simple_action_set_enabled(action_named(window, "undo"),
                                editing && pl_document_undo_label(pl_window_document(window)));
    g_simple_action_set_enabled(action_named(window, "redo"),
                                editing && pl_document_redo_label(pl_window_document(window)));
    g_simple_action_set_enabled(action_named(window, "lens"), workspace != NULL);
    g_simple_action_set_enabled(action_named(window, "gallery"), pl_window_workspace(window) != NULL);
    g_simple_action_set_state(action_named(window, "gallery"), g_variant_new_boolean(workspace == NULL));
    g_simple_action_set_state(action_named(window, "mode"), g_variant_new_string(playing ? "play" : "edit"));
    g_simple_action_set_state(
        action_named(window, "lens"),
        g_variant_new_string(workspace ? pl_scheduler_lens(pl_workspace_scheduler(workspace))->id : ""));
}
