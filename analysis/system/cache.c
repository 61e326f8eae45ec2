#include "analysis/system/keyed-result.h"
#include "analysis/system/store.h"

/* How often a thread that waits for another's result looks at its own job. */
#define CANCEL_POLL (5 * G_TIME_SPAN_MILLISECOND)

typedef struct {
    const PlAnalysis *analysis;
    guint64 argument;
    gboolean running;
    gpointer result;
    GError *error;
    PlLimits limits; /* under which it failed */
} Entry;

struct PlCache {
    GMutex lock;
    GCond finished;
    GHashTable *entries;
};

static guint hash_entry(gconstpointer data)
{
    const Entry *entry = data;
    return g_direct_hash(entry->analysis) + 31 * g_int64_hash(&entry->argument);
}

static gboolean same_entry(gconstpointer a, gconstpointer b)
{
    const Entry *x = a, *y = b;
    return x->analysis == y->analysis && x->argument == y->argument;
}

static void free_entry(gpointer data)
{
    Entry *entry = data;
    if (entry->result)
        entry->analysis->free(entry->result);
    g_clear_error(&entry->error);
    g_free(entry);
}

PlCache *pl_cache_new(void)
{
    PlCache *cache = g_atomic_rc_box_new(PlCache);
    g_mutex_init(&cache->lock);
    g_cond_init(&cache->finished);
    cache->entries = g_hash_table_new_full(hash_entry, same_entry, free_entry, NULL);
    return cache;
}

PlCache *pl_cache_ref(PlCache *cache)
{
    return g_atomic_rc_box_acquire(cache);
}

static void clear(gpointer data)
{
    PlCache *cache = data;
    g_hash_table_unref(cache->entries);
    g_cond_clear(&cache->finished);
    g_mutex_clear(&cache->lock);
}

void pl_cache_unref(PlCache *cache)
{
    g_atomic_rc_box_release_full(cache, clear);
}

static gboolean failure_is_cached(const Entry *entry, const PlLimits *now)
{
    if (!entry->error || g_error_matches(entry->error, PL_ERROR, PL_ERROR_CANCELLED))
        return FALSE;
    return !g_error_matches(entry->error, PL_ERROR, PL_ERROR_LIMIT) ||
           (now->max_states <= entry->limits.max_states && now->max_memory <= entry->limits.max_memory &&
            now->max_semiflows <= entry->limits.max_semiflows);
}

/* `computation` may be NULL, for the analysis's own. */
static gconstpointer find_or_compute(const PlSystem *system, const PlAnalysis *analysis, guint64 argument,
                                     const PlComputation *computation, PlJob *job, GError **error)
{
    PlCache *cache = ((const PlStore *)system)->caches[analysis->scope];
    g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&cache->lock);
    const Entry key = {.analysis = analysis, .argument = argument};
    Entry *entry = g_hash_table_lookup(cache->entries, &key);
    if (!entry) {
        entry = g_memdup2(&key, sizeof key);
        g_hash_table_add(cache->entries, entry);
    }
    while (entry->running) {
        if (!pl_job_continues(job, error))
            return NULL;
        g_cond_wait_until(&cache->finished, &cache->lock, g_get_monotonic_time() + CANCEL_POLL);
        if (entry->running && computation && computation->while_waiting) {
            g_mutex_unlock(&cache->lock);
            computation->while_waiting(computation->data);
            g_mutex_lock(&cache->lock);
        }
    }
    if (!entry->result && !failure_is_cached(entry, &job->limits)) {
        GError *failure = NULL;
        entry->running = TRUE;
        entry->limits = job->limits;
        g_mutex_unlock(&cache->lock);
        gpointer result = computation ? computation->compute(computation->data, job, &failure)
                                      : analysis->compute(system, argument, job, &failure);
        g_mutex_lock(&cache->lock);
        g_clear_error(&entry->error);
        entry->running = FALSE;
        entry->result = result;
        entry->error = failure;
        g_cond_broadcast(&cache->finished);
    }
    if (!entry->result && entry->error)
        g_propagate_error(error, g_error_copy(entry->error));
    return entry->result;
}

gconstpointer pl_system_result(const PlSystem *system, const PlAnalysis *analysis, guint64 argument,
                               PlJob *job, GError **error)
{
    return find_or_compute(system, analysis, argument, NULL, job, error);
}

gconstpointer pl_system_keyed_result(const PlSystem *system, const PlAnalysis *analysis, const char *key,
                                     const PlComputation *computation, PlJob *job, GError **error)
{
    return find_or_compute(system, analysis, g_quark_from_string(key), computation, job, error);
}

gconstpointer pl_system_peek(const PlSystem *system, const PlAnalysis *analysis, guint64 argument)
{
    PlCache *cache = ((const PlStore *)system)->caches[analysis->scope];
    g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&cache->lock);
    const Entry *entry =
        g_hash_table_lookup(cache->entries, &(Entry){.analysis = analysis, .argument = argument});
    return entry ? entry->result : NULL;
}

GPtrArray *pl_system_peek_all(const PlSystem *system, const PlAnalysis *analysis)
{
    PlCache *cache = ((const PlStore *)system)->caches[analysis->scope];
    g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&cache->lock);
    GPtrArray *results = g_ptr_array_new();
    GHashTableIter entries;
    g_hash_table_iter_init(&entries, cache->entries);
    for (gpointer key; g_hash_table_iter_next(&entries, &key, NULL);) {
        const Entry *entry = key;
        if (entry->analysis == analysis && entry->result)
            g_ptr_array_add(results, entry->result);
    }
    return results;
}
