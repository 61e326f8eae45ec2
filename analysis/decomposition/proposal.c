#include "analysis/decomposition/proposal.h"

#include <math.h>

#include "analysis/decomposition/sizes.h"
#include <glib/gi18n.h>

/* Each further side costs accuracy, so a marked graph gets more than two only for subsystems above this. */
#define TARGET_STATES 30000

/* No number of sides brings a half this large within reach. */
#define MAX_DIVISIBLE_STATES 1e20

/* A component this small is solved whole when the net has others. */
#define SMALL_STATES 1000

/* The breadth of the search. Sizes are sampled roughly, since they only rank the cuts. */
#define SAMPLES 96
#define MAX_SEEDS 12
#define SPLITS_PER_SEED 8
#define SPLITS_IMPROVED 3

/* Steps of the sampler in one search. */
#define MAX_WORK 4e8

/* In those steps, for each node: finding the sides, and finding the next transition to move. */
#define WORK_OF_SIDES 20.0
#define WORK_OF_MOVE 10.0

typedef struct {
    const PlSystem *system;
    const PlCutModel *model;
    const PlSizes *sizes;
    guint component;
    const PlNodes *members;
    guint width, samples; /* sizing a cut takes width * width * samples steps */
    double work;
    PlJob *job;
} Search;

/* A cut of one component. Its sides are labelled by the position of their first member. */
typedef struct {
    guint32 *labels; /* by transition */
    guint n_sides;
    guint32 largest_label;
    double largest; /* states */
    double cost;    /* the sum of the squared states, which unlike the largest falls with every gain */
} Candidate;

static void candidate_free(Candidate *candidate)
{
    g_free(candidate->labels);
    g_free(candidate);
}
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Candidate, candidate_free)

static void add_to_cut(const Search *search, const guint32 *labels, gboolean *in_cut)
{
    for (guint32 p = 0; p < search->system->n_places; p++)
        if (search->model->place_component[p] == search->component)
            in_cut[p] = pl_place_is_between(&search->system->places[p], labels);
}

/* Sizes the cut between transitions of different labels. NULL unless it leaves `n_sides` sides. */
static Candidate *evaluate(Search *search, const guint32 *labels, guint n_sides)
{
    const PlSystem *system = search->system;
    g_autofree gboolean *in_cut = g_new0(gboolean, system->n_places);
    add_to_cut(search, labels, in_cut);
    g_autoptr(PlSides) sides = pl_sides_new(system, search->model, in_cut);
    search->work += WORK_OF_SIDES * (system->n_places + system->n_transitions);
    if (sides->n_sides[search->component] != n_sides)
        return NULL;

    Candidate *candidate = g_new(Candidate, 1);
    *candidate = (Candidate){.labels = pl_new_indices(system->n_transitions), .n_sides = n_sides};
    g_autofree guint32 *label_of_side = pl_new_indices(sides->n);
    for (guint i = 0; i < search->members->n; i++) {
        const guint32 side = sides->side[search->members->at[i]];
        if (label_of_side[side] == PL_NONE) {
            label_of_side[side] = i;
            /* The result of a cancelled search is thrown away. */
            const double states = !pl_job_continues(search->job, NULL)
                                      ? 1
                                      : pl_expected_states(system, search->model, search->sizes, sides,
                                                           search->component, side, search->samples);
            candidate->cost += states * states;
            if (states > candidate->largest) {
                candidate->largest = states;
                candidate->largest_label = i;
            }
        }
        candidate->labels[search->members->at[i]] = label_of_side[side];
    }
    search->work += (double)search->width * search->width * search->samples;
    return candidate;
}

static gboolean may_continue(const Search *search)
{
    return search->work < MAX_WORK && pl_job_continues(search->job, NULL);
}

/* Keeps the cheaper of the two in `best`, and says whether that is the candidate. Either may be NULL. */
static gboolean keep_cheaper(Candidate **best, Candidate *candidate)
{
    const gboolean wins = candidate && (!*best || candidate->cost < (*best)->cost);
    Candidate *loser = wins ? *best : candidate;
    if (wins)
        *best = candidate;
    g_clear_pointer(&loser, candidate_free);
    return wins;
}

