/* Nets for tests: written in a line, or drawn at random from a seed. */
#pragma once

#include "analysis/system/system.h"

/* Builds a net from statements separated by semicolons, and aborts on a mistake:
 *
 *   "N := 2; idle = N; busy = 0 cap 3;"                   a parameter; tokens; a capacity
 *   "start: idle 2*parts !alarm -> busy, imm 3, prio 2;"  inputs, an inhibitor, outputs, then attributes
 *   "work: busy -> idle, exp 0.5, k 1, if #busy>0;"       also `mean 2` and `det 2`; the default is `exp 1`
 *   "fix: a -> b, mean 2, gen erlang(3), age;"            a phrase of pl_net_set_timing_phrase(), | for ;
 *
 * A definition with braces is a measure: "load := E{#busy}". Places come in the order of their first mention.
 * Nodes stand on a grid. */
PlNet *pl_test_net(const char *text);
PlSystem *pl_test_system(const char *text);
PlSystem *pl_test_compile(const PlNet *net);

/* A net of data/examples, by its name without the extension. */
PlNet *pl_test_example(const char *name);

/* Indices by name; they abort when there is none. */
guint32 pl_test_place(const PlSystem *system, const char *name);
guint32 pl_test_transition(const PlSystem *system, const char *name);

typedef enum {
    PL_RANDOM_WEIGHTS = 1 << 0,
    PL_RANDOM_IMMEDIATES = 1 << 1, /* with priorities */
    PL_RANDOM_INHIBITORS = 1 << 2,
    PL_RANDOM_CAPACITIES = 1 << 3,
    PL_RANDOM_GUARDS = 1 << 4,
    PL_RANDOM_MARKING_RATES = 1 << 5,
    PL_RANDOM_OPEN = 1 << 6, /* transitions that make or consume tokens, so it may be unbounded */
    PL_RANDOM_EVERYTHING = (1 << 7) - 1,
    PL_RANDOM_DETERMINISTIC = 1 << 7,
    PL_RANDOM_SELF_LOOPS = 1 << 8, /* of weight 1 to 3, also on a transition's own input places */
    PL_RANDOM_STIFF = 1 << 9,      /* each rate, delay and weight scaled by 1e-8 to 1e8 */
} PlRandomFeatures;

/* Any small net, with races and mixed servers: it may be dead, or have a timeless trap. */
PlNet *pl_random_net(guint32 seed, PlRandomFeatures features);

/* Live, bounded and strongly connected, with `size` activities. */
PlNet *pl_random_marked_graph(guint32 seed, guint size);
PlNet *pl_random_free_choice(guint32 seed, guint size);

/* The same net with its nodes and arcs in another order. */
PlNet *pl_test_shuffle(const PlNet *net, guint32 seed);

/* How many seeds a property test tries: `quick`, or 20 times as many under `-m thorough`. */
guint32 pl_test_seeds(guint32 quick);
