/* A queue of like things, tokens or clocks, that keeps those of one instant together. */
#pragma once

#include <glib.h>

typedef struct {
    double time;
    gint64 count;
} PlBatch;

/* Empty when zero. */
typedef struct {
    PlBatch *ring;
    guint32 first, length, room;
    gint64 total;
} PlBatches;

/* Frees the ring, and leaves the queue empty. */
void pl_batches_clear(PlBatches *queue);

void pl_batches_add(PlBatches *queue, double time, gint64 count);

/* Takes the `count` oldest things, and returns the sum of their ages at `now`. */
double pl_batches_take_oldest(PlBatches *queue, gint64 count, double now);
void pl_batches_take_newest(PlBatches *queue, gint64 count);

/* The time of the oldest thing of a queue that is not empty. */
static inline double pl_batches_oldest(const PlBatches *queue)
{
    return queue->ring[queue->first].time;
}
