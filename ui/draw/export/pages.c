#include "ui/draw/export/pages.h"

#include <cairo-pdf.h>

#include "ui/draw/scene/shapes.h"

#define MARGIN 72.0
#define FOOT 80.0
#define COLUMN_GAP 28.0
#define TITLE_COLUMN 168.0 /* a subtitle that fits stands beside a title this short */
#define ROW_PADDING 3.0
#define MAX_CELL_LINES 12
#define MAX_PAIRS_ACROSS 4

static const struct {
    double size;
    gboolean bold;
    double before, after;
    double follows; /* the height that must be left under it */
} types[] = {
    [PL_TYPE_TITLE] = {28, TRUE, 0, 4, 0},       [PL_TYPE_SECTION] = {19, TRUE, 28, 2, 90},
    [PL_TYPE_HEADING] = {13.5, TRUE, 12, 1, 84}, [PL_TYPE_BODY] = {13, FALSE, 5, 3, 0},
    [PL_TYPE_NOTE] = {11.5, FALSE, 2, 2, 0},     [PL_TYPE_FORMULA] = {14, FALSE, 6, 6, 0},
    [PL_TYPE_WARNING] = {13, FALSE, 5, 3, 0},    [PL_TYPE_FAULT] = {13, FALSE, 5, 3, 0},
    [PL_TYPE_FIGURE] = {18, TRUE, 0, 4, 0},
};

static PlColor color_of(PlType type)
{
    const PlTheme *theme = pl_theme(FALSE);
    if (type == PL_TYPE_WARNING || type == PL_TYPE_FAULT)
        return pl_theme_role_text(theme, type == PL_TYPE_FAULT ? PL_ROLE_FAULT : PL_ROLE_FOCUS);
    return type == PL_TYPE_NOTE ? theme->muted : theme->ink;
}

static PangoLayout *new_layout(PlType type, const char *text, double width)
{
    PangoLayout *layout = pl_text_layout(type == PL_TYPE_FORMULA ? PL_FONT_WEIGHT : PL_FONT_NOTE);
    g_autoptr(PangoFontDescription) font =
        pango_font_description_copy(pango_layout_get_font_description(layout));
    pango_font_description_set_absolute_size(font, types[type].size * PANGO_SCALE);
    pango_font_description_set_weight(font, types[type].bold ? PANGO_WEIGHT_BOLD : PANGO_WEIGHT_NORMAL);
    pango_layout_set_font_description(layout, font);
    pango_layout_set_width(layout, pango_units_from_double(width));
    pango_layout_set_text(layout, text ? text : "", -1);
    return layout;
}

/* Text that stays on one page, cut short when it is very long. */
static PangoLayout *new_cell(PlType type, const char *text, double width, PangoAlignment alignment)
{
    PangoLayout *layout = new_layout(type, text, width);
    pango_layout_set_alignment(layout, alignment);
    pango_layout_set_ellipsize(layout, PANGO_ELLIPSIZE_END);
    pango_layout_set_height(layout, pango_units_from_double(MAX_CELL_LINES * 1.4 * types[type].size));
    return layout;
}

static void show(const PlPages *pages, PangoLayout *layout, PlType type, PlPoint corner)
{
    pl_set_color(pages->cr, color_of(type), 1);
    cairo_move_to(pages->cr, corner.x, corner.y);
    pango_cairo_show_layout(pages->cr, layout);
    cairo_new_path(pages->cr);
}

static void rule(const PlPages *pages, double left, double width, PlColor color)
{
    pl_set_color(pages->cr, color, 1);
    cairo_rectangle(pages->cr, left, pages->y - 0.3, width, 0.6);
    cairo_fill(pages->cr);
}

double pl_pages_width(void)
{
    return PL_PAGE_SIZE.x - 2 * MARGIN;
}

static PlPoint page_size(gboolean turned)
{
    return turned ? (PlPoint){PL_PAGE_SIZE.y, PL_PAGE_SIZE.x} : PL_PAGE_SIZE;
}

PlPoint pl_pages_room(gboolean turned)
{
    return (PlPoint){page_size(turned).x - 2 * MARGIN, page_size(turned).y - MARGIN - FOOT};
}

static double bottom_of(const PlPages *pages)
{
    return page_size(pages->turned).y - FOOT;
}

