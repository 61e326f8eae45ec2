#include "ui/draw/caption.h"

#include <math.h>
#include <string.h>

#include "analysis/base/text.h"

#define LONGEST_NAME 40
#define LONGEST_EXPRESSION 28
#define LONGEST_MARKING 6

const char *pl_name_subscript(const char *name, gsize *stem_length)
{
    const char *end = name + strlen(name), *bar = strchr(name, '_');
    if (bar) {
        gboolean splits = bar > name && bar[1] && !strchr(bar + 1, '_') &&
                          (g_utf8_offset_to_pointer(name, 1) == bar || g_utf8_strlen(bar + 1, -1) == 1 ||
                           !bar[1 + strspn(bar + 1, "0123456789")]);
        *stem_length = (gsize)((splits ? bar : end) - name);
        return splits ? bar + 1 : end;
    }
    const char *digits = end;
    while (digits > name && g_ascii_isdigit(digits[-1]))
        digits--;
    if (digits == name || !g_unichar_isalpha(g_utf8_get_char(g_utf8_prev_char(digits))))
        digits = end;
    *stem_length = (gsize)(digits - name);
    return digits;
}

static void append_short(GString *line, const char *text, guint longest)
{
    gboolean cut = g_utf8_strlen(text, -1) > longest;
    for (guint count = 0; *text && (!cut || count + 1 < longest);
         count++, text = g_utf8_offset_to_pointer(text, 1)) {
        gunichar character = g_utf8_get_char(text);
        g_string_append_unichar(line, g_unichar_iscntrl(character) ? ' ' : character);
    }
    if (cut)
        g_string_append(line, "…");
}

char *pl_caption_name(const PlNode *node)
{
    GString *name = g_string_new(NULL);
    append_short(name, node->name ? node->name : "", LONGEST_NAME);
    return g_string_free(name, FALSE);
}

static gboolean is_number(const char *text, double number)
{
    double value;
    return pl_parse_number(text, &value) && value == number;
}

/* A long decimal, as other tools write for 1/3, is rounded. */
static void add_line(GString *lines, const char *before, const char *expression, const char *after)
{
    double value;
    if (lines->len > 0)
        g_string_append_c(lines, '\n');
    g_string_append(lines, before);
    if (strlen(expression) > 7 && pl_parse_number(expression, &value) && value != floor(value))
        g_string_append(lines, pl_number(value).text);
    else
        append_short(lines, expression, LONGEST_EXPRESSION);
    g_string_append(lines, after);
}

static void describe_transition(GString *lines, const PlNode *transition)
{
    const char *value = transition->value ? transition->value : "1";
    if (transition->timing == PL_IMMEDIATE) {
        if (!is_number(value, 1))
            add_line(lines, "w = ", value, "");
        if (transition->priority > 1)
            add_line(lines, "priority ", pl_count((guint64)transition->priority).text, "");
    } else {
        const char *kind = transition->value_is_mean ? "mean " : "λ = ";
        add_line(lines, transition->timing == PL_DETERMINISTIC ? "delay " : kind, value, "");
        if (transition->servers)
            add_line(lines, "", transition->servers,
                     is_number(transition->servers, 1) ? " server" : " servers");
    }
    if (transition->guard)
        add_line(lines, "[", transition->guard, "]");
}

static gboolean fits_inside(const char *tokens)
{
    return g_utf8_strlen(tokens, -1) <= LONGEST_MARKING;
}

static void describe_place(GString *lines, const PlNet *net, const PlNode *place)
{
    const PlDefinition *parameter = net && place->tokens ? pl_net_find_parameter(net, place->tokens) : NULL;
    if (parameter && parameter->expression) {
        append_short(lines, parameter->name, LONGEST_NAME);
        g_string_append(lines, " = ");
        append_short(lines, parameter->expression, LONGEST_EXPRESSION);
    } else if (net && place->tokens && !fits_inside(place->tokens))
        add_line(lines, "", place->tokens, " tokens");
    if (place->capacity && !is_number(place->capacity, 0))
        add_line(lines, "at most ", place->capacity, "");
}

char *pl_caption_detail(const PlElement *element, const PlNet *net)
{
    if (element->kind == PL_ARC && !((const PlArc *)element)->weight)
        return NULL;
    GString *lines = g_string_new(NULL);
    if (element->kind == PL_PLACE)
        describe_place(lines, net, (const PlNode *)element);
    else if (element->kind == PL_TRANSITION)
        describe_transition(lines, (const PlNode *)element);
    else if (element->kind == PL_ARC && !is_number(((const PlArc *)element)->weight, 1))
        add_line(lines, "", ((const PlArc *)element)->weight, "");
    return g_string_free(lines, lines->len == 0);
}

PlTokens pl_caption_count(double tokens)
{
    PlTokens shown = {0};
    if (tokens >= 0 && tokens <= PL_MAX_DOTS && tokens == floor(tokens))
        shown.dots = (guint)tokens;
    else
        g_strlcpy(shown.text, pl_number_digits(tokens, tokens < 1e6 ? 6 : 2).text, sizeof shown.text);
    return shown;
}

PlTokens pl_caption_tokens(const PlNode *place)
{
    double value = 0;
    if (!place->tokens || pl_parse_number(place->tokens, &value))
        return pl_caption_count(value);
    PlTokens shown = {0};
    g_strlcpy(shown.text, fits_inside(place->tokens) ? place->tokens : "…", sizeof shown.text);
    g_strdelimit(shown.text, "\n\r\t", ' ');
    return shown;
}

PlPoint pl_token_offset(guint dots, guint index)
{
    static const PlPoint patterns[PL_MAX_DOTS][PL_MAX_DOTS] = {
        {{0, 0}},
        {{-5, 0}, {5, 0}},
        {{0, -5.6}, {-4.9, 2.8}, {4.9, 2.8}},
        {{-4.8, -4.8}, {4.8, -4.8}, {-4.8, 4.8}, {4.8, 4.8}},
        {{-6.1, -6.1}, {6.1, -6.1}, {0, 0}, {-6.1, 6.1}, {6.1, 6.1}},
    };
    return patterns[dots - 1][index];
}
