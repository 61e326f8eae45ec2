/* Written for siphons. A trap is a siphon of the net with its arcs reversed. */
#include "analysis/structure/liveness/siphons.h"

#include "analysis/base/union-find.h"
#include "analysis/structure/method.h"
#include <glib/gi18n.h>

/* The arcs that the search may visit, for each set that the limit allows and for each node. */
enum { WORK_PER_SET = 2000, WORK_PER_NODE = 200 };

/* A set of places that can shrink to its largest siphon, and grow back. */
typedef struct {
    const PlSystem *system;
    gboolean reversed;
    guint8 *inside;   /* by place */
    guint32 *support; /* by transition: its inputs that are inside */
    PlNodes removed;  /* in order */
    guint64 work;
} Set;

static PlRow producers(const Set *set, guint32 p)
{
    return set->reversed ? set->system->places[p].consumers : set->system->places[p].producers;
}

static PlRow consumers(const Set *set, guint32 p)
{
    return set->reversed ? set->system->places[p].producers : set->system->places[p].consumers;
}

static PlRow inputs(const Set *set, guint32 t)
{
    return set->reversed ? set->system->transitions[t].outputs : set->system->transitions[t].inputs;
}

static PlRow outputs(const Set *set, guint32 t)
{
    return set->reversed ? set->system->transitions[t].inputs : set->system->transitions[t].outputs;
}

static Set set_new(const PlSystem *system, PlSetKind kind)
{
    return (Set){.system = system,
                 .reversed = kind == PL_TRAP,
                 .inside = g_new0(guint8, system->n_places),
                 .support = g_new0(guint32, system->n_transitions)};
}

static void set_clear(Set *set)
{
    g_free(set->inside);
    g_free(set->support);
    pl_nodes_clear(&set->removed);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Set, set_clear)

static void put(Set *set, guint32 place, gboolean inside)
{
    const PlRow row = consumers(set, place);
    set->inside[place] = (guint8)inside;
    set->work += row.n + 1;
    for (guint i = 0; i < row.n; i++)
        set->support[row.at[i].node] += inside ? 1 : (guint32)-1;
}

static void take_out(Set *set, guint32 place)
{
    put(set, place, FALSE);
    pl_nodes_add(&set->removed, place);
}

/* Removes a place, and every place that a transition can then fill from outside. Stops and returns FALSE on
 * reaching one of `kept`, which may be NULL. */
static gboolean remove_place(Set *set, guint32 place, const guint8 *kept)
{
    guint next = set->removed.n;
    take_out(set, place);
    while (next < set->removed.n) {
        const PlRow row = consumers(set, set->removed.at[next++]);
        for (guint i = 0; i < row.n; i++) {
            const PlRow filled = outputs(set, row.at[i].node);
            for (guint k = 0; set->support[row.at[i].node] == 0 && k < filled.n; k++) {
                const guint32 p = filled.at[k].node;
                set->work++;
                if (set->inside[p] && kept && kept[p])
                    return FALSE;
                if (set->inside[p])
                    take_out(set, p);
            }
        }
    }
    return TRUE;
}

static void restore(Set *set, guint n_removed)
{
    while (set->removed.n > n_removed)
        put(set, set->removed.at[--set->removed.n], TRUE);
}

/* A transition that fills the place from outside the set, or PL_NONE. */
static guint32 uncovered_producer(Set *set, guint32 place)
{
    const PlRow row = producers(set, place);
    set->work += row.n;
    for (guint i = 0; i < row.n; i++)
        if (set->support[row.at[i].node] == 0)
            return row.at[i].node;
    return PL_NONE;
}

/* Shrinks the set to its largest siphon. Only these places can be filled from outside. */
static void shrink(Set *set, const guint32 *places, guint count)
{
    for (guint i = 0; i < count; i++)
        if (set->inside[places[i]] && uncovered_producer(set, places[i]) != PL_NONE)
            remove_place(set, places[i], NULL);
}

