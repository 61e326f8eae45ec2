/* Any text as an expression: it is evaluated, renamed and respelled, none of which may change its value. */
#include <math.h>

#include "analysis/formats/greatspn/formula.h"
#include "analysis/net/expr/expr.h"
#include "tests/fuzz/harness.h"

static const gint32 marking[] = {0, 1, 3, 1000000000};

/* Every name exists, and stands for a small number that also serves as an index. */
static guint number_of(const char *name)
{
    return (guint)(g_utf8_strlen(name, -1) % (glong)G_N_ELEMENTS(marking));
}

static gboolean resolve(G_GNUC_UNUSED PlNameKind kind, const char *name, double *value,
                        G_GNUC_UNUSED gpointer data, G_GNUC_UNUSED GError **error)
{
    *value = number_of(name);
    return TRUE;
}

static double value_of(const PlExpr *expr, PlExprLevel level)
{
    if (level != PL_EXPR_MEASURE)
        return pl_expr_eval(expr, marking);
    guint count = 0;
    const PlTerm *terms = pl_expr_terms(expr, &count);
    g_autofree double *values = g_new(double, count + 1);
    for (guint i = 0; i < count; i++)
        values[i] = terms[i].reward ? pl_expr_eval(terms[i].reward, marking) : terms[i].transition;
    return pl_expr_combine(expr, values);
}

/* Respelling adds brackets, so it may nest too deeply to be read. */
static void check_same(const char *text, PlExprLevel level, double value)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(PlExpr) expr = text ? pl_expr_compile(text, level, resolve, NULL, &error) : NULL;
    if (error && !g_strrstr(error->message, "deep"))
        g_error("%s: %s", text, error->message);
    if (expr && isfinite(value))
        g_assert_cmpfloat(value_of(expr, level), ==, value);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    g_autofree char *text = g_utf8_make_valid((const char *)data, (gssize)size);
    for (PlExprLevel level = PL_EXPR_CONSTANT; level <= PL_EXPR_MEASURE; level++) {
        g_autoptr(PlExpr) expr = pl_expr_compile(text, level, resolve, NULL, NULL);
        if (!expr)
            continue;
        double value = value_of(expr, level);
        g_autofree char *renamed = pl_expr_rename(text, PL_NAME_PLACE, "p", "a \" b");
        g_autoptr(GPtrArray) pool = g_ptr_array_new_with_free_func(g_free);
        const PlFormula *formula = pl_formula_parse(pool, text, level, NULL, NULL, NULL);
        g_autofree char *respelled = formula ? pl_formula_print(formula, PL_SPELLING_NATIVE) : NULL;
        check_same(renamed, level, value);
        check_same(respelled, level, value);
    }
    return 0;
}
