/* A sheet as text for other programs. Names stay text in each format. */
#pragma once

#include "ui/view/working/sheet.h"

typedef enum {
    PL_SHEET_CSV,
    PL_SHEET_LATEX,
    PL_SHEET_LP,
    PL_SHEET_MATRIX_MARKET,
    PL_N_SHEET_FORMATS
} PlSheetFormat;

/* Only a program has an LP form, and only a chain a Matrix Market one. */
gboolean pl_sheet_has_format(const PlSheet *sheet, PlSheetFormat format);

/* The sheet in a format that it has. CSV and LaTeX hold the table `only`, or all when that is NULL. */
char *pl_sheet_write(const PlSheet *sheet, const PlSheetTable *only, PlSheetFormat format);

/* The result for people, with a bound rounded up. */
PlNumber pl_sheet_result_text(const PlSheet *sheet);