static void open_page(PlPages *pages, gboolean turned)
{
    PlPoint size = page_size(turned);
    cairo_user_to_device_distance(pages->cr, &size.x, &size.y);
    cairo_pdf_surface_set_size(cairo_get_target(pages->cr), ceil(size.x), ceil(size.y));
    pages->turned = turned;

    const double width = pl_pages_room(turned).x;
    g_autofree char *number = g_strdup_printf("%u", ++pages->number);
    g_autoptr(PangoLayout) left = new_cell(PL_TYPE_NOTE, pages->footer, width - 40, PANGO_ALIGN_LEFT);
    g_autoptr(PangoLayout) right = new_cell(PL_TYPE_NOTE, number, width, PANGO_ALIGN_RIGHT);
    pango_layout_set_height(left, 0);
    show(pages, left, PL_TYPE_NOTE, (PlPoint){MARGIN, bottom_of(pages) + 24});
    show(pages, right, PL_TYPE_NOTE, (PlPoint){MARGIN, bottom_of(pages) + 24});
    pages->y = MARGIN;
}

PlPages pl_pages_start(cairo_t *cr, const char *footer, gboolean turned)
{
    PlPages pages = {.cr = cr, .footer = footer};
    open_page(&pages, turned);
    return pages;
}

void pl_pages_turn(PlPages *pages)
{
    cairo_show_page(pages->cr);
    open_page(pages, TRUE);
}

gboolean pl_pages_fits(const PlPages *pages, double height)
{
    return pages->y + height <= bottom_of(pages) || pages->y == MARGIN;
}

void pl_pages_flush(PlPages *pages)
{
    void (*set)(PlPages *) = pages->at_next_page;
    pages->at_next_page = NULL;
    if (set)
        set(pages);
}

void pl_pages_reserve(PlPages *pages, double height)
{
    while (!pl_pages_fits(pages, height)) {
        cairo_show_page(pages->cr);
        open_page(pages, FALSE);
        pl_pages_flush(pages);
    }
}

PlBox pl_pages_take(PlPages *pages, double height)
{
    pl_pages_reserve(pages, height);
    pages->y += height;
    return (PlBox){MARGIN, pages->y - height, MARGIN + pl_pages_width(), pages->y};
}

void pl_pages_text(PlPages *pages, PlType type, const char *text)
{
    pl_pages_styled_text(pages, type, text, NULL);
}

void pl_pages_styled_text(PlPages *pages, PlType type, const char *text, PangoAttrList *attributes)
{
    double indent = type == PL_TYPE_FORMULA ? 24 : 0, size = types[type].size;
    g_autoptr(PangoLayout) layout = new_layout(type, text, pl_pages_width() - indent);
    pango_layout_set_attributes(layout, attributes);
    int lines = pango_layout_get_line_count(layout);
    pl_pages_reserve(pages, types[type].before + MIN(lines, 4) * 1.4 * size + types[type].follows);
    pages->y += pages->y > MARGIN ? types[type].before : 0;
    for (const GSList *line = pango_layout_get_lines_readonly(layout); line; line = line->next) {
        PlBox box = pl_pages_take(pages, 1.4 * size);
        pl_set_color(pages->cr, color_of(type), 1);
        cairo_move_to(pages->cr, box.left + indent, box.top + size);
        pango_cairo_show_layout_line(pages->cr, line->data);
    }
    cairo_new_path(pages->cr);
    pages->y += types[type].after;
}

void pl_pages_row(PlPages *pages, const PlColor *swatch, const char *title, const char *subtitle,
                  const char *value)
{
    g_autoptr(PangoLayout) figure = new_cell(PL_TYPE_BODY, value, pl_pages_width() / 2, PANGO_ALIGN_RIGHT);
    double indent = swatch ? 20 : 0, width = pl_pages_width() - indent - pl_pango_size(figure).x - COLUMN_GAP;
    g_autoptr(PangoLayout) first = new_cell(PL_TYPE_BODY, title, width, PANGO_ALIGN_LEFT);
    g_autoptr(PangoLayout) second = new_cell(PL_TYPE_NOTE, subtitle, width, PANGO_ALIGN_LEFT);
    gboolean one_line = pl_pango_size(first).x + COLUMN_GAP / 2 < TITLE_COLUMN &&
                        TITLE_COLUMN + pl_pango_size(second).x < width;
    PlPoint offset = one_line ? (PlPoint){TITLE_COLUMN, 1.5} : (PlPoint){0, pl_pango_size(first).y};
    double height = fmax(pl_pango_size(first).y, subtitle ? offset.y + pl_pango_size(second).y : 0);
    PlBox box = pl_pages_take(pages, fmax(height, pl_pango_size(figure).y) + 2 * ROW_PADDING);
    double top = box.top + ROW_PADDING;
    if (swatch) {
        pl_trace_circle(pages->cr, (PlPoint){box.left + 6, top + 8}, 5.5);
        pl_set_color(pages->cr, *swatch, 1);
        cairo_fill(pages->cr);
    }
    show(pages, first, PL_TYPE_BODY, (PlPoint){box.left + indent, top});
    show(pages, second, PL_TYPE_NOTE, (PlPoint){box.left + indent + offset.x, top + offset.y});
    show(pages, figure, PL_TYPE_BODY, (PlPoint){box.left + pl_pages_width() / 2, top});
    rule(pages, MARGIN, pl_pages_width(), pl_theme(FALSE)->rule);
}

