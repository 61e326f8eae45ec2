#include "ui/teaching/report.h"

#include "analysis/base/text.h"
#include "analysis/base/unconst.h"
#include "analysis/study/budgets.h"
#include "ui/draw/export/export.h"
#include "ui/draw/export/page-figure.h"
#include "ui/draw/scene/scene.h"
#include "ui/lenses/batch.h"
#include "ui/view/prose.h"
#include <glib/gi18n.h>

#define MAX_ROWS 40
#define MIN_ROWS_IN_COLUMNS 6
#define MAX_TABS 4
#define MAX_PICTURE_HEIGHT 480.0
#define PICTURE_WIDTH 440.0
#define PANEL_WIDTH 320.0
#define SPACE 10.0

typedef struct {
    const PlLens *lens; /* NULL for a further tab of the lens before */
    PlView *view;
    gboolean only_overlay; /* the lens's tabs change the picture of the net, and no text */
} Section;

typedef struct {
    const PlLensCall *call;
    const char *title;
    const PlNet *bare; /* without its notes, which are printed as text */
    const GArray *sections;
} Report;

static void print_definitions(PlPages *pages, const PlNet *net, PlKind kind, const char *heading)
{
    if (pl_net_count(net, kind) > 0)
        pl_pages_text(pages, PL_TYPE_HEADING, heading);
    for (guint i = 0; i < pl_net_count(net, kind); i++) {
        const PlDefinition *definition = pl_net_definition(net, pl_net_at(net, kind, i)->id);
        g_autofree char *line = g_strdup_printf("%s = %s", definition->name,
                                                definition->expression ? definition->expression : "?");
        pl_pages_text(pages, PL_TYPE_BODY, line);
    }
}

static void print_front(PlPages *pages, const Report *report, const char *title, const PlPageFigure *figure)
{
    const PlNet *net = report->call->net;
    g_autofree char *size = g_strdup_printf(
        _("Places: %s · Transitions: %s · Arcs: %s"), pl_count(pl_net_count(net, PL_PLACE)).text,
        pl_count(pl_net_count(net, PL_TRANSITION)).text, pl_count(pl_net_count(net, PL_ARC)).text);
    pl_pages_text(pages, PL_TYPE_TITLE, title);
    pl_pages_text(pages, PL_TYPE_NOTE, size);
    pl_pages_figure(pages, figure);
    for (guint i = 0; i < pl_net_count(net, PL_NOTE); i++)
        pl_pages_text(pages, PL_TYPE_BODY, pl_net_note_at(net, i)->text);
    print_definitions(pages, net, PL_PARAMETER, _("Parameters"));
    print_definitions(pages, net, PL_MEASURE, _("Measures"));
}

static void print_figure(PlPages *pages, const PlBlock *block)
{
    const char *quality = pl_quality_name(block->quality);
    g_autofree char *label =
        *quality ? g_strdup_printf("%s (%s)", block->text, quality) : g_strdup(block->text);
    pl_pages_reserve(pages, 60);
    pl_pages_take(pages, SPACE / 2);
    pl_pages_text(pages, PL_TYPE_NOTE, label);
    pl_pages_text(pages, PL_TYPE_FIGURE, block->value);
}

/* Prints a long list of mere names and figures in columns. FALSE for any other. */
static gboolean print_in_columns(PlPages *pages, const PlBlock *list, guint count)
{
    g_autoptr(GPtrArray) cells = g_ptr_array_new_with_free_func(g_free);
    for (guint i = 0; i < count; i++) {
        g_auto(PlListRow) row = {0};
        pl_block_row(list, i, &row);
        if (row.subtitle || row.has_swatch || !row.value)
            return FALSE;
        g_ptr_array_add(cells, g_steal_pointer(&row.title));
        g_ptr_array_add(cells, g_steal_pointer(&row.value));
    }
    return count >= MIN_ROWS_IN_COLUMNS && pl_pages_pairs(pages, (char *const *)cells->pdata, count);
}

