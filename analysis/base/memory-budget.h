/* Large arrays, counted against a job's limit on memory. */
#pragma once

#include "analysis/base/job.h"

/* The bytes that an analysis holds. A copy serves a step that frees all it takes. */
typedef struct {
    guint64 used, limit;
} PlBudget;

/* Counts `bytes` more as used, or fails with PL_ERROR_LIMIT. */
gboolean pl_budget_take(PlBudget *budget, guint64 bytes, GError **error);

/* A zeroed array, counted and freed with g_free(). NULL with PL_ERROR_LIMIT when it does not fit. */
gpointer pl_block_new(PlBudget *budget, guint64 count, gsize size, GError **error);

/* Resizes the array at `*block` without counting it: pages that are never touched cost nothing. After a
 * failure the array must still be freed, and keeps the items that both sizes have. */
gboolean pl_block_resize(gpointer block, guint64 count, gsize size, GError **error);

/* Fails with PL_ERROR_LIMIT when the process is within a few megabytes of its limit on address space. Large
 * blocks check this themselves; call it between rounds of small allocations that add up. */
gboolean pl_memory_check_headroom(GError **error);
