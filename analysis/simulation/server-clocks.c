/* Each running clock is both in a binary heap, by due time, and in a doubly linked list, by age. */
#include "analysis/simulation/server-clocks.h"

#include "analysis/simulation/time-sample.h"
#include "analysis/system/firing-time.h"

void pl_server_clocks_clear(PlServerClocks *clocks)
{
    g_free(clocks->all);
    g_free(clocks->heap);
    g_clear_pointer(&clocks->interrupted, g_array_unref);
    *clocks = (PlServerClocks){0};
}

static gboolean is_before(const PlServerClocks *clocks, guint32 a, guint32 b)
{
    const int order = pl_event_time_compare(clocks->all[a].due, clocks->all[b].due);
    return order == 0 ? clocks->all[a].key < clocks->all[b].key : order < 0;
}

static void put(PlServerClocks *clocks, guint32 position, guint32 clock)
{
    clocks->heap[position] = clock;
    clocks->all[clock].position = position;
}

/* Puts a clock where it belongs, starting from the free `position`. */
static void sift(PlServerClocks *clocks, guint32 position, guint32 clock)
{
    const guint32 *heap = clocks->heap;
    for (; position > 1 && is_before(clocks, clock, heap[position / 2]); position /= 2)
        put(clocks, position, heap[position / 2]);
    for (guint32 child = 2 * position; child <= clocks->running; child = 2 * position) {
        child += child < clocks->running && is_before(clocks, heap[child + 1], heap[child]);
        if (!is_before(clocks, heap[child], clock))
            break;
        put(clocks, position, heap[child]);
        position = child;
    }
    put(clocks, position, clock);
}

static void add(PlServerClocks *clocks, PlServerClock model)
{
    if (clocks->running == clocks->capacity) {
        clocks->capacity = 2 * clocks->capacity + 1;
        clocks->all = g_renew(PlServerClock, clocks->all, clocks->capacity + 1);
        clocks->heap = g_renew(guint32, clocks->heap, clocks->capacity + 1);
        for (guint32 unused = clocks->running + 1; unused <= clocks->capacity; unused++)
            clocks->heap[unused] = unused;
    }
    const guint32 clock = clocks->heap[++clocks->running];
    model.older = clocks->newest;
    clocks->all[clock] = model;
    clocks->all[model.older].newer = clock; /* clock 0 absorbs the links of the ends */
    clocks->newest = clock;
    sift(clocks, clocks->running, clock);
}

static void drop(PlServerClocks *clocks, guint32 clock)
{
    const PlServerClock *dropped = &clocks->all[clock];
    clocks->all[dropped->older].newer = dropped->newer;
    clocks->all[dropped->newer].older = dropped->older;
    if (clocks->newest == clock)
        clocks->newest = dropped->older;
    const guint32 last = clocks->heap[clocks->running];
    clocks->heap[clocks->running--] = clock;
    if (last != clock)
        sift(clocks, dropped->position, last);
}

double pl_server_clocks_start(PlServerClocks *clocks, const PlTransition *transition, PlEventTime now,
                              double latest_key, PlRandom *random)
{
    const gboolean resumes = clocks->interrupted && clocks->interrupted->len > 0;
    const PlEventTime time =
        resumes ? g_array_index(clocks->interrupted, PlEventTime, clocks->interrupted->len - 1)
                : pl_event_time(pl_time_sample(transition, random));
    if (resumes)
        g_array_set_size(clocks->interrupted, clocks->interrupted->len - 1);
    PlServerClock clock = {.due = pl_event_time_after(now, time.value), .since = now.value};
    clock.due.delays = MAX(clock.due.delays, time.delays);
    /* Only atoms can tie. */
    if (pl_time_n_atoms(transition) > 0)
        clock.key =
            (pl_event_time_compare(clock.due, now) == 0 ? latest_key : 0) - log(pl_random_unit(random));
    add(clocks, clock);
    return resumes ? 0 : 1 - time.value * transition->rate;
}

void pl_server_clocks_interrupt(PlServerClocks *clocks, gboolean age_memory, PlEventTime now)
{
    if (age_memory) {
        const PlEventTime due = clocks->all[clocks->newest].due;
        const PlEventTime remaining = {fmax((due.value - now.value) + (due.residual - now.residual), 0), 0,
                                       due.delays};
        if (!clocks->interrupted)
            clocks->interrupted = g_array_new(FALSE, FALSE, sizeof(PlEventTime));
        g_array_append_val(clocks->interrupted, remaining);
    }
    drop(clocks, clocks->newest);
}

void pl_server_clocks_take_first(PlServerClocks *clocks)
{
    drop(clocks, clocks->heap[1]);
}

guint32 pl_server_clocks_first_rank(const PlServerClocks *clocks)
{
    guint32 rank = 0;
    for (guint32 clock = pl_server_clocks_first(clocks)->older; clock != 0; clock = clocks->all[clock].older)
        rank++;
    return rank;
}

double pl_server_clocks_since(const PlServerClocks *clocks)
{
    return clocks->all[clocks->all[0].newer].since;
}
