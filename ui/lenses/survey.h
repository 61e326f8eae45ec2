/* All that is known, or cheap to find, about one transition's throughput: the content of the strip. */
#pragma once

#include "ui/draw/number-line.h"
#include "ui/lenses/view.h"

/* What stands behind a mark. */
typedef struct {
    const char *about;
    PlOverlay *subnet; /* may be NULL */
    PlAction *action;  /* shows it in its lens */
} PlMarkSource;

typedef struct {
    PlNumberLine line;
    PlMarkSource sources[PL_MOST_MARKS];
    char *failure; /* why there is not even a first bound, or NULL */
} PlSurvey;

void pl_survey_free(PlSurvey *survey);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(PlSurvey, pl_survey_free)

/* Takes the survey. */
typedef void (*PlSurveyFunc)(PlSurvey *survey, gpointer data);

/* Finds the bounds, the exact value of a small net and the estimate of a saved cut, with less effort the
 * larger the net, and adds whatever the lenses have left on the system. `partial` (may be NULL) sees each
 * improvement. NULL when the job is cancelled. */
PlSurvey *pl_survey(const PlNet *net, const PlSystem *system, guint32 reference, PlJob *job,
                    PlSurveyFunc partial, gpointer data);

/* The proven interval: "0.033 ≤ X ≤ 0.05", "X ≤ 0.05", "20 ≤ Γ ≤ 30" or "no bound". */
char *pl_survey_interval(const PlNumberLine *line);

/* The best that is known: the exact value, or else the interval. `caption` gets what kind of figure that is,
 * with the interval when the exact value leads; or NULL. The caller frees both. */
char *pl_survey_headline(const PlNumberLine *line, char **caption);