static void print_list(PlPages *pages, const PlBlock *list)
{
    const guint count = MIN(list->count, MAX_ROWS);
    const gboolean is_in_columns = print_in_columns(pages, list, count);
    for (guint i = 0; !is_in_columns && i < count; i++) {
        g_auto(PlListRow) row = {0};
        pl_block_row(list, i, &row);
        PlColor swatch = pl_theme_role(pl_theme(FALSE), row.role);
        pl_pages_row(pages, row.has_swatch ? &swatch : NULL, row.title, row.subtitle, row.value);
    }
    if (list->count > MAX_ROWS) {
        g_autofree char *rest =
            g_strdup_printf(ngettext("And %s more.", "And %s more.", list->count - MAX_ROWS),
                            pl_count(list->count - MAX_ROWS).text);
        pl_pages_text(pages, PL_TYPE_NOTE, rest);
    }
    pl_pages_take(pages, SPACE / 2);
}

static double picture_height(const PlBlock *block)
{
    return fmin(block->number * PICTURE_WIDTH / PANEL_WIDTH, MAX_PICTURE_HEIGHT);
}

static void print_picture(PlPages *pages, const PlBlock *block)
{
    double height = picture_height(block);
    PlBox box = pl_pages_take(pages, height + 2 * SPACE);
    cairo_save(pages->cr);
    cairo_translate(pages->cr, pl_box_centre(box).x - PICTURE_WIDTH / 2, box.top + SPACE);
    block->painter->paint(block->data, pages->cr, PICTURE_WIDTH, height, pl_theme(FALSE));
    cairo_restore(pages->cr);
}

/* Controls have no use on paper. */
static gboolean is_printed(const PlBlock *block)
{
    if (block->kind == PL_BLOCK_TEXT)
        return block->style != PL_TEXT_HINT;
    if (block->kind == PL_BLOCK_LIST)
        return block->count > 0;
    return block->kind == PL_BLOCK_FIGURE || block->kind == PL_BLOCK_TABLE || block->kind == PL_BLOCK_PICTURE;
}

static void print_block(PlPages *pages, const PlBlock *block)
{
    static const PlType types[] = {
        [PL_TEXT_BODY] = PL_TYPE_BODY,       [PL_TEXT_HEADING] = PL_TYPE_HEADING,
        [PL_TEXT_NOTE] = PL_TYPE_NOTE,       [PL_TEXT_FORMULA] = PL_TYPE_FORMULA,
        [PL_TEXT_WARNING] = PL_TYPE_WARNING, [PL_TEXT_FAULT] = PL_TYPE_FAULT,
    };
    g_autoptr(PangoAttrList) names = pl_names_in_italics(block->names);
    if (block->kind == PL_BLOCK_TEXT)
        pl_pages_styled_text(pages, types[block->style], block->text, names);
    else if (block->kind == PL_BLOCK_FIGURE)
        print_figure(pages, block);
    else if (block->kind == PL_BLOCK_LIST)
        print_list(pages, block);
    else if (block->kind == PL_BLOCK_TABLE)
        pl_pages_table(pages, block->count, (char *const *)block->cells->pdata, block->cells->len);
    else if (block->kind == PL_BLOCK_PICTURE)
        print_picture(pages, block);
}

static void print_opening(PlPages *pages, const PlLens *lens, const PlPageFigure *figure)
{
    pl_pages_prepare(pages, figure);
    pl_pages_text(pages, PL_TYPE_SECTION, lens->title);
    pl_pages_text(pages, PL_TYPE_NOTE, lens->about);
    pl_pages_float(pages, figure);
}

/* The view's row of tabs, or NULL. */
static const PlBlock *find_tabs(const PlView *view)
{
    for (guint i = 0; i < view->blocks->len; i++) {
        const PlBlock *block = view->blocks->pdata[i];
        if (block->kind == PL_BLOCK_CHOICE && !block->text && block->cells &&
            block->cells->len <= 2 * MAX_TABS)
            return block;
    }
    return NULL;
}

