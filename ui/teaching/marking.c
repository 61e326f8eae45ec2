#include "ui/teaching/marking.h"

#include <errno.h>
#include <glib/gi18n.h>
#include <signal.h>
#include <stdio.h>
#include <sys/wait.h>
#include <unistd.h>

#include "ui/teaching/submission.h"

/* Past its time limit by this much, a step is stuck where it cannot be cancelled, and the child is ended. */
#define GRACE_SECONDS 5

/* The student, the failure, and each step's outcome and reason. */
#define REPORT_TYPE "(msmsam(ums))"

static void free_judgement(gpointer judgement)
{
    if (judgement)
        pl_judgement_free(judgement);
}

void pl_marks_free(PlMarks *marks)
{
    g_free(marks->student);
    g_free(marks->failure);
    g_ptr_array_unref(marks->judgements);
    g_free(marks);
}

static void add_step(GVariantBuilder *steps, const PlLessonStep *step, const PlSubmission *submission,
                     const PlLimits *limits, double seconds)
{
    if (!pl_lesson_step_is_judged(step)) {
        g_variant_builder_add(steps, "m(ums)", FALSE, 0, NULL);
        return;
    }
    alarm((guint)seconds + GRACE_SECONDS);
    PlJob job = pl_job_default();
    job.limits = *limits;
    pl_job_limit_time(&job, seconds);
    g_autoptr(GError) error = NULL;
    g_autoptr(PlNet) net = pl_submission_net(submission, step, &error);
    g_autofree char *typed = pl_submission_typed(submission, step);
    g_autoptr(PlJudgement) judgement = error ? NULL : pl_judge(step, net, typed, &job);
    const char *reason = error ? error->message : judgement->reason;
    g_autofree char *valid = reason ? g_utf8_make_valid(reason, -1) : NULL;
    g_variant_builder_add(steps, "m(ums)", TRUE, error ? PL_WORK_WRONG : judgement->outcome, valid);
}

static GVariant *make_report(const PlLesson *exercise, const char *path, const PlLimits *limits,
                             double seconds)
{
    alarm((guint)seconds + GRACE_SECONDS);
    g_autoptr(GError) error = NULL;
    g_autoptr(PlSubmission) submission = pl_submission_read(exercise, path, &error);
    const char *student = submission ? pl_submission_student(submission) : NULL;
    g_autoptr(PlLesson) own = submission ? pl_lesson_read_for(exercise->file, student, &error) : NULL;
    GVariantBuilder steps;
    g_variant_builder_init(&steps, G_VARIANT_TYPE("am(ums)"));
    for (guint i = 0; own && i < own->steps->len; i++)
        add_step(&steps, own->steps->pdata[i], submission, limits, seconds);
    g_autofree char *failure = error ? g_utf8_make_valid(error->message, -1) : NULL;
    return g_variant_ref_sink(g_variant_new(REPORT_TYPE, student, failure, &steps));
}

static gboolean send_report(GVariant *report, int descriptor)
{
    FILE *stream = fdopen(descriptor, "w");
    if (!stream)
        return FALSE;
    const gsize size = g_variant_get_size(report);
    const gboolean written = fwrite(g_variant_get_data(report), 1, size, stream) == size;
    return fclose(stream) == 0 && written;
}

static GBytes *read_all(int descriptor)
{
    GByteArray *all = g_byte_array_new();
    guint8 block[4096];
    for (ssize_t count; (count = read(descriptor, block, sizeof block)) != 0;) {
        if (count > 0)
            g_byte_array_append(all, block, (guint)count);
        else if (errno != EINTR)
            break;
    }
    return g_byte_array_free_to_bytes(all);
}

static void take_report(PlMarks *marks, GBytes *bytes)
{
    g_autoptr(GVariant) report =
        g_variant_ref_sink(g_variant_new_from_bytes(G_VARIANT_TYPE(REPORT_TYPE), bytes, FALSE));
    g_autoptr(GVariantIter) steps = NULL;
    g_variant_get(report, REPORT_TYPE, &marks->student, &marks->failure, &steps);
    gboolean is_judged;
    guint32 outcome;
    char *reason;
    while (g_variant_iter_next(steps, "m(ums)", &is_judged, &outcome, &reason)) {
        const PlJudgement judgement = {.outcome = (PlWorkOutcome)outcome, .reason = reason};
        g_ptr_array_add(marks->judgements, is_judged ? g_memdup2(&judgement, sizeof judgement) : NULL);
    }
}

PlMarks *pl_mark_submission(const PlLesson *exercise, const char *path, const PlLimits *limits,
                            double seconds)
{
    PlMarks *marks = g_new0(PlMarks, 1);
    marks->judgements = g_ptr_array_new_with_free_func(free_judgement);
    int ends[2];
    if (pipe(ends) != 0) {
        marks->failure = g_strdup(g_strerror(errno));
        return marks;
    }
    const pid_t child = fork();
    if (child == 0)
        _exit(send_report(make_report(exercise, path, limits, seconds), ends[1]) ? EXIT_SUCCESS
                                                                                 : EXIT_FAILURE);
    const int cause = errno;
    close(ends[1]);
    g_autoptr(GBytes) bytes = read_all(ends[0]);
    close(ends[0]);
    int status = 0;
    if (child < 0)
        marks->failure = g_strdup(g_strerror(cause));
    else if (waitpid(child, &status, 0) == child && WIFEXITED(status) && WEXITSTATUS(status) == EXIT_SUCCESS)
        take_report(marks, bytes);
    else if (WIFSIGNALED(status) && WTERMSIG(status) == SIGALRM)
        marks->failure = g_strdup(_("marking this file did not end within the time limit"));
    else
        marks->failure = g_strdup(_("marking this file crashed or ran out of memory"));
    return marks;
}
