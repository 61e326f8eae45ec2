#include "app/opening.h"

#include <glib/gi18n.h>

#include "app/application.h"
#include "app/saving.h"
#include "ui/teaching/library.h"
#include "ui/widgets/panels/dialogs.h"
#include "ui/widgets/panels/field.h"
#include "ui/widgets/panels/notice.h"

#define MAX_PARAMETERS_ASKED 40
#define FORM_WIDTH 300

/* Enter goes on to the next field, and from the last one closes the dialog. */
static void go_on(GtkWidget *field, GtkGrid *form)
{
    int row;
    gtk_grid_query_child(form, field, NULL, &row, NULL, NULL);
    GtkWidget *next = gtk_grid_get_child_at(form, 1, row + 1);
    if (!pl_field_commit_focused(field))
        return;
    if (next)
        gtk_widget_grab_focus(next);
    else
        gtk_window_close(GTK_WINDOW(gtk_widget_get_root(field)));
}

static void ask_for_parameters(PlWindow *window)
{
    PlDocument *document = pl_window_document(window);
    const PlNet *net = pl_document_committed(document);
    g_autoptr(GtkBox) column = g_object_ref_sink(pl_column_new(6));
    g_autoptr(GtkGrid) form =
        g_object_ref_sink(g_object_new(GTK_TYPE_GRID, "row-spacing", 6, "column-spacing", 12, NULL));
    GtkLabel *error_label = pl_append(column, pl_label_new(NULL, "caption remark grave"));
    g_object_set(error_label, "visible", FALSE, "max-width-chars", 30, NULL);
    int asked = 0;
    for (guint i = 0; i < pl_net_count(net, PL_PARAMETER) && asked < MAX_PARAMETERS_ASKED; i++) {
        const PlDefinition *parameter = pl_net_parameter_at(net, i);
        if (parameter->expression)
            continue;
        g_autoptr(GArray) ids =
            g_array_append_val(g_array_new(FALSE, FALSE, sizeof(PlId)), parameter->element.id);
        g_autofree char *name = g_strdup_printf(_("value of %s"), parameter->name);
        PlField *field = pl_field_new(document, ids, PL_ATTRIBUTE_VALUE, name, "");
        gtk_grid_attach(form, GTK_WIDGET(pl_line_new(parameter->name, NULL)), 0, asked, 1, 1);
        gtk_grid_attach(form, GTK_WIDGET(field), 1, asked++, 1, 1);
        pl_field_report_to(field, error_label);
        g_signal_connect(field, "activate", G_CALLBACK(go_on), form);
    }
    if (asked == 0)
        return;
    AdwMessageDialog *dialog =
        pl_dialog_new(window, _("Values for the Parameters"),
                      _("The file gives none for these. You can also set them later, in the side panel."));
    gtk_box_prepend(column, pl_dialog_scroller_new(form, FORM_WIDTH));
    adw_message_dialog_set_extra_child(dialog, GTK_WIDGET(column));
    adw_message_dialog_add_response(dialog, "close", _("_Done"));
    gtk_window_present(GTK_WINDOW(dialog));
    gtk_widget_grab_focus(gtk_grid_get_child_at(form, 1, 0));
}

static void show_warnings(GtkWidget *notice)
{
    pl_show_list(notice, _("Assumed or Dropped"), g_object_get_data(G_OBJECT(notice), "warnings"));
}

/* Parameters without a value are asked for instead. */
static void tell_warnings(PlWorkspace *workspace, const PlImport *import)
{
    g_autoptr(GPtrArray) warnings = g_ptr_array_new_with_free_func(g_free);
    for (guint i = 0; i < import->warnings->len; i++)
        if (import->warnings->pdata[i] != import->no_value_warning)
            g_ptr_array_add(warnings, g_strdup(import->warnings->pdata[i]));
    if (warnings->len == 0)
        return;
    const gboolean many = warnings->len > 1;
    g_autofree char *first = pl_sentence(warnings->pdata[0]);
    /* Translators: the first %s names a file format. */
    g_autofree char *text =
        many ? g_strdup_printf(ngettext("Read as %s. %u thing was assumed or dropped.",
                                        "Read as %s. %u things were assumed or dropped.", warnings->len),
                               import->format, warnings->len)
             : g_strdup_printf(_("Read as %s. %s"), import->format, first);
    GtkWidget *notice = pl_notice_new(text, many ? _("Show Them") : NULL, show_warnings);
    g_object_set_data_full(G_OBJECT(notice), "warnings", g_steal_pointer(&warnings),
                           (GDestroyNotify)g_ptr_array_unref);
    pl_workspace_add_bar(workspace, notice);
}

static void show_import(PlWindow *window, const PlImport *import, const char *path)
{
    g_autoptr(PlDocument) document = pl_document_new_from_import(import, path);
    window = pl_window_show_document(window, document);
    PlWorkspace *workspace = pl_window_workspace(window);
    pl_application_add_recent(pl_application_get(), path);
    tell_warnings(workspace, import);
    if (import->needs_layout)
        pl_canvas_lay_out_import(pl_workspace_canvas(workspace));
    if (!pl_scheduler_system(pl_workspace_scheduler(workspace)))
        ask_for_parameters(window);
}

