/* The subsystems and skeletons of a decomposition as one list, for showing and saving them. */
#pragma once

#include "analysis/decomposition/decomposition.h"

/* The subsystems, in the order of their sides, and then the skeletons. */
guint pl_n_parts(const PlDecomposition *decomposition);
const PlCutPart *pl_part_at(const PlDecomposition *decomposition, guint index);

/* "subsystem 2", "skeleton" or, when there are several, "skeleton 2"; translated. */
char *pl_part_title(const PlDecomposition *decomposition, guint index);

/* The same for a file name, in every locale: "subsystem-2", "skeleton" or "skeleton-2". */
char *pl_part_key(const PlDecomposition *decomposition, guint index);

/* The tangible states: explored when `approximation` is not NULL, and otherwise expected. */
double pl_part_states(const PlDecomposition *decomposition, const PlApproximation *approximation,
                      guint index);

/* "1,204", or for an expected number "about 1,200", "about 3.4e+12", "unbounded" or "too many to tell". */
char *pl_describe_states(double states, gboolean expected);

/* A part as a net of its own, with the positions of `net` and its nodes in the order of the part's.
 * Aggregates have the rates that `approximation` ended with or, when that is NULL, their first rates. */
PlNet *pl_part_to_net(const PlNet *net, const PlDecomposition *decomposition,
                      const PlApproximation *approximation, guint index);
