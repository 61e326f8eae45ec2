#include "analysis/base/memory-budget.h"

#include <glib/gi18n.h>
#include <string.h>
#ifdef __linux__
#include <sys/mman.h>
#include <unistd.h>
#endif

#include "analysis/base/text.h"

enum {
    LARGE_BLOCK = 1 << 20, /* bytes from which a block must leave headroom */

    /* Bytes for the small allocations that abort on failure. It is above the 32 MB up to which freeing a
     * block changes how glibc serves later ones. */
    HEADROOM = 33 << 20,
};

#ifdef MADV_HUGEPAGE

enum { MIN_BYTES_FOR_HUGE_PAGES = 4 << 20 }; /* two of them */

#ifndef MADV_COLLAPSE
#define MADV_COLLAPSE 25 /* since Linux 6.1; older ones refuse it */
#endif

/* Huge pages spare most page faults and most TLB misses. The advice covers whole pages, so
 * that the allocator's mapping stays in one piece and can still grow without a copy. */
static void advise_huge_pages(gpointer block, gsize bytes, gboolean moved)
{
    const gsize offset = GPOINTER_TO_SIZE(block) % (gsize)sysconf(_SC_PAGESIZE);
    if (bytes < MIN_BYTES_FOR_HUGE_PAGES)
        return;
    madvise((char *)block - offset, bytes + offset + 2 * sizeof(gsize), MADV_HUGEPAGE);
    /* Moving a block splits its huge pages. In a virtual machine that can make every pass four times slower.
     */
    if (moved)
        madvise((char *)block - offset, bytes + offset, MADV_COLLAPSE);
}

#else

static void advise_huge_pages(G_GNUC_UNUSED gpointer block, G_GNUC_UNUSED gsize bytes,
                              G_GNUC_UNUSED gboolean moved)
{
}

#endif

/* Where a gsize has 32 bits, a count may not fit one. */
static gboolean is_addressable(guint64 count, gsize size)
{
    return count <= G_MAXSIZE / MAX(size, 1);
}

static gboolean fail_exhausted(GError **error)
{
    return pl_fail_because(
        error, PL_ERROR_LIMIT, "out-of-memory",
        _("the computer has no memory left for the Markov chain; use bounds, a decomposition or "
          "simulation instead"));
}

gboolean pl_memory_check_headroom(GError **error)
{
    g_autofree gpointer probe = g_try_malloc(HEADROOM);
    return probe || fail_exhausted(error);
}

static gboolean leaves_headroom(gsize bytes, GError **error)
{
    return bytes < LARGE_BLOCK || pl_memory_check_headroom(error);
}

gboolean pl_budget_take(PlBudget *budget, guint64 bytes, GError **error)
{
    if (budget->used + bytes > budget->limit)
        return pl_fail_because(
            error, PL_ERROR_LIMIT, "memory-limit",
            _("the Markov chain needs more than %s MB of memory; raise the limit on memory, or use "
              "bounds, a decomposition or simulation instead"),
            pl_count(budget->limit >> 20).text);
    budget->used += bytes;
    return TRUE;
}

gpointer pl_block_new(PlBudget *budget, guint64 count, gsize size, GError **error)
{
    if (!pl_budget_take(budget, count * size, error))
        return NULL;
    g_autofree gpointer block =
        is_addressable(count, size) ? g_try_malloc0_n((gsize)MAX(count, 1), size) : NULL;
    if (!block) {
        fail_exhausted(error);
        return NULL;
    }
    advise_huge_pages(block, (gsize)count * size, FALSE);
    return leaves_headroom((gsize)count * size, error) ? g_steal_pointer(&block) : NULL;
}

gboolean pl_block_resize(gpointer block, guint64 count, gsize size, GError **error)
{
    gpointer old;
    memcpy(&old, block, sizeof old);
    const gsize address = GPOINTER_TO_SIZE(old);
    gpointer resized = is_addressable(count, size) ? g_try_realloc_n(old, (gsize)MAX(count, 1), size) : NULL;
    if (!resized)
        return fail_exhausted(error);
    advise_huge_pages(resized, (gsize)count * size, GPOINTER_TO_SIZE(resized) != address);
    memcpy(block, &resized, sizeof resized);
    return leaves_headroom((gsize)count * size, error);
}
