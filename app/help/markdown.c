#include "app/help/markdown.h"

#include <md4c.h>

#include "ui/widgets/panels/widgets.h"

#define INDENT 22 /* pixels for each level of a list */
#define PICTURE_WIDTH 640
#define SHORT_CELL 14 /* characters; a longer cell wraps */
#define FRAGMENT_KEY "fragment"

typedef struct {
    GtkBox *page;
    char *folder;
    PlLinkFunc follow;
    gpointer data;
    GString *markup, *plain; /* of the block being read */
    GArray *lists;           /* guint: the next number of each open list, or 0 for bullets */
    char *bullet;            /* of the item whose first paragraph is still to come */
    GtkGrid *table;
    int row, column;
    gboolean in_picture;
} Builder;

static GtkLabel *take_label(Builder *builder, const char *classes)
{
    GtkLabel *label = pl_label_new(NULL, classes);
    gtk_label_set_markup(label, builder->markup->str);
    g_signal_connect_swapped(label, "activate-link", G_CALLBACK(builder->follow), builder->data);
    g_string_truncate(builder->markup, 0);
    g_string_truncate(builder->plain, 0);
    return label;
}

static void end_paragraph(Builder *builder)
{
    if (builder->markup->len == 0)
        return;
    GtkBox *line = pl_append(builder->page, pl_row_new(0));
    if (builder->lists->len > 0) {
        g_autofree char *bullet = g_steal_pointer(&builder->bullet);
        pl_append(line,
                  g_object_new(GTK_TYPE_LABEL, "label", bullet, "xalign", 0.0, "yalign", 0.0, "width-request",
                               INDENT, "margin-start", INDENT * ((int)builder->lists->len - 1), NULL));
    }
    gtk_widget_set_hexpand(pl_append(line, take_label(builder, NULL)), TRUE);
}

/* As GitHub makes it, so that the same links work in both. */
static char *fragment_of(const char *heading)
{
    GString *fragment = g_string_new(NULL);
    for (const char *at = heading; *at; at = g_utf8_offset_to_pointer(at, 1)) {
        const gunichar letter = g_utf8_get_char(at);
        if (g_unichar_isalnum(letter) || letter == '-' || letter == '_' || letter == ' ')
            g_string_append_unichar(fragment, letter == ' ' ? '-' : g_unichar_tolower(letter));
    }
    return g_string_free(fragment, FALSE);
}

static void end_heading(Builder *builder, unsigned level)
{
    char *fragment = fragment_of(builder->plain->str);
    GtkLabel *label = take_label(builder, level == 1   ? "title-1"
                                          : level == 2 ? "title-3 section"
                                                       : "heading section");
    g_object_set_data_full(pl_append(builder->page, label), FRAGMENT_KEY, fragment, g_free);
}

static void end_code(Builder *builder)
{
    g_string_set_size(builder->markup, strlen(g_strchomp(builder->markup->str)));
    gtk_label_set_selectable(pl_append(builder->page, take_label(builder, "monospace formula")), TRUE);
}

static void end_cell(Builder *builder, gboolean is_heading)
{
    const gboolean wraps = g_utf8_strlen(builder->plain->str, -1) > SHORT_CELL;
    GtkLabel *label = take_label(builder, is_heading ? "heading" : NULL);
    g_object_set(label, "yalign", 0.0, "wrap", wraps, "width-chars", wraps ? SHORT_CELL : -1, NULL);
    gtk_grid_attach(builder->table, GTK_WIDGET(label), builder->column++, builder->row, 1, 1);
}

static void start_item(Builder *builder)
{
    guint *number = &g_array_index(builder->lists, guint, builder->lists->len - 1);
    g_free(builder->bullet);
    builder->bullet = *number ? g_strdup_printf("%u.", (*number)++) : g_strdup("•");
}

static int enter_block(MD_BLOCKTYPE type, void *detail, void *data)
{
    Builder *builder = data;
    end_paragraph(builder); /* an item of a tight list holds its text without a paragraph */
    if (type == MD_BLOCK_UL || type == MD_BLOCK_OL) {
        const guint first = type == MD_BLOCK_OL ? ((const MD_BLOCK_OL_DETAIL *)detail)->start : 0;
        g_array_append_val(builder->lists, first);
    } else if (type == MD_BLOCK_LI) {
        start_item(builder);
    } else if (type == MD_BLOCK_TABLE) {
        builder->table = pl_append(builder->page, gtk_grid_new());
        builder->row = builder->column = 0;
    }
    return 0;
}

