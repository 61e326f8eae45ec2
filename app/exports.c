#include "app/exports.h"

#include <glib/gi18n.h>

#include "analysis/base/unconst.h"
#include "app/display.h"
#include "app/saving.h"
#include "ui/document/pending.h"
#include "ui/document/runner.h"
#include "ui/draw/export/export.h"
#include "ui/teaching/report.h"
#include "ui/view/first-steps.h"

typedef struct Export Export;

/* What is exported is fixed when the user asks, and filled in on the worker thread. */
struct Export {
    gboolean (*make)(Export *export, PlJob *job, GError **error);
    PlWindow *window; /* main thread only */
    PlView *view;
    PlAction *action;
    guint32 reference;
    gboolean minimise;
    const PlTheme *theme;
    PlLettering lettering;
    const PlFileOptions *options;
    char *source, *path;
    GBytes *image;
    GPtrArray *warnings;
    GError *error;
};

static void clear_export(gpointer data)
{
    Export *export = data;
    pl_action_free(export->action);
    pl_view_unref(export->view);
    g_free(export->source);
    g_free(export->path);
    g_clear_pointer(&export->image, g_bytes_unref);
    g_ptr_array_unref(export->warnings);
    g_clear_error(&export->error);
}

static void release_export(gpointer export)
{
    g_atomic_rc_box_release_full(export, clear_export);
}

static void make_on_thread(PlRun *run, PlJob *job, gconstpointer input)
{
    Export *export = g_atomic_rc_box_acquire(pl_unconst(input));
    export->make(export, job, &export->error);
    pl_run_publish(run, export);
}

/* One export under way, and the toast from which it can be cancelled. */
typedef struct {
    PlWindow *window;
    PlRunner *runner;
    AdwToast *toast;
} Operation;

static void free_operation(gpointer data)
{
    Operation *operation = data;
    pl_runner_free(operation->runner);
    if (operation->toast)
        g_signal_handlers_disconnect_by_data(operation->toast, operation->runner);
    g_clear_object(&operation->toast);
    g_free(operation);
}

static void show_progress(gpointer owner, const char *text, double fraction G_GNUC_UNUSED)
{
    Operation *operation = owner;
    if (!operation->toast) {
        operation->toast = g_object_ref(pl_window_toast(operation->window, ""));
        g_object_set(operation->toast, "button-label", _("Cancel"), "timeout", 0, NULL);
        g_signal_connect_swapped(operation->toast, "button-clicked", G_CALLBACK(pl_runner_cancel),
                                 operation->runner);
    }
    g_autofree char *title = g_markup_printf_escaped(_("Exporting: %s"), text);
    adw_toast_set_title(operation->toast, title);
}

static void announce(gpointer owner, gpointer result)
{
    const Operation *operation = owner;
    const Export *export = result;
    g_autofree char *name = export->path ? g_filename_display_basename(export->path) : NULL;
    g_autofree char *done =
        name ? g_strdup_printf(_("Exported “%s”"), name) : g_strdup(_("Copied the figure"));
    if (operation->toast)
        adw_toast_dismiss(operation->toast);
    if (export->image) {
        g_autoptr(GdkTexture) texture = gdk_texture_new_from_bytes(export->image, NULL);
        gdk_clipboard_set_texture(gtk_widget_get_clipboard(GTK_WIDGET(operation->window)), texture);
    }
    if (export->error)
        pl_show_error(operation->window, _("Cannot Export"), NULL, export->error);
    else if (export->warnings->len > 0)
        pl_show_list(operation->window, _("Exported, With Changes"), export->warnings);
    else
        pl_window_toast(operation->window, done);
    release_export(result);
}

/* Takes the export. */
static void start(Export *export)
{
    static const PlWork work = {make_on_thread, release_export, release_export,
                                announce,       show_progress,  NULL};
    PlWorkspace *workspace = pl_window_workspace(export->window);
    Operation *operation = g_new0(Operation, 1);
    operation->window = export->window;
    operation->runner = pl_runner_new(&work, operation);
    g_autofree char *key = g_strconcat("export ", export->path, NULL);
    g_object_set_data_full(G_OBJECT(workspace), key, operation, free_operation);
    pl_runner_start(operation->runner, export, pl_scheduler_limits(pl_workspace_scheduler(workspace)));
}

static void start_if_chosen(gpointer data, const char *path)
{
    Export *export = data;
    export->path = g_strdup(path);
    if (path && pl_window_workspace(export->window) && pl_check_destination(path, NULL, &export->error)) {
        start(export);
        return;
    }
    if (export->error)
        pl_show_error(export->window, _("Cannot Export"), NULL, export->error);
    release_export(export);
}

/* `view` may be NULL for the current net under the current lens. */
static Export *export_new(PlWindow *window, const PlView *view,
                          gboolean (*make)(Export *, PlJob *, GError **))
{
    PlScheduler *scheduler = pl_workspace_scheduler(pl_window_workspace(window));
    Export *export = g_atomic_rc_box_new0(Export);
    export->make = make;
    export->window = window;
    export->reference = pl_scheduler_reference(scheduler);
    export->minimise = pl_scheduler_question(scheduler).minimise;
    export->source = g_strdup(pl_document_source(pl_window_document(window)));
    export->theme = pl_current_theme();
    export->lettering = pl_window_display(window)->lettering;
    export->warnings = pl_document_invalid_pending(pl_window_document(window));
    export->view =
        view ? pl_view_ref(view)
             : pl_view_new(pl_document_committed(pl_window_document(window)), pl_scheduler_system(scheduler));
    if (!view && pl_scheduler_view(scheduler) && !pl_scheduler_is_stale(scheduler)) {
        pl_overlay_unref(export->view->overlay);
        export->view->overlay = pl_overlay_ref(pl_scheduler_view(scheduler)->overlay);
    }
    return export;
}

