/* Every transition has exactly one input and one output among the places of the machines. So choosing those
 * places is an exact cover of the two sides of each transition, searched with propagation and backtracking.
 */
#include "analysis/structure/classes/dssp.h"

#include "analysis/base/digraph.h"
#include "analysis/base/union-find.h"
#include "analysis/structure/classes/conflicts.h"
#include "analysis/structure/method.h"
#include "analysis/system/witness.h"
#include <glib/gi18n.h>

/* Arcs and nodes visited: a fraction of a second. */
#define MAX_WORK 30000000

/* What the search for a better explanation of a failure may take. */
#define EXPLANATION_WORK (MAX_WORK / 8)

typedef enum { UNDECIDED, STATE, BUFFER } Role;
typedef enum { FOUND, NONE_EXISTS, GAVE_UP } Outcome;

/* Side 2t is the inputs of transition t, and side 2t + 1 its outputs. */
typedef struct {
    const PlSystem *system;
    gboolean strict; /* FALSE leaves the conditions on buffers aside, to find out which of them fails */
    guint8 *role;    /* by place */
    PlNodes trail;   /* the decided places, in order */
    guint propagated;
    guint32 *groups; /* the transitions that state places join */
    guint64 work;
    PlWitness why; /* of the first dead end */
} Search;

static PlRow side_places(const PlSystem *system, guint32 side)
{
    return side % 2 ? system->transitions[side / 2].outputs : system->transitions[side / 2].inputs;
}

static void decide(Search *search, guint32 place, Role role)
{
    search->role[place] = (guint8)role;
    pl_nodes_add(&search->trail, place);
}

static void undo_to(Search *search, guint length)
{
    while (search->trail.n > length)
        search->role[search->trail.at[--search->trail.n]] = UNDECIDED;
    search->propagated = length;
}

static guint count_role(const Search *search, PlRow places, Role role)
{
    guint count = 0;
    for (guint i = 0; i < places.n; i++)
        count += search->role[places.at[i].node] == role;
    return count;
}

static gboolean propagate_side(Search *search, guint32 side)
{
    const PlRow places = side_places(search->system, side);
    const guint states = count_role(search, places, STATE), open = count_role(search, places, UNDECIDED);
    search->work += places.n + 1;
    if (states > 1 || states + open == 0) {
        if (!search->why.text) {
            pl_nodes_add(&search->why.transitions, side / 2);
            pl_nodes_add_row(&search->why.places, places);
            pl_witness_explain(&search->why, "no-state-machine-cover",
                               _("the transition %s does not fit into one state machine with one token"),
                               search->system->transitions[side / 2].name);
        }
        return FALSE;
    }
    for (guint i = 0; (states == 1 || open == 1) && i < places.n; i++)
        if (search->role[places.at[i].node] == UNDECIDED)
            decide(search, places.at[i].node, states ? BUFFER : STATE);
    return TRUE;
}

static gboolean propagate(Search *search)
{
    while (search->propagated < search->trail.n) {
        const PlPlace *place = &search->system->places[search->trail.at[search->propagated++]];
        for (guint i = 0; i < place->consumers.n; i++)
            if (!propagate_side(search, 2 * place->consumers.at[i].node))
                return FALSE;
        for (guint i = 0; i < place->producers.n; i++)
            if (!propagate_side(search, 2 * place->producers.at[i].node + 1))
                return FALSE;
    }
    return TRUE;
}

static void join_row(guint32 *groups, guint32 with, PlRow row)
{
    for (guint i = 0; i < row.n; i++)
        pl_sets_join(groups, with, row.at[i].node);
}

typedef enum { SEVERAL_TOKENS, NO_TOKEN, NOT_STRONGLY_CONNECTED } Fault;

/* Records the first dead end, at the group of a transition, and returns FALSE. */
static gboolean reject_group(Search *search, guint32 transition, Fault fault)
{
    const PlSystem *system = search->system;
    const guint32 group = pl_sets_find(search->groups, transition);
    if (search->why.text)
        return FALSE;
    for (guint32 p = 0; p < system->n_places; p++) {
        const PlRow consumers = system->places[p].consumers;
        if (search->role[p] == STATE && pl_sets_find(search->groups, consumers.at[0].node) == group) {
            pl_nodes_add(&search->why.places, p);
            pl_nodes_add_row(&search->why.transitions, consumers);
        }
    }
    g_autofree char *names = pl_nodes_names(system, PL_PLACE, search->why.places);
    switch (fault) {
    case SEVERAL_TOKENS:
        pl_witness_explain(&search->why, "state-machine-not-safe",
                           _("the state machine of %s holds more than one token"), names);
        break;
    case NO_TOKEN:
        pl_witness_explain(&search->why, "state-machine-unmarked",
                           _("the state machine of %s holds no token"), names);
        break;
    case NOT_STRONGLY_CONNECTED:
        pl_witness_explain(&search->why, "not-strongly-connected",
                           _("the state machine of %s is not strongly connected"), names);
        break;
    }
    return FALSE;
}

