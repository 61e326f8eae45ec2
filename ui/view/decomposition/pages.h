/* The two pages of the decomposition lens. */
#pragma once

#include "analysis/decomposition/cut-range.h"
#include "analysis/decomposition/warnings.h"
#include "analysis/markov/steady.h"
#include "ui/view/lens-call.h"

/* Sides past this many are neither tinted nor listed. */
#define PL_MAX_SIDES_SHOWN 40

/* What is known so far. From `decomposition` on, each member may be NULL, and then so are those after it. */
typedef struct {
    const PlLensCall *call;
    const GArray *cut; /* the saved one */
    const PlDecomposition *decomposition;
    const PlApproximation *approximation;
    const PlEstimateWarnings *remarks;
    const PlSolution *exact;
    const PlRange *range;  /* of the reference, from the cut's patches; it needs only the cut */
    gboolean more_to_come; /* what is missing keeps its room, so that the controls below it hold still */
} PlDecompositionFindings;

static inline PlRole pl_side_role(guint side)
{
    return (PlRole)(PL_ROLE_SERIES + side);
}

/* Tints one side. */
void pl_draw_side(PlOverlay *overlay, const PlSystem *system, guint side, const PlWitness *nodes);

/* The sides of a cut through a net that has no estimate, on the net and as rows. */
void pl_show_sides(const PlCutSides *sides, PlView *view);

/* What the cut saves: the states of the largest subsystem against those of the net. */
void pl_show_sizes(const PlDecompositionFindings *findings, PlView *view);

/* The subsystems and the skeleton as nets, with their sizes. */
void pl_show_subsystems(const PlDecompositionFindings *findings, PlView *view);

/* The rounds as a plot and a table, and the rates that they found. Needs the approximation. */
void pl_show_iterations(const PlDecompositionFindings *findings, PlView *view);
