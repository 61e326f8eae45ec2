#include "ui/view/view.h"

#include <string.h>

#include "analysis/base/unconst.h"
#include "ui/view/prose.h"
#include <glib/gi18n.h>

#define MAX_ROWS_AS_TEXT 50

/* Formats the arguments after `format` into `text`. */
#define FORMAT_INTO(text, format)                                                                            \
    G_STMT_START                                                                                             \
    {                                                                                                        \
        va_list arguments;                                                                                   \
        va_start(arguments, format);                                                                         \
        (text) = g_strdup_vprintf(format, arguments);                                                        \
        va_end(arguments);                                                                                   \
    }                                                                                                        \
    G_STMT_END

void pl_list_row_clear(PlListRow *row)
{
    g_free(row->title);
    g_free(row->subtitle);
    g_free(row->value);
    g_free(row->button);
    g_clear_pointer(&row->highlight, pl_overlay_unref);
    pl_action_free(row->action);
    pl_action_free(row->button_action);
    *row = (PlListRow){0};
}

static void clear_block(gpointer data)
{
    PlBlock *block = data;
    g_free(block->text);
    g_free(block->key);
    g_free(block->value);
    g_clear_pointer(&block->names, g_array_unref);
    g_ptr_array_unref(block->cells);
    pl_action_free(block->action);
    if (block->free)
        block->free(block->data);
}

static void free_block(gpointer block)
{
    g_atomic_rc_box_release_full(block, clear_block);
}

PlView *pl_view_new(const PlNet *net, const PlSystem *system)
{
    PlView *view = g_atomic_rc_box_new(PlView);
    *view = (PlView){pl_net_ref(net), system ? pl_system_ref(system) : NULL, pl_overlay_new(),
                     g_ptr_array_new_with_free_func(free_block), FALSE};
    return view;
}

PlView *pl_view_copy(const PlView *view)
{
    PlView *copy = pl_view_new(view->net, view->system);
    pl_overlay_unref(copy->overlay);
    copy->overlay = pl_overlay_ref(view->overlay);
    copy->is_of_another_net = view->is_of_another_net;
    for (guint i = 0; i < view->blocks->len; i++)
        g_ptr_array_add(copy->blocks, g_atomic_rc_box_acquire(view->blocks->pdata[i]));
    return copy;
}

PlView *pl_view_ref(const PlView *view)
{
    return g_atomic_rc_box_acquire((PlView *)pl_unconst(view));
}

static void clear(gpointer data)
{
    PlView *view = data;
    g_ptr_array_unref(view->blocks);
    pl_overlay_unref(view->overlay);
    g_clear_pointer(&view->system, pl_system_unref);
    pl_net_unref(view->net);
}

void pl_view_unref(PlView *view)
{
    g_atomic_rc_box_release_full(view, clear);
}

static PlBlock *add_block(PlView *view, PlBlockKind kind, const char *text)
{
    PlBlock *block = g_atomic_rc_box_new0(PlBlock);
    block->kind = kind;
    block->text = g_strdup(text);
    block->cells = g_ptr_array_new_with_free_func(g_free);
    g_ptr_array_add(view->blocks, block);
    return block;
}

static PlBlock *last_block(const PlView *view)
{
    return view->blocks->len ? view->blocks->pdata[view->blocks->len - 1] : NULL;
}

void pl_view_text(PlView *view, PlTextStyle style, const char *format, ...)
{
    PlBlock *block = add_block(view, PL_BLOCK_TEXT, NULL);
    block->style = style;
    FORMAT_INTO(block->text, format);
    if (view->net && style != PL_TEXT_FORMULA)
        block->names = pl_names_in_prose(view->net, format, block->text);
}

void pl_view_figure(PlView *view, const char *label, PlQuality quality, const char *format, ...)
{
    PlBlock *block = add_block(view, PL_BLOCK_FIGURE, label);
    block->quality = quality;
    if (view->net && label)
        block->names = pl_names_in_prose(view->net, "%s", label);
    FORMAT_INTO(block->value, format);
}

static gboolean starts_with(const char *message, const char *name)
{
    return g_str_has_prefix(message, name) && strchr(" ,:", message[strlen(name)]);
}

