#include "ui/view/state-space.h"

#include <math.h>

#include "analysis/base/text.h"
#include "analysis/study/budgets.h"
#include "ui/view/results/markings.h"
#include <glib/gi18n.h>

#define REQUEST "solve"

PlJob pl_exact_job(const PlLensCall *call)
{
    PlJob job = *call->job;
    const double states = pl_lens_number(call, "max-states", 0),
                 megabytes = pl_lens_number(call, "max-memory", 0);
    if (states >= 1)
        job.limits.max_states = (guint64)fmin(states, G_MAXUINT32);
    if (megabytes >= 1)
        job.limits.max_memory = (guint64)fmin(megabytes, G_MAXUINT32) << 20;
    return job;
}

typedef const PlSpace *(*SpaceFunc)(const PlSystem *system, PlJob *job, GError **error);

static const PlSpace *space_if_wanted(SpaceFunc find, const PlLensCall *call, PlView *view,
                                      guint32 max_unasked, const char *button, GError **error)
{
    PlJob job = pl_exact_job(call);
    if (pl_lens_requested(call, REQUEST))
        return find(call->system, &job, error);
    job.limits.max_states = MIN(job.limits.max_states, max_unasked);
    job.limits.max_memory = MIN(job.limits.max_memory, PL_BUDGET_LENS_MEMORY);
    g_autoptr(GError) failure = NULL;
    const PlSpace *space = find(call->system, &job, &failure);
    if (space && pl_space_n_tangible(space) <= max_unasked)
        return space;
    if (!space && !g_error_matches(failure, PL_ERROR, PL_ERROR_LIMIT)) {
        g_propagate_error(error, g_steal_pointer(&failure));
        return NULL;
    }
    pl_view_text(view, PL_TEXT_BODY, _("The net has too many markings to go through after every edit."));
    pl_view_button(view, button, pl_action_request(REQUEST));
    return NULL;
}

const PlSpace *pl_exact_space(const PlLensCall *call, PlView *view, guint32 max_unasked, const char *button,
                              GError **error)
{
    return space_if_wanted(pl_state_space, call, view, max_unasked, button, error);
}

const PlSpace *pl_exact_chain(const PlLensCall *call, PlView *view, guint32 max_unasked, GError **error)
{
    return space_if_wanted(pl_markov_space, call, view, max_unasked, _("Solve"), error);
}

void pl_view_exact_limits(const PlLensCall *call, PlView *view, const GError *error)
{
    pl_view_error(view, error);
    if (g_error_matches(error, PL_ERROR, PL_ERROR_LIMIT)) {
        const PlLimits limits = pl_exact_job(call).limits;
        pl_view_entry(view, _("Most markings"), "max-states",
                      pl_number_digits((double)limits.max_states, 12).text);
        pl_view_entry(view, _("Most memory, in MB"), "max-memory",
                      pl_number_digits((double)(limits.max_memory >> 20), 12).text);
    }
}

void pl_view_exact_error(const PlLensCall *call, PlView *view, const GError *error)
{
    if (!error)
        return;
    pl_view_exact_limits(call, view, error);
    /* Of the nets that the method does not apply to, one with a timeless trap cannot be simulated either. */
    const gboolean trapped = g_str_equal(pl_error_reason(error), "timeless-trap");
    if (!trapped && !g_error_matches(error, PL_ERROR, PL_ERROR_INVALID))
        pl_view_button(view, _("Simulate"),
                       pl_action_then(pl_action_lens("simulation"), pl_action_request("simulate")));
}

void pl_view_long_run(PlView *view, const PlSolution *solution)
{
    if (isfinite(solution->time_to_deadlock))
        pl_view_figure(view, _("Mean time to deadlock"), PL_EXACT, "%s",
                       pl_number_digits(solution->time_to_deadlock, 6).text);
    else if (solution->deadlock_probability > 0)
        pl_view_figure(view, _("Probability of ending dead"), PL_EXACT, "%s",
                       pl_number_digits(solution->deadlock_probability, 6).text);
    if (solution->deadlock_probability > 0)
        pl_view_button(view, _("Show the Deadlock"),
                       pl_action_then(pl_action_lens("states"), pl_action_then(pl_action_set("tab", NULL),
                                                                               pl_action_request(REQUEST))));
    g_autofree char *classes = pl_recurrent_classes_text(solution);
    if (classes)
        pl_view_text(view, PL_TEXT_WARNING, "%s", classes);
}