static guint32 *copy_labels(const Search *search, const Candidate *candidate)
{
    return g_memdup2(candidate->labels, search->system->n_transitions * sizeof(guint32));
}

/* How many of a transition's places lead to or from a transition with this label. */
static gint count_connections(const PlSystem *system, const guint32 *labels, guint32 t, guint32 label)
{
    const PlTransition *transition = &system->transitions[t];
    gint connections = 0;
    for (guint i = 0; i < transition->inputs.n; i++)
        connections += labels[pl_producer(system, transition->inputs.at[i].node)] == label;
    for (guint i = 0; i < transition->outputs.n; i++)
        connections += labels[pl_consumer(system, transition->outputs.at[i].node)] == label;
    return connections;
}

/* Moves single transitions across the cut while that helps. */
static void improve_locally(Search *search, Candidate **best)
{
    const PlNodes *members = search->members;
    for (guint i = 0, unchanged = 0; unchanged < members->n && may_continue(search);
         i = (i + 1) % members->n) {
        const guint32 t = members->at[i];
        unchanged++;
        for (guint32 label = 0; label < members->n; label++) {
            const guint32 *now = (*best)->labels;
            if (now[members->at[label]] != label || now[t] == label ||
                count_connections(search->system, now, t, label) == 0)
                continue;
            g_autofree guint32 *labels = copy_labels(search, *best);
            labels[t] = label;
            if (keep_cheaper(best, evaluate(search, labels, (*best)->n_sides)))
                unchanged = 0;
        }
    }
}

/* The transition labelled `old` next to those labelled `new` whose move adds the fewest places to the cut. */
static guint32 next_to_move(const Search *search, const guint32 *labels, guint32 old, guint32 new)
{
    guint32 best = PL_NONE;
    gint best_gain = G_MININT;
    for (guint i = 0; i < search->members->n; i++) {
        const guint32 t = search->members->at[i];
        const gint connections = labels[t] == old ? count_connections(search->system, labels, t, new) : 0;
        const gint gain =
            connections == 0 ? G_MININT : connections - count_connections(search->system, labels, t, old);
        if (gain > best_gain) {
            best = t;
            best_gain = gain;
        }
    }
    return best;
}

/* Gives the new side every piece of the old one but its largest, so that both stay connected. */
static void reconnect_sides(const Search *search, guint32 *labels, guint32 old, guint32 new)
{
    g_autofree gboolean *in_cut = g_new0(gboolean, search->system->n_places);
    add_to_cut(search, labels, in_cut);
    g_autoptr(PlSides) pieces = pl_sides_new(search->system, search->model, in_cut);
    g_autofree guint *size = g_new0(guint, pieces->n);
    guint32 largest_piece = PL_NONE;
    for (guint i = 0; i < search->members->n; i++) {
        const guint32 t = search->members->at[i];
        if (labels[t] == old &&
            (++size[pieces->side[t]] > (largest_piece == PL_NONE ? 0 : size[largest_piece])))
            largest_piece = pieces->side[t];
    }
    for (guint i = 0; i < search->members->n; i++) {
        const guint32 t = search->members->at[i];
        if (labels[t] == old && pieces->side[t] != largest_piece)
            labels[t] = new;
    }
}

/* Grows a new side from a seed inside the largest side, which has `size` transitions, and returns the best of
 * some splits on the way. */
static Candidate *grow(Search *search, const Candidate *from, guint32 seed, guint size)
{
    const guint32 old = from->largest_label, new = search->members->n;
    g_autofree guint32 *labels = copy_labels(search, from);
    const guint first = MAX(size / 4, 1), last = size - first;
    const guint stride = (last - first) / SPLITS_PER_SEED + 1;
    Candidate *best = NULL;
    for (guint moved = 1; moved <= last && (!best || may_continue(search)); moved++) {
        labels[moved == 1 ? seed : next_to_move(search, labels, old, new)] = new;
        search->work += WORK_OF_MOVE * search->members->n;
        if (moved < first || (moved - first) % stride != 0)
            continue;
        g_autofree guint32 *connected = g_memdup2(labels, search->system->n_transitions * sizeof(guint32));
        reconnect_sides(search, connected, old, new);
        keep_cheaper(&best, evaluate(search, connected, from->n_sides + 1));
    }
    return best;
}

