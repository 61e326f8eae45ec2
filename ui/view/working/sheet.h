/* A sheet: one page of the working as plain data. The lens, the command line and every format read it. */
#pragma once

#include "analysis/base/lp/listing.h"
#include "analysis/base/text.h"
#include "analysis/study/figure.h"
#include "analysis/system/witness.h"

/* Text has no value (NaN), and a number has no text. An integer of any size has both: its text is its digits.
 */
typedef struct {
    char *text;
    double value;
} PlSheetCell;

/* A row or a column, with the nodes that it is about. A row's name is its first cell. */
typedef struct {
    char *name;
    gboolean is_phrase; /* the name is marked with N_(), and is translated for people */
    PlNodes places, transitions;
} PlSheetLine;

typedef struct {
    const char *key;           /* never translated */
    char *title, *note;        /* the note may be NULL */
    GPtrArray *columns, *rows; /* PlSheetLine *; the first column holds the names of the rows */
    GArray *cells;             /* PlSheetCell, row by row, without that column */
} PlSheetTable;

typedef struct {
    guint32 row, column;
    double value;
} PlSheetEntry;

typedef struct {
    char *label; /* of the result; NULL when the page has none */
    double value;
    PlQuality quality;
    char *summary;     /* what is worked out, and how */
    GPtrArray *tables; /* PlSheetTable * */

    /* A program, which is maximised; or NULL. */
    PlLpListing *program;
    GPtrArray *variables, *constraints; /* PlSheetLine * */

    /* A chain's generator, row by row; or NULL. Its states are the rows of the first table. */
    GArray *generator; /* PlSheetEntry */

} PlSheet;

PlSheet *pl_sheet_new(void);
void pl_sheet_free(PlSheet *sheet);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(PlSheet, pl_sheet_free)

/* Sets the result, and takes its label. */
void pl_sheet_result(PlSheet *sheet, char *label, double value, PlQuality quality);

/* The table with this key, or NULL. */
const PlSheetTable *pl_sheet_find(const PlSheet *sheet, const char *key);

/* Adds a table, whose first columns have these headings. They are marked with N_(), and end with NULL. */
PlSheetTable *pl_sheet_table(PlSheet *sheet, const char *key, const char *title, const char *note,
                             ...) G_GNUC_NULL_TERMINATED;

/* An empty list of lines, and a new last line for one. */
GPtrArray *pl_sheet_lines_new(void);
PlSheetLine *pl_sheet_line(GPtrArray *lines, const char *format, ...) G_GNUC_PRINTF(2, 3);

/* A new last line about one node, named "symbol[node]", or as the node when `symbol` is NULL. */
PlSheetLine *pl_sheet_node_line(GPtrArray *lines, const char *symbol, const PlSystem *system, PlKind kind,
                                guint32 node);

/* Makes a line about the nodes of another too. Returns it. */
PlSheetLine *pl_sheet_line_join(PlSheetLine *line, const PlSheetLine *other);

/* These add the next cell. `value` is NaN for text that is no number. */
void pl_sheet_number(PlSheetTable *table, double value);
void pl_sheet_text(PlSheetTable *table, const char *text, double value);

/* Column 0 is the row's name. The text is borrowed. */
PlSheetCell pl_sheet_cell(const PlSheetTable *table, guint row, guint column);

/* For people: a heading in their language, and a cell as a new string. */
const char *pl_sheet_heading(const PlSheetTable *table, guint column);
char *pl_sheet_cell_text(const PlSheetTable *table, guint row, guint column);

/* A decimal where six digits hold the number, else a fraction where a short one does, else six digits. */
PlNumber pl_sheet_number_text(double value);

/* Appends " + 2·name" to a sum, or starts it. Leaves out a term of 0. */
void pl_sum_add(GString *sum, double factor, const char *name);

/* The sum, or "0" when it has no term. */
const char *pl_sum_text(const GString *sum);
