#include "ui/draw/export/tikz.h"

#include <glib/gi18n.h>
#include <string.h>

#include "analysis/base/text.h"
#include "ui/draw/export/tex.h"
#include "ui/draw/scene/underlay.h"

#define UNIT 0.75            /* points to a pixel */
#define LONGEST_SIDE 16000.0 /* TeX's numbers end at 16,383 */

typedef struct {
    const PlFigureLayout *figure;
    PlStyle style;
    PlPoint origin;
    GString *body, *colors;
    GHashTable *color_names; /* by hexadecimal value */
    char **node_names;       /* by id */
} Writer;

static const char styles[] =
    "\\begin{tikzpicture}[x=0.75pt, y=-0.75pt, draw=ink, text=ink, line join=round,\n"
    "  every node/.style={inner sep=0pt, align=center},\n"
    "  vertex/.style={draw, line width=1pt, fill=paper},\n"
    "  place/.style={vertex, circle, minimum size=24pt},\n"
    "  timed/.style={vertex, minimum width=10pt, minimum height=23.5pt},\n"
    "  deterministic/.style={timed, fill=ink},\n"
    "  immediate/.style={deterministic, minimum width=2.5pt},\n"
    "  arc/.style={line width=0.85pt, rounded corners=6pt, -{Stealth[length=7pt, width=5.2pt, "
    "inset=1.5pt]}},\n"
    "  inhibitor/.style={arc, -{Circle[open, length=6.5pt]}},\n"
    "  token/.style={circle, fill=ink, minimum size=4.8pt},\n"
    "  detail/.style={font=\\sffamily\\scriptsize, text=muted},\n"
    "  caption/.style={font=\\sffamily\\footnotesize, align=left},\n"
    "  note/.style={caption, anchor=north west, fill=note, inner sep=6pt, rounded corners=4pt},\n"
    "  badge/.style={draw, font=\\sffamily\\bfseries\\scriptsize, minimum size=12pt, inner xsep=3pt, rounded "
    "corners=5.5pt},\n"
    "  band/.style={line cap=round}]\n";

static PlNumber number(double value)
{
    return pl_number_exact(round(value * 10) / 10 + 0.0);
}

static const char *name_color(Writer *writer, PlColor color, const char *name)
{
    char *value = g_strdup_printf("%02lX%02lX%02lX", lround(255 * color.red), lround(255 * color.green),
                                  lround(255 * color.blue));
    char *known = g_hash_table_lookup(writer->color_names, value);
    if (known) {
        g_free(value);
        return known;
    }
    known = name ? g_strdup(name) : g_strdup_printf("tint%u", g_hash_table_size(writer->color_names));
    g_string_append_printf(writer->colors, "\\definecolor{%s}{HTML}{%s}\n", known, value);
    g_hash_table_insert(writer->color_names, value, known);
    return known;
}

static const char *color_name(Writer *writer, PlColor color)
{
    return name_color(writer, color, NULL);
}

/* An option, unless the style already gives that colour. */
static void write_color(Writer *writer, const char *key, PlColor color, const char *usual)
{
    const char *name = color_name(writer, color);
    if (strcmp(name, usual) != 0)
        g_string_append_printf(writer->body, ", %s=%s", key, name);
}

static void write_point(Writer *writer, PlPoint point)
{
    g_string_append_printf(writer->body, "(%s,%s)", number(point.x - writer->origin.x).text,
                           number(point.y - writer->origin.y).text);
}

/* A node keeps its own name where TikZ allows it; the others get one with a hyphen, which no kept name has.
 */
static char **name_nodes(const PlScene *scene)
{
    char **names = g_new0(char *, scene->n_items);
    g_autoptr(GHashTable) taken = g_hash_table_new(g_str_hash, g_str_equal);
    for (guint i = 0; i < pl_net_n_drawn_nodes(scene->net); i++) {
        const PlNode *node = pl_net_drawn_node_at(scene->net, i);
        gboolean plain = node->name && g_ascii_isalpha(node->name[0]) &&
                         !node->name[strspn(node->name, G_CSET_a_2_z G_CSET_A_2_Z G_CSET_DIGITS "_")];
        names[node->element.id] = plain && g_hash_table_add(taken, node->name)
                                      ? g_strdup(node->name)
                                      : g_strdup_printf("node-%u", i + 1);
    }
    return names;
}

