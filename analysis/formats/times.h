/* Firing times as other tools state them. Arguments are expressions; one that is NULL, cannot be read or is
 * impossible leaves the transition with no timing and a warning, so these never fail. Each gives one server.
 */
#pragma once

#include "analysis/formats/reader.h"
#include "analysis/net/family.h"

/* `sentence` is the warning, which names the transition. */
void pl_reader_set_untimed(PlReader *reader, PlNode *transition, const char *sentence);
void pl_reader_set_unreadable(PlReader *reader, PlNode *transition);

/* Whether the text of a rate calls GreatSPN's external code or data. If so the transition gets no timing. */
gboolean pl_reader_set_external(PlReader *reader, PlNode *transition, const char *text);
gboolean pl_is_external(const char *text);

/* By the arguments of family.h; `mean` and `second` may be NULL where the family can do without. */
void pl_reader_set_general(PlReader *reader, PlNode *transition, PlFamily family, const char *mean,
                           const char *first, const char *second);

/* A delay of 0 makes it immediate, below the priorities that files give. */
void pl_reader_set_delay(PlReader *reader, PlNode *transition, const char *delay);
void pl_reader_set_uniform(PlReader *reader, PlNode *transition, const char *least, const char *most);
void pl_reader_set_erlang(PlReader *reader, PlNode *transition, const char *stages, const char *stage_rate);

/* These take numbers, NaN for one that is missing. `mu` and `sigma` of a lognormal are of the logarithm. */
void pl_reader_set_normal(PlReader *reader, PlNode *transition, double mu, double sigma);
void pl_reader_set_lognormal(PlReader *reader, PlNode *transition, double mu, double sigma);
void pl_reader_set_gamma(PlReader *reader, PlNode *transition, double shape, double scale);

/* The number that the text is, or NaN. `text` may be NULL. */
double pl_number_or_nan(const char *text);
