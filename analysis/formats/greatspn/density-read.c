#include "analysis/formats/greatspn/density.h"

#include <glib/gi18n.h>
#include <math.h>
#include <string.h>

#include "analysis/base/text.h"
#include "analysis/formats/times.h"

/* Probabilities typed to six decimals still add up to 1 within this. */
#define SUM_TOLERANCE 1e-5

/* "factor * Name[first, second]". `factor` and `second` may be NULL. */
typedef struct {
    char *factor, *name, *first, *second;
} Term;

static void clear_term(gpointer data)
{
    Term *term = data;
    g_free(term->factor);
    g_free(term->name);
    g_free(term->first);
    g_free(term->second);
}

static char *fetch(const GMatchInfo *match, const char *group)
{
    g_autofree char *text = g_match_info_fetch_named(match, group);
    return pl_is_blank(text) ? NULL : g_strdup(g_strstrip(text));
}

/* The terms of a sum; NULL when the density is none. */
static GArray *split_terms(const char *density)
{
    g_autoptr(GRegex) pattern = g_regex_new(
        "\\G\\s*(?:(?<factor>[\\w.]+(?:(?<=[0-9][eE])-[0-9]+)?|(?&group))\\s*\\*\\s*)?(?<name>\\w+)\\s*"
        "\\[(?<first>(?&argument))(?:,(?<second>(?&argument)))?\\]\\s*(?<end>\\+|$)"
        "(?(DEFINE)(?<group>[[(](?:[^][()]++|(?&group))*+[])])(?<argument>(?:[^][(),]++|(?&group))++))",
        0, 0, NULL);
    g_autoptr(GArray) terms = g_array_new(FALSE, FALSE, sizeof(Term));
    g_array_set_clear_func(terms, clear_term);
    g_autoptr(GMatchInfo) match = NULL;
    for (g_regex_match(pattern, density, 0, &match); g_match_info_matches(match);
         g_match_info_next(match, NULL)) {
        const Term term = {fetch(match, "factor"), fetch(match, "name"), fetch(match, "first"),
                           fetch(match, "second")};
        g_array_append_val(terms, term);
        g_autofree char *plus = fetch(match, "end");
        if (!term.first)
            break;
        if (!plus)
            return g_steal_pointer(&terms);
    }
    return NULL;
}

static gboolean is_impulse(const Term *term)
{
    return (strcmp(term->name, "I") == 0 || strcmp(term->name, "DiracDelta") == 0) && !term->second;
}

/* The l of Exp[-l*x] or Erlang[l, 1] and the probability of that branch; FALSE for any other term. */
static gboolean is_exponential(const Term *term, double *rate, double *probability)
{
    *probability = term->factor ? pl_number_or_nan(term->factor) : 1;
    if (strcmp(term->name, "Erlang") == 0 && pl_number_or_nan(term->second) == 1) {
        *rate = pl_number_or_nan(term->first);
    } else if (strcmp(term->name, "Exp") == 0 && !term->second &&
               g_regex_match_simple("^-[^*]+\\*\\s*x$", term->first, 0, 0)) {
        g_autofree char *number = g_strndup(term->first + 1, strcspn(term->first + 1, "*"));
        *rate = pl_number_or_nan(number);
        *probability /= *rate;
    } else {
        return FALSE;
    }
    return *rate > 0 && isfinite(*probability);
}

static void append_item(GString *list, const char *item)
{
    g_string_append_printf(list, "%s%s", list->len > 0 ? "; " : "", item);
}

/* A mixture of impulses, or of exponentials. */
static gboolean read_mixture(PlReader *reader, PlNode *transition, const GArray *terms)
{
    g_autoptr(GString) times = g_string_new(NULL), weights = g_string_new(NULL);
    const gboolean is_discrete = is_impulse(&g_array_index(terms, Term, 0));
    double total = 0, rate = 1;
    for (guint i = 0; i < terms->len; i++) {
        const Term *term = &g_array_index(terms, Term, i);
        double probability = term->factor ? pl_number_or_nan(term->factor) : 1;
        if (is_discrete ? !is_impulse(term) : !is_exponential(term, &rate, &probability))
            return FALSE;
        append_item(times, is_discrete ? term->first : pl_number_exact(1 / rate).text);
        if (is_discrete || i + 1 < terms->len)
            append_item(weights,
                        is_discrete && term->factor ? term->factor : pl_number_exact(probability).text);
        total += probability;
    }
    if (fabs(total - 1) > SUM_TOLERANCE)
        return FALSE;
    pl_reader_set_general(reader, transition, is_discrete ? PL_FAMILY_EMPIRICAL : PL_FAMILY_HYPEREXPONENTIAL,
                          NULL, times->str, weights->len > 0 ? weights->str : NULL);
    return TRUE;
}

static gboolean read_family(PlReader *reader, PlNode *transition, const Term *term)
{
    static const struct {
        const char *name;
        PlFamily family;
    } families[] = {{"Triangular", PL_FAMILY_TRIANGULAR},
                    {"Pareto", PL_FAMILY_PARETO},
                    {"TruncatedExp", PL_FAMILY_TRUNCATED_EXPONENTIAL}};
    const gboolean is_indicator = strcmp(term->name, "R") == 0;
    if (!term->second || (term->factor && !is_indicator))
        return FALSE;
    if (is_indicator)
        pl_notices_add(reader->notices,
                       _("a density that is constant on an interval is read as uniform, whatever its height"),
                       transition->name);
    if (is_indicator || strcmp(term->name, "Uniform") == 0) {
        pl_reader_set_uniform(reader, transition, term->first, term->second);
        return TRUE;
    }
    if (strcmp(term->name, "Erlang") == 0) {
        pl_reader_set_erlang(reader, transition, term->second, term->first);
        return TRUE;
    }
    for (gsize i = 0; i < G_N_ELEMENTS(families); i++) {
        if (strcmp(term->name, families[i].name) == 0) {
            pl_reader_set_general(reader, transition, families[i].family, NULL, term->first, term->second);
            return TRUE;
        }
    }
    return FALSE;
}

gboolean pl_greatspn_read_density(PlReader *reader, PlNode *transition, const char *density, GError **error)
{
    if (pl_reader_set_external(reader, transition, density))
        return TRUE;
    transition->timing = PL_DETERMINISTIC;
    pl_set_text(&transition->servers, "1");
    /* Older files write a fixed delay bare. */
    if (!density || !strpbrk(density, "[;"))
        return pl_reader_set(reader, &transition->element, PL_FIELD_VALUE, density, error);
    g_autoptr(GArray) terms = split_terms(density);
    const Term *only = terms && terms->len == 1 ? &g_array_index(terms, Term, 0) : NULL;
    if (only && is_impulse(only) && !only->factor)
        return pl_reader_set(reader, &transition->element, PL_FIELD_VALUE, only->first, error);
    if (!terms ||
        !((only && read_family(reader, transition, only)) || read_mixture(reader, transition, terms)))
        pl_reader_set_unreadable(reader, transition);
    return TRUE;
}
