/* What a lens is given: the net and its system, the selection, the settings and the job. */
#pragma once

#include "analysis/study/quantity.h"
#include "analysis/system/witness.h"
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
    gboolean on_paper;   /* for a report, which has room for long rows */
    gboolean unattended; /* for a file, where nobody can press a button */
    gboolean brief;      /* for a thumbnail, which needs only the first overlay */

    /* The aim: what the headline, the sensitivities and the advice are about. */
    const char *measure; /* a measure's name or a formula; NULL for the throughput of the reference */
    gboolean minimise; /* less of it is better; of the throughput, even when that is shown as a cycle time */
};

/* The quantity aimed at. It borrows from the call. */
PlQuantity pl_lens_aim(const PlLensCall *call);

/* Its title: the measure, "Throughput of t1" or "Cycle time of t1". */
char *pl_lens_aim_label(const PlLensCall *call);

/* Aims a call as its net is aimed, if that is at a measure. */
void pl_lens_follow_net_aim(PlLensCall *call);

/* Whether the figure on screen is the reciprocal of the quantity. */
static inline gboolean pl_lens_aim_is_inverted(const PlLensCall *call)
{
    return call->as_cycle_time && !call->measure;
}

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
const char *pl_lens_quantity(const PlLensCall *call);

/* Whether a drawn element is selected. */
gboolean pl_lens_is_selected(const PlLensCall *call, PlId id);

/* The instances of the selected nodes of a kind, ascending. The caller clears them. */
PlNodes pl_lens_selection(const PlLensCall *call, PlKind kind);
