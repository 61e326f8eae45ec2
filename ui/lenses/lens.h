/* A lens turns the results of analyses into a view. The window runs it on a worker thread after every edit,
 * selection and change of a setting, so it takes its results from the system's cache and keeps no state. */
#pragma once

#include "ui/view/lens-call.h"

typedef struct {
    const char *id;    /* for `render --lens` and lessons */
    const char *title; /* "Slowest subnet"; marked with N_(), as `about` is */
    const char *about; /* two plain sentences for a student */

    /* Fills in the view, for a net that has a place and a transition. An error is added to what the view
     * holds by then, with its culprits lit. */
    gboolean (*show)(const PlLensCall *call, PlView *view, GError **error);

    /* For a lens that has a knife: a stroke across the canvas, and a tap on a node. They change a copy of the
     * net. */
    void (*cut)(PlNet *net, const PlPoint *stroke, guint count);
    void (*cut_node)(PlNet *net, PlId node);
} PlLens;

/* A lens's place in the menu. The texts are marked with N_(). */
typedef struct {
    const PlLens *lens;
    const char *key;      /* the accelerator that chooses it, or NULL */
    const char *line;     /* what it shows, in a few words */
    const char *question; /* the heading of the group that it starts, or NULL */
} PlLensEntry;

/* The lenses in the order of the menu. NULL past the last, or for an unknown id. */
const PlLensEntry *pl_lens_entry(guint index);
const PlLens *pl_lens_at(guint index);
const PlLens *pl_lens_find(const char *id);

/* The place of a lens in the menu; "simulation" has that of "steady". */
guint pl_lens_index(const PlLens *lens);

/* Runs a lens. The view says what is missing from an empty net, and holds any error of the analyses. The
 * result is NULL only when the job was cancelled. */
PlView *pl_lens_run(const PlLens *lens, const PlLensCall *call);
