/* A lens turns the results of analyses into a view. The window runs it on a worker thread after every edit,
 * selection and change of a setting, so it takes its results from the system's cache and keeps no state. */
#pragma once

#include "ui/view/view.h"

typedef struct PlLensCall PlLensCall;

struct PlLensCall {
    const PlNet *net;
    const PlSystem *system;
    guint32 reference;      /* the transition whose throughput the strip shows; a valid index in show() */
    gboolean as_cycle_time; /* the user prefers 1/X to X */
    const PlId *selection;  /* ascending */
    guint n_selected;
    GHashTable *settings; /* of this lens, text to text; may be NULL */
    PlJob *job;
    void (*publish)(const PlView *view, gpointer data); /* may be NULL */
    gpointer publish_data;
    gboolean on_paper; /* for a report, which has room for long rows */
};

typedef struct {
    const char *id;    /* for `render --lens` and lessons */
    const char *title; /* "Slowest subnet" */
    const char *about; /* two plain sentences for a student */

    /* Fills in the view, for a net that has a place and a transition. An error is added to what the view
     * holds by then, with its culprits lit. */
    gboolean (*show)(const PlLensCall *call, PlView *view, GError **error);

    /* For a lens that has a knife: a stroke across the canvas, and a tap on a node. They change a copy of the
     * net. */
    void (*cut)(PlNet *net, const PlPoint *stroke, guint count);
    void (*cut_node)(PlNet *net, PlId node);
} PlLens;

/* The lenses in the order of the menu and the number keys. NULL past the last, or for an unknown id. */
const PlLens *pl_lens_at(guint index);
const PlLens *pl_lens_find(const char *id);

/* The key that chooses the lens at an index, as an accelerator; NULL when it has none. */
const char *pl_lens_key(guint index);

/* Runs a lens. The view says what is missing from an empty net, and holds any error of the analyses. The
 * result is NULL only when the job was cancelled. */
PlView *pl_lens_run(const PlLens *lens, const PlLensCall *call);

/* For show(): puts a finished, separate view (pl_view_new) on screen while the work goes on. */
void pl_lens_publish(const PlLensCall *call, const PlView *view);

/* Settings. The number is `fallback` when the setting is missing or no number. */
const char *pl_lens_setting(const PlLensCall *call, const char *key, const char *fallback);
double pl_lens_number(const PlLensCall *call, const char *key, double fallback);

/* Whether the user has asked, with pl_action_request(key), since the net's meaning last changed. */
gboolean pl_lens_requested(const PlLensCall *call, const char *key);

/* A throughput, or its cycle time when the user prefers that. */
static inline double pl_as_preferred(const PlLensCall *call, double throughput)
{
    return call->as_cycle_time ? 1 / throughput : throughput;
}

/* "Throughput of t1" or "Cycle time of t1". */
char *pl_lens_quantity_of_reference(const PlLensCall *call);

/* "Throughput" or "Cycle time", as the user prefers. */
static inline const char *pl_lens_quantity(const PlLensCall *call)
{
    return call->as_cycle_time ? "Cycle time" : "Throughput";
}

gboolean pl_lens_is_selected(const PlLensCall *call, PlId id);
