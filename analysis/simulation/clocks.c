/* A binary heap holds one event for each transition: its oldest batch of clocks, or the first of its separate
 * clocks.
 *
 * Ties are broken by a race within the instant, in which each clock draws an exponential key of rate 1. A
 * batch of k clocks enters it with rate k. The race is memoryless, so a batch that changes draws again from
 * the key of the latest winner, and the other keys stay valid. */
#include "analysis/simulation/clocks.h"

#include <math.h>

#include "analysis/simulation/batches.h"
#include "analysis/simulation/server-clocks.h"

typedef struct {
    PlBatches due;
    PlServerClocks separate; /* used in place of the batches */
    guint32 position;        /* in the heap, which starts at 1; 0 when it is not there */
} ClockQueue;

typedef struct {
    PlEventTime due;
    double key; /* breaks ties */
    guint32 n_clocks;
    guint32 transition;
} Event;

struct PlClocks {
    ClockQueue *queues;
    guint n_queues;
    Event *heap;
    guint32 n_events;
    Event latest; /* the last that occurred */
};

PlClocks *pl_clocks_new(guint n_transitions)
{
    PlClocks *clocks = g_new(PlClocks, 1);
    *clocks = (PlClocks){.queues = g_new0(ClockQueue, n_transitions),
                         .n_queues = n_transitions,
                         .heap = g_new(Event, n_transitions + 1)};
    return clocks;
}

void pl_clocks_reset(PlClocks *clocks)
{
    for (guint t = 0; t < clocks->n_queues; t++) {
        pl_batches_clear(&clocks->queues[t].due);
        pl_server_clocks_clear(&clocks->queues[t].separate);
        clocks->queues[t].position = 0;
    }
    clocks->n_events = 0;
    clocks->latest = (Event){0};
}

void pl_clocks_free(PlClocks *clocks)
{
    pl_clocks_reset(clocks);
    g_free(clocks->queues);
    g_free(clocks->heap);
    g_free(clocks);
}

static gboolean is_before(const Event *a, const Event *b)
{
    const int order = pl_event_time_compare(a->due, b->due);
    return order == 0 ? a->key < b->key : order < 0;
}

static void put(PlClocks *clocks, guint32 position, Event event)
{
    clocks->heap[position] = event;
    clocks->queues[event.transition].position = position;
}

/* Puts an event where it belongs, starting from the free `position`. */
static void sift(PlClocks *clocks, guint32 position, Event event)
{
    const Event *heap = clocks->heap;
    for (; position > 1 && is_before(&event, &heap[position / 2]); position /= 2)
        put(clocks, position, heap[position / 2]);
    for (guint32 child = 2 * position; child <= clocks->n_events; child = 2 * position) {
        child += child < clocks->n_events && is_before(&heap[child + 1], &heap[child]);
        if (!is_before(&heap[child], &event))
            break;
        put(clocks, position, heap[child]);
        position = child;
    }
    put(clocks, position, event);
}

static void unschedule(PlClocks *clocks, ClockQueue *queue)
{
    const guint32 position = queue->position;
    if (position == 0)
        return;
    queue->position = 0;
    const Event last = clocks->heap[clocks->n_events--];
    if (position <= clocks->n_events)
        sift(clocks, position, last);
}

static gboolean is_latest_instant(const PlClocks *clocks, PlEventTime time)
{
    return pl_event_time_compare(time, clocks->latest.due) == 0;
}

/* Gives a transition's oldest batch its event, unless the one that it has is still right. */
static void schedule(PlClocks *clocks, guint32 transition, PlRandom *random)
{
    const ClockQueue *queue = &clocks->queues[transition];
    const PlBatch *batch = pl_batches_oldest(&queue->due);
    const guint32 n_clocks = (guint32)batch->count;
    if (queue->position > 0 && clocks->heap[queue->position].n_clocks == n_clocks)
        return;
    const double start = is_latest_instant(clocks, batch->time) ? clocks->latest.key : 0;
    const Event event = {batch->time, start - log(pl_random_unit(random)) / n_clocks, n_clocks, transition};
    sift(clocks, queue->position > 0 ? queue->position : ++clocks->n_events, event);
}