static gboolean starts_with_name(const char *message, const PlNet *net)
{
    gboolean found = FALSE;
    for (guint i = 0; i < pl_net_n_nodes(net); i++)
        found |= starts_with(message, pl_net_node_at(net, i)->name);
    for (guint i = 0; i < pl_net_count(net, PL_PARAMETER); i++)
        found |= starts_with(message, pl_net_parameter_at(net, i)->name);
    return found;
}

/* Not "p1" or "x", which are names even when there is no net to ask. */
static gboolean starts_with_plain_word(const char *message)
{
    const char *end = message;
    while (g_unichar_islower(g_utf8_get_char(end)))
        end = g_utf8_next_char(end);
    const glong length = g_utf8_pointer_to_offset(message, end);
    return length > 0 && strchr(" ,:", *end) && (length > 1 || *message == 'a');
}

static char *capitalise(const char *text)
{
    if (!*text)
        return g_strdup("");
    GString *capitalised = g_string_new(g_utf8_next_char(text));
    return g_string_free(g_string_prepend_unichar(capitalised, g_unichar_totitle(g_utf8_get_char(text))),
                         FALSE);
}

char *pl_sentence_about(const PlNet *net, const char *message)
{
    g_autofree char *valid = g_utf8_make_valid(message, -1);
    g_autofree char *sentence = g_strconcat(valid, g_str_has_suffix(valid, ".") ? "" : ".", NULL);
    if (starts_with_plain_word(valid) && !(net && starts_with_name(valid, net)))
        return capitalise(sentence);
    return g_steal_pointer(&sentence);
}

char *pl_sentence(const char *message)
{
    return pl_sentence_about(NULL, message);
}

void pl_view_error(PlView *view, const GError *error)
{
    const gboolean is_mild = g_error_matches(error, PL_ERROR, PL_ERROR_NOT_APPLICABLE) ||
                             g_error_matches(error, PL_ERROR, PL_ERROR_LIMIT);
    g_autofree char *sentence = pl_sentence_about(view->net, error->message);
    pl_view_text(view, is_mild ? PL_TEXT_WARNING : PL_TEXT_FAULT, "%s", sentence);
    guint count;
    const PlId *culprits = pl_error_culprits(error, &count);
    gboolean is_drawn = FALSE;
    for (guint i = 0; i < count; i++)
        is_drawn |= pl_net_element(view->net, culprits[i]) && !pl_net_definition(view->net, culprits[i]);
    if (is_drawn) {
        pl_overlay_band(view->overlay, PL_ROLE_FAULT, culprits, count);
        pl_overlay_legend(view->overlay, PL_SWATCH_BAND, PL_ROLE_FAULT, _("The cause"));
    }
}

void pl_view_list(PlView *view, const char *name, guint count, PlRowFunc fill_row, gpointer data,
                  GDestroyNotify free)
{
    PlBlock *block = add_block(view, PL_BLOCK_LIST, name);
    block->count = count;
    block->fill_row = fill_row;
    block->data = data;
    block->free = free;
}

static void copy_ready_row(gpointer rows, guint index, PlListRow *row)
{
    const PlListRow *ready = &g_array_index((GArray *)rows, PlListRow, index);
    *row = *ready;
    row->title = g_strdup(ready->title);
    row->subtitle = g_strdup(ready->subtitle);
    row->value = g_strdup(ready->value);
    row->button = g_strdup(ready->button);
    row->highlight = ready->highlight ? pl_overlay_ref(ready->highlight) : NULL;
    row->action = pl_action_borrow(ready->action);
    row->button_action = pl_action_borrow(ready->button_action);
}

void pl_view_row(PlView *view, PlListRow row)
{
    const PlBlock *last = last_block(view);
    if (!last || last->fill_row != copy_ready_row) {
        GArray *rows = g_array_new(FALSE, FALSE, sizeof(PlListRow));
        g_array_set_clear_func(rows, (GDestroyNotify)pl_list_row_clear);
        pl_view_list(view, last && last->style == PL_TEXT_HEADING ? last->text : _("Results"), 0,
                     copy_ready_row, rows, (GDestroyNotify)g_array_unref);
    }
    PlBlock *list = last_block(view);
    list->count = g_array_append_val((GArray *)list->data, row)->len;
}

void pl_block_row(const PlBlock *list, guint index, PlListRow *row)
{
    *row = (PlListRow){0};
    list->fill_row(list->data, index, row);
}

