#include "analysis/base/strong-components.h"

/* Well under a millisecond of search. */
#define STEPS_BETWEEN_POLLS 16384

/* A vertex on the path of the depth-first search. */
typedef struct {
    guint32 vertex, next_edge, index;
} Frame;

G_STATIC_ASSERT(sizeof(Frame) + sizeof(guint32) == PL_STRONG_COMPONENTS_WORKSPACE);

gboolean pl_strong_components(guint32 n, const guint32 *first, const guint32 *head, gpointer workspace,
                              guint32 *component, guint32 *n_components, const PlJob *job, GError **error)
{
    *n_components = 0;
    if (n == 0)
        return TRUE;
    /* 0 for a vertex not yet visited; then its low link; and at last G_MAXUINT32 less its component, which is
     * above every index. */
    guint32 *low = memset(component, 0, n * sizeof *component);
    Frame *path = workspace;
    guint32 *stack = (guint32 *)(path + n); /* the visited vertices that have no component yet */
    guint32 depth = 0, n_stacked = 0, n_visited = 0, n_found = 0, step = 0;

    for (guint32 root = 0; root < n; root++) {
        if (low[root] != 0)
            continue;
        low[root] = ++n_visited;
        stack[n_stacked++] = root;
        path[depth++] = (Frame){root, first[root], n_visited};
        while (depth > 0) {
            Frame *frame = &path[depth - 1];
            const guint32 v = frame->vertex, end = first[v + 1];
            guint32 edge = frame->next_edge, least = low[v];
            for (; edge < end && low[head[edge]] != 0; edge++)
                least = MIN(least, low[head[edge]]);
            frame->next_edge = edge;
            low[v] = least;
            if (edge < end) {
                const guint32 w = head[edge];
                low[w] = ++n_visited;
                stack[n_stacked++] = w;
                path[depth++] = (Frame){w, first[w], n_visited};
            } else {
                depth--;
                if (least == frame->index) {
                    do
                        low[stack[--n_stacked]] = G_MAXUINT32 - n_found;
                    while (stack[n_stacked] != v);
                    n_found++;
                }
            }
            if (step++ % STEPS_BETWEEN_POLLS == 0 && job && !pl_job_continues(job, error))
                return FALSE;
        }
    }
    for (guint32 v = 0; v < n; v++)
        component[v] = G_MAXUINT32 - low[v];
    *n_components = n_found;
    return TRUE;
}
