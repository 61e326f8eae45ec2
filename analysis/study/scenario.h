/* A scenario: a list of assignments that makes a variant of a net. An assignment gives an expression to a
 * parameter, to the tokens of a place, or to the rate, weight or delay of a transition, by name. */
#pragma once

#include "analysis/system/system.h"

typedef struct PlScenario PlScenario;

/* With no assignment. */
PlScenario *pl_scenario_new(void);
void pl_scenario_free(PlScenario *scenario);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(PlScenario, pl_scenario_free)

/* These append an assignment. Of two to the same name, the later holds. */
void pl_scenario_assign(PlScenario *scenario, const char *name, const char *expression);
void pl_scenario_assign_number(PlScenario *scenario, const char *name, double value);

/* A changed copy of the net, with the same ids. Fails with PL_ERROR_USAGE when nothing has a name. */
PlNet *pl_scenario_apply(const PlScenario *scenario, const PlNet *net, GError **error);

/* That net's system. `applied` (may be NULL) gets the net on success. Fails as pl_scenario_apply() does, and
 * as pl_system_compile() does, with the assignments named in the message. */
PlSystem *pl_scenario_compile(const PlScenario *scenario, const PlNet *net, PlNet **applied, GError **error);
