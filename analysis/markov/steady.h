/* Exact long-run averages from the initial marking. With several recurrent classes, each is weighed by the
 * probability of reaching it. */
#pragma once

#include "analysis/markov/phases/timed-space.h"

/* What is a Markov chain on its markings alone. */
extern const PlMethod pl_method_markov;

/* The relative error that a solution aims for, unless told otherwise. */
#define PL_DEFAULT_ACCURACY 1e-8

/* Averages under one probability distribution over the markings. */
typedef struct {
    /* By transition. An immediate has a throughput, but its utilisation and enabling are 0. */
    double *throughput;
    double *utilisation;   /* the probability that it can fire */
    double *mean_enabling; /* the mean enabling degree, not limited by the servers */

    /* By place. */
    guint n_places;
    double *mean_marking;
    double *residence_time; /* the mean marking over the flow of tokens out; not finite when none leave */
    guint *n_levels;        /* one more than the most tokens that it holds in a tangible marking */
    double **distribution;  /* [place][tokens], for tokens < n_levels; NULL past PL_MAX_LEVELS */

    double *measures; /* by measure of the system */
} PlFigures;

#define PL_MAX_LEVELS 1000000

/* In order of cost. */
typedef enum { PL_METHOD_ELIMINATION, PL_METHOD_GAUSS_SEIDEL, PL_METHOD_MULTILEVEL } PlSolverKind;

/* The stochastic process that was solved. */
typedef enum {
    PL_PROCESS_MARKOV,
    PL_PROCESS_PHASE_TYPE,
    PL_PROCESS_REGENERATIVE,
    PL_PROCESS_PRODUCT_FORM
} PlProcessKind;

typedef struct PlSolution {
    const PlSystem *system; /* borrowed */
    const PlSpace *space;   /* borrowed; NULL only from pl_product_form() */
    double n_tangible;
    PlFigures figures;

    guint32 n_recurrent_classes; /* each dead marking is one */
    double deadlock_probability;
    double time_to_deadlock; /* the mean; infinite unless the net is certain to end dead */

    double error_estimate; /* relative, of any throughput or mean marking */
    PlSolverKind method;   /* the costliest that any part of the chain needed */
    guint iterations;      /* sweeps over the chain; 0 for elimination */

    double *occupancy; /* by state; read it with pl_solution_probability() */

    PlProcessKind process;
    struct PlSolution
        *expanded; /* on the expanded space, if this one is its sum by marking; it owns `figures` */
} PlSolution;

/* The solution at the default accuracy, kept on the system. Phase-type times are expanded, and other clocks
 * make a Markov regenerative process; either way its space is that of the markings alone. Fails as
 * pl_timed_space() and pl_solve() do. */
const PlSolution *pl_steady_state(const PlSystem *system, PlJob *job, GError **error);

/* The same to a relative error, of which 0 is the default. */
const PlSolution *pl_steady_state_within(const PlSystem *system, double accuracy, PlJob *job, GError **error);

/* The steady state of the Markov chain behind a solution: itself, or that on the expanded space. Fails with
 * PL_ERROR_NOT_APPLICABLE for a regenerative process. Passes a NULL on. */
const PlSolution *pl_solution_chain(const PlSolution *solution, GError **error);

/* That solution if it is there already, or NULL. Never waits. */
const PlSolution *pl_steady_state_peek(const PlSystem *system);

/* Zero for any member gives its default. */
typedef struct {
    /* By transition, in place of PlTransition.rate, so a factor on a marking-dependent rate. Each must be
     * positive and finite, but for transitions that never fire. */
    const double *rates;
    const PlSolution *start; /* an earlier solution on the same space, to iterate from */
    double accuracy;
} PlSolveOptions;

/* Solves the chain of a space, any number of times. `options` may be NULL. Fails with
 * PL_ERROR_NOT_APPLICABLE, blaming the transitions, when the space is no Markov chain or the net has a
 * timeless trap; with PL_ERROR_NUMERIC when the accuracy is not reached; and with PL_ERROR_LIMIT past
 * `max_memory` or on a rate outside 1e-40 to 1e40. */
PlSolution *pl_solve(const PlSpace *space, const PlSolveOptions *options, PlJob *job, GError **error);
void pl_solution_free(PlSolution *solution);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(PlSolution, pl_solution_free)

/* Fails as pl_solve() does when the net is not a Markov chain, without exploring anything. */
gboolean pl_check_markovian(const PlSystem *system, GError **error);

/* The share of time spent in a state: 0 for a vanishing one. */
double pl_solution_probability(const PlSolution *solution, guint32 state);

/* The mean over time of a function of the marking. Costs one call for each tangible marking. */
typedef double (*PlRewardFunc)(const gint32 *marking, gpointer data);
double pl_solution_mean(const PlSolution *solution, PlRewardFunc reward, gpointer data);

/* The value of a measure over the system's places and transitions, whether or not it is one of its own. */
double pl_solution_measure(const PlSolution *solution, const PlExpr *measure);

/* Calls `visit` for each marking of positive probability, to take many means in one pass. */
typedef void (*PlMarkingFunc)(const gint32 *marking, double probability, gpointer data);
void pl_solution_foreach(const PlSolution *solution, PlMarkingFunc visit, gpointer data);

/* "elimination", "gauss-seidel" or "multilevel". */
const char *pl_method_name(PlSolverKind method);

/* "markov", "phase-type", "regenerative" or "product-form". */
const char *pl_process_name(PlProcessKind process);
