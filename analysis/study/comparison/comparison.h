/* Before and after: one quantity in several variants of a net, each compared with one of them. */
#pragma once

#include "analysis/study/comparison/experiment.h"

/* The half-width of a simulated relative change to stop at. */
#define PL_COMPARISON_PRECISION 0.005

/* A quantity in one variant. */
typedef struct {
    PlFigure figure;
    PlFigure difference, change; /* from the base: absolute and relative, with paired intervals */
} PlContrast;

typedef struct {
    PlNet *net;
    PlContrast aim;
    PlContrast *nodes; /* the mean tokens or throughput of each of pl_net_node_at() */
    GError *failure;   /* why it has no figures, or NULL */
} PlComparedVariant;

typedef struct {
    PlComparedVariant *variants; /* the net itself, and then the others */
    guint n_variants;
    guint64 events;
    gboolean settled; /* no figure is from runs too short to forget their start */
    gboolean precise; /* also, each change is exact or has reached the precision */
} PlComparison;

/* Called on the analysis's thread after each level of simulation but the last. The comparison is borrowed. */
typedef void (*PlComparisonFunc)(const PlComparison *so_far, gpointer data);

typedef struct {
    PlQuantity quantity;
    const GPtrArray *others; /* of PlNet, with the nodes of the net */
    guint base;              /* 0 for the net, and i + 1 for others[i] */
    PlExperimentOptions options;
    double precision; /* 0 for PL_COMPARISON_PRECISION; relative for changes above 100% */
    PlComparisonFunc on_progress;
    gpointer data;
} PlComparisonRequest;

/* `system` is that of `net`. Fails as pl_experiment_new() and pl_experiment_run() do. */
PlComparison *pl_compare(const PlNet *net, const PlSystem *system, const PlComparisonRequest *request,
                         PlJob *job, GError **error);
void pl_comparison_free(PlComparison *comparison);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(PlComparison, pl_comparison_free)
