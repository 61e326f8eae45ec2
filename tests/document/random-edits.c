/* Thousands of random edits, drags, undos, redos and saves on one document. Each undo and redo must restore
 * the same bytes, and each save must reopen as the same bytes. */
#include <glib/gstdio.h>

#include "analysis/net/aliases.h"
#include "analysis/net/edit.h"
#include "analysis/system/checked-edit.h"
#include "tests/support/coloured.h"
#include "ui/document/document.h"
#include "ui/document/edits/arrange.h"
#include "ui/document/edits/clipboard.h"
#include "ui/document/edits/sketch.h"

#define STEPS 1500
#define MAX_NODES 30

typedef struct {
    GRand *random;
    PlDocument *document;
    GPtrArray *history; /* GBytes: the file of each snapshot that undo and redo can reach */
    guint position;
    PlNet *clip;
    char *path;
} Trial;

static guint below(Trial *trial, guint limit)
{
    return (guint)g_rand_int_range(trial->random, 0, (gint32)limit);
}

#define ONE_OF(trial, choices) (choices)[below(trial, G_N_ELEMENTS(choices))]

static PlPoint any_point(Trial *trial)
{
    double x = g_rand_double_range(trial->random, -500, 500);
    return (PlPoint){x, below(trial, 60) * PL_GRID};
}

static PlId any_node(Trial *trial, const PlNet *net)
{
    return pl_net_drawn_node_at(net, below(trial, pl_net_n_drawn_nodes(net)))->element.id;
}

static const char *any_text(Trial *trial)
{
    static const char *const texts[] = {"",
                                        "0",
                                        "3",
                                        "0,5",
                                        "-1",
                                        "1e400",
                                        "N",
                                        "2*N + mu",
                                        "#p1",
                                        "#p1 > 0 && #p2 < 3",
                                        "1/0",
                                        "(",
                                        "p1",
                                        "t2",
                                        "mu",
                                        "inf",
                                        "Größe",
                                        "a<b & \"c\" ]]>",
                                        "two  words",
                                        "x_1",
                                        "two\nlines",
                                        "tab\there",
                                        "名前",
                                        "  7  ",
                                        "min",
                                        "P",
                                        "P * P",
                                        "<i>",
                                        "<All> - <p1>",
                                        "2<i++>",
                                        "i != p1",
                                        "#fork[i] > 0",
                                        "circular p{1..3}"};
    return ONE_OF(trial, texts);
}

static void type_something(Trial *trial, PlNet *net)
{
    static const PlAttribute of_place[] = {PL_ATTRIBUTE_NAME, PL_ATTRIBUTE_TOKENS, PL_ATTRIBUTE_CAPACITY,
                                           PL_ATTRIBUTE_DOMAIN};
    static const PlAttribute of_transition[] = {PL_ATTRIBUTE_NAME, PL_ATTRIBUTE_VALUE, PL_ATTRIBUTE_SERVERS,
                                                PL_ATTRIBUTE_GUARD, PL_ATTRIBUTE_PRIORITY};
    static const PlAttribute of_variable[] = {PL_ATTRIBUTE_NAME, PL_ATTRIBUTE_DOMAIN};
    PlKind kind = below(trial, PL_N_KINDS);
    if (pl_net_count(net, kind) == 0)
        return;
    PlAttribute attribute = kind == PL_PLACE        ? ONE_OF(trial, of_place)
                            : kind == PL_TRANSITION ? ONE_OF(trial, of_transition)
                            : kind == PL_VARIABLE   ? ONE_OF(trial, of_variable)
                            : kind == PL_NOTE       ? PL_ATTRIBUTE_TEXT
                                                    : PL_ATTRIBUTE_VALUE;
    PlId id = pl_net_at(net, kind, below(trial, pl_net_count(net, kind)))->id;
    pl_net_set_attribute(net, id, attribute, any_text(trial), NULL);
}

static void draw_something(Trial *trial, PlNet *net)
{
    PlPoint bends[] = {any_point(trial), any_point(trial), any_point(trial)};
    PlArcPen pen = {.bends = bends, .n_bends = below(trial, 4)};
    pen.inhibitor = below(trial, 5) == 0;
    pen.timing = below(trial, 3);
    PlId from = any_node(trial, net);
    switch (below(trial, 8)) {
    case 0:
        pl_sketch_node(net, below(trial, 2), pen.timing, bends[0]);
        break;
    case 1:
        pl_net_add_note(net, "A <note> & its\nsecond line", bends[0]);
        break;
    case 2:
        if (trial->clip)
            g_array_unref(pl_clip_paste(net, trial->clip, bends[0]));
        break;
    case 3:
    case 4:
        pl_sketch_extend(net, from, any_point(trial), &pen);
        break;
    default:
        pl_sketch_join(net, from, any_node(trial, net), &pen, NULL);
    }
}

