/* Groups items by a small integer key: the adjacency lists of a graph, or the members of each class. */
#pragma once

#include "analysis/base/index.h"

/* Sorts the items 0 ... n - 1 by key, stably. The key of item i is the guint32 at `i * stride` bytes after
 * `keys`, so it may be a field in an array of structures. It is below `n_keys`, or PL_NONE to leave the item
 * out. The items of key k are written to items[first[k]] ... items[first[k + 1] - 1]. `first` has n_keys + 1
 * entries and need not be cleared; `items` has room for n. Linear time, and no memory of its own. */
void pl_counting_sort(const guint32 *keys, gsize stride, guint32 n, guint32 n_keys, guint32 *first,
                      guint32 *items);
