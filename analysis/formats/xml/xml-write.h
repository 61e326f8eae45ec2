/* Writes XML, and carries any text through it. */
#pragma once

#include "analysis/net/net.h"

/* Appends text as an element's content. A byte that XML cannot hold becomes \x{HH}, and so does the backslash
 * of a literal "\x{". */
void pl_xml_put_text(GString *out, const char *text);

/* Undoes the \x{HH} of pl_xml_put_text(). NULL gives NULL. */
char *pl_xml_restore(const char *text);

/* These append ` name="value"`; the first appends nothing for NULL. */
void pl_xml_put_attribute(GString *out, const char *name, const char *value);
void pl_xml_put_number(GString *out, const char *name, double value);

/* Appends ` x="…" y="…"`. */
void pl_xml_put_point(GString *out, PlPoint point);
