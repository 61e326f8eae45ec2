/* One quantity in each of a list of scenarios, in parallel. */
#pragma once

#include "analysis/study/evaluation.h"
#include "analysis/study/scenario.h"

/* Called once for each scenario, on any thread and in any order, with that scenario's job. The system and the
 * evaluation are freed after the call, so that only one state space for each thread is in memory. */
typedef void (*PlScenarioFunc)(guint index, const PlSystem *system, const PlEvaluation *evaluation,
                               PlJob *job, gpointer data);

/* Evaluates `request` in each of `scenarios` (of PlScenario). They share the job's threads and memory, and
 * each has its limit on states. Fails as pl_scenario_compile() and pl_evaluate() do; a scenario that the net
 * cannot take is found before any analysis starts. */
gboolean pl_evaluate_scenarios(const PlNet *net, const GPtrArray *scenarios,
                               const PlEvaluationRequest *request, PlScenarioFunc take, gpointer data,
                               PlJob *job, GError **error);
