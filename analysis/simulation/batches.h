/* A queue of tokens or clocks, in which those with the same time form one batch. */
#pragma once

#include "analysis/simulation/event-time.h"

typedef struct {
    PlEventTime time;
    gint64 count;
} PlBatch;

/* Empty when zero. */
typedef struct {
    PlBatch *ring;
    guint32 first, length, capacity;
    gint64 total;
} PlBatches;

/* Frees the ring, and leaves the queue empty. */
void pl_batches_clear(PlBatches *queue);

/* Appends `count` items, whose time is no earlier than that of the others. */
void pl_batches_add(PlBatches *queue, PlEventTime time, gint64 count);

/* Takes the `count` oldest items, and returns the sum of their ages at `now`. */
double pl_batches_take_oldest(PlBatches *queue, gint64 count, double now);

/* Takes the `count` newest items. */
void pl_batches_take_newest(PlBatches *queue, gint64 count);

/* The oldest batch of a queue that is not empty. */
static inline const PlBatch *pl_batches_oldest(const PlBatches *queue)
{
    return &queue->ring[queue->first];
}
