/* A number for each token of a place, the oldest first. */
#pragma once

#include <glib.h>
#include <string.h>

/* Empty when zeroed. Free `at` with g_free(). */
typedef struct {
    double *at;
    gsize first, end, capacity;
} PlTokenQueue;

/* Constant time on average. */
static inline void pl_token_queue_push(PlTokenQueue *queue, double value)
{
    if (queue->end == queue->capacity) {
        const gsize length = queue->end - queue->first;
        if (length > 0)
            memmove(queue->at, queue->at + queue->first, length * sizeof *queue->at);
        queue->capacity = MAX(queue->capacity, 2 * length + 16);
        queue->at = g_renew(double, queue->at, queue->capacity);
        queue->first = 0;
        queue->end = length;
    }
    queue->at[queue->end++] = value;
}

/* Takes the token with `rank` older ones before it, in time proportional to that. */
static inline double pl_token_queue_take(PlTokenQueue *queue, gsize rank)
{
    double *oldest = queue->at + queue->first++;
    const double value = oldest[rank];
    if (rank > 0)
        memmove(oldest + 1, oldest, rank * sizeof *oldest);
    return value;
}
