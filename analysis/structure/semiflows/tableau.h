/* The working state of the search for minimal semiflows, and its three stages.
 *
 * The vectors y ≥ 0 that satisfy the equations dealt with so far form a cone. The tableau holds its extreme
 * rays, each with what it leaves over in the other equations. A ray that leaves nothing is a minimal
 * semiflow. */
#pragma once

#include "analysis/base/heap.h"
#include "analysis/structure/semiflows/combinations.h"
#include "analysis/system/system.h"
#include "analysis/system/witness.h"

typedef struct {
    PlWeight *residue; /* ascending by equation */
    guint n;           /* 0 once it is finished or dropped */
    guint32 recipe;
} PlRay;

typedef struct {
    guint32 n_positive, n_negative;
    PlNodes rays;     /* all that have had a residue here */
    gboolean changed; /* since it was last queued */
} PlEquation;

typedef struct {
    PlCombinations *recipes;
    GArray *rays; /* of PlRay */
    PlEquation *equations;
    guint n_equations;
    PlHeap cheapest;
    PlNodes changed;
    PlNodes positive, negative; /* the rays of the selected equation */
} PlTableau;

static inline PlRay *pl_tableau_ray(const PlTableau *tableau, guint32 index)
{
    return &g_array_index(tableau->rays, PlRay, index);
}

/* Starts from the unit vectors of the places or the transitions. */
void pl_tableau_init(PlTableau *tableau, const PlSystem *system, PlKind kind, PlCombinations *recipes);
void pl_tableau_clear(PlTableau *tableau);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(PlTableau, pl_tableau_clear)

/* The equation whose elimination adds the fewest rays, or PL_NONE when none is left. */
guint32 pl_tableau_cheapest(PlTableau *tableau);

/* Sets `positive` and `negative`, ascending. */
void pl_tableau_select(PlTableau *tableau, guint32 equation);

/* Combines two rays of opposite sign so that the equation holds. The result replaces the second ray, or else
 * is appended. Returns its index. A ray that is finished is gathered. */
guint32 pl_tableau_combine(PlTableau *tableau, guint32 equation, guint32 first, guint32 second,
                           gboolean replace);
void pl_tableau_drop(PlTableau *tableau, guint32 ray);

/* Stage one. An equation in which one ray stands alone on its side defines that ray by the others, and rays
 * with the same residue are interchangeable. Removing both kinds leaves a smaller problem of the same form,
 * and often nothing. */
void pl_tableau_reduce(PlTableau *tableau);

/* Stage two. When what is left is the incidence matrix of a graph, gathers its circuits (Johnson 1975) and
 * returns TRUE. */
gboolean pl_tableau_gather_circuits(PlTableau *tableau);

/* Stage three: the double description method (Motzkin et al. 1953; Colom & Silva 1991), with about `room`
 * rays at a time. */
void pl_tableau_gather_rays(PlTableau *tableau, guint64 room, guint64 most_bytes);
