#include "ui/draw/typeset.h"

#include <string.h>

#include "ui/draw/caption.h"

#define SERIF "P052, Palatino, serif"
#define SIMPLE_LETTERS 0x400 /* below this code point a text is as wide as its letters, kerning apart */
#define MAX_CACHED 4096
#define LINE_HEIGHT 1.15 /* these three are fractions of the size */
#define BASELINE 0.91
#define SUBSCRIPT_DROP 0.2
#define WIDEST_NOTE 4000.0

static const struct {
    const char *family;
    double size;
    PangoWeight weight;
    PangoStyle style;
} fonts[PL_N_FONTS] = {
    [PL_FONT_NAME] = {SERIF, 15, PANGO_WEIGHT_NORMAL, PANGO_STYLE_ITALIC},
    [PL_FONT_SUBSCRIPT] = {SERIF, 11, PANGO_WEIGHT_NORMAL, PANGO_STYLE_NORMAL},
    [PL_FONT_DETAIL] = {PL_SANS, 10.5, PANGO_WEIGHT_NORMAL, PANGO_STYLE_NORMAL},
    [PL_FONT_WEIGHT] = {SERIF, 13, PANGO_WEIGHT_NORMAL, PANGO_STYLE_NORMAL},
    [PL_FONT_TOKENS] = {SERIF, 16, PANGO_WEIGHT_BOLD, PANGO_STYLE_NORMAL},
    [PL_FONT_BADGE] = {PL_SANS, 11, PANGO_WEIGHT_BOLD, PANGO_STYLE_NORMAL},
    [PL_FONT_TITLE] = {PL_SANS, 13, PANGO_WEIGHT_BOLD, PANGO_STYLE_NORMAL},
    [PL_FONT_NOTE] = {PL_SANS, 12, PANGO_WEIGHT_NORMAL, PANGO_STYLE_NORMAL},
};

typedef struct {
    PangoContext *context;
    GHashTable *runs[PL_N_FONTS]; /* text -> PangoLayout */
    GHashTable *notes;
    double advances[PL_N_FONTS][SIMPLE_LETTERS]; /* 0 until measured */
} Cache;

static void free_cache(gpointer data)
{
    Cache *cache = data;
    for (guint font = 0; font < PL_N_FONTS; font++)
        g_hash_table_unref(cache->runs[font]);
    g_hash_table_unref(cache->notes);
    g_object_unref(cache->context);
    g_free(cache);
}

static PangoContext *new_unhinted_context(void)
{
    PangoContext *context = pango_font_map_create_context(pango_cairo_font_map_get_default());
    cairo_font_options_t *options = cairo_font_options_create();
    cairo_font_options_set_hint_metrics(options, CAIRO_HINT_METRICS_OFF);
    cairo_font_options_set_hint_style(options, CAIRO_HINT_STYLE_NONE);
    cairo_font_options_set_antialias(options, CAIRO_ANTIALIAS_GRAY);
    pango_cairo_context_set_font_options(context, options);
    cairo_font_options_destroy(options);
    pango_context_set_round_glyph_positions(context, FALSE);
    return context;
}

static Cache *thread_cache(void)
{
    static GPrivate key = G_PRIVATE_INIT(free_cache);
    Cache *cache = g_private_get(&key);
    if (cache)
        return cache;
    cache = g_new0(Cache, 1);
    cache->context = new_unhinted_context();
    for (guint font = 0; font < PL_N_FONTS; font++)
        cache->runs[font] = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, g_object_unref);
    cache->notes = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, g_object_unref);
    g_private_set(&key, cache);
    return cache;
}

PangoLayout *pl_text_layout(PlFont font)
{
    PangoLayout *layout = pango_layout_new(thread_cache()->context);
    g_autoptr(PangoFontDescription) description = pango_font_description_new();
    pango_font_description_set_family_static(description, fonts[font].family);
    pango_font_description_set_absolute_size(description, fonts[font].size * PANGO_SCALE);
    pango_font_description_set_weight(description, fonts[font].weight);
    pango_font_description_set_style(description, fonts[font].style);
    pango_layout_set_font_description(layout, description);
    pango_layout_set_wrap(layout, PANGO_WRAP_WORD_CHAR);
    return layout;
}

static PangoLayout *cached_layout(GHashTable *table, PlFont font, const char *text, gsize length)
{
    g_autofree char *key = g_utf8_make_valid(text, (gssize)length);
    PangoLayout *layout = g_hash_table_lookup(table, key);
    if (layout)
        return layout;
    if (g_hash_table_size(table) >= MAX_CACHED)
        g_hash_table_remove_all(table);
    layout = pl_text_layout(font);
    pango_layout_set_text(layout, key, -1);
    g_hash_table_insert(table, g_steal_pointer(&key), layout);
    return layout;
}

