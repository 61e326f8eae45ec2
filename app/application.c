#include "app/application.h"

#include <glib-unix.h>
#include <glib/gi18n.h>
#include <stdio.h>

#include "app/clicks.h"
#include "app/opening.h"
#include "app/recovery.h"
#include "ui/teaching/library.h"

struct _PlApplication {
    AdwApplication parent;
    PlPreferences *preferences;
    GMenu *recent;
    char *drafts_folder;
};

G_DEFINE_FINAL_TYPE(PlApplication, pl_application, ADW_TYPE_APPLICATION)

PlApplication *pl_application_get(void)
{
    return PL_APPLICATION(g_application_get_default());
}

PlPreferences *pl_application_preferences(PlApplication *self)
{
    return self->preferences;
}

const char *pl_application_drafts_folder(PlApplication *self)
{
    return self->drafts_folder;
}

GMenuModel *pl_application_recent_menu(PlApplication *self)
{
    return G_MENU_MODEL(self->recent);
}

/* The file's name, and its folder too when another recent file has that name. */
static char *recent_label(const GPtrArray *recent, guint index)
{
    g_autofree char *name = g_filename_display_basename(recent->pdata[index]);
    for (guint i = 0; i < recent->len; i++) {
        g_autofree char *other = g_filename_display_basename(recent->pdata[i]);
        if (i != index && g_str_equal(name, other)) {
            g_autofree char *folder = g_path_get_dirname(recent->pdata[index]);
            g_autofree char *folder_name = g_filename_display_basename(folder);
            return g_strdup_printf("%s (%s)", name, folder_name);
        }
    }
    return g_steal_pointer(&name);
}

static void fill_recent_menu(PlApplication *self)
{
    g_menu_remove_all(self->recent);
    for (guint i = 0; i < self->preferences->recent->len; i++) {
        const char *path = self->preferences->recent->pdata[i];
        g_autofree char *name = recent_label(self->preferences->recent, i);
        g_autoptr(GString) label = g_string_new(name);
        g_string_replace(label, "_", "__", 0);
        g_autoptr(GMenuItem) item = g_menu_item_new(label->str, NULL);
        g_menu_item_set_action_and_target(item, "win.open-recent", "^ay", path);
        g_menu_append_item(self->recent, item);
    }
}

void pl_application_add_recent(PlApplication *self, const char *path)
{
    pl_preferences_add_recent(self->preferences, path);
    pl_preferences_save(self->preferences);
    fill_recent_menu(self);
}

void pl_application_prune_recent(PlApplication *self)
{
    pl_preferences_prune_recent(self->preferences);
    fill_recent_menu(self);
}

static void apply_preferences(PlApplication *self)
{
    adw_style_manager_set_color_scheme(adw_style_manager_get_default(), self->preferences->style);
    g_autoptr(GPtrArray) windows = pl_windows();
    for (guint i = 0; i < windows->len; i++) {
        PlWorkspace *workspace = pl_window_workspace(windows->pdata[i]);
        if (workspace)
            pl_scheduler_set_limits(pl_workspace_scheduler(workspace), &self->preferences->limits);
    }
}

static void present_over_active(PlApplication *self, GtkWindow *window)
{
    gtk_window_set_transient_for(window, gtk_application_get_active_window(GTK_APPLICATION(self)));
    gtk_window_present(window);
}

static void show_preferences(GSimpleAction *action G_GNUC_UNUSED, GVariant *parameter G_GNUC_UNUSED,
                             gpointer self)
{
    present_over_active(self, pl_preferences_window_new(PL_APPLICATION(self)->preferences,
                                                        G_CALLBACK(apply_preferences), self));
}

static void show_about(GSimpleAction *action G_GNUC_UNUSED, GVariant *parameter G_GNUC_UNUSED, gpointer self)
{
    present_over_active(
        self, g_object_new(ADW_TYPE_ABOUT_WINDOW, "application-name", "PetriLens", "application-icon",
                           PL_APP_ID, "version", PL_VERSION, "license-type", GTK_LICENSE_GPL_3_0, "comments",
                           _("An editor and analyser for generalized stochastic Petri nets"), NULL));
}

/* Each window with unsaved work asks its own question. */
static void quit(GSimpleAction *action G_GNUC_UNUSED, GVariant *parameter G_GNUC_UNUSED,
                 gpointer self G_GNUC_UNUSED)
{
    g_autoptr(GPtrArray) windows = pl_windows();
    for (guint i = 0; i < windows->len; i++)
        gtk_window_close(windows->pdata[i]);
}

/* There is no time to ask, so the drafts stay for the next run. */
static gboolean end_on_signal(gpointer self)
{
    g_autoptr(GPtrArray) windows = pl_windows();
    for (guint i = 0; i < windows->len; i++)
        if (pl_window_workspace(windows->pdata[i]))
            pl_workspace_flush_draft(pl_window_workspace(windows->pdata[i]));
    g_application_quit(self);
    return G_SOURCE_CONTINUE;
}