/* Checks the tokens of the machines so far. Sets `side` to one that is still open, in a machine that has its
 * token if possible, or to PL_NONE. */
static gboolean check_tokens(Search *search, guint32 *side)
{
    const PlSystem *system = search->system;
    const guint n = system->n_transitions;
    g_autofree guint8 *tokens = g_new0(guint8, n);
    g_autofree guint8 *open = g_new0(guint8, n);
    g_free(search->groups);
    search->groups = pl_sets_new(n);
    search->work += system->n_places + 2 * n;
    for (guint32 p = 0; p < system->n_places; p++) {
        const PlPlace *place = &system->places[p];
        if (search->role[p] == STATE) {
            join_row(search->groups, place->consumers.at[0].node, place->consumers);
            join_row(search->groups, place->consumers.at[0].node, place->producers);
        }
    }
    for (guint32 p = 0; p < system->n_places; p++) {
        const PlPlace *place = &system->places[p];
        if (search->role[p] == STATE && place->tokens &&
            tokens[pl_sets_find(search->groups, place->consumers.at[0].node)]++)
            return reject_group(search, place->consumers.at[0].node, SEVERAL_TOKENS);
    }

    *side = PL_NONE;
    gboolean marked = FALSE;
    for (guint32 s = 0; s < 2 * n; s++) {
        if (count_role(search, side_places(system, s), STATE))
            continue;
        const guint32 group = pl_sets_find(search->groups, s / 2);
        open[group] = TRUE;
        if (*side == PL_NONE || (tokens[group] && !marked)) {
            *side = s;
            marked = tokens[group];
        }
    }
    for (guint32 t = 0; t < n; t++)
        if (search->groups[t] == t && !open[t] && !tokens[t])
            return reject_group(search, t, NO_TOKEN);
    return TRUE;
}

/* For a finished cover: the one state place on a side of a transition. */
static guint32 state_among(const Search *search, PlRow places)
{
    guint i = 0;
    while (search->role[places.at[i].node] != STATE)
        i++;
    return places.at[i].node;
}

/* For a finished cover. */
static gboolean check_connected(Search *search)
{
    const PlSystem *system = search->system;
    const guint n = system->n_transitions;
    g_autofree PlEdge *edges = g_new(PlEdge, n);
    for (guint32 t = 0; t < n; t++)
        edges[t] = (PlEdge){state_among(search, system->transitions[t].inputs),
                            state_among(search, system->transitions[t].outputs)};
    g_autoptr(PlDigraph) graph = pl_digraph_new(system->n_places, edges, n);
    guint n_components;
    g_autofree guint32 *component = pl_digraph_components(graph, &n_components);
    for (guint32 t = 0; t < n; t++)
        if (component[edges[t].tail] != component[edges[t].head])
            return reject_group(search, t, NOT_STRONGLY_CONNECTED);
    return TRUE;
}

/* For a finished cover: conditions 3b and 3c of the definition. */
static gboolean check_buffers(const Search *search, PlWitness *why)
{
    const PlSystem *system = search->system;
    for (guint32 p = 0; p < system->n_places; p++) {
        const PlPlace *place = &system->places[p];
        const guint32 machine = pl_sets_find(search->groups, place->consumers.at[0].node);
        gboolean shared = FALSE;
        for (guint i = 1; i < place->consumers.n; i++)
            shared |= pl_sets_find(search->groups, place->consumers.at[i].node) != machine;
        if (!shared && (search->role[p] == BUFFER || pl_choice_is_equal(pl_input_conflicts(system), place)))
            continue;
        if (why) {
            pl_witness_clear(why);
            pl_nodes_add(&why->places, p);
            pl_nodes_add_row(&why->transitions, place->consumers);
            if (shared)
                pl_witness_explain(why, "buffer-not-private",
                                   _("the buffer %s is not private: it feeds several state machines"),
                                   place->name);
            else
                pl_witness_explain(why, "buffer-in-choice", _("a buffer takes part in the choice at %s"),
                                   place->name);
        }
        return FALSE;
    }
    return TRUE;
}

static gboolean has_unit_weights(PlRow row)
{
    for (guint i = 0; i < row.n; i++)
        if (row.at[i].weight != 1)
            return FALSE;
    return TRUE;
}

/* Decides what needs no search. */
static gboolean start(Search *search)
{
    const PlSystem *system = search->system;
    undo_to(search, 0);
    for (guint32 p = 0; p < system->n_places; p++) {
        const PlPlace *place = &system->places[p];
        if (place->tokens > 1 || !has_unit_weights(place->consumers) || !has_unit_weights(place->producers) ||
            (search->strict && !pl_choice_is_equal(pl_input_conflicts(system), place)))
            decide(search, p, BUFFER);
    }
    for (guint32 side = 0; side < 2 * system->n_transitions; side++)
        if (!propagate_side(search, side))
            return FALSE;
    return TRUE;
}

