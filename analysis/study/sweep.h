/* The throughput of one transition by every method, or one of the net's measures, as a parameter, a marking
 * or a rate varies. */
#pragma once

#include "analysis/study/figure.h"
#include "analysis/study/scenario.h"

typedef enum {
    PL_SWEEP_LOWER, /* the best proven lower bound */
    PL_SWEEP_LP,    /* the upper bound of each effort */
    PL_SWEEP_COMPONENTS,
    PL_SWEEP_GROW,
    PL_SWEEP_APPROX, /* decomposition */
    PL_SWEEP_EXACT,
    PL_SWEEP_SIMULATION,
    PL_N_SWEEP_METHODS,
} PlSweepMethod;

/* "lower", "lp", "components", "grow", "approx", "exact" and "simulation", then NULL. */
extern const char *const pl_sweep_method_names[];

#define PL_SWEEP_BIT(method) (1u << (method))
#define PL_SWEEP_DEFAULT_METHODS (PL_SWEEP_BIT(PL_SWEEP_SIMULATION) - 1)
#define PL_SWEEP_MEASURE_METHODS (PL_SWEEP_BIT(PL_SWEEP_EXACT) | PL_SWEEP_BIT(PL_SWEEP_SIMULATION))

typedef struct {
    const char *name;     /* as pl_scenario_assign() takes it */
    const GArray *values; /* of double, ascending; at least one */
    PlId reference;       /* a transition */
    guint methods;        /* PL_SWEEP_BIT() of each */
    guint64 max_states;   /* for each case and method; 0 for PL_BUDGET_CASE_STATES */
    const char *measure;  /* as in PlQuantity */
} PlSweepRequest;

typedef struct {
    double value;
    double figure[PL_N_SWEEP_METHODS];           /* NaN where a method was not asked for, or gave nothing */
    char *why_not[PL_N_SWEEP_METHODS];           /* why it gave nothing, or NULL */
    const char *reason_code[PL_N_SWEEP_METHODS]; /* of `why_not` */
    double simulation_low, simulation_high;

    /* What the linear program finds slowest. Of several that tie, the one of the case before stays. */
    char *slowest;        /* its name; NULL when nothing limits the transition */
    char *slowest_in_csv; /* the same, never translated */
    GArray *subnet;       /* PlId: its places, then its transitions */
    gboolean changes;     /* it differs from that of the case before */
} PlSweepCase;

/* Immutable and reference-counted. */
typedef struct {
    char *name;
    char *title;     /* by pl_sweep_title() */
    char *reference; /* the transition's name */
    char *measure;   /* NULL when the figures are throughputs */
    guint methods;
    GPtrArray *scenarios; /* of PlScenario, one for each case */
    PlSweepCase *cases;
    guint n_cases;
    gboolean limited; /* a limit on states or memory left a gap */
} PlSweep;

/* Analyses the cases in parallel, on the job's threads and within its memory. A method that does not apply
 * or reaches a limit leaves a gap. Fails with PL_ERROR_USAGE on an unknown name, reference or measure, or a
 * method that gives no measure; and as pl_system_compile() does on a value that the net cannot take. */
PlSweep *pl_sweep_run(const PlNet *net, const PlSweepRequest *request, PlJob *job, GError **error);
PlSweep *pl_sweep_ref(const PlSweep *sweep);
void pl_sweep_unref(PlSweep *sweep);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(PlSweep, pl_sweep_unref)

/* What varying a name changes: "N", "Tokens in p1", "Mean time of t7". */
char *pl_sweep_title(const PlNet *net, const char *name);

/* What kind of figure a method gives. */
PlQuality pl_sweep_quality(PlSweepMethod method);

/* A method's figure or, as a cycle time, its reciprocal. A measure is never a cycle time. */
double pl_sweep_figure(const PlSweepCase *item, PlSweepMethod method, gboolean cycle_time);

/* The ends of the simulation's interval for that figure. */
void pl_sweep_interval(const PlSweepCase *item, gboolean cycle_time, double *low, double *high);

/* A method's name as a heading: the lower bound on throughput is "upper" as a cycle time. */
const char *pl_sweep_heading(PlSweepMethod method, gboolean cycle_time);

/* A row for each case, after RFC 4180, with nothing in a gap and "inf" for infinity. A name that a
 * spreadsheet would run as a formula gets an apostrophe before it. */
char *pl_sweep_csv(const PlSweep *sweep, gboolean cycle_time);

/* Where and why a method, called `label`, gave nothing: "exact: no value for N = 12 and 3 more: the
 * reason". NULL when it left no gap. */
char *pl_sweep_describe_gap(const PlSweep *sweep, PlSweepMethod method, const char *label);
