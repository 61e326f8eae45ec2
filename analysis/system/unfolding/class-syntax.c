/* A class is kept as runs of names, so that its size costs nothing until it is unfolded. */
#include "analysis/system/unfolding/class-syntax.h"

#include <glib/gi18n.h>
#include <math.h>
#include <string.h>

#include "analysis/base/text.h"

#define MAX_COLOUR_NUMBER 1000000000 /* so that a sum of two fits a gint32 */

/* Colours named by a prefix and consecutive numbers, or one colour by name; or a subclass. */
typedef struct {
    char *name;
    PlColourRange range;
    gboolean is_numbered;
    gint32 first_number;
} Run;

typedef struct {
    PlNames *names;
    const char *text;
    const PlToken *at;
    PlClass *class;
    GError **error;
} Parser;

gboolean pl_expected_sign(const PlToken *found, const char *sign, GError **error)
{
    if (found->kind == PL_TOKEN_END)
        return pl_fail(error, PL_ERROR_INVALID, _("expected “%s” at the end"), sign);
    return pl_fail(error, PL_ERROR_INVALID, _("expected “%s” before “%s”"), sign, found->text);
}

gboolean pl_unexpected_token(const PlToken *found, GError **error)
{
    if (found->kind == PL_TOKEN_END)
        return pl_fail(error, PL_ERROR_INVALID, _("expected a name at the end"));
    return pl_fail(error, PL_ERROR_INVALID, _("“%s” is out of place"), found->text);
}

static const Run *run_at(const GArray *runs, guint index)
{
    return &g_array_index(runs, Run, index);
}

static gint32 find_in_run(const Run *run, const char *name)
{
    if (!g_str_has_prefix(name, run->name))
        return -1;
    const char *digits = name + strlen(run->name);
    if (!run->is_numbered)
        return *digits ? -1 : run->range.start;
    gint64 number;
    const gboolean is_plain = *digits != '+' && (digits[0] != '0' || !digits[1]);
    if (!is_plain || !g_ascii_string_to_signed(digits, 10, run->first_number,
                                               run->first_number + run->range.count - 1, &number, NULL))
        return -1;
    return run->range.start + (gint32)(number - run->first_number);
}

gint32 pl_class_find_colour(const PlClass *class, const char *name)
{
    gint32 colour = -1;
    for (guint i = 0; colour < 0 && i < class->runs->len; i++)
        colour = find_in_run(run_at(class->runs, i), name);
    return colour;
}

static int compare_with_run(const void *key, const void *element)
{
    const gint32 colour = *(const gint32 *)key;
    const PlColourRange range = ((const Run *)element)->range;
    return colour < range.start ? -1 : colour >= range.start + range.count;
}

static const Run *run_of(const GArray *runs, gint32 colour)
{
    return runs->len > 0 ? bsearch(&colour, runs->data, runs->len, sizeof(Run), compare_with_run) : NULL;
}

void pl_class_append_colour(const PlClass *class, gint32 colour, GString *out)
{
    const Run *run = run_of(class->runs, colour);
    char digits[16] = "";
    if (run->is_numbered)
        g_snprintf(digits, sizeof digits, "%d", run->first_number + colour - run->range.start);
    g_string_append(g_string_append(out, run->name), digits);
}

gboolean pl_class_find_range(const PlClass *class, const char *name, PlColourRange *range)
{
    for (guint i = 0; i < class->subclasses->len; i++) {
        *range = run_at(class->subclasses, i)->range;
        if (g_str_equal(run_at(class->subclasses, i)->name, name))
            return TRUE;
    }
    *range = (PlColourRange){0, class->size};
    return g_str_equal(class->name, name);
}

PlColourRange pl_class_subclass_of(const PlClass *class, gint32 colour)
{
    const Run *subclass = run_of(class->subclasses, colour);
    return subclass ? subclass->range : (PlColourRange){0, class->size};
}

static gboolean take(Parser *parser, const char *spelling)
{
    const gboolean found = pl_token_is(parser->at, spelling);
    parser->at += found;
    return found;
}

static gboolean expect(Parser *parser, const char *sign)
{
    return take(parser, sign) || pl_expected_sign(parser->at, sign, parser->error);
}

static gboolean is_name(const PlToken *token)
{
    return token->kind != PL_TOKEN_END && token->kind != PL_TOKEN_SIGN;
}

static gboolean add_run(Parser *parser, Run run, gint32 count)
{
    PlClass *class = parser->class;
    if (count > MAX_COLOUR_NUMBER - class->size)
        return pl_fail(parser->error, PL_ERROR_INVALID, _("a class has at most %s colours"),
                       pl_count(MAX_COLOUR_NUMBER).text);
    if (count > 0) {
        run.name = g_strdup(run.name);
        run.range = (PlColourRange){class->size, count};
        class->size += count;
        g_array_append_val(class->runs, run);
    }
    return TRUE;
}

