/* The limits on unasked work: what runs after every edit, or for a report, without the user starting it.
 * Past a limit the work is skipped or a button offers it. The job's own limits apply as well. */
#pragma once

#include <glib.h>

/* The throughput strip, which should settle within about a second. Nodes are places plus transitions. */
#define PL_BUDGET_STRIP_GROWTH_NODES 300 /* each step of growth solves a subnet */
#define PL_BUDGET_STRIP_NODES 3000       /* on larger nets only the linear program runs */
#define PL_BUDGET_STRIP_STATES 50000     /* of the whole net, or of one subsystem of a saved cut */
#define PL_BUDGET_STRIP_EVENTS 30000000  /* firings, when the net is too large to solve */

/* Overlapping patches, in the work of PlPatchOptions: after the strip's other methods and in the Throughput
 * lens; and from the sides of a cut. The first press of Tighten gives seconds, and each further one twice as
 * many. */
#define PL_BUDGET_PATCH_WORK 4e8
#define PL_BUDGET_CUT_PATCH_WORK 1e9
#define PL_BUDGET_TIGHTEN_SECONDS 10

/* One figure that the user asked for without choosing a method, which should take seconds. */
#define PL_BUDGET_ASKED_STATES 50000
#define PL_BUDGET_ASKED_EVENTS 300000000

/* Whether a solution is quick is found by exploring, which gives up after so many markings times nodes. */
#define PL_BUDGET_NODES_PER_STATE 80  /* a larger net gets proportionally fewer markings than its budget's */
#define PL_BUDGET_BYTES_PER_STATE 320 /* since vanishing markings can far outnumber the tangible ones */
#define PL_BUDGET_INSTANT_STATES                                                                             \
    10000 /* a larger solution is preceded by a simulation, to show meanwhile                                \
           */

/* The health line, which should keep up with typing. */
#define PL_BUDGET_HEALTH_STATES 20000
#define PL_BUDGET_HEALTH_WORK 1000000 /* markings times nodes, since a marking costs more in a larger net */
#define PL_BUDGET_HEALTH_MEMORY ((guint64)16 << 20)
#define PL_BUDGET_HEALTH_DSSP_NODES 500 /* recognising a DSSP needs the semiflows */

/* Lenses that explore the state space, which should answer within about a second. */
#define PL_BUDGET_LENS_STATES 100000
#define PL_BUDGET_LENS_MEMORY ((guint64)32 << 20) /* limits nets whose markings are long */
#define PL_BUDGET_TRANSIENT_STATES 5000 /* uniformization passes over the chain once for each step */

/* The Decomposition lens, in expected markings. The user drew the cut, so it may take a few seconds. */
#define PL_BUDGET_SUBSYSTEM_STATES 500000
#define PL_BUDGET_COMPARISON_STATES 200000 /* of the whole net, solved only to show the error */

/* Passage times, which should answer within about a second. */
#define PL_BUDGET_PASSAGE_STATES 100000
#define PL_BUDGET_PASSAGE_WORK 5e8 /* arcs followed by uniformization */
#define PL_BUDGET_PASSAGE_EVENTS 10000000

/* The Siphons lens. */
#define PL_BUDGET_SIPHONS 20000             /* their number can be exponential in the net's size */
#define PL_BUDGET_IMPLICIT_PLACES_NODES 600 /* the test costs a linear program for each place */

/* The Sweep lens, which repeats every method in every case. */
#define PL_BUDGET_SWEEP_NODES 80
#define PL_BUDGET_SWEEP_CASES 40
#define PL_BUDGET_SWEEP_STATES 10000

/* One case of a sweep that the user started: less than a single analysis gets, since there are many. */
#define PL_BUDGET_CASE_STATES 500000
#define PL_BUDGET_CASE_EVENTS 50000000

/* A report, which runs every lens and should end within a minute. */
#define PL_BUDGET_REPORT_STATES 1000000
#define PL_BUDGET_REPORT_EVENTS 50000000

/* A thumbnail of the gallery, of which a dozen are made at start-up. */
#define PL_BUDGET_THUMBNAIL_STATES 20000

/* The token game lists conservation laws for at most this many P-semiflows. */
#define PL_BUDGET_PLAY_SEMIFLOWS 200
