/* Cells of a CSV file, the same in every locale. */
#pragma once

#include <glib.h>

/* Quotes the text where needed. Text that a spreadsheet would run as a formula gets an apostrophe in front.
 */
void pl_csv_text(GString *csv, const char *text);

/* In full precision; "inf" or "-inf", and nothing for NaN. */
void pl_csv_number(GString *csv, double value);
