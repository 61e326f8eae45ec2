#include "analysis/formats/layout/annealing.h"

#include <math.h>

#include "analysis/formats/layout/geometry.h"
#include "analysis/formats/layout/legibility.h"

/* A cell holds a node with its name below it. Pixels. */
#define CELL_HEIGHT 80.0
#define NARROWEST_CELL 80.0
#define WIDEST_CELL 160.0
#define CELLS_PER_NODE 2.2 /* the empty ones let arcs pass */

/* Costs and temperatures are in crossings. */
#define LENGTH_COST 0.15 /* of an arc, for the square of its length in cells */
#define FIRST_TEMPERATURE 1.2
#define LAST_TEMPERATURE 0.08
#define N_SWEEPS 900 /* each tries to move every node once */
#define REACH 2      /* of a move, in cells */

typedef struct {
    guint a, b;
} Edge;

typedef struct {
    guint n_nodes, n_edges;
    int columns, rows;
    double cell_width;
    Edge *edges;
    PlPoint *at;     /* by node */
    int *cell;       /* by node */
    guint *occupant; /* by cell; n_nodes for an empty one */
} Grid;

static void grid_clear(Grid *grid)
{
    g_free(grid->edges);
    g_free(grid->at);
    g_free(grid->cell);
    g_free(grid->occupant);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Grid, grid_clear)

static PlPoint centre_of(const Grid *grid, int cell)
{
    const int row = cell / grid->columns;
    return (PlPoint){grid->cell_width * (cell % grid->columns), CELL_HEIGHT * row};
}

static void put(Grid *grid, guint node, int cell)
{
    grid->occupant[cell] = node;
    if (node < grid->n_nodes) {
        grid->cell[node] = cell;
        grid->at[node] = centre_of(grid, cell);
    }
}

static int nearest_empty_cell(const Grid *grid, PlPoint to)
{
    int nearest = 0;
    double least = INFINITY;
    for (int cell = 0; cell < grid->columns * grid->rows; cell++) {
        const PlPoint at = centre_of(grid, cell);
        if (grid->occupant[cell] == grid->n_nodes && hypot(at.x - to.x, at.y - to.y) < least) {
            least = hypot(at.x - to.x, at.y - to.y);
            nearest = cell;
        }
    }
    return nearest;
}

static void place_nodes(Grid *grid, const PlNet *net)
{
    const PlExtent extent = pl_geometry_extent(net);
    const PlPoint corner = centre_of(grid, grid->columns * grid->rows - 1);
    for (int cell = 0; cell < grid->columns * grid->rows; cell++)
        grid->occupant[cell] = grid->n_nodes;
    for (guint i = 0; i < grid->n_nodes; i++) {
        const PlPoint at = pl_net_node_at(net, i)->at;
        const PlPoint to = {corner.x * (at.x - extent.least.x) / fmax(extent.most.x - extent.least.x, 1),
                            corner.y * (at.y - extent.least.y) / fmax(extent.most.y - extent.least.y, 1)};
        put(grid, i, nearest_empty_cell(grid, to));
    }
}

static void grid_init(Grid *grid, const PlNet *net)
{
    const guint n = pl_net_n_nodes(net);
    g_autofree guint *index = g_new0(guint, pl_net_id_limit(net));
    double widest = 0;
    for (guint i = 0; i < n; i++) {
        index[pl_net_node_at(net, i)->element.id] = i;
        widest = fmax(widest, 2 * pl_geometry_half_name_width(pl_net_node_at(net, i)));
    }
    grid->n_nodes = n;
    grid->n_edges = pl_net_count(net, PL_ARC);
    grid->cell_width = CLAMP(8 * ceil(widest / 8 + 1), NARROWEST_CELL, WIDEST_CELL);
    const double columns_per_row = PL_VIEW_WIDTH / grid->cell_width / (PL_VIEW_HEIGHT / CELL_HEIGHT);
    grid->rows = (int)ceil(sqrt(CELLS_PER_NODE * n / columns_per_row));
    grid->columns = (int)ceil(CELLS_PER_NODE * n / grid->rows);
    grid->edges = g_new0(Edge, grid->n_edges + 1);
    for (guint i = 0; i < grid->n_edges; i++)
        grid->edges[i] =
            (Edge){index[pl_net_arc_at(net, i)->place], index[pl_net_arc_at(net, i)->transition]};
    grid->at = g_new0(PlPoint, n);
    grid->cell = g_new0(int, n);
    grid->occupant = g_new0(guint, (gsize)grid->columns * (gsize)grid->rows);
    place_nodes(grid, net);
}