static void print_tab_name(PlPages *pages, const PlBlock *tabs)
{
    for (guint i = 0; i < tabs->cells->len; i += 2)
        if (g_strcmp0(tabs->cells->pdata[i], tabs->value) == 0)
            pl_pages_text(pages, PL_TYPE_HEADING, tabs->cells->pdata[i + 1]);
}

/* A picture stays on the page of the heading or the row that names it. */
static void keep_with_picture(PlPages *pages, const GPtrArray *blocks, guint index)
{
    const PlBlock *block = blocks->pdata[index],
                  *next = index + 1 < blocks->len ? blocks->pdata[index + 1] : NULL;
    if (next && next->kind == PL_BLOCK_PICTURE && block->kind != PL_BLOCK_PICTURE && block->count <= 1)
        pl_pages_reserve(pages, picture_height(next) + 7 * SPACE);
}

/* A tab that changes only the badges gives their figures, which spares a second picture. */
static void print_badges(PlPages *pages, const PlView *view, const PlBlock *tabs)
{
    const PlOverlay *overlay = view->overlay;
    g_autoptr(PlView) list = pl_view_new(view->net, NULL);
    for (guint i = 0; i < overlay->badges->len; i++) {
        const PlTag *badge = &g_array_index(overlay->badges, PlTag, i);
        const PlNode *node = pl_net_node(view->net, badge->id);
        if (node)
            pl_view_row(list, (PlListRow){.title = g_strdup(node->name), .value = g_strdup(badge->text)});
    }
    if (list->blocks->len == 0)
        return;
    print_tab_name(pages, tabs);
    for (guint i = 0; i < overlay->legend->len; i++)
        if (g_array_index(overlay->legend, PlLegendEntry, i).swatch == PL_SWATCH_BADGE)
            pl_pages_text(pages, PL_TYPE_NOTE, g_array_index(overlay->legend, PlLegendEntry, i).text);
    print_list(pages, list->blocks->pdata[0]);
}

/* What stands above the tabs is the same for all of them, and is printed once. A tab with nothing to print is
 * not named either. */
static void print_section(PlPages *pages, const Section *section)
{
    const GPtrArray *blocks = section->view->blocks;
    const PlBlock *tabs = find_tabs(section->view), *unnamed = NULL;
    gboolean is_new = section->lens != NULL;
    if (!is_new && section->only_overlay) {
        if (tabs)
            print_badges(pages, section->view, tabs);
        return;
    }
    for (guint i = 0; i < blocks->len; i++) {
        if (blocks->pdata[i] == tabs) {
            is_new = TRUE;
            unnamed = section->only_overlay ? NULL : tabs;
            keep_with_picture(pages, blocks, i);
        }
        if (!is_new || !is_printed(blocks->pdata[i]))
            continue;
        keep_with_picture(pages, blocks, i);
        if (unnamed)
            print_tab_name(pages, unnamed);
        unnamed = NULL;
        print_block(pages, blocks->pdata[i]);
    }
}

static void print_report(cairo_t *cr, gconstpointer data)
{
    const Report *report = data;
    const char *title = report->title;
    g_autofree char *footer = g_strdup_printf("%s · PetriLens %s", title, PL_VERSION);
    const PlPageFigure figure = pl_page_figure(report->bare, NULL);
    PlPages pages = pl_pages_start(cr, footer, figure.turned);
    print_front(&pages, report, title, &figure);
    PlPageFigure under_lens = {0};
    for (guint i = 0; i < report->sections->len; i++) {
        const Section *section = &g_array_index(report->sections, Section, i);
        if (section->lens) {
            pl_pages_flush(&pages);
            under_lens = pl_view_marks_net(section->view)
                             ? pl_page_figure(report->bare, section->view->overlay)
                             : (PlPageFigure){0};
            print_opening(&pages, section->lens, &under_lens);
        }
        print_section(&pages, section);
    }
    pl_pages_flush(&pages);
}

