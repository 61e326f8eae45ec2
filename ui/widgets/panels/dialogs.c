#include "ui/widgets/panels/dialogs.h"

#include <glib/gi18n.h>

#include "ui/widgets/panels/widgets.h"

#define LIST_WIDTH 420
#define MAX_CHILD_HEIGHT 320

static GtkWindow *window_of(gpointer widget)
{
    return widget ? GTK_WINDOW(gtk_widget_get_root(widget)) : NULL;
}

/* An answer may close the parent, which GTK still touches when it frees the dialog. */
static void keep_parent(GtkWindow *dialog)
{
    GtkWindow *parent = gtk_window_get_transient_for(dialog);
    if (parent)
        g_object_set_data_full(G_OBJECT(dialog), "parent", g_object_ref(parent), g_object_unref);
}

AdwMessageDialog *pl_dialog_new(gpointer parent, const char *heading, const char *body)
{
    GtkWidget *dialog = adw_message_dialog_new(window_of(parent), heading, body);
    gtk_window_set_title(GTK_WINDOW(dialog), heading);
    g_signal_connect(dialog, "response", G_CALLBACK(keep_parent), NULL);
    return ADW_MESSAGE_DIALOG(dialog);
}

static void present_message(AdwMessageDialog *dialog)
{
    adw_message_dialog_add_response(dialog, "close", _("_Close"));
    adw_message_dialog_set_default_response(dialog, "close");
    gtk_window_present(GTK_WINDOW(dialog));
}

void pl_show_error(gpointer parent, const char *heading, const char *path, const GError *error)
{
    g_autofree char *name = path ? g_filename_display_basename(path) : NULL;
    const guint line = pl_error_line(error);
    g_autofree char *body = NULL;
    if (!name)
        body = pl_sentence(error->message);
    else if (line)
        body = g_strdup_printf(_("“%s”, line %u: %s."), name, line, error->message);
    else
        body = g_strdup_printf(_("“%s”: %s."), name, error->message);
    g_autofree char *valid = g_utf8_make_valid(body, -1);
    present_message(pl_dialog_new(parent, heading, valid));
}

/* A dialog gives its child only the minimum height that it asks for. */
GtkWidget *pl_dialog_scroller_new(gpointer child, int width)
{
    GtkScrolledWindow *scroller = pl_scroller_new(child);
    int least_width, height;
    gtk_widget_measure(child, GTK_ORIENTATION_HORIZONTAL, -1, &least_width, NULL, NULL, NULL);
    gtk_widget_measure(child, GTK_ORIENTATION_VERTICAL, MAX(width, least_width), NULL, &height, NULL, NULL);
    const gboolean scrolls = height > MAX_CHILD_HEIGHT;
    g_object_set(scroller, "width-request", width, "height-request", MIN(height, MAX_CHILD_HEIGHT),
                 "vscrollbar-policy", scrolls ? GTK_POLICY_ALWAYS : GTK_POLICY_NEVER, "overlay-scrolling",
                 FALSE, "focusable", scrolls, NULL);
    return GTK_WIDGET(scroller);
}

void pl_show_list(gpointer parent, const char *heading, const GPtrArray *sentences)
{
    GtkBox *list = pl_column_new(8);
    for (guint i = 0; i < sentences->len; i++) {
        g_autofree char *sentence = pl_sentence(sentences->pdata[i]);
        pl_append(list, pl_label_new(sentence, NULL));
    }
    AdwMessageDialog *dialog = pl_dialog_new(parent, heading, NULL);
    adw_message_dialog_set_extra_child(dialog, pl_dialog_scroller_new(list, LIST_WIDTH));
    present_message(dialog);
}

typedef struct {
    GtkWindow *parent;
    const PlFileKind *kinds;
    PlPathFunc chosen;
    gpointer data;
    char *path;
    const PlFileOptions *options;
} Choice;

static void conclude(Choice *choice, gboolean accepted)
{
    choice->chosen(choice->data, accepted ? choice->path : NULL);
    g_object_unref(choice->parent);
    g_free(choice->path);
    g_free(choice);
}

static void answer_replacement(Choice *choice, const char *response)
{
    conclude(choice, g_str_equal(response, "replace"));
}

/* The chooser asked only about the name as it was typed. */
static void ask_to_replace(Choice *choice)
{
    g_autofree char *name = g_filename_display_basename(choice->path);
    g_autofree char *body = g_strdup_printf(_("“%s” exists already."), name);
    AdwMessageDialog *dialog = pl_dialog_new(choice->parent, _("Replace the File?"), body);
    adw_message_dialog_add_responses(dialog, "close", _("_Cancel"), "replace", _("_Replace"), NULL);
    adw_message_dialog_set_response_appearance(dialog, "replace", ADW_RESPONSE_DESTRUCTIVE);
    g_signal_connect_swapped(dialog, "response", G_CALLBACK(answer_replacement), choice);
    gtk_window_present(GTK_WINDOW(dialog));
}

gboolean pl_is_of_kinds(const char *name, const PlFileKind *kinds)
{
    const char *dot = strrchr(name, '.');
    for (; dot && kinds->label; kinds++)
        if (g_ascii_strcasecmp(dot, kinds->suffix) == 0)
            return TRUE;
    return FALSE;
}

