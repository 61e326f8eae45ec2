/* The expression language, apart from any net. */
#include <math.h>
#include <string.h>

#include "analysis/base/text.h"
#include "analysis/formats/greatspn/formula.h"
#include "analysis/net/expr/expr.h"
#include "tests/support/nets.h"

static const char *const places[] = {"p", "q", "Place one", "größe"};
static const gint32 marking[] = {3, 0, 5, 7};

/* N is 4, every capacity is 9, and the only transition is t. */
static gboolean resolve(PlNameKind kind, const char *name, double *value, G_GNUC_UNUSED gpointer data,
                        G_GNUC_UNUSED GError **error)
{
    if (kind == PL_NAME_PARAMETER || kind == PL_NAME_TRANSITION) {
        *value = kind == PL_NAME_PARAMETER ? 4 : 0;
        return g_str_equal(name, kind == PL_NAME_PARAMETER ? "N" : "t");
    }
    for (guint p = 0; p < G_N_ELEMENTS(places); p++) {
        *value = kind == PL_NAME_CAPACITY ? 9 : p;
        if (g_str_equal(name, places[p]))
            return TRUE;
    }
    return FALSE;
}

static PlExpr *compile(const char *text, PlExprLevel level)
{
    g_autoptr(GError) error = NULL;
    PlExpr *expr = pl_expr_compile(text, level, resolve, NULL, &error);
    if (!expr)
        g_error("%s: %s", text, error->message);
    return expr;
}

static void assert_value(const char *text, double wanted)
{
    g_autoptr(PlExpr) expr = compile(text, PL_EXPR_MARKING);
    const double value = pl_expr_eval(expr, marking);
    if (value != wanted && !(isnan(value) && isnan(wanted)))
        g_error("%s is %.17g, not %.17g", text, value, wanted);
}

static void assert_refused(const char *text, PlExprLevel level, const char *cause)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(PlExpr) expr = pl_expr_compile(text, level, resolve, NULL, &error);
    if (expr || !strstr(error->message, cause))
        g_error("%.60s: wanted “%s”, got “%s”", text, cause, expr ? "no error" : error->message);
    g_assert_error(error, PL_ERROR, PL_ERROR_INVALID);
}

typedef struct {
    const char *text;
    double value;
} Case;

static void test_values(gconstpointer cases)
{
    for (const Case *each = cases; each->text; each++)
        assert_value(each->text, each->value);
}

static const Case operands[] = {
    {" 12 ", 12},        {".5", 0.5},   {"5.", 5},    {"25e-2", 0.25}, {"1E+3", 1000},
    {"TRUE + false", 1}, {"N", 4},      {"\"N\"", 4}, {"#p", 3},       {"#\"Place one\"", 5},
    {"#größe", 7},       {"cap(q)", 9}, {0},
};

static const Case precedence[] = {
    {"1 + 2 * 3", 7},
    {"(1 + 2) * 3", 9},
    {"8 - 4 - 2", 2},
    {"8 / 4 / 2", 1},
    {"7 / 2", 3.5},
    {"2 * 7 % 4", 2},
    {"2 ^ 3 ^ 2", 512},
    {"-2 ^ 2", -4},
    {"2 ^ -1 * 4", 2},
    {"2 * 3 ^ 2", 18},
    {"1 - -1", 2},
    {"1 + 1 = 2", 1},
    {"1 || 0 && 0", 1},
    {"1 < 2 && 3 < 2", 0},
    {"!#p = 1", 1},
    {"!0 && 0", 0},
    {"(#p > 0) + (#q > 0)", 1},
    {0},
};

static const Case functions[] = {
    {"abs(-2)", 2},       {"exp(0)", 1},           {"log(1)", 0},
    {"sqrt(N)", 2},       {"ceil(1.2)", 2},        {"floor(-1.2)", -2},
    {"round(2.5)", 3},    {"mod(-7, 4)", -3},      {"pow(2, #p)", 8},
    {"min(N, #p, 8)", 3}, {"max(1, 2, #p, 0)", 3}, {"if(#q, 1 / #q, 6)", 6},
    {"1 / #q", INFINITY}, {"sqrt(-#p)", NAN},      {0},
};