void pl_view_table(PlView *view, const char *heading, ...)
{
    PlBlock *block = add_block(view, PL_BLOCK_TABLE, NULL);
    va_list headings;
    va_start(headings, heading);
    for (; heading; heading = va_arg(headings, const char *))
        g_ptr_array_add(block->cells, g_strdup(heading));
    va_end(headings);
    block->count = block->cells->len;
}

void pl_view_cell(PlView *view, const char *format, ...)
{
    char *cell;
    FORMAT_INTO(cell, format);
    g_ptr_array_add(last_block(view)->cells, cell);
}

void pl_view_table_rows(PlView *view, PlRowFunc fill_row, gpointer data, GDestroyNotify free)
{
    PlBlock *table = last_block(view);
    table->fill_row = fill_row;
    table->data = data;
    table->free = free;
}

void pl_view_picture(PlView *view, const char *name, double height, const PlPainter *painter, gpointer data)
{
    PlBlock *block = add_block(view, PL_BLOCK_PICTURE, name);
    block->number = height;
    block->painter = painter;
    block->data = data;
    block->free = painter->free;
}

void pl_view_button(PlView *view, const char *label, PlAction *action)
{
    add_block(view, PL_BLOCK_BUTTON, label)->action = action;
}

static PlBlock *add_control(PlView *view, PlBlockKind kind, const char *label, const char *key,
                            const char *value)
{
    PlBlock *block = add_block(view, kind, label);
    block->key = g_strdup(key);
    block->value = g_strdup(value ? value : "");
    return block;
}

void pl_view_choice(PlView *view, const char *label, const char *key, const char *value)
{
    add_control(view, PL_BLOCK_CHOICE, label, key, value);
}

void pl_view_option(PlView *view, const char *value, const char *label)
{
    g_ptr_array_add(last_block(view)->cells, g_strdup(value));
    g_ptr_array_add(last_block(view)->cells, g_strdup(label));
}

void pl_view_entry(PlView *view, const char *label, const char *key, const char *value)
{
    add_control(view, PL_BLOCK_ENTRY, label, key, value);
}

void pl_view_slider(PlView *view, const char *label, const char *key, guint least, guint most, guint value)
{
    g_autofree char *text = g_strdup_printf("%u", value);
    PlBlock *block = add_control(view, PL_BLOCK_SLIDER, label, key, text);
    block->least = least;
    block->most = most;
    block->number = value;
}

const char *pl_quality_name(PlQuality quality)
{
    switch (quality) {
    case PL_EXACT:
        return C_("quality", "exact");
    case PL_BOUND:
        return C_("quality", "bound");
    case PL_ESTIMATE:
        return C_("quality", "estimate");
    case PL_UNLABELLED:
        break;
    }
    return "";
}

/* Appends the parts that are there as one line. */
static void append_line(GString *out, const char *first, const char *second, const char *third)
{
    const char *parts[] = {first, second, third}, *gap = "";
    for (gsize i = 0; i < G_N_ELEMENTS(parts); i++) {
        if (parts[i] && *parts[i]) {
            g_string_append_printf(out, "%s%s", gap, parts[i]);
            gap = " | ";
        }
    }
    g_string_append_c(out, '\n');
}

char *pl_view_to_text(const PlView *view)
{
    GString *out = g_string_new(NULL);
    for (guint b = 0; b < view->blocks->len; b++) {
        const PlBlock *block = view->blocks->pdata[b];
        if (block->kind == PL_BLOCK_LIST) {
            for (guint i = 0; i < MIN(block->count, MAX_ROWS_AS_TEXT); i++) {
                g_auto(PlListRow) row = {0};
                pl_block_row(block, i, &row);
                append_line(out, row.title, row.subtitle, row.value);
            }
        } else if (block->kind == PL_BLOCK_TABLE) {
            for (guint i = 0; i < block->cells->len; i++)
                g_string_append_printf(out, "%s%s", (const char *)block->cells->pdata[i],
                                       (i + 1) % block->count ? " | " : "\n");
        } else {
            append_line(out, block->text, block->value,
                        block->kind == PL_BLOCK_FIGURE ? pl_quality_name(block->quality) : NULL);
        }
    }
    return g_string_free(out, FALSE);
}
