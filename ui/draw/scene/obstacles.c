/* Square cells, hashed into a table of linked lists. */
#include "ui/draw/scene/obstacles.h"

#include "ui/draw/hash.h"

#define CELL 96.0
#define MAX_CELLS 48 /* along each side of one box */
#define END_LENGTH 80.0

typedef struct {
    PlObstacle obstacle;
    guint search; /* the last that found it */
} Entry;

typedef struct {
    guint entry;
    guint next; /* the index of a link plus one, or 0 */
} Link;

struct PlObstacles {
    GArray *entries, *links;
    guint *heads; /* as Link.next */
    guint mask, searches;
    guint64 hash;
};

typedef struct {
    int left, top, right, bottom;
} Cells;

PlObstacles *pl_obstacles_new(guint expected)
{
    PlObstacles *obstacles = g_new0(PlObstacles, 1);
    obstacles->entries = g_array_sized_new(FALSE, FALSE, sizeof(Entry), expected);
    obstacles->links = g_array_sized_new(FALSE, FALSE, sizeof(Link), 2 * expected);
    obstacles->mask = (1U << g_bit_storage(MAX(expected, 1023))) - 1;
    obstacles->hash = obstacles->mask; /* which decides what is found where there are too many */
    obstacles->heads = g_new0(guint, obstacles->mask + 1);
    return obstacles;
}

void pl_obstacles_free(PlObstacles *obstacles)
{
    g_array_unref(obstacles->entries);
    g_array_unref(obstacles->links);
    g_free(obstacles->heads);
    g_free(obstacles);
}

static int cell_of(double coordinate)
{
    return fabs(coordinate) < 1e9 ? (int)floor(coordinate / CELL) : 0;
}

static Cells cells_of(PlBox box)
{
    int left = cell_of(box.left), top = cell_of(box.top), right = cell_of(box.right),
        bottom = cell_of(box.bottom);
    return (Cells){left, top, MIN(right, left + MAX_CELLS), MIN(bottom, top + MAX_CELLS)};
}

static guint *head_of(const PlObstacles *obstacles, int x, int y)
{
    return &obstacles->heads[((guint)x + (guint)y * 40503U) & obstacles->mask];
}

static void add(PlObstacles *obstacles, PlObstacle obstacle)
{
    const double numbers[] = {obstacle.kind,      obstacle.owner,      obstacle.box.left, obstacle.box.top,
                              obstacle.box.right, obstacle.box.bottom, obstacle.from.x,   obstacle.from.y};
    for (gsize i = 0; i < G_N_ELEMENTS(numbers); i++)
        pl_hash_number(&obstacles->hash, numbers[i]);
    Entry entry = {obstacle, 0};
    g_array_append_val(obstacles->entries, entry);
    Cells cells = cells_of(obstacle.box);
    for (int y = cells.top; y <= cells.bottom; y++) {
        for (int x = cells.left; x <= cells.right; x++) {
            guint *head = head_of(obstacles, x, y);
            Link link = {obstacles->entries->len - 1, *head};
            g_array_append_val(obstacles->links, link);
            *head = obstacles->links->len;
        }
    }
}

void pl_obstacles_add_box(PlObstacles *obstacles, PlObstacleKind kind, PlId owner, PlBox box)
{
    if (!pl_box_is_empty(box))
        add(obstacles, (PlObstacle){.kind = kind, .owner = owner, .box = box});
}

void pl_obstacles_add_node(PlObstacles *obstacles, const PlNode *node)
{
    pl_obstacles_add_box(obstacles, node->element.kind == PL_PLACE ? PL_OBSTACLE_CIRCLE : PL_OBSTACLE_BOX,
                         node->element.id, pl_node_box(node));
}

/* In pieces of about a cell, so that a slanted one does not fill its whole box. */
static void add_segment(PlObstacles *obstacles, PlId owner, PlPoint a, PlPoint b)
{
    guint pieces = 1 + (guint)(pl_distance(a, b) / (2 * CELL));
    for (guint i = 0; i < pieces; i++) {
        PlPoint from = pl_point_mix(a, b, (double)i / pieces), to = pl_point_mix(a, b, (i + 1.0) / pieces);
        add(obstacles, (PlObstacle){PL_OBSTACLE_SEGMENT, owner, pl_box_between(from, to), from, to});
    }
}

void pl_obstacles_add_line(PlObstacles *obstacles, PlId owner, PlLine line, double longest)
{
    for (guint start = 0, end = 1; end < line.count; end++) {
        PlPoint a = line.points[start], b = line.points[end];
        double length = pl_distance(a, b);
        if (end + 1 < line.count && length < PL_BEND_RADIUS &&
            pl_distance(b, line.points[end + 1]) < PL_BEND_RADIUS)
            continue; /* the many short steps of a curve count as a few */
        start = end;
        if (length <= longest) {
            add_segment(obstacles, owner, a, b);
        } else if (isfinite(length)) {
            add_segment(obstacles, owner, a, pl_point_towards(a, b, END_LENGTH));
            add_segment(obstacles, owner, b, pl_point_towards(b, a, END_LENGTH));
        }
    }
}

guint64 pl_obstacles_hash(const PlObstacles *obstacles)
{
    return obstacles->hash;
}

void pl_obstacles_find(PlObstacles *obstacles, PlBox area, PlNearby *nearby)
{
    const Cells cells = cells_of(area);
    const guint search = ++obstacles->searches;
    guint count = 0;
    for (int y = cells.top; y <= cells.bottom; y++) {
        for (int x = cells.left; x <= cells.right; x++) {
            guint next = *head_of(obstacles, x, y);
            for (guint seen = 0; next > 0 && seen < PL_MAX_NEARBY && count < PL_MAX_NEARBY; seen++) {
                const Link *link = &g_array_index(obstacles->links, Link, next - 1);
                Entry *entry = &g_array_index(obstacles->entries, Entry, link->entry);
                nearby->at[count] = &entry->obstacle;
                count += (guint)((entry->search != search) & pl_box_meets(entry->obstacle.box, area));
                entry->search = search;
                next = link->next;
            }
        }
    }
    nearby->count = count;
}