/* A window that was made for the file has nothing to show behind a dialog yet. */
static void present_behind_dialog(PlWindow *window)
{
    if (!pl_window_workspace(window))
        pl_window_show_gallery(window, TRUE);
    gtk_window_present(GTK_WINDOW(window));
}

static void report_failure(PlWindow *window, const char *path, const GError *error)
{
    present_behind_dialog(window);
    pl_application_prune_recent(pl_application_get());
    pl_show_error(window, _("Cannot Open the File"), path, error);
}

static void open_picked(AdwMessageDialog *dialog, const char *response G_GNUC_UNUSED, PlWindow *window)
{
    GtkListBoxRow *row = gtk_list_box_get_selected_row(g_object_get_data(G_OBJECT(dialog), "list"));
    if (!row)
        return;
    const char *name = gtk_label_get_label(GTK_LABEL(gtk_list_box_row_get_child(row)));
    const char *path = g_object_get_data(G_OBJECT(dialog), "path");
    g_autoptr(GError) error = NULL;
    g_autoptr(PlImport) import = pl_read_file(path, name, &error);
    if (import)
        show_import(window, import, path);
    else
        report_failure(window, path, error);
}

static void pick_row(AdwMessageDialog *dialog, GtkListBoxRow *row, GtkListBox *list)
{
    gtk_list_box_select_row(list, row);
    gtk_widget_activate_default(GTK_WIDGET(dialog));
}

static void ask_which_net(PlWindow *window, const char *path, const GPtrArray *names, const char *suggested)
{
    GtkListBox *list = g_object_new(GTK_TYPE_LIST_BOX, "selection-mode", GTK_SELECTION_BROWSE,
                                    "activate-on-single-click", FALSE, NULL);
    pl_add_classes(list, "nets");
    pl_set_accessible_name(list, _("Nets"));
    for (guint i = 0; i < names->len; i++) {
        GtkListBoxRow *row =
            g_object_new(GTK_TYPE_LIST_BOX_ROW, "child", pl_line_new(names->pdata[i], NULL), NULL);
        pl_set_accessible_name(row, names->pdata[i]);
        gtk_list_box_append(list, GTK_WIDGET(row));
        if (i == 0 || g_strcmp0(names->pdata[i], suggested) == 0)
            gtk_list_box_select_row(list, row);
    }

    g_autofree char *file_name = g_filename_display_basename(path);
    g_autofree char *body = g_strdup_printf(ngettext("“%s” holds %u net.", "“%s” holds %u nets.", names->len),
                                            file_name, names->len);
    present_behind_dialog(window);
    AdwMessageDialog *dialog = pl_dialog_new(window, _("Which Net?"), body);
    adw_message_dialog_set_extra_child(dialog, pl_dialog_scroller_new(list, FORM_WIDTH));
    adw_message_dialog_add_responses(dialog, "close", _("_Cancel"), "open", _("_Open"), NULL);
    adw_message_dialog_set_response_appearance(dialog, "open", ADW_RESPONSE_SUGGESTED);
    adw_message_dialog_set_default_response(dialog, "open");
    g_object_set_data_full(G_OBJECT(dialog), "path", g_strdup(path), g_free);
    g_object_set_data(G_OBJECT(dialog), "list", list);
    g_signal_connect_object(dialog, "response::open", G_CALLBACK(open_picked), window, 0);
    g_signal_connect_swapped(list, "row-activated", G_CALLBACK(pick_row), dialog);
    gtk_window_present(GTK_WINDOW(dialog));
    gtk_widget_grab_focus(GTK_WIDGET(gtk_list_box_get_selected_row(list)));
}

/* Two windows must not save over each other. */
static gboolean present_if_open(PlWindow *asking, const char *path)
{
    PlWindow *open = pl_window_saving_to(path);
    if (!open)
        return FALSE;
    pl_window_show_gallery(asking, FALSE);
    pl_window_show_gallery(open, FALSE);
    gtk_window_present(GTK_WINDOW(open));
    return TRUE;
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
    const gboolean is_lesson = name && pl_is_lesson_name(name);
    if (!is_lesson && g_file_peek_path(file)) {
        open_path(window, g_file_peek_path(file));
        return;
    }
    g_autoptr(GError) error = NULL;
    PlLesson *lesson = is_lesson ? pl_lesson_read(file, &error) : NULL;
    g_autoptr(PlNet) net = NULL;
    if (lesson)
        net = pl_net_ref(((const PlLessonStep *)lesson->steps->pdata[0])->net);
    else if (!is_lesson)
        net = pl_library_read_net(file, &error);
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
    g_autofree char *folder =
        pl_window_document(window) ? pl_suggest_folder(pl_window_document(window)) : NULL;
    pl_choose_open(window, folder, open_if_chosen, window);
}
