/* Recognises a net that is a closed product-form queueing network (Gordon & Newell 1967), or several that do
 * not touch. Each transition moves one customer from a place to a place. It may also read constant places,
 * which limit its servers, or take or return a resource:
 *
 *   queue + resource → (immediate) → service → (timed, then any immediates) → next place + resource
 *
 * Such a resource is fused into its station, whose servers it counts. */
#pragma once

#include "analysis/system/features.h"

extern const PlMethod pl_method_product_form;

typedef struct {
    guint32 service;         /* the place whose consumers are timed */
    guint32 queue, resource; /* PL_NONE without a resource */
    gint32 resources;        /* all the resource's tokens, or PL_INFINITE */
    gint32 servers;          /* at most the population */
    double rate;             /* of one server: the sum over the transitions that race */
    const PlExpr *rate_expr; /* the whole rate of a load-dependent station, or NULL */
} PlNetworkStation;

/* One class of customers with the places that it visits. */
typedef struct {
    guint population;
    PlNodes places, transitions; /* without the resources */
    GArray *stations;            /* of PlNetworkStation; at least one */
} PlClosedNetwork;

typedef struct {
    GArray *closed;     /* of PlClosedNetwork */
    guint32 *from, *to; /* by transition: the places between which it moves a customer */
} PlNetwork;

/* Kept on the system. Linear time. Fails with PL_ERROR_NOT_APPLICABLE and a node at fault. */
const PlNetwork *pl_network(const PlSystem *system, PlJob *job, GError **error);

/* Sets the station's places in `marking` to hold so many customers. */
void pl_station_mark(const PlNetworkStation *station, guint customers, gint32 *marking);

/* Its rate with so many customers, at least 1. It marks the station in `marking`, a copy of the initial one.
 */
double pl_station_rate(const PlNetworkStation *station, guint customers, gint32 *marking);

/* Whether no customer ever waits there, and its rate is not an expression. */
static inline gboolean pl_station_is_delay(const PlNetworkStation *station, guint population)
{
    return !station->rate_expr && (guint)station->servers >= population;
}

/* Whether the station's customers fix an expression: each place that it reads is the station's, or constant.
 */
gboolean pl_station_determines(const PlNetworkStation *station, const PlSystem *system, const PlExpr *expr);

/* The number of tangible markings, rounded once it passes 2^53, and possibly infinite. */
double pl_network_count_markings(const PlNetwork *network);
