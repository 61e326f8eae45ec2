#include "analysis/states/ergodicity.h"

#include <glib/gi18n.h>

/* With these, every firing in the graph has a positive probability, and the process with its phases is a
 * finite Markov chain. Other times can rule firings out, so a home state of the graph may never be reached.
 */
#define MARKOVIAN (PL_FEATURES_GSPN | PL_FEATURE_VARYING_ARC | PL_FEATURE_PHASE_TYPE | PL_FEATURE_AGE_MEMORY)

static gboolean uses_only(const PlBehaviour *behaviour, PlFeatures features)
{
    return pl_system_uses_only(pl_space_system(behaviour->space), features, NULL);
}

/* With immediates, the graph leaves out the timed firings that they pre-empt, so its persistence is not that
 * of the timed net's clocks unless no place has two consumers. */
static gboolean never_chooses(const PlBehaviour *behaviour)
{
    const PlSystem *system = pl_space_system(behaviour->space);
    if (!behaviour->persistent || !uses_only(behaviour, PL_FEATURES_PLAIN | PL_FEATURES_GENERAL_TIMES))
        return FALSE;
    for (guint32 p = 0; p < system->n_places && (system->features & PL_FEATURE_IMMEDIATE); p++)
        if (system->places[p].consumers.n > 1)
            return FALSE;
    return TRUE;
}

/* What holds alike for both processes. */
static PlErgodicity by_theorems(const PlBehaviour *behaviour)
{
    if (!uses_only(behaviour, ~(PlFeatures)PL_FEATURE_UNTIMED))
        return (PlErgodicity){PL_ERGODICITY_UNDECIDED, _("Some transitions have no timing")};
    const gboolean markovian = uses_only(behaviour, MARKOVIAN);
    if (behaviour->timeless_trap_length > 0)
        return (PlErgodicity){markovian ? PL_ERGODICITY_NONE : PL_ERGODICITY_UNDECIDED,
                              _("Time can stop in a timeless trap")};
    if (behaviour->n_recurrent_classes != 1)
        return (PlErgodicity){
            PL_ERGODICITY_UNDECIDED,
            _("With no home state, the averages may depend on the class that a run enters")};
    if (markovian)
        return (PlErgodicity){PL_ERGODICITY_STRONG, _("Bounded and Markovian, with a home state")};
    if (never_chooses(behaviour))
        return (PlErgodicity){PL_ERGODICITY_WEAK,
                              _("Bounded and persistent: averages settle, but the net may be periodic")};
    return (PlErgodicity){PL_ERGODICITY_UNDECIDED, _("Its delays may keep it from its home states")};
}

PlErgodicity pl_marking_ergodicity(const PlBehaviour *behaviour)
{
    if (pl_space_n_deadlocks(behaviour->space) > 1 && uses_only(behaviour, MARKOVIAN))
        return (PlErgodicity){PL_ERGODICITY_NONE, _("Runs end in different dead markings")};
    return by_theorems(behaviour);
}

PlErgodicity pl_firing_ergodicity(const PlBehaviour *behaviour)
{
    if (pl_space_n_deadlocks(behaviour->space) == behaviour->n_recurrent_classes &&
        uses_only(behaviour, MARKOVIAN))
        return (PlErgodicity){PL_ERGODICITY_STRONG, _("Every run ends dead, so all throughputs tend to 0")};
    return by_theorems(behaviour);
}

const char *pl_ergodicity_code(PlErgodicityKind kind)
{
    static const char *const codes[] = {"undecided", "none", "weak", "strong"};
    return codes[kind];
}

const char *pl_ergodicity_title(PlErgodicityKind kind)
{
    static const char *const titles[] = {NC_("ergodicity", "undecided"), NC_("ergodicity", "none"),
                                         NC_("ergodicity", "weak"), NC_("ergodicity", "strong")};
    return g_dpgettext2(NULL, "ergodicity", titles[kind]);
}
