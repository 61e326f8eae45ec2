#pragma once

/* Which limit of a job cut short a list of semiflows, siphons or traps. */
typedef enum {
    PL_LIST_LIMIT_NONE,
    PL_LIST_LIMIT_COUNT,  /* `max_semiflows`, or the weights and the work that are allowed in proportion to it
                           */
    PL_LIST_LIMIT_MEMORY, /* `max_memory`, or the memory that the computer had left */
} PlListLimit;

/* A list may take this fraction of `max_memory`, and its search twice as much. That leaves room for the lists
 * of P- and of T-semiflows together. */
#define PL_LIST_MEMORY(max_memory) ((max_memory) / 4)
