/* An entry for one attribute of some elements of a document. It commits on Enter and when it loses the focus,
 * goes back on Escape, and follows the document otherwise. The arrow keys step a number.
 *
 * Signal: "refused" (const char *reason), with NULL once the refusal is over. */
#pragma once

#include <gtk/gtk.h>

#include "analysis/net/edit.h"
#include "ui/document/document.h"

#define PL_TYPE_FIELD (pl_field_get_type())
G_DECLARE_FINAL_TYPE(PlField, pl_field, PL, FIELD, GtkEntry)

/* `name` is the accessible name and names the undo step. `by_default` is what blank means. */
PlField *pl_field_new(PlDocument *document, const GArray *ids, PlAttribute attribute, const char *name,
                      const char *by_default);

/* For a field whose name holds that of an element which has been renamed. */
void pl_field_set_name(PlField *self, const char *name);

/* The field with two buttons that step it. */
GtkWidget *pl_field_with_steppers(PlField *self);

/* Shows the field's refusals in a label, which is hidden while there is none. */
void pl_field_report_to(PlField *self, GtkLabel *label);

/* Commits the field that has the focus in a widget's window, if one has. FALSE when it is refused. */
gboolean pl_field_commit_focused(GtkWidget *widget);
