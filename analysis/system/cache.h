/* The results kept on a system. Private to analysis/net. */
#pragma once

#include "analysis/system/system.h"

typedef struct PlCache PlCache;

PlCache *pl_cache_new(void);
PlCache *pl_cache_ref(PlCache *cache);
void pl_cache_unref(PlCache *cache);

/* A system with all that it owns. */
typedef struct {
    PlSystem system;
    GArray *places, *transitions, *measures;
    GStringChunk *names;
    GPtrArray *expressions;
    GPtrArray *blocks; /* the rows' entries, the marking and `index_of` */
    guint32 *index_of; /* by id: a place's or a transition's index */
    PlId id_limit;
    PlCache *caches[2]; /* by PlScope */
} PlStore;

PlStore *pl_store_new(void);
