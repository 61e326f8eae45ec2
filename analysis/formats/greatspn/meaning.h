/* What the expressions of GreatSPN's files mean, where the same text means something else to us. */
#pragma once

#include <glib/gi18n.h>

#include "analysis/formats/reader.h"

/* Given on reading and on writing. */
#define PL_WARNING_BINOMIAL                                                                                  \
    _("DSPN-Tool takes Binomial[n, 0] and Binomial[n, n] for 0, where they are 1 here")

/* The x of "when #p >= 0 : x; ever x;" or "If[#p >= 0, x, x]", which is how a rate without cases is written
 * for the classic solver. Any other text, and NULL, is copied. */
char *pl_greatspn_plain_rate(const char *text);

/* Adds one of GreatSPN's measures, in which a coefficient stands before its term without a sign. Drops a
 * conditional mean, with a warning. */
void pl_greatspn_add_measure(PlReader *reader, PlNameSet *names, const char *name, const char *text,
                             guint line);

/* Makes the division of integers explicit in the net that was read: in counts, integer parameters, conditions
 * and E{}. `integers` holds the names of those parameters. Fails on an expression that is too long for this.
 */
gboolean pl_greatspn_truncate_quotients(PlReader *reader, const PlNameSet *integers, GError **error);

/* Warns where GreatSPN's editor hands its solvers something other than what a project shows. */
void pl_greatspn_notice_departures(PlReader *reader, const PlNameSet *integers);

#define PL_WARNING_VARYING_INHIBITOR                                                                         \
    _("an inhibitor arc has no effect while its weight is 0, whereas in GreatSPN it then disables")