static void ask_where(Export *export, const char *title, const char *name, const PlFileKind *kinds)
{
    PlDocument *document = pl_window_document(export->window);
    g_autofree char *folder = pl_suggest_folder(document);
    g_autofree char *stem = pl_suggest_name(document, kinds);
    pl_choose_save_with(export->window, title, folder, name ? name : stem, kinds, export->options,
                        start_if_chosen, export);
}

/* Writes the file or, with no path, makes the image. */
static gboolean make_figure(Export *export, PlJob *job, GError **error)
{
    const PlView *view = export->view;
    g_autoptr(GArray) infinite_servers = pl_infinite_servers_that_matter(view->system, job);
    PlLettering lettering = export->lettering;
    lettering.infinite_servers = infinite_servers;
    if (export->path)
        return pl_export_file(view->net, view->overlay, &lettering, export->theme, export->path, error);
    export->image =
        pl_export_figure(view->net, view->overlay, &lettering, export->theme, PL_FIGURE_PNG, error);
    return export->image != NULL;
}

static void offer_switch(GtkFileChooser *chooser, const char *id, const char *label, gboolean on)
{
    gtk_file_chooser_add_choice(chooser, id, label, NULL, NULL);
    gtk_file_chooser_set_choice(chooser, id, on ? "true" : "false");
}

static gboolean is_switched_on(GtkFileChooser *chooser, const char *id, gboolean unasked)
{
    const char *state = gtk_file_chooser_get_choice(chooser, id);
    return state ? g_str_equal(state, "true") : unasked;
}

/* They start as the window shows the net. All are switches, since GTK 4.8 cannot set a chooser's drop-down.
 */
static void offer_figure_options(gpointer data, GtkFileChooser *chooser)
{
    const PlLettering *lettering = &((const Export *)data)->lettering;
    offer_switch(chooser, "labels", _("Large labels"), lettering->scale > 1);
    offer_switch(chooser, "rates", _("Rates"), !lettering->hides_rates);
    offer_switch(chooser, "notes", _("Notes"), !lettering->hides_notes);
    offer_switch(chooser, "grey", _("Greyscale"), FALSE);
}

/* A file is for paper, so it is light whatever the screen is. */
static void read_figure_options(gpointer data, GtkFileChooser *chooser)
{
    Export *export = data;
    PlLettering *lettering = &export->lettering;
    lettering->scale =
        is_switched_on(chooser, "labels", lettering->scale > 1) ? MAX(lettering->scale, PL_LABELS_LARGE) : 1;
    lettering->hides_rates = !is_switched_on(chooser, "rates", !lettering->hides_rates);
    lettering->hides_notes = !is_switched_on(chooser, "notes", !lettering->hides_notes);
    export->theme = is_switched_on(chooser, "grey", FALSE) ? pl_theme_grey(FALSE) : pl_theme(FALSE);
}

void pl_export_window_figure(PlWindow *window)
{
    static const PlFileKind kinds[] = {
        {"SVG", ".svg"}, {"PDF", ".pdf"}, {"PNG", ".png"}, {N_("TikZ document"), ".tex"}, {0}};
    static const PlFileOptions options = {offer_figure_options, read_figure_options};
    Export *export = export_new(window, NULL, make_figure);
    export->options = &options;
    ask_where(export, _("Export Figure"), NULL, kinds);
}

void pl_copy_window_figure(PlWindow *window)
{
    start(export_new(window, NULL, make_figure));
}

static gboolean make_report(Export *export, PlJob *job, GError **error)
{
    PlLensCall call = {.net = export->view->net,
                       .system = export->view->system,
                       .reference = export->reference,
                       .minimise = export->minimise,
                       .job = job};
    pl_lens_follow_net_aim(&call);
    g_autoptr(GBytes) report = pl_report(&call, export->source, NULL, error);
    return report && pl_export_write(report, export->path, error);
}

void pl_export_window_report(PlWindow *window)
{
    static const PlFileKind kinds[] = {{"PDF", ".pdf"}, {0}};
    g_autofree char *stem = pl_suggest_name(pl_window_document(window), NULL);
    g_autofree char *name = g_strconcat(stem, "-report", NULL);
    if (pl_scheduler_system(pl_workspace_scheduler(pl_window_workspace(window))))
        ask_where(export_new(window, NULL, make_report), _("Export Report"), name, kinds);
    else
        pl_window_toast(window, _("The net is not finished; the side panel says what is missing"));
}

static gboolean make_net(Export *export, PlJob *job G_GNUC_UNUSED, GError **error)
{
    return pl_write_file(export->view->net, export->path, export->warnings, error);
}

void pl_export_window_net(PlWindow *window)
{
    static const PlFileKind kinds[] = {
        {N_("GreatSPN project"), ".PNPRO"}, {N_("GreatSPN .net and .def"), ".net"}, {0}};
    ask_where(export_new(window, NULL, make_net), _("Export for GreatSPN"), NULL, kinds);
}

static gboolean make_lens_file(Export *export, PlJob *job G_GNUC_UNUSED, GError **error)
{
    g_autoptr(GBytes) content = export->action->content(export->action->data, export->path, error);
    return content && pl_export_write(content, export->path, error);
}

void pl_export_lens_file(PlWindow *window, const PlView *view, const PlAction *action)
{
    Export *export = export_new(window, view, make_lens_file);
    export->action = pl_action_borrow(action);
    ask_where(export, _("Export"), action->key, NULL);
}