static void write_stroke(const PlStroke *stroke, gpointer data)
{
    Writer *writer = data;
    const char *color = color_name(writer, stroke->color);
    if (stroke->line.count == 1) {
        g_string_append_printf(writer->body, "\\fill[%s] ", color);
        write_point(writer, stroke->line.points[0]);
        g_string_append_printf(writer->body, " circle[radius=%spt];\n",
                               number(UNIT * stroke->width / 2).text);
        return;
    }
    g_string_append_printf(writer->body, "\\%s[%s, %s, line width=%spt] ",
                           stroke->filled ? "filldraw" : "draw", stroke->dashed ? "dashed" : "band", color,
                           number(UNIT * stroke->width).text);
    for (guint i = 0; i < stroke->line.count; i++) {
        g_string_append(writer->body, i == 0 ? "" : i % 6 == 0 ? "\n  -- " : " -- ");
        write_point(writer, stroke->line.points[i]);
    }
    g_string_append(writer->body, stroke->filled ? " -- cycle;\n" : ";\n");
}

/* Starts a TikZ node that follows a node of the net when that is moved. */
static void start_attached(Writer *writer, PlId id, PlPoint offset, const char *style)
{
    g_string_append_printf(writer->body, "  \\path (%s) +(%s,%s) node[%s", writer->node_names[id],
                           number(offset.x).text, number(offset.y).text, style);
}

static void end_node(Writer *writer, PlFont font, const char *text)
{
    g_string_append(writer->body, "] {");
    if (font == PL_FONT_NAME)
        pl_tex_name(writer->body, text);
    else
        pl_tex_text(writer->body, text);
    g_string_append(writer->body, "};\n");
}

static void write_label_scale(Writer *writer)
{
    const double scale = pl_lettering_scale(&writer->figure->scene->lettering);
    if (scale != 1)
        g_string_append_printf(writer->body, ", scale=%s", pl_number_exact(scale).text);
}

static void write_label(Writer *writer, const PlItem *item, const PlLabel *label, PlColor color)
{
    if (pl_box_is_empty(pl_label_box(item, label)))
        return;
    double align = pl_label_align(label);
    const char *anchor = align == 0 ? "anchor=west" : align == 1 ? "anchor=east" : "anchor=center";
    PlPoint offset = {label->box.left + align * label->size.x, pl_box_centre(label->box).y};
    start_attached(writer, item->element->id, offset, anchor);
    if (label->font == PL_FONT_DETAIL)
        g_string_append(writer->body, ", detail");
    write_color(writer, "text", color, label->font == PL_FONT_DETAIL ? "muted" : "ink");
    write_label_scale(writer);
    end_node(writer, label->font, label->text);
}

static void write_tokens(Writer *writer, const PlItem *item, PlColor color)
{
    PlTokens tokens = pl_item_tokens(item);
    for (guint i = 0; i < tokens.dots; i++) {
        start_attached(writer, item->element->id, pl_token_offset(tokens.dots, i), "token");
        write_color(writer, "fill", color, "ink");
        end_node(writer, PL_FONT_TOKENS, "");
    }
    if (tokens.text[0]) {
        start_attached(writer, item->element->id, (PlPoint){0, 0},
                       strlen(tokens.text) > 3 ? "font=\\tiny" : "font=\\bfseries");
        write_color(writer, "text", color, "ink");
        end_node(writer, PL_FONT_TOKENS, tokens.text);
    }
}

static void write_ring(Writer *writer, const PlItem *item)
{
    const PlNode *node = pl_item_node(item);
    double width = node->element.kind == PL_PLACE ? 2 * PL_PLACE_RADIUS : pl_transition_width(node);
    start_attached(writer, node->element.id, (PlPoint){0, 0},
                   node->element.kind == PL_PLACE ? "circle" : "rounded corners=3pt");
    g_string_append_printf(
        writer->body, ", draw=%s, line width=%spt, minimum width=%spt, minimum height=%spt, rotate=%s",
        color_name(writer, pl_style_tint(&writer->style, item->look.ring->role, 1)),
        number(UNIT * PL_RING_WIDTH).text, number(UNIT * (width + 2 * PL_RING_MARGIN)).text,
        number(UNIT * (PL_TRANSITION_LENGTH + 2 * PL_RING_MARGIN)).text,
        number(-fmod(node->angle, 360)).text);
    end_node(writer, PL_FONT_DETAIL, "");
}

