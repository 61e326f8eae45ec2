#include "ui/view/working/private.h"

/* Relative. It covers the rounding of the visit ratios and of a convolution within the limits. */
#define BOUND_ALLOWANCE 5e-13

const char *const pl_working_keys[] = {"matrices", "flows", "visits",  "slowest", "general",
                                       "enabling", "chain", "network", NULL};

static const struct {
    const char *title;
    gboolean (*fill)(const PlWorkingCall *call, PlSheet *sheet, GError **error);
} pages[PL_N_WORKING_PAGES] = {
    {N_("Pre, Post and C"), pl_work_matrices}, {N_("Basis of the flows"), pl_work_flows},
    {N_("Visit ratios"), pl_work_visits},      {N_("Slowest subnet's program"), pl_work_slowest},
    {N_("General program"), pl_work_general},  {N_("Enabling bound's program"), pl_work_enabling},
    {N_("Markov chain"), pl_work_chain},       {N_("Queueing network"), pl_work_network},
};

/* The argument of the kept result: the component, then the reference, then the page. */
enum { PAGE_BITS = 8, COMPONENT_SHIFT = 32 };
G_STATIC_ASSERT(PL_WORKING_MAX_NODES < 1 << (COMPONENT_SHIFT - PAGE_BITS));

const char *pl_working_title(PlWorkingPage page)
{
    return _(pages[page].title);
}

void pl_work_throughput_bound(PlSheet *sheet, const PlTransition *transition, double upper)
{
    pl_sheet_result(sheet, g_strdup_printf(_("Upper bound on the throughput of %s"), transition->name),
                    upper * (1 + BOUND_ALLOWANCE), PL_BOUND);
}

static gpointer compute(const PlSystem *system, guint64 argument, PlJob *job, GError **error)
{
    const PlWorkingCall call = {system, (guint32)argument >> PAGE_BITS, (guint)(argument >> COMPONENT_SHIFT),
                                job};
    g_autoptr(PlSheet) sheet = pl_sheet_new();
    return pages[argument % (1 << PAGE_BITS)].fill(&call, sheet, error) ? g_steal_pointer(&sheet) : NULL;
}

const PlSheet *pl_working(const PlSystem *system, PlWorkingRequest request, PlJob *job, GError **error)
{
    static const PlAnalysis analysis = {PL_SCOPE_ALL, compute, (GDestroyNotify)pl_sheet_free};
    const guint nodes = system->n_places + system->n_transitions;
    if (system->n_places == 0 || request.reference >= system->n_transitions) {
        pl_fail(error, PL_ERROR_NOT_APPLICABLE, _("the working needs a place and a transition"));
        return NULL;
    }
    if (nodes > PL_WORKING_MAX_NODES) {
        pl_fail_because(error, PL_ERROR_LIMIT, "too-large-to-show",
                        _("the working is shown for at most %s places and transitions, and this net has %s"),
                        pl_count(PL_WORKING_MAX_NODES).text, pl_count(nodes).text);
        return NULL;
    }
    const gboolean has_reference = request.page > PL_WORKING_FLOWS && request.page != PL_WORKING_CHAIN;
    const guint64 reference = has_reference ? request.reference : 0,
                  component = request.page == PL_WORKING_NETWORK ? request.component : 0;
    return pl_system_result(system, &analysis,
                            component << COMPONENT_SHIFT | reference << PAGE_BITS | (guint64)request.page,
                            job, error);
}
