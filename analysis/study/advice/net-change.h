/* A single change to the drawn net, which applies to all instances of its node. */
#pragma once

#include "analysis/net/net.h"

typedef enum {
    PL_NET_CHANGE_FASTER,    /* a timed transition twice as fast */
    PL_NET_CHANGE_SLOWER,    /* half as fast */
    PL_NET_CHANGE_TOKEN,     /* one token more */
    PL_NET_CHANGE_SERVER,    /* one server more */
    PL_NET_CHANGE_CAPACITY,  /* one slot more */
    PL_NET_CHANGE_PARAMETER, /* a parameter greater by one */
} PlNetChangeKind;

typedef struct {
    PlNetChangeKind kind;
    PlId id; /* a node, or a parameter */
} PlNetChange;

/* "faster", "slower", "token", "server", "capacity" or "parameter"; never translated. */
const char *pl_net_change_kind_name(PlNetChangeKind kind);

/* The name of its node or parameter. */
const char *pl_net_change_subject(const PlNet *net, PlNetChange change);

static inline gboolean pl_net_change_is_of_speed(PlNetChange change)
{
    return change.kind == PL_NET_CHANGE_FASTER || change.kind == PL_NET_CHANGE_SLOWER;
}

/* An amount is the factor by which a speed rises or falls, or the number added. This is that of one change.
 */
static inline double pl_net_change_unit(PlNetChange change)
{
    return pl_net_change_is_of_speed(change) ? 2 : 1;
}

/* A changed copy of the net. An attribute that is a parameter which nothing else reads has that parameter
 * changed. Any other expression stays one: N becomes N + 1. */
PlNet *pl_net_change_apply(const PlNet *net, PlNetChange change, double amount);

/* "Add a token to p1", "Make t2 4 times as fast". */
char *pl_net_change_title(const PlNet *net, PlNetChange change, double amount);

/* The drawn nodes (PlId) that it changes: for a parameter, those whose attributes or arcs mention it. */
GArray *pl_net_change_nodes(const PlNet *net, PlNetChange change);

/* Whether an expression, which may be NULL, mentions a parameter. */
gboolean pl_mentions_parameter(const char *expression, const char *name);
