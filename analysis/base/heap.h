/* A binary heap that gives the least key first. Start it as {0}. */
#pragma once

#include <glib.h>

typedef struct {
    gint64 key;
    guint32 item;
} PlHeapEntry;

typedef struct {
    PlHeapEntry *at; /* at[0] has the least key */
    guint n, room;
} PlHeap;

/* Adds an entry; an item may be added more than once. Logarithmic time. */
void pl_heap_push(PlHeap *heap, gint64 key, guint32 item);

/* Removes an entry of least key from a heap that is not empty. Logarithmic time. */
PlHeapEntry pl_heap_pop(PlHeap *heap);

/* Frees the entries, and leaves the heap empty. */
void pl_heap_clear(PlHeap *heap);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(PlHeap, pl_heap_clear)
