#include "analysis/base/heap.h"

void pl_heap_push(PlHeap *heap, gint64 key, guint32 item)
{
    if (heap->n == heap->room) {
        heap->room = MAX(64, 2 * heap->room);
        heap->at = g_renew(PlHeapEntry, heap->at, heap->room);
    }
    guint slot = heap->n++;
    for (; slot > 0 && heap->at[(slot - 1) / 2].key > key; slot = (slot - 1) / 2)
        heap->at[slot] = heap->at[(slot - 1) / 2];
    heap->at[slot] = (PlHeapEntry){key, item};
}

PlHeapEntry pl_heap_pop(PlHeap *heap)
{
    const PlHeapEntry top = heap->at[0], last = heap->at[--heap->n];
    guint slot = 0;
    for (guint child = 1; child < heap->n; child = 2 * slot + 1) {
        child += child + 1 < heap->n && heap->at[child + 1].key < heap->at[child].key;
        if (heap->at[child].key >= last.key)
            break;
        heap->at[slot] = heap->at[child];
        slot = child;
    }
    heap->at[slot] = last;
    return top;
}

void pl_heap_clear(PlHeap *heap)
{
    g_free(heap->at);
    *heap = (PlHeap){0};
}