static void write_stack(Writer *writer, const PlItem *item, const char *shape, PlColor line)
{
    for (guint layer = item->is_stack ? PL_STACK_DEPTH : 0; layer > 0; layer--) {
        const PlNode behind = pl_stack_layer(pl_item_node(item), layer);
        g_string_append_printf(writer->body, "\\node[%s, fill=paper, line width=%spt, rotate=%s", shape,
                               number(PL_STACK_LINE).text, number(-fmod(behind.angle, 360)).text);
        write_color(writer, "draw", line, "ink");
        g_string_append(writer->body, "] at ");
        write_point(writer, behind.at);
        g_string_append(writer->body, " {};\n");
    }
}

static void write_node(Writer *writer, const PlItem *item)
{
    const PlNode *node = pl_item_node(item);
    gboolean is_place = node->element.kind == PL_PLACE;
    PlPen pen = pl_style_item(&writer->style, writer->figure->scene, item);
    const char *shape = is_place ? "place" : pl_timing_look(node->timing).tikz_style;
    write_stack(writer, item, shape, pen.line);
    g_string_append_printf(writer->body, "\\node[%s%s", shape, pen.dashed ? ", dashed" : "");
    if (!is_place && node->angle != 0)
        g_string_append_printf(writer->body, ", rotate=%s", number(-fmod(node->angle, 360)).text);
    write_color(writer, "draw", pen.line, "ink");
    write_color(writer, "fill", pen.fill, is_place || !pl_timing_look(node->timing).filled ? "paper" : "ink");
    g_string_append_printf(writer->body, "] (%s) at ", writer->node_names[node->element.id]);
    write_point(writer, node->at);
    g_string_append(writer->body, " {};\n");
    if (is_place)
        write_tokens(writer, item, pen.text);
    if (item->look.ring)
        write_ring(writer, item);
    write_label(writer, item, &item->name, pen.text);
    write_label(writer, item, &item->detail, pen.detail);
}

/* An arc meets a transition at the same point of its border as on the screen. */
static void write_end(Writer *writer, PlId id, PlPoint point)
{
    const PlNode *node = pl_item_node(&writer->figure->scene->items[id]);
    g_string_append_printf(writer->body, "(%s", writer->node_names[id]);
    if (node->element.kind == PL_TRANSITION) {
        double degrees =
            atan2(node->at.y - point.y, point.x - node->at.x) * 180 / G_PI + fmod(node->angle, 360);
        g_string_append_printf(writer->body, ".%ld", (lround(degrees) + 720) % 360);
    }
    g_string_append_c(writer->body, ')');
}

/* In degrees to the left. */
static long bow_angle(PlLine line)
{
    PlPoint start = line.points[0], middle = line.points[line.count / 2], end = line.points[line.count - 1];
    double length = pl_distance(start, end);
    return lround(atan2(4 * pl_turn(start, middle, end), length * length) * 180 / G_PI);
}

static void write_arc(Writer *writer, const PlItem *item)
{
    const PlArc *arc = pl_item_arc(item);
    PlPen pen = pl_style_item(&writer->style, writer->figure->scene, item);
    g_string_append_printf(writer->body, "\\draw[%s%s", arc->kind == PL_ARC_INHIBITOR ? "inhibitor" : "arc",
                           pen.dashed ? ", dashed" : "");
    write_color(writer, "color", pen.line, "ink");
    if (item->look.flow)
        g_string_append_printf(writer->body, ", line width=%spt, -{Stealth[length=%spt]}",
                               number(UNIT * pen.width).text, number(6 + 1.5 * pen.width).text);
    g_string_append(writer->body, "] ");
    write_end(writer, pl_arc_drawn_tail(arc), item->line.points[0]);
    const PlLine bends = item->detour.count > 0 ? item->detour : (PlLine){arc->bends, arc->n_bends};
    for (guint i = 0; i < bends.count; i++) {
        g_string_append(writer->body, " -- ");
        write_point(writer, bends.points[i]);
    }
    if (bends.count == 0 && item->line.count > 2)
        g_string_append_printf(writer->body, " to[bend left=%ld] ", bow_angle(item->line));
    else
        g_string_append(writer->body, " -- ");
    write_end(writer, pl_arc_drawn_head(arc), item->line.points[item->line.count - 1]);
    g_string_append(writer->body, ";\n");
    if (item->detail.text) {
        g_string_append(writer->body, "  \\path ");
        write_point(writer, pl_box_centre(pl_label_box(item, &item->detail)));
        g_string_append(writer->body, " node[font=\\small");
        write_color(writer, "text", pen.detail, "ink");
        write_label_scale(writer);
        end_node(writer, PL_FONT_WEIGHT, item->detail.text);
    }
}

