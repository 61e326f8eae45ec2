/* mark: one CSV row for each submission to an exercise. */
#include <glib/gi18n.h>
#include <stdio.h>

#include "analysis/base/csv.h"
#include "app/cli/commands/commands.h"
#include "app/cli/output.h"
#include "ui/teaching/marking.h"

#define DEFAULT_SECONDS                                                                                      \
    10 /* several times what an exact solution or a simulation within the budget takes                       \
        */
#define MAX_SECONDS 86400
#define DEFAULT_MEMORY ((guint64)1 << 30)

static const char *const outcome_names[] = {[PL_WORK_MISSING] = "missing",
                                            [PL_WORK_RIGHT] = "right",
                                            [PL_WORK_WRONG] = "wrong",
                                            [PL_WORK_UNDECIDED] = "undecided"};

typedef struct {
    const PlLesson *exercise;
    const PlMarks *marks;
    const char *file;
} Row;

static const PlLessonStep *step_at(const PlLesson *exercise, guint index)
{
    return exercise->steps->pdata[index];
}

static const PlJudgement *judgement_at(const Row *row, guint index)
{
    return index < row->marks->judgements->len ? row->marks->judgements->pdata[index] : NULL;
}

static double points_at(const Row *row, guint index)
{
    const PlJudgement *judgement = judgement_at(row, index);
    return judgement && judgement->outcome == PL_WORK_RIGHT ? step_at(row->exercise, index)->criteria.points
                                                            : 0;
}

typedef struct {
    double points, out_of;
    const char *status;
} Total;

static Total total_of(const Row *row)
{
    Total total = {0, 0, row->marks->failure ? "failed" : "marked"};
    for (guint i = 0; i < row->exercise->steps->len; i++) {
        const PlLessonStep *step = step_at(row->exercise, i);
        total.points += points_at(row, i);
        total.out_of += pl_lesson_step_is_judged(step) ? step->criteria.points : 0;
        if (judgement_at(row, i) && judgement_at(row, i)->outcome == PL_WORK_UNDECIDED)
            total.status = "undecided";
    }
    return total;
}

/* On one line, and with nothing that a terminal would obey. */
static void add_cell(GString *csv, const char *text)
{
    g_autofree char *plain = g_strdup(text ? text : "");
    pl_csv_text(csv, pl_without_controls(plain, FALSE));
    g_string_append_c(csv, ',');
}

static void add_number(GString *csv, double value)
{
    pl_csv_number(csv, value);
    g_string_append_c(csv, ',');
}

static void print_line(const GString *csv)
{
    pl_print("%.*s\n", (int)csv->len - 1, csv->str);
    fflush(stdout);
}

static void print_heading(const PlLesson *exercise)
{
    g_autoptr(GString) csv = g_string_new("file,student,status,points,out_of,");
    for (guint i = 0; i < exercise->steps->len; i++)
        if (pl_lesson_step_is_judged(step_at(exercise, i)))
            add_cell(csv, step_at(exercise, i)->name);
    add_cell(csv, "reasons");
    print_line(csv);
}

static void print_row(const Row *row)
{
    const Total total = total_of(row);
    g_autoptr(GString) csv = g_string_new(NULL);
    g_autoptr(GString) reasons = g_string_new(row->marks->failure);
    add_cell(csv, row->file);
    add_cell(csv, row->marks->student);
    add_cell(csv, total.status);
    add_number(csv, total.points);
    add_number(csv, total.out_of);
    for (guint i = 0; i < row->exercise->steps->len; i++) {
        const PlLessonStep *step = step_at(row->exercise, i);
        const PlJudgement *judgement = judgement_at(row, i);
        if (judgement && judgement->outcome != PL_WORK_UNDECIDED)
            add_number(csv, points_at(row, i));
        else if (pl_lesson_step_is_judged(step))
            add_cell(csv, NULL);
        if (judgement && judgement->reason)
            g_string_append_printf(reasons, "%s%s: %s", reasons->len > 0 ? " | " : "", step->name,
                                   judgement->reason);
    }
    add_cell(csv, reasons->str);
    print_line(csv);
}

static void write_json(PlJson *json, const Row *row)
{
    const Total total = total_of(row);
    pl_json_object(json, NULL);
    pl_json_string(json, "file", row->file);
    pl_json_string(json, "student", row->marks->student);
    pl_json_string(json, "status", total.status);
    pl_json_number(json, "points", total.points);
    pl_json_number(json, "out_of", total.out_of);
    pl_json_string(json, "reason", row->marks->failure);
    pl_json_array(json, "steps");
    for (guint i = 0; i < row->exercise->steps->len; i++) {
        const PlJudgement *judgement = judgement_at(row, i);
        if (!judgement)
            continue;
        pl_json_object(json, NULL);
        pl_json_string(json, "name", step_at(row->exercise, i)->name);
        pl_json_string(json, "outcome", outcome_names[judgement->outcome]);
        pl_json_number(json, "points", points_at(row, i));
        pl_json_string(json, "reason", judgement->reason);
        pl_json_end(json);
    }
    pl_json_end(json);
    pl_json_end(json);
}

static gboolean run(const PlCall *call, GError **error)
{
    double seconds = DEFAULT_SECONDS;
    if (!pl_call_number(call, "time-limit", 0.001, MAX_SECONDS, &seconds, error))
        return FALSE;
    PlLimits limits = call->job->limits;
    if (!pl_call_option(call, "max-memory"))
        limits.max_memory = MIN(limits.max_memory, DEFAULT_MEMORY);
    g_autoptr(GFile) file = g_vfs_get_file_for_path(g_vfs_get_local(), call->path);
    g_autoptr(PlLesson) exercise = pl_lesson_read(file, error);
    if (!exercise)
        return FALSE;
    if (!exercise->is_exercise)
        return pl_fail(error, PL_ERROR_INVALID, _("this is a lesson; an exercise starts with [Exercise]"));
    if (call->json)
        pl_json_array(call->json, "submissions");
    else
        print_heading(exercise);
    for (char *const *path = call->files; *path; path++) {
        g_autofree char *name = g_filename_display_name(*path);
        g_autoptr(PlMarks) marks = pl_mark_submission(exercise, *path, &limits, seconds);
        const Row row = {exercise, marks, name};
        if (call->json)
            write_json(call->json, &row);
        else
            print_row(&row);
    }
    if (call->json)
        pl_json_end(call->json);
    return TRUE;
}

static const PlOption options[] = {
    {"time-limit", 0, "SECONDS", N_("The most time for one step of one submission (default: 10)")},
    {0},
};

const PlCommand pl_command_mark = {
    .name = "mark",
    .summary = N_("Mark the submissions to the exercise in FILE, with a CSV row for each"),
    .second_operand = "SUBMISSION...",
    .options = options,
    .reads_own_files = TRUE,
    .run = run,
};
