/* A spatial index of the things that a label or a ghost place should keep clear of. */
#pragma once

#include "ui/draw/scene/route.h"

typedef enum { PL_OBSTACLE_CIRCLE, PL_OBSTACLE_BOX, PL_OBSTACLE_LABEL, PL_OBSTACLE_SEGMENT } PlObstacleKind;

typedef struct {
    PlObstacleKind kind;
    PlId owner;
    PlBox box;
    PlPoint from, to; /* a segment's */
} PlObstacle;

typedef struct PlObstacles PlObstacles;

/* `expected` is about how many there will be. */
PlObstacles *pl_obstacles_new(guint expected);
void pl_obstacles_free(PlObstacles *obstacles);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(PlObstacles, pl_obstacles_free)

/* An empty box is left out. */
void pl_obstacles_add_box(PlObstacles *obstacles, PlObstacleKind kind, PlId owner, PlBox box);
void pl_obstacles_add_node(PlObstacles *obstacles, const PlNode *node);

/* Of a segment longer than `longest`, only the ends are added. */
void pl_obstacles_add_line(PlObstacles *obstacles, PlId owner, PlLine line, double longest);

/* Of all that were added, in order. */
guint64 pl_obstacles_hash(const PlObstacles *obstacles);

#define PL_MAX_NEARBY 192

/* Where nodes are stacked, only PL_MAX_NEARBY are found, which keeps the cost of a search constant. The
 * pointers are good until the next obstacle is added. */
typedef struct {
    const PlObstacle *at[PL_MAX_NEARBY];
    guint count;
} PlNearby;

/* Those whose boxes meet `area`. */
void pl_obstacles_find(PlObstacles *obstacles, PlBox area, PlNearby *nearby);
