/* What would help: single changes from the whole net, ranked by what each truly gains. */
#pragma once

#include "analysis/study/advice/candidates.h"
#include "analysis/study/comparison/experiment.h"

/* The most changes in a ranking. */
#define PL_MAX_RANKED 16

/* The half-width of a simulated gain to stop at: half a percentage point. */
#define PL_GAIN_PRECISION 0.005

typedef struct {
    PlNetChange change;
    PlFigure figure; /* the quantity after it */
    PlFigure gain;   /* the relative improvement: positive when it helps, in either direction */
    PlCaveat caveat;
    char *caveat_text;
} PlRankedChange;

typedef struct {
    PlFigure figure;             /* the quantity in the net as it is */
    GArray *changes;             /* of PlRankedChange, the greatest gain first */
    guint n_candidates, n_tried; /* those not tried were ruled out by the elasticities or the budget */
    guint64 events;
    gboolean settled; /* no listed gain is from runs too short to forget their start */
    gboolean precise; /* also, each is exact or has reached the precision */
} PlRanking;

/* Called on the analysis's thread as gains arrive and narrow. The ranking is borrowed. */
typedef void (*PlRankingFunc)(const PlRanking *so_far, gpointer data);

typedef struct {
    PlQuantity quantity;
    gboolean minimise;
    PlExperimentOptions options;
    double precision; /* 0 for PL_GAIN_PRECISION; relative for gains above 100% */
    PlRankingFunc on_progress;
    gpointer data;
} PlRankingRequest;

/* Solves each candidate where that is affordable. Otherwise it screens them by elasticities and short paired
 * runs, and gives longer runs to those that may be among the best. `system` is that of `net`. Fails as
 * pl_experiment_new() and pl_experiment_run() do, and with PL_ERROR_NOT_APPLICABLE when the quantity is 0 or
 * undefined, so that no gain is relative to it, or when the budget is too small for the net. */
PlRanking *pl_rank_changes(const PlNet *net, const PlSystem *system, const PlRankingRequest *request,
                           PlJob *job, GError **error);
void pl_ranking_free(PlRanking *ranking);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(PlRanking, pl_ranking_free)

/* How far: the gain of one change as it is taken further. */
#define PL_GAIN_CURVE_POINTS 6

typedef struct {
    guint n;                             /* an amount that the net cannot take ends the curve */
    double amount[PL_GAIN_CURVE_POINTS]; /* ascending, as pl_net_change_apply() takes them */
    PlFigure gain[PL_GAIN_CURVE_POINTS];
} PlGainCurve;

/* Ignores `on_progress`. Fails as pl_rank_changes() does. */
gboolean pl_gain_curve(const PlNet *net, const PlSystem *system, PlNetChange change,
                       const PlRankingRequest *request, PlGainCurve *curve, PlJob *job, GError **error);
