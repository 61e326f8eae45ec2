#include "app/opening.h"

#include "analysis/formats/layout.h"
#include "app/application.h"
#include "ui/document/library.h"
#include "ui/document/runner.h"
#include "ui/panels/dialogs.h"
#include "ui/panels/field.h"
#include "ui/panels/notice.h"

#define MOST_PARAMETERS_ASKED 12

static void lay_out(PlRun *run, PlJob *job, gconstpointer net)
{
    PlNet *laid_out = pl_layout(net, NULL, 0, job, NULL, NULL);
    if (laid_out)
        pl_run_publish(run, laid_out);
}

static void receive_layout(gpointer workspace, gpointer result)
{
    g_autoptr(PlNet) net = result;
    PlDocument *document = pl_scheduler_document(pl_workspace_scheduler(workspace));
    if (pl_document_undo_label(document))
        return; /* the user has begun, and their work comes first */
    pl_document_commit(document, net, "Lay out");
    pl_document_accept(document);
    pl_canvas_fit(pl_workspace_canvas(workspace));
}

static void start_layout(PlWorkspace *workspace, const PlNet *net)
{
    static const PlWork work = {
        lay_out, (GDestroyNotify)pl_net_unref, (GDestroyNotify)pl_net_unref, receive_layout, NULL, NULL};
    PlRunner *runner = pl_runner_new(&work, workspace);
    g_object_set_data_full(G_OBJECT(workspace), "layout", runner, (GDestroyNotify)pl_runner_free);
    pl_runner_start(runner, pl_net_ref(net), pl_scheduler_limits(pl_workspace_scheduler(workspace)));
}

static void ask_for_parameters(PlWindow *window)
{
    PlDocument *document = pl_window_document(window);
    const PlNet *net = pl_document_committed(document);
    g_autoptr(GtkBox) form = g_object_ref_sink(pl_column_new(6));
    GtkLabel *complaint = pl_append(form, pl_label_new(NULL, "caption remark grave"));
    PlField *first = NULL;
    for (guint i = 0, asked = 0; i < pl_net_count(net, PL_PARAMETER) && asked < MOST_PARAMETERS_ASKED; i++) {
        const PlDefinition *parameter = pl_net_parameter_at(net, i);
        if (parameter->expression)
            continue;
        g_autoptr(GArray) ids =
            g_array_append_val(g_array_new(FALSE, FALSE, sizeof(PlId)), parameter->element.id);
        g_autofree char *name = g_strdup_printf("value of %s", parameter->name);
        GtkBox *row = pl_append(form, pl_row_new(12));
        pl_append(row, pl_line_new(parameter->name, NULL));
        PlField *field = pl_append(row, pl_field_new(document, ids, PL_ATTRIBUTE_VALUE, name, ""));
        pl_field_report_to(field, complaint);
        first = asked++ ? first : field;
    }
    if (!first)
        return;
    AdwMessageDialog *dialog =
        pl_dialog_new(window, "Values for the Parameters",
                      "The file gives none for these. You can also set them later, under the lens.");
    pl_label_show(complaint, NULL);
    adw_message_dialog_set_extra_child(dialog, GTK_WIDGET(form));
    adw_message_dialog_add_response(dialog, "close", "_Done");
    gtk_window_present(GTK_WINDOW(dialog));
    gtk_widget_grab_focus(GTK_WIDGET(first));
}

static void show_warnings(GtkWidget *notice)
{
    pl_show_list(notice, "Assumed or Dropped", g_object_get_data(G_OBJECT(notice), "warnings"));
}

static void tell_warnings(PlWorkspace *workspace, const PlImport *import)
{
    const guint count = import->warnings->len;
    g_autofree char *first = pl_sentence(import->warnings->pdata[0]);
    g_autofree char *text =
        count == 1
            ? g_strdup_printf("%s: %s", import->format, first)
            : g_strdup_printf("%s: %u things were assumed or dropped in reading it.", import->format, count);
    GtkWidget *notice = pl_notice_new(text, count > 1 ? "Show Them" : NULL, show_warnings);
    g_object_set_data_full(G_OBJECT(notice), "warnings", g_ptr_array_ref(import->warnings),
                           (GDestroyNotify)g_ptr_array_unref);
    pl_workspace_add_bar(workspace, notice);
}

static void show_import(PlWindow *window, const PlImport *import, const char *path)
{
    g_autoptr(PlDocument) document = pl_document_new_from_import(import, path);
    window = pl_window_show_document(window, document);
    PlWorkspace *workspace = pl_window_workspace(window);
    pl_application_add_recent(pl_application_get(), path);
    if (import->warnings->len > 0)
        tell_warnings(workspace, import);
    if (import->needs_layout)
        start_layout(workspace, import->net);
    if (!pl_scheduler_system(pl_workspace_scheduler(workspace)))
        ask_for_parameters(window);
}