/* Leaves the set empty, as it finds it. */
static PlNodes largest_within(Set *set, PlNodes places)
{
    for (guint i = 0; i < places.n; i++)
        put(set, places.at[i], TRUE);
    shrink(set, places.at, places.n);
    PlNodes largest = {0};
    for (guint i = 0; i < places.n; i++) {
        if (set->inside[places.at[i]]) {
            pl_nodes_add(&largest, places.at[i]);
            put(set, places.at[i], FALSE);
        }
    }
    set->removed.n = 0;
    return largest;
}

PlNodes pl_largest_set(const PlSystem *system, PlSetKind kind, PlNodes places)
{
    g_auto(Set) set = set_new(system, kind);
    return largest_within(&set, places);
}

gboolean pl_places_marked(const PlSystem *system, PlNodes places)
{
    for (guint i = 0; i < places.n; i++)
        if (system->marking[places.at[i]])
            return TRUE;
    return FALSE;
}

/* The chosen places grow by an input of each transition that fills them from outside. The search tries each
 * such input, and then forbids it. */
typedef struct {
    Set allowed, chosen;
    PlNodes members; /* of `chosen`, in order */
    guint8 *needed;  /* by place, while testing minimality */
    /* Triples: how many members, forbidden places and closed members there were before a guess. */
    PlNodes guesses;
    GArray *found; /* of PlNodes */
    guint64 max_sets, max_work;
    guint64 bytes; /* of the sets found */
    gboolean stopped;
    PlListLimit limit;
    const PlJob *job;
} Search;

static void choose(Search *search, guint32 place)
{
    put(&search->chosen, place, TRUE);
    pl_nodes_add(&search->members, place);
}

static gboolean holds_a_siphon(Search *search, guint n_closed)
{
    shrink(&search->chosen, search->members.at + n_closed, search->members.n - n_closed);
    const gboolean holds = search->chosen.removed.n < search->members.n;
    restore(&search->chosen, 0);
    return holds;
}

/* For a siphon: whether it collapses without any one place. A collapse that reaches a place already tested
 * is known to go all the way. */
static gboolean is_minimal(Search *search)
{
    const PlNodes members = search->members;
    gboolean minimal = TRUE;
    for (guint i = 0; i < members.n && minimal && pl_job_continues(search->job, NULL); i++) {
        minimal = !remove_place(&search->chosen, members.at[i], search->needed) ||
                  search->chosen.removed.n == members.n;
        restore(&search->chosen, 0);
        search->needed[members.at[i]] = TRUE;
    }
    for (guint i = 0; i < members.n; i++)
        search->needed[members.at[i]] = FALSE;
    return minimal;
}

static void keep(Search *search)
{
    /* The set and the largest one within it, each with an entry and in an array that doubles. */
    search->bytes += 4 * (sizeof(PlNodes) + search->members.n * sizeof(guint32));
    if (search->found->len >= search->max_sets)
        search->limit = PL_LIST_LIMIT_COUNT;
    else if (search->bytes > PL_LIST_MEMORY(search->job->limits.max_memory))
        search->limit = PL_LIST_LIMIT_MEMORY;
    search->stopped |= search->limit != PL_LIST_LIMIT_NONE;
    if (search->stopped)
        return;
    PlNodes siphon = pl_nodes_copy(search->members);
    pl_nodes_sort(&siphon);
    g_array_append_val(search->found, siphon);
}

/* Grows the chosen places until they are a siphon or can no longer become a minimal one. The first `n_closed`
 * members are not filled from outside. */
static void grow(Search *search, guint n_closed)
{
    while (n_closed < search->members.n) {
        const guint32 producer = uncovered_producer(&search->chosen, search->members.at[n_closed]);
        if (producer == PL_NONE) {
            n_closed++;
            continue;
        }
        if (search->allowed.support[producer] > 1) {
            if (!pl_job_continues(search->job, NULL) || holds_a_siphon(search, n_closed))
                return;
            pl_nodes_add(&search->guesses, search->members.n);
            pl_nodes_add(&search->guesses, search->allowed.removed.n);
            pl_nodes_add(&search->guesses, n_closed);
        }
        const PlEntry *input = inputs(&search->chosen, producer).at;
        while (!search->allowed.inside[input->node])
            input++;
        choose(search, input->node);
    }
    if (is_minimal(search))
        keep(search);
}

