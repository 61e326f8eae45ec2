/* What a system owns behind its public fields. Private to analysis/system. */
#pragma once

#include "analysis/system/system.h"

/* The results kept on a system. */
typedef struct PlCache PlCache;

PlCache *pl_cache_new(void);
PlCache *pl_cache_ref(PlCache *cache);
void pl_cache_unref(PlCache *cache);

/* The origins of the nodes of one kind, and the reverse map. */
typedef struct {
    GArray *origins; /* of PlOrigin, by index */
    PlId id_limit;
    guint32 *first; /* by id: where its indices start in `instances`; they end where the next id's start */
    guint32 *instances;
} PlOriginMap;

/* Builds the reverse map, once `origins` is complete. */
void pl_origin_map_index(PlOriginMap *map);

typedef struct {
    PlSystem system;
    GArray *places, *transitions, *measures;
    GStringChunk *names;
    GPtrArray *expressions, *distributions;
    GPtrArray *blocks;      /* the rows' entries and the marking */
    PlOriginMap origins[2]; /* by PlKind */
    PlCache *caches[2];     /* by PlScope */
} PlStore;

PlStore *pl_store_new(void);
