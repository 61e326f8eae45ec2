#include "analysis/bounds/patches/patches.h"

#include <glib/gi18n.h>

#include "analysis/base/parallel.h"
#include "analysis/base/text.h"
#include "analysis/base/unconst.h"
#include "analysis/bounds/patches/selection.h"
#include "analysis/bounds/patches/shares.h"
#include "analysis/bounds/patches/targets.h"

const PlMethod pl_method_patches = {N_("the method of overlapping patches"),
                                    PL_FEATURES_DSPN | PL_FEATURES_GENERAL_TIMES, NULL};

/* Work is counted in entries of the matrix times iterations, for one of the two ends. Exploring a move, and
 * building an entry, cost about this much. */
#define WORK_PER_MOVE 100
#define WORK_PER_ENTRY 60

/* Each round's program is about this many times the last. A smaller step is not worth a fresh start. */
#define GROWTH 1.8
#define LEAST_GROWTH 1.4
#define LAST_ROUND_FILL 0.85

/* A round is planned with this many times the iterations that the last ones needed. */
#define ITERATION_MARGIN 1.7

/* So that every phase stops within half a second. An entry takes about this many bytes, all told. */
#define MAX_SIZE 6e6
#define BYTES_PER_ENTRY 64

/* Certificates are checked after this many iterations, then whenever they have grown by this fraction, and at
 * least after this much work. */
#define FIRST_ITERATIONS 128
#define CHECK_FRACTION 0.25
#define MAX_SLICE_WORK 1e9

/* A solver has converged when the bound is within this fraction of the width from the solution's cost: in a
 * round that only guides the next, and in the last. */
#define ROUND_TOLERANCE 0.1
#define FINAL_TOLERANCE 0.002
#define MAX_ITERATIONS 200000
#define SHORTFALL_WEIGHT 10 /* see has_converged() */

/* The most of the remaining budget for a round that is not the last, and for each rank of other targets. */
#define ROUND_SHARE 0.5
#define RANK_SHARE 0.12

/* A step is recorded when the width has fallen to this fraction, and at the end. */
#define STEP_FRACTION 0.7

/* The patches leave this much of a time limit to the linear programs that follow. */
#define CLOSING_SHARE 0.02

typedef struct {
    PlProvenRanges *proven;
    PlJob job; /* ends with the budget */
    PlSelection *selection;
    GArray *targets;
    double *max_throughput;
    gboolean served[PL_N_TARGET_RANKS];

    double work;  /* so far */
    double speed; /* work in a second, at the latest measurement */

    /* Of this round. */
    PlPatchProgram *program;
    PlPatchTarget *focus;
    PlOptimiser *ends[2];    /* the lower and the upper */
    double usual_iterations; /* that a round has needed to converge */
    guint slice;             /* the iterations before the next check */
} Search;

static double remaining_work(const Search *self)
{
    const double max_work = self->proven->request->patches.max_work;
    if (!pl_job_continues(&self->job, NULL) || self->proven->bounds->contradicted)
        return 0;
    if (max_work > 0)
        return fmax(0, max_work - self->work - WORK_PER_MOVE * pl_selection_work(self->selection));
    return self->speed * (double)(self->job.deadline - g_get_monotonic_time()) / G_USEC_PER_SEC;
}

static guint next_slice(const PlOptimiser *end, double max_work)
{
    const double wanted = fmax(FIRST_ITERATIONS, CHECK_FRACTION * end->iterations);
    return (guint)fmax(PL_PDHG_STEP, fmin(wanted, fmin(max_work, MAX_SLICE_WORK) / end->program->size));
}

/* Larger patches prove at least what the earlier ones did, so a solver that is short of that has more to
 * gain, however slowly it moves. */
static gboolean has_converged(const PlOptimiser *end, guint side, const PlPatchTarget *target,
                              double tolerance)
{
    const double other = side == 0 ? target->range->upper : -target->range->lower;
    const double width = isfinite(other) ? other - end->bound : fabs(end->bound);
    const double gap = fmax(end->gap, SHORTFALL_WEIGHT * (target->earlier[side] - end->bound));
    return (isfinite(gap) && gap <= tolerance * width) || end->iterations >= MAX_ITERATIONS;
}

static gboolean record_side(const Search *self, GError **error)
{
    PlProvenRanges *proven = self->proven;
    const GPtrArray *patches = pl_selection_patches(self->selection);
    PlBoundStep *step =
        pl_bound_step_new(PL_BOUND_PATCHES, proven->system, proven->system, (PlNodes){0}, (PlNodes){0}, NULL);
    for (guint i = 0; i < patches->len; i++)
        step->states = MAX(step->states, ((const PlPatch *)patches->pdata[i])->n_tangible);
    return pl_proven_ranges_record(proven, step, error);
}

