#include "ui/teaching/checker.h"

/* The default limit of `petrilens-cli mark`, so that work which passes here passes there. */
#define MAX_SECONDS 10

typedef struct {
    PlLesson *lesson;
    guint step;
    PlNet *net;
    char *typed;
} Attempt;

static void free_attempt(gpointer data)
{
    Attempt *attempt = data;
    pl_lesson_free(attempt->lesson);
    g_clear_pointer(&attempt->net, pl_net_unref);
    g_free(attempt->typed);
    g_free(attempt);
}

static void judge(PlRun *run, PlJob *job, gconstpointer input)
{
    const Attempt *attempt = input;
    PlJob limited = *job;
    pl_job_limit_time(&limited, MAX_SECONDS);
    pl_run_publish(
        run, pl_judge(attempt->lesson->steps->pdata[attempt->step], attempt->net, attempt->typed, &limited));
}

PlWork pl_checker_work(PlJudgementFunc receive)
{
    return (PlWork){judge, free_attempt, (GDestroyNotify)pl_judgement_free, receive, NULL, NULL};
}

void pl_checker_start(PlRunner *runner, PlLesson *lesson, guint step, const PlNet *net, const char *typed,
                      const PlLimits *limits)
{
    const Attempt attempt = {pl_lesson_ref(lesson), step, net ? pl_net_ref(net) : NULL, g_strdup(typed)};
    pl_runner_start(runner, g_memdup2(&attempt, sizeof attempt), limits);
}