/* Each as wide as its widest cell, and all narrowed alike when they do not fit. Returns the table's width. */
static double size_columns(guint columns, char *const *cells, guint count, double *widths)
{
    double gaps = COLUMN_GAP * (columns - 1), total = 0;
    for (guint i = 0; i < count; i++) {
        g_autoptr(PangoLayout) layout = new_layout(PL_TYPE_BODY, cells[i], pl_pages_width() / 2);
        widths[i % columns] = fmax(widths[i % columns], pl_pango_size(layout).x + 2);
    }
    for (guint c = 0; c < columns; c++)
        total += widths[c];
    double scale = CLAMP((pl_pages_width() - gaps) / total, 0.1, 1);
    for (guint c = 0; c < columns; c++)
        widths[c] *= scale;
    return scale * total + gaps;
}

gboolean pl_pages_pairs(PlPages *pages, char *const *cells, guint count)
{
    double widths[2] = {0};
    const double needed = size_columns(2, cells, 2 * count, widths) + COLUMN_GAP;
    const guint columns = MIN((guint)((pl_pages_width() + COLUMN_GAP) / needed), MAX_PAIRS_ACROSS);
    if (columns < 2)
        return FALSE;
    const guint rows = (count + columns - 1) / columns;
    const double width = (pl_pages_width() + COLUMN_GAP) / columns - COLUMN_GAP;
    const double height = 1.3 * types[PL_TYPE_BODY].size + 2 * ROW_PADDING;
    for (guint row = 0; row < rows; row++) {
        const PlBox box = pl_pages_take(pages, height);
        double left = box.left;
        for (gsize i = row; i < count; i += rows) {
            g_autoptr(PangoLayout) name = new_cell(PL_TYPE_BODY, cells[2 * i], width, PANGO_ALIGN_LEFT);
            g_autoptr(PangoLayout) figure =
                new_cell(PL_TYPE_BODY, cells[2 * i + 1], width, PANGO_ALIGN_RIGHT);
            show(pages, name, PL_TYPE_BODY, (PlPoint){left, box.top + ROW_PADDING});
            show(pages, figure, PL_TYPE_BODY, (PlPoint){left, box.top + ROW_PADDING});
            rule(pages, left, width, pl_theme(FALSE)->rule);
            left += width + COLUMN_GAP;
        }
    }
    return TRUE;
}

typedef struct {
    guint columns;
    char *const *headings;
    const double *widths;
    double width;
} Table;

static void show_table_row(PlPages *pages, const Table *table, char *const *cells, guint count)
{
    PlType type = cells == table->headings ? PL_TYPE_NOTE : PL_TYPE_BODY;
    double left = MARGIN, height = 0;
    for (guint c = 0; c < count; c++) {
        g_autoptr(PangoLayout) layout =
            new_cell(type, cells[c], table->widths[c], c == 0 ? PANGO_ALIGN_LEFT : PANGO_ALIGN_RIGHT);
        show(pages, layout, type, (PlPoint){left, pages->y + ROW_PADDING});
        height = fmax(height, pl_pango_size(layout).y);
        left += table->widths[c] + COLUMN_GAP;
    }
    pages->y += height + 2 * ROW_PADDING;
    rule(pages, MARGIN, table->width, type == PL_TYPE_NOTE ? pl_theme(FALSE)->muted : pl_theme(FALSE)->rule);
}

void pl_pages_table(PlPages *pages, guint columns, char *const *cells, guint count)
{
    g_autofree double *widths = g_new0(double, columns);
    Table table = {columns, cells, widths, size_columns(columns, cells, count, widths)};
    pl_pages_reserve(pages, 80);
    pages->y += 6;
    for (guint i = columns, page = 0; i < count; i += columns) {
        pl_pages_reserve(pages, 24);
        if (page != pages->number)
            show_table_row(pages, &table, cells, columns);
        page = pages->number;
        show_table_row(pages, &table, cells + i, MIN(columns, count - i));
    }
    pages->y += 6;
}
