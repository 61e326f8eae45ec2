/* Lets code that knows only plain expressions work on those of a coloured net. Each operand that speaks of
 * colours, such as CN[x], x++, x in Fast or #p[x], is masked as a parameter that carries its text. */
#pragma once

#include <glib.h>

/* Neither takes NULL. A multiset is no plain expression, masked or not. */
char *pl_mask_colours(const char *text);
char *pl_unmask_colours(const char *text);

/* The operand that a parameter of this name stands for, or NULL for a true parameter. A condition is in
 * brackets. */
const char *pl_masked_operand(const char *name);
