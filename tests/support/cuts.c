#include "tests/support/cuts.h"

#include "analysis/base/text.h"
#include "analysis/decomposition/model.h"
#include "tests/support/nets.h"

PlNet *pl_random_mixed_marked_graph(guint32 seed, guint size)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(seed);
    PlNet *net = pl_random_marked_graph(seed, size);
    for (guint t = 1; t < pl_net_count(net, PL_TRANSITION); t++) {
        if (g_rand_int_range(random, 0, 4) > 0)
            continue;
        PlNode *node = pl_net_edit_node(net, pl_net_transition_at(net, t)->element.id);
        node->timing = PL_IMMEDIATE;
        node->value_is_mean = FALSE;
        pl_set_text(&node->servers, NULL);
    }
    return net;
}

typedef struct {
    GString *text;
    GRand *random;
    guint machine, n_transitions;
} Process;

static void add_step(Process *process, gboolean immediate, gint from, gint to, const char *takes,
                     const char *gives)
{
    const guint m = process->machine;
    g_string_append_printf(process->text, "m%u_t%u: m%u_p%d %s -> m%u_p%d %s, %s %d;", m,
                           process->n_transitions++, m, from, takes, m, to, gives, immediate ? "imm" : "exp",
                           g_rand_int_range(process->random, 1, 6));
}

/* It takes a batch at state 0, works on it, and gives it on from the last state or an earlier one. Returns
 * the size of the batch. */
static gint add_process(Process *process, guint n_machines)
{
    GRand *random = process->random;
    const gint batch = g_rand_int_range(random, 1, 3), last = g_rand_int_range(random, 2, 5);
    g_autofree char *takes = g_strdup_printf("%d*b%u", batch, process->machine);
    g_autofree char *next = g_strdup_printf("%d*b%u", batch, (process->machine + 1) % n_machines);
    g_autofree char *other = g_strdup_printf("%d*b%d", batch, g_rand_int_range(random, 0, (gint)n_machines));
    g_string_append_printf(process->text, "m%u_p%d = 1;", process->machine,
                           g_rand_int_range(random, 0, 3) == 0 ? last : 0);

    for (gint state = 0; state <= last; state++) {
        const gboolean immediate = state != 1 && g_rand_int_range(random, 0, 3) == 0;
        add_step(process, immediate, state, state == last ? 0 : state + 1, state == 0 ? takes : "",
                 state == last ? next : "");
        const gint branch = g_rand_int_range(random, 0, 4);
        if (branch == 0)
            add_step(process, immediate, state, g_rand_int_range(random, 1, last + 1),
                     state == 0 ? takes : "", "");
        else if (branch == 1 && state > 0)
            add_step(process, immediate, state, 0, "", other);
    }
    return batch;
}

PlNet *pl_random_dssp(guint32 seed, guint n_machines)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(seed);
    g_autoptr(GString) text = g_string_new(NULL);
    gint pallets = 2;
    for (guint m = 0; m < n_machines; m++)
        pallets += add_process(&(Process){text, random, m, 0}, n_machines) - 1;
    g_string_append_printf(text, "b0 = %d;", pallets);
    return pl_test_net(text->str);
}

GArray *pl_random_cut(const PlSystem *system, guint32 seed)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(seed);
    g_autofree guint32 *group = g_new(guint32, system->n_transitions);
    GArray *cut = g_array_new(FALSE, FALSE, sizeof(guint32));
    while (cut->len == 0) {
        group[0] = 0;
        for (guint32 t = 1; t < system->n_transitions; t++) {
            const char *name = system->transitions[t].name;
            const gboolean may_change = !strchr(name, '_') || g_str_has_suffix(name, "_t0");
            const gboolean changes = may_change && g_rand_int_range(random, 0, 3) == 0;
            group[t] = changes ? (guint32)g_rand_int_range(random, 0, 3) : group[t - 1];
        }
        for (guint32 p = 0; p < system->n_places; p++)
            if (pl_place_is_between(&system->places[p], group))
                g_array_append_val(cut, p);
    }
    return cut;
}

GArray *pl_test_cut(const PlSystem *system, const char *names)
{
    GArray *cut = g_array_new(FALSE, FALSE, sizeof(guint32));
    g_auto(GStrv) list = g_strsplit(names, " ", 0);
    for (GStrv name = list; *name; name++) {
        const guint32 place = pl_test_place(system, *name);
        g_array_append_val(cut, place);
    }
    return cut;
}