static gint compare_costs(gconstpointer a, gconstpointer b)
{
    const double x = (*(Candidate *const *)a)->cost, y = (*(Candidate *const *)b)->cost;
    return (x > y) - (x < y);
}

/* A cut with one more side, made from the largest. NULL when that is a single transition. */
static Candidate *split_largest(Search *search, const Candidate *from)
{
    g_autofree guint32 *inside = g_new(guint32, search->members->n);
    guint size = 0;
    for (guint i = 0; i < search->members->n; i++)
        if (from->labels[search->members->at[i]] == from->largest_label)
            inside[size++] = search->members->at[i];
    if (size < 2)
        return NULL;

    g_autoptr(GPtrArray) splits = g_ptr_array_new_with_free_func((GDestroyNotify)candidate_free);
    const guint n_seeds = MIN(size, MAX_SEEDS);
    for (guint i = 0; i < n_seeds && (i == 0 || may_continue(search)); i++)
        g_ptr_array_add(splits, grow(search, from, inside[i * size / n_seeds], size));
    g_ptr_array_sort(splits, compare_costs);

    Candidate *best = NULL;
    double previous_cost = 0;
    for (guint improved = 0; improved < SPLITS_IMPROVED && splits->len > 0;) {
        g_autoptr(Candidate) split = g_ptr_array_steal_index(splits, 0);
        if (best && split->cost == previous_cost)
            continue;
        previous_cost = split->cost;
        improve_locally(search, &split);
        keep_cheaper(&best, g_steal_pointer(&split));
        improved++;
    }
    return best;
}

/* The best new boundary between the largest side and the side `other`. NULL unless they touch. */
static Candidate *redraw_boundary(Search *search, const Candidate *from, guint32 other)
{
    g_autofree guint32 *labels = copy_labels(search, from);
    for (guint i = 0; i < search->members->n; i++)
        if (labels[search->members->at[i]] == other)
            labels[search->members->at[i]] = from->largest_label;
    g_autoptr(Candidate) joined = evaluate(search, labels, from->n_sides - 1);
    if (!joined)
        return NULL;
    joined->largest_label = MIN(from->largest_label, other);
    return split_largest(search, joined);
}

/* Halving one side leaves the sides uneven, so the largest hands transitions to its neighbours. */
static void rebalance(Search *search, Candidate **best)
{
    const PlNodes *members = search->members;
    for (guint32 label = 0, unchanged = 0; unchanged < members->n && may_continue(search);
         label = (label + 1) % members->n) {
        unchanged++;
        if ((*best)->labels[members->at[label]] == label && label != (*best)->largest_label &&
            keep_cheaper(best, redraw_boundary(search, *best, label)))
            unchanged = 0;
    }
}

/* Adds sides for as long as that halves the largest subsystem. One more may gain nothing when two sides are
 * as large, so it stops after the second that does not. */
static Candidate *cut_marked_graph(Search *search, const Candidate *whole)
{
    Candidate *best = split_largest(search, whole);
    g_autoptr(Candidate) beyond = NULL;
    while (best && best->largest > TARGET_STATES && best->largest < MAX_DIVISIBLE_STATES &&
           may_continue(search)) {
        const Candidate *latest = beyond ? beyond : best;
        if (latest->n_sides >= best->n_sides + 2)
            break;
        pl_job_report(
            search->job, -1,
            ngettext("Choosing a cut with %u side", "Choosing a cut with %u sides", latest->n_sides + 1),
            latest->n_sides + 1);
        Candidate *next = split_largest(search, latest);
        if (!next)
            break;
        rebalance(search, &next);
        g_clear_pointer(&beyond, candidate_free);
        if (next->largest < best->largest / 2) {
            candidate_free(best);
            best = next;
        } else {
            beyond = next;
        }
    }
    return best;
}