static const Case counting[] = {
    {"Factorial[0]", 1},
    {"Factorial[#p + 2]", 120},
    {"factorial(20)", 2432902008176640000.0},
    {"factorial(171)", INFINITY},
    {"factorial(1e300)", INFINITY},
    {"factorial(-1)", NAN},
    {"factorial(2.5)", NAN},
    {"Binomial[N, 2]", 6},
    {"binomial(#q, 0)", 1},
    {"binomial(52, 47)", 2598960},
    {"binomial(50, 25)", 126410606437752.0},
    {"binomial(#p, 4)", 0},
    {"binomial(#p, -1)", 0},
    {"binomial(1e300, 1e299)", INFINITY},
    {"binomial(4, 0.5)", NAN},
    {"binomial(-4, 2)", NAN},
    {"Fract[#p, 2]", 1.5},
    {"12 / Fract[1 + 2, 1 + 1]", 8},
    {0},
};

static const Case trigonometry[] = {
    {"round(1e6 * Sin[1])", 841471},
    {"round(1e6 * Cos[1])", 540302},
    {"round(1e6 * Tan[1])", 1557408},
    {"round(1e6 * Asin[0.5])", 523599},
    {"round(1e6 * Acos[0.5])", 1047198},
    {"round(1e6 * Atan[1])", 785398},
    {"asin(#p)", NAN},
    {0},
};

static const Case other_spellings[] = {
    {"Min[#p, 2]", 2},
    {"#(Place one)", 5},
    {"#p == 3 and not #q", 1},
    {"#q o #p", 1},
    {"~(#p <> 3)", 1},
    {"#p /= 3 | #q != 0", 0},
    {"#p ≥ 3 & #p ≤ 3 & #p ≠ 4", 1},
    {"2·3×N − 1", 23},
    {"when #p = 1 : 10; when #p = 3 : 20; ever 30;", 20},
    {"when #q : 10; ever 30", 30},
    {0},
};

static const Case commas[] = {
    {"0,5", 0.5},
    {"1,5e1 * (0,5 + N)", 67.5},
    {"min(1,5)", 1},
    {"max(1,5,2)", 5},
    {"max(1, 2) * 0,5", 1},
    {"max(0.5,2, 1)", 2},
    {"if(#p > 1, min(1,5), 2)", 1},
    {0},
};

static void test_errors(void)
{
    static const char *const faults[][2] = {
        {"", "expected a number or a name at the end"},
        {"1 +", "expected a number or a name at the end"},
        {"(1", "expected “)” at the end"},
        {"2 N", "expected an operator before “N”"},
        {"1,", "expected an operator before “,”"},
        {"#", "expected a name"},
        {"#\"p", "expected “\"”"},
        {"1 < 2 < 3", "comparisons do not chain"},
        {"1e999", "too large"},
        {"sinc(1)", "no function named “sinc”"},
        {"pow(2)", "expected “,”"},
        {"sqrt(2,25)", "expected “)” before “,25)”"},
        {"min(#p, 0,5)", "write a decimal point"},
        {"max(0,5, #p)", "write a decimal point"},
        {"if(#p, 0,5)", "write a decimal point"},
        {"when #p : 1;", "expected “ever”"},
        {"M", "no parameter named “M”"},
        {"#r", "no place named “r”"},
        {"E{#p}", "belongs at the top of a measure"},
        {"\xff", "not valid UTF-8"},
    };
    for (gsize i = 0; i < G_N_ELEMENTS(faults); i++)
        assert_refused(faults[i][0], PL_EXPR_MARKING, faults[i][1]);
    assert_refused("1 + #p", PL_EXPR_CONSTANT, "cannot depend on the marking");
    assert_refused("#p", PL_EXPR_MEASURE, "inside E{…} or P{…}");
    assert_refused("E{X{t}}", PL_EXPR_MEASURE, "belongs at the top");
    assert_refused("X{u}", PL_EXPR_MEASURE, "no transition named “u”");
}

