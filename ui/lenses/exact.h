/* What the lenses on the state space share: a small net is explored at once, and a large one on request. */
#pragma once

#include "analysis/markov/steady.h"
#include "ui/lenses/lens.h"

/* The call's job under the limits that the user has typed into the lens. */
PlJob pl_exact_job(const PlLensCall *call);

/* The state space when the work on it can go ahead: it has at most `at_once` tangible markings, or the user
 * has asked. Otherwise NULL, with an error or else with a button named `verb` in the view. */
const PlSpace *pl_exact_space(const PlLensCall *call, PlView *view, guint32 at_once, const char *verb,
                              GError **error);

/* Shows an error with the ways on from it: other limits, or a simulation. Does nothing for NULL. */
void pl_view_exact_error(const PlLensCall *call, PlView *view, const GError *error);

/* The value of a measure, or "undefined". */
char *pl_measure_text(double value);

/* Says how the net ends, unless it has one recurrent class and no deadlock. */
void pl_view_long_run(PlView *view, const PlSolution *solution);

/* The nodes of a kind that are selected, as guint32 indices, or all of them when none is. */
GArray *pl_lens_chosen_nodes(const PlLensCall *call, PlKind kind);

/* A list of those nodes, under a note when it leaves some out, each titled with its name and ringed when
 * pointed at. `fill` gets the node's index, and `data`, which must live as long as the system. */
typedef void (*PlNodeRowFunc)(gconstpointer data, guint32 node, PlListRow *row);
void pl_view_nodes(const PlLensCall *call, PlView *view, PlKind kind, const char *name, PlNodeRowFunc fill,
                   gconstpointer data);
