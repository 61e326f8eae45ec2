#include "analysis/markov/exact.h"

#include <math.h>

#include "analysis/markov/product-form/product-form.h"

gboolean pl_solves_by_product_form(const PlSystem *system, const PlSystem *measured, double max_terms,
                                   PlJob *job)
{
    return pl_product_form_is_preferred(system, max_terms, job) &&
           pl_product_form_gives_all(system, measured, job);
}

const PlSolution *pl_exact_solution(const PlSystem *system, const PlSystem *measured, double accuracy,
                                    PlJob *job, GError **error)
{
    const PlSolution *solution = pl_solves_by_product_form(system, measured, INFINITY, job)
                                     ? pl_product_form(system, job, NULL)
                                     : NULL;
    return solution ? solution : pl_steady_state_within(system, accuracy, job, error);
}

const PlSolution *pl_exact_solution_peek(const PlSystem *system, const PlSystem *measured)
{
    const PlSolution *solution = pl_steady_state_peek(system);
    if (solution)
        return solution;
    PlJob job = pl_job_default();
    solution = pl_product_form_peek(system);
    return solution && pl_product_form_gives_all(system, measured, &job) ? solution : NULL;
}