static char *nested(const char *before, const char *after, guint depth)
{
    GString *text = g_string_new(NULL);
    for (guint i = 0; i < depth; i++)
        g_string_append(text, before);
    g_string_append(text, "#p");
    for (guint i = 0; i < depth; i++)
        g_string_append(text, after);
    return g_string_free(text, FALSE);
}

static void test_nesting(void)
{
    static const char *const forms[][2] = {{"(", ")"}, {"abs(", ")"},       {"+", ""},
                                           {"", "^1"}, {"if(0, #q, ", ")"}, {"when #q : 1; ever (", ")"}};
    for (gsize i = 0; i < G_N_ELEMENTS(forms); i++) {
        g_autofree char *deep = nested(forms[i][0], forms[i][1], 99);
        g_autofree char *too_deep = nested(forms[i][0], forms[i][1], 100);
        g_autofree char *far_too_deep = nested(forms[i][0], forms[i][1], 100000);
        assert_value(deep, 3);
        assert_refused(too_deep, PL_EXPR_MARKING, "nests more than 100 deep");
        assert_refused(far_too_deep, PL_EXPR_MARKING, "nests more than 100 deep");
    }
    g_autofree char *long_sum = nested("", " + #p", 9999);
    assert_value(long_sum, 30000);
}

static void test_measures(void)
{
    g_autoptr(PlExpr) measure = compile("N * E{#p + 1} / X{t} - P{#p}", PL_EXPR_MEASURE);
    guint count;
    const PlTerm *terms = pl_expr_terms(measure, &count);
    g_assert_cmpuint(count, ==, 3);
    g_assert_cmpfloat(pl_expr_eval(terms[0].reward, marking), ==, 4);
    g_assert_null(terms[1].reward);
    g_assert_cmpfloat(pl_expr_eval(terms[2].reward, marking), ==, 1);
    g_assert_cmpfloat(pl_expr_combine(measure, (const double[]){3, 2, 0.25}), ==, 5.75);
}

static void test_places_read(void)
{
    g_autoptr(PlExpr) expr = compile("#größe - #p * #p + cap(q)", PL_EXPR_MARKING);
    guint count;
    const guint32 *read = pl_expr_places(expr, &count);
    g_assert_true(count == 2 && read[0] == 0 && read[1] == 3);
    g_autoptr(PlExpr) swapped = pl_expr_remap(expr, (const guint32[]){3, PL_NONE, PL_NONE, 0});
    g_assert_cmpfloat(pl_expr_eval(swapped, marking), ==, 3 - 7 * 7 + 9);
    g_assert_null(pl_expr_remap(expr, (const guint32[]){PL_NONE, 1, 2, 3}));
}

static void test_rename(void)
{
    static const struct {
        const char *text;
        PlNameKind kind;
        const char *from, *to, *wanted;
    } cases[] = {
        {"#p+p * #pp - cap( p )", PL_NAME_PLACE, "p", "r", "#r+p * #pp - cap( r )"},
        {"#p + p", PL_NAME_PARAMETER, "p", "a \"b\"", "#p + \"a \\\"b\\\"\""},
        {"#(a b) > 0", PL_NAME_PLACE, "a b", "c)", "#(\"c)\") > 0"},
        {"X{t} / E{#t}", PL_NAME_TRANSITION, "t", "2nd", "X{\"2nd\"} / E{#t}"},
        {"min(min, 1)", PL_NAME_PARAMETER, "min", "true", "min(\"true\", 1)"},
        {"not\"a b\"and 1", PL_NAME_PARAMETER, "a b", "c", "not c and 1"},
        {"#q", PL_NAME_PLACE, "p", "r", NULL},
    };
    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autofree char *text = pl_expr_rename(cases[i].text, cases[i].kind, cases[i].from, cases[i].to);
        g_assert_cmpstr(text, ==, cases[i].wanted);
    }
}

static double combine(gint32 op, double a, double b)
{
    const double values[] = {a + b,           a - b, a * b,  a / b,  fmod(a, b),
                             pow(a, b),       a < b, a >= b, a == b, a != 0 && b != 0,
                             a != 0 || b != 0};
    return values[op];
}

