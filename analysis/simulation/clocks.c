#include "analysis/simulation/clocks.h"

#include <math.h>

#include "analysis/simulation/batches.h"

/* Times this close, as a share of their size, are one instant: 0.1 + 0.2 ties with 0.3. */
#define SAME_INSTANT 4e-15

typedef struct {
    PlBatches due;
    guint32 position; /* in the heap, which starts at 1; 0 when it is not there */
} Station;

typedef struct {
    double due;
    guint32 lot; /* drawn to break ties */
    guint32 transition;
} Alarm;

struct PlClocks {
    Station *stations;
    guint n_stations;
    Alarm *heap;
    guint32 n_alarms;
};

PlClocks *pl_clocks_new(guint n_transitions)
{
    PlClocks *clocks = g_new(PlClocks, 1);
    *clocks = (PlClocks){g_new0(Station, n_transitions), n_transitions, g_new(Alarm, n_transitions + 1), 0};
    return clocks;
}

void pl_clocks_reset(PlClocks *clocks)
{
    for (guint t = 0; t < clocks->n_stations; t++) {
        pl_batches_clear(&clocks->stations[t].due);
        clocks->stations[t].position = 0;
    }
    clocks->n_alarms = 0;
}

void pl_clocks_free(PlClocks *clocks)
{
    pl_clocks_reset(clocks);
    g_free(clocks->stations);
    g_free(clocks->heap);
    g_free(clocks);
}

static gboolean is_before(const Alarm *a, const Alarm *b)
{
    return fabs(a->due - b->due) <= SAME_INSTANT * MIN(a->due, b->due) ? a->lot < b->lot : a->due < b->due;
}

static void put(PlClocks *clocks, guint32 position, Alarm alarm)
{
    clocks->heap[position] = alarm;
    clocks->stations[alarm.transition].position = position;
}

/* Puts an alarm where it belongs, starting from the free `position`. */
static void sift(PlClocks *clocks, guint32 position, Alarm alarm)
{
    const Alarm *heap = clocks->heap;
    for (; position > 1 && is_before(&alarm, &heap[position / 2]); position /= 2)
        put(clocks, position, heap[position / 2]);
    for (guint32 child = 2 * position; child <= clocks->n_alarms; child = 2 * position) {
        child += child < clocks->n_alarms && is_before(&heap[child + 1], &heap[child]);
        if (!is_before(&heap[child], &alarm))
            break;
        put(clocks, position, heap[child]);
        position = child;
    }
    put(clocks, position, alarm);
}

static void drop_alarm(PlClocks *clocks, Station *station)
{
    const guint32 position = station->position;
    if (position == 0)
        return;
    station->position = 0;
    const Alarm last = clocks->heap[clocks->n_alarms--];
    if (position <= clocks->n_alarms)
        sift(clocks, position, last);
}

void pl_clocks_set(PlClocks *clocks, guint32 transition, gint32 busy, double due, PlRandom *random)
{
    Station *station = &clocks->stations[transition];
    if (busy >= station->due.total)
        pl_batches_add(&station->due, due, busy - station->due.total);
    else
        pl_batches_take_newest(&station->due, station->due.total - busy);

    if (busy == 0) {
        drop_alarm(clocks, station);
    } else if (station->position == 0) {
        const Alarm alarm = {pl_batches_oldest(&station->due), (guint32)pl_random_bits(random), transition};
        sift(clocks, ++clocks->n_alarms, alarm);
    }
}

void pl_clocks_take(PlClocks *clocks, guint32 transition)
{
    Station *station = &clocks->stations[transition];
    pl_batches_take_oldest(&station->due, 1, 0);
    drop_alarm(clocks, station);
}

guint32 pl_clocks_first(const PlClocks *clocks, double *due)
{
    *due = clocks->n_alarms ? clocks->heap[1].due : INFINITY;
    return clocks->n_alarms ? clocks->heap[1].transition : PL_NONE;
}
