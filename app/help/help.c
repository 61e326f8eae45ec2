#include "app/help/help.h"

#include <glib/gi18n.h>

#include "app/help/markdown.h"
#include "ui/teaching/library.h"

#define DOCS PL_RESOURCES "/docs"
#define HELP_KEY "help"
#define PAGE_KEY "page"
#define CONTENTS_WIDTH 230
#define TEXT_WIDTH 820

typedef struct {
    GtkWindow *window;
    GtkListBox *contents;
    GtkScrolledWindow *scroller;
    GtkWidget *back;
    GPtrArray *history; /* char *: resources, each perhaps with a fragment; the last is shown */
    char *link;         /* to be visited by `idle` */
    guint idle;
} Help;

/* A lens that is not listed opens the table of all lenses. */
static const char *const lens_pages[][2] = {
    {"slowest", "guide/bottleneck.md"},
    {"sensitivity", "guide/bottleneck.md"},
    {"steady", "guide/results.md#the-results-lens"},
    {"simulation", "guide/results.md#the-results-lens"},
    {"transient", "guide/results.md"},
    {"passage", "guide/response-times.md"},
    {"throughput", "reference/bounds.md"},
    {"decomposition", "guide/large-nets.md"},
    {"sweep", "guide/what-if.md"},
    {"compare", "guide/what-if.md"},
    {"optimise", "guide/what-if.md"},
    {"liveness", "guide/checking.md"},
    {"states", "guide/checking.md"},
    {"siphons", "guide/checking.md"},
    {"semiflows", "reference/structure.md"},
    {"components", "reference/structure.md"},
    {"classes", "reference/structure.md"},
};

static const char *page_for(PlWindow *window)
{
    if (pl_window_shows_gallery(window))
        return "guide/tutorial.md";
    PlWorkspace *workspace = pl_window_workspace(window);
    if (pl_workspace_is_playing(workspace))
        return "reference/simulation.md#the-token-game";
    if (pl_net_n_nodes(pl_document_net(pl_window_document(window))) == 0)
        return "guide/drawing.md";
    for (gsize i = 0; i < G_N_ELEMENTS(lens_pages); i++)
        if (g_str_equal(lens_pages[i][0], pl_scheduler_lens(pl_workspace_scheduler(workspace))->id))
            return lens_pages[i][1];
    return "guide/lenses.md";
}

/* A heading has no position until its page has been laid out. */
static gboolean scroll_to_heading(GtkWidget *heading, GdkFrameClock *clock G_GNUC_UNUSED, gpointer scroller)
{
    graphene_rect_t bounds;
    if (gtk_widget_get_height(heading) == 0)
        return G_SOURCE_CONTINUE;
    if (gtk_widget_compute_bounds(heading, gtk_widget_get_parent(heading), &bounds))
        gtk_adjustment_set_value(gtk_scrolled_window_get_vadjustment(scroller), bounds.origin.y);
    return G_SOURCE_REMOVE;
}

static void mark_in_contents(Help *help, const char *resource)
{
    gtk_list_box_unselect_all(help->contents);
    GtkListBoxRow *row;
    for (int i = 0; (row = gtk_list_box_get_row_at_index(help->contents, i)); i++)
        if (g_strcmp0(g_object_get_data(G_OBJECT(row), PAGE_KEY), resource) == 0)
            gtk_list_box_select_row(help->contents, row);
}

static gboolean follow_link(gpointer data, const char *target);

static void visit(Help *help, const char *address)
{
    g_auto(GStrv) parts = g_strsplit(address, "#", 2);
    GtkWidget *page = pl_markdown_new(parts[0], follow_link, help);
    if (!page)
        return;
    g_ptr_array_add(help->history, g_strdup(address));
    gtk_widget_set_sensitive(help->back, help->history->len > 1);
    gtk_window_set_focus(help->window, GTK_WIDGET(help->scroller));
    gtk_scrolled_window_set_child(help->scroller,
                                  g_object_new(ADW_TYPE_CLAMP, "child", page, "maximum-size", TEXT_WIDTH,
                                               "tightening-threshold", TEXT_WIDTH, NULL));
    gtk_adjustment_set_value(gtk_scrolled_window_get_vadjustment(help->scroller), 0);
    mark_in_contents(help, parts[0]);
    GtkWidget *heading = parts[1] ? pl_markdown_heading(page, parts[1]) : NULL;
    if (heading)
        gtk_widget_add_tick_callback(heading, scroll_to_heading, help->scroller, NULL);
}

static gboolean visit_link(gpointer data)
{
    Help *help = data;
    help->idle = 0;
    visit(help, help->link);
    return G_SOURCE_REMOVE;
}