static void write_note(Writer *writer, const PlItem *item)
{
    const PlNote *note = pl_item_note(item);
    g_string_append(writer->body, "\\path ");
    write_point(writer, note->at);
    g_string_append_printf(writer->body, " node[note, text width=%spt",
                           number(UNIT * (pl_box_width(item->box) - 2 * PL_NOTE_PADDING)).text);
    g_autofree char *text = pl_caption_note(note);
    end_node(writer, PL_FONT_NOTE, text);
}

static void write_badge(Writer *writer, const PlBadge *badge)
{
    if (pl_box_is_empty(pl_badge_box(writer->figure->scene, badge)))
        return;
    PlPen pen = pl_style_badge(&writer->style, badge->role);
    gboolean is_title = badge->label.font == PL_FONT_TITLE;
    PlPoint leader[2];
    if (!is_title && pl_badge_leader(writer->figure->scene, badge, leader))
        write_stroke(&(PlStroke){.line = {leader, 2}, .width = pen.width, .color = pen.line}, writer);
    start_attached(writer, badge->node, pl_box_centre(badge->label.box),
                   is_title ? "font=\\sffamily\\bfseries\\small" : "badge");
    if (!is_title) {
        write_color(writer, "draw", pen.line, "");
        write_color(writer, "fill", pen.fill, "");
    }
    write_color(writer, "text", pen.text, "");
    write_label_scale(writer);
    end_node(writer, badge->label.font, badge->label.text);
}

static void write_legend(Writer *writer, const GArray *legend)
{
    static const struct {
        const char *options, *shape;
        double strength;
    } samples[] = {
        [PL_SWATCH_BAND] = {"draw, band, line width=7pt", "+(-9,0) -- +(9,0)", 0.5},
        [PL_SWATCH_BADGE] = {"draw, rounded corners=4pt", "+(-11,-6) rectangle +(11,6)", 0.8},
        [PL_SWATCH_RING] = {"draw, line width=1.5pt", "circle[radius=5pt]", 1},
        [PL_SWATCH_SHADE] = {"fill", "circle[radius=5pt]", 0.6},
        [PL_SWATCH_FLOW] = {"draw, arc, line width=2pt", "+(-14,0) -- +(14,0)", 1},
        [PL_SWATCH_REGION] = {"fill, rounded corners=3pt", "+(-14,-7) rectangle +(14,7)", 0.2},
        [PL_SWATCH_CUT] = {"draw, dashed, line width=1.5pt", "+(-14,0) -- +(14,0)", 1},
        [PL_SWATCH_GHOST] = {"draw, dashed, line width=0.8pt", "circle[radius=5pt]", 1},
    };
    for (guint i = 0; i < legend->len; i++) {
        const PlLegendEntry *entry = &g_array_index(legend, PlLegendEntry, i);
        PlRole role = entry->swatch == PL_SWATCH_CUT ? PL_ROLE_FAULT : entry->role;
        g_string_append_printf(
            writer->body, "\\path[color=%s, %s] ",
            color_name(writer, pl_style_tint(&writer->style, role, samples[entry->swatch].strength)),
            samples[entry->swatch].options);
        PlPoint centre = {writer->figure->legend.x + 20, writer->figure->legend.y + 14 + 20 * i};
        write_point(writer, centre);
        g_string_append_printf(writer->body, " %s;\n  \\path ", samples[entry->swatch].shape);
        write_point(writer, (PlPoint){centre.x + 22, centre.y});
        g_string_append(writer->body, " node[caption, anchor=west");
        end_node(writer, PL_FONT_NOTE, entry->text);
    }
}

