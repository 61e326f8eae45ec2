#include "analysis/base/union-find.h"

guint32 *pl_sets_new(guint n)
{
    guint32 *sets = g_new(guint32, n);
    for (guint32 i = 0; i < n; i++)
        sets[i] = i;
    return sets;
}

guint32 pl_sets_find(guint32 *sets, guint32 member)
{
    while (sets[member] != member) {
        sets[member] = sets[sets[member]];
        member = sets[member];
    }
    return member;
}

gboolean pl_sets_join(guint32 *sets, guint32 a, guint32 b)
{
    a = pl_sets_find(sets, a);
    b = pl_sets_find(sets, b);
    sets[MAX(a, b)] = MIN(a, b);
    return a != b;
}