/* Every cut of a DSSP has the same skeleton, so a side for each process gives the smallest subsystems. The
 * two sides of a buffer are then joined wherever that leaves the largest as it is. */
static Candidate *cut_dssp(Search *search)
{
    const PlSystem *system = search->system;
    const PlCutModel *model = search->model;
    g_autofree gboolean *present = g_new0(gboolean, model->n_machines);
    guint n_machines = 0;
    for (guint i = 0; i < search->members->n; i++) {
        const guint32 machine = model->transition_machine[search->members->at[i]];
        n_machines += present[machine] ? 0 : 1;
        present[machine] = TRUE;
    }
    Candidate *best = evaluate(search, model->transition_machine, n_machines);

    g_auto(PlNodes) buffers = {0};
    for (guint32 p = 0; p < system->n_places; p++)
        if (model->place_component[p] == search->component && model->place_machine[p] == PL_NONE)
            pl_nodes_add(&buffers, p);
    pl_sort_by_name(system, PL_PLACE, buffers.at, buffers.n);

    for (guint b = 0; b < buffers.n && best->n_sides > 2 && best->largest > 0 && may_continue(search); b++) {
        const PlPlace *buffer = &system->places[buffers.at[b]];
        g_autofree guint32 *labels = copy_labels(search, best);
        const guint32 to = labels[buffer->consumers.at[0].node];
        for (guint32 t = 0; t < system->n_transitions; t++)
            for (guint i = 0; i < buffer->producers.n; i++)
                if (best->labels[t] == best->labels[buffer->producers.at[i].node])
                    labels[t] = to;
        g_autoptr(Candidate) joined = evaluate(search, labels, best->n_sides - 1);
        if (joined && joined->largest <= best->largest) {
            candidate_free(best);
            best = g_steal_pointer(&joined);
        }
    }
    return best;
}

static void cut_component(Search *search, gboolean *in_cut)
{
    const gboolean is_dssp = search->model->method == PL_DECOMPOSE_DSSP;
    search->width = is_dssp ? search->sizes->samples[search->component].n_machines : search->members->n;
    search->samples = is_dssp ? search->sizes->samples[search->component].n_markings
                              : pl_affordable_samples(search->width, SAMPLES);
    g_autoptr(Candidate) whole = evaluate(search, search->model->transition_component, 1);
    if (search->model->n_components > 1 && whole->largest > 0 && whole->largest <= SMALL_STATES)
        return;
    g_autoptr(Candidate) best = is_dssp ? cut_dssp(search) : cut_marked_graph(search, whole);
    if (best)
        add_to_cut(search, best->labels, in_cut);
}

gboolean *pl_propose_cut(const PlSystem *system, const PlCutModel *model, PlJob *job, GError **error)
{
    const gboolean is_dssp = model->method == PL_DECOMPOSE_DSSP;
    if (is_dssp ? model->n_machines == 1 : system->n_transitions == 1) {
        pl_fail_because(
            error, PL_ERROR_NOT_APPLICABLE, "indivisible-net", "%s",
            is_dssp ? _("the net is a single sequential process, which no cut divides; solve it exactly")
                    : _("the net is a single transition, which no cut divides; solve it exactly"));
        return NULL;
    }
    const PlSizes *sizes = pl_sizes(system, job, error);
    if (!sizes)
        return NULL;

    pl_job_report(job, -1, "%s", _("Choosing a cut"));
    g_autofree gboolean *in_cut = g_new0(gboolean, system->n_places + 1);
    for (guint c = 0; c < model->n_components; c++) {
        Search search = {system, model, sizes, c, &model->members[c], .job = job};
        if (search.members->n > 1)
            cut_component(&search, in_cut);
        if (!pl_job_continues(job, error))
            return NULL;
    }
    return g_steal_pointer(&in_cut);
}
