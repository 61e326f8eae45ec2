/* What the lenses on the state space share: a small net is explored at once, and a large one on request. */
#pragma once

#include "analysis/markov/steady.h"
#include "ui/view/figure-text.h"
#include "ui/view/lens-call.h"

/* The call's job under the limits that the user has typed into the lens. */
PlJob pl_exact_job(const PlLensCall *call);

/* The state space when the work on it can go ahead: it has at most `max_unasked` tangible markings, or the
 * user has asked. Otherwise NULL, with an error or else with a button named `button` in the view. */
const PlSpace *pl_exact_space(const PlLensCall *call, PlView *view, guint32 max_unasked, const char *button,
                              GError **error);

/* The same for pl_markov_space(), whose states include the phases, with the button Solve. */
const PlSpace *pl_exact_chain(const PlLensCall *call, PlView *view, guint32 max_unasked, GError **error);

/* Shows an error and, when a limit caused it, entries for other limits. */
void pl_view_exact_limits(const PlLensCall *call, PlView *view, const GError *error);

/* Shows an error with the ways on from it: other limits, or a simulation. Does nothing for NULL. */
void pl_view_exact_error(const PlLensCall *call, PlView *view, const GError *error);

/* Says how the net ends, unless it has one recurrent class and no deadlock. */
void pl_view_long_run(PlView *view, const PlSolution *solution);
