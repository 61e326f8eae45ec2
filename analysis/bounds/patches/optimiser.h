/* Searches for the certificate with the best bound on one average. */
#pragma once

#include "analysis/bounds/patches/certificate.h"
#include "analysis/bounds/patches/pdhg.h"

/* A relaxation with its matrix. Immutable. */
typedef struct {
    PlRelaxation *relaxation;
    PlPdhgProgram *program;
    double size; /* the work of one iteration: the entries of the matrix, and some for each row and column */
} PlPatchProgram;

/* NULL when the job ends. */
PlPatchProgram *pl_patch_program_new(const PlSurroundings *surroundings, const GPtrArray *patches,
                                     const PlJob *job);
void pl_patch_program_free(PlPatchProgram *program);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(PlPatchProgram, pl_patch_program_free)

/* For one thread at a time. It minimises, so an upper bound has the sign -1. */
typedef struct {
    const PlPatchProgram *program;
    const double *max_throughput;
    double *costs;
    double unit; /* the solver's costs are divided by it */
    PlPdhg *solver;
    guint iterations;

    double bound;               /* the best that a certificate has proven; -INFINITY for none */
    PlCertificate *certificate; /* that one */
    double *primal;             /* by column: the latest solution, which is only nearly feasible */
    double objective;           /* its cost, which the bound approaches */

    /* A guess at how far the bound is from the optimum. The objective swings about that, and may meet the
     * bound by chance, so this also counts how far both moved in the last run. */
    double gap;
} PlOptimiser;

/* NULL when the patches do not see the average. Borrows the program and `max_throughput`, which is as for
 * pl_certificate_check(). */
PlOptimiser *pl_optimiser_new(const PlPatchProgram *program, PlAverage average, double sign,
                              const double *max_throughput);
void pl_optimiser_free(PlOptimiser *optimiser);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(PlOptimiser, pl_optimiser_free)

/* Iterates about so many times more, and then improves and checks a certificate. Returns early when the job
 * ends. */
void pl_optimiser_run(PlOptimiser *optimiser, guint iterations, const PlJob *job);
