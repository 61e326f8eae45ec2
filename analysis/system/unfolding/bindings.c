#include "analysis/system/unfolding/bindings.h"

#include <math.h>
#include <string.h>

/* "target == source" or "CN[target] == ordinal", where the target is a variable or one of its successors. */
typedef struct {
    PlColour target, source;
    PlScalar *ordinal; /* or NULL */
} Equation;

typedef enum { LEAF, ALL_OF, ANY_OF } Junction;

typedef struct {
    Junction junction;
    PlScalar *formula; /* the whole of it */
    GPtrArray *parts;  /* of Condition */
    Equation equations[2];
    guint n_equations;
} Condition;

static void condition_free(Condition *condition)
{
    pl_scalar_unref(condition->formula);
    g_ptr_array_unref(condition->parts);
    for (guint i = 0; i < condition->n_equations; i++)
        g_clear_pointer(&condition->equations[i].ordinal, pl_scalar_unref);
    g_free(condition);
}
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Condition, condition_free)

/* A word joins conditions only after an operand; elsewhere it is a name. */
static Junction junction_at(const PlScanner *scanner, const PlToken *token)
{
    const gboolean follows_operand = token > scanner->at && !pl_token_is(token - 1, "in") &&
                                     (token[-1].kind != PL_TOKEN_SIGN || strchr(")]", *token[-1].text) ||
                                      pl_token_is(token - 1, "++") || pl_token_is(token - 1, "--"));
    if (pl_token_is(token, "||") || pl_token_is(token, "|") ||
        (follows_operand && (pl_token_is(token, "or") || pl_token_is(token, "o"))))
        return ANY_OF;
    return pl_token_is(token, "&&") || pl_token_is(token, "&") ||
                   (follows_operand && pl_token_is(token, "and"))
               ? ALL_OF
               : LEAF;
}

static Junction outermost_junction(const PlScanner *scanner)
{
    Junction found = LEAF;
    for (const PlToken *token = scanner->at; token < scanner->end; token = pl_scanner_skip(scanner, token)) {
        if (pl_token_is(token, "when") || pl_token_is(token, "ever"))
            return LEAF;
        found = MAX(found, junction_at(scanner, token));
    }
    return found;
}

/* Adds the equation "CN[target] == the other side", if that is what the side says. */
static void add_ordinal_equation(Condition *condition, PlScanner side, PlScanner other)
{
    side.error = other.error = NULL;
    Equation equation = {0};
    if (pl_scanner_take(&side, "CN") && pl_scanner_take(&side, "[") &&
        pl_colour_parse(&side, NULL, &equation.target) && pl_scanner_take(&side, "]") &&
        side.at == side.end && (equation.ordinal = pl_scalar_parse(other, PL_EXPR_MARKING)))
        condition->equations[condition->n_equations++] = equation;
}

static void find_equations(const PlScanner *scanner, Condition *condition)
{
    const PlScalar *formula = condition->formula;
    const PlHole *hole = formula->holes->len > 0 ? &g_array_index(formula->holes, PlHole, 0) : NULL;
    if (!hole || !formula->number)
        return;
    if (hole->kind == PL_HOLE_COMPARISON && hole->start == 0 && !formula->text[hole->end]) {
        condition->equations[0] = (Equation){hole->left, hole->right, NULL};
        condition->equations[1] = (Equation){hole->right, hole->left, NULL};
        condition->n_equations = hole->op == PL_OP_EQUAL ? 2 : 0;
        return;
    }
    const PlToken *sign = NULL;
    for (const PlToken *token = scanner->at; token < scanner->end; token = pl_scanner_skip(scanner, token)) {
        if (pl_token_is(token, "!") || pl_token_is(token, "~") || pl_token_is(token, "not") ||
            pl_token_is(token, "ever"))
            return;
        sign = pl_token_is(token, "==") || pl_token_is(token, "=") ? token : sign;
    }
    if (!sign)
        return;
    const PlScanner left = pl_scanner_part(scanner, scanner->at, sign),
                    right = pl_scanner_part(scanner, sign + 1, scanner->end);
    add_ordinal_equation(condition, left, right);
    add_ordinal_equation(condition, right, left);
}

