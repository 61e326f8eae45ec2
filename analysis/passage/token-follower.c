#include "analysis/passage/token-follower.h"

#include <glib/gi18n.h>
#include <math.h>

#include "analysis/base/text.h"

#define MAX_FOLLOWED 1000000 /* tokens in a region, whose times take 320 MB over twenty runs at worst */

gboolean pl_token_follower_check(const PlTokenFollower *follower, GError **error)
{
    return follower->tokens <= MAX_FOLLOWED ||
           pl_fail(error, PL_ERROR_LIMIT, _("these places hold more than %s tokens, too many to follow"),
                   pl_count(MAX_FOLLOWED).text);
}

gboolean pl_token_follower_init(PlTokenFollower *follower, const PlSystem *system, const PlRegion *region,
                                PlRandom random, GError **error)
{
    const PlNodes places = region->places;
    *follower = (PlTokenFollower){system, region, random, g_new0(PlTokenQueue, places.n), 0};
    for (guint i = 0; i < places.n; i++) {
        follower->tokens += system->marking[places.at[i]];
        if (!pl_token_follower_check(follower, error))
            return FALSE;
        for (gint32 k = 0; k < system->marking[places.at[i]]; k++)
            pl_token_queue_push(&follower->entries[i], 0);
    }
    return TRUE;
}

void pl_token_follower_clear(PlTokenFollower *follower)
{
    for (guint i = 0; follower->entries && i < follower->region->places.n; i++)
        g_free(follower->entries[i].at);
    g_clear_pointer(&follower->entries, g_free);
}

/* Which of the tokens in service the next firing takes. */
static gsize next_rank(PlTokenFollower *follower, PlTrajectory *run)
{
    const PlRunState *state = pl_trajectory_state(run);
    const gint32 busy = pl_tokens_in_service(follower->system, state->next, state->marking);
    if (busy == 1)
        return 0;
    if (pl_timing_info(follower->system->transitions[state->next].timing)->needs_clocks)
        return pl_trajectory_next_rank(run);
    return (gsize)(pl_random_unit(&follower->random) * busy);
}

double pl_token_follower_step(PlTokenFollower *follower, PlTrajectory *run)
{
    const PlRunState *state = pl_trajectory_state(run);
    const PlRegionMove move = follower->region->moves[state->next];
    if (move.from == PL_NONE && move.to == PL_NONE)
        return NAN;
    const double entry = move.from == PL_NONE
                             ? state->next_time
                             : pl_token_queue_take(&follower->entries[move.from], next_rank(follower, run));
    follower->tokens += (move.from == PL_NONE) - (move.to == PL_NONE);
    if (move.to == PL_NONE)
        return state->next_time - entry;
    pl_token_queue_push(&follower->entries[move.to], entry);
    return NAN;
}