static gboolean follow_link(gpointer data, const char *target)
{
    Help *help = data;
    if (g_uri_peek_scheme(target))
        return FALSE;
    const char *current = help->history->pdata[help->history->len - 1];
    g_autofree char *resource = g_strndup(current, strcspn(current, "#"));
    g_autofree char *folder = g_path_get_dirname(resource);
    g_autofree char *address =
        *target == '#' ? g_strconcat(resource, target, NULL) : g_canonicalize_filename(target, folder);
    /* The label is still handling the click, so its page must last until that is over. */
    g_free(help->link);
    help->link = g_steal_pointer(&address);
    if (!help->idle)
        help->idle = g_idle_add(visit_link, help);
    return TRUE;
}

static void go_back(Help *help)
{
    g_ptr_array_remove_index(help->history, help->history->len - 1);
    g_autofree char *address = g_ptr_array_steal_index(help->history, help->history->len - 1);
    visit(help, address);
}

static void open_row(Help *help, GObject *row)
{
    visit(help, g_object_get_data(row, PAGE_KEY));
}

static void add_heading(Help *help, const char *title)
{
    gtk_list_box_append(help->contents,
                        g_object_new(GTK_TYPE_LIST_BOX_ROW, "child", pl_line_new(title, "heading muted"),
                                     "activatable", FALSE, "selectable", FALSE, "focusable", FALSE, NULL));
}

/* The pages of a folder, under the titles and in the order of the README's tables. */
static void add_contents(Help *help, const char *folder)
{
    g_autoptr(GBytes) readme =
        g_resources_lookup_data(PL_RESOURCES "/README.md", G_RESOURCE_LOOKUP_FLAGS_NONE, NULL);
    g_autofree char *pattern = g_strdup_printf("\\| \\[([^]]+)\\]\\(docs(/%s/[^)#]+)\\) \\|", folder);
    g_autoptr(GRegex) link = g_regex_new(pattern, 0, 0, NULL);
    g_autoptr(GMatchInfo) match = NULL;
    for (g_regex_match(link, g_bytes_get_data(readme, NULL), 0, &match); g_match_info_matches(match);
         g_match_info_next(match, NULL)) {
        g_autofree char *title = g_match_info_fetch(match, 1), *path = g_match_info_fetch(match, 2);
        GtkWidget *row = g_object_new(GTK_TYPE_LIST_BOX_ROW, "child", pl_label_new(title, NULL), NULL);
        g_object_set_data_full(G_OBJECT(row), PAGE_KEY, g_strconcat(DOCS, path, NULL), g_free);
        gtk_list_box_append(help->contents, row);
    }
}

static GtkWidget *contents_new(Help *help)
{
    help->contents = GTK_LIST_BOX(gtk_list_box_new());
    pl_add_classes(help->contents, "navigation-sidebar contents");
    pl_set_accessible_name(help->contents, _("Contents"));
    add_heading(help, _("Guide"));
    add_contents(help, "guide");
    add_heading(help, _("Reference"));
    add_contents(help, "reference");
    g_signal_connect_swapped(help->contents, "row-activated", G_CALLBACK(open_row), help);
    GtkWidget *scroller = GTK_WIDGET(pl_scroller_new(help->contents));
    g_object_set(scroller, "width-request", CONTENTS_WIDTH, "hexpand", FALSE, NULL);
    return scroller;
}

static void free_help(gpointer data)
{
    Help *help = data;
    g_clear_handle_id(&help->idle, g_source_remove);
    g_free(help->link);
    gtk_window_destroy(help->window);
    g_object_unref(help->window);
    g_ptr_array_unref(help->history);
    g_free(help);
}

static Help *help_new(PlWindow *parent)
{
    Help *help = g_new0(Help, 1);
    help->history = g_ptr_array_new_with_free_func(g_free);
    GtkBox *content = pl_column_new(0);
    help->back = pl_icon_button_new("go-previous-symbolic", _("Back"));
    g_signal_connect_swapped(help->back, "clicked", G_CALLBACK(go_back), help);
    adw_header_bar_pack_start(pl_append(content, adw_header_bar_new()), help->back);
    GtkBox *panes = pl_append(content, pl_row_new(0));
    pl_append(panes, contents_new(help));
    pl_append(panes, gtk_separator_new(GTK_ORIENTATION_VERTICAL));
    help->scroller =
        pl_append(panes, g_object_new(GTK_TYPE_SCROLLED_WINDOW, "hexpand", TRUE, "vexpand", TRUE, NULL));
    pl_add_classes(help->scroller, "view");
    help->window =
        g_object_ref(g_object_new(ADW_TYPE_WINDOW, "title", _("PetriLens Help"), "content", content,
                                  "transient-for", parent, "destroy-with-parent", TRUE, "hide-on-close", TRUE,
                                  "default-width", 1040, "default-height", 640, NULL));
    pl_on_escape(help->window, "window.close");
    return help;
}

void pl_show_help(PlWindow *window)
{
    Help *help = g_object_get_data(G_OBJECT(window), HELP_KEY);
    if (!help)
        g_object_set_data_full(G_OBJECT(window), HELP_KEY, help = help_new(window), free_help);
    g_autofree char *address = g_build_path("/", DOCS, page_for(window), NULL);
    visit(help, address);
    gtk_window_present(help->window);
}