/* Appends an expression with every bracket written, and works out its value. */
static double write_random(GRand *random, guint depth, GString *text)
{
    static const char *const infixes[] = {"+", "-", "*", "/", "%", "^", "<", ">=", "=", "&&", "||"};
    const gint32 form = g_rand_int_range(random, 0, depth == 0 ? 2 : 10);
    if (form == 0) {
        const double number = g_rand_int_range(random, 0, 30) / 7.0;
        g_string_append(text, pl_number_exact(number).text);
        return number;
    }
    if (form == 1) {
        const gint32 place = g_rand_int_range(random, 0, G_N_ELEMENTS(places));
        g_string_append_printf(text, "#\"%s\"", places[place]);
        return marking[place];
    }
    g_string_append(text, form == 2 ? "(-" : form == 3 ? "(!" : "(");
    double value = write_random(random, depth - 1, text);
    if (form <= 3) {
        value = form == 2 ? -value : value == 0;
    } else {
        const gint32 op = g_rand_int_range(random, 0, G_N_ELEMENTS(infixes));
        g_string_append_printf(text, " %s ", infixes[op]);
        value = combine(op, value, write_random(random, depth - 1, text));
    }
    g_string_append_c(text, ')');
    return value;
}

static char *reprint(const char *text)
{
    g_autoptr(GPtrArray) pool = g_ptr_array_new_with_free_func(g_free);
    return pl_formula_print(pl_formula_parse(pool, text, PL_EXPR_MARKING, NULL, NULL, NULL),
                            PL_SPELLING_NATIVE);
}

/* The printer leaves out the brackets that precedence makes needless. */
static void test_print_and_parse(void)
{
    for (guint32 seed = 0; seed < pl_test_seeds(2000); seed++) {
        g_autoptr(GRand) random = g_rand_new_with_seed(seed);
        g_autoptr(GString) text = g_string_new(NULL);
        const double value = write_random(random, 5, text);
        g_autofree char *printed = reprint(text->str);
        g_autofree char *again = reprint(printed);
        assert_value(text->str, value);
        assert_value(printed, value);
        g_assert_cmpstr(again, ==, printed);
    }
}

static void test_numbers_as_text(void)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(1);
    for (guint i = 0; i < 2000; i++) {
        const double value = ldexp(g_rand_double(random), g_rand_int_range(random, -60, 60));
        double exact = 0, above = 0, below = 0;
        g_assert_true(pl_parse_number(pl_number_exact(value).text, &exact));
        g_assert_true(pl_parse_number(pl_number_above(value, 4).text, &above));
        g_assert_true(pl_parse_number(pl_number_below(value, 4).text, &below));
        g_assert_cmpfloat(exact, ==, value);
        g_assert_cmpfloat(below, <=, value * (1 + 1e-11));
        g_assert_cmpfloat(above, >=, value * (1 - 1e-11));
        g_assert_cmpfloat(above - below, <=, 1.01e-3 * value);
    }
    double value;
    for (const char *const *text = (const char *[]){"", "nan", "inf", "0x10", "1e999", "1 2", "1,2,3", NULL};
         *text; text++)
        g_assert_false(pl_parse_number(*text, &value));
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_data_func("/expressions/operands", operands, test_values);
    g_test_add_data_func("/expressions/precedence", precedence, test_values);
    g_test_add_data_func("/expressions/functions", functions, test_values);
    g_test_add_data_func("/expressions/counting", counting, test_values);
    g_test_add_data_func("/expressions/trigonometry", trigonometry, test_values);
    g_test_add_data_func("/expressions/other-spellings", other_spellings, test_values);
    g_test_add_data_func("/expressions/decimal-comma", commas, test_values);
    g_test_add_func("/expressions/errors", test_errors);
    g_test_add_func("/expressions/nesting", test_nesting);
    g_test_add_func("/expressions/measures", test_measures);
    g_test_add_func("/expressions/places-read", test_places_read);
    g_test_add_func("/expressions/rename", test_rename);
    g_test_add_func("/expressions/print-and-parse", test_print_and_parse);
    g_test_add_func("/expressions/numbers-as-text", test_numbers_as_text);
    return g_test_run();
}