static void unchoose_to(Search *search, guint n_members)
{
    while (search->members.n > n_members)
        put(&search->chosen, search->members.at[--search->members.n], FALSE);
}

static void search_from(Search *search, guint32 root)
{
    const guint n_forbidden = search->allowed.removed.n;
    choose(search, root);
    grow(search, 0);
    while (search->guesses.n && !search->stopped) {
        const guint32 *guess = &search->guesses.at[search->guesses.n -= 3];
        const guint32 place = search->members.at[guess[0]];
        unchoose_to(search, guess[0]);
        restore(&search->allowed, guess[1]);
        if (search->allowed.work + search->chosen.work > search->max_work)
            search->limit = PL_LIST_LIMIT_COUNT;
        search->stopped = search->limit != PL_LIST_LIMIT_NONE || !pl_job_continues(search->job, NULL);
        if (!search->stopped && remove_place(&search->allowed, place, search->chosen.inside))
            grow(search, guess[2]);
    }
    unchoose_to(search, 0);
    restore(&search->allowed, n_forbidden);
}

static void sets_free(gpointer data)
{
    PlPlaceSets *sets = data;
    for (guint i = 0; i < sets->n; i++) {
        pl_nodes_clear(&sets->at[i]);
        pl_nodes_clear(&sets->inner[i]);
    }
    g_free(sets->inner);
    g_free(sets->at);
    g_free(sets);
}

/* The argument is twice the limit, plus the kind. */
static gpointer find_minimal_sets(const PlSystem *system, guint64 argument, PlJob *job, GError **error)
{
    const PlSetKind kind = (PlSetKind)(argument % 2);
    const guint64 max_sets = argument / 2, size = system->n_places + system->n_transitions;
    g_autofree guint8 *needed = g_new0(guint8, system->n_places);
    Search search = {.allowed = set_new(system, kind),
                     .chosen = set_new(system, kind),
                     .needed = needed,
                     .found = g_array_new(FALSE, FALSE, sizeof(PlNodes)),
                     .max_sets = max_sets,
                     .max_work = WORK_PER_SET * max_sets + WORK_PER_NODE * size,
                     .job = job};
    g_autofree guint32 *all = pl_sets_new(system->n_places);
    for (guint32 p = 0; p < system->n_places; p++)
        put(&search.allowed, p, TRUE);
    shrink(&search.allowed, all, system->n_places);
    for (guint32 p = 0; p < system->n_places && !search.stopped && pl_job_continues(job, NULL); p++) {
        if (!search.allowed.inside[p])
            continue;
        pl_job_report(job, (double)p / system->n_places, "%s",
                      kind == PL_TRAP ? _("Listing traps") : _("Listing siphons"));
        search_from(&search, p);
        remove_place(&search.allowed, p, NULL);
    }

    PlPlaceSets *sets = g_new(PlPlaceSets, 1);
    sets->n = search.found->len;
    sets->at = (PlNodes *)g_array_free(search.found, FALSE);
    sets->inner = g_new0(PlNodes, sets->n);
    g_auto(Set) opposite = set_new(system, kind == PL_SIPHON ? PL_TRAP : PL_SIPHON);
    for (guint i = 0; i < sets->n && pl_job_continues(job, NULL); i++)
        sets->inner[i] = largest_within(&opposite, sets->at[i]);
    sets->complete = !search.stopped;
    sets->limit = search.limit;
    set_clear(&search.allowed);
    set_clear(&search.chosen);
    pl_nodes_clear(&search.members);
    pl_nodes_clear(&search.guesses);
    if (!pl_job_continues(job, error))
        g_clear_pointer(&sets, sets_free);
    return sets;
}

const PlPlaceSets *pl_minimal_sets(const PlSystem *system, PlSetKind kind, PlJob *job, GError **error)
{
    static const PlAnalysis analysis = {PL_SCOPE_ARCS, find_minimal_sets, sets_free};
    return pl_structure_result(system, &analysis, 2 * MIN(job->limits.max_semiflows, G_MAXINT32) + kind, job,
                               error);
}
