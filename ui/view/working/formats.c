#include "ui/view/working/formats.h"

#include "analysis/base/csv.h"
#include "ui/draw/export/tex.h"

#define RESULT_DIGITS 6
#define RESULT_ROUNDING 1e-12 /* so that a bound of 0.25, computed with rounding, does not read 0.250001 */

/* What fits a page of an article. A larger table is cut into parts that repeat its headings and names. */
enum { LATEX_ROWS = 36, LATEX_WRAPPED_ROWS = 18, LATEX_CHARS = 64, LATEX_NAME_CHARS = 44, LATEX_GAP = 2 };

enum { LP_NAME_CHARS = 60, LP_TERMS_ON_A_LINE = 4 }; /* CPLEX reads lines of 510 characters */

PlNumber pl_sheet_result_text(const PlSheet *sheet)
{
    if (sheet->quality != PL_BOUND || sheet->value == floor(sheet->value))
        return pl_sheet_number_text(sheet->value);
    return pl_number_above(sheet->value * (1 - RESULT_ROUNDING), RESULT_DIGITS);
}

static const char *name_at(const GPtrArray *lines, guint index)
{
    return ((const PlSheetLine *)lines->pdata[index])->name;
}

static void write_csv(GString *out, const PlSheetTable *table)
{
    for (guint column = 0; column < table->columns->len; column++) {
        pl_csv_text(out, name_at(table->columns, column));
        g_string_append_c(out, column + 1 < table->columns->len ? ',' : '\n');
    }
    for (guint row = 0; row < table->rows->len; row++) {
        for (guint column = 0; column < table->columns->len; column++) {
            const PlSheetCell cell = pl_sheet_cell(table, row, column);
            if (!cell.text)
                pl_csv_number(out, cell.value);
            else if (isnan(cell.value))
                pl_csv_text(out, cell.text);
            else
                g_string_append(out, cell.text);
            g_string_append_c(out, column + 1 < table->columns->len ? ',' : '\n');
        }
    }
}

static glong width_of(const PlSheetTable *table, guint column)
{
    glong width = g_utf8_strlen(pl_sheet_heading(table, column), -1);
    for (guint row = 0; row < table->rows->len; row++) {
        g_autofree char *text = pl_sheet_cell_text(table, row, column);
        width = MAX(width, g_utf8_strlen(text, -1));
    }
    return width;
}

/* Row PL_NONE is the headings. The braces keep a name's [ or * from joining the line break before it. */
static void write_latex_row(GString *out, const PlSheetTable *table, guint row, guint first, guint end)
{
    for (guint column = 0; column < end; column = column == 0 ? first : column + 1) {
        g_autofree char *text = row == PL_NONE ? g_strdup(pl_sheet_heading(table, column))
                                               : pl_sheet_cell_text(table, row, column);
        g_string_append(out, column > 0                                           ? " & "
                             : text[0] == '[' || text[0] == '*' || text[0] == ' ' ? "{}"
                                                                                  : "");
        pl_tex_text(out, text);
    }
    g_string_append(out, row == PL_NONE ? " \\\\ \\hline\n" : " \\\\\n");
}

static void write_latex_columns(GString *out, const PlSheetTable *table, gboolean wraps, guint first,
                                guint end)
{
    const guint step = wraps ? LATEX_WRAPPED_ROWS : LATEX_ROWS;
    g_autofree char *columns = g_strnfill(end - first, 'r');
    for (guint top = 0; top == 0 || top < table->rows->len; top += step) {
        g_string_append_printf(out, "\\begin{center}\n\\begin{tabular}{%s|%s}\n",
                               wraps ? "p{0.65\\linewidth}" : "l", columns);
        write_latex_row(out, table, PL_NONE, first, end);
        for (guint row = top; row < MIN(top + step, table->rows->len); row++)
            write_latex_row(out, table, row, first, end);
        g_string_append(out, "\\end{tabular}\n\\end{center}\n");
    }
}

static void write_latex(GString *out, const PlSheetTable *table)
{
    g_string_append(out, "\\subsubsection*{");
    pl_tex_text(out, table->title);
    g_string_append(out, "}\n");
    pl_tex_text(out, table->note ? table->note : "");
    g_string_append(out, table->note ? "\n" : "");
    const glong names = width_of(table, 0);
    guint first = 1;
    do {
        guint end = first;
        for (glong used = MIN(names, LATEX_NAME_CHARS); end < table->columns->len; end++) {
            used += width_of(table, end) + LATEX_GAP;
            if (used > LATEX_CHARS && end > first)
                break;
        }
        write_latex_columns(out, table, names > LATEX_NAME_CHARS, first, end);
        first = end;
    } while (first < table->columns->len);
}

/* Distinct names of letters, digits and underscores. A comment gives the meaning of one that lost anything.
 */
