#include "analysis/markov/regenerative/differences.h"

#include <glib/gi18n.h>
#include <math.h>

#include "analysis/markov/regenerative/regenerative.h"
#include "analysis/states/graph.h"
#include "analysis/system/builder.h"

/* The relative change of a speed. A queue with room for K bends over changes of 1 / K, so it must be far
 * less; and the error of a solution over it is that of an elasticity. */
#define STEP 1e-5
#define ACCURACY 1e-10

typedef struct {
    const PlSpace *space; /* expanded */
    const PlTerm *terms;
    const double *factors;
    guint n_terms;
} Reward;

typedef struct {
    double value, error; /* absolute */
} Value;

static double evaluate(const gint32 *marking, gpointer reward)
{
    return pl_expr_eval(reward, marking);
}

/* The graph does not depend on the speeds, so it serves the changed system too. */
static gboolean solve_at(const Reward *reward, guint32 transition, double speed, Value *result,
                         const PlJob *job, GError **error)
{
    g_autoptr(PlBuilder) builder = pl_builder_new_from(reward->space->system);
    pl_builder_transition(builder, transition)->rate *= speed;
    g_autoptr(PlSystem) system = pl_builder_finish(builder, NULL);
    PlSpace space = *reward->space;
    space.system = system;
    PlJob quiet = *job;
    quiet.progress = NULL;
    PlSolver solver = {
        .job = &quiet, .budget = pl_graph_budget(&space, space.n_states, job), .accuracy = ACCURACY};
    g_autoptr(PlSolution) solution = g_new0(PlSolution, 1);
    solution->space = &space;
    if (!pl_regenerative_long_run(solution, PL_REGENERATIVE_BEST, &solver, error))
        return FALSE;
    for (guint i = 0; i < reward->n_terms; i++) {
        const PlTerm term = reward->terms[i];
        const double value =
            reward->factors[i] * (term.reward ? pl_solution_mean(solution, evaluate, term.reward)
                                              : solution->figures.throughput[term.transition]);
        result->value += value;
        result->error += fabs(value) * MIN(solution->error_estimate, ACCURACY);
    }
    return TRUE;
}

double *pl_regenerative_derivatives(const PlSolution *solution, const PlTerm *terms, const double *factors,
                                    guint n_terms, PlJob *job, GError **error)
{
    const Reward reward = {solution->expanded->space, terms, factors, n_terms};
    const PlSystem *system = reward.space->system;
    g_autofree double *derivatives = g_new0(double, system->n_transitions + 1);
    g_autofree guint8 *fires = g_new0(guint8, system->n_transitions + 1);
    for (guint32 label = 0; label < reward.space->n_labels; label++)
        fires[reward.space->labels[label].transition] = TRUE;
    for (guint32 t = 0; t < system->n_transitions; t++) {
        Value faster = {0}, slower = {0};
        if (!fires[t])
            continue;
        pl_job_report(job, (double)t / system->n_transitions, _("Changing the speed of %s"),
                      system->transitions[t].name);
        if (!solve_at(&reward, t, exp(STEP), &faster, job, error) ||
            !solve_at(&reward, t, exp(-STEP), &slower, job, error))
            return NULL;
        const double difference = faster.value - slower.value;
        derivatives[t] = fabs(difference) > faster.error + slower.error ? difference / (2 * STEP) : 0;
    }
    return g_steal_pointer(&derivatives);
}