static gboolean ends_at(Edge edge, guint u, guint v)
{
    return edge.a == u || edge.b == u || edge.a == v || edge.b == v;
}

static guint overlaps(const Grid *grid, Edge edge, guint node)
{
    return node < grid->n_nodes && node != edge.a && node != edge.b &&
           pl_layout_touches_node(grid->at[edge.a], grid->at[edge.b], grid->at[node]);
}

/* The terms of the cost that depend on where u and v stand. */
static double cost_about(const Grid *grid, guint u, guint v)
{
    double squares = 0;
    guint n_crossings = 0, n_overlaps = 0;
    for (guint i = 0; i < grid->n_edges; i++) {
        const Edge edge = grid->edges[i];
        if (!ends_at(edge, u, v)) {
            n_overlaps += overlaps(grid, edge, u) + overlaps(grid, edge, v);
            continue;
        }
        const PlPoint a = grid->at[edge.a], b = grid->at[edge.b];
        squares += (a.x - b.x) * (a.x - b.x) + (a.y - b.y) * (a.y - b.y);
        for (guint node = 0; node < grid->n_nodes; node++)
            n_overlaps += overlaps(grid, edge, node);
        for (guint k = 0; k < grid->n_edges; k++) {
            const Edge other = grid->edges[k];
            n_crossings += pl_layout_crossings(a, b, grid->at[other.a], grid->at[other.b]) &&
                           (k < i || !ends_at(other, u, v));
        }
    }
    return n_crossings + PL_CROSSINGS_PER_OVERLAP * n_overlaps +
           LENGTH_COST * squares / (grid->cell_width * CELL_HEIGHT);
}

/* A node that moves to an occupied cell changes places with its occupant. */
static void try_move(Grid *grid, guint node, double temperature, GRand *random)
{
    const int from = grid->cell[node];
    const int column = from % grid->columns + g_rand_int_range(random, -REACH, REACH + 1);
    const int row = from / grid->columns + g_rand_int_range(random, -REACH, REACH + 1);
    const int to = row * grid->columns + column;
    if (column < 0 || column >= grid->columns || row < 0 || row >= grid->rows || to == from)
        return;
    const guint other = grid->occupant[to];
    const double before = cost_about(grid, node, other);
    put(grid, node, to);
    put(grid, other, from);
    if (g_rand_double(random) >= exp((before - cost_about(grid, node, other)) / temperature)) {
        put(grid, node, from);
        put(grid, other, to);
    }
}

gboolean pl_anneal_on_grid(PlNet *net, guint32 seed, PlJob *job, GError **error)
{
    if (pl_net_n_nodes(net) == 0)
        return TRUE;
    g_auto(Grid) grid = {0};
    g_autoptr(GRand) random = g_rand_new_with_seed(seed);
    grid_init(&grid, net);
    for (guint sweep = 0; sweep < N_SWEEPS; sweep++) {
        if (!pl_job_continues(job, error))
            return FALSE;
        const double temperature =
            FIRST_TEMPERATURE * pow(LAST_TEMPERATURE / FIRST_TEMPERATURE, (double)sweep / N_SWEEPS);
        for (guint node = 0; node < grid.n_nodes; node++)
            try_move(&grid, node, temperature, random);
    }
    for (guint i = 0; i < grid.n_nodes; i++)
        pl_net_edit_node(net, pl_net_node_at(net, i)->element.id)->at = grid.at[i];
    return TRUE;
}
