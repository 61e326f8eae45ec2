#include "analysis/simulation/batches.h"

void pl_batches_clear(PlBatches *queue)
{
    g_free(queue->ring);
    *queue = (PlBatches){0};
}

/* `capacity` is a power of two. */
static PlBatch *batch_at(const PlBatches *queue, guint32 index)
{
    return &queue->ring[(queue->first + index) & (queue->capacity - 1)];
}

static void grow(PlBatches *queue)
{
    const guint32 capacity = MAX(2 * queue->capacity, 2);
    PlBatch *ring = g_new(PlBatch, capacity);
    for (guint32 i = 0; i < queue->length; i++)
        ring[i] = *batch_at(queue, i);
    g_free(queue->ring);
    queue->ring = ring;
    queue->first = 0;
    queue->capacity = capacity;
}

void pl_batches_add(PlBatches *queue, PlEventTime time, gint64 count)
{
    if (count == 0)
        return;
    queue->total += count;
    if (queue->length > 0 && pl_event_time_compare(batch_at(queue, queue->length - 1)->time, time) == 0) {
        batch_at(queue, queue->length - 1)->count += count;
        return;
    }
    if (queue->length == queue->capacity)
        grow(queue);
    *batch_at(queue, queue->length++) = (PlBatch){time, count};
}

/* Takes up to `count` items from a batch, and returns how many that was. */
static gint64 take_from(PlBatches *queue, PlBatch *batch, gint64 count)
{
    const gint64 taken = MIN(count, batch->count);
    batch->count -= taken;
    queue->total -= taken;
    queue->length -= batch->count == 0;
    return taken;
}

double pl_batches_take_oldest(PlBatches *queue, gint64 count, double now)
{
    double ages = 0;
    while (count > 0) {
        PlBatch *batch = batch_at(queue, 0);
        const gint64 taken = take_from(queue, batch, count);
        ages += (double)taken * (now - batch->time.value);
        count -= taken;
        if (batch->count == 0)
            queue->first = (queue->first + 1) & (queue->capacity - 1);
    }
    return ages;
}

void pl_batches_take_newest(PlBatches *queue, gint64 count)
{
    while (count > 0)
        count -= take_from(queue, batch_at(queue, queue->length - 1), count);
}