static Condition *parse_condition(PlScanner scanner)
{
    PlScalar *formula = pl_scalar_parse(scanner, PL_EXPR_MARKING);
    if (!formula)
        return NULL;
    if (pl_token_is(scanner.at, "(") && pl_scanner_skip(&scanner, scanner.at) == scanner.end) {
        pl_scalar_unref(formula);
        return parse_condition(pl_scanner_part(&scanner, scanner.at + 1, scanner.end - 1));
    }
    g_autoptr(Condition) condition = g_new(Condition, 1);
    *condition = (Condition){outermost_junction(&scanner), formula,
                             .parts = g_ptr_array_new_with_free_func((GDestroyNotify)condition_free)};
    if (condition->junction == LEAF)
        find_equations(&scanner, condition);
    for (const PlToken *start = scanner.at, *token = start;
         condition->junction != LEAF && start < scanner.end; token = pl_scanner_skip(&scanner, token)) {
        if (token < scanner.end && junction_at(&scanner, token) != condition->junction)
            continue;
        Condition *part = parse_condition(pl_scanner_part(&scanner, start, token));
        if (!part)
            return NULL;
        g_ptr_array_add(condition->parts, part);
        start = MIN(token + 1, scanner.end);
    }
    return g_steal_pointer(&condition);
}

/* Takes the condition. */
static void add_conjuncts(PlGuard *guard, Condition *condition)
{
    if (condition->junction != ALL_OF && condition->formula->number) {
        g_ptr_array_add(guard->on_colours, condition);
        return;
    }
    if (condition->junction != ALL_OF)
        g_ptr_array_add(guard->on_marking, pl_scalar_ref(condition->formula));
    while (condition->junction == ALL_OF && condition->parts->len > 0)
        add_conjuncts(guard, g_ptr_array_steal_index(condition->parts, 0));
    condition_free(condition);
}

gboolean pl_guard_parse(PlScanner scanner, PlGuard *guard)
{
    guard->on_colours = g_ptr_array_new_with_free_func((GDestroyNotify)condition_free);
    guard->on_marking = g_ptr_array_new_with_free_func((GDestroyNotify)pl_scalar_unref);
    Condition *condition = scanner.at < scanner.end ? parse_condition(scanner) : NULL;
    if (condition)
        add_conjuncts(guard, condition);
    return condition || scanner.at == scanner.end;
}

void pl_guard_clear(PlGuard *guard)
{
    g_clear_pointer(&guard->on_colours, g_ptr_array_unref);
    g_clear_pointer(&guard->on_marking, g_ptr_array_unref);
}

/* Whether the condition leaves a variable only a few colours, once those of the set `bound` are known. With a
 * binding, it appends a list that holds them to `candidates`. */
static gboolean solve(const Condition *condition, guint variable, guint32 bound, const PlBinding *binding,
                      GArray *candidates)
{
    for (guint i = 0; i < condition->n_equations; i++) {
        const Equation *equation = &condition->equations[i];
        const guint32 needed =
            equation->ordinal ? equation->ordinal->variables : pl_colour_variables(equation->source);
        if (equation->target.slot != (gint32)variable || (needed & ~bound) ||
            (equation->ordinal && equation->target.shift != 0))
            continue;
        const double value = !binding            ? -1
                             : equation->ordinal ? pl_scalar_value(equation->ordinal, binding) - 1
                                                 : pl_colour_value(equation->source, binding);
        if (value >= 0 && value < equation->target.class->size) {
            const gint32 colour =
                pl_colour_shifted(equation->target.class, (gint32)value, -equation->target.shift);
            g_array_append_val(candidates, colour);
        }
        return TRUE;
    }
    for (guint i = 0; i < condition->parts->len; i++)
        if (solve(condition->parts->pdata[i], variable, bound, binding, candidates) ==
            (condition->junction == ALL_OF))
            return condition->junction == ALL_OF;
    return condition->junction == ANY_OF;
}

/* The choice of one variable. */
typedef struct {
    guint variable;
    guint32 bound;           /* the set of those chosen before */
    const Condition *solver; /* or NULL */
} Level;

typedef struct {
    const PlVariables *variables;
    const GPtrArray *conditions;
    Level levels[PL_MAX_ARITY];
    PlBinding binding;
    GArray *candidates; /* a stack of colours */
    GArray *colours;
    guint count, max_count;
    gint64 trials;
} Search;

/* Best is a variable that is determined; then one that lets conditions be tested; then one that conditions
 * read and no equation could determine later. */
