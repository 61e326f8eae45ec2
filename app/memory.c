#include "app/memory.h"

#include <stdlib.h> /* defines __GLIBC__ */

#ifdef __GLIBC__
#include <malloc.h>

/* Each edit starts analyses on new threads, and glibc spreads those over up to eight arenas a core. It also
 * raises its thresholds whenever a large block is freed, until each arena may keep 64 MB that nothing uses.
 * Setting them stops that. Both are above the size of a tile of the canvas, so that painting reuses its
 * memory. */
#define MMAP_THRESHOLD (2 << 20)
#define TRIM_THRESHOLD (2 << 20)
#endif

void pl_limit_retained_memory(void)
{
#ifdef __GLIBC__
    mallopt(M_MMAP_THRESHOLD, MMAP_THRESHOLD);
    mallopt(M_TRIM_THRESHOLD, TRIM_THRESHOLD);
#endif
}
