/* The working state of the search for minimal semiflows, and its three stages.
 *
 * The vectors y ≥ 0 that satisfy the equations dealt with so far form a cone. The tableau holds its extreme
 * rays, each with its residue in the other equations. A ray with no residue is a minimal semiflow. */
#pragma once

#include "analysis/base/heap.h"
#include "analysis/structure/semiflows/combinations.h"
#include "analysis/system/system.h"
#include "analysis/system/witness.h"

typedef struct {
    PlWeight *residue; /* ascending by equation */
    guint n;           /* 0 once it is finished or dropped */
    guint32 combination;
    guint bytes; /* of `residue`, as counted against the limit on memory */
} PlRay;

typedef struct {
    guint32 n_positive, n_negative;
    PlNodes rays;     /* all that have had a residue here */
    gboolean changed; /* since it was last queued */
} PlEquation;

typedef struct {
    PlCombinations *combinations;
    GArray *rays; /* of PlRay */
    PlEquation *equations;
    guint n_equations;
    PlHeap by_cost; /* of equations */
    PlNodes changed;
    PlNodes positive, negative; /* the rays of the selected equation */
} PlTableau;

static inline PlRay *pl_tableau_ray(const PlTableau *tableau, guint32 index)
{
    return &g_array_index(tableau->rays, PlRay, index);
}

/* Starts from the unit vectors of the places or the transitions. */
void pl_tableau_init(PlTableau *tableau, const PlSystem *system, PlKind kind, PlCombinations *combinations);
void pl_tableau_clear(PlTableau *tableau);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(PlTableau, pl_tableau_clear)

/* The equation whose elimination adds the fewest rays, or PL_NONE when none is left. */
guint32 pl_tableau_next_equation(PlTableau *tableau);

/* Sets `positive` and `negative`, ascending. */
void pl_tableau_select(PlTableau *tableau, guint32 equation);

/* Combines two rays of opposite sign so that the equation holds. The result replaces the second ray, or else
 * is appended. Returns its index. A ray that is finished is emitted. */
guint32 pl_tableau_combine(PlTableau *tableau, guint32 equation, guint32 first, guint32 second,
                           gboolean replace);

/* Takes a ray out of every equation. */
void pl_tableau_drop(PlTableau *tableau, guint32 ray);

/* Stage one. An equation in which one ray stands alone on its side defines that ray by the others, and rays
 * with the same residue are interchangeable. Removing both kinds leaves a smaller problem of the same form,
 * and often nothing. */
void pl_tableau_reduce(PlTableau *tableau);

/* Stage two. When what is left is the incidence matrix of a graph, emits its circuits (Johnson 1975) and
 * returns TRUE. */
gboolean pl_tableau_emit_circuits(PlTableau *tableau);

/* Stage three: the double description method (Motzkin et al. 1953; Colom & Silva 1991), with about `max_rays`
 * rays at a time. It settles for a sample once it has stored `max_bytes` in all. */
void pl_tableau_emit_extreme_rays(PlTableau *tableau, guint64 max_rays, guint64 max_bytes);