static Outcome find_cover(Search *search, const PlJob *job)
{
    g_auto(PlNodes) guesses = {0}; /* positions in the trail of places guessed to be states */
    if (!start(search))
        return NONE_EXISTS;
    while (search->work < MAX_WORK && pl_job_continues(job, NULL)) {
        guint32 side = PL_NONE;
        const gboolean viable = propagate(search) && check_tokens(search, &side);
        if (viable && side != PL_NONE) {
            const PlEntry *candidate = side_places(search->system, side).at;
            while (search->role[candidate->node] != UNDECIDED)
                candidate++;
            pl_nodes_add(&guesses, search->trail.n);
            decide(search, candidate->node, STATE);
            continue;
        }
        if (viable && check_connected(search) && (!search->strict || check_buffers(search, NULL)))
            return FOUND;
        if (guesses.n == 0)
            return NONE_EXISTS;
        const guint32 position = guesses.at[--guesses.n], place = search->trail.at[position];
        undo_to(search, position);
        decide(search, place, BUFFER);
    }
    return GAVE_UP;
}

static gboolean check_ends(const PlSystem *system, PlWitness *why)
{
    if (system->n_transitions == 0)
        pl_witness_explain(why, "no-transition", _("the net has no transition"));
    for (guint32 p = 0; p < system->n_places && !why->text; p++) {
        const PlPlace *place = &system->places[p];
        if (place->producers.n == 0 || place->consumers.n == 0) {
            pl_nodes_add(&why->places, p);
            if (place->producers.n)
                pl_witness_explain(why, "sink-place", _("%s has no output transition"), place->name);
            else
                pl_witness_explain(why, "source-place", _("%s has no input transition"), place->name);
        }
    }
    return !why->text;
}

static PlDssp *number_machines(const Search *search)
{
    const PlSystem *system = search->system;
    PlDssp *dssp = g_new(PlDssp, 1);
    *dssp = (PlDssp){0, g_new(guint32, system->n_places), g_new(guint32, system->n_transitions)};
    for (guint32 t = 0; t < system->n_transitions; t++) {
        const guint32 root = pl_sets_find(search->groups, t);
        dssp->machine_of_transition[t] = root == t ? dssp->n_machines++ : dssp->machine_of_transition[root];
    }
    for (guint32 p = 0; p < system->n_places; p++)
        dssp->machine_of_place[p] = search->role[p] == STATE
                                        ? dssp->machine_of_transition[system->places[p].consumers.at[0].node]
                                        : PL_NONE;
    return dssp;
}

static Outcome recognise(Search *search, const PlJob *job)
{
    if (!check_ends(search->system, &search->why))
        return NONE_EXISTS;
    const Outcome outcome = find_cover(search, job);
    if (outcome != NONE_EXISTS)
        return outcome;

    search->strict = FALSE;
    search->work = MAX_WORK - EXPLANATION_WORK;
    if (find_cover(search, job) == FOUND)
        check_buffers(search, &search->why);
    if (!search->why.text)
        pl_witness_explain(&search->why, "buffer-not-private",
                           _("every split into state machines leaves a buffer that is not private"));
    return NONE_EXISTS;
}

static gpointer find_dssp(const PlSystem *system, G_GNUC_UNUSED guint64 argument, PlJob *job, GError **error)
{
    g_autofree guint8 *role = g_new0(guint8, system->n_places);
    Search search = {.system = system, .strict = TRUE, .role = role};
    const Outcome outcome = recognise(&search, job);
    PlDssp *dssp = NULL;
    if (pl_job_continues(job, error)) {
        if (outcome == FOUND)
            dssp = number_machines(&search);
        else if (outcome == NONE_EXISTS)
            pl_witness_fail(&search.why, system, error);
        else
            pl_fail_because(error, PL_ERROR_LIMIT, "search-limit",
                            _("there are too many ways to look for state machines in this net"));
    }
    pl_nodes_clear(&search.trail);
    pl_witness_clear(&search.why);
    g_free(search.groups);
    return dssp;
}

static void dssp_free(gpointer data)
{
    PlDssp *dssp = data;
    g_free(dssp->machine_of_place);
    g_free(dssp->machine_of_transition);
    g_free(dssp);
}

const PlDssp *pl_dssp(const PlSystem *system, PlJob *job, GError **error)
{
    static const PlAnalysis analysis = {PL_SCOPE_ALL, find_dssp, dssp_free};
    return pl_structure_result(system, &analysis, 0, job, error);
}