/* A step moves one end, so the lower end goes first by itself. */
static gboolean record_steps(const Search *self, GError **error)
{
    PlRange *range = self->proven->range;
    const GPtrArray *steps = self->proven->bounds->steps;
    const double upper = range->upper;
    range->upper = ((const PlBoundStep *)steps->pdata[steps->len - 1])->range.upper;
    const gboolean recorded = record_side(self, error);
    range->upper = fmin(range->upper, upper);
    return recorded && record_side(self, error);
}

static gboolean report(Search *self, GError **error)
{
    const PlRange range = *self->proven->range;
    const double left = remaining_work(self);
    pl_job_report(&self->job, self->work / (self->work + left), _("Patches: %s to %s"),
                  pl_number_below(range.lower, 4).text, pl_number_above(range.upper, 4).text);
    const GPtrArray *steps = self->proven->bounds->steps;
    const PlRange before = ((const PlBoundStep *)steps->pdata[steps->len - 1])->range;
    return !(range.upper - range.lower < STEP_FRACTION * (before.upper - before.lower)) ||
           record_steps(self, error);
}

static gboolean run_end(guint side, PlJob *job, gpointer data, GError **error G_GNUC_UNUSED)
{
    const Search *self = data;
    pl_optimiser_run(self->ends[side], self->slice, job);
    return TRUE;
}

/* Iterates on both ends of the focus until they converge or have had `max_work`. */
static gboolean solve_focus(Search *self, double tolerance, double share, gboolean *converged, GError **error)
{
    const double start = self->work;
    *converged = FALSE;
    while (!*converged && remaining_work(self) > 0 &&
           self->work - start < share * (remaining_work(self) + self->work - start)) {
        const gint64 before = g_get_monotonic_time();
        self->slice = next_slice(self->ends[0], remaining_work(self) / 2);
        pl_parallel_for(2, run_end, self, &self->job, NULL);
        const double work = self->slice * self->program->size;
        self->work += work;
        self->speed =
            (self->speed + work * G_USEC_PER_SEC / (double)(g_get_monotonic_time() - before + 1)) / 2;

        const PlRange before_slice = *self->focus->range;
        pl_target_prove(self->focus, self->proven, (PlRange){self->ends[0]->bound, -self->ends[1]->bound});
        if (!report(self, error))
            return FALSE;
        /* The subnets' upper bound is usually the better one, so a round waits only for one that is gaining.
         */
        const gboolean awaits_upper =
            self->focus->range->upper < before_slice.upper || tolerance < ROUND_TOLERANCE;
        *converged = pl_target_openness(self->focus) == 0 ||
                     (has_converged(self->ends[0], 0, self->focus, tolerance) &&
                      (!awaits_upper || has_converged(self->ends[1], 1, self->focus, tolerance)));
    }
    return TRUE;
}

/* Other targets, each solved by itself on this round's program. */
typedef struct {
    const Search *search;
    GPtrArray *targets;
    double max_work; /* for each end */
    double *bounds;  /* two for each target, with the ends' signs */
    double *work;
} Batch;

static gboolean solve_other(guint index, PlJob *job, gpointer data, GError **error G_GNUC_UNUSED)
{
    const Batch *batch = data;
    const PlPatchTarget *target = batch->targets->pdata[index / 2];
    const guint side = index % 2;
    g_autoptr(PlOptimiser) end = pl_optimiser_new(batch->search->program, target->average, side ? -1 : 1,
                                                  batch->search->max_throughput);
    while (end && batch->work[index] < batch->max_work && pl_job_continues(job, NULL)) {
        pl_optimiser_run(end, next_slice(end, batch->max_work - batch->work[index]), job);
        batch->work[index] = end->iterations * end->program->size;
        batch->bounds[index] = end->bound;
        if (has_converged(end, side, target, ROUND_TOLERANCE / 10))
            break;
    }
    return TRUE;
}

static gint by_falling_openness(gconstpointer left, gconstpointer right)
{
    const double a = pl_target_openness(*(PlPatchTarget *const *)left),
                 b = pl_target_openness(*(PlPatchTarget *const *)right);
    return (a < b) - (a > b);
}

static GPtrArray *open_targets(const Search *self, PlPatchTargetRank rank)
{
    GPtrArray *open = g_ptr_array_new();
    for (guint i = 0; i < self->targets->len; i++) {
        PlPatchTarget *target = &g_array_index(self->targets, PlPatchTarget, i);
        if (target->rank == rank && target != self->focus && pl_target_openness(target) > 0)
            g_ptr_array_add(open, target);
    }
    g_ptr_array_sort(open, by_falling_openness);
    return open;
}

