/* The real gains of `advise`. */
#pragma once

#include "analysis/study/advice/ranking.h"
#include "app/cli/command.h"

typedef struct {
    PlRankingRequest request;
    PlRanking *ranking; /* NULL when there is a `reason` */
    GError *reason;
    GArray *curves; /* of PlGainCurve, for the first changes */
} PlChangesOutput;

/* Reads the options and ranks the changes. Fails only on wrong usage and when cancelled. */
gboolean pl_changes_find(const PlCall *call, PlChangesOutput *output, GError **error);
void pl_changes_clear(PlChangesOutput *output);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(PlChangesOutput, pl_changes_clear)

/* As JSON or as tables. */
void pl_changes_write(const PlCall *call, const PlChangesOutput *output);