/* As the canvas does, through the text on the clipboard. */
static void copy(Trial *trial, const PlNet *net, const PlId *ids, guint count)
{
    g_autoptr(PlNet) clip = pl_clip_copy(net, ids, count);
    g_autoptr(GBytes) bytes = pl_write_native(clip);
    g_autoptr(GError) error = NULL;
    g_autoptr(PlImport) import = pl_read_bytes(bytes, NULL, &error);
    g_assert_no_error(error);
    g_clear_pointer(&trial->clip, pl_net_unref);
    trial->clip = pl_net_ref(import->net);
}

static void change_one(Trial *trial, PlNet *net, PlId id)
{
    const PlArc *arc = pl_net_arc(net, id);
    PlPoint at = any_point(trial);
    gboolean coin = g_rand_boolean(trial->random);
    if (arc && coin)
        pl_sketch_reconnect(net, id, any_node(trial, net), NULL);
    else if (arc)
        pl_arrange_splice_bend(net, id, 0, MIN(arc->n_bends, 1), below(trial, 2) ? &at : NULL);
    else if (pl_net_note(net, id))
        pl_net_edit_note(net, id)->width = below(trial, 30) * PL_GRID;
    else if (coin && pl_net_element(net, id)->kind == PL_TRANSITION)
        pl_net_set_timing(net, id, below(trial, 3));
    else
        pl_arrange_move_label(net, id, at);
}

static void change_selection(Trial *trial, PlNet *net, const PlId *ids, guint count)
{
    PlAxis axis = below(trial, 2);
    switch (below(trial, 19)) {
    case 0:
        pl_net_remove(net, ids, count);
        break;
    case 1:
        pl_sketch_count(net, ids, count, (gint32)below(trial, 7) - 3, NULL);
        break;
    case 2:
        pl_sketch_reverse(net, ids, count, NULL);
        break;
    case 3:
        pl_sketch_toggle_inhibitor(net, ids, count, NULL);
        break;
    case 4:
        pl_arrange_align(net, ids, count, axis, 0.5);
        break;
    case 5:
        pl_arrange_distribute(net, ids, count, axis);
        break;
    case 6:
        pl_arrange_flip(net, ids, count, axis);
        break;
    case 7:
        pl_arrange_quarter_turn(net, ids, count);
        break;
    case 8:
        pl_arrange_rotate(net, ids, count, 45);
        break;
    case 9:
        pl_arrange_straighten(net, ids, count);
        break;
    case 12:
        pl_net_erase(net, ids, count);
        break;
    case 13:
    case 14:
        g_array_unref(pl_sketch_aliases(net, ids, MIN(count, 2)));
        break;
    case 10:
    case 11:
        copy(trial, net, ids, count);
        break;
    default:
        change_one(trial, net, ids[0]);
    }
}

static const PlId *select_something(Trial *trial, guint *count)
{
    g_autoptr(GArray) all = pl_drawn_ids(pl_document_net(trial->document));
    PlId ids[6];
    guint wanted = 1 + below(trial, G_N_ELEMENTS(ids));
    for (guint i = 0; i < wanted; i++)
        ids[i] = g_array_index(all, PlId, below(trial, all->len));
    pl_document_select(trial->document, ids, wanted);
    return pl_document_selection(trial->document, count);
}

static void assert_shows(const PlNet *net, GBytes *wanted)
{
    g_autoptr(GBytes) bytes = pl_write_native(net);
    g_autofree char *got = g_strndup(g_bytes_get_data(bytes, NULL), g_bytes_get_size(bytes));
    g_autofree char *text = g_strndup(g_bytes_get_data(wanted, NULL), g_bytes_get_size(wanted));
    g_assert_cmpstr(got, ==, text);
}

static void assert_at_position(Trial *trial)
{
    assert_shows(pl_document_net(trial->document), trial->history->pdata[trial->position]);
    g_assert_true((pl_document_undo_label(trial->document) != NULL) == (trial->position > 0));
    g_assert_true((pl_document_redo_label(trial->document) != NULL) ==
                  (trial->position + 1 < trial->history->len));
}