static void solve_others(Search *self, GPtrArray *targets, double max_work)
{
    const double fewest = FIRST_ITERATIONS * self->program->size;
    const guint count = (guint)fmin(targets->len, max_work / fewest);
    g_autofree double *bounds = g_new(double, 2 * count + 1), *work = g_new0(double, 2 * count + 1);
    for (guint i = 0; i < 2 * count; i++)
        bounds[i] = -INFINITY;
    pl_parallel_for(2 * count, solve_other, &(Batch){self, targets, max_work / MAX(count, 1), bounds, work},
                    &self->job, NULL);
    for (gsize i = 0; i < count; i++) {
        pl_target_prove(targets->pdata[i], self->proven, (PlRange){bounds[2 * i], -bounds[2 * i + 1]});
        self->work += (work[2 * i] + work[2 * i + 1]) / 2;
    }
}

/* A rank of targets gets the last round on which its share of the budget can solve them all. The terms of the
 * measure in focus get every round. While the other nodes wait, the patches grow evenly. */
static void serve_ranks(Search *self, gboolean last)
{
    const double each = self->ends[0]->iterations * self->program->size;
    gboolean waiting = FALSE;
    for (PlPatchTargetRank rank = 0; rank < PL_N_TARGET_RANKS; rank++) {
        g_autoptr(GPtrArray) targets = open_targets(self, rank);
        const double left = remaining_work(self), needed = targets->len * each;
        if (last) {
            solve_others(self, targets, left / (PL_N_TARGET_RANKS - rank));
        } else if (rank == PL_TARGET_FOCUS) {
            solve_others(self, targets, fmin(needed, left / 2));
        } else if (!self->served[rank] && GROWTH * needed > RANK_SHARE * left) {
            solve_others(self, targets, RANK_SHARE * left);
            self->served[rank] = TRUE;
        }
        waiting |= rank == PL_TARGET_NODE && targets->len > 0 && !self->served[rank];
    }
    pl_selection_set_even(self->selection, waiting);
}

/* The most important target that is open, and the widest of its rank. */
static PlPatchTarget *choose_focus(const Search *self)
{
    PlPatchTarget *best = NULL;
    for (guint i = 0; i < self->targets->len; i++) {
        PlPatchTarget *target = &g_array_index(self->targets, PlPatchTarget, i);
        if (!target->unseen && pl_target_openness(target) > 0 &&
            (!best || target->rank < best->rank ||
             (target->rank == best->rank && pl_target_openness(target) > pl_target_openness(best))))
            best = target;
    }
    return best;
}

static void end_round(Search *self)
{
    g_clear_pointer(&self->ends[0], pl_optimiser_free);
    g_clear_pointer(&self->ends[1], pl_optimiser_free);
    g_clear_pointer(&self->program, pl_patch_program_free);
}

static gboolean start_round(Search *self, const PlSurroundings *surroundings)
{
    end_round(self);
    if (remaining_work(self) <= 0 || !choose_focus(self))
        return FALSE;
    self->program = pl_patch_program_new(surroundings, pl_selection_patches(self->selection), &self->job);
    if (!self->program)
        return FALSE;
    self->work += WORK_PER_ENTRY * self->program->size;
    for (guint i = 0; i < self->targets->len; i++)
        g_array_index(self->targets, PlPatchTarget, i).unseen = FALSE;
    while (!self->ends[0] && (self->focus = choose_focus(self))) {
        for (guint side = 0; side < 2; side++)
            self->ends[side] =
                pl_optimiser_new(self->program, self->focus->average, side ? -1 : 1, self->max_throughput);
        self->focus->unseen = !self->ends[0];
    }
    return self->ends[0] != NULL;
}

/* Keeps the round's patches in the result, unless it was cut short before it proved anything. */
static void keep_cover(const Search *self)
{
    PlBounds *bounds = self->proven->bounds;
    if (!bounds->patches || isfinite(self->ends[0]->bound) || pl_job_continues(&self->job, NULL)) {
        pl_patch_cover_free(bounds->patches);
        bounds->patches = pl_patch_cover_new(self->ends[0], self->ends[1]);
    }
}

/* Grows the patches as far as the budget can solve them, if that is worth a new round. */
static PlGrowth grow(Search *self)
{
    const double size = self->program->size;
    self->usual_iterations =
        fmax(self->ends[0]->iterations, (self->usual_iterations + self->ends[0]->iterations) / 2);
    const double affordable =
        remaining_work(self) / ((ITERATION_MARGIN * self->usual_iterations + WORK_PER_ENTRY) * size);
    const double fitting = fmin(MAX_SIZE, (double)self->job.limits.max_memory / BYTES_PER_ENTRY) / size;
    const double most = fmin(affordable, fitting);
    /* Where two more rounds do not fit, the next is the last and takes all. */
    const double factor = most < GROWTH * (GROWTH + 1) ? LAST_ROUND_FILL * most : GROWTH;
    const PlGrowth growth =
        most < LEAST_GROWTH
            ? PL_PATCHES_LACK_ROOM
            : pl_selection_grow(self->selection, self->proven->bounds->patches, factor, most, &self->job);
    return growth == PL_PATCHES_LACK_ROOM && fitting < affordable ? PL_PATCHES_AT_LIMIT : growth;
}