static void start_up(GApplication *application)
{
    static const GActionEntry actions[] = {
        {.name = "preferences", .activate = show_preferences},
        {.name = "about", .activate = show_about},
        {.name = "quit", .activate = quit},
    };
    PlApplication *self = PL_APPLICATION(application);
    G_APPLICATION_CLASS(pl_application_parent_class)->startup(application);
    g_set_application_name("PetriLens");
    gtk_window_set_default_icon_name(PL_APP_ID);
    pl_guard_clicks();
    g_action_map_add_action_entries(G_ACTION_MAP(self), actions, G_N_ELEMENTS(actions), self);
    self->preferences = pl_preferences_load();
    apply_preferences(self);
    fill_recent_menu(self);
    signal(SIGXFSZ, SIG_IGN); /* a save past the limit on file size fails like one on a full disk */
    g_unix_signal_add(SIGTERM, end_on_signal, self);
    g_unix_signal_add(SIGINT, end_on_signal, self);
    g_unix_signal_add(SIGHUP, end_on_signal, self);
}

static void shut_down(GApplication *application)
{
    pl_preferences_save(PL_APPLICATION(application)->preferences);
    G_APPLICATION_CLASS(pl_application_parent_class)->shutdown(application);
}

static int handle_local_options(GApplication *application G_GNUC_UNUSED, GVariantDict *options)
{
    const char *name;
    if (g_variant_dict_contains(options, "version")) {
        puts("petrilens " PL_VERSION);
        return EXIT_SUCCESS;
    }
    g_autoptr(GFile) example =
        g_variant_dict_lookup(options, "example", "&s", &name) ? pl_library_example(name) : NULL;
    if (example && !g_file_query_exists(example, NULL)) {
        g_printerr(_("petrilens: there is no example named %s; try %s\n"), name, PL_FIRST_EXAMPLE);
        return 2;
    }
    return -1;
}

static int run_command_line(GApplication *application G_GNUC_UNUSED, GApplicationCommandLine *command_line)
{
    g_auto(GStrv) arguments = g_application_command_line_get_arguments(command_line, NULL);
    g_autoptr(GPtrArray) files = g_ptr_array_new_with_free_func(g_object_unref);
    const char *name;
    if (g_variant_dict_lookup(g_application_command_line_get_options_dict(command_line), "example", "&s",
                              &name))
        g_ptr_array_add(files, pl_library_example(name));
    for (char **argument = arguments + 1; *argument; argument++)
        if (!g_str_equal(*argument, "--"))
            g_ptr_array_add(files, g_application_command_line_create_file_for_arg(command_line, *argument));

    g_autoptr(GPtrArray) before = pl_windows();
    PlWindow *window = before->len && files->len ? before->pdata[0] : pl_window_new();
    for (guint i = 0; i < files->len; i++)
        pl_open_file(window, files->pdata[i]);
    if (!pl_window_workspace(window)) {
        pl_window_show_gallery(window, TRUE);
        gtk_window_present(GTK_WINDOW(window));
    }
    if (before->len == 0)
        pl_offer_recovery(window);
    return EXIT_SUCCESS;
}

static void finalize(GObject *object)
{
    PlApplication *self = PL_APPLICATION(object);
    g_clear_pointer(&self->preferences, pl_preferences_free);
    g_object_unref(self->recent);
    g_free(self->drafts_folder);
    G_OBJECT_CLASS(pl_application_parent_class)->finalize(object);
}

static void pl_application_class_init(PlApplicationClass *class)
{
    G_OBJECT_CLASS(class)->finalize = finalize;
    G_APPLICATION_CLASS(class)->startup = start_up;
    G_APPLICATION_CLASS(class)->shutdown = shut_down;
    G_APPLICATION_CLASS(class)->handle_local_options = handle_local_options;
    G_APPLICATION_CLASS(class)->command_line = run_command_line;
}

static void pl_application_init(PlApplication *self)
{
    GApplication *application = G_APPLICATION(self);
    self->recent = g_menu_new();
    self->drafts_folder = g_build_filename(g_get_user_state_dir(), "petrilens", "drafts", NULL);
    g_application_set_option_context_parameter_string(application, _("[FILE...]"));
    g_application_set_option_context_summary(application,
                                             _("Draws and analyses generalized stochastic Petri nets."));
    g_application_add_main_option(application, "example", 0, 0, G_OPTION_ARG_STRING,
                                  _("Open a built-in example"), "NAME");
    g_application_add_main_option(application, "version", 0, 0, G_OPTION_ARG_NONE, _("Print the version"),
                                  NULL);
}

PlApplication *pl_application_new(void)
{
    return g_object_new(PL_TYPE_APPLICATION, "application-id", PL_APP_ID, "flags",
                        G_APPLICATION_HANDLES_COMMAND_LINE, NULL);
}