static void write_elements(Writer *writer, PlKind kind, const char *heading,
                           void (*write)(Writer *writer, const PlItem *item))
{
    const PlScene *scene = writer->figure->scene;
    if (pl_net_count(scene->net, kind) > 0)
        g_string_append_printf(writer->body, "%% %s\n", heading);
    for (guint i = 0; i < pl_net_count(scene->net, kind); i++)
        write(writer, &scene->items[pl_net_at(scene->net, kind, i)->id]);
}

static void write_picture(Writer *writer)
{
    const PlScene *scene = writer->figure->scene;
    PlBox page = writer->figure->page;
    g_string_append(writer->body, "\\useasboundingbox ");
    write_point(writer, (PlPoint){page.left, page.top});
    g_string_append(writer->body, " rectangle ");
    write_point(writer, (PlPoint){page.right, page.bottom});
    g_string_append(writer->body, ";\n");
    if (scene->bands->len + scene->regions->len + scene->cut->len > 0)
        g_string_append(writer->body, "% Highlights\n");
    pl_visit_regions(scene, &writer->style, page, write_stroke, writer);
    pl_visit_bands(scene, &writer->style, page, write_stroke, writer);
    write_elements(writer, PL_NOTE, "Notes", write_note);
    write_elements(writer, PL_PLACE, "Places", write_node);
    for (guint i = 0; i < pl_net_n_aliases(scene->net); i++)
        write_node(writer, &scene->items[pl_net_alias_at(scene->net, i)->element.id]);
    write_elements(writer, PL_TRANSITION, "Transitions", write_node);
    write_elements(writer, PL_ARC, "Arcs", write_arc);
    if (scene->badges->len + scene->overlay->legend->len > 0)
        g_string_append(writer->body, "% Badges and legend\n");
    for (guint i = 0; i < scene->badges->len; i++)
        write_badge(writer, &g_array_index(scene->badges, PlBadge, i));
    write_legend(writer, scene->overlay->legend);
}

GBytes *pl_write_tikz(const PlFigureLayout *figure, GError **error)
{
    PlBox page = figure->page;
    if (!(pl_box_width(page) < LONGEST_SIDE && pl_box_height(page) < LONGEST_SIDE)) {
        pl_fail(error, PL_ERROR_LIMIT,
                _("the drawing is too large for TeX, which stops at %s pixels; export it as PDF or SVG"),
                pl_count((guint64)LONGEST_SIDE).text);
        return NULL;
    }
    g_autoptr(GString) body = g_string_new(styles);
    g_autoptr(GString) colors = g_string_new(NULL);
    g_autoptr(GHashTable) color_names = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, g_free);
    PlPoint origin = {PL_GRID * floor(page.left / PL_GRID), PL_GRID * floor(page.top / PL_GRID)};
    Writer writer = {figure,      {figure->theme, FALSE},   origin, body, colors,
                     color_names, name_nodes(figure->scene)};
    name_color(&writer, figure->theme->paper, "paper");
    name_color(&writer, figure->theme->ink, "ink");
    name_color(&writer, figure->theme->muted, "muted");
    name_color(&writer, figure->theme->note, "note");
    write_picture(&writer);
    for (PlId id = 0; id < figure->scene->n_items; id++)
        g_free(writer.node_names[id]);
    g_free(writer.node_names);

    char *document = g_strdup_printf(
        "%% Drawn by PetriLens. For another document, copy the library, the colours and the tikzpicture.\n"
        "\\documentclass{article}\n\\usepackage[paperwidth=%spt, paperheight=%spt, margin=0pt]{geometry}\n"
        "\\usepackage{tikz}\n\\usetikzlibrary{arrows.meta}\n%s\\pagestyle{empty}\n"
        "\\begin{document}\n\\pagecolor{paper}\\noindent\n%s\\end{tikzpicture}\n\\end{document}\n",
        number(UNIT * pl_box_width(page) + 1).text, number(UNIT * pl_box_height(page) + 1).text, colors->str,
        body->str);
    return g_bytes_new_take(document, strlen(document));
}
