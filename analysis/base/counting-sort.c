#include "analysis/base/counting-sort.h"

#include <string.h>

static inline guint32 key_at(const guint32 *keys, gsize stride, guint32 i)
{
    return keys[i * (stride / sizeof *keys)];
}

void pl_counting_sort(const guint32 *keys, gsize stride, guint32 n, guint32 n_keys, guint32 *first,
                      guint32 *items)
{
    memset(first, 0, ((gsize)n_keys + 1) * sizeof *first);
    for (guint32 i = 0; i < n; i++)
        if (key_at(keys, stride, i) != PL_NONE)
            first[key_at(keys, stride, i)]++;
    for (guint32 k = 0; k < n_keys; k++)
        first[k + 1] += first[k];
    /* Each entry is the end of its group, and moves back to the start as the group is filled. */
    for (guint32 i = n; i-- > 0;)
        if (key_at(keys, stride, i) != PL_NONE)
            items[--first[key_at(keys, stride, i)]] = i;
}
