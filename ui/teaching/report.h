/* The report: the net and what several lenses say of it, as a PDF. */
#pragma once

#include "ui/lenses/lens.h"

/* A section for each of `lenses`, which ends with NULL. For NULL they are the classes, the slowest subnet,
 * the throughput bounds, the liveness bounds, the semiflows, the P-components and the steady state, followed
 * by a simulation where that has no answer. Each runs with `call`, settings included; one that does not apply
 * says why in its section. Safe on any thread. A net with no name takes that of its file, `source`, which may
 * be NULL. PL_BUDGET_REPORT_STATES replaces the default limit on states. Fails when the job is cancelled. */
GBytes *pl_report(const PlLensCall *call, const char *source, const PlLens *const *lenses, GError **error);