static gint merit(const Search *search, Level *level)
{
    enum { READ = 2, TESTED = 4, DETERMINED = 8 };
    const guint32 self = 1U << level->variable;
    gint flags = 0;
    gboolean could_wait = FALSE;
    for (guint i = 0; i < search->conditions->len; i++) {
        const Condition *condition = search->conditions->pdata[i];
        if (!(condition->formula->variables & self))
            continue;
        flags |= condition->formula->variables & ~(level->bound | self) ? READ : READ | TESTED;
        could_wait = could_wait || solve(condition, level->variable, ~self, NULL, NULL);
        if (!level->solver && solve(condition, level->variable, level->bound, NULL, NULL))
            level->solver = condition;
    }
    return level->solver ? DETERMINED : could_wait ? 1 : flags;
}

static void plan(Search *search)
{
    guint32 bound = 0;
    for (guint depth = 0; depth < search->variables->domain.n; depth++) {
        gint best = -1;
        for (guint v = 0; v < search->variables->domain.n; v++) {
            Level level = {v, bound, NULL};
            const gint value = bound & 1U << v ? -1 : merit(search, &level);
            if (value > best) {
                best = value;
                search->levels[depth] = level;
            }
        }
        bound |= 1U << search->levels[depth].variable;
    }
}

/* Tests the conditions that the set `bound` decides and `before` did not; or all those that `bound` decides.
 */
static gboolean passes(const Search *search, guint32 before, guint32 bound)
{
    for (guint i = 0; i < search->conditions->len; i++) {
        const PlScalar *formula = ((const Condition *)search->conditions->pdata[i])->formula;
        if (!(formula->variables & ~bound) && (bound == 0 || (formula->variables & ~before)) &&
            pl_scalar_value(formula, &search->binding) == 0)
            return FALSE;
    }
    return TRUE;
}

static gboolean search_from(Search *search, guint depth);

static gboolean try_colour(Search *search, guint depth, gint32 colour)
{
    const Level *level = &search->levels[depth];
    search->binding.at[level->variable] = colour;
    return --search->trials >= 0 && (!passes(search, level->bound, level->bound | 1U << level->variable) ||
                                     search_from(search, depth + 1));
}

/* FALSE at a limit. */
static gboolean search_from(Search *search, guint depth)
{
    if (depth == search->variables->domain.n) {
        g_array_append_vals(search->colours, search->binding.at, depth);
        return ++search->count <= search->max_count;
    }
    const Level *level = &search->levels[depth];
    const PlColourRange range = search->variables->ranges[level->variable];
    if (!level->solver) {
        for (gint32 colour = range.start; colour < range.start + range.count; colour++)
            if (!try_colour(search, depth, colour))
                return FALSE;
        return TRUE;
    }
    const guint first = search->candidates->len;
    solve(level->solver, level->variable, level->bound, &search->binding, search->candidates);
    for (guint i = first; i < search->candidates->len; i++) {
        const gint32 colour = g_array_index(search->candidates, gint32, i);
        gboolean is_new = colour >= range.start && colour < range.start + range.count;
        for (guint j = first; is_new && j < i; j++)
            is_new = g_array_index(search->candidates, gint32, j) != colour;
        if (is_new && !try_colour(search, depth, colour))
            return FALSE;
    }
    g_array_set_size(search->candidates, first);
    return TRUE;
}

static gint compare_bindings(gconstpointer first, gconstpointer second, gpointer length)
{
    const gint32 *a = first, *b = second;
    for (guint i = 0; i < *(const guint *)length; i++)
        if (a[i] != b[i])
            return a[i] < b[i] ? -1 : 1;
    return 0;
}

PlBindingsOutcome pl_bindings_list(const PlVariables *variables, const PlGuard *guard, guint max_count,
                                   gint64 *trials, GArray *colours, guint *count)
{
    g_autoptr(GArray) candidates = g_array_new(FALSE, FALSE, sizeof(gint32));
    Search search = {variables,          guard->on_colours,      .candidates = candidates,
                     .colours = colours, .max_count = max_count, .trials = *trials};
    plan(&search);
    if (passes(&search, 0, 0) && !search_from(&search, 0))
        return search.trials < 0 ? PL_BINDINGS_TOO_SLOW : PL_BINDINGS_TOO_MANY;
    guint length = variables->domain.n;
    if (search.count > 1 && guard->on_colours->len > 0)
        g_qsort_with_data(colours->data, (gint)search.count, length * sizeof(gint32), compare_bindings,
                          &length);
    *trials = search.trials;
    *count = search.count;
    return PL_BINDINGS_LISTED;
}
