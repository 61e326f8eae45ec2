#include "analysis/markov/phases/servers.h"

#include "analysis/markov/phases/overlap.h"
#include "analysis/states/graph.h"

static PlServer *server_at(const GArray *servers, guint index)
{
    return &g_array_index(servers, PlServer, index);
}

/* With age memory even an interruption of all servers counts, since only some of them may resume. */
static gboolean interrupts_some(const PlSpace *space, guint32 t, const gint32 *busy, const PlJob *job)
{
    const gboolean resumes = space->system->transitions[t].age_memory;
    for (guint32 i = 0; i < space->n_states && pl_pass_continues(job, i, NULL); i++) {
        for (guint32 arc = space->start[i]; busy[i] > 1 && arc < space->start[i + 1]; arc++) {
            const gint32 after = busy[space->target[arc]];
            if (after < busy[i] - (pl_graph_transition(space, arc) == t) && (after > 0 || resumes))
                return TRUE;
        }
    }
    return FALSE;
}

guint8 *pl_servers_find_ordered(const PlSpace *space, const PlJob *job, GError **error)
{
    const PlSystem *system = space->system;
    g_autofree guint8 *ordered = g_new0(guint8, system->n_transitions + 1);
    g_autofree gint32 *busy = NULL;
    g_auto(PlUnpacked) marking = pl_unpacked_new(system->n_places);
    if (!pl_block_resize(&busy, space->n_states, sizeof *busy, error))
        return NULL;
    for (guint32 t = 0; t < system->n_transitions; t++) {
        if (!(system->transitions[t].features & PL_FEATURE_PHASE_TYPE) || system->transitions[t].servers == 1)
            continue;
        for (guint32 i = 0; i < space->n_states; i++) {
            pl_unpack(space->packing, pl_graph_words(space, i), &marking);
            busy[i] = pl_busy_servers(system, t, marking.tokens);
            if (!pl_pass_continues(job, i, error))
                return NULL;
        }
        ordered[t] = (guint8)interrupts_some(space, t, busy, job);
    }
    return pl_job_continues(job, error) ? g_steal_pointer(&ordered) : NULL;
}

guint pl_servers_find(const GArray *servers, guint32 transition, guint *count)
{
    guint first = 0;
    while (first < servers->len && server_at(servers, first)->transition < transition)
        first++;
    *count = 0;
    while (first + *count < servers->len && server_at(servers, first + *count)->transition == transition)
        ++*count;
    return first;
}

/* Keeps at most `kept` of the `count` servers from `first` on, without those at the end that are in their
 * first phase. Returns how many that leaves. */
static guint truncate_servers(GArray *servers, guint first, guint count, guint kept)
{
    kept = MIN(kept, count);
    while (kept > 0 && server_at(servers, first + kept - 1)->phase == 0)
        kept--;
    if (kept < count)
        g_array_remove_range(servers, first + kept, count - kept);
    return kept;
}

void pl_servers_advance(GArray *servers, guint32 transition, guint position, gboolean ordered)
{
    guint count;
    const guint first = pl_servers_find(servers, transition, &count);
    const PlServer fresh = {transition, 0};
    for (; count <= position; count++)
        g_array_insert_val(servers, first + count, fresh);
    PlServer *server = server_at(servers, first + position);
    for (; !ordered && position > 0 && server[-1].phase == server->phase; position--)
        server--;
    server->phase++;
    truncate_servers(servers, first, count, count);
}

void pl_servers_finish(GArray *servers, guint32 transition, guint position)
{
    guint count;
    const guint first = pl_servers_find(servers, transition, &count);
    if (position >= count)
        return;
    g_array_remove_index(servers, first + position);
    truncate_servers(servers, first, count - 1, count - 1);
}

void pl_servers_interrupt(GArray *servers, const PlSystem *system, const gint32 *marking)
{
    for (guint first = 0; first < servers->len;) {
        const guint32 t = server_at(servers, first)->transition;
        guint count = 1;
        while (first + count < servers->len && server_at(servers, first + count)->transition == t)
            count++;
        first += system->transitions[t].age_memory
                     ? count
                     : truncate_servers(servers, first, count, (guint)pl_busy_servers(system, t, marking));
    }
}
