/* Takes the line of an arc round the nodes in its way. The bends that this adds belong to the picture alone.
 */
#pragma once

#include "ui/draw/scene/obstacles.h"

/* No node further than this from an arc's own line has a bearing on the way round. */
#define PL_AVOID_REACH 160.0

/* Whether the line runs through any of `nodes` but the arc's two ends. */
gboolean pl_line_is_blocked(PlObstacles *nodes, PlLine line, const PlNode *tail, const PlNode *head);

/* The arc's own bends with more between them, which the caller frees. Empty when there is no way round.
 * `bow` is that of pl_route_arc(). */
PlLine pl_avoid_nodes(PlObstacles *nodes, const PlArc *arc, const PlNode *tail, const PlNode *head,
                      double bow);