/* The focus gets the rest of the budget, or half of it when the patches are at their limit. */
static gboolean finish_last_round(Search *self, gboolean at_limit, GError **error)
{
    gboolean converged;
    if (!solve_focus(self, FINAL_TOLERANCE, at_limit ? 0.5 : 1, &converged, error))
        return FALSE;
    serve_ranks(self, TRUE);
    if (!converged && !solve_focus(self, FINAL_TOLERANCE, 1, &converged, error))
        return FALSE;
    keep_cover(self);
    self->proven->bounds->patches->exhausted =
        (converged && at_limit) || pl_target_openness(self->focus) == 0;
    return TRUE;
}

static gboolean run_rounds(Search *self, const PlSurroundings *surroundings, GError **error)
{
    while (start_round(self, surroundings)) {
        gboolean converged;
        if (!solve_focus(self, ROUND_TOLERANCE, ROUND_SHARE, &converged, error))
            return FALSE;
        keep_cover(self);
        for (guint side = 0; side < 2; side++)
            self->focus->earlier[side] = self->ends[side]->bound;
        serve_ranks(self, FALSE);
        const PlGrowth growth = converged && choose_focus(self) ? grow(self) : PL_PATCHES_LACK_ROOM;
        if (growth != PL_PATCHES_GREW)
            return finish_last_round(self, growth == PL_PATCHES_AT_LIMIT, error);
    }
    return TRUE;
}

static void choose_first_patches(const Search *self)
{
    const PlPatchOptions *options = &self->proven->request->patches;
    const PlPatchCover *earlier = options->resume ? options->resume->patches : NULL;
    for (guint i = 0; earlier && i < earlier->n_patches; i++)
        pl_selection_add(self->selection, earlier->patches[i].places, &self->job);
    for (guint i = 0; i < options->n_first; i++)
        pl_selection_add(self->selection, options->first[i], &self->job);
    for (guint i = 0; i < self->targets->len; i++) {
        const PlExpr *reward = g_array_index(self->targets, PlPatchTarget, i).average.reward;
        PlNodes read = {0};
        if (reward)
            read.at = pl_unconst(pl_expr_places(reward, &read.n));
        pl_selection_add(self->selection, read, &self->job);
    }
    pl_selection_complete(self->selection, &self->job);
}

static PlJob limited_job(const PlProvenRanges *proven)
{
    const PlPatchOptions *options = &proven->request->patches;
    PlJob job = *proven->search_job;
    if (job.deadline != 0)
        job.deadline -= (gint64)(CLOSING_SHARE * (double)MAX(job.deadline - g_get_monotonic_time(), 0));
    if (options->seconds > 0)
        pl_job_limit_time(&job, options->seconds);
    if (job.deadline == 0 && options->max_work <= 0)
        pl_job_limit_time(&job, PL_DEFAULT_PATCH_SECONDS);
    return job;
}

gboolean pl_bound_by_patches(PlProvenRanges *proven, GError **error)
{
    const PlSystem *system = proven->system;
    g_auto(PlWitness) why = {0};
    if (!pl_system_uses_only(system, pl_method_patches.supported, &why)) {
        pl_proven_ranges_note(proven, PL_BOUND_PATCHES, &why);
        return TRUE;
    }
    g_autoptr(PlSurroundings) surroundings = pl_surroundings_new(system, proven->job, error);
    if (!surroundings)
        return FALSE;
    g_autoptr(GArray) targets = pl_targets_new(proven, surroundings);
    g_autoptr(PlSelection) selection = pl_selection_new(surroundings, proven->max_states);
    g_autofree double *max_throughput = g_new(double, system->n_transitions);
    for (guint32 t = 0; t < system->n_transitions; t++)
        max_throughput[t] = proven->bounds->throughput[t].upper;
    Search search = {.proven = proven,
                     .job = limited_job(proven),
                     .selection = selection,
                     .targets = targets,
                     .max_throughput = max_throughput,
                     .speed = PL_PATCH_WORK_PER_SECOND};
    if (!choose_focus(&search))
        return TRUE;
    choose_first_patches(&search);
    const gboolean done = run_rounds(&search, surroundings, error) && record_steps(&search, error);
    end_round(&search);
    return done;
}