static GPtrArray *choose_lenses(const PlLens *const *lenses)
{
    static const char *const usual[] = {"classes",   "slowest",    "throughput", "liveness",
                                        "semiflows", "components", "steady"};
    GPtrArray *chosen = g_ptr_array_new();
    for (guint i = 0; lenses && lenses[i]; i++)
        g_ptr_array_add(chosen, pl_unconst(lenses[i]));
    for (gsize i = 0; !lenses && i < G_N_ELEMENTS(usual); i++)
        if (pl_lens_find(usual[i]))
            g_ptr_array_add(chosen, pl_unconst(pl_lens_find(usual[i])));
    return chosen;
}

static void clear_section(gpointer data)
{
    pl_view_unref(((Section *)data)->view);
}

/* What a view prints, with the first rows of its lists. */
static char *printed_text(const PlView *view)
{
    g_autoptr(GPtrArray) blocks = g_ptr_array_new();
    for (guint i = 0; i < view->blocks->len; i++)
        if (is_printed(view->blocks->pdata[i]))
            g_ptr_array_add(blocks, view->blocks->pdata[i]);
    return pl_view_to_text(&(PlView){.blocks = blocks});
}

static gboolean say_the_same(const PlView *a, const PlView *b)
{
    g_autofree char *one = printed_text(a), *other = printed_text(b);
    for (guint i = 0; i < b->blocks->len; i++)
        if (((const PlBlock *)b->blocks->pdata[i])->kind == PL_BLOCK_PICTURE)
            return FALSE;
    return g_str_equal(one, other);
}

/* One for the lens as it opens, and one for each of its other tabs. */
static gboolean add_sections(GArray *sections, const PlLens *lens, const PlLensCall *call, GError **error)
{
    Section first = {.lens = lens, .view = pl_lens_run_batch(lens, call, error)};
    if (!first.view)
        return FALSE;
    g_array_append_val(sections, first);
    const guint opening = sections->len - 1;
    const PlBlock *tabs = find_tabs(first.view);
    for (guint i = 0; tabs && i < tabs->cells->len; i += 2) {
        if (g_strcmp0(tabs->cells->pdata[i], tabs->value) == 0)
            continue;
        g_autoptr(GHashTable) settings = pl_settings_with(call->settings, tabs->key, tabs->cells->pdata[i]);
        PlLensCall on_tab = *call;
        on_tab.settings = settings;
        Section tab = {.view = pl_lens_run_batch(lens, &on_tab, error)};
        if (!tab.view)
            return FALSE;
        tab.only_overlay = say_the_same(first.view, tab.view);
        g_array_index(sections, Section, opening).only_overlay |= tab.only_overlay;
        g_array_append_val(sections, tab);
    }
    return TRUE;
}

static char *title_of(const PlNet *net, const char *source)
{
    if (*pl_net_name(net) || !source)
        return g_strdup(*pl_net_name(net) ? pl_net_name(net) : _("Untitled net"));
    char *title = g_filename_display_basename(source), *dot = strrchr(title, '.');
    if (dot && dot > title)
        *dot = '\0';
    return title;
}

GBytes *pl_report(const PlLensCall *call, const char *source, const PlLens *const *lenses, GError **error)
{
    PlJob job = *call->job;
    if (job.limits.max_states == pl_job_default().limits.max_states)
        job.limits.max_states = PL_BUDGET_REPORT_STATES;
    PlLensCall limited = *call;
    limited.job = &job;
    limited.on_paper = TRUE;

    g_autoptr(GPtrArray) chosen = choose_lenses(lenses);
    g_autoptr(GArray) sections = g_array_new(FALSE, FALSE, sizeof(Section));
    g_array_set_clear_func(sections, clear_section);
    for (guint i = 0; i < chosen->len; i++)
        if (!add_sections(sections, chosen->pdata[i], &limited, error))
            return NULL;
    g_autofree char *title = title_of(call->net, source);
    g_autoptr(PlNet) bare = pl_net_without_notes(call->net);
    return pl_export_picture(PL_FIGURE_PDF, PL_PAGE_SIZE, pl_theme(FALSE), print_report,
                             &(Report){call, title, bare, sections}, error);
}
