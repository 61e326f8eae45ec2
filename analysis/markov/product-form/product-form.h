/* Exact long-run figures of a closed product-form queueing network (see network.h), at any population and
 * without its state space. */
#pragma once

#include "analysis/markov/product-form/network.h"
#include "analysis/markov/steady.h"

/* A solution with no space, kept on the system. Its measures are NaN where pl_product_form_gives() is FALSE.
 * Fails as pl_network() and pl_marginals() do. */
const PlSolution *pl_product_form(const PlSystem *system, PlJob *job, GError **error);

/* That solution if it is there already, or NULL. Never waits. */
const PlSolution *pl_product_form_peek(const PlSystem *system);

/* Whether to take it in place of the Markov chain: it applies, it adds at most `max_terms` terms (each takes
 * about 20 ns), and the chain is large, past the job's limit, or none. A small chain is preferred, since it
 * also gives joint distributions and sensitivities. */
gboolean pl_product_form_is_preferred(const PlSystem *system, double max_terms, PlJob *job);

/* Whether the marginal distributions give a measure: each of its rewards must be linear in the marking, or
 * read one station only. */
gboolean pl_product_form_gives(const PlSystem *system, const PlExpr *measure, PlJob *job);

/* The same for all measures of `measured`, which is the system or a copy of it with other measures. */
gboolean pl_product_form_gives_all(const PlSystem *system, const PlSystem *measured, PlJob *job);

/* Its value, or NaN when they do not give it. */
double pl_product_form_measure(const PlSolution *solution, const PlExpr *measure);