PlPoint pl_pango_size(PangoLayout *layout)
{
    int width, height;
    pango_layout_get_size(layout, &width, &height);
    return (PlPoint){pango_units_to_double(width), pango_units_to_double(height)};
}

static double run_width(PlFont font, const char *text, gsize length)
{
    Cache *cache = thread_cache();
    double width = 0;
    for (const char *at = text; at < text + length; at = g_utf8_offset_to_pointer(at, 1)) {
        gunichar letter = g_utf8_get_char(at);
        if (letter >= SIMPLE_LETTERS)
            return pl_pango_size(cached_layout(cache->runs[font], font, text, length)).x;
        double *advance = &cache->advances[font][letter];
        if (*advance == 0)
            *advance = pl_pango_size(cached_layout(cache->runs[font], font, at,
                                                   (gsize)(g_utf8_offset_to_pointer(at, 1) - at)))
                           .x;
        width += *advance;
    }
    return width;
}

static void paint_run(cairo_t *cr, PlFont font, const char *text, gsize length, PlPoint baseline)
{
    if (length == 0)
        return;
    PangoLayout *layout = cached_layout(thread_cache()->runs[font], font, text, length);
    cairo_move_to(cr, baseline.x, baseline.y);
    pango_cairo_show_layout_line(cr, pango_layout_get_line_readonly(layout, 0));
    cairo_new_path(cr);
}

static guint count_lines(const char *text)
{
    guint count = 1;
    for (; *text; text++)
        count += *text == '\n';
    return count;
}

PlPoint pl_text_size(PlFont font, const char *text)
{
    double size = fonts[font].size, width = 0;
    if (font == PL_FONT_NAME) {
        gsize stem;
        const char *subscript = pl_name_subscript(text, &stem);
        return (PlPoint){run_width(font, text, stem) +
                             run_width(PL_FONT_SUBSCRIPT, subscript, strlen(subscript)),
                         size * LINE_HEIGHT};
    }
    guint lines = count_lines(text);
    for (guint i = 0; i < lines; i++, text += strcspn(text, "\n") + 1)
        width = fmax(width, run_width(font, text, strcspn(text, "\n")));
    return (PlPoint){width, lines * size * LINE_HEIGHT};
}

/* A name stands a little higher than other text, which leaves room for its subscript. */
static void paint_name(cairo_t *cr, const char *name, PlPoint baseline)
{
    double drop = fonts[PL_FONT_NAME].size * SUBSCRIPT_DROP;
    gsize stem;
    const char *subscript = pl_name_subscript(name, &stem);
    paint_run(cr, PL_FONT_NAME, name, stem, (PlPoint){baseline.x, baseline.y - drop * 0.7});
    paint_run(cr, PL_FONT_SUBSCRIPT, subscript, strlen(subscript),
              (PlPoint){baseline.x + run_width(PL_FONT_NAME, name, stem) + 0.4, baseline.y + drop * 0.3});
}

void pl_text_paint(cairo_t *cr, PlFont font, const char *text, PlBox box, double align)
{
    double size = fonts[font].size;
    guint lines = count_lines(text);
    double first = pl_box_centre(box).y - lines * size * LINE_HEIGHT / 2 + size * BASELINE;
    if (font == PL_FONT_NAME) {
        paint_name(cr, text,
                   (PlPoint){box.left + align * (pl_box_width(box) - pl_text_size(font, text).x), first});
        return;
    }
    for (guint i = 0; i < lines; i++, text += strcspn(text, "\n") + 1) {
        gsize length = strcspn(text, "\n");
        double left = box.left + align * (pl_box_width(box) - run_width(font, text, length));
        paint_run(cr, font, text, length, (PlPoint){left, first + i * size * LINE_HEIGHT});
    }
}

PangoLayout *pl_note_layout(const PlNote *note)
{
    g_autofree char *text = pl_caption_note(note);
    PangoLayout *layout = cached_layout(thread_cache()->notes, PL_FONT_NOTE, text, strlen(text));
    double width = note->width > 0 ? CLAMP(note->width - 2 * PL_NOTE_PADDING, 16, WIDEST_NOTE) : WIDEST_NOTE;
    pango_layout_set_auto_dir(layout, note->width > 0);
    pango_layout_set_width(layout, pango_units_from_double(width));
    return layout;
}

PlBox pl_note_box(const PlNote *note)
{
    PlPoint text = pl_pango_size(pl_note_layout(note));
    double width = MAX(MAX(text.x, 16) + 2 * PL_NOTE_PADDING, MIN(note->width, WIDEST_NOTE));
    return pl_box_shift((PlBox){0, 0, width, text.y + 2 * PL_NOTE_PADDING}, note->at);
}
