/* The primal-dual hybrid gradient method, with diagonal steps (Pock & Chambolle 2011) and restarted,
 * reflected Halpern iteration (Lu & Yang 2024), in single precision. It minimises c·x over x ≥ 0, where each
 * row of A·x equals its right side or is at most that. Its results are rough, and prove nothing. */
#pragma once

#include "analysis/bounds/patches/sliced-matrix.h"

typedef struct {
    float right_side;
    float magnitude; /* a guess at the size of its multiplier */
    gboolean inequality;
} PlPdhgRow;

/* The constraints, which any number of solvers on any threads may share. */
typedef struct PlPdhgProgram PlPdhgProgram;

/* `magnitudes` has a guess at the size of each column's value. Renumbers the entries. */
PlPdhgProgram *pl_pdhg_program_new(PlTriplet *entries, guint32 n_entries, const PlPdhgRow *rows,
                                   guint32 n_rows, const float *magnitudes, guint32 n_columns);
void pl_pdhg_program_free(PlPdhgProgram *program);

typedef struct PlPdhg PlPdhg;

/* Borrows the program. */
PlPdhg *pl_pdhg_new(const PlPdhgProgram *program, const double *costs);
void pl_pdhg_free(PlPdhg *solver);

/* Does so many iterations, of two products with the matrix each. */
#define PL_PDHG_STEP 16
void pl_pdhg_step(PlPdhg *solver);

/* After a step: a column's value, and a row's multiplier y, with which the reduced costs are c + y·A. */
double pl_pdhg_value(const PlPdhg *solver, guint32 column);
double pl_pdhg_multiplier(const PlPdhg *solver, guint32 row);
