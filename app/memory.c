#include "app/memory.h"

#include <stdlib.h> /* defines __GLIBC__ */

#ifdef __GLIBC__
#include <malloc.h>

/* Each edit starts analyses on new threads. glibc would give those up to eight arenas a core, and each arena
 * keeps what was freed in it. Lower thresholds for trimming would return more, but then each frame of the
 * Cairo renderer would map its image anew. */
#define MAX_ARENAS 2
#endif

void pl_limit_retained_memory(void)
{
#ifdef __GLIBC__
    mallopt(M_ARENA_MAX, MAX_ARENAS);
#endif
}
