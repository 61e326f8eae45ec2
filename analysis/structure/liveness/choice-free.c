#include "analysis/structure/liveness/choice-free.h"

#include "analysis/structure/liveness/deadlock.h"
#include "analysis/structure/net-graph.h"

/* A step fires one transition as often as it can at once. This many take a fraction of a second. */
#define MAX_STEPS 4000000
#define STEPS_BETWEEN_POLLS 4096

/* With weights up to PL_MAX_TOKENS, this many firings cannot overflow a marking of 64 bits. */
#define MAX_FIRINGS G_MAXINT32

typedef struct {
    const PlSystem *system;
    const PlJob *job;
    gint64 *tokens;          /* by place */
    gint64 *fired, *allowed; /* by transition */
    guint8 *queued;          /* by transition */
    PlNodes queue;           /* the transitions that may be enabled */
    guint steps;
} Run;

static gint64 enabling_degree(const Run *run, guint32 transition)
{
    const PlRow inputs = run->system->transitions[transition].inputs;
    gint64 degree = G_MAXINT64;
    for (guint i = 0; i < inputs.n; i++)
        degree = MIN(degree, run->tokens[inputs.at[i].node] / inputs.at[i].weight);
    return degree;
}

static void enqueue(Run *run, guint32 transition)
{
    if (!run->queued[transition])
        pl_nodes_add(&run->queue, transition);
    run->queued[transition] = TRUE;
}

/* Fires until every transition is disabled or has fired as often as is allowed. FALSE when it gives up. */
static gboolean fire_allowed(Run *run)
{
    while (run->queue.n) {
        const guint32 t = run->queue.at[--run->queue.n];
        run->queued[t] = FALSE;
        const gint64 times = MIN(enabling_degree(run, t), run->allowed[t] - run->fired[t]);
        if (times == 0)
            continue;
        if (++run->steps > MAX_STEPS ||
            (run->steps % STEPS_BETWEEN_POLLS == 0 && !pl_job_continues(run->job, NULL)))
            return FALSE;
        const PlTransition *transition = &run->system->transitions[t];
        run->fired[t] += times;
        for (guint i = 0; i < transition->change.n; i++)
            run->tokens[transition->change.at[i].node] += times * transition->change.at[i].weight;
        for (guint i = 0; i < transition->outputs.n; i++) {
            const PlRow consumers = run->system->places[transition->outputs.at[i].node].consumers;
            for (guint k = 0; k < consumers.n; k++)
                enqueue(run, consumers.at[k].node);
        }
    }
    return TRUE;
}

/* Allows x, 2·x, 4·x and so on, until the firings cover x or a transition short of x is dead. */
static PlLivenessStatus run_component(Run *run, PlSemiflow x, PlNodes *starved)
{
    gint64 total = 0;
    for (guint i = 0; i < x.n; i++)
        total += MIN(x.at[i].weight, (gint64)MAX_FIRINGS + 1);
    for (gint64 multiple = 1; multiple * total <= MAX_FIRINGS; multiple *= 2) {
        for (guint i = 0; i < x.n; i++) {
            run->allowed[x.at[i].node] = multiple * x.at[i].weight;
            enqueue(run, x.at[i].node);
        }
        if (!fire_allowed(run))
            break;
        gboolean covered = TRUE;
        for (guint i = 0; i < x.n; i++)
            covered &= run->fired[x.at[i].node] >= x.at[i].weight;
        if (covered)
            return PL_LIVENESS_LIVE;
        if (!pl_job_continues(run->job, NULL))
            break;
        g_autofree guint8 *firable = pl_potentially_firable(run->system, run->tokens);
        for (guint i = 0; i < x.n; i++)
            if (!firable[x.at[i].node] && run->fired[x.at[i].node] < x.at[i].weight)
                pl_nodes_add(starved, x.at[i].node);
        if (starved->n)
            return PL_LIVENESS_NOT_LIVE;
    }
    return PL_LIVENESS_UNDECIDED;
}

PlLivenessStatus pl_choice_free_liveness(const PlSystem *system, const PlSemiflows *semiflows,
                                         PlNodes *starved, const PlJob *job)
{
    g_autofree gint64 *tokens = pl_wide_marking(system);
    g_autofree gint64 *fired = g_new0(gint64, system->n_transitions);
    g_autofree gint64 *allowed = g_new0(gint64, system->n_transitions);
    g_autofree guint8 *queued = g_new0(guint8, system->n_transitions);
    Run run = {system, job, tokens, fired, allowed, queued, {0}, 0};

    PlLivenessStatus status = PL_LIVENESS_LIVE;
    for (guint k = 0; k < semiflows->n && status == PL_LIVENESS_LIVE; k++)
        status = run_component(&run, semiflows->at[k], starved);
    pl_nodes_clear(&run.queue);
    return status;
}