static int leave_block(MD_BLOCKTYPE type, void *detail, void *data)
{
    Builder *builder = data;
    if (type == MD_BLOCK_H) {
        end_heading(builder, ((const MD_BLOCK_H_DETAIL *)detail)->level);
    } else if (type == MD_BLOCK_CODE) {
        end_code(builder);
    } else if (type == MD_BLOCK_TH || type == MD_BLOCK_TD) {
        end_cell(builder, type == MD_BLOCK_TH);
    } else if (type == MD_BLOCK_TR) {
        builder->row++;
        builder->column = 0;
    } else if (type == MD_BLOCK_UL || type == MD_BLOCK_OL) {
        g_array_set_size(builder->lists, builder->lists->len - 1);
    } else {
        end_paragraph(builder);
    }
    return 0;
}

static void add_picture(Builder *builder, const MD_ATTRIBUTE *source)
{
    g_autofree char *name = g_strndup(source->text, source->size);
    g_autofree char *path = g_canonicalize_filename(name, builder->folder);
    if (!g_resources_get_info(path, G_RESOURCE_LOOKUP_FLAGS_NONE, NULL, NULL, NULL))
        return;
    g_autoptr(GdkTexture) texture = gdk_texture_new_from_resource(path);
    const int height = PICTURE_WIDTH * gdk_texture_get_height(texture) / gdk_texture_get_width(texture);
    pl_append(builder->page, g_object_new(GTK_TYPE_PICTURE, "paintable", texture, "height-request", height,
                                          "alternative-text", builder->plain->str, NULL));
}

static const char *tag_of(MD_SPANTYPE type)
{
    return type == MD_SPAN_EM       ? "i"
           : type == MD_SPAN_STRONG ? "b"
           : type == MD_SPAN_CODE   ? "tt"
           : type == MD_SPAN_A      ? "a"
                                    : NULL;
}

static int enter_span(MD_SPANTYPE type, void *detail, void *data)
{
    Builder *builder = data;
    builder->in_picture |= type == MD_SPAN_IMG;
    if (builder->in_picture || !tag_of(type))
        return 0;
    if (type == MD_SPAN_A) {
        const MD_ATTRIBUTE *href = &((const MD_SPAN_A_DETAIL *)detail)->href;
        g_autofree char *target = g_markup_escape_text(href->text, href->size);
        g_string_append_printf(builder->markup, "<a href=\"%s\">", target);
    } else {
        g_string_append_printf(builder->markup, "<%s>", tag_of(type));
    }
    return 0;
}

static int leave_span(MD_SPANTYPE type, void *detail, void *data)
{
    Builder *builder = data;
    if (type == MD_SPAN_IMG) {
        add_picture(builder, &((const MD_SPAN_IMG_DETAIL *)detail)->src);
        g_string_truncate(builder->plain, 0);
        builder->in_picture = FALSE;
    } else if (!builder->in_picture && tag_of(type)) {
        g_string_append_printf(builder->markup, "</%s>", tag_of(type));
    }
    return 0;
}

static int add_text(MD_TEXTTYPE type, const MD_CHAR *text, MD_SIZE size, void *data)
{
    Builder *builder = data;
    g_autofree char *plain = type == MD_TEXT_SOFTBR ? g_strdup(" ") : g_strndup(text, size);
    g_autofree char *escaped = g_markup_escape_text(plain, -1);
    g_string_append(builder->plain, plain);
    if (!builder->in_picture)
        g_string_append(builder->markup, escaped);
    return 0;
}

GtkWidget *pl_markdown_new(const char *resource, PlLinkFunc follow, gpointer data)
{
    static const MD_PARSER parser = {.flags = MD_FLAG_TABLES | MD_FLAG_NOHTML,
                                     .enter_block = enter_block,
                                     .leave_block = leave_block,
                                     .enter_span = enter_span,
                                     .leave_span = leave_span,
                                     .text = add_text};
    g_autoptr(GBytes) bytes = g_resources_lookup_data(resource, G_RESOURCE_LOOKUP_FLAGS_NONE, NULL);
    if (!bytes)
        return NULL;
    g_autofree char *folder = g_path_get_dirname(resource);
    g_autoptr(GString) markup = g_string_new(NULL);
    g_autoptr(GString) plain = g_string_new(NULL);
    g_autoptr(GArray) lists = g_array_new(FALSE, FALSE, sizeof(guint));
    Builder builder = {.page = pl_column_new(10),
                       .folder = folder,
                       .follow = follow,
                       .data = data,
                       .markup = markup,
                       .plain = plain,
                       .lists = lists};
    md_parse(g_bytes_get_data(bytes, NULL), (MD_SIZE)g_bytes_get_size(bytes), &parser, &builder);
    g_free(builder.bullet);
    pl_add_classes(builder.page, "manual");
    return GTK_WIDGET(builder.page);
}

GtkWidget *pl_markdown_heading(GtkWidget *page, const char *fragment)
{
    GtkWidget *child = gtk_widget_get_first_child(page);
    while (child && g_strcmp0(g_object_get_data(G_OBJECT(child), FRAGMENT_KEY), fragment) != 0)
        child = gtk_widget_get_next_sibling(child);
    return child;
}