static void report_failure(PlWindow *window, const char *path, const GError *error)
{
    if (!pl_window_workspace(window))
        pl_window_show_gallery(window, TRUE);
    gtk_window_present(GTK_WINDOW(window));
    pl_show_error(window, "Cannot Open the File", path, error);
}

static void open_picked(AdwMessageDialog *dialog, const char *response G_GNUC_UNUSED, PlWindow *window)
{
    GtkStringObject *picked =
        gtk_drop_down_get_selected_item(GTK_DROP_DOWN(adw_message_dialog_get_extra_child(dialog)));
    const char *path = g_object_get_data(G_OBJECT(dialog), "path");
    g_autoptr(GError) error = NULL;
    g_autoptr(PlImport) import = pl_read_file(path, gtk_string_object_get_string(picked), &error);
    if (import)
        show_import(window, import, path);
    else
        report_failure(window, path, error);
}

static void ask_which_net(PlWindow *window, const char *path, const GPtrArray *names, const char *suggested)
{
    g_autofree const char **labels = g_new0(const char *, names->len + 1);
    guint chosen = 0;
    for (guint i = names->len; i-- > 0;) {
        labels[i] = names->pdata[i];
        chosen = g_strcmp0(labels[i], suggested) == 0 ? i : chosen;
    }
    GtkDropDown *choice = pl_drop_down_new();
    pl_drop_down_fill(choice, labels, chosen);
    pl_set_accessible_name(choice, "Net");

    g_autofree char *file_name = g_filename_display_basename(path);
    g_autofree char *body = g_strdup_printf("“%s” holds %u nets.", file_name, names->len);
    gtk_window_present(GTK_WINDOW(window));
    AdwMessageDialog *dialog = pl_dialog_new(window, "Which Net?", body);
    adw_message_dialog_set_extra_child(dialog, GTK_WIDGET(choice));
    adw_message_dialog_add_responses(dialog, "close", "_Cancel", "open", "_Open", NULL);
    adw_message_dialog_set_response_appearance(dialog, "open", ADW_RESPONSE_SUGGESTED);
    adw_message_dialog_set_default_response(dialog, "open");
    g_object_set_data_full(G_OBJECT(dialog), "path", g_strdup(path), g_free);
    g_signal_connect_object(dialog, "response::open", G_CALLBACK(open_picked), window, 0);
    gtk_window_present(GTK_WINDOW(dialog));
}

/* Two windows must not save over each other. */
static gboolean present_if_open(PlWindow *asking, const char *path)
{
    g_autoptr(GPtrArray) windows = pl_windows();
    for (guint i = 0; i < windows->len; i++) {
        PlDocument *document = pl_window_document(windows->pdata[i]);
        if (document && g_strcmp0(pl_document_path(document), path) == 0) {
            pl_window_show_gallery(asking, FALSE);
            pl_window_show_gallery(windows->pdata[i], FALSE);
            gtk_window_present(windows->pdata[i]);
            return TRUE;
        }
    }
    return FALSE;
}

static void open_path(PlWindow *window, const char *path)
{
    if (present_if_open(window, path))
        return;
    g_autoptr(GError) error = NULL;
    g_autoptr(PlImport) import = pl_read_file(path, NULL, &error);
    g_autoptr(GPtrArray) names = import ? g_ptr_array_ref(import->net_names) : pl_read_net_names(path);
    if (names->len > 1)
        ask_which_net(window, path, names, import ? pl_net_name(import->net) : NULL);
    else if (import)
        show_import(window, import, path);
    else
        report_failure(window, path, error);
}

void pl_open_file(PlWindow *window, GFile *file)
{
    g_autofree char *name = g_file_get_basename(file);
    const gboolean is_lesson = name && g_str_has_suffix(name, PL_LESSON_SUFFIX);
    if (!is_lesson && g_file_peek_path(file)) {
        open_path(window, g_file_peek_path(file));
        return;
    }
    g_autoptr(GError) error = NULL;
    PlLesson *lesson = is_lesson ? pl_lesson_read(file, &error) : NULL;
    g_autoptr(PlNet) net = lesson      ? pl_net_ref(((const PlLessonStep *)lesson->steps->pdata[0])->net)
                           : is_lesson ? NULL
                                       : pl_library_read_net(file, &error);
    if (!net) {
        report_failure(window, name, error);
        return;
    }
    g_autoptr(PlDocument) document = pl_document_new(net);
    window = pl_window_show_document(window, document);
    if (lesson)
        pl_workspace_start_lesson(pl_window_workspace(window), lesson);
}

static void open_if_chosen(gpointer window, const char *path)
{
    g_autoptr(GFile) file = path ? g_file_new_for_path(path) : NULL;
    if (file)
        pl_open_file(window, file);
}

void pl_open_chosen(PlWindow *window)
{
    pl_choose_open(window, open_if_chosen, window);
}