/* The number up to `closer`, and that sign. */
static gboolean read_limit(Parser *parser, const char *closer, gint32 *limit)
{
    const gsize start = parser->at->start;
    while (parser->at->kind != PL_TOKEN_END && !pl_token_is(parser->at, closer))
        parser->at++;
    g_autofree char *text = g_strndup(parser->text + start, parser->at->start - start);
    double value;
    if (!expect(parser, closer) || !pl_names_evaluate(parser->names, text, &value, NULL, parser->error))
        return FALSE;
    if (value != floor(value) || fabs(value) > MAX_COLOUR_NUMBER / 2.0)
        return pl_fail(parser->error, PL_ERROR_INVALID,
                       _("the limit of a range is a whole number up to %s, and %s is not"),
                       pl_count(MAX_COLOUR_NUMBER / 2).text, pl_number_digits(value, 12).text);
    *limit = (gint32)value;
    return TRUE;
}

static gboolean starts_range(const PlToken *token)
{
    while (token->kind != PL_TOKEN_END && !pl_token_is(token, "}") && !pl_token_is(token, ".."))
        token++;
    return pl_token_is(token, "..");
}

static gboolean read_colours(Parser *parser)
{
    const PlToken *prefix = is_name(parser->at) ? parser->at++ : NULL;
    if (!expect(parser, "{"))
        return FALSE;
    if (prefix || starts_range(parser->at)) {
        char none[] = "";
        gint32 first = 0, last = 0;
        return read_limit(parser, "..", &first) && read_limit(parser, "}", &last) &&
               add_run(parser,
                       (Run){prefix ? prefix->text : none, .is_numbered = TRUE, .first_number = first},
                       last - first + 1);
    }
    do {
        if (!is_name(parser->at))
            return pl_unexpected_token(parser->at, parser->error);
        if (!add_run(parser, (Run){.name = parser->at++->text}, 1))
            return FALSE;
    } while (take(parser, ","));
    return expect(parser, "}");
}

static gboolean read_part(Parser *parser)
{
    PlClass *class = parser->class;
    const gint32 start = class->size;
    if (!read_colours(parser))
        return FALSE;
    if (!take(parser, "is"))
        return TRUE;
    if (!is_name(parser->at))
        return pl_unexpected_token(parser->at, parser->error);
    const char *name = parser->at++->text;
    for (guint i = 0; i < class->subclasses->len; i++)
        if (g_str_equal(run_at(class->subclasses, i)->name, name))
            return pl_fail(parser->error, PL_ERROR_INVALID, _("two subclasses are named “%s”"), name);
    const Run subclass = {g_strdup(name), .range = {start, class->size - start}};
    g_array_append_val(class->subclasses, subclass);
    return TRUE;
}

/* Two runs that overlap have an end of one inside the other. */
static gboolean check_distinct(const PlClass *class, GError **error)
{
    g_autoptr(GString) name = g_string_new(NULL);
    for (guint end = 0; end < 2 * class->runs->len; end++) {
        const PlColourRange range = run_at(class->runs, end / 2)->range;
        pl_class_append_colour(class, range.start + (end % 2 ? range.count - 1 : 0),
                               g_string_truncate(name, 0));
        for (guint i = 0; i < class->runs->len; i++)
            if (i != end / 2 && find_in_run(run_at(class->runs, i), name->str) >= 0)
                return pl_fail(error, PL_ERROR_INVALID, _("two colours are named “%s”"), name->str);
    }
    return TRUE;
}

static void clear_run(gpointer run)
{
    g_free(((Run *)run)->name);
}

static GArray *runs_new(void)
{
    GArray *runs = g_array_new(FALSE, FALSE, sizeof(Run));
    g_array_set_clear_func(runs, clear_run);
    return runs;
}

void pl_class_free(PlClass *class)
{
    g_array_unref(class->runs);
    g_array_unref(class->subclasses);
    g_free(class);
}

PlClass *pl_class_parse(PlNames *names, const PlDefinition *definition, GError **error)
{
    g_autoptr(GArray) tokens = pl_tokenize(definition->expression);
    g_autoptr(PlClass) class = g_new(PlClass, 1);
    *class = (PlClass){definition->name, .runs = runs_new(), .subclasses = runs_new()};
    Parser parser = {names, definition->expression, &g_array_index(tokens, PlToken, 0), class, error};
    while (parser.at->kind == PL_TOKEN_NAME) {
        if (take(&parser, "circular") || take(&parser, "ordered"))
            class->is_circular = TRUE;
        else if (!take(&parser, "enum") && !take(&parser, "unordered") && !take(&parser, "agent"))
            break;
    }
    do {
        if (!read_part(&parser))
            return NULL;
    } while (take(&parser, "+"));
    const gboolean valid =
        (parser.at->kind == PL_TOKEN_END || pl_expected_sign(parser.at, "+", error)) &&
        (class->size > 0 || pl_fail(error, PL_ERROR_INVALID, _("a class needs at least one colour"))) &&
        check_distinct(class, error);
    return valid ? g_steal_pointer(&class) : NULL;
}
