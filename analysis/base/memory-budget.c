#include "analysis/base/memory-budget.h"

#include <sys/mman.h>
#include <unistd.h>

#include "analysis/base/text.h"

enum { HUGE_ENOUGH = 4 << 20 };

#ifndef MADV_COLLAPSE
#define MADV_COLLAPSE 25 /* since Linux 6.1; older ones refuse it */
#endif

/* Huge pages spare most page faults and most misses of the address cache. The advice covers whole pages, so
 * that the allocator's mapping stays in one piece and can still grow without a copy. */
static void advise_huge_pages(gpointer block, gsize bytes, gboolean moved)
{
#ifdef MADV_HUGEPAGE
    const gsize offset = GPOINTER_TO_SIZE(block) % (gsize)sysconf(_SC_PAGESIZE);
    if (bytes < HUGE_ENOUGH)
        return;
    madvise((char *)block - offset, bytes + offset + 2 * sizeof(gsize), MADV_HUGEPAGE);
    /* A move breaks up those it had. In a virtual machine that can make every pass four times slower. */
    if (moved)
        madvise((char *)block - offset, bytes + offset, MADV_COLLAPSE);
#endif
}

static gboolean fail_exhausted(GError **error)
{
    return pl_fail(error, PL_ERROR_LIMIT,
                   "the computer has no memory left for the Markov chain; use bounds, a decomposition or "
                   "simulation instead");
}

gboolean pl_budget_take(PlBudget *budget, guint64 bytes, GError **error)
{
    if (budget->used + bytes > budget->limit)
        return pl_fail(error, PL_ERROR_LIMIT,
                       "the Markov chain needs more than %s MB of memory; raise the limit on memory, or use "
                       "bounds, a decomposition or simulation instead",
                       pl_count(budget->limit >> 20).text);
    budget->used += bytes;
    return TRUE;
}

gpointer pl_block_new(PlBudget *budget, guint64 count, gsize size, GError **error)
{
    if (!pl_budget_take(budget, count * size, error))
        return NULL;
    gpointer block = g_try_malloc0_n(MAX(count, 1), size);
    if (block)
        advise_huge_pages(block, count * size, FALSE);
    else
        fail_exhausted(error);
    return block;
}

gboolean pl_block_resize(gpointer block, guint64 count, gsize size, GError **error)
{
    gpointer old;
    memcpy(&old, block, sizeof old);
    const gsize address = GPOINTER_TO_SIZE(old);
    gpointer resized = g_try_realloc_n(old, MAX(count, 1), size);
    if (!resized)
        return fail_exhausted(error);
    advise_huge_pages(resized, count * size, GPOINTER_TO_SIZE(resized) != address);
    memcpy(block, &resized, sizeof resized);
    return TRUE;
}