static void respond(GtkFileChooser *chooser, int response, Choice *choice)
{
    g_autoptr(GFile) file = response == GTK_RESPONSE_ACCEPT ? gtk_file_chooser_get_file(chooser) : NULL;
    GtkFileFilter *filter = gtk_file_chooser_get_filter(chooser);
    const char *suffix = filter ? g_object_get_data(G_OBJECT(filter), "suffix") : NULL;
    g_autofree char *typed = file ? g_file_get_path(file) : NULL;
    const gboolean completes = typed && choice->kinds && !pl_is_of_kinds(typed, choice->kinds);
    choice->path =
        completes ? g_strconcat(typed, suffix ? suffix : choice->kinds->suffix, NULL) : g_strdup(typed);
    if (file && choice->options)
        choice->options->read(choice->data, chooser);
    g_object_unref(chooser);
    if (completes && g_file_test(choice->path, G_FILE_TEST_EXISTS))
        ask_to_replace(choice);
    else
        conclude(choice, TRUE);
}

static GtkFileFilter *add_filter(GtkFileChooser *chooser, const char *label)
{
    g_autoptr(GtkFileFilter) filter = gtk_file_filter_new();
    gtk_file_filter_set_name(filter, label);
    gtk_file_chooser_add_filter(chooser, filter);
    return filter;
}

static GtkFileChooser *chooser_new(gpointer parent, const char *title, const char *folder,
                                   GtkFileChooserAction action, Choice choice)
{
    choice.parent = g_object_ref(window_of(parent));
    GtkFileChooserNative *chooser = gtk_file_chooser_native_new(title, choice.parent, action, NULL, NULL);
    gtk_native_dialog_set_modal(GTK_NATIVE_DIALOG(chooser), TRUE);
    g_signal_connect(chooser, "response", G_CALLBACK(respond), g_memdup2(&choice, sizeof choice));
    g_autoptr(GFile) start =
        folder && g_file_test(folder, G_FILE_TEST_IS_DIR) ? g_file_new_for_path(folder) : NULL;
    if (start)
        gtk_file_chooser_set_current_folder(GTK_FILE_CHOOSER(chooser), start, NULL);
    return GTK_FILE_CHOOSER(chooser);
}

void pl_choose_open(gpointer parent, const char *folder, PlPathFunc chosen, gpointer data)
{
    static const char *const suffixes[] = {"pnml", "pnpro", "xml",   "net",   "xpn",       "andl",
                                           "pn",   "spn",   "spped", "spept", "spstochpn", "lesson"};
    GtkFileChooser *chooser = chooser_new(parent, _("Open"), folder, GTK_FILE_CHOOSER_ACTION_OPEN,
                                          (Choice){.chosen = chosen, .data = data});
    GtkFileFilter *nets = add_filter(chooser, _("Nets and lessons"));
    for (gsize i = 0; i < G_N_ELEMENTS(suffixes); i++)
        gtk_file_filter_add_suffix(nets, suffixes[i]);
    gtk_file_filter_add_pattern(add_filter(chooser, _("All files")), "*");
    gtk_native_dialog_show(GTK_NATIVE_DIALOG(chooser));
}

/* Keeps the suffix of the typed name in step with the chosen kind. */
static void follow_filter(GtkFileChooser *chooser)
{
    GtkFileFilter *filter = gtk_file_chooser_get_filter(chooser);
    g_autofree char *name = gtk_file_chooser_get_current_name(chooser);
    char *dot = name ? strrchr(name, '.') : NULL;
    if (filter && dot) {
        *dot = '\0';
        g_autofree char *renamed = g_strconcat(name, g_object_get_data(G_OBJECT(filter), "suffix"), NULL);
        gtk_file_chooser_set_current_name(chooser, renamed);
    }
}

void pl_choose_save(gpointer parent, const char *title, const char *folder, const char *name,
                    const PlFileKind *kinds, PlPathFunc chosen, gpointer data)
{
    pl_choose_save_with(parent, title, folder, name, kinds, NULL, chosen, data);
}

void pl_choose_save_with(gpointer parent, const char *title, const char *folder, const char *name,
                         const PlFileKind *kinds, const PlFileOptions *options, PlPathFunc chosen,
                         gpointer data)
{
    GtkFileChooser *chooser =
        chooser_new(parent, title, folder, GTK_FILE_CHOOSER_ACTION_SAVE,
                    (Choice){.kinds = kinds, .chosen = chosen, .data = data, .options = options});
    if (options)
        options->offer(data, chooser);
    for (const PlFileKind *kind = kinds; kind && kind->label; kind++) {
        GtkFileFilter *filter = add_filter(chooser, _(kind->label));
        gtk_file_filter_add_suffix(filter, kind->suffix + 1);
        g_object_set_data_full(G_OBJECT(filter), "suffix", g_strdup(kind->suffix), g_free);
    }
    g_autofree char *full_name = g_strconcat(name, kinds ? kinds->suffix : NULL, NULL);
    gtk_file_chooser_set_current_name(chooser, g_strdelimit(full_name, "/", '-'));
    gtk_native_dialog_show(GTK_NATIVE_DIALOG(chooser));
    g_signal_connect(chooser, "notify::filter", G_CALLBACK(follow_filter), NULL);
}