static inline PlEventTime instant_of(const PlClocks *clocks, double now)
{
    return now == clocks->latest.due.value ? clocks->latest.due : pl_event_time(now);
}

G_GNUC_NO_INLINE static double set_separate(PlClocks *clocks, guint32 t, const PlTransition *transition,
                                            guint32 busy, double time, PlRandom *random)
{
    ClockQueue *queue = &clocks->queues[t];
    const PlEventTime now = instant_of(clocks, time);
    double shortfall = 0;
    if (busy == queue->separate.running && queue->position > 0)
        return 0;
    while (queue->separate.running < busy)
        shortfall += pl_server_clocks_start(&queue->separate, transition, now,
                                            is_latest_instant(clocks, now) ? clocks->latest.key : 0, random);
    while (queue->separate.running > busy)
        pl_server_clocks_interrupt(&queue->separate, transition->age_memory, now);
    if (busy == 0) {
        unschedule(clocks, queue);
    } else {
        const PlServerClock *first = pl_server_clocks_first(&queue->separate);
        sift(clocks, queue->position > 0 ? queue->position : ++clocks->n_events,
             (Event){first->due, first->key, 1, t});
    }
    return shortfall;
}

double pl_clocks_set(PlClocks *clocks, guint32 t, const PlTransition *transition, gint32 busy, double now,
                     PlRandom *random)
{
    ClockQueue *queue = &clocks->queues[t];
    if (pl_needs_separate_clocks(transition))
        return set_separate(clocks, t, transition, (guint32)busy, now, random);
    if (busy > queue->due.total)
        pl_batches_add(&queue->due, pl_event_time_after(instant_of(clocks, now), pl_mean_time(transition)),
                       busy - queue->due.total);
    else
        pl_batches_take_newest(&queue->due, queue->due.total - busy);
    if (busy == 0)
        unschedule(clocks, queue);
    else
        schedule(clocks, t, random);
    return 0;
}

/* All the events of one instant take the time of the first, so that no time passes between them. */
static PlEventTime first_time(const PlClocks *clocks)
{
    return is_latest_instant(clocks, clocks->heap[1].due) ? clocks->latest.due : clocks->heap[1].due;
}

void pl_clocks_take(PlClocks *clocks, guint32 transition, double now)
{
    ClockQueue *queue = &clocks->queues[transition];
    /* The token game may fire a transition before it is due. */
    if (queue->position == 1 && first_time(clocks).value <= now)
        clocks->latest = (Event){.due = first_time(clocks), .key = clocks->heap[1].key};
    if (queue->separate.running > 0)
        pl_server_clocks_take_first(&queue->separate);
    else
        pl_batches_take_oldest(&queue->due, 1, 0);
    unschedule(clocks, queue);
}

guint32 pl_clocks_first(const PlClocks *clocks, double *due)
{
    *due = clocks->n_events ? first_time(clocks).value : INFINITY;
    return clocks->n_events ? clocks->heap[1].transition : PL_NONE;
}

guint32 pl_clocks_first_rank(const PlClocks *clocks, guint32 transition)
{
    const PlServerClocks *separate = &clocks->queues[transition].separate;
    return separate->running > 0 ? pl_server_clocks_first_rank(separate) : 0;
}

double pl_clocks_age(const PlClocks *clocks, guint32 transition, double mean, double now)
{
    const ClockQueue *queue = &clocks->queues[transition];
    if (queue->separate.running > 0)
        return now - pl_server_clocks_since(&queue->separate);
    return queue->position > 0 ? mean - (clocks->heap[queue->position].due.value - now) : 0;
}
