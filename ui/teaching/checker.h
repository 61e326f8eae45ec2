/* Judges a step's work off the main thread, as the student goes. */
#pragma once

#include "ui/document/runner.h"
#include "ui/teaching/judge.h"

/* `receive` takes a PlJudgement. */
typedef void (*PlJudgementFunc)(gpointer owner, gpointer judgement);

/* The work of a runner for pl_checker_start(). It must outlive the runner. */
PlWork pl_checker_work(PlJudgementFunc receive);

/* Cancels the judgement before. `net` and `typed` are as for pl_judge(). */
void pl_checker_start(PlRunner *runner, PlLesson *lesson, guint step, const PlNet *net, const char *typed,
                      const PlLimits *limits);