static GPtrArray *lp_names(GString *out, const GPtrArray *lines)
{
    GPtrArray *names = g_ptr_array_new_with_free_func(g_free);
    g_autoptr(GHashTable) taken = g_hash_table_new(g_str_hash, g_str_equal);
    for (guint i = 0; i < lines->len; i++) {
        GString *name = g_string_new(name_at(lines, i));
        g_string_replace(name, "σ", "sigma", 0);
        g_string_replace(name, "Γ", "Gamma", 0);
        g_string_replace(name, "]", "", 0);
        gboolean changed = name->len > LP_NAME_CHARS;
        g_string_truncate(name, MIN(name->len, LP_NAME_CHARS));
        for (char *at = name->str; *at; at++) {
            changed |= !g_ascii_isalnum(*at) && !strchr("[,_", *at);
            *at = g_ascii_isalnum(*at) ? *at : '_';
        }
        if (g_hash_table_contains(taken, name->str)) {
            g_string_append_printf(name, ".%u", i + 1);
            changed = TRUE;
        }
        if (changed)
            g_string_append_printf(out, "\\ %s = %s\n", name->str, name_at(lines, i));
        g_hash_table_add(taken, name->str);
        g_ptr_array_add(names, g_string_free(name, FALSE));
    }
    return names;
}

static void write_lp_sum(GString *out, const GPtrArray *names, const double *factors)
{
    guint count = 0;
    for (guint j = 0; j < names->len; j++) {
        if (factors[j] == 0)
            continue;
        if (count > 0 && count % LP_TERMS_ON_A_LINE == 0)
            g_string_append(out, "\n   ");
        g_string_append_printf(out, " %c %s %s", factors[j] < 0 ? '-' : '+',
                               pl_number_exact(fabs(factors[j])).text, (const char *)names->pdata[j]);
        count++;
    }
    if (count == 0)
        g_string_append_printf(out, " 0 %s", (const char *)names->pdata[0]);
}

static void write_lp(GString *out, const PlSheet *sheet)
{
    static const char *const relations[] = {
        [PL_LP_AT_MOST] = "<=", [PL_LP_AT_LEAST] = ">=", [PL_LP_EQUAL] = "="};
    const PlLpListing *program = sheet->program;
    g_autoptr(GPtrArray) columns = lp_names(out, sheet->variables), rows = lp_names(out, sheet->constraints);
    g_string_append(out, "Maximize\n objective:");
    write_lp_sum(out, columns, program->cost);
    g_string_append(out, "\nSubject To\n");
    for (guint i = 0; i < program->n_rows; i++) {
        g_string_append_printf(out, " %s:", (const char *)rows->pdata[i]);
        write_lp_sum(out, columns, program->matrix + (gsize)i * program->n_columns);
        g_string_append_printf(out, " %s %s\n", relations[program->relation[i]],
                               pl_number_exact(program->right[i]).text);
    }
    g_string_append(out, "Bounds\n");
    for (guint j = 0; j < program->n_columns; j++)
        g_string_append_printf(out, " %s %s 0\n", (const char *)columns->pdata[j],
                               program->is_zero[j] ? "=" : ">=");
    g_string_append(out, "End\n");
}

static void write_matrix_market(GString *out, const PlSheet *sheet)
{
    const GPtrArray *states = ((const PlSheetTable *)sheet->tables->pdata[0])->rows;
    g_string_append(out, "%%MatrixMarket matrix coordinate real general\n");
    for (guint i = 0; i < states->len; i++) /* the format allows lines of 1,024 bytes */
        g_string_append_printf(
            out, "%% %u = %.*s\n", i + 1,
            (int)(g_utf8_offset_to_pointer(name_at(states, i),
                                           MIN(g_utf8_strlen(name_at(states, i), -1), 250)) -
                  name_at(states, i)),
            name_at(states, i));
    g_string_append_printf(out, "%u %u %u\n", states->len, states->len, sheet->generator->len);
    for (guint i = 0; i < sheet->generator->len; i++) {
        const PlSheetEntry entry = g_array_index(sheet->generator, PlSheetEntry, i);
        g_string_append_printf(out, "%u %u %s\n", entry.row + 1, entry.column + 1,
                               pl_number_exact(entry.value).text);
    }
}

gboolean pl_sheet_has_format(const PlSheet *sheet, PlSheetFormat format)
{
    return (format != PL_SHEET_LP || sheet->program) &&
           (format != PL_SHEET_MATRIX_MARKET || sheet->generator);
}

static void write_tables(GString *out, const PlSheet *sheet, const PlSheetTable *only, PlSheetFormat format)
{
    for (guint i = 0; i < sheet->tables->len; i++) {
        const PlSheetTable *table = sheet->tables->pdata[i];
        if (only && table != only)
            continue;
        if (out->len > 0)
            g_string_append_c(out, '\n');
        if (format == PL_SHEET_CSV && !only)
            g_string_append_printf(out, "%s\n", table->key);
        (format == PL_SHEET_CSV ? write_csv : write_latex)(out, table);
    }
}

char *pl_sheet_write(const PlSheet *sheet, const PlSheetTable *only, PlSheetFormat format)
{
    GString *out = g_string_new(NULL);
    if (format == PL_SHEET_LATEX && !only) {
        g_autofree char *text = sheet->label
                                    ? g_strdup_printf("%s: %s. %s", sheet->label,
                                                      pl_sheet_result_text(sheet).text, sheet->summary)
                                    : g_strdup(sheet->summary);
        pl_tex_text(out, g_strdelimit(text, "\n", ' '));
        g_string_append_c(out, '\n');
    }
    if (format == PL_SHEET_LP)
        write_lp(out, sheet);
    else if (format == PL_SHEET_MATRIX_MARKET)
        write_matrix_market(out, sheet);
    else
        write_tables(out, sheet, only, format);
    return g_string_free(out, FALSE);
}