static void commit(Trial *trial, const PlNet *net)
{
    if (!pl_document_commit(trial->document, net, "Edit")) {
        assert_shows(net, trial->history->pdata[trial->position]);
        return;
    }
    g_ptr_array_set_size(trial->history, (gint)++trial->position);
    g_ptr_array_add(trial->history, pl_write_native(net));
}

static void edit(Trial *trial)
{
    g_autoptr(PlNet) net = pl_net_copy(pl_document_net(trial->document));
    guint count, choice = below(trial, 3);
    if (pl_net_n_nodes(net) == 0) {
        pl_sketch_node(net, PL_PLACE, PL_EXPONENTIAL, any_point(trial));
    } else if (choice == 0) {
        type_something(trial, net);
    } else {
        const PlId *ids = select_something(trial, &count);
        if (choice == 1)
            change_selection(trial, net, ids, count);
        else if (pl_net_n_drawn_nodes(net) < MAX_NODES)
            draw_something(trial, net);
        else
            pl_net_remove(net, ids, count);
    }
    commit(trial, net);
}

static void drag(Trial *trial)
{
    g_autoptr(PlNet) base = pl_net_ref(pl_document_net(trial->document));
    if (pl_net_n_nodes(base) == 0)
        return;
    guint count;
    select_something(trial, &count);
    for (guint i = 0; i < 3; i++) {
        g_autoptr(PlNet) net = pl_net_copy(base);
        const PlId *ids = pl_document_selection(trial->document, &count);
        pl_arrange_move(net, ids, count, any_point(trial));
        pl_document_preview(trial->document, net);
    }
    g_autoptr(PlNet) moved = pl_net_ref(pl_document_net(trial->document));
    g_assert_true(pl_net_same_meaning(base, moved));
    if (below(trial, 2))
        commit(trial, moved);
    else
        pl_document_cancel_preview(trial->document);
    assert_at_position(trial);
}

static void travel(Trial *trial, gboolean back, guint steps)
{
    for (guint i = 0; i < steps && (back ? trial->position > 0 : trial->position + 1 < trial->history->len);
         i++) {
        (back ? pl_document_undo : pl_document_redo)(trial->document);
        trial->position = back ? trial->position - 1 : trial->position + 1;
        assert_at_position(trial);
    }
}

static void save_and_reopen(Trial *trial)
{
    g_autoptr(GError) error = NULL;
    g_assert_true(pl_document_save(trial->document, trial->path, &error));
    g_assert_false(pl_document_is_modified(trial->document));
    g_autoptr(PlImport) import = pl_read_file(trial->path, NULL, &error);
    g_assert_no_error(error);
    assert_shows(import->net, trial->history->pdata[trial->position]);
}

static void run_trial(guint32 seed, const char *folder)
{
    g_autoptr(PlNet) net =
        seed % 2 ? pl_test_philosophers(3)
                 : pl_test_net("N := 2; mu := 1/N; p1 = N; t1: p1 -> p2, exp mu; t2: p2 -> p1;");
    Trial trial = {.random = g_rand_new_with_seed(seed),
                   .document = pl_document_new(net),
                   .history = g_ptr_array_new_with_free_func((GDestroyNotify)g_bytes_unref),
                   .path = g_build_filename(folder, "net.pnml", NULL)};
    g_ptr_array_add(trial.history, pl_write_native(net));
    for (guint step = 0; step < STEPS; step++) {
        guint choice = below(&trial, 100);
        if (choice < 78)
            edit(&trial);
        else if (choice < 85)
            drag(&trial);
        else if (choice < 96)
            travel(&trial, choice < 91, 1 + below(&trial, 4));
        else
            save_and_reopen(&trial);
    }
    g_assert_cmpuint(trial.position, >, STEPS / 5);
    travel(&trial, TRUE, STEPS);

    g_remove(trial.path);
    g_free(trial.path);
    g_clear_pointer(&trial.clip, pl_net_unref);
    g_ptr_array_unref(trial.history);
    g_object_unref(trial.document);
    g_rand_free(trial.random);
}

static void test_random_edits(void)
{
    g_autofree char *folder = g_dir_make_tmp("petrilens-edits-XXXXXX", NULL);
    for (guint32 seed = 0; seed < pl_test_seeds(3); seed++)
        run_trial(seed, folder);
    g_rmdir(folder);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/document/random-edits", test_random_edits);
    return g_test_run();
}
