#include "ui/draw/caption.h"

#include <glib/gi18n.h>
#include <math.h>
#include <string.h>

#include "analysis/base/text.h"
#include "analysis/net/family.h"

#define MAX_NOTE_BYTES 8000 /* about three pages; setting more would only slow each repaint */
#define MAX_NOTE_LINES 200
#define LONGEST_NAME 40
#define LONGEST_EXPRESSION 28
#define LONGEST_MARKING 6
#define LONGEST_DECIMAL 7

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

char *pl_caption_expression(const char *expression)
{
    double value;
    if (strlen(expression) > LONGEST_DECIMAL && pl_parse_number(expression, &value) && value != floor(value))
        return g_strdup(pl_number(value).text);
    GString *text = g_string_new(NULL);
    append_short(text, expression, LONGEST_EXPRESSION);
    return g_string_free(text, FALSE);
}

static G_GNUC_PRINTF(2, 3) void add_line(GString *lines, const char *format, ...)
{
    if (lines->len > 0)
        g_string_append_c(lines, '\n');
    va_list arguments;
    va_start(arguments, format);
    g_string_append_vprintf(lines, format, arguments);
    va_end(arguments);
}

/* The count that chooses a plural form. An expression that is no whole number counts as many. */
static gulong plural_count(const char *expression)
{
    double value;
    const gboolean is_count =
        pl_parse_number(expression, &value) && value >= 0 && value <= G_MAXINT32 && value == floor(value);
    return is_count ? (gulong)value : G_MAXINT32;
}

static void describe_servers(GString *lines, const PlNode *transition)
{
    if (!transition->servers)
        return;
    g_autofree char *servers = pl_caption_expression(transition->servers);
    add_line(lines, ngettext("%s server", "%s servers", plural_count(transition->servers)), servers);
}

/* "U(1, 3)", "Erl(4)", "Obs(n = 120)" or "CV 0.5". */
static char *name_distribution(const PlNode *transition)
{
    const PlFamilyInfo *family = pl_family_info(transition->family);
    g_autoptr(GString) arguments = g_string_new(NULL);
    for (guint i = 0; i < family->n_arguments; i++) {
        const char *text = pl_argument_text(transition, i);
        if (family->arguments[i].is_list) {
            g_auto(GStrv) items = pl_argument_split(text);
            return g_strdup_printf("%s(n = %u)", family->symbol, g_strv_length(items));
        }
        g_autofree char *argument = text ? pl_caption_expression(text) : NULL;
        if (argument)
            g_string_append_printf(arguments, "%s%s", i > 0 ? ", " : "", argument);
    }
    g_autofree char *all = pl_caption_expression(arguments->str);
    if (transition->family == PL_FAMILY_MOMENTS)
        return g_strdup_printf(_("CV %s"), all);
    return g_strdup_printf(transition->family == PL_FAMILY_LOGNORMAL ? _("%s, CV %s") : "%s(%s)",
                           family->symbol, all);
}

static void describe_transition(GString *lines, const PlNode *transition)
{
    const char *expression = transition->value ? transition->value : "1";
    g_autofree char *value = pl_caption_expression(expression);
    switch (transition->timing) {
    case PL_IMMEDIATE:
        if (!is_number(expression, 1))
            add_line(lines, "w = %s", value);
        if (transition->priority > 1)
            add_line(lines, _("priority %s"), pl_count((guint64)transition->priority).text);
        break;
    case PL_EXPONENTIAL:
        add_line(lines, transition->value_is_mean ? _("mean %s") : "λ = %s", value);
        describe_servers(lines, transition);
        break;
    case PL_DETERMINISTIC:
        add_line(lines, _("delay %s"), value);
        describe_servers(lines, transition);
        break;
    case PL_GENERAL: {
        g_autofree char *distribution = name_distribution(transition);
        if (transition->value || !pl_family_has_scale(transition->family))
            add_line(lines, _("mean %s"), value);
        add_line(lines, "%s", distribution);
        describe_servers(lines, transition);
        break;
    }
    case PL_UNTIMED:
        add_line(lines, "%s", _("no timing"));
        describe_servers(lines, transition);
        break;
    }
    if (transition->age_memory &&
        (transition->timing == PL_DETERMINISTIC || transition->timing == PL_GENERAL))
        add_line(lines, "%s", _("resumes"));
    if (transition->guard) {
        g_autofree char *guard = pl_caption_expression(transition->guard);
        add_line(lines, "[%s]", guard);
    }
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
    } else if (net && place->tokens && !fits_inside(place->tokens)) {
        g_autofree char *tokens = pl_caption_expression(place->tokens);
        add_line(lines, ngettext("%s token", "%s tokens", plural_count(place->tokens)), tokens);
    }
    if (place->capacity && !is_number(place->capacity, 0)) {
        g_autofree char *capacity = pl_caption_expression(place->capacity);
        add_line(lines, _("at most %s"), capacity);
    }
}

char *pl_caption_detail(const PlElement *element, const PlNet *net)
{
    if (element->kind == PL_PLACE && ((const PlNode *)element)->alias_of != PL_NO_ID)
        return g_strdup(C_("another picture of a place", "alias"));
    if (element->kind == PL_ARC) {
        const char *weight = ((const PlArc *)element)->weight;
        return weight && !is_number(weight, 1) ? pl_caption_expression(weight) : NULL;
    }
    GString *lines = g_string_new(NULL);
    if (element->kind == PL_PLACE)
        describe_place(lines, net, (const PlNode *)element);
    else if (element->kind == PL_TRANSITION)
        describe_transition(lines, (const PlNode *)element);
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

/* Of a marking of one colour, such as "2<c1>": the number. Otherwise 0. */
static guint64 count_one_colour(const char *tokens)
{
    char *tuple;
    const guint64 count = g_ascii_strtoull(tokens, &tuple, 10);
    const gboolean is_one = g_regex_match_simple("^<[a-z]+[0-9]+>$", tuple, 0, 0);
    return !is_one ? 0 : tuple == tokens ? 1 : count;
}

PlTokens pl_caption_tokens(const PlNode *place)
{
    double value = place->domain && place->tokens ? (double)count_one_colour(place->tokens) : 0;
    if (!place->tokens || value > 0 || pl_parse_number(place->tokens, &value))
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

char *pl_caption_note(const PlNote *note)
{
    const char *text = note->text ? note->text : "";
    gsize length = 0;
    for (guint lines = 1; text[length] && length < MAX_NOTE_BYTES && lines <= MAX_NOTE_LINES; length++)
        lines += text[length] == '\n' || text[length] == '\r';
    while (length > 0 && ((guchar)text[length] & 0xC0) == 0x80)
        length--;
    return text[length] ? g_strdup_printf("%.*s […]", (int)length, text) : g_strdup(text);
}
