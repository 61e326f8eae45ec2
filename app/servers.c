#include "app/servers.h"

#include "ui/document/runner.h"
#include "ui/view/first-steps.h"

#define RUNNER_KEY "servers"

static void find(PlRun *run, PlJob *job, gconstpointer system)
{
    pl_run_publish(run, pl_infinite_servers_that_matter(system, job));
}

static void receive(gpointer canvas, gpointer transitions)
{
    pl_canvas_set_infinite_servers(canvas, transitions);
}

static void follow_question(PlScheduler *scheduler, PlCanvas *canvas)
{
    const PlSystem *system = pl_scheduler_system(scheduler);
    if (system)
        pl_runner_start(g_object_get_data(G_OBJECT(canvas), RUNNER_KEY), pl_system_ref(system),
                        pl_scheduler_limits(scheduler));
}

void pl_watch_servers(PlScheduler *scheduler, PlCanvas *canvas)
{
    static const PlWork work = {
        find, (GDestroyNotify)pl_system_unref, (GDestroyNotify)g_array_unref, receive, NULL, NULL};
    g_object_set_data_full(G_OBJECT(canvas), RUNNER_KEY, pl_runner_new(&work, canvas),
                           (GDestroyNotify)pl_runner_free);
    g_signal_connect_object(scheduler, "question-changed", G_CALLBACK(follow_question), canvas, 0);
    follow_question(scheduler, canvas);
}
